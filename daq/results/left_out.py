"""The readings that are not measurements, in words and in pictures."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from daq.case.inputs import Inputs
from daq.case.probes import Signal, temperatures
from daq.files.run import whole
from daq.report.digits import quantity
from daq.report.plots import GREY, INK
from fitting.arrays import Array, Mask
from fitting.glossary import term
from fitting.notices import Notice, number
from fitting.signals.pinned import Limit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LEFT_OUT = "They are left out."
_MOST_DRAWN = 300


def of_inputs(inputs: Inputs, pinned_fate: str = LEFT_OUT) -> list[Notice]:
    """Return the warnings for a case's probes, and for the temperatures that drive it."""
    run = whole(inputs.run)
    logged = [
        temperatures(run, run.channel(series.name))
        for name, series in inputs.logs.series.items()
        if term(name).unit == "C"
    ]
    signals = [*inputs.probes, *logged]
    return [*pinned(signals, inputs.system, pinned_fate), *held(signals)]


def held(signals: Sequence[Signal], fate: str = LEFT_OUT) -> list[Notice]:
    return [
        Notice(
            "held-values",
            f"{each.name} is refreshed only every {number(each.refresh, 3)} s, so {each.held.sum():,} of its "
            f"{each.held.size:,} readings are held over from before. {fate} Reading the meter more often than it "
            "refreshes adds nothing.",
        )
        for each in signals
        if each.refresh
    ]


def pinned(signals: Sequence[Signal], system: str, fate: str = LEFT_OUT) -> list[Notice]:
    return [_at_limit(each, limit, system, fate) for each in signals for limit in each.limits]


def _at_limit(signal: Signal, limit: Limit, system: str, fate: str) -> Notice:
    time, values = signal.series.time, signal.series.values
    middle = (values[~signal.spikes].min() + values[~signal.spikes].max()) / 2
    count = np.sum(signal.pinned & ((values > middle) == limit.upper))
    (first, last), more = limit.spans[0], len(limit.spans) - 1
    # A slow meter's last reading is repeated for a moment longer.
    to_end = last >= time[-1] - (signal.refresh or 0.0)
    when = f"from {number(first, 7)} s " + ("to the end" if to_end else f"to {number(last, 7)} s")
    again = f", and {more:,} more time{'s' * (more > 1)}" * bool(more)
    level = quantity(limit.level, signal.unit, system if signal.unit == "C" else "si", 5)
    doubt = (
        " If the temperature really stopped there, as in freezing or boiling, the values are for the rest."
    )
    if first == time[0] and not more:
        doubt = " If it only rested in a still bath there, give that temperature as --initial, and its end as --start."
    elif limit.silent:
        doubt = ""
    return Notice(
        "pinned",
        f"{signal.name} is pinned at its {'upper' if limit.upper else 'lower'} limit, {level}, {when}{again}, so "
        f"{count:,} readings are not measurements. {fate} Use a probe or a range that reaches "
        f"further.{doubt}",
    )


def tallies(signals: Sequence[Signal]) -> Iterator[str]:
    """Yield how many readings were left out for each reason, for a subtitle."""
    for reason, count in (
        ("spikes", sum(each.spikes.sum() for each in signals)),
        ("pinned", sum(each.pinned.sum() for each in signals)),
        ("held", sum(each.held.sum() for each in signals)),
    ):
        if count:
            yield f"{count:,} left out as {reason}"


def draw_left_out(
    axes: "Axes", signals: Sequence[Signal], clock: Callable[[Array], Array], scale: Callable[[Array], Array]
) -> None:
    """Draw crosses for spikes and for pinned readings, and faint dots for held ones."""
    for reason, style, colour, size, parts in (
        ("pinned, left out", "x", GREY, 4, [each.series.where(each.pinned) for each in signals]),
        ("held, left out", ".", GREY, 2, [each.series.where(each.held) for each in signals]),
        ("left out", "x", INK, 5, [each.series.where(each.spikes) for each in signals]),
    ):
        if not (count := sum(each.time.size for each in parts)):
            continue
        few = [each.where(_spread(each.time)) for each in parts]
        time, shown = (
            np.concatenate([each.time for each in few]),
            np.concatenate([each.values for each in few]),
        )
        shown = scale(shown)
        if colour == INK:
            # A wild reading is drawn at the edge, so that it does not flatten the rest.
            shown = np.clip(shown, *axes.set_ylim(axes.get_ylim()))
        label = f"{reason} ({count})"
        axes.plot(clock(time), shown, style, color=colour, markersize=size, clip_on=False, label=label)


def _spread(time: Array) -> Mask:
    """Choose few enough of these times to draw, such that no part of the run loses all of its own."""
    if time.size <= _MOST_DRAWN:
        return np.ones(time.size, dtype=bool)
    slot = np.floor(np.interp(time, time[[0, -1]], (0, _MOST_DRAWN - 1)))
    return np.diff(slot, prepend=-1) > 0
