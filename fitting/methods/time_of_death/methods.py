"""The three methods, each from a scene to a time since death."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.extrapolation import extrapolated
from fitting.engine.intervals import (
    MODEL,
    from_quantiles,
    not_below_zero,
    with_doubts,
    with_error,
    without_interval,
)
from fitting.engine.optimum import Optimum
from fitting.engine.problem import Unknown
from fitting.engine.propagation import distribution, propagate
from fitting.methods.finding import Finding
from fitting.methods.time_of_death import henssge
from fitting.methods.time_of_death.cooling import LONGEST, READING_ERROR, Cooling
from fitting.methods.time_of_death.cylinder import CYLINDER
from fitting.methods.time_of_death.factors import weight_adjusted
from fitting.methods.time_of_death.henssge import BRANCH_AMBIENT, HOUR, Henssge
from fitting.methods.time_of_death.scene import Scene
from fitting.models.bodies import CENTER, SURFACE
from fitting.models.finite import Finite
from fitting.models.lumped import LUMPED_BIOT_LIMIT, Lumped
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter
from fitting.quantity import Quantity, values_of
from fitting.signals.readings import rms as root_mean_square

_NEAR_BRANCH = 2.0  # K
_STEADY_AMBIENT = 5.0  # K, the range beyond which a mean no longer stands for the ambient
_POOR_FIT = 0.3  # K


@dataclass(frozen=True, kw_only=True, eq=False)
class Method(Finding):
    """One method's answer. `curve` gives the temperature against time since the first reading."""

    curve: Callable[[Array], Array]
    basis: str  # of the interval
    details: Mapping[str, float] = field(default_factory=dict)
    draws: Array | None = None
    optimum: Optimum | None = None

    @property
    def elapsed(self) -> Parameter:
        return self.parameters["elapsed"]


def by_henssge(scene: Scene) -> dict[str, Method]:
    """Return Henssge's answer, and near 23 °C that of the other branch too."""
    if scene.skin:
        raise InputError(
            "Henssge's method needs a rectal temperature: for the skin, use `method=conduction`."
        )
    values, history, mass = scene.values, scene.history, scene.require_size()
    inputs = {name: each for name, each in scene.inputs.items() if name in ("body", "ambient", "initial")}
    inputs |= {"mass": mass, "factor": scene.factor}
    if "initial" in scene.assumed:
        # The published limits already allow for the usual spread of it.
        inputs["initial"] = Quantity(values["initial"])
    assumptions = [scene.factor_note]
    if history:
        mean = henssge.mean_ambient(
            history, mass.value, scene.factor.value, values["initial"], values["body"]
        )
        if not mean < values["body"]:
            raise InputError(
                "Henssge's method has no answer, as the mean ambient is above the body: use "
                "`method=conduction`."
            )
        inputs["ambient"] = Quantity(mean)
        assumptions.append(f"Henssge's method takes the ambient's mean since death, {mean:.1f} °C.")
    ambient = inputs["ambient"]
    main = _branch(inputs, ambient.value > BRANCH_AMBIENT)
    warnings, found = list(_henssge_checks(scene, main)), {}
    if abs(ambient.value - BRANCH_AMBIENT) <= max(_NEAR_BRANCH, 2 * ambient.uncertainty):
        other = found["henssge-other-branch"] = _branch(inputs, ambient.value <= BRANCH_AMBIENT)
        message = (
            f"Henssge's formula changes at an ambient of {BRANCH_AMBIENT:g} °C, and {ambient.value:.4g} °C "
            f"is near that: its branch gives {main.elapsed.value / HOUR:.1f} h, and the other "
            f"{other.elapsed.value / HOUR:.1f} h. Allow for both."
        )
        warnings.append(Notice("near-branch", message))
    return {"henssge": replace(main, warnings=tuple(warnings), assumptions=tuple(assumptions)), **found}


def _branch(inputs: Mapping[str, Quantity], warm: bool) -> Method:
    def share(values: Values) -> float:
        return (values["body"] - values["ambient"]) / (values["initial"] - values["ambient"])

    values = values_of(inputs)
    curve = Henssge(values["mass"], values["factor"], warm)
    carried = propagate(
        lambda each: Henssge(each["mass"], each["factor"], warm).elapsed(share(each)), inputs, "s"
    )
    elapsed, basis = without_interval(carried.value, "s"), "none published"
    if limit := curve.limit(share(values)):
        elapsed = not_below_zero(with_error(carried, MODEL, half_width=limit))
        basis = f"published ±{limit / HOUR:g} h" + ", and the inputs" * bool(carried.stderr)
    return Method(
        model="henssge",
        parameters={"elapsed": elapsed},
        curve=partial(curve.temperature, values, elapsed.value),
        basis=basis,
        details={"q": share(values), "factor": values["factor"], "ambient": values["ambient"]},
    )


