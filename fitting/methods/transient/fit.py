"""One model fitted to a setup: parameters, what could not be determined, assumptions and warnings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.solution import Solution, conclude
from fitting.methods.transient.diagnostics import diagnose
from fitting.methods.transient.reasons import undetermined
from fitting.methods.transient.setup import Setup
from fitting.methods.transient.timing import fit_timing
from fitting.methods.transient.unknowns import Plan
from fitting.models.bodies import SURFACE
from fitting.models.exact.series import ONE_TERM_FROM
from fitting.models.finite import Finite
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity


@dataclass(frozen=True, eq=False)
class Fit:
    """Intervals and diagnostics are worked out when first asked for, since a rejected model needs neither."""

    setup: Setup
    first_optimum: Optimum
    assumed: Mapping[str, float]
    notices: tuple[Notice, ...] = ()
    notes: tuple[str, ...] = ()
    # What the exact model finds, where this fit approximates it. An approximation cannot know more.
    exact: Solution | None = None
    # False where the residuals mostly show the approximation's own error.
    diagnosed: bool = True

    @cached_property
    def solution(self) -> Solution:
        own = conclude(self.first_optimum)
        return _allowing_for(own, self.exact) if self.exact else own

    @property
    def optimum(self) -> Optimum:
        return self.solution.optimum

    @cached_property
    def undetermined(self) -> dict[str, str]:
        return undetermined(self.setup, self.solution)

    @cached_property
    def warnings(self) -> list[Notice]:
        return [*self.notices, *(diagnose(self.setup, self.optimum) if self.diagnosed else [])]

    @property
    def assumptions(self) -> list[str]:
        return [*self.notes, *self._simplifications()]

    def _simplifications(self) -> Iterator[str]:
        why = "the readings show no flat lead-in" if self.setup.dense else "too few readings show otherwise"
        if "start" in self.assumed:
            yield f"The start is taken as t = {self.assumed['start']:.6g} s, since {why}. Give --start if it was not."
        if "lag" in self.assumed:
            yield "The probe is taken to have no lag, since the readings cannot show one. Give --lag if it has."
        elif "lag" not in self.setup.given and len(self.setup.series) > 1:
            yield "The probes are taken to have the same lag."
        if self.setup.conducts and SURFACE in self.setup.positions and "h" in self.solution.parameters:
            yield "A surface probe is taken to be on the very surface. Under it, h comes out low: give its depth."
        if any(name.startswith("offset:") for name in self.optimum.values):
            yield "What the probes read before the start shows an offset in each, which is taken as constant."
        if not self.optimum.spread.noise.freedom:
            inputs = "reflect only the stated uncertainties" if self.optimum.supported else "cannot be given"
            yield f"No reading is left over to show the noise, so intervals {inputs}. Take more readings."


def fit_model(setup: Setup) -> Fit:
    if isinstance(setup.model, Finite) and setup.model.one_term:
        return _fit_one_term(setup, setup.model)
    timed = fit_timing(Plan(setup))
    return Fit(setup, timed.optimum, {name: timed.optimum.values[name] for name in timed.assumed})


def _fit_one_term(setup: Setup, model: Finite) -> Fit:
    """Fit the late readings alone. They cannot show the timing, which the exact solution takes from all."""
    exact = fit_model(replace(setup, model=replace(model, one_term=False)))
    values = exact.optimum.values
    rate = min(model.scales(axis, values)[1] for axis in model.series_axes)
    valid_from = values["start"] + ONE_TERM_FROM / rate
    late = setup.between(valid_from, setup.span[1])
    if len(late.series) < len(setup.series):
        raise InputError(
            f"One term holds only for Fo > {ONE_TERM_FROM}, which here is after {valid_from:.4g} s, and the "
            "readings end before that: use --model series."
            + " Fo counts on the longest side, so for one term leave that side out."
            * bool(model.series_axes[1:])
        )
    timing = ("start", "lag", "initial", "offset")
    carried = {name: Quantity(value) for name, value in values.items() if name.partition(":")[0] in timing}
    problem = exact.optimum.restarted()
    optimum = find_optimum(
        replace(
            problem,
            series=late.series,
            predict=late.predict,
            unknowns=tuple(each for each in problem.unknowns if each.name not in carried),
            given={**problem.given, **carried},
        )
    )
    dropped = sum(each.time.size for each in setup.series) - sum(each.time.size for each in late.series)
    said = f"One term holds only for Fo > {ONE_TERM_FROM}, which here is after {valid_from:.4g} s"
    fit = Fit(late, optimum, exact.assumed, tuple(exact.warnings), exact=exact.solution, diagnosed=False)
    if not dropped:
        return replace(fit, notes=(f"{said}: every reading qualifies.",))
    message = f"{said}, so {dropped} earlier readings gave only the timing. --model series uses them all."
    return replace(fit, notices=(Notice("one-term-window", message), *fit.notices))


def _allowing_for(own: Solution, exact: Solution) -> Solution:
    """Return a solution whose intervals also hold the exact model's, and which leaves open what that does."""
    parameters = {name: each for name, each in own.parameters.items() if name not in exact.limits}
    for name, other in exact.parameters.items():
        found = parameters.setdefault(name, other) if name not in own.limits else None
        if found and found.stderr and found.interval and other.interval:
            low, high = min(found.interval[0], other.interval[0]), max(found.interval[1], other.interval[1])
            stderr = found.stderr * (high - low) / (found.interval[1] - found.interval[0])
            parameters[name] = replace(found, stderr=stderr, interval=(low, high))
    return Solution(own.optimum, parameters, {**own.limits, **exact.limits}, {**exact.budgets, **own.budgets})
