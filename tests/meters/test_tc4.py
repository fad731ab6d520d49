import pytest

from drivers.errors import ReplyError, SettingError
from drivers.messages import Fault
from drivers.meters.tc4 import TC4
from tests.drivers.transcript import transcript
from tests.meters import instruments

pytestmark = pytest.mark.usefixtures("impatient")

READ = b"CHAN;1200\nUNITS;C\nFILT;0;0;0;0\nREAD\n"
ACK = b"# Active channels set to 1200\r\n"


def first_channel(*values):
    """Return what is recorded from a board that reports each value in turn, the first during `start`."""
    with transcript(*[(READ, ACK + f"21.00,{value},22.00\r\n".encode()) for value in values]) as port:
        board = TC4()
        board.start(port)
        return [board.poll()[0].readings["T1"] for _ in range(len(port.exchanges))]


def test_a_captured_reply_has_the_junction_first_and_extras_last():
    reply = ACK + b"# Changed units to C\r\n27,213,210,0,0,0.01\r\n"
    with transcript((READ, reply), (READ, reply)) as port:
        board = TC4()
        assert not board.start(port)
        assert board.poll()[0].readings == {"T1": 213, "T2": 210, "cold junction": 27}
        board.close()


def test_a_clone_that_acknowledges_nothing_is_used_with_a_warning():
    with transcript(*[(READ, b"0,20.5,21.5\r\n")] * 2) as port:
        (note,) = TC4().start(port)
    assert (note.kind, "did not confirm" in note.text) == ("warning", True)


def test_one_spoiled_command_is_no_cause_for_a_warning():
    with transcript((READ, b"0,20.5,21.5\r\n"), (READ, ACK + b"0,20.5,21.5\r\n")) as port:
        assert not TC4().start(port)


def test_range_errors_of_both_libraries_are_faults():
    assert first_channel(20, "16000.00", "-99999.0") == [Fault.OUT_OF_RANGE] * 2
    assert first_channel(20, "nan", "ovf") == [Fault.INVALID] * 2


def test_an_input_not_yet_sampled_is_waited_for_and_never_recorded():
    assert first_channel(-17.78, -17.78, 20, 20.5, -17.8, 21) == [20.5, Fault.POWER_ON, 21]


def test_a_freezer_at_zero_fahrenheit_is_believed(monkeypatch):
    assert first_channel(-17.5, -17.78, -17.78) == [-17.78, -17.78]
    monkeypatch.setattr(TC4, "first_pass", 0.05)
    assert first_channel(-17.78, -17.78, -17.78) == [-17.78]


def test_a_board_that_restarts_keeps_its_inputs_and_unit():
    mock, board = instruments.TC4(), TC4(channels="4,1")
    board.start(instruments.Cable(mock))
    mock.restart()
    assert board.poll()[0].readings == {"T4": 40, "T1": 23.5, "cold junction": 21}


def test_too_few_channels_are_not_padded():
    with transcript((READ, ACK + b"21.00,20.50\r\n")) as port, pytest.raises(ReplyError, match="1 of 2"):
        TC4().start(port)


@pytest.mark.parametrize("channels", ["", "5", "1,1", "0000"])
def test_impossible_inputs(channels):
    with pytest.raises(SettingError, match="from 1 to 4"):
        TC4(channels=channels)


ANDROID = b"22.10,80.25,-3.40,21.50,0.10,0,0,0.00\r\n"


@pytest.mark.parametrize("reply", [ANDROID, ANDROID.replace(b",0.00\r", b"\r")], ids=["pid", "no pid"])
def test_the_android_builds_rate_of_rise_is_no_temperature(reply):
    with transcript(*[(READ, ACK + reply)] * 2) as port:
        board = TC4()
        (note,) = board.start(port)
        assert board.poll()[0].readings == {"T1": 80.25, "T2": 21.5, "cold junction": 22.1}
    assert "ANDROID" in note.text
    assert "--set build=artisan" in note.text


@pytest.mark.parametrize("mock", [instruments.TC4, instruments.AndroidTC4])
@pytest.mark.parametrize("channels", ["2", "2,1", "1,3,4", "4,3,2,1"])
def test_either_build_with_any_number_of_inputs(mock, channels):
    board = TC4(channels=channels)
    board.start(instruments.Cable(mock(10, 20)))
    assert board.poll()[0].readings == {f"T{n}": 10 * int(n) for n in channels.split(",")} | {
        "cold junction": 21
    }


def test_a_long_reply_from_a_board_that_may_ignore_chan_is_not_guessed_at():
    with transcript(*[(READ, ANDROID)] * 2) as port, pytest.raises(SettingError, match="build=android"):
        TC4().start(port)


@pytest.mark.parametrize(("build", "second"), [("android", 21.5), ("artisan", -3.4)])
def test_the_build_may_be_given(build, second):
    with transcript(*[(READ, ANDROID)] * 3) as port:
        board = TC4(build=build)
        board.start(port)
        assert board.poll()[0].readings["T2"] == second


def test_an_android_reply_that_lost_a_field_is_dropped():
    with transcript((READ, ACK + ANDROID), (READ, ACK + b"22.10,-3.40,21.50,0.10,0,0\r\n")) as port:
        board = TC4()
        board.start(port)
        with pytest.raises(ReplyError, match="length"):
            board.poll()
