"""What the readings so far say: the fit, where it is heading, and whether to keep recording."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from daq.commands.fit.function import fit
from daq.commands.fit.overlay import Overlay
from daq.commands.fit.result import FitEstimate, TransientEstimate
from daq.commands.watch.result import Arrival, Curve, RunningFit
from daq.files.run import Run
from daq.report.digits import parameter_answer
from daq.report.scales import duration
from fitting.arrays import Array
from fitting.engine.forecast import forecast_times
from fitting.glossary import term
from fitting.methods.transient.progress import knows_where_it_ends, progress
from fitting.notices import InputError, number
from fitting.parameter import converted

_FEWEST_READINGS = 10
_CURVE_POINTS = 240
_AHEAD = 0.5  # of the time recorded so far


def fit_so_far(run: Run, options: Mapping[str, object], target: float | None = None) -> RunningFit:
    """Fit a run that is still growing. One that cannot be fitted yet gives the reason as its verdict."""
    if run.time.size < _FEWEST_READINGS:
        return RunningFit(f"The fit starts at {_FEWEST_READINGS} readings.", target=target)
    try:
        estimate = fit(run, **options)
    except InputError as error:
        if "nothing to fit" in str(error):
            return RunningFit("Waiting for the temperature to rise or fall.", target=target)
        return RunningFit(f"No fit yet. {error}", target=target)
    probes = range(len(estimate.inputs.probes))
    names = [
        name for name in dict.fromkeys([*estimate.headlines, "tau", "ambient"]) if name in estimate.parameters
    ]
    # A wave has no course to carry on, and a curve that nothing pins down would only mislead.
    foresees = isinstance(estimate, TransientEstimate) and knows_where_it_ends(estimate.solution)
    enough, verdict = _verdict(estimate)
    return RunningFit(
        verdict,
        enough,
        estimate.model,
        [parameter_answer(name, estimate.parameters[name], estimate.inputs.system) for name in names],
        list(_arrivals(estimate, target)) if foresees else [],
        [*(each.message for each in estimate.warnings), *dict.fromkeys(estimate.undetermined.values())],
        [_curve(estimate, index, _AHEAD if foresees else 0.0) for index in probes],
        target,
    )


def _verdict(estimate: FitEstimate) -> tuple[bool, str]:
    found = progress(
        estimate.solution, {*estimate.headlines, "tau"}, estimate.window[1], not estimate.inputs.logs.series
    )
    if found is None:
        return False, "Keep recording: it is too early to tell where the temperature is heading."
    known = f"noise alone leaves {term(found.worst).label} within ±{number(100 * found.width, 2)} %"
    if found.rig_limits:
        known = "the rig now limits the answers more than the noise does"
    if found.enough:
        return True, f"Enough to stop: {'the temperature has settled, and ' * found.settled}{known}."
    if found.narrow:
        return False, f"Keep recording for about {duration(found.to_halfway, 2)}, to see half of the change."
    return False, f"Keep recording: so far {known}."


def _curve(estimate: FitEstimate, index: int, ahead: float) -> Curve:
    (first, last), now = estimate.drawn, estimate.inputs.run.time[-1]
    # After a turn, the fitted part is over.
    time = np.linspace(
        first, last + ahead * (last - first) * (now - last < 0.1 * (last - first)), _CURVE_POINTS
    )
    return probe_curve(estimate, index, time)


def probe_curve(found: Overlay, index: int, time: Array) -> Curve:
    """Return a probe's curve at these times of the fit, put on the run's own clock."""
    values, band = found.curve(index, time), found.band(index, time)
    band = np.zeros_like(time) if band is None else band
    name = found.inputs.probes[index].name
    return Curve(name, time + found.inputs.zero, values, values - band, values + band)


def _arrivals(estimate: FitEstimate, target: float | None) -> Iterator[Arrival]:
    if target is None or not isinstance(estimate, TransientEstimate):
        return
    times, forecast = forecast_times(estimate.drawn[0], estimate.inputs.run.time[-1]), estimate._forecast
    for index, probe in enumerate(estimate.inputs.probes):
        if not forecast.stalled_short_of(index, target):
            found = converted(
                forecast.remaining(index, target, times), offset=estimate.window[1] + estimate.inputs.zero
            )
            yield Arrival(probe.name, found.value, found.interval, found.overall)
