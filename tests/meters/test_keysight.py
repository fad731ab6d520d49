import pytest

from drivers.errors import ReplyError, SettingError
from drivers.messages import Fault
from drivers.meters.keysight34970a import Keysight34970A
from tests.drivers.transcript import transcript
from tests.meters.instruments import Cable, OldKeysight

IDENTIFY = (b"\n*IDN?\n", b"HEWLETT-PACKARD,34970A,0,13-2-2\r\n")
SET_UP = b"""*CLS
CONF:TEMP TC,T,(@101,102,205)
UNIT:TEMP C,(@101,102,205)
SENS:TEMP:TRAN:TC:RJUN:TYPE INT,(@101,102,205)
SENS:TEMP:TRAN:TC:CHEC ON,(@101,102,205)
SENS:TEMP:NPLC 1,(@101,102,205)
ROUT:SCAN (@101,102,205)
SYST:ERR?
"""


def meter(**settings):
    return Keysight34970A(channels="205,101:102", type="t", **settings)


def test_a_scan_comes_back_in_rising_order_of_channel():
    with transcript(
        IDENTIFY,
        (SET_UP, b'+0,"No error"\r\n'),
        (b"READ?\n", b"+2.35000000E+01,-1.23000000E+01,+9.90000000E+37\r\n"),
        (b"READ?\n", b"+2.35000000E+01,-1.23000000E+01\r\n"),
    ) as port:
        scanner = meter()
        scanner.start(port)
        assert scanner.poll()[0].readings == {"CH101": 23.5, "CH102": -12.3, "CH205": Fault.OPEN}
        with pytest.raises(ReplyError, match="2 readings for 3"):
            scanner.poll()


def test_a_refused_set_up_quotes_the_instrument():
    with (
        transcript(IDENTIFY, (SET_UP, b'+111,"Channel list: slot number out of range"\r\n')) as port,
        pytest.raises(SettingError, match=r"slot number.*--set channels"),
    ):
        meter().start(port)


def test_a_set_up_that_is_not_confirmed_is_warned_of(impatient):
    with transcript(IDENTIFY, (SET_UP, b"")) as port:
        assert "did not confirm" in meter().start(port)[-1].text


def test_another_instrument_is_not_configured():
    with (
        transcript((IDENTIFY[0], b"HEWLETT-PACKARD,34401A,0,11-5-2\r\n")) as port,
        pytest.raises(ReplyError, match="does not name a 34970A"),
    ):
        meter().start(port)


@pytest.mark.parametrize("channels", ["1", "100", "401", "104:101", "101:201", ""])
def test_impossible_channels(channels):
    with pytest.raises(SettingError, match="like 101:104"):
        Keysight34970A(channels=channels)


@pytest.mark.parametrize(("asked", "used"), [("25", "100"), ("0.1", "0.2"), ("101", "200"), ("20", "20")])
def test_nplc_is_rounded_up_and_waited_for(asked, used):
    with transcript(
        IDENTIFY, (SET_UP.replace(b"NPLC 1", f"NPLC {used}".encode()), b'+0,"No error"\n')
    ) as port:
        scanner = meter(nplc=asked)
        warnings = [note.text for note in scanner.start(port) if note.kind == "warning"]
    assert [f"up, {used}, is used" in text for text in warnings] == [True] * (asked != used)
    assert scanner.settings["nplc"] == float(used)  # which the run file keeps
    assert scanner.reply_timeout > 3 * 2 * float(used) / 50  # three readings and their zeros, at 50 Hz


@pytest.mark.parametrize(("nplc", "kind"), [(1, "note"), (10, "warning")])
def test_firmware_that_refuses_nplc_is_used_without(nplc, kind):
    scanner = Keysight34970A(channels="101:102", nplc=nplc)
    _, note = scanner.start(Cable(OldKeysight(23.5, None)))
    assert (note.kind, "default of 1 cycle" in note.text) == (kind, True)
    assert scanner.poll()[0].readings == {"CH101": 23.5, "CH102": Fault.OPEN}


def test_a_refusal_that_is_not_of_nplc_still_stops_the_run():
    refusal, without = (
        b'-221,"Settings conflict"\r\n',
        SET_UP.replace(b"SENS:TEMP:NPLC 1,(@101,102,205)\n", b""),
    )
    with (
        transcript(IDENTIFY, (SET_UP, refusal), (without, refusal)) as port,
        pytest.raises(SettingError, match="Settings conflict"),
    ):
        meter().start(port)


@pytest.mark.parametrize(
    "identity",
    ["Agilent Technologies,34972A,MY0,1.17-1.12-02-02", "Keysight Technologies,DAQ970A,MY0,A.02.04"],
)
def test_its_successors_get_the_same_commands(identity):
    with transcript((IDENTIFY[0], f"{identity}\n".encode()), (SET_UP, b'+0,"No error"\n')) as port:
        assert [note.text for note in meter().start(port)] == [identity]
