"""Why a value could not be determined, and which measurement would settle it."""

from fitting.engine.solution import Ends, Solution
from fitting.glossary import term
from fitting.methods.transient.setup import Setup

_SMALL_BIOT, _LARGE_BIOT = 0.3, 10.0
_HEAT_CAPACITY = "`density=` and `specific_heat=` (or `material=`)"


def undetermined(setup: Setup, solution: Solution) -> dict[str, str]:
    found = {
        name: f"{term(name).label} is not determined{_known_range(name, limits)}: {_cause(name, setup, solution)}"
        for name, limits in solution.limits.items()
    }
    if not setup.model.shaped:
        return found
    wanted = ("h", "k", "alpha") if setup.model.body.axes else ("h",)
    held = setup.conducts and not {"biot", "h_over_k"} & set(setup.model.needs)
    for name in wanted:
        if name not in {*solution.optimum.values, *found} and not (name == "h" and held):
            found[name] = f"{term(name).label} is not determined: {_missing(name, setup)}"
    return found


def _known_range(name: str, limits: Ends) -> str:
    low, high = (None if end is None else f"{end:.3g}" for end in limits)
    words = (
        f"from {low} to {high}"
        if low and high
        else f"above {low}"
        if low
        else f"below {high}"
        if high
        else ""
    )
    return f" (only that it is {words} {term(name).unit}".rstrip() + ")" if words else ""


def _missing(name: str, setup: Setup) -> str:
    if setup.conducts:
        return f"temperatures give rates, and say nothing of how much heat moved. Give {_HEAT_CAPACITY}."
    if name != "h":
        return (
            "the lumped model takes the body to be at one temperature, so conduction plays no part in it. "
            "Put probes at the centre and near the surface, and use `model=series`."
        )
    if setup.model.body.axes:
        return f"τ becomes h only with the body's heat capacity. Give {_HEAT_CAPACITY}."
    return (
        "τ becomes h only with the body's heat capacity and surface. Give `mass=`, `area=` and `specific_heat=`, "
        "or `shape=` with its size, `density=` and `specific_heat=`."
    )


def _cause(name: str, setup: Setup, solution: Solution) -> str:
    optimum, limits = solution.optimum, solution.limits
    count = sum(each.time.size for each in setup.series)
    if count < len(optimum.objective.free):
        labels = ", ".join(term(each.name).label for each in optimum.objective.free)
        return f"{count} reading{'s' * (count > 1)} cannot fix {labels} at once. Take more, or give some of these."
    if "tau" in limits and limits["tau"][0] is None and limits["tau"][1] is not None:
        if (
            setup.model.modal
            and "alpha" in setup.model.complete(setup.values)
            and limits["tau"][1] > _step(setup)
        ):
            return (
                "a body of this size and material cannot change any faster, whatever h is. Check them both."
            )
        return "the change is over between readings. Sample faster."
    low, high = limits[name]
    if not setup.model.shaped and low is None and high and not setup.model.describe(name).signed:
        return (
            "the readings cannot tell it from zero, and the model lets it go no lower. Give more of the rest."
        )
    if name in ("start", "initial") and not (name == "start" and setup.ambient):
        return (
            "the record does not show the body at rest before the change. "
            "Start recording earlier, or give `initial=` and `start=`."
        )
    if name == "start":
        return "the body was already at the ambient, so the moment makes no difference."
    if "tau" in limits or "ambient" in limits:
        hint = (
            ", or measure the surroundings and give `ambient=`"
            if "ambient" in optimum.problem.outputs
            else ""
        )
        return f"the record is too short to show where the temperature is heading. Record for longer{hint}."
    if name in ("k", "alpha", "h", "biot", "h_over_k") and (
        setup.conducts or ("alpha" in limits and setup.model.shaped)
    ):
        return _conduction_cause(name, setup, solution)
    return "other values can make up for a change in it. Give some of them, or record for longer."


def _step(setup: Setup) -> float:
    """Return the usual time between readings."""
    first, last = setup.span
    return (last - first) / max(each.time.size for each in setup.series)


def _conduction_cause(name: str, setup: Setup, solution: Solution) -> str:
    low, high = solution.limits.get("biot", (None, None))
    if name in ("h", "biot", "h_over_k") and high is None and (low or 0.0) > _SMALL_BIOT:
        nearer = (
            ""
            if (low or 0.0) > _LARGE_BIOT
            else "Put a probe at a measured depth just under the surface, or "
        )
        return (
            "the surface follows the fluid so closely that a larger h would change nothing. "
            f"{nearer}{'m' if nearer else 'M'}easure h on a small metal body in the same fluid."
        )
    if name == "h_over_k" and solution.limits[name][0] is not None and solution.limits[name][1] is None:
        return (
            "the surface follows the fluid so closely that a larger h would change nothing. "
            "Give `surface_temperature=` in place of `ambient=`."
        )
    if len(set(setup.positions)) == 1:
        lag = "" if "lag" in setup.given else ", give `lag=` (measure it with `thermodaq sensor`)"
        return (
            "with one probe, slow conduction, a slow surface and a slow probe look alike. "
            f"Add a probe near the surface{lag}, or give `{'k' if name == 'h' else 'h'}=`."
        )
    if low is None and (high or 0.0) < _LARGE_BIOT:
        return (
            "the body is so nearly at one temperature that conduction leaves no trace. "
            "Use a larger body or a larger h, such as stirred water."
        )
    return (
        "the probes do not separate the surface from the interior. Measure their depths, and sample faster."
    )
