"""What a wave fit assumed, and what in its readings speaks against that."""

import math
from collections.abc import Iterator

from fitting.engine.solution import Solution
from fitting.glossary import term
from fitting.methods.wave.model import ALPHAS, Layout
from fitting.notices import Notice
from fitting.quantity import Quantity

# α from phase over α from amplitude. A bar's side losses commonly raise it a little, and cannot lower it.
_AGREEMENT, _BOUNDED_AGREEMENT = (0.85, 1.5), (0.85, 1 / 0.85)
_FAR = 3.5  # standard uncertainties


def assumptions(layout: Layout, ideal: bool) -> Iterator[str]:
    if layout.bounded:
        yield f"The wave enters a uniform {layout.body.name} evenly, through all of its exposed surface."
    else:
        yield "The wave travels one way, through a uniform body too long to reflect it."
    if layout.bath:
        yield (
            f"{layout.names[-1]} is taken as the surface's temperature, so h is taken as very large, as in a "
            "stirred bath. If it is not, α comes out low: use a probe at the surface."
        )
    yield "A lag that the probes share cancels" + (
        ", and they are taken to have the same." if ideal else ". The intervals allow for a small difference."
    )
    yield "A smooth trend and the harmonics were fitted to each probe with the fundamental, which alone gives α."


def wrong_period(typed: Quantity, found: float) -> Notice:
    action = (
        "The one given is said to be exact and was kept, so α may be wrong"
        if typed.exact
        else "α is for the period found"
    )
    return Notice(
        "period-disagrees",
        f"The readings repeat every {found:.4g} s, not the {typed.value:.4g} s given. {action}. "
        "Leave out `period=`, or if it is right, check the run's clock.",
    )


def disagreement(layout: Layout, solution: Solution) -> Iterator[Notice]:
    by_amplitude, by_phase = (solution.optimum.values[name] for name in ALPHAS)
    ratio, (low, high) = by_phase / by_amplitude, _BOUNDED_AGREEMENT if layout.bounded else _AGREEMENT
    if low <= ratio <= high or "alpha" in solution.limits:
        return
    if not layout.bounded:
        cause = (
            "Heat lost from the sides does that, and cancels in α; "
            "a wave reflected from the end of a short bar does not"
            if ratio > 1
            else "Heat lost from the sides cannot do that, so the wave is probably reflected from the far end"
        )
        cause += ". Use a shorter period or a longer, insulated bar, and check the distances."
    elif abs(math.log(ratio)) < _reach_of_ratio(solution):
        return
    elif layout.bath:
        cause = (
            "The surface probably does not follow its surroundings. Stir them, or use a probe at the surface."
        )
    else:
        cause = "Check the shape and where the probes are, and that the surface probe reads the body, not the fluid."
    yield Notice(
        "amplitude-phase-disagree",
        f"The amplitudes give α = {by_amplitude:.3g} m²/s and the phases {by_phase:.3g}. {cause}",
    )


def surprise(solution: Solution) -> Iterator[Notice]:
    """Name the input or imperfection that came out farthest from what was expected, if that is far."""
    pulls = {name: abs(pull) for name, pull in solution.widest.pulls.items() if name != "period"}
    if pulls and pulls[name := max(pulls, key=pulls.__getitem__)] > _FAR:
        yield Notice(
            "probes-disagree",
            f"One wave does not fit all the probes as they are described, and the {term(name).label} is the "
            "likeliest cause. Check their positions and their contact, and that the body is uniform between them.",
        )


def _reach_of_ratio(solution: Solution) -> float:
    """Return how far noise and the rig can move the logarithm of the ratio of the two αs."""
    fit = solution.widest
    by_amplitude, by_phase = (fit.objective.derivative(fit.output(name), fit.point) for name in ALPHAS)
    return fit.spread.reach(by_phase - by_amplitude).half_width
