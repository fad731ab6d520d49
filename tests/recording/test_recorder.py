"""What is recorded, and when it stops."""

import math
import os
from datetime import UTC, datetime
from itertools import count

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from drivers.base import PolledDriver
from drivers.errors import DeviceError, ReplyError
from drivers.messages import Sample
from drivers.ports.listing import PortInfo
from drivers.registry import BUILT_IN
from tests.recording.rig import events, rows, until


def timed(values, step=1000):
    return [f"ms:{step * n},T:{value}" for n, value in enumerate(values)]


def test_a_burst_waiting_at_open_is_kept_and_the_count_is_exact(board, start, output):
    board.send("millis,hot (F),air", *(f"{250 * n},{212 + 9 * n},-{n}.5" for n in range(50)))
    run = start(samples=7).result()
    table = pd.read_csv(output, comment="#")
    assert list(table) == ["time (s)", "hot (C)", "air (C)"]
    assert table.to_numpy().tolist() == [[n / 4, 100 + 5 * n, -n - 0.5] for n in range(7)]
    # The computer's time is kept too.
    assert datetime.fromisoformat(events(run, "clock")[0].text) == pytest.approx(
        run.started, abs=datetime.resolution * 50_000
    )
    assert abs(datetime.now(UTC) - run.started).days == 0


def test_half_a_line_waits_for_its_other_half(board, start):
    session = start(samples=4)
    board.send("23.25", "23.25", "23.25")
    board.write(b"23")
    session.has(3)  # the third comes out only after several reads have timed out
    board.send(".50")
    assert session.result()["temperature"].tolist() == [23.25, 23.25, 23.25, 23.5]


def test_reads_are_few_for_a_burst_and_wait_when_idle(board, start, monkeypatch):
    import serial

    calls, real = [], serial.Serial.read
    monkeypatch.setattr(
        serial.Serial, "read", lambda port, size: calls.append((port.timeout, size)) or real(port, size)
    )
    board.send(*timed([20.5] * 200))
    start(samples=200).result()
    assert max(size for _, size in calls) > 2000
    assert all(timeout >= 0.05 for timeout, _ in calls)


def test_faults_are_empty_cells_with_reasons_and_true_values_are_kept(board, start, output):
    sent = [85.0, 21.0, 21.0, -127.0, 21.0, "nan", "short-gnd", "short-gnd", 0.0, 0.0, 84.5, 85.0, 85.5]
    board.send(*timed(sent))
    session = start(samples=len(sent))
    run = session.result()
    assert [row.split(",")[1] for row in rows(output)] == (
        ",21.0,21.0,,21.0,,,,0.0,0.0,84.5,85.0,85.5".split(",")  # noqa: SIM905
    )
    faults = [(0, "power-on"), (3, "absent"), (5, "invalid"), (6, "short-gnd")]
    assert [(e.time, e.text) for e in events(run, "fault")] == faults
    assert [e.time for e in events(run, "recovered")] == [1, 4, 8]
    assert "ungrounded probe" in session.recording.warnings[-1].message


def test_the_status_never_shows_a_stale_value(board, start):
    session = start()
    board.send(*timed([21.0, 21.5, "open"]))
    session.has(3)
    assert session.recorder.status.readings == {"T": "open"}


def test_banners_are_notes_and_dropped_lines_are_quoted(board, start):
    session = start(samples=3)
    board.send("MAX6675 test", "C = 20.25", "C = 20.50", b"C = 2\x000", "7" * 70_000, "C = 20.75")
    run = session.result()
    assert [note.text for note in events(run, "note")] == ["MAX6675 test"]
    assert r"'C = 2\x000'" in events(run, "rejected")[0].text
    assert session.recording.rejected == {"not text": 1, "longer than 64 KiB": 1}


def test_raw_shows_every_byte(board, cli, output):
    board.send(*[b"20.5\0"] * 3)
    assert r"'20.5\x00\r\n'" in cli("record", board.port, "-o", output, "--samples", 3, "--raw").err


def test_missing_sequence_numbers_are_a_gap(board, start):
    board.send(*(f"ms:{100 * n},seq:{n},T:20.5" for n in (0, 1, 2, 6, 7)))
    (gap,) = events(start(samples=5).result(), "gap")
    assert (gap.time, gap.text) == (0.2, "0.400 s: 3 numbered samples did not arrive")


def test_a_clock_with_a_lost_digit_is_not_a_reboot(board, start):
    board.send(*(f"{ms},20.5" for ms in (50100, 50200, 50300, 5400, 50500, 50600)))
    run = start(samples=5).result()
    assert (run.time.tolist(), events(run, "reboot")) == ([0, 0.1, 0.2, 0.4, 0.5], [])


def test_a_late_channel_gets_a_column_and_earlier_rows_keep_theirs(board, start, output):
    session = start(samples=6)
    board.send(*["a:1.5"] * 3)
    session.has(3)
    board.send(*["b:3.5,a:2.5"] * 3)
    session.result()
    table = pd.read_csv(output, comment="#").to_numpy()
    assert_array_equal(table[:, 1:], [[1.5, math.nan]] * 3 + [[2.5, 3.5]] * 3)
    assert sorted(path.name for path in output.parent.iterdir()) == ["board", "run.csv", "run.csv.capture"]


def test_millivolts_are_converted_and_kept(board, start):
    # NIST type K: 4.096 mV at 100 °C, and 1.000 mV at 25 °C.
    board.send(*["tc (mV):3.096,cj:25.0"] * 3)
    run = start(samples=3, sensors=["K"]).result()
    assert_allclose(run["tc"], 100, atol=0.03)
    assert run["tc raw"].tolist() == [3.096] * 3


