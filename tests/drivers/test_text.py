"""The Arduino text driver: each test is what a sketch prints, and what must come of it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.errors import SettingError
from drivers.messages import Fault, Note, Rejected, Sample
from drivers.text.driver import ArduinoText
from drivers.text.parser import TextParser
from tests.drivers.transcript import stream


def messages(*lines, **settings):
    data = b"".join((line if isinstance(line, bytes) else line.encode()) + b"\r\n" for line in lines)
    return stream(ArduinoText(**settings), data)


def only(kind, found):
    return [message for message in found if isinstance(message, kind)]


def readings(*lines, **settings):
    return [sample.readings for sample in only(Sample, messages(*lines, **settings))]


def column(name, *lines, **settings):
    return [row.get(name) for row in readings(*lines, **settings)]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("23.50", {"temperature": 23.5}),
        ("-0.25", {"temperature": -0.25}),
        ("2.35e1", {"temperature": 23.5}),
        (".......23.52", {"temperature": 23.52}),
        (".23.52", {"temperature": 23.52}),
        ("23.5,-1.5", {"T1": 23.5, "T2": -1.5}),
        ("23.5, -1.5,", {"T1": 23.5, "T2": -1.5}),
        ("  23.5    -1.5\t7.0 ", {"T1": 23.5, "T2": -1.5, "T3": 7.0}),
        ("23,5;-1,5", {"T1": 23.5, "T2": -1.5}),
        ("23.5,,7.0", {"T1": 23.5, "T2": Fault.INVALID, "T3": 7.0}),
        ("23.5,24.5,OK", {"T1": 23.5, "T2": 24.5}),
        ("hot:81.25,air:22.50", {"hot": 81.25, "air": 22.5}),
        ("hot: 81.25 air: 22.50", {"hot": 81.25, "air": 22.5}),
        ("Probe 1 = 81.25\tProbe 2 = ovf", {"Probe 1": 81.25, "Probe 2": Fault.INVALID}),
        ("A:1.0,B:2.0,C:3.0,F:4.0", {"A": 1.0, "B": 2.0, "C": 3.0, "F": 4.0}),
        ("oven:212.0 F,heater:ON", {"oven": 100.0}),
        ("Temperature: 23.50°C 74.30°F", {"Temperature": 23.5}),
        (b"Temperature: 23.50 \xb0C", {"Temperature": 23.5}),
        ("tempC:23.50,tempF:74.30", {"tempC": 23.5}),
        ("T1 23.5 T2 -4.0", {"T1": 23.5, "T2": -4.0}),
        ("ThermReading27.36", {"ThermReading": 27.36}),
        ('{"hot": 81.25, "air": null, "ok": true, "name": "x"}', {"hot": 81.25, "air": Fault.INVALID}),
        ('{"temps": [32, 212], "unit": "F"}', {"temps1": 0.0, "temps2": 100.0}),
        ('{"sensor": "a", "temp": 20.5}', {"temp a": 20.5}),
        ('{"hot": nan, "air":[ovf,1.5]}', {"hot": Fault.INVALID, "air1": Fault.INVALID, "air2": 1.5}),
        ("Deg C = 23.50\t Deg F = 74.30", {"temperature": 23.5}),
        ("Celsius temperature: 23.50 - Fahrenheit temperature: 74.30", {"temperature": 23.5}),
        ("oven_F:212.0,T_f:20.0", {"oven": 100.0, "T_f": 20.0}),
        ("2026-05-01 12:00:01,23.5,24.5", {"T1": 23.5, "T2": 24.5}),
        ("9:5:1 hot:23.5", {"hot": 23.5}),
        ("[23.5, 24.5]", {"T1": 23.5, "T2": 24.5}),
        (b"23.50\0", {"temperature": 23.5}),
        ("Temp C: 23.50 Temp F: 74.30", {"temperature": 23.5}),
        ("Temperature for the device 1 (index 0) is: 23.50", {"temperature": 23.5}),
    ],
)
def test_dialects_need_no_configuration(line, expected):
    assert readings(*[line] * 4) == [expected] * 4


@pytest.mark.parametrize(
    "header", ["millis,hot,air", "time (ms), hot (C), air (C)", "# t_ms,hot,air", "time,hot,air"]
)
def test_a_header_names_the_columns_and_the_clock(header):
    samples = only(Sample, messages("Logger v2, built today", header, "1000,81.0,22.0", "1500,80.0,22.5"))
    assert [sample.readings for sample in samples] == [{"hot": 81.0, "air": 22.0}, {"hot": 80.0, "air": 22.5}]
    assert [sample.ticks * sample.tick for sample in samples] == [1.0, 1.5]


@pytest.mark.parametrize(
    ("lines", "settings"),
    [
        (["1000,20.5", "2000,20.5"], {}),
        (["micros:1000000,T:20.5", "micros:2000000,T:20.5"], {}),
        (['{"t":1000,"T":20.5}', '{"t":2000,"T":20.5}'], {}),
        (["Time (min),T", f"{1 / 60},20.5", f"{2 / 60},20.5"], {}),
        (["time,T", "1,20.5", "2,20.5"], {}),
        (["Time: 1.0 s", "Temp: 20.5", "Time: 2.0 s", "Temp: 20.5"], {}),
        (["20.5,1.0", "20.5,2.0"], {"clock": 2, "clock_unit": "s"}),
    ],
)
def test_the_device_clock_is_found(lines, settings):
    samples = only(Sample, messages(*lines, **settings))
    assert [(s.ticks * s.tick, *s.readings.values()) for s in samples] == [(1.0, 20.5), (2.0, 20.5)]


def test_temperatures_and_counters_are_not_taken_for_clocks():
    assert readings("20,30", "21,31") == [{"T1": 20, "T2": 30}, {"T1": 21, "T2": 31}]
    assert column("t", "t:20.5,h:40.0", "t:20.6,h:40.0") == [20.5, 20.6]
    sample = only(Sample, messages("1,20.5", "2,20.5"))[0]
    assert (sample.ticks, sample.units["count"]) == (None, "")


def test_a_banner_is_no_header():
    assert readings("MAX6675 test", "20.5 21.5", "20.5 21.5")[0] == {"T1": 20.5, "T2": 21.5}
    assert readings("hot air", "20.5 21.5", "20.5 21.5")[0] == {"hot": 20.5, "air": 21.5}


def test_max6675_celsius_and_fahrenheit_are_one_channel():
    lines = ["MAX6675 test", "C = 23.50", "F = 74.75", "C = nan", "F = nan", "C = 24.00", "F = 75.20"]
    assert readings(*lines) == [{"temperature": value} for value in (23.5, Fault.INVALID, 24.0)]


@pytest.mark.parametrize("fault_first", [False, True])
def test_max31855_fault_takes_the_place_of_its_reading(fault_first):
    good = ["Internal Temp = 24.06", "C = 23.50"]
    bad = [good[0], "Thermocouple fault(s) detected!", "FAULT: Thermocouple is short-circuited to GND."]
    cycles = [bad, good, good] if fault_first else [good, bad, good]
    lines = ["MAX31855 test", "Initializing sensor...DONE.", *(line for cycle in cycles for line in cycle)]
    assert readings(*lines) == [
        {"Internal Temp": 24.06, "temperature": 23.5 if cycle is good else Fault.SHORT_TO_GROUND}
        for cycle in cycles
    ]


def test_max31856_fault_spoils_the_number_before_it():
    cycle = ["Cold Junction Temp: 24.11", "Thermocouple Temp: 23.52"]
    faults = ["Thermocouple Range Fault", "Thermocouple Open Fault"]
    lines = ["MAX31856 thermocouple test", "Thermocouple type: K Type", *cycle, *cycle, *faults, *cycle]
    assert column("Thermocouple Temp", *lines) == [23.52, Fault.OPEN, 23.52]
    assert column("temperature", "23.5", "Conversion not complete!", "23.6") == [23.5, Fault.INVALID, 23.6]


def test_mcp9601_settings_are_notes_and_a_flood_of_faults_is_one():
    cycle = ["MCP Status: 0x40: Alert 1, ", "Hot Junction: 23.50", "Cold Junction: 24.06", "ADC: -22 uV"]
    banner = ["ADC resolution set to 18 bits", "Filter coefficient value set to: 3", "-" * 30]
    found = messages(*banner, *cycle, *cycle, *["MCP Status: 0x10: Thermocouple open!"] * 50)
    good = {"Hot Junction": 23.5, "Cold Junction": 24.06, "ADC": -22.0}
    assert [s.readings for s in only(Sample, found)] == [good, good, {"Hot Junction": Fault.OPEN}]
    assert only(Sample, found)[0].units["ADC"] == "uV"
    assert [note.text for note in only(Note, found)] == banner[:2]


def test_each_ds18b20_is_a_channel_named_by_its_address():
    a, b = "28FF641E8316034A", "28AA000000000001"
    request = "Requesting temperatures...DONE"
    assert readings(
        *("Locating devices...Found 2 devices.", "Device 0 Resolution: 9", "Device 1 Resolution: 9", request),
        f"Device Address: {a} Temp C: 23.50 Temp F: 74.30",
        f"Device Address: {b} Temp C: -5.00 Temp F: 23.00",
        request,
        f"Device Address: {a} Temp C: 23.00 Temp F: 73.40",
        f"Device Address: {b} Error: Could not read temperature data",
    ) == [{a: 23.5, b: -5.0}, {a: 23.0, b: Fault.NO_SENSOR}]


def test_firmware_lines_are_checked():
    # The checksum is CRC-16/XMODEM, worked out here bit by bit.
    def line(body):
        crc = 0
        for byte in body.encode():
            crc ^= byte << 8
            for _ in range(8):
                crc = (crc << 1 ^ (0x1021 if crc & 0x8000 else 0)) & 0xFFFF
        return f"{body}*{crc:04X}"

    good = [line(f"ms:{n}000,seq:{n},T1:23.50,T2:open") for n in (1, 2)]
    found = messages("# banner", good[0], good[1].replace("23", "28"), good[1][:-5], good[1])
    assert [(s.ticks, s.sequence, s.readings) for s in only(Sample, found)] == [
        (n * 1000, n, {"T1": 23.5, "T2": Fault.OPEN}) for n in (1, 2)
    ]
    assert [message.reason for message in only(Rejected, found)] == ["bad checksum"] * 2


def test_numbers_in_a_banner_never_become_a_channel_even_after_a_restart():
    boot = ["Sample rate: 10", "Firmware v1.2", *["hot:20.5"] * 3]
    found = messages(*boot, *["hot:20.5"] * 200, *boot)
    assert [sample.readings for sample in only(Sample, found)] == [{"hot": 20.5}] * 206
    assert [note.text for note in only(Note, found)] == boot[:2] * 2


@pytest.mark.parametrize(
    ("first", "rest"),
    [
        (".28", "23.28"),
        ("3.50", "23.50"),
        ("50", "23.50"),
        ("5.00", "-5.00"),
        ("22.5", "81.2,22.5"),
        ("1.2,22.5", "81.2,22.5"),
        ("t:81.2,air:22.5", "hot:81.2,air:22.5"),
        ("2,air:22.5", "hot:81.2,air:22.5"),
    ],
)
def test_a_line_begun_before_the_port_opened_is_dropped(first, rest):
    assert readings(first, rest, rest, rest) == readings(rest, rest, rest)
    assert len(readings(rest, rest, rest)) == 3


@pytest.mark.parametrize(
    "lines", [["9.75", "10.00", "10.25"], ["0,20.5", "1000,20.5", "2000,20.5"], ["20", "20.25", "20.5"]]
)
def test_a_whole_first_line_is_kept_though_it_is_shorter(lines):
    assert len(readings(*lines)) == 3


def test_half_a_line_is_never_a_reading():
    found = stream(ArduinoText(), b"23.50\n23.50\n23")
    assert len(only(Sample, found)) == 2
    assert only(Rejected, found) == [Rejected(b"23", "no line ending")]


def test_damaged_lines_are_counted_and_the_columns_stay_locked():
    bad = [
        b"\xff\xfe20.0,21.0",
        b"20.\x000,21.0",
        "20.0",
        "20.0,21.020.0,21.0",
        "20.0,21.0,22.0",
        "7" * 70_000,
    ]
    found = messages("20.0,21.0", "20.0,21.0", *(line for junk in bad for line in (junk, "20.0,21.0")))
    assert [sample.readings for sample in only(Sample, found)] == [{"T1": 20.0, "T2": 21.0}] * 8
    assert len(only(Rejected, found)) == len(bad)


def test_an_endless_line_is_dropped_once_and_not_stored():
    found = stream(ArduinoText(), b"20.5\n20.5\n" + b"1" * 1_000_000 + b"\n21.5\n", piece=4096)
    assert [sample.readings["temperature"] for sample in only(Sample, found)] == [20.5, 20.5, 21.5]
    assert [message.reason for message in only(Rejected, found)] == ["longer than 64 KiB"]


def test_a_channel_may_join_late():
    assert column("b", *["a:1.0"] * 3, *["a:1.0,b:2.0"] * 2) == [None] * 3 + [2.0] * 2
    assert column("T3", *["1.0,2.0"] * 3, *["1.0,2.0,3.0"] * 5) == [None] * 3 + [3.0] * 5


def test_a_slow_sketch_loses_nothing_and_keeps_its_arrival_times():
    driver, found = ArduinoText(), []
    for tenth in range(400):
        found += driver.feed(b"Temp: 20.5\n" if tenth % 100 == 5 else b"", tenth / 10)
    assert [sample.arrived for sample in only(Sample, found)] == [0.5, 10.5, 20.5, 30.5]


@pytest.mark.parametrize(
    ("waiting", "count"), [(b"MAX6675 test\nC = 20.25\nC = 20.50\n", 2), (b"T:20.25\n", 1), (b"0.25\n", 0)]
)
def test_lines_waiting_at_open_come_out_unprompted_unless_one_may_be_a_cut_number(waiting, count):
    driver = ArduinoText()
    found = [m for tenth in range(50) for m in driver.feed(b"" if tenth else waiting, tenth / 10)]
    assert len(only(Sample, found)) == count


def test_a_pattern_covers_the_rest():
    lines = ["boot", "<5|oven@212.0>", "<6|oven@ERR>"]
    samples = only(Sample, messages(*lines, pattern=r"<(?P<seconds>\d+)\|oven@(?P<oven>.*)>", unit="F"))
    assert [(s.ticks, s.readings) for s in samples] == [(5, {"oven": 100.0}), (6, {"oven": Fault.INVALID})]


@pytest.mark.parametrize("settings", [{"pattern": "("}, {"pattern": "T"}, {"unit": "R"}, {"colour": "red"}])
def test_a_bad_setting_is_refused(settings):
    with pytest.raises(SettingError):
        ArduinoText(**settings)


@given(st.integers(1, 40), st.sampled_from([b"\n", b"\r", b"\r\n"]))
def test_neither_the_pieces_nor_the_line_ending_matter(piece, ending):
    data = b"".join(b"%d,%d.25" % (1000 * n, n - 5) + ending for n in range(1, 11))
    samples = only(Sample, stream(ArduinoText(), b"millis,T" + ending + data, piece))
    assert [s.readings["T"] for s in samples] == [float(f"{n - 5}.25") for n in range(1, 11)]


TOKENS = [*'0159.,;:= \t-e{}[]"CF*#?', "nan", "millis", "seq", "temp", "1e999", "\n", "\n", "°", "(", ")"]


@given(st.lists(st.sampled_from(TOKENS), max_size=25).map("".join), st.binary(max_size=30))
def test_no_input_stops_the_driver(text, noise):
    found = messages(text, text, text, noise, *["probe:20.5"] * 3)
    assert only(Sample, found)[-1].readings["probe"] == 20.5


def test_a_real_terminal_log(shared):
    lines = shared("measured/putty.log").read_text(encoding="latin-1").splitlines()
    parser = TextParser()
    found = [message for line in lines for message in parser.feed(line)] + parser.finish()
    expected = [float(line[12:]) for line in lines if line.startswith("ThermReading") and line[12:]]
    assert [sample.readings["ThermReading"] for sample in only(Sample, found)] == expected


def paced(lines, pace):
    """Return the samples that come of a line every `pace` seconds."""
    parser = TextParser()
    found = []
    for number, line in enumerate(lines):
        found += parser.feed(line, number * pace) + parser.idle((number + 0.9) * pace)
    return only(Sample, found + parser.finish())


@pytest.mark.parametrize(
    ("lines", "stored"),
    [
        (["MAX6675 test", "C = 23.50", "F = 74.30"], {"temperature": 23.5}),
        (["Internal Temp = 24.06", "C = 23.50"], {"Internal Temp": 24.06, "temperature": 23.5}),
        (["Hot Junction: 23.50", "ADC: -22 uV"], {"Hot Junction": 23.5, "ADC": -22}),
        (["millis,hot", "1000,23.5"], {"hot": 23.5}),
        (["23.50"], {"temperature": 23.5}),
        (['{"ms":100,"hot":81.25}'], {"hot": 81.25}),
        (["Filter coefficient value set to: 3", "Hot Junction: 23.50"], {"Hot Junction": 23.5}),
        (["Max temp: 90.00"], None),
        (["Thermocouple logger v1.25"], None),
        (["1,23.50"], None),
    ],
)
def test_a_first_line_that_is_plainly_a_reading_does_not_wait_to_repeat(lines, stored):
    parser = TextParser()
    found = parser.feed_all(lines, 0.0) + parser.idle(0.6)
    assert [sample.readings for sample in only(Sample, found)] == ([stored] if stored else [])


@pytest.mark.parametrize("header", ["Time (ms) Oven (F)", "millis(), Oven (F)", "currentMillis\tOven °F"])
def test_a_header_need_not_be_divided_as_its_rows_are(header):
    assert readings(header, "0 212.0", "500 32.0") == [{"Oven": 100}, {"Oven": 0}]


def test_values_on_lines_of_their_own_are_told_apart_by_their_units():
    found = messages(*["0.73 volts", "23.00 degrees C", "73.40 degrees F"] * 3)
    assert [sample.readings for sample in only(Sample, found)] == [{"voltage": 0.73, "temperature": 23}] * 3
    assert not only(Rejected, found)


def test_other_quantities_are_not_stored_as_temperatures():
    cycle = ["RTD value: 8300", "Ratio = 0.253", "Resistance = 108.91", "Temperature = 22.85"]
    units = only(Sample, messages(*cycle * 3))[-1].units
    assert [name for name, unit in units.items() if unit == "C"] == ["Temperature"]


@pytest.mark.parametrize(
    ("lines", "pace"),
    [
        (["time,T", "0,23.5", "10,23.5", "20,23.5"], 10),
        (["0,23.5", "5,23.5", "10,23.5"], 5),
        (["23.5,1500", "23.5,2000", "23.5,2500"], 0.5),
        (["Time: 0 min, T: 23.5", "Time: 1 min, T: 23.5", "Time: 2 min, T: 23.5"], 60),
    ],
)
def test_the_pace_of_the_lines_settles_a_doubtful_clock(lines, pace):
    *_, before, last = paced(lines, pace)
    assert ((last.ticks - before.ticks) * last.tick, list(last.readings.values())) == (pace, [23.5])


def test_whole_degrees_that_rise_fast_are_not_lost_as_a_clock():
    samples = paced(["20,22.5", "26,22.5", "31,22.5"], 1)
    assert [list(sample.readings.values()) for sample in samples] == [[20, 22.5], [26, 22.5], [31, 22.5]]


def test_the_ends_of_damaged_lines_do_not_become_a_channel():
    whole = ["hot: 23.5 C"] * 3
    assert readings(*whole, "3.5 C", *whole, "3.5 C", *whole) == [{"hot": 23.5}] * 9


def test_a_long_unended_line_is_not_searched_again_and_again():
    found = stream(ArduinoText(pattern=r"(-?[\d.]+)\D*$"), b"0." + b"0" * 10_000 + b"x1", piece=7)
    assert [message.reason for message in found] == ["no line ending"]


@pytest.mark.parametrize("form", ["{ms},{a},21.5", "{a}", "hot:{a},ms:{ms}"])
def test_a_flood_gives_each_line_its_sample_in_order(form):
    data = "".join(form.format(ms=1000 * n + 1000, a=20 + n / 4) + "\n" for n in range(400)).encode()
    samples = only(Sample, stream(ArduinoText(), b"\n" + data, piece=500))
    assert [next(iter(sample.readings.values())) for sample in samples] == [20 + n / 4 for n in range(400)]
    assert [sample.ticks for sample in samples] == [
        1000 * n + 1000 if "ms" in form else None for n in range(400)
    ]