def _henssge_checks(scene: Scene, method: Method) -> Iterator[Notice]:
    (lightest, heaviest), mass = henssge.TABULATED_MASSES, scene.require_size().value
    if not lightest <= mass <= heaviest:
        yield Notice(
            "outside-range",
            f"{mass:.4g} kg is outside the {lightest:g} to {heaviest:g} kg of Henssge's tables, so that "
            "answer is an extrapolation, and has no interval.",
        )
    elif method.elapsed.interval is None:
        yield Notice(
            "outside-range",
            f"Only {method.details['q']:.0%} of the body's excess over the ambient is left. Henssge's limits "
            f"stop at 20 %, or at 50 % above {BRANCH_AMBIENT:g} °C, so that answer is rough and has no "
            "interval.",
        )
    if not 0.35 <= scene.factor.value <= weight_adjusted(3.0, min(mass, heaviest)):
        yield Notice(
            "unusual-factor", f"A factor of {scene.factor.value:g} is beyond Henssge's tables: check it."
        )
    if history := scene.history:
        swing = float(np.ptp(history.at(np.linspace(-method.elapsed.value, 0, 200))))
        if swing > _STEADY_AMBIENT:
            yield Notice(
                "ambient-changed",
                f"The ambient varied by {swing:.1f} K since death, and Henssge's method is for a steady one: "
                "prefer `method=conduction`, which follows it.",
            )


def by_lumped(scene: Scene) -> dict[str, Method]:
    if scene.fits_rate:
        return {"lumped": _lumped_to_readings(scene)}
    cooling = Cooling(Lumped(CYLINDER), CENTER, scene.history)
    values = cooling.model.complete(scene.values)
    elapsed = _solved(cooling, values, "lumped")
    message = (
        f"The lumped method needs a Biot number below {LUMPED_BIOT_LIMIT}, and this body's is "
        f"{values['biot']:.2g}: it is far from one temperature, so that method's answer is only a textbook "
        "exercise."
    )
    method = Method(
        model="lumped",
        parameters={"elapsed": without_interval(elapsed, "s")},
        curve=partial(cooling.temperature, values, elapsed),
        basis="none",
        details={name: values[name] for name in ("tau", "biot")},
        warnings=(Notice("biot-too-large", message),) if values["biot"] > LUMPED_BIOT_LIMIT else (),
    )
    return {"lumped": method}


def _lumped_to_readings(scene: Scene) -> Method:
    cooling, readings = Cooling(Lumped(), CENTER, scene.history), scene.readings
    if not readings.values[-1] < readings.values[0]:
        raise InputError(
            "The readings show no cooling, so they give no rate: measure for longer, or check them."
        )
    given = {name: each for name, each in scene.inputs.items() if name in ("initial", "ambient")}
    solution = cooling.fit(
        readings, given, Unknown("tau", 10 * HOUR, 60.0, LONGEST, log=True), scene.unstated
    )
    if "elapsed" not in solution.parameters or "tau" in solution.limits:
        raise InputError("The readings fall too little to give the rate of cooling: take them further apart.")
    values = solution.optimum.values
    message = (
        "A real body's core hardly cools at first, and the lumped one has no such plateau, so its time since death "
        "is apt to be too short. Give `mass=`, to compare the other methods."
    )
    return Method(
        model="lumped",
        optimum=solution.optimum,
        parameters={
            **solution.parameters,
            "elapsed": _beyond_readings(solution.parameters["elapsed"], scene, values["tau"]),
        },
        curve=partial(_fitted_curve, cooling, values),
        basis="the readings, the inputs" + " and the model" * (not scene.ideal),
        details={"tau": values["tau"]},
        warnings=(Notice("no-plateau", message if scene.mass is None else message.partition(" Give")[0]),),
        assumptions=(f"The lumped method takes its rate from the {readings.time.size:,} readings.",),
    )


def _fitted_curve(cooling: Cooling, values: Values, time: Array) -> Array:
    return cooling.temperature(values, values["elapsed"], time) + values.get("offset", 0.0)


def _beyond_readings(elapsed: Parameter, scene: Scene, tau: float) -> Parameter:
    """Allow for the model's own error. Real bodies stay warm for longer than either physical model."""
    if scene.ideal:
        return elapsed
    return not_below_zero(extrapolated(elapsed, elapsed.value, float(scene.readings.time[-1]), tau))


