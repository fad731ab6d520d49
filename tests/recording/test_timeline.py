"""What takes minutes or hours to show, played on a pretend host clock."""

import numpy as np
import pytest

from daq.recording.devices import describe_devices
from daq.recording.pipeline import Pipeline
from daq.recording.timeline import Row, Timeline
from drivers.messages import Note, Sample


def played(moments, shared=False):
    """Return the row times and events for (device's seconds, arrival); a lone arrival is an empty read."""
    timeline, entries = Timeline("", "COM3", shared), []
    for *ticks, now in moments:
        entries += timeline.feed([Sample({"T": 20.5}, {}, t, 1.0, arrived=now) for t in ticks], now)
    times = [entry.time for entry in entries if isinstance(entry, Row)]
    return times, [entry for entry in entries if not isinstance(entry, Row) and entry.kind != "clock"]


def test_silence_is_warned_of_then_recorded_as_a_gap():
    _, (warning, gap) = played([(None, 0), (None, 1), (None, 2), (20,), (None, 30)])
    assert "no readings for 18 s" in warning.text
    assert (gap.time, gap.text) == (2, "28.000 s: the device sent no readings")


def test_a_sleeping_computer_leaves_a_gap():
    times, (gap,) = played([(500, 0), (501, 1), (502, 2), (4102, 3602)])
    assert (times[-1], "asleep" in gap.text) == (3602, True)


@pytest.mark.parametrize("uptime", [0, 500])
def test_samples_that_waited_in_a_buffer_leave_none(uptime):
    moments = [(uptime + second, second if second < 3 else 20) for second in range(20)]
    assert played(moments) == (list(range(20)), [])


def heard(reads, with_clock=False):
    """Return the events for reads of a stream, given as (moment, number of lines)."""
    pipeline, entries, sent = Pipeline(describe_devices(["COM3"], {})[0], {}, False, {}), [], 0
    for now, lines in reads:
        numbers, sent = range(sent, sent + lines), sent + lines
        samples = [
            Sample({"T": 20.5 + n / 100}, {}, n if with_clock else None, 1.0, arrived=now) for n in numbers
        ]
        entries += pipeline.feed(samples, now, listening=True)
    return [entry for entry in entries if not isinstance(entry, Row) and entry.kind != "clock"]


EACH_SECOND = [(tenth / 10, int(tenth % 10 == 0)) for tenth in range(30)]


@pytest.mark.parametrize("after", [[(7, 4)], [(7, 0), (7.01, 4), (7.02, 4)], [(60, 57)]])
def test_readings_that_pile_up_in_a_pause_are_a_gap_and_a_warning(after):
    found = {event.kind: event for event in heard(EACH_SECOND + after)}
    assert len(heard(EACH_SECOND + after)) == 2
    assert (found["gap"].time, "share one time" in found["warning"].text) == (2, True)


def test_bursts_are_no_pause_and_a_device_clock_makes_up_for_one():
    assert heard([(tenth / 10, 50) for tenth in range(50)]) == []
    assert heard([(tenth / 10, 5 * (tenth % 30 == 0)) for tenth in range(100) if not 35 < tenth < 55]) == []
    assert heard([*EACH_SECOND, (7, 4)], with_clock=True) == []


def test_a_slow_device_is_not_silent():
    assert played([(None, now) if now % 300 == 0 else (now,) for now in range(0, 1500, 10)])[1] == []


def test_a_clock_in_the_wrong_unit_is_pointed_out():
    _, (warning,) = played([(1000 * n, n) for n in range(12)])
    assert "clock_unit" in warning.text


@pytest.mark.parametrize("rate", [0.995, 1.005])
def test_a_drifting_clock_is_kept_alone_and_held_to_the_computer_in_company(rate):
    moments = [(rate * second, second) for second in range(3600)]
    assert played(moments)[0][-1] == pytest.approx(rate * 3599)
    assert np.abs(played(moments, shared=True)[0] - np.arange(3600)).max() < 0.26


def test_a_repeated_note_is_stored_once_and_a_flood_is_rationed():
    timeline = Timeline("", "COM3", shared=False)
    assert len(timeline.feed([Note("ready")] * 50, 0)) == 1
    assert len(timeline.feed([Note(f"step {n}") for n in range(5000)], 1)) < 1000


@pytest.mark.parametrize(("leap", "after", "kind"), [(0, 1, "reboot"), (3, 504, "note"), (9503, 504, "note")])
def test_a_leap_of_the_clock_is_stored_within_the_second_and_explained_later(leap, after, kind):
    moments = [(500, 0), (501, 1), (502, 2), (leap, 3), (3.6,)]
    assert played(moments)[0] == [0, 1, 2, 3]
    times, events = played([*moments, (after, 4), (4.6,), (after + 1, 5)])
    assert (times, [event.kind for event in events]) == ([0, 1, 2, 3, 4, 5], [kind])


@pytest.mark.parametrize(("rate", "warned"), [(1.0, True), (1000.0, True), (0.8, False)])
def test_a_temperature_that_rises_as_a_clock_does_is_pointed_out(rate, warned):
    timeline = Timeline("", "COM3", shared=False)
    for second in range(15):
        timeline.feed([Sample({"T1": rate * second, "T2": 20.5}, arrived=second)], second)
    assert [warning.code for warning in timeline.event_log.warnings] == ["clock-unnoticed"] * warned
