"""The unknown that brings a body to a target temperature."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from daq.case.forward import Setup, read_options
from daq.commands.predict import assumptions as caveats
from daq.commands.predict import curves, wording
from daq.commands.predict.options import SOLVE
from daq.commands.solve.unknowns import pose
from daq.experiment import Source
from daq.report.digits import quantity
from daq.report.document import Document, Section
from daq.results.estimate import Estimate
from daq.results.plausibility import Plausibility, plausibility
from fitting.arrays import Values
from fitting.engine.propagation import propagate_each
from fitting.engine.roots import Scan
from fitting.glossary import term
from fitting.methods.predict import state, unit_of
from fitting.methods.solve import Search
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter

_TARGETS = ("reach", "surface_reach", "time")
_PROPERTIES = ("h", "alpha", "k", "tau")
_NUDGE = 0.01  # of the change in temperature
_SENSITIVE = 0.1


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution(Estimate):
    """`parameters` are the unknowns and what follows from them. `state` is the body's at the target."""

    state: Mapping[str, Parameter]
    _plausibility: Plausibility
    _setup: Setup
    _values: Values

    def _json(self) -> Mapping[str, object]:
        reached = {name: parameter.value for name, parameter in self.state.items()}
        return {**super()._json(), "state": reached, "plausibility": self._plausibility.as_json}

    def document(self) -> Document:
        setup, values = self._setup, self._values
        time = values.get("time", 0.0)
        sections = self._undetermined_sections()
        if self._plausibility.section:
            sections.append(self._plausibility.section)
        if figures := curves.figures(setup, values, [time]):
            sections.append(Section("Over time and position", figures))
        others = {
            name: parameter
            for name, parameter in self.state.items()
            if name not in ("temperature", "mean", *self.parameters)
        }
        who = wording.subject(setup, next(iter(setup.positions)))
        when = f" after {wording.duration(time)}" if "time" in setup.case.given else ""
        return Document(
            f"To bring {who} to {quantity(values['reach'], 'C', setup.system)}{when}",
            wording.subtitle(setup),
            wording.answers({**self.parameters, **others}, setup.system, wording.biot_length(setup)),
            self.warnings,
            [*sections, *wording.input_sections(setup, values, self.assumptions)],
            lambda: curves.course_columns(setup, *curves.course(setup, values, time)),
        )


def solve(unknown: str, log: "Source | None" = None, /, **options: Any) -> Estimate:
    """Return what `thermodaq solve` does. Options are its flags' names, as numbers or text.

    A `log`, which is a data file, an experiment file or a `Run`, takes the place of one reading.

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
    parsed = read_options(options, SOLVE, unknown)
    if "reach" not in parsed:
        raise InputError("There is no target: give --reach, the temperature to reach or that was read.")
    setup, unknowns = pose(unknown, parsed)
    setup = setup.with_given({**setup.case.given, **{key: parsed[key] for key in _TARGETS if key in parsed}})
    search, inputs = Search(setup, unknowns), setup.case.values
    scanned = search.scan(inputs)
    values = setup.complete(search.near(inputs, scanned))
    names = _reported(unknown, search, values)

    def evaluate(shifted: Values) -> Values:
        found = setup.complete(search.near(shifted, scanned))
        return {name: found[key] for name, key in names.items()}

    parameters = propagate_each(evaluate, setup.case.given, lambda name: term(name).unit)
    time = values.get("time", 0.0)
    unfound = {*_PROPERTIES} - {*names}
    compared = plausibility(setup.case, {key: values[key] for key in values.keys() - unfound}, setup.system)
    return Solution(
        model=setup.model.name,
        parameters={name: _not_below_zero(name, parameter) for name, parameter in parameters.items()},
        undetermined=_undetermined(search, values),
        warnings=(
            *caveats.warnings(setup, values, [time]),
            *_several(search, scanned),
            *_poorly_settled(search, scanned, parameters),
            *compared.warnings,
        ),
        assumptions=caveats.assumptions(setup, values),
        state={
            name: Parameter(value, None, None, unit_of(name, setup, values))
            for name, value in state(setup, values, setup.position, time).items()
        },
        _plausibility=compared,
        _setup=setup,
        _values=values,
    )


def _reported(asked: str, search: Search, values: Values) -> dict[str, str]:
    """Return the names to report, the one asked for first, each with its name among the values."""
    keys = search.unknowns.names
    names = {asked: keys[0]} if asked in ("depth", "surface_temperature") else {}
    wanted = [asked, *keys]
    if {"biot", *_PROPERTIES} & {*keys}:
        known = search.setup.model.complete(search.setup.case.values)
        wanted[1:1] = [name for name in _PROPERTIES if name not in known]
        if search.setup.expects_h:
            wanted = [name for name in wanted if name != "h"]
    return names | {name: name for name in wanted if name in values and name not in names.values()}


def _undetermined(search: Search, values: Values) -> dict[str, str]:
    if "biot" not in search.unknowns.names or "h" in values:
        return {}
    why = "h and k are not determined, only Bi: give --k, or --density and --specific-heat, or --material."
    return dict.fromkeys(("h", "k"), why)


def _not_below_zero(name: str, parameter: Parameter) -> Parameter:
    if parameter.interval is None or term(name).signed:
        return parameter
    return replace(parameter, interval=(max(parameter.interval[0], 0.0), parameter.interval[1]))


def _several(search: Search, scanned: Scan) -> Iterator[Notice]:
    if others := scanned.roots[1:]:
        entry = term(search.unknowns.names[0])
        shown = ", ".join(quantity(each, entry.unit, search.setup.system) for each in others[:4])
        yield Notice(
            "several-solutions", f"The target is also met at {entry.label} = {shown}. The smallest is given."
        )


def _poorly_settled(search: Search, scanned: Scan, parameters: Mapping[str, Parameter]) -> Iterator[Notice]:
    name, inputs = search.unknowns.names[0], search.setup.case.values
    label = term(name).label
    if any(not math.isfinite(end) for each in parameters.values() for end in each.interval or ()):
        yield Notice(
            "open-interval",
            "Within the inputs' uncertainty the target may be out of reach, so the interval is open at one "
            "end. Narrow the uncertainties, or choose a target further from the limit.",
        )
    elif name in _PROPERTIES and "initial" in inputs and not search.setup.case.given["reach"].uncertainty:
        nudge = _NUDGE * (inputs["reach"] - inputs["initial"])
        try:
            moved = search.near({**inputs, "reach": inputs["reach"] + nudge}, scanned)[name]
        except InputError:
            moved = math.inf
        if (change := abs(moved / scanned.roots[0] - 1)) > _SENSITIVE:
            effect = f"changes it by {change * 100:.0f} %" if change < math.inf else "leaves no answer"
            yield Notice(
                "sensitive",
                f"This target says little about {label}: {quantity(abs(nudge), 'K', search.setup.system, 2)} "
                f"in it {effect}. Add the reading's uncertainty to --reach, as in 60+-0.5, for an interval.",
            )
