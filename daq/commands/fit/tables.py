"""The tables of a fit's report."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from daq.commands.fit.overlay import Overlay
from daq.report.digits import parameter_answer
from daq.report.document import Table
from daq.report.plots import time_axis
from daq.report.scales import Scale, amount
from fitting.arrays import Array
from fitting.glossary import term
from fitting.notices import number
from fitting.parameter import Parameter
from fitting.quantity import Quantity

_WHOLE_TABLE, _SAMPLED_ROWS = 25, 10
_MOST_EVENTS = 20


@dataclass(frozen=True)
class Point:
    probe: str
    time: float
    measured: float
    predicted: float


def sampled(overlay: Overlay, index: int, after: float = -np.inf) -> list[Point]:
    """Return every reading of a short table, or those of a long one nearest some round times."""
    time, measured, predicted = overlay.covered(index)
    rows = np.flatnonzero(time > after)
    if rows.size > _WHOLE_TABLE:
        first, last = time[rows[[0, -1]]]
        wanted = first + (last - first) * np.linspace(0, 1, _SAMPLED_ROWS) ** 1.5
        clock = time_axis(last - first)
        step = clock.seconds * 10 ** np.floor(np.log10(clock(last - first) / 15 or 1.0))
        wanted[1:-1] = np.round(wanted[1:-1] / step) * step
        rows = np.unique(np.interp(wanted, time[rows], rows).round().astype(int))
    name = overlay.inputs.probes[index].name
    return [Point(name, float(time[row]), float(measured[row]), float(predicted[row])) for row in rows]


def points_table(overlay: Overlay, system: str, after: float = -np.inf) -> Table:
    clock, rows = time_axis(overlay.drawn[1] - overlay.drawn[0]), []
    degrees, difference = Scale("C", system), Scale("K", system)
    for index in range(len(overlay.inputs.probes)):
        points = sampled(overlay, index, after)
        bands = overlay.band(index, np.array([point.time for point in points])) if points else None
        for row, point in enumerate(points):
            temperatures = [f"{degrees(each):z.2f}" for each in (point.measured, point.predicted)]
            miss = f"{difference(point.measured - point.predicted):+z.2f}"
            band = "" if bands is None else f"±{difference(bands[row]):.2f}"
            rows.append([point.probe, number(clock(point.time), 5), *temperatures, miss, band])
    header = [
        "Probe",
        clock.label,
        *map(degrees.heading, ("Measured", "Predicted")),
        *map(difference.heading, ("Difference", "95 % band")),
    ]
    shown = slice(len(overlay.inputs.probes) == 1, len(header) - (not any(row[-1] for row in rows)))
    return Table(header[shown], [row[shown] for row in rows])


def curves(overlay: Overlay, system: str) -> dict[str, Array]:
    """Return each probe's readings, prediction and residuals on the run's time axis, for a CSV export."""
    run, (first, last) = overlay.inputs.run, overlay.drawn
    degrees, difference = Scale("C", system), Scale("K", system)
    inside, columns = (run.time >= first) & (run.time <= last), {"time (s)": run.time + overlay.inputs.zero}
    for index, probe in enumerate(overlay.inputs.probes):
        measured = next(each.values for each in run.channels if each.name == probe.name)
        predicted, used = np.full_like(run.time, np.nan), np.zeros(run.time.size, dtype=int)
        predicted[inside] = overlay.curve(index, run.time[inside])
        used[np.isfinite(measured)] = overlay.used(index)
        columns |= {
            f"{probe.name} ({degrees.unit})": degrees(measured).round(9),
            f"{probe.name} predicted ({degrees.unit})": degrees(predicted).round(6),
            f"{probe.name} residual ({difference.unit})": difference(measured - predicted).round(6),
            f"{probe.name} used": used,
        }
    return columns


def parameters_table(parameters: Mapping[str, Parameter], system: str, caption: str = "") -> Table:
    answers = [parameter_answer(name, each, system) for name, each in parameters.items()]
    rows = [[each.label, each.value, each.detail.removeprefix("95 %: ")] for each in answers]
    width = 3 if any(row[2] for row in rows) else 2
    return Table(["", "Value", "95 % interval"][:width], [row[:width] for row in rows], caption)


def given_table(given: Mapping[str, Quantity], system: str) -> Table:
    rows = []
    for name, each in given.items():
        unit = term(name).unit
        doubt = "± " + amount(each.uncertainty, "K" if unit == "C" else unit, system, digits=2)
        rows.append(
            [
                term(name).label,
                amount(each.value, unit, system, 5),
                doubt if each.uncertainty else "taken as exact",
            ]
        )
    return Table(["Given", "Value", "Standard uncertainty"], rows)


def probes_table(overlay: Overlay) -> Table:
    probes = overlay.probes_json()
    headings = {"name": "Probe", "position": "Position", "used": "Readings used", "spikes": "Spikes left out"}
    headings |= {key: key.capitalize() for key in ("pinned", "held") if any(each[key] for each in probes)}
    headings["missing"] = "Missing"
    rows = [["–" if each[key] is None else str(each[key]) for key in headings] for each in probes]
    return Table(list(headings.values()), rows)


def events_table(overlay: Overlay) -> Table:
    """Return what was marked or went wrong during the run. Of too many, marks come first."""
    events = [event for event in overlay.inputs.run.events if event.kind not in ("clock", "stop")]
    kept = sorted(events, key=lambda event: event.kind != "mark")[:_MOST_EVENTS]
    rows = [
        [
            f"{each.time - overlay.inputs.zero:z.1f}",
            each.kind,
            ": ".join(filter(None, [each.channel, each.text[:500]])),
        ]
        for each in sorted(kept, key=lambda event: event.time)
    ]
    more = f"{len(events) - len(kept):,} more are in the data file." * (len(events) > len(kept))
    return Table(["Time (s)", "Event", ""], rows, more)
