"""Simulated probes, printed in the manner of many sketches. Each must read the same live and from a saved log."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.streams.both_ways import live, paced, saved

ROUNDS = 8
HOT, AIR = [80 - 1.25 * n for n in range(ROUNDS)], [21 + n / 4 for n in range(ROUNDS)]

# Each prints `a`, and `b` if it names that. `af` and `bf` are the same in °F.
FORMS = [
    # Which probe: an index or a name in the line
    "0,{a}\n1,{b}",
    "1\t{a}\n2\t{b}",
    "{ms},1,{a}\n{ms},2,{b}",
    "101;{a}\n207;{b}",
    "mug,{a}\nroom,{b}",
    "{ms},mug,{a}\n{ms},room,{b}",
    "{a},mug\n{b},room",
    "{a},1\n{b},2",
    "0: {a}\n1: {b}",
    "#1: {a} C\n#2: {b} C",
    "[0] {a}\n[1] {b}",
    "T[0]={a}\nT[1]={b}",
    "28FF641E8316034A,{a}\n28AA000000000001,{b}",
    "28FF641E8316034A: {a} C\n28AA000000000001: {b} C",
    "28-00000a1b2c3d {a}\n28-00000a1b2c3e {b}",
    "Sensor 1: {a} C\nSensor 2: {b} C",
    "Sensor: 1 Temp: {a}\nSensor: 2 Temp: {b}",
    "id=7 temp={a} rssi=-60\nid=3 temp={b} rssi=-71",
    "id:1,temp:{a}\nid:2,temp:{b}",
    "node:kitchen,temp:{a}\nnode:cellar,temp:{b}",
    "addr=0x48 t={a}\naddr=0x49 t={b}",
    "ch=0 value={a}\nch=1 value={b}",
    "mug: temp={a} hum=40\nroom: temp={b} hum=41",
    "[mug] Temperature: {a} C\n[room] Temperature: {b} C",
    "Node 1 - Temp: {a}\nNode 2 - Temp: {b}",
    "Device 0 Temp C: {a}\nDevice 1 Temp C: {b}",
    "Temperature for the device 1 (index 0) is: {a}\nTemperature for the device 2 (index 1) is: {b}",
    "I ({ms}) mug: Temperature: {a} C\nI ({ms}) room: Temperature: {b} C",
    "$TEMP,1,{a}\n$TEMP,2,{b}",
    "28 FF 64 1E 83 16 03 4A : {a}\n28 AA 00 00 00 00 00 01 : {b}",
    "[2] T={a} [RX_RSSI:-45]\n[3] T={b} [RX_RSSI:-50]",
    "temperature,location=mug value={a}\ntemperature,location=room value={b}",
    "sensor,temp\n1,{a}\n2,{b}",
    # In a line before
    "Sensor 1\n{a}\nSensor 2\n{b}",
    "Sensor: 1\nTemp: {a}\nSensor: 2\nTemp: {b}",
    "--- Probe A ---\nTemperature: {a} C\n--- Probe B ---\nTemperature: {b} C",
    "Device Address: 28FF641E8316034A\nTemp C: {a}\nDevice Address: 28AA000000000001\nTemp C: {b}",
    "Packet received from: 24:0A:C4:00:00:01\nt value: {a}\nPacket received from: 24:0A:C4:00:00:02\nt value: {b}",
    "Board ID 1: 12 bytes\nTemperature: {a}\nBoard ID 2: 12 bytes\nTemperature: {b}",
    "Node: 4\nSensor: DHT22\nTemperature: {a}\nNode: 9\nSensor: DHT22\nTemperature: {b}",
    "Kitchen:\n  Temp: {a}\nCellar:\n  Temp: {b}",
    "== mug ==\nTemp: {a} C\n== room ==\nTemp: {b} C",
    "mug\n{a}\nroom\n{b}",
    "Temperature:\n{a}\nHumidity:\n40.5",
    "Packet ID: {n}\nTemperature: {a}",
    # In a sentence
    "The mug is at {a} C\nThe room is at {b} C",
    "Probe 1 reads {af} degrees F right now\nProbe 2 reads {bf} degrees F right now",
    "Reading from mug, the temperature is now {a} C.\nReading from room, the temperature is now {b} C.",
    "[D][sensor:094]: 'mug': Sending state {a} °C with 1 decimals\n"
    "[D][sensor:094]: 'room': Sending state {b} °C with 1 decimals",
    # In JSON
    '{{"id":1,"temp":{a}}}\n{{"id":2,"temp":{b}}}',
    '{{"id":{n},"temp":{a}}}',
    '{{"name":"mug","t":{a}}}\n{{"name":"room","t":{b}}}',
    '{{"device":"a","data":{{"temperature":"{a}"}}}}\n{{"device":"b","data":{{"temperature":"{b}"}}}}',
    '{{"sensors":[{{"id":"x","temp":{a}}},{{"id":"y","temp":{b}}}]}}',
    '[{{"probe":1,"value":{af},"unit":"F"}},{{"probe":2,"value":{b},"unit":"C"}}]',
    '{{"model":"Nexus","id":9,"channel":1,"battery_ok":1,"temperature_C":{a},"humidity":40}}\n'
    '{{"model":"Nexus","id":77,"channel":1,"battery_ok":1,"temperature_C":{b},"humidity":41}}',
    '{{"type":"temperature","value":{a}}}\n{{"type":"humidity","value":40.5}}',
    "{{'temp': {a}, 'ok': True}}",
    'Received: {{"temp":{a}}}',
    # In a topic
    "lab/mug/temperature {a}\nlab/room/temperature {b}\nlab/humidity/room 40.5",
    'zigbee2mqtt/Hot Mug {{"battery":97,"linkquality":80,"temperature":{a},"voltage":3005}}',
    'tele/t1/SENSOR {{"Time":"2026-01-01T10:00:0{n}","DS18B20-1":{{"Id":"00000000000A","Temperature":{af}}},'
    '"DS18B20-2":{{"Id":"00000000000B","Temperature":{bf}}},"TempUnit":"F"}}',
    # Scales
    "tF:{af}",
    "oven_f:{af},air_c:{b}",
    "temp_F_1={af} temp_F_2={bf}",
    "T1F:{af},T2F:{bf}",
    "Temp(F): {af}",
    "{af},F",
    "{af} *F\t{bf} *F",
    "C {a} F {af}",
    "F = {af}\nC = {a}",
    "Temperature: {a}°C ~ {af}°F",
    "Temperature: {a} C ({af} F)",
    "Temperature: {a} C = {af} F",
    "Temp: {af} Â°F",
    "temp={af} unit=F",
    "Fahrenheit: {af} Celsius: {a}",
    '{{"t":{ms},"temp":{af},"unit":"F"}}',
    '{{"temperature":{af},"units":"Fahrenheit","humidity":40.5}}',
    '{{"temp":"{af} °F"}}',
    '{{"temperature":{{"value":{af},"unit":"degF"}}}}',
    "{a}ºC\n{af}ºF",
    "{af} degrees Fahrenheit",
    '{{"temp":{af},"fahrenheit":true}}',
    '{{"temp":{af},"units":"imperial"}}',
    "temp:{milli}",
    "4b 01 4b 46 7f ff 05 10 e1 : crc=e1 YES\n4b 01 4b 46 7f ff 05 10 e1 t={milli}",
    # What is kept, and is no probe
    "Setpoint:60.00,Input:{a},Output:127.00",
    "SP: 60.0 C PV: {a} C OUT: 35 %",
    "temp:{a},target:60.0,pwm:{n},Kp:2.50",
    "ok T:{a} /200.00 B:{b} /60.00 T@:0 B@:127",
    "Boot number: {n}\nWakeup reason: 4\nTemperature: {a}",
    "count:{n},temp:{a},heap:20{n}12",
    "X: 0.12, Y: 0.03, Z: 9.81, Temp: {a}",
    "Conversion time: 750 ms, Temp: {a}",
    "{a},{b},255",
    "sensor Value: 150, Volts: 0.73, degrees C: {a}",
    "<Idle|MPos:1.000,2.000,3.000|FS:0,0>\nTemp: {a}",
    "Sample #{n}: {a} C",
    "Loop {n} Temp {a}",
    "[  {seconds}] temp: {a}",
    "Received packet 'T={a}' with RSSI -45",
    "t={seconds} T={a}",
    # Wrappings and numbers
    "<{a},{b}>",
    "${a} {b};",
    '"{a}","{b}"',
    "{comma}\t{b_comma}",
    "Temp: {comma} °C",
    "{comma}",
    "\x1b[32mTemp: {a} C\x1b[0m",
    "[{ms:6}][I][main.cpp:42] loop(): Temp: {a}",
    "[00:00:0{n}.000,000] <inf> main: Temperature: {a} C",
    "03/15/2026 11:13:0{n}.000 PM,{a}",
    "2026-01-01 10:00:0{n} UTC,{a},{b}",
    "Fri Mar 15 00:13:0{n} UTC 2024 temp={a}'C",
    "2026-01-01,10:00:0{n},{a},{b}",
    "time: 10:00:0{n}, mug: {a}, room: {b}",
    ">mug:{a}\n>room:{b}",
    "🌡 Temp: {a} °C →",
]


def printed(form, hot=HOT, air=AIR):
    return [
        form.format(
            a=f"{a:.2f}", b=f"{b:.2f}", af=f"{a * 1.8 + 32:.3f}", bf=f"{b * 1.8 + 32:.3f}", n=n + 1, ms=1000 * n + 412,
            milli=round(a * 1000), seconds=10.5 + n, comma=f"{a:.2f}".replace(".", ","),
            b_comma=f"{b:.2f}".replace(".", ","),
        )
        for n, (a, b) in enumerate(zip(hot, air, strict=True))
    ]  # fmt: skip


def expected(form, hot=HOT, air=AIR):
    return [hot, air] if "{b" in form else [hot]


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form[:40].encode("ascii", "ignore").decode())
def test_each_probe_has_one_channel_in_celsius(form, take):
    assert list(take(paced(printed(form))).probes.values()) == expected(form)


@settings(max_examples=150)
@given(
    form=st.sampled_from(FORMS),
    hot=st.integers(160, 320),
    air=st.integers(8, 100),
    steps=st.lists(st.integers(0, 3), min_size=ROUNDS, max_size=ROUNDS),
    banner=st.sampled_from(
        ["", "Logger v1.2 ready", "rst:0x1 (POWERON_RESET),boot:0x13\nmode:DIO, clock div:1"]
    ),
    pause=st.sampled_from([0.1, 0.5, 1.0]),
)
def test_a_saved_log_gives_the_channels_that_recording_does(
    tmp_path_factory, form, hot, air, steps, banner, pause
):
    moved = [sum(steps[:n]) / 4 for n in range(ROUNDS)]
    a, b = [hot / 4 - each for each in moved], [air / 4 + each / 5 for each in moved]
    stream = paced([banner, *printed(form, a, b)], pause)
    recorded, read = live(stream), saved(stream, tmp_path_factory.getbasetemp())
    truth = [pytest.approx(values, abs=1e-3) for values in expected(form, a, b)]
    assert list(recorded.probes.values()) == list(read.probes.values()) == truth
    # Columns with no name are called T1 when recorded, and `column 1` in a table.
    assert list(recorded.probes) == list(read.probes) or all(
        name.startswith("column ") for name in read.probes
    )


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("millis,oven_f", "{ms},{af}"),
        ("tF", "{af}"),
        ("Oven F,Room F", "{af},{bf}"),
        ("kind,time (min),oven (F)", "DATA,{n},{af}"),
        ("millis,T1 (Type K)", "{ms},{a}"),
        ("time,oven,room\ns,F,F", "{n},{af},{bf}"),
        ("millis,temp,setpoint (C),heater", "{ms},{a},60.0,255"),
        ("Temperatures are in Fahrenheit.", "{af},{bf}"),
        ("Units: F", "oven:{af}"),
        ("date,time,oven (F)", "2026-01-01,10:00:0{n},{af}"),
        ("millis,temp,error", "{ms},{a},0.5"),
    ],
)
def test_a_header_means_the_same_both_ways(header, row, take):
    assert list(take(paced([header, *printed(row)])).probes.values()) == expected(row)


@pytest.mark.parametrize(
    "dead",
    [
        "-254.00",
        "988.79",
        "-242.02",
        "-127.00",
        "-999",
        "4095.75",
        "85.00",
        "0.00",
        "nan",
        "---",
        "ERR",
        "N/A",
        "OL",
    ],
)
@pytest.mark.parametrize("form", ["{},{}", "mug:{} room:{}", '{{"mug":"{}","room":{}}}'])
def test_a_code_is_a_fault_and_spares_the_other_probe(form, dead, take):
    mug = [f"{60 - n / 4:.2f}" for n in range(ROUNDS)]
    found = take(paced([form.format(dead if n == 4 else mug[n], f"{AIR[n]:.2f}") for n in range(ROUNDS)]))
    assert list(found.probes.values()) == [[float(value) for value in mug[:4] + mug[5:]], AIR]
    assert found.faulty == {next(iter(found.probes))}


@pytest.mark.parametrize("code", ["-127.00", "-196.60", "185.00"])
def test_a_code_is_caught_in_fahrenheit_too(code, take):
    found = take(paced([f"oven: {value} F" for value in ("68.00", "68.90", "69.80", code, "70.70", "71.60")]))
    assert (found.probes, found.faulty) == ({"oven": [20, 20.5, 21, 21.5, 22]}, {"oven"})


@pytest.mark.parametrize(
    ("form", "failure"),
    [
        ("Sensor 1: {a}\nSensor 2: {b}", "Sensor 1: {a}\nSensor 2 is disconnected!"),
        ("mug: {a}\nroom: {b}", "mug: {a}\nCould not read the room sensor"),
        ("mug: {a}\nroom: {b}", "mug: {a}\nCRC is not valid!"),
        ("Probe 1\nTemp: {a}\nProbe 2\nTemp: {b}", "Probe 1\nTemp: {a}\nProbe 2\nRead error"),
    ],
)
def test_a_report_of_failure_is_a_fault_of_its_own_probe(form, failure, take):
    found = take(paced(printed(form)[:4] + printed(failure)[4:6] + printed(form)[6:]))
    assert list(found.probes.values()) == [HOT, AIR[:4] + AIR[6:]]
    assert found.faulty == {list(found.probes)[1]}


def test_a_failure_of_something_else_is_no_fault(take):
    lines = printed("Temp: {a}")
    assert not take(
        paced([*lines[:4], "WiFi connection failed", "Failed to send reading", *lines[4:]])
    ).faulty


def test_a_device_that_changes_its_scale_loses_nothing(take):
    stream = paced(printed("Temp: {a} C")[:4] + printed("Temp: {af} F")[4:])
    assert take(stream).probes["Temp"] == HOT


@pytest.mark.parametrize("form", ["{a}\n{b}", "Temp: {a}\nTemp: {b}"])
def test_probes_that_nothing_tells_apart_are_kept_with_the_option_that_does(form, take):
    found = take(paced(printed(form)))
    assert ([len(values) for values in found.probes.values()], "--set probes=2" in found.warnings) == (
        [16],
        True,
    )
    assert list(take(paced(printed(form)), probes=2).probes.values()) == [HOT, AIR]


def test_a_comma_that_could_be_either_names_its_option(take):
    stream = paced(["71,25", "70,50", "70,00", "69,25", "68,75"])
    assert "decimal=point" in take(stream).warnings
    assert next(iter(take(stream, decimal="point").probes.values())) == [71, 70, 70, 69, 68]


def test_an_unnamed_column_in_fahrenheit_is_known_by_its_twin(take):
    found = take(paced(printed("{a},{af}")))
    assert (list(found.probes.values()), "°F" in found.warnings) == ([HOT, HOT], True)


def test_a_probe_that_joins_late_gets_its_own_channel(take):
    alone, both = printed('{{"id":5,"temp":{a}}}'), printed('{{"id":5,"temp":{a}}}\n{{"id":8,"temp":{b}}}')
    assert take(paced(alone[:5] + both[5:])).probes == {"temp": HOT, "temp 8": AIR[5:]}


def test_probes_that_report_slowly_are_still_told_apart():
    lines = [line for cycle in printed("1,{a}\n2,{b}") for line in cycle.split("\n")]
    found = live(paced(lines, pause=5))
    assert (found.probes["1"][-6:], found.probes["2"][-6:]) == (HOT[2:], AIR[2:])
    assert "--set id=" in found.warnings
    assert live(paced(lines, pause=5), id=1).probes["2"] == AIR


@pytest.mark.parametrize(
    ("topic", "payload", "probes"),
    [
        ("esp/sensor/oven/state", "80.5", {"esp/sensor/oven": [80.5]}),
        ("lab/oven/temp_f", "212", {"lab/oven/temp": [100]}),
        ("esp/sensor/uptime/state", "120", {}),
        ("esp/status", "online", {}),
        ("esp/sensor/wifi_signal/state", "-61", {}),
        ("shellies/s1/ext_temperature_f/0", "68.0", {"shellies/s1/ext_temperature_f/0": [20]}),
        ("z/Mug", '{"temperature":21.5,"temperature_calibration":-1}', {"z/Mug temperature": [21.5]}),
        ("tele/t/SENSOR", '{"Time":"2026-01-01T10:00:00","AM2301":{"Temperature":70.7,"Humidity":40.0},"TempUnit":"F"}',
         {"tele/t AM2301 Temperature": [21.5]}),
        ("tele/t/STATE", '{"Uptime":"0T01:00:00","Heap":26,"Vcc":3.3,"LoadAvg":19}', {}),
        ("zigbee2mqtt/Mug", '{"battery":97,"temperature":21,"linkquality":80}', {"zigbee2mqtt/Mug temperature": [21]}),
    ],
)  # fmt: skip
def test_an_mqtt_message_is_a_reading_at_once(topic, payload, probes):
    assert live([b"\n", *paced([json.dumps({"topic": topic, "payload": payload})])]).probes == probes


def test_a_reading_after_a_failed_crc_is_a_fault(take):
    dump = "4b 01 4b 46 7f ff 05 10 e1"
    lines = [
        f"{dump} : crc=e1 {ok}\n{dump} t={n}" for ok, n in (("YES", 20500), ("NO", 20625), ("YES", 20750))
    ]
    found = take(paced(lines * 2))
    assert (found.probes, found.faulty) == ({"temperature": [20.5, 20.75] * 2}, {"temperature"})


def test_a_heading_that_comes_now_and_then_names_no_probe(take):
    lines = printed("=== Report ===\nTemp: {a}")
    assert take(paced([*lines[:4], "Warning:\nTemp: 75.00", *lines[5:]])).probes == {"Temp": HOT}


WHOLE = [80 - 3 * n for n in range(ROUNDS)]


@pytest.mark.parametrize(
    "form",
    [
        "TC: {}, Temp: {}",
        "Sensor: {}, Temp: {}",
        "Liquid:{},Temp:{}",
        '{{"probe":{},"temp":{}}}',
        "room:{},oven:{}",
        "Room: {}\nOven: {}",
        '{{"room":{},"oven":{}}}',
    ],
)
def test_a_probe_in_whole_degrees_names_no_other_probe(form, take):
    found = take(paced([form.format(whole, f"{air:.2f}") for whole, air in zip(WHOLE, AIR, strict=True)]))
    assert list(found.probes.values()) == [WHOLE, AIR]


@pytest.mark.parametrize(
    "form",
    [
        '{{"id":{ms},"temp":{a}}}',
        "Temp: {a}, UV index: {n}",
        "WiFi channel: {n}\nTemp: {a}",
        "Relay channel {n}\nTemp: {a}",
    ],
)
@pytest.mark.parametrize("pause", [0.1, 4])
def test_a_number_that_never_comes_round_splits_no_probe(form, pause, take):
    assert list(take(paced(printed(form), pause)).probes.values()) == [HOT]


@pytest.mark.parametrize(
    "form", ['{{"sensor":"high","temp":{a}}}\n{{"sensor":"low","temp":{b}}}', "101,{a}\n102,{b}"]
)
def test_probes_that_read_alike_are_still_told_apart(form, take):
    found = take(paced(printed(form, AIR, [value + 0.25 for value in AIR])))
    endings = [values[-3:] for values in found.probes.values()]
    assert sorted(endings[-2:]) == [AIR[-3:], [value + 0.25 for value in AIR[-3:]]]


@pytest.mark.parametrize("banner", ["Send f for Fahrenheit", "Alarm set to 200 °F"])
def test_a_scale_that_is_only_mentioned_converts_nothing(banner, take):
    found = take(paced([banner, *printed("oven: {a}")]))
    assert (found.probes, "--unit" in found.warnings) == ({"oven": HOT}, True)


def test_a_stage_before_each_reading_loses_none(take):
    lines = printed("preheat,{a}")[:4] + printed("soak,{a}")[4:]
    assert [value for values in take(paced(lines)).probes.values() for value in values] == HOT


def test_a_wave_is_not_taken_for_probes_in_turn(take):
    assert not take(paced([f"{30 + 10 * math.sin(n * math.pi / 3):.2f}" for n in range(40)])).warnings


def test_probes_past_the_limit_are_dropped_and_the_rest_carry_on():
    many = [f"node:{n},temp:20.5" for n in [1, 2] * 30 + [*range(3, 300), 1]]
    found = live(paced(many, pause=0.1))
    assert (len(found.probes), len(found.probes["1"]), "256 channels" in found.warnings) == (256, 31, True)


@pytest.mark.parametrize(
    "comment", ["# retained: a/temperature 55.5", "# bath temperature: 55.5", '# retained: b/K {"temp":5.5}']
)
def test_a_comment_is_never_a_reading_however_long_it_stands_alone(comment):
    assert live([*paced([comment], pause=6), *paced(printed("oven:{a}"))]).probes == {"oven": HOT}


def test_a_messages_own_id_names_no_probe(take):
    values = [80 - n / 4 for n in range(60)]
    lines = [json.dumps({"id": f"m{n * 7919 % 1000}x", "temp": value}) for n, value in enumerate(values)]
    assert take(paced(lines, pause=0.05)).probes == {"temp": values}
