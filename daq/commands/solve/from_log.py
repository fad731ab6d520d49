"""`solve time` from a log: how long the body has been cooling, or how long it has still to go."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import partial

import numpy as np

from daq.commands.fit.function import fit
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.fit.result import TransientEstimate
from daq.commands.predict.options import LOG, SOLVE
from daq.commands.predict.wording import answers
from daq.experiment import Source, gather
from daq.options import match_options, parse_options
from daq.report.digits import quantity
from daq.report.document import Answer, Document
from daq.results.estimate import Estimate
from fitting.engine.roots import scan
from fitting.glossary import term
from fitting.notices import InputError
from fitting.parameter import Parameter

_OWN = ("reach",)
_STANDARD_ERRORS = 1.96


@dataclass(frozen=True, kw_only=True, eq=False)
class LogSolution(Estimate):
    """The time that was asked for, and then the parameters of `fit`, from which it follows."""

    fit: TransientEstimate
    _title: str
    _system: str

    def document(self) -> Document:
        fitted, name = self.fit.document(), next(iter(self.parameters))
        headlines = answers({name: self.parameters[name]}, self._system)
        if name == "time" and (clock := self.fit.inputs.run.started):
            began = clock + timedelta(seconds=self.fit.solution.optimum.values["start"])
            headlines.append(Answer("began", f"{began:%Y-%m-%d %H:%M:%S}"))
        labels = {answer.label for answer in fitted.answers}
        others = {key: value for key, value in self.fit.parameters.items() if term(key).label in labels}
        return replace(fitted, title=self._title, answers=[*headlines, *answers(others, self._system)])


def solve_from_log(source: Source, options: Mapping[str, object]) -> LogSolution:
    """Fit the log. Return `time`, from the start to its last reading, or the time `remaining`."""
    declared = (*SOLVE, *LOG)
    own_options = [option for option in SOLVE if option.name in _OWN]
    given = gather(source, options, declared, FIT_OPTIONS)[1]
    shared = {option.name for option in FIT_OPTIONS} - {"period"}
    if unused := [each.flag for each in declared if each.name in given.keys() - shared - {*_OWN}]:
        raise InputError(f"A log takes no {unused[0]}: leave it out. A probe's position goes in --probe.")
    own = parse_options({name: given[name] for name in _OWN if name in given}, own_options)
    typed = match_options({key: options[key] for key in options.keys() - {"experiment"}}, declared)
    passed = {option.name: value for option, value in typed.items() if option.name not in _OWN}
    if "reach" not in own:
        if "initial" not in given:
            raise InputError("A log cannot show how warm the body was before it began: give --initial.")
        if "start" in given:
            raise InputError("--start is given, and is also the unknown: leave --start out.")
        passed["measures"] = ["start"]
    fitted = fit(source, experiment=options.get("experiment"), **passed)
    if not isinstance(fitted, TransientEstimate):
        raise InputError("A periodic log has no start and no end: leave out --model periodic.")
    system = fitted.inputs.system
    if "reach" in own:
        target = own["reach"].value
        found = {"remaining": _remaining(fitted, target, system)}
        title = f"Until {fitted.inputs.probes[0].name} reads {quantity(target, 'C', system)}"
    else:
        found, title = {"time": _elapsed(fitted)}, "From the start to the last reading"
    return LogSolution(
        model=fitted.model,
        parameters={**found, **fitted.parameters},
        undetermined=fitted.undetermined,
        rms=fitted.rms,
        warnings=fitted.warnings,
        assumptions=fitted.assumptions,
        fit=fitted,
        _title=title,
        _system=system,
    )


def _elapsed(fitted: TransientEstimate) -> Parameter:
    start, last = fitted.solution.parameters.get("start"), fitted.end
    if start is None:
        raise InputError(fitted.undetermined.get("start", "The log does not show the start: give --ambient."))
    interval = start.interval and (last - start.interval[1], last - start.interval[0])
    return Parameter(last - start.value, start.stderr, interval, "s")


def _remaining(fitted: TransientEstimate, target: float, system: str) -> Parameter:
    """Return when the first probe's curve, and each edge of its 95 % band, meets the target."""
    optimum, (first, last) = fitted.solution.optimum, fitted.window
    grid = first + (last - first) * np.append(0.0, np.geomspace(0.01, 1e3, 16))

    def miss(time: float, edge: float) -> float:
        times = np.array([time])
        band = optimum.band(0, times, of_reading=False) if edge else np.zeros(1)
        return math.nan if band is None else float((optimum.curve(0, times) + edge * band)[0]) - target

    found = scan(partial(miss, edge=0.0), grid)
    if not found.roots:
        ends = [quantity(found.values[end] + target, "C", system) for end in (0, -1)]
        raise InputError(
            f"The fitted curve goes from {ends[0]} towards {ends[1]}, and never reaches "
            f"{quantity(target, 'C', system)}: give a --reach between those."
        )
    value = found.roots[-1] - fitted.end
    if math.isnan(miss(first, 1.0)):
        return Parameter(value, None, None, "s")
    low, high = sorted(
        max(scan(partial(miss, edge=edge), grid).roots, default=math.inf) - fitted.end for edge in (-1.0, 1.0)
    )
    low = min(low, value)
    spread = (high - low) / 2 if math.isfinite(high) else value - low
    return Parameter(value, spread / _STANDARD_ERRORS, (low, high), "s")
