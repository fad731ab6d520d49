"""The body as the page draws it, with what a drag needs to turn a point into a position."""

from collections.abc import Mapping
from contextlib import suppress

from daq.case.positions import parse_position, words_of
from daq.commands.app.checks import SIZES, Checked, check, place_in, split_probe
from daq.commands.app.draft import Draft, listed
from daq.report.scales import amount
from daq.results.section import BodySection
from fitting.models.bodies import Position
from fitting.models.case import Case
from fitting.notices import InputError
from fitting.quantity import values_of

_LEAST_REACH = 0.05  # m of a body that goes on, so that a probe can be dragged deeper
# By the size that they bound, the faces from which an axis counts.
_FACES = {"diameter": "the side", "length": "the end", "thickness": "the face"}


def drawing(draft: Draft, checked: Checked) -> dict[str, object] | None:
    if draft.command == "sensor":
        bead = {name: value for name, value in checked.used.items() if name in ("shape", "diameter")}
        checked = check(draft := Draft(options={"shape": "sphere", **bead}))
    if draft.command == "time-of-death":
        around = (
            f"surroundings\nat {checked.used['ambient']}" if "ambient" in checked.used else "surroundings"
        )
        return _lump("the body, when it was measured", around, checked, "body", "mass")
    if (model := checked.model) and not model.shaped:
        return {
            "kind": "own",
            "name": model.title or model.name,
            "equation": model.equation,
            "places": model.positions,
        }
    if (case := checked.case) is None:
        return None
    system = str(checked.used.get("units", "si"))
    # Made-up sizes keep the shape on the page, but are never shown as numbers.
    made_up = {name for name, value in checked.sound.items() if checked.used.get(name) != value}
    values = {name: value for name, value in case.sizes().items() if name not in made_up - {*SIZES}}
    if checked.is_wave and not case.body.axes:
        return {"kind": "wave"}
    if not case.body.axes:
        front = BodySection(case, values, {}, system).front
        return _lump("a body of no given shape, at one temperature", front, checked, "mass", "area")
    places = [
        place_in(case.body, split_probe(each)[1] or "center") for each in listed(draft.options.get("probes"))
    ]
    positions: dict[str, Position] = {}
    for index, place in enumerate(places):
        with suppress(InputError):
            positions[str(index)], lengths = parse_position(place, case, str(index))
            values |= values_of(lengths)
    section, sized = BodySection(case, values, positions, system, _LEAST_REACH), not made_up & {*SIZES}
    parts = list(section.parts())
    return {
        "kind": _kind(case),
        "name": case.body.name,
        "sized": sized,
        "unit": "in" if system == "us" else "mm",
        "axes": [_axis(section, along, sized) for along in range(len(case.body.axes))],
        "parts": [{**vars(each), "label": each.label if each.layer else ""} for each in parts],
        "front": section.front,
        "back": section.back,
        "sides": section.sides,
        "probes": [_probe(section, positions.get(str(index)), place) for index, place in enumerate(places)],
    }


def _lump(name: str, front: str, checked: Checked, *inside: str) -> dict[str, object]:
    said = [str(checked.used[each]) for each in inside if each in checked.used and each not in checked.errors]
    return {"kind": "lump", "name": name, "front": front, "inside": "\n".join(said)}


def _kind(case: Case) -> str:
    if case.body.axes[1:]:
        return "plane"
    return "rod" if case.body.is_rod else "round" if case.body.axes[0].dimensions > 1 else "flat"


def _axis(section: BodySection, along: int, sized: bool) -> Mapping[str, object]:
    axis, (depths, shares) = section.case.body.axes[along], section.scale(along)
    size = amount(section.values[axis.size], "m", section.system, 3) if sized and axis.bounded else "?"
    return {
        "face": _FACES.get(axis.size) or (f"the {axis.size[-1]} face" if axis.size else f"face {along + 1}"),
        "depths": depths,
        "shares": shares,
        "mirrored": section.is_mirrored(along),
        # The name of the innermost place, if there is one.
        "far": "" if not axis.bounded else "center" if section.is_mirrored(along) else "back",
        "size": "Ø " * (axis.dimensions > 1) + size if axis.bounded else "",
    }


def _probe(section: BodySection, position: Position | None, place: str) -> Mapping[str, object] | None:
    if position is None:
        return None
    count = len(section.case.body.axes)
    return {
        "words": [*words_of(place, section.case.body), *["center"] * count][:count],
        "depths": [section.depth(position, along) for along in range(count)],
    }