def test_it_stops_after_a_duration_even_if_the_device_has_gone(board, start):
    session = start(duration="1s")
    board.send(*timed([20.5] * 3, step=10))
    session.has(3)
    board.unplug()
    assert session.result()["T"].size == 3
    assert session.recording.stopped_by == "1 s had passed"


@pytest.mark.parametrize(
    ("values", "goal", "last"),
    [
        ([20, 30, 99, 40, 49.75, 50, 51, 52, 53], "50C", 51),  # one spike is not enough
        ([20, 10, "nan", 1, -1, -2, -3, -4], "T=32F", -2),
    ],
)
def test_it_stops_at_a_temperature_from_either_side(board, start, values, goal, last):
    board.send(*timed(values))
    assert start(until=goal).result()["T"][-1] == last


def test_it_stops_at_steady_state_despite_noise(board, start):
    time = np.arange(2000)
    values = 20 + 60 * np.exp(-time / 100) + np.random.default_rng(0).normal(0, 0.1, time.size)
    session = start(steady="100s", steady_within="0.3K")
    board.send(*timed(values.round(2)[:900]))
    # The fall over the last 100 s is 60 (e - 1) exp(-t / 100), which is 0.3 K at 584 s.
    assert 540 < session.result().duration < 660


def test_a_dead_probe_is_not_steady(board, start):
    board.send(*timed([20.5] * 3 + ["nan"] * 40))
    session = start(steady="10s", samples=43)
    assert session.result().duration == 42


def test_several_devices_keep_their_own_times(board, new_board, start):
    slow, numbers = new_board("slow"), count()
    board.repeat(lambda: b"T:%d.5\r\n" % (100 + next(numbers)), pause=0.02)
    slow.repeat(lambda: b"T:68.0\r\n", pause=0.2)
    session = start([f"fast={board.port}", slow.port], sets=["B.unit=F"])
    session.until(lambda status: status.samples > 60 and "B.T" in status.readings)
    run = session.stop()
    fast, other = np.isfinite(run["fast.T"]), np.isfinite(run["B.T"])
    assert (fast != other).all()
    assert run["fast.T"][fast].tolist() == [100.5 + n for n in range(fast.sum())]
    assert set(run["B.T"][other]) == {20.0}


def test_one_silent_device_of_two_is_named(board, new_board, start):
    board.send(*["T:20.5"] * 3)
    with pytest.raises(DeviceError, match="quiet is silent"):
        start([board.port, new_board("quiet").port], wait=1).result()


def test_a_device_is_found_again_under_a_new_name(board, new_board, start, monkeypatch):
    def usb(device, serial_number):
        return PortInfo(os.path.realpath(device.port), "", 0x2341, 0x43, serial_number)

    plugged = [usb(board, "ours")]
    monkeypatch.setattr("drivers.ports.listing.list_ports", lambda: list(plugged))
    stranger, renamed = new_board("stranger"), new_board("renamed")
    session = start(samples=6)
    board.send("hot,air", *["80.5,20.5"] * 3)
    session.has(3)
    plugged[:] = [usb(stranger, "theirs")]
    stranger.send(*["1.5,1.5"] * 3)
    board.unplug()
    session.until(lambda status: not status.connected)
    renamed.send(".5,21.5", *["70.5,21.5"] * 3)
    plugged.append(usb(renamed, "ours"))
    run = session.result()
    assert run["hot"].tolist() == [80.5] * 3 + [70.5] * 3
    assert "disconnected" in events(run, "gap")[0].text


class Heater(PolledDriver):
    """A driver as another package would write it."""

    title = "Heater"
    reply_timeout = 0.2

    def start(self, port):
        super().start(port)
        if self.ask_line(b"HELLO\n") != "HI":
            raise ReplyError("not a heater")
        return ()

    def poll(self):
        return [Sample({"plate": float(self.ask_line(b"T?\n"))})]

    def close(self):
        self.send(b"OFF\n")


class StuckHeater(Heater):
    def start(self, port):
        return ()

    def poll(self):
        return [Sample({"plate": 55.5})]

    def close(self):
        raise DeviceError("The heater is still on.")


@pytest.mark.parametrize(("arguments", "status"), [(["--samples", 1], 0), (["--until", "nowhere=50C"], 2)])
def test_a_device_left_unsafe_is_reported_on_every_exit(board, cli, output, monkeypatch, arguments, status):
    monkeypatch.setitem(BUILT_IN, "heater", "tests.recording.test_recorder:StuckHeater")
    outcome = cli("record", board.port, "-o", output, "--driver", "heater", *arguments)
    assert (outcome.status, "still on" in outcome.out + outcome.err) == (status, True)


def test_a_polled_device_is_greeted_until_it_has_booted_and_left_safe(board, start, monkeypatch):
    monkeypatch.setitem(BUILT_IN, "heater", "tests.recording.test_recorder:Heater")
    heard = []

    def answer():
        reply = b""
        for request in board.receive().split():
            heard.append(request)
            if heard.count(b"HELLO") > 2:
                reply += {b"HELLO": b"HI\n", b"T?": b"55.5\n"}.get(request, b"")
        return reply

    board.repeat(answer, pause=0.005)
    run = start(driver="heater", interval="20ms", samples=4, wait=60).result()
    assert run["plate"].tolist() == [55.5] * 4
    until(lambda: heard[-1] == b"OFF")
    assert heard[:3] == [b"HELLO"] * 3
