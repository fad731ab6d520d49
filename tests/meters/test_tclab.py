import pytest

from drivers.errors import DeviceError, ReplyError
from drivers.meters.tclab import TCLab
from tests.drivers.transcript import transcript
from tests.meters import instruments

pytestmark = pytest.mark.usefixtures("impatient")

HEATING = (
    (b"VER\r\n", b"TCLab Firmware 2.0.1 Arduino Uno\r\n"),
    (b"Q1 50\r\n", b"50.000\r\n"),
    (b"Q2 0\r\n", b"0.000\r\n"),
)
STOP = (b"X\r\n", b"Stop\r\n")


def test_a_step_test_records_sensors_and_heaters_then_stops():
    with transcript(*HEATING, (b"SCAN\r\n", b"23.477\r\n22.832\r\n50.000\r\n0.000\r\n"), STOP) as port:
        lab = TCLab(heater1=50)
        lab.start(port)
        (sample,) = lab.poll()
        lab.close()
    assert sample.readings == {"T1": 23.477, "T2": 22.832, "Q1": 50, "Q2": 0}
    assert sample.units == {"Q1": "%", "Q2": "%"}


def test_old_firmware_is_named_and_read_without_scan():
    with transcript(
        (b"VER\r\n", b"TCLab Firmware Version 1.2.1\r\n"),
        (b"Q1 0\r\n", b"0\r\n"),
        (b"Q2 0\r\n", b"0\r\n"),
        (b"T1\r\n", b"23.48\r\n"),
        (b"T2\r\n", b"22.83\r\n"),
        (b"X\r\n", b"X\r\n"),
    ) as port:
        lab = TCLab()
        assert "1.2.1 is too old" in lab.start(port)[0].text
        assert lab.poll()[0].readings == {"T1": 23.48, "T2": 22.83}
        lab.close()


def test_noise_left_by_the_search_for_the_baud_rate_is_got_past():
    with transcript((b"VER\r\n", b"\xf8\x80VER\r\n"), *HEATING) as port:
        assert "2.0.1" in TCLab(heater1=50).start(port)[0].text


def test_the_stop_is_repeated_until_it_is_confirmed():
    with transcript(*HEATING, (b"X\r\n", b""), (b"X\r\n", b"23.477\r\n"), STOP) as port:
        lab = TCLab(heater1=50)
        lab.start(port)
        lab.close()


def test_heaters_that_cannot_be_stopped_are_reported():
    with transcript(*HEATING, *[(b"X\r\n", b"")] * 3) as port:
        lab = TCLab(heater1=50)
        lab.start(port)
        with pytest.raises(DeviceError, match="unplug their power"):
            lab.close()


@pytest.mark.parametrize(("probes", "reason"), [([25, 60], "T2 reached 60"), ([None, 25], "T1 failed")])
def test_heaters_are_cut_for_good(probes, reason):
    mock, lab = instruments.TCLab(), TCLab(heater1=50, heater2=20, limit=60)
    lab.start(instruments.Cable(mock))
    assert mock.heaters == [50, 20]
    mock.probes = probes
    assert reason in lab.poll()[1].text
    assert mock.heaters == [0, 0]
    mock.probes = [25, 25]
    lab.start(instruments.Cable(mock))
    assert mock.heaters == [0, 0]


@pytest.mark.parametrize(("stopping", "confirmed"), [([STOP], True), ([(b"X\r\n", b"")] * 3, False)])
def test_heaters_do_not_run_blind(stopping, confirmed):
    with transcript(*HEATING, (b"SCAN\r\n", b"23.4"), *stopping) as port:
        lab = TCLab(heater1=50)
        lab.start(port)
        _, note = lab.poll()
    assert "a reading was lost" in note.text
    assert ("unplug their power" not in note.text) == confirmed


def test_a_heater_found_on_unasked_is_stopped():
    mock, lab = instruments.TCLab(), TCLab()
    lab.start(instruments.Cable(mock))
    mock.heaters = [80, 0]
    lab.poll()
    assert mock.heaters == [0, 0]


def test_an_absurd_version_number_is_a_damaged_reply(monkeypatch):
    monkeypatch.setattr(TCLab, "reply_timeout", 5)
    banner = b"TCLab Firmware " + b"1" * 4400 + b".0\r\n"
    with transcript(*[(b"VER\r\n", banner)] * 2) as port, pytest.raises(ReplyError, match="firmware version"):
        TCLab().start(port)