def by_conduction(scene: Scene) -> dict[str, Method]:
    scene.require_size()
    history = scene.history
    cooling = Cooling(Finite(CYLINDER), SURFACE if scene.skin else CENTER, history)
    method = _fitted(cooling, scene) if scene.readings.time[-1] > 0 else _from_one_reading(cooling, scene)
    values = cooling.model.complete(method.optimum.values if method.optimum else scene.values)
    elapsed = _beyond_readings(method.elapsed, scene, cooling.model.derived(values)["tau"])
    basis = method.basis if scene.ideal else "the fit, " * bool(method.optimum) + "the inputs and the model"
    method = replace(method, parameters={**method.parameters, "elapsed": elapsed}, basis=basis)
    warnings = list(method.warnings)
    if history and (uncovered := method.elapsed.value + history.time[0]) > HOUR / 2:
        message = (
            f"The ambient's record begins {uncovered / HOUR:.1f} h after the estimated death. Until then it "
            f"is taken as {history.values[0]:.1f} °C, its first value."
        )
        warnings.append(Notice("ambient-incomplete", message))
    if history and method.rms is None and (times := cooling.solutions(scene.values))[1:].size:
        message = (
            f"With this ambient, a death {times[1] / HOUR:.1f} h before gives the same reading by conduction."
        )
        warnings.append(Notice("several-solutions", f"{message} The latest death is shown."))
    return {"conduction": replace(method, warnings=tuple(warnings))}


def _solved(cooling: Cooling, values: Values, name: str) -> float:
    if math.isinf(elapsed := cooling.elapsed(values)):
        raise InputError(
            f"By the {name} method the body never gets as cold as it was found: check the ambient."
        )
    return elapsed


def _from_one_reading(cooling: Cooling, scene: Scene) -> Method:
    elapsed, draws = without_interval(_solved(cooling, scene.values, "conduction"), "s"), None
    if any(each.uncertainty for each in scene.inputs.values()):
        draws = distribution(cooling.elapsed, scene.inputs)
        budget = propagate(cooling.elapsed, scene.inputs, "s").budget
        elapsed = replace(from_quantiles(elapsed.value, draws, "s"), budget=budget)
    exact = {name: Quantity(value) for name, value in scene.values.items()}
    elapsed = with_doubts(elapsed, propagate(cooling.elapsed, exact | scene.unstated, "s"))
    return Method(
        model="conduction",
        parameters={"elapsed": elapsed},
        curve=partial(cooling.temperature, scene.values, elapsed.value),
        basis="none: the inputs are exact" if draws is None else "the inputs",
        draws=draws,
    )


def _fitted(cooling: Cooling, scene: Scene) -> Method:
    readings, typical = scene.readings, Unknown("h", scene.inputs["h"].value, 0.1, 5000.0, log=True)
    inputs = {name: each for name, each in scene.inputs.items() if name != "body"}
    free = {name: each for name, each in inputs.items() if name != "h" or name not in scene.assumed}
    solution, undetermined = cooling.fit(readings, free, typical, scene.unstated), {}
    if "h" not in free and solution.parameters.keys() != {"elapsed", "h"}:
        undetermined["h"] = (
            "h is not determined by these readings, so the typical value is used, within its uncertainty. "
            "Measure for longer, or give the body's size and properties."
        )
        solution = cooling.fit(readings, inputs, typical, scene.unstated)
    if "elapsed" not in solution.parameters:
        raise InputError("The readings do not fix the time by conduction: check them, and the ambient.")
    values = solution.optimum.values
    curve = partial(_fitted_curve, cooling, values)
    rms = root_mean_square(readings.values - curve(readings.time))
    held = solution.optimum.problem.given
    pulled = any(abs(values[name] - each.value) > 3 * each.uncertainty > 0 for name, each in held.items())
    warnings = []
    if rms > _POOR_FIT or pulled:
        message = (
            "The cylinder does not cool as the readings do: check them, the ambient and the body's size."
        )
        warnings.append(Notice("poor-fit", message))
    few = f"Each reading is taken to be good to {READING_ERROR} K. " * ("error:reading 1" in values)
    return Method(
        model="conduction",
        optimum=solution.optimum,
        parameters=solution.parameters,
        curve=curve,
        basis="the fit and the inputs",
        undetermined=undetermined,
        warnings=tuple(warnings),
        assumptions=(
            f"{few}Conduction is fitted to all {readings.time.size:,} readings; the others use the first.",
        ),
        rms=rms,
    )
