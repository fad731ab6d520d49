"""Center, Mastech and Omega meters. Frames are built from the layouts unless said to be captures."""

import pytest

from drivers.errors import ReplyError
from drivers.messages import Fault, Note, Rejected, Sample
from drivers.meters.center301 import Center301
from drivers.meters.center309 import Center309
from drivers.meters.hh806 import HH806
from drivers.meters.ms6514 import MS6514
from tests.drivers.transcript import stream, transcript

OPEN, NOT_LIVE = Fault.OPEN, Fault.NOT_LIVE
HH806_REQUEST = b"#0A0000NA2\r\n"


def polled(driver, request, frame):
    """Return the readings from one frame, and the text of any warnings."""
    with transcript((request, bytes.fromhex(frame))) as port:
        messages = [*driver.start(port), *driver.poll()]
        driver.close()
    (sample,) = [message for message in messages if isinstance(message, Sample)]
    return list(sample.readings.values()), " ".join(m.text for m in messages if isinstance(m, Note))


@pytest.mark.parametrize(
    ("status", "counts", "broken", "whole", "expected", "warning"),
    [
        ("80", "00EF FF85 00FA 0000", "08", "0C", [23.9, -12.3, 250, OPEN], ""),
        ("00", "02E7 0140 FE70 0188", "00", "08", [23.5, 0, -40, 200], ""),  # Fahrenheit
        ("80", "0203 0302 0003 0002", "00", "00", [51.5, 77.0, 0.3, 0.2], ""),  # STX and ETX inside
        ("C0", "00EF 0000 0000 0000", "0E", "00", [23.9, OPEN, OPEN, OPEN], "battery"),
        ("A0", "00EF 00EF 0000 0000", "0C", "00", [NOT_LIVE, NOT_LIVE, OPEN, OPEN], "HOLD"),
    ],
)
def test_center_309(status, counts, broken, whole, expected, warning):
    frame = f"02 {status} 00 00000000 {counts} {'00' * 24} {broken} 000000 {whole} 03"
    readings, warned = polled(Center309(), b"A", frame)
    assert readings == expected
    assert warning in warned if warning else not warned


@pytest.mark.parametrize(
    ("frame", "expected", "warning"),
    [
        ("02 80 90 0235 0123 03", [23.5, -12.3], ""),
        ("02 80 D0 0235 0123 03", [-12.3, 23.5], ""),  # T2 on the main display
        ("02 80 00 0358 0235 03", [23.5, -12.3], ""),  # T1 - T2, and T1
        ("02 80 50 0358 0123 03", [23.5, -12.3], ""),  # T1 - T2, and T2
        ("02 00 80 0743 0320 03", [23.5, 0], ""),  # Fahrenheit
        ("02 80 84 1250 B235 03", [1250, 23.5], ""),  # whole degrees, and a blank digit
        ("02 80 88 0235 0000 03", [23.5, OPEN], ""),
        ("02 80 80 02F5 0235 03", [Fault.INVALID, 23.5], ""),
        ("02 87 80 0235 0235 03", [23.5, 23.5], ""),  # statistics in the background
        ("02 C0 80 0235 0235 03", [23.5, 23.5], "battery"),
        *[(f"02 {mode} 80 0235 0235 03", [NOT_LIVE] * 2, "HOLD") for mode in ("A0", "90", "81", "82", "84")],
    ],
)
def test_center_301(frame, expected, warning):
    readings, warned = polled(Center301(), b"A", frame)
    assert readings == expected
    assert warning in warned if warning else not warned


def test_a_center_309_is_not_taken_for_a_301():
    with pytest.raises(ReplyError, match="not a Center 301"):
        polled(Center301(), b"A", f"02 80 00 00000000 00EF {'00' * 35} 03")


def test_hh806_capture_with_no_probes_is_not_zero_degrees():
    capture = "3E0F 0000 18 0000 0B01 18 0000 0B01 95 00"
    assert polled(HH806(unit="C"), HH806_REQUEST, capture) == ([OPEN, OPEN], "")


