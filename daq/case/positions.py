"""Positions as people type them: center, surface, mean, 5mm or depth:1mm, and one of these per axis."""

from daq.units import parse_guess
from fitting.arrays import Values
from fitting.models.bodies import BACK, CENTER, MEAN, SURFACE, Axis, Body, Coordinate, Position
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.notices import InputError
from fitting.quantity import Quantity

_NAMED = {
    "center": CENTER,
    "centre": CENTER,
    "surface": SURFACE,
    "front": SURFACE,
    "mean": MEAN,
    "back": BACK,
}


def parse_position(
    text: str, case: Case, owner: str = "", model: Model | None = None
) -> tuple[Position, dict[str, Quantity]]:
    """Return a position, or with no text the usual one, and the lengths in it, named after their `owner`."""
    if model and not model.shaped:
        own = {each.casefold(): each for each in model.positions}
        if (place := own.get((text or model.positions[0]).strip().casefold())) is None:
            raise InputError(
                f"The {model.name} model has no position {text!r}: choose from {', '.join(model.positions)}."
            )
        return (Coordinate(place),), {}
    words = words_of(text or "center", case.body)
    sizes, position, lengths = case.sizes(), [], {}
    for index, word in enumerate(words):
        axis = case.body.axes[index] if case.body.axes else None
        if word in _NAMED:
            (coordinate,) = _NAMED[word]
            _check_named(coordinate, axis, case.body)
        else:
            suffix = " ".join(filter(None, [owner, f"axis {index + 1}" if index else ""]))
            coordinate, length = _measured(word, axis, sizes, suffix, case.body.is_rod)
            lengths[coordinate.key] = length
        position.append(coordinate)
    return tuple(position), lengths


def innermost(case: Case) -> str:
    """Return the position that changes last in a bounded body. A semi-infinite axis is at its surface."""
    if case.back == "temperature":
        return "center"
    body = case.body
    words = ["surface" if not axis.bounded else "back" if axis.faces == 1 else "center" for axis in body.axes]
    return "center" if set(words) <= {"center"} else ",".join(words)


def words_of(text: str, body: Body) -> list[str]:
    """Return a position's word for each axis that it speaks of."""
    count = max(len(body.axes), 1)
    whole = {"corner": ["surface"] * count, "end": ["center"] * (count - 1) + ["surface"]}
    words = [word.strip() for word in text.split(",")]
    words = [word.casefold() if word.isalpha() else word for word in words]
    if len(words) == 1:
        words = whole.get(words[0], words)
    if len(words) > count:
        raise InputError(
            f"The position {text!r} has {len(words)} parts, and a {body.name} takes {count}: "
            "write numbers with a decimal point, and commas only between axes."
        )
    if any(not axis.bounded for axis in body.axes[len(words) :]):
        example = ",".join("center" if axis.bounded else "5cm" for axis in body.axes)
        raise InputError(
            f"A position in a {body.name} needs a depth below each end: write it like {example}."
        )
    return words


def _check_named(coordinate: Coordinate, axis: Axis | None, body: Body) -> None:
    if axis and not axis.bounded and coordinate.kind != "surface":
        raise InputError(
            f"A {body.name} has no {coordinate.kind} there: give surface, or a depth such as 5cm."
        )
    if coordinate.kind == "back" and not (axis and axis.faces == 1):
        raise InputError(
            "The position back is a second face: add --insulated or a --back- option, or use surface."
        )


def _measured(
    word: str, axis: Axis | None, sizes: Values, owner: str, on_rod: bool
) -> tuple[Coordinate, Quantity]:
    is_depth = word.casefold().startswith("depth:")
    number = word[len("depth:") :] if is_depth else word
    # Along a rod, every distance is from the front end.
    is_depth |= on_rod
    if not any(character.isdigit() for character in number):
        raise InputError(f"{word!r} is not a position: use center, surface, mean, 5mm or depth:1mm.")
    length = parse_guess(number, "length", "The position")
    if length.value < 0:
        raise InputError(f"The position {word} is outside the body: give a distance of zero or more.")
    if axis and axis.bounded:
        limit = axis.deepest(sizes) if is_depth else axis.centre(sizes)
        if length.value > limit * (1 + 1e-9):
            one_sided = (
                axis.size == "thickness" and axis.faces == 2 and is_depth and length.value <= 2 * limit
            )
            hint = ", or add `insulated=back` or a second face" * one_sided
            inner = "back" if is_depth and axis.faces == 1 else "centre"
            raise InputError(
                f"The position {word} is outside the body, whose surface is {limit * 1000:.4g} mm from its "
                f"{inner}: give `at=` or `probe=` a distance within that, with its unit{hint}."
            )
    coordinate = Coordinate("depth" if is_depth or (axis and not axis.bounded) else "distance")
    return Coordinate(coordinate.kind, f"{coordinate.kind}:{owner}" if owner else coordinate.kind), length
