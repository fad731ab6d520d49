"""Changes to a planned experiment, each tried in turn, with the widths that it would bring."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from fitting import typical
from fitting.glossary import term
from fitting.methods.flaws import Knowledge
from fitting.methods.plan.rehearsal import Rehearsal
from fitting.models.bodies import CENTER, Coordinate
from fitting.notices import InputError, number
from fitting.parameter import Interval
from fitting.quantity import Quantity

_WORTH_SAYING = 0.03  # by how much a change must narrow the answers, on average
_USELESS = 2.0  # the relative half-width that stands for a value that is not determined
_NOISY = 0.1  # the share of a budget that makes more readings worth trying
_CALIPERS, _WEIGHED = 1e-4, 0.01  # m, and a share
_SHALLOWEST = 1e-3  # m
_STIRRED = 3.0  # times the h


@dataclass(frozen=True)
class Advice:
    code: str
    message: str
    widths: Mapping[str, float]  # each answer's overall half-width after the change, as a share of its value
    overall: Mapping[str, Interval | None]


def advise(plan: Rehearsal, names: Collection[str]) -> list[Advice]:
    """Return the changes that would narrow these answers, the most useful first."""
    tried = [(code, text, plan.ideal[1].on_rig(known)) for code, text, known in _known_better(plan)]
    for code, text, changed in _run_otherwise(plan, names):
        try:
            tried.append((code, text, changed.fit))
        except InputError:
            continue
    before, scored = plan.widths(names), dict[str, tuple[float, Advice]]()
    # Beside h, τ is only a step on the way.
    weights = {name: 0.1 if name == "tau" and "h" in names else 1.0 for name in names}
    for code, text, fit in tried:
        after, found = plan.widths(names, fit), fit.solution.parameters
        gain = sum(
            weight * math.log(min(before[name], _USELESS) / min(after[name], _USELESS))
            for name, weight in weights.items()
            if after[name]
        )
        if gain > max(_WORTH_SAYING * sum(weights.values()), scored.get(code, (0.0,))[0]):
            overall = {name: found[name].overall if name in found else None for name in names}
            scored[code] = (gain, Advice(code, text, after, overall))
    return [advice for _, advice in sorted(scored.values(), key=lambda each: -each[0])]


def _known_better(plan: Rehearsal) -> Iterator[tuple[str, str, Knowledge]]:
    """Yield what could be measured besides, which leaves the readings as they are."""
    if (known := plan.knowledge) is None:
        return

    def within(doubts: Mapping[str, float]) -> Knowledge:
        given = {**plan.inputs, **known.given}
        closer = {name: Quantity(given[name].value, doubt) for name, doubt in doubts.items()}
        return replace(known, given={**known.given, **closer})

    sizes = [axis.size for axis in plan.case.body.axes if axis.size in known.given]
    if sizes := [name for name in sizes if known.given[name].uncertainty > _CALIPERS]:
        text = f"Measure the {term(sizes[0].partition(':')[0]).label} with calipers, to 0.1 mm."
        yield "calipers", text, within(dict.fromkeys(sizes, _CALIPERS))
    heat = {
        name: _WEIGHED * each.value
        for name, each in known.given.items()
        if name in ("density", "mass", "specific_heat")
    }
    if heat := {name: doubt for name, doubt in heat.items() if doubt < known.given[name].uncertainty}:
        labels = " and the ".join(term(name).label for name in heat)
        yield "heat-capacity", f"Measure the {labels} to 1 %.", within(heat)
    if depths := [name for name, each in plan.inputs.items() if name != "lag" and not each.stated]:
        text = "Cut the body open afterwards, and measure each probe's depth to 0.1 mm."
        yield "measure-depth", text, within(dict.fromkeys(depths, _CALIPERS))
    calibrated = dict.fromkeys(plan.probes, typical.accuracy(calibration_points=2))
    yield "calibrate", "Calibrate the probes in ice and boiling water.", replace(known, probes=calibrated)
    yield "log-bath", "Log the surroundings with another probe.", replace(known, steady=True)


def _run_otherwise(plan: Rehearsal, names: Collection[str]) -> Iterator[tuple[str, str, Rehearsal]]:
    solution, truth = plan.fit.solution, plan.truth
    if plan.model.modal:
        yield from _probes(plan)
        if "k" not in solution.parameters and "k" in plan.guesses and "k" not in plan.ideal[0].given:
            case = replace(plan.case, given={**plan.case.given, "k": Quantity(truth["k"])})
            yield "give-k", "Look k up, and give it to the fit as `k=`.", replace(plan, case=case)
        if "h" in plan.guesses and truth.get("biot", math.inf) < 2:
            faster = replace(plan, guesses={**plan.guesses, "h": _STIRRED * plan.guesses["h"]})
            yield (
                "stir",
                f"Stir the bath or use a fan, to raise h to about {number(faster.guesses['h'], 2)} W/(m² K).",
                faster,
            )
    if plan.duration < 4 * truth.get("tau", math.inf):
        yield (
            "longer",
            f"Record for twice as long, {number(2 * plan.duration, 3)} s.",
            replace(plan, duration=2 * plan.duration),
        )
    if any(
        name not in solution.parameters or solution.parameters[name].budget.get("noise", 0) > _NOISY
        for name in names
    ):
        yield (
            "faster",
            f"Take a reading every {number(plan.interval / 4, 2)} s.",
            replace(plan, interval=plan.interval / 4),
        )
    if "lag" not in plan.inputs and plan.model.modal and truth["lag"] > 1e-3 * truth["tau"]:
        inputs = {**plan.inputs, "lag": Quantity(truth["lag"], 0.05 * truth["lag"])}
        yield (
            "measure-lag",
            "Use like probes, and measure their lag to 5 % with `thermodaq sensor`.",
            replace(plan, inputs=inputs),
        )


def _probes(plan: Rehearsal) -> Iterator[tuple[str, str, Rehearsal]]:
    axis, truth = plan.model.body.axes[0], plan.truth
    half = axis.half_size(truth)
    depths = {
        name: axis.depth(each[0], truth) for name, each in plan.probes.items() if each[0].kind != "mean"
    }

    def placed(name: str, depth: float) -> Rehearsal:
        key, old = f"depth:{name}", plan.probes.get(name, CENTER)
        inputs = {each: length for each, length in plan.inputs.items() if each != old[0].key}
        position = (Coordinate("depth", key), *old[1:])
        return replace(plan, probes={**plan.probes, name: position}, inputs=inputs | {key: Quantity(depth)})

    added, outermost = f"probe {len(plan.probes) + 1}", min(depths, key=depths.__getitem__, default="")
    if max(depths.values(), default=0.0) < half / 2:
        yield "add-probe", "Add a probe as deep as can be, at the centre.", placed(added, half)
    if min(depths.values(), default=half) > half / 2:
        depth = float(number(max(0.08 * half, min(_SHALLOWEST, half / 4)), 1))
        yield "add-probe", f"Add a probe {number(1000 * depth)} mm under the surface.", placed(added, depth)
    elif len(depths) > 1:
        now = depths[outermost]
        for depth in {
            float(number(each, 1)) for each in (max(now / 2, _SHALLOWEST), max(2 * now, _SHALLOWEST))
        }:
            if depth < half / 2 and not math.isclose(depth, now):
                yield (
                    "move-probe",
                    f"Put {outermost} {number(1000 * depth)} mm deep instead.",
                    placed(outermost, depth),
                )