def test_hh806_capture_with_two_probes():
    capture = "3E0F 0000 10 00CB 1401 10 00BC 0B01"  # its last two bytes were not published
    readings, warned = polled(HH806(), HH806_REQUEST, capture + "15 00")
    assert readings == [20.3, 18.8]
    assert "°C was assumed" in warned
    assert polled(HH806(unit="f"), HH806_REQUEST, capture + "15 00")[0][0] == -6.5
    with pytest.raises(ReplyError, match="checksum=off"):
        polled(HH806(), HH806_REQUEST, capture + "16 00")
    assert polled(HH806(checksum="off"), HH806_REQUEST, capture + "16 00")[0] == [20.3, 18.8]


def test_hh806_below_zero_is_read_with_a_warning():
    readings, warned = polled(HH806(unit="C"), HH806_REQUEST, "3E0F 0000 10 FF85 1401 18 0000 0B01 1A 00")
    assert readings == [-12.3, OPEN]
    assert "below zero is unconfirmed" in warned


def test_hh806_unknown_status_keeps_the_bytes_and_no_number():
    readings, warned = polled(HH806(unit="C"), HH806_REQUEST, "3E0F 0000 1F 00CB 1401 10 00BC 0B01 24 00")
    assert readings == [Fault.INVALID, 18.8]
    assert "1f 00 cb" in warned


def test_hh806_status_1f_is_read_as_negative_and_labelled_unconfirmed():
    frame = "3e 0f 00 00 1f ff ce 0b 01 10 00 e6 0b 01 47 00"
    readings, warned = polled(HH806(unit="C"), HH806_REQUEST, frame)
    assert readings == [-5.0, 23.0]
    assert "unconfirmed" in warned
    assert "unknown status" not in warned
    assert polled(HH806(unit="F"), HH806_REQUEST, frame)[0] == pytest.approx([-20.5556, -5], abs=1e-4)


def test_hh806_status_1f_is_never_below_absolute_zero():
    frame = "3E0F 0000 1F 8032 0B01 10 00E6 0B01 00 00"
    assert polled(HH806(unit="C", checksum="off"), HH806_REQUEST, frame)[0] == [Fault.INVALID, 23.0]


def ms6514(displays="00EB 007B", flags="01 08 88", stored="00"):
    return bytes.fromhex(f"6514 {stored} 0000 {displays} 00 {flags} 000000 0D0A")


@pytest.mark.parametrize(
    ("displays", "flags", "expected"),
    [
        ("00EB 007B", "01 08 88", [23.5, -12.3]),
        ("00EB 007B", "01 09 88", [-12.3, 23.5]),  # T2 on the main display
        ("0166 00EB", "01 0A 08", [23.5, -12.3]),  # T1 - T2, and T1
        ("0166 007B", "01 0B 88", [23.5, -12.3]),  # T1 - T2, and T2
        ("02E7 0190", "02 08 88", [23.5, -40]),  # Fahrenheit
        ("0BB8 04F9", "03 08 00", [26.85, 999.85]),  # kelvin, in tenths and whole
        ("0D0A 0000", "01 08 48", [333.8, OPEN]),  # a line end inside the frame
        ("00EB 00FF", "01 08 09", [23.5, NOT_LIVE]),  # the second display shows a maximum
        ("00EB 007B", "41 08 88", [NOT_LIVE, NOT_LIVE]),  # HOLD
    ],
)
def test_ms6514(displays, flags, expected):
    sample, *notes = stream(MS6514(), ms6514(displays, flags))
    assert list(sample.readings.values()) == expected
    assert bool(notes) == (NOT_LIVE in expected)


@pytest.mark.parametrize("piece", [1, 7, 100])
def test_ms6514_drops_a_short_frame_and_a_stored_record(piece):
    short = ms6514()[:6] + ms6514()[7:]
    messages = stream(MS6514(), ms6514() + short + ms6514() + ms6514(stored="01") + ms6514(), piece)
    assert [type(message) for message in messages] == [Sample, Rejected, Sample, Rejected, Sample]
    assert messages[1].data == short


def test_ms6514_reports_endless_garbage_rather_than_keeping_it():
    rejected = stream(MS6514(), b"\xf0" * 1000, piece=50)
    assert sum(len(message.data) for message in rejected) > 950
