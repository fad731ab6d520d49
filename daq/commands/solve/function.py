"""The unknown that brings a body to a target temperature."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from daq.case.options import with_model
from daq.case.request import read_request
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.predict import assumptions
from daq.commands.predict.curves import Curves
from daq.commands.predict.wording import subject
from daq.commands.solve.options import LOG, SOLVE
from daq.commands.solve.result import Solution
from daq.commands.solve.unknowns import pose
from daq.files.run import Source
from daq.keywords import takes
from daq.options import match_options, refuse
from daq.report.digits import quantity
from daq.report.scales import duration
from daq.results.estimate import Estimate
from daq.results.plausibility import plausibility
from fitting.engine.intervals import without_interval
from fitting.engine.roots import Scan
from fitting.glossary import term
from fitting.methods.finding import reported
from fitting.methods.solve import PROPERTIES, Search, Solved, Unreachable
from fitting.notices import InputError, Notice

_TARGETS = ("reach", "surface_reach", "time")


@takes(SOLVE, LOG)
def solve(unknown: str, log: Source | None = None, /, **options: Any) -> Estimate:
    """Find the `unknown`, such as "time", "h" or "diameter", that brings a body to `reach`.

    A `log`, which is a file, a `Run` or a pandas table, takes the place of one reading.

    >>> egg = dict(shape="sphere", diameter="5cm", k=0.627, alpha=1.51e-7, h=1200, initial=5, ambient=95)
    >>> round(solve("time", reach=70, **egg).parameters["time"].value, 2)
    861.47
    """
    unknown = unknown.strip().casefold().replace("-", "_")
    if log is not None:
        if unknown != "time":
            raise InputError(f"From a log, solve finds only time: use `thermodaq fit` for {unknown}.")
        from daq.commands.solve.from_log import solve_from_log

        return solve_from_log(log, options)
    request = read_request(None, options, (*SOLVE, *LOG), FIT_OPTIONS, unknown)
    stray = [
        each
        for each in match_options(options, with_model((*SOLVE, *LOG), options.get("model")))
        if each in LOG
    ]
    refuse(
        request.typed, stray, "{} is for reading a log: name the file after `solve time`, or leave it out."
    )
    parsed, system = request.options, request.system
    if "reach" not in parsed:
        raise InputError("There is no target: give --reach, the temperature to reach or that was read.")
    model = parsed.get("model")
    unknown = {name.casefold(): name for name in (model.parameters if model else ())}.get(unknown, unknown)
    setup, unknowns = pose(unknown, parsed)
    setup = setup.with_given({**setup.case.given, **{key: parsed[key] for key in _TARGETS if key in parsed}})
    search = Search(setup, unknowns)
    try:
        found = search.solve(unknown)
    except Unreachable as error:
        raise InputError(_why_not(search, error.scanned, system)) from None
    values, time = found.values, found.values.get("time", 0.0)
    unfound = {*PROPERTIES} - found.parameters.keys()
    compared = plausibility(setup.case, {key: values[key] for key in values.keys() - unfound}, system)
    units, doubts = setup.units(values), (*_doubts(found, unknowns.names[0], system), *compared.warnings)
    return Solution(
        **reported(
            replace(found, warnings=doubts),
            assumptions.warnings(setup, values, [time], system),
            assumptions.assumptions(setup, values, system),
        ),
        state={
            name: without_interval(value, units.get(name, term(name).unit))
            for name, value in setup.state(values, time).items()
        },
        _plausibility=compared,
        _curves=Curves(setup, values, [time], system),
    )


def _doubts(found: Solved, name: str, system: str) -> Iterator[Notice]:
    entry = term(name)
    if shown := ", ".join(quantity(each, entry.unit, system) for each in found.others[:4]):
        yield Notice(
            "several-solutions", f"The target is also met at {entry.label} = {shown}. The smallest is given."
        )
    yield from found.warnings
    if found.sensitivity:
        nudge, change = found.sensitivity
        effect = f"changes it by {change * 100:.0f} %" if change < math.inf else "leaves no answer"
        yield Notice(
            "sensitive",
            f"This target says little about {entry.label}: {quantity(nudge, 'K', system, 2)} "
            f"in it {effect}. Add the reading's uncertainty to --reach, as in 60+-0.5, for an interval.",
        )


def _why_not(search: Search, found: Scan, system: str) -> str:
    def degrees(value: float) -> str:
        return quantity(round(value, 6), "C", system)

    inputs = search.setup.case.values
    name, target = search.unknowns.names[0], inputs["reach"]
    who = subject(search.setup, next(iter(search.setup.positions)))
    if not found.values.size:
        return f"{who.capitalize()} never reaches {degrees(target)}: check it against --ambient."
    goal = inputs.get("surface_reach", target)
    low, high = found.values.min() + goal, found.values.max() + goal
    span = f"between {degrees(low)} and {degrees(high)}" if high - low > 1e-6 else f"at {degrees(low)}"
    if search.unknowns.outer:
        return (
            f"The surface cannot be at {degrees(goal)} when {who} is at {degrees(target)}: it is then "
            f"{span}, whatever {term('h' if name == 'biot' else name).label} is. "
            "Give a --surface-reach in that range."
        )
    if name == "time":
        if abs(found.values[-1]) < 1e-3 * (high - low) and not search.setup.model.periodic:
            span += f", and only draws ever nearer to {degrees(found.values[-1] + goal)}"
        return (
            f"{who.capitalize()} never reaches {degrees(target)}: it stays {span}. "
            "Give a --reach strictly within that, or change the surroundings."
        )
    label = term(name).label + " temperature" * (name in ("initial", "ambient"))
    when = f" after {duration(inputs['time'])}" if "time" in inputs else ""
    if high - low < 1e-6:
        return (
            f"{who.capitalize()} is at {degrees(low)}{when} whatever {label} is, so this target cannot "
            "settle it: check --time, --at and the model."
        )
    who = "the body" if name.startswith("depth") else who
    return (
        f"No {label} brings {who} to {degrees(target)}{when}: over every possible {label} it is {span}. "
        "Give a --reach strictly within that, or change --time or the surroundings."
    )
