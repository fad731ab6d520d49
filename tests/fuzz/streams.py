"""Short streams of text, as seeds for both the live reader and the reader of saved logs."""

import re
from pathlib import Path

from tests.fuzz.mutation import words
from tests.streams.test_kinds import FORMS, printed

FIXTURES = Path(__file__).parents[1] / "fixtures" / "streams"
LINES = 8
VOCABULARY = words(
    "C F K °C °F ℃ degF mV ohm %RH ms us s min h time millis seq id index channel sensor probe temp T1 T2 cj "
    "setpoint pwm unit open fault error null true AM PM UTC Z"
)
_SKETCHES = (
    "{a}",
    "{ms},{a},{b}",
    "{ms}\t{a}\t{b}",
    "T1:{a},T2:{b}",
    "ms:{ms},seq:{n},T1:{a},T1_cj:{b},T2:open",
    "C = {a}\r\nF = 74.30",
    "Internal Temp = {b}\r\nC = {a}\r\nFAULT: Thermocouple is open - no connections.",
    "Hot Junction: {a}\r\nCold Junction: {b}\r\nADC: -22 uV",
    "Temperature for the device 1 (index 0) is: {a}",
    "Device Address: 28FF641E8316034A Temp C: {a} Temp F: 74.30",
    '{{"t":{ms},"temp":{a},"unit":"F","more":{{"probes":[{a},{b}]}}}}',
    "12:00:0{n}.250 -> Humidity: 45.2 %  Temperature: {a} °C",
    "....{a}",
)


def streams():
    made = [
        "".join(f"{line}\r\n".format(n=n, ms=1000 * n, a=80.25 - n, b=21.5 + n) for n in range(4)).encode()
        for line in _SKETCHES
    ]
    made.append(b"millis,oven_f,T1 (Type K)\r\n" + made[1])
    made += [("\n".join(printed(form)[:3]) + "\n").encode() for form in FORMS]
    return made + [sent(path.read_bytes()) for path in sorted(FIXTURES.glob("*.txt"))]


def sent(script):
    r"""Return the start of what a fixture sends, without its directions.

    >>> sent(b"@sleep 1\n\\xb0C\\t2\\c\n3\n")
    b'\xb0C\t23\r\n'
    """
    lines = [line for line in script.splitlines() if not line.startswith(b"@")][:LINES]
    text = b"".join(line[:-2] if line.endswith(rb"\c") else line + b"\r\n" for line in lines)
    return re.sub(
        rb"\\x([0-9a-fA-F]{2})", lambda code: bytes([int(code[1], 16)]), text.replace(rb"\t", b"\t")
    )
