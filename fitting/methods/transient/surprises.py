"""Imperfections and inputs that came out far from what was expected of them, in plain words."""

import math

from fitting.arrays import Values
from fitting.engine.optimum import Optimum
from fitting.glossary import term
from fitting.methods.transient.setup import Setup
from fitting.notices import Notice, distinct, number

_FAR = 3.0  # standard uncertainties
# One fault can be shared among several priors. Each then moves less, but far for what the readings say of it.
_SHARED, _CLEAR = 2.0, 3.5
_MOST = 2


def surprises(setup: Setup, optimum: Optimum) -> list[Notice]:
    learnt = optimum.spread.learnt if optimum.pulls else {}
    pulls = {name: _distance(setup, optimum, name) for name in optimum.pulls}
    far = [
        name
        for name in sorted(pulls, key=lambda name: -pulls[name])
        if (name != "lag" or name in setup.given)
        and pulls[name] > min(_FAR, max(_SHARED, _CLEAR * math.sqrt(max(learnt[name], 0.0))))
    ]
    if len(setup.series) == 1 and "ambient" in pulls and not setup.given["ambient"].stated:
        # One probe cannot tell its own error from the ambient's, so they are named as one.
        far = ["ambient" if name.startswith(("offset:", "probe_gain:")) else name for name in far]
    return list(distinct([_said(setup, optimum, name) for name in far])[:_MOST])


def _distance(setup: Setup, optimum: Optimum, name: str) -> float:
    """Return how many standard uncertainties a value is from what was said of it."""
    if name.startswith("depth:") and name not in setup.given:
        # Its prior is under the surface, where the probe was said to be.
        return optimum.values[name] / optimum.objective.priors[name].uncertainty
    return abs(optimum.pulls[name])


def _heading(setup: Setup, values: Values) -> float:
    """Return what the probes would read in the surroundings at the end of the run."""
    level = values["ambient"] + values.get("bath_drift", 0.0)
    errors = [
        values.get(f"offset:{each.name}", 0.0)
        + values.get(f"probe_gain:{each.name}", 0.0) * (level - values["initial"])
        for each in setup.series
    ]
    return level + sum(errors) / len(errors)


def _said(setup: Setup, optimum: Optimum, name: str) -> Notice:
    (kind, _, probe), value, prior = name.partition(":"), optimum.values[name], optimum.objective.priors[name]
    entry, given = term(name), setup.given.get(name)
    if given and given.stated:
        return Notice(
            "input-disagrees",
            f"The readings put the {entry.label} at {value:.3g} {entry.unit}, far from the {given.value:.3g} ± "
            f"{number(given.uncertainty, 2)} given. Measure it again, or widen its uncertainty.",
        )
    if kind in ("depth", "distance", "off_centre"):
        found, stated = (
            1000 * (math.sqrt(value) if kind == "off_centre" else value),
            1000 * (given.value if given else 0.0),
        )
        where, form = ("deep", "depth:") if kind == "depth" else ("from the centre", "")
        return Notice(
            "probe-depth",
            f"The readings put {probe} about {number(found, 2)} mm {where}, not {number(stated, 2)} mm. "
            "Measure where it is, and give that with an uncertainty: "
            f"`probe='{probe}@{form}{number(found, 2)}mm+-0.3mm'`.",
        )
    if kind == "ambient":
        return Notice(
            "ambient-disagrees",
            f"The readings head for about {_heading(setup, optimum.values):.1f} °C, not the {prior.value:.1f} °C "
            "given. Either that or a probe is wrong: measure the surroundings with the same probe, or leave "
            "`ambient=` out.",
        )
    if kind in ("bath_drift", "bath_bend"):
        change = f"{'warmed' if value > 0 else 'cooled'} by {number(abs(value), 2)} K" + " and came back" * (
            kind == "bath_bend"
        )
        return Notice(
            "ambient-drifts",
            f"The readings look as if the surroundings {change} "
            "during the run, or as if h changed. Log the surroundings, and give `ambient_column=`.",
        )
    if kind in ("offset", "probe_gain", "bath_offset", "bath_gain"):
        error = (
            f"{number(abs(value), 2)} K" if entry.unit else f"{number(100 * abs(value), 2)} % of its change"
        )
        return Notice(
            "large-offset" if entry.unit else "probe-gain",
            f"""{probe or "The ambient's probe"} seems to read {error} too {"high" if value > 0 else "low"}, which """
            "is more than such a probe should. Check it with `thermodaq calibrate`.",
        )
    if kind == "lag_factor":
        return Notice(
            "probe-lag",
            f"{probe} seems to lag by {number(value * optimum.values['lag'], 2)} s, "
            f"{number(value, 2)} times what was expected. "
            "Check that it touches the body, and measure its lag with `thermodaq sensor`.",
        )
    if kind == "k_change":
        return Notice(
            "properties-vary",
            f"k seems to {'rise' if value > 0 else 'fall'} by {100 * abs(value):.0f} % as the body nears the ambient, "
            "as when food cooks or fat melts. The k given is for halfway: use a smaller step in temperature.",
        )
    return Notice(
        "input-disagrees",
        f"The readings put the {entry.label} at {value:.3g} {entry.unit}, far from the {prior.value:.3g} taken. "
        "Measure it, and give it with its uncertainty.",
    )
