"""Conduction in a body with at least one finite size: the product of its axes' solutions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fitting.arrays import Array, Values
from fitting.glossary import terms
from fitting.models.bodies import SHAPELESS, Axis, Body, Position
from fitting.models.case import Case
from fitting.models.exact import series, varying_k
from fitting.models.exact.modes import eigenvalues
from fitting.models.history import History
from fitting.models.model import OF_A_BODY, Model, Shaped, after_step
from fitting.models.one_dimensional import OneDimensional, beyond_the_series
from fitting.models.relations import Relation
from fitting.models.semi_infinite import SemiInfinite, check_contact, step_response
from fitting.models.stages import in_stages
from fitting.notices import InputError, Notice

_REMEMBERED_TIMES = 10_000


@lru_cache(maxsize=32)
def _remembered(
    solution: Callable[..., Array], shape: str, biot: float, fourier: bytes, place: float | str
) -> Array:
    """Return θ along one axis, which most of a fit's derivatives leave as it was."""
    theta = solution(shape, biot, np.frombuffer(fourier), place)
    theta.flags.writeable = False
    return theta


@dataclass(frozen=True)
class Finite(Shaped):
    """`biot` and the Fourier number are on the half-thickness or radius of the body's first axis.

    A `held` surface stays at `ambient`, as under an infinite h. Where the values hold a `k_change`, k rises by
    that share from the initial to the ambient temperature, and `k` is its value halfway.
    """

    body: Body = SHAPELESS
    held: bool = False

    name = "series"
    title = "exact conduction"
    equation = "(T − T∞)/(Tᵢ − T∞) = Σ Aₙ exp(−λₙ² Fo) f(λₙ x/L), multiplied over the axes"
    holds = "It is exact at any Bi and Fo, to 1e-9 of the change in temperature."
    parameters = terms(f"{OF_A_BODY} surface_temperature")
    linear = modal = True
    _solution = staticmethod(series.theta)

    def __post_init__(self) -> None:
        vars(self).update(gives=("temperature", *(("mean",) if self.body.bounded else ()), "profile"))

    def suits(self, case: Case) -> int:
        conducts = case.body.axes and {"k", "alpha"} & {*case.given, *case.curves, *case.material}
        if len(case.body.axes) == 1:
            takes = OneDimensional.parameters.keys() >= {*case.stated}
        else:
            takes = self.parameters.keys() >= {*case.stated} and not beyond_the_series(case)
        return 2 if case.not_uniform or case.layers or (conducts and takes) else 0

    def for_case(self, case: Case) -> Model:
        if not case.body.axes:
            raise InputError(f"The {self.name} model needs the body's shape: give `shape=` and its size.")
        if not case.body.axes[0].bounded:
            return SemiInfinite().for_case(case)
        if beyond_the_series(case):
            return OneDimensional().for_case(case)
        check_contact(case, half_space=False)
        return in_stages(type(self)(case.body, case.boundary == "temperature"), case)

    def derived(self, values: Values) -> Values:
        return {"tau": self.time_constant(values)}

    @property
    def needs(self) -> tuple[str, ...]:
        own = tuple(axis.h for axis in self.body.axes if axis.h)
        return ("alpha", *(() if self.held else ("biot",)), "ambient", *own, *(("k",) if own else ()))

    def complete(self, values: Values) -> dict[str, float]:
        return self.body.complete(values, self._relations)

    def temperature(
        self, values: Values, position: Position, time: Array, ambient: History | None = None
    ) -> Array:
        return after_step(lambda t: self.theta(values, position, t), values, time, ambient)

    def theta(self, values: Values, position: Position, time: Array) -> Array:
        result = np.ones_like(time, dtype=float)
        for axis, coordinate in zip(self.body.axes, self.body.coordinates(position), strict=True):
            if not axis.faces:
                continue
            if not axis.bounded:
                depth = axis.depth(coordinate, values)
                result *= 1 - step_response(depth, values["alpha"], time, self.h_over_k(axis, values))
            else:
                biot, rate = self.scales(axis, values)
                place = axis.fraction(coordinate, values)
                fourier = rate * np.maximum(time, 0)
                if fourier.ndim == 1 and fourier.size <= _REMEMBERED_TIMES:
                    times = fourier.astype(float, copy=False).tobytes()
                    theta = _remembered(self._solution, axis.shape, biot, times, place)
                else:
                    theta = self._solution(axis.shape, biot, fourier, place)
                if change := values.get("k_change"):
                    theta = theta + varying_k.correction(axis.shape, biot, fourier, place, change)
                result *= theta
        return np.where(time > 0, result, 1.0)

    def time_constant(self, values: Values) -> float:
        """Return the time constant of the slowest mode, which is all that is left late on."""
        scales = [(axis.shape, *self.scales(axis, values)) for axis in self.series_axes]
        return 1 / sum(rate * float(eigenvalues(shape, biot, 1)[0]) ** 2 for shape, biot, rate in scales)

    def guesses(self, values: Values, time_scale: float, change: float) -> Sequence[Values]:
        sets = []
        for biot in (0.01, 0.1, 0.5, 2.0, 8.0, 50.0):
            trial = {"k": 1.0, **values, "biot": biot, "alpha": 1.0}
            sets.append({"biot": biot, "alpha": self.time_constant(trial) / time_scale, "k": trial["k"]})
        return sets

    def summary(self, values: Values, position: Position, time: float) -> dict[str, float]:
        fourier = self.scales(self.body.axes[0], values)[1] * time
        return {"fourier": fourier} | ({} if self.held else {"biot": values["biot"]})

    def h_over_k(self, axis: Axis, values: Values) -> float:
        if axis.h:
            return values[axis.h] / values["k"]
        return math.inf if self.held else values["biot"] / self.body.axes[0].half_size(values)

    @cached_property
    def series_axes(self) -> list[Axis]:
        """The bounded axes along which heat flows."""
        return [axis for axis in self.body.axes if axis.bounded and axis.faces]

    @cached_property
    def _relations(self) -> tuple[Relation, ...]:
        first = self.body.axes[0]
        return (Relation({"biot": 1, "k": 1, "h": -1, first.size: -1}, first.half_size({first.size: 1.0})),)


@dataclass(frozen=True)
class OneTerm(Finite):
    """The first term of the series, as in the Heisler charts."""

    name = "one-term"
    title = ""
    equation = "(T − T∞)/(Tᵢ − T∞) = A₁ exp(−λ₁² Fo) f(λ₁ x/L), multiplied over the axes"
    holds = f"One term holds only for Fo > {series.ONE_TERM_FROM}."
    _solution = staticmethod(series.one_term_theta)

    @property
    def exact(self) -> Model:
        return Finite(self.body, self.held)

    def suits(self, case: Case) -> int:
        return 0

    def for_case(self, case: Case) -> Model:
        if case.body.axes and not case.body.axes[0].bounded:
            raise InputError(f"A {case.body.name} has no series to take one term of: leave `model=` out.")
        if beyond := beyond_the_series(case):
            raise InputError(f"One term of the series takes no {beyond}: leave `model=` out.")
        return super().for_case(case)

    def valid_from(self, values: Values) -> float:
        return series.ONE_TERM_FROM / min(self.scales(axis, values)[1] for axis in self.series_axes)

    def check(self, values: Values, time: float) -> list[Notice]:
        if (fourier := series.ONE_TERM_FROM * time / self.valid_from(values)) >= series.ONE_TERM_FROM:
            return []
        message = f"{self.holds[:-1]}, and Fo is {fourier:.3g} here. Use `model=series`."
        return [Notice("fourier-too-small", message)]
