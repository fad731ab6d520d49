"""What well-known sketches and firmware print: the chips' example sketches, boot loaders and 3D printers."""

import re
from typing import NamedTuple

from drivers.conventions.faults import cause_in
from drivers.messages import Fault
from drivers.text.fields import NO_UNIT, NUMBER, Field, Fields, split_fields, value_field

DEFAULT_NAME = "temperature"
MQTT_LINE = '{"topic"'  # how the line that stands for an MQTT message begins


class FaultLine(NamedTuple):
    fault: Fault
    channels: tuple[str, ...] = ()  # as that sketch's lines name them, if it has several
    amends: bool = False  # it follows the reading that it spoils, and does not stand in for one
    precedes: bool = False  # it comes before the reading that it spoils
    floods: bool = False  # the sketch skips its delay, and repeats this as fast as the port allows
    known: bool = True  # word for word


_PROBE, _JUNCTION = ("Thermocouple Temp",), ("Cold Junction Temp",)
_FAULT_LINES = {
    # MAX31855
    "Thermocouple fault(s) detected!": FaultLine(Fault.INVALID),
    "FAULT: Thermocouple is open - no connections.": FaultLine(Fault.OPEN, amends=True),
    "FAULT: Thermocouple is short-circuited to GND.": FaultLine(Fault.SHORT_TO_GROUND, amends=True),
    "FAULT: Thermocouple is short-circuited to VCC.": FaultLine(Fault.SHORT_TO_SUPPLY, amends=True),
    # MAX31856. The probe's value is computed from the junction's, so is no better than it.
    "Cold Junction Range Fault": FaultLine(Fault.OUT_OF_RANGE, _PROBE + _JUNCTION, amends=True),
    "Cold Junction High Fault": FaultLine(Fault.OUT_OF_RANGE, _PROBE + _JUNCTION, amends=True),
    "Cold Junction Low Fault": FaultLine(Fault.OUT_OF_RANGE, _PROBE + _JUNCTION, amends=True),
    "Thermocouple Range Fault": FaultLine(Fault.OUT_OF_RANGE, _PROBE, amends=True),
    "Thermocouple High Fault": FaultLine(Fault.OUT_OF_RANGE, _PROBE, amends=True),
    "Thermocouple Low Fault": FaultLine(Fault.OUT_OF_RANGE, _PROBE, amends=True),
    "Over/Under Voltage Fault": FaultLine(Fault.VOLTAGE, _PROBE, amends=True),
    "Thermocouple Open Fault": FaultLine(Fault.OPEN, _PROBE, amends=True),
    "Conversion not complete!": FaultLine(Fault.INVALID),
    # MCP9601
    "Thermocouple open!": FaultLine(Fault.OPEN, ("Hot Junction",), floods=True),
    "Thermocouple shorted to ground!": FaultLine(Fault.SHORT_TO_GROUND, ("Hot Junction",), floods=True),
    # MAX31865
    **dict.fromkeys(("RTD High Threshold", "RTD Low Threshold"), FaultLine(Fault.OUT_OF_RANGE, amends=True)),
    "Under/Over voltage": FaultLine(Fault.VOLTAGE, amends=True),
    # DS18B20
    "Error: Could not read temperature data": FaultLine(Fault.NO_SENSOR),
}

_FAILURE = re.compile(
    r"\b(?:fail(?:ed|ure)?|err(?:or)?|fault|could ?n[o']t|unable|can(?:not|'t)|invalid|not valid|time(?:d )?out"
    r"|disconnected|unplugged|not (?:found|connected|present|detected|responding)|open|no \w*(?:sensor|probe|thermo))",
    re.IGNORECASE,
)
_OF_A_PROBE = re.compile(
    r"sensor|probe|therm|temp|\bread|\b(?:dht|ds18|max\d|mcp\d|bm[ep]\d|sht\d|rtd|tc\d*\b|crc|checksum)|"
    r"^\W*(?:err(?:or)?|fault|fail(?:ed)?)\W*(?:0x\w+|-?\d+)?$",
    re.IGNORECASE,
)
_OF_SOMETHING_ELSE = re.compile(
    r"wi-?fi|mqtt|http|\bsd\b|file|upload|publish|send|server|\bn[ot] (?:errors?|faults?)\b"
    r"|(?:err\w*|faults?)\W+(?:0|none|0x0+)$",
    re.IGNORECASE,
)

# Printed on every cycle, ahead of a reading or on a line of its own.
_CHATTER = re.compile(
    r"Requesting temperatures\.\.\. ?(?:DONE)?|MCP Status: 0x\w+:\s*(?:Alert \d,\s*)*"
    r"|\.{2,}|\.(?=-|\d+\.|nan)|>(?=\w+:[^:§|]*$)|ok (?=T\d?:)|LABEL,|\$(?=[A-Z]+,)"
)
_DALLAS = re.compile(
    r"(?:Device Address: (?P<address>[0-9A-F]{16}) )?"
    r"(?:(?:Temp C:|Temperature for the device 1 \(index 0\) is:) (?P<value>-?\d+\.\d+)(?: Temp F: \S+)?"
    r"|Error: Could not read temperature data)"
)
_SETTING = re.compile(
    r"Device \d+ (?:Address|Resolution)|Alert #\d|.{0,80} set to[ :]|Found \d+ devices"
    # The boot loaders of the ESP32 and ESP8266, which speak again at every waking.
    r"|ets \w{3} |rst:0x|configsip:|clk_drv:|mode:[DQ](?:IO|OUT)|load[: ]0x|entry 0x|ho \d+ tail|tail \d+$"
    r"|[EWIDV] \(\d+\) (?:boot[\w.]*|cpu_start|heap_init|esp_image|spi_flash|app_init|efuse_init|wifi\w*|phy\w*):"
)
_W1 = r"(?:[0-9a-f]{2} ){9}"  # Linux's w1_slave files
_TELEPLOT = re.compile(rf">([^:>]+):(?:({NUMBER}):)?([^:;§|]+)(?:§([^|]*))?(?:\|\w*)?")
_PRINTER = re.compile(
    rf"(?<!\S)(?:Count )?([A-Z]?@?\d?):({NUMBER}|\?|nan)(?: ?/({NUMBER}))?(?: \([\d.]+\))?(?: +|$)"
)
_PLX_DAQ = re.compile(r"TIME|DATE|TIMER|AUTOSCROLL_\d+")


def without_chatter(line: str) -> str:
    match = _CHATTER.match(line)
    return line[match.end() :] if match else line


def is_setting(line: str) -> bool:
    """Return whether a line reports a setting, whatever numbers it holds."""
    return bool(_SETTING.match(line))


def fault_line(line: str) -> FaultLine | None:
    """Return what a line with no reading in it says has gone wrong with a probe."""
    if known := _FAULT_LINES.get(line):
        return known
    if re.fullmatch(rf"{_W1}: crc=\w+ NO", line):
        return FaultLine(Fault.INVALID, precedes=True)
    if (
        len(line) > 200
        or not (_FAILURE.search(line) and _OF_A_PROBE.search(line))
        or _OF_SOMETHING_ELSE.search(line)
    ):
        return None
    # A chip's register of faults is printed after the reading that it spoils.
    return FaultLine(cause_in(line), amends=bool(re.fullmatch(r"Fault:? 0x\w+", line)), known=False)


def is_certain(line: str) -> bool:
    """Return whether a line is a reading beyond doubt, so that it need not repeat first."""
    return bool(_DALLAS.fullmatch(line)) or line.startswith((MQTT_LINE, "Temperature for the device "))


def known_fields(line: str) -> Fields:
    """Return the fields of a line from a DS18B20 sketch or a 3D printer, or for Teleplot or PLX-DAQ."""
    if match := _DALLAS.fullmatch(line):
        if not (match["address"] or match["value"]):
            return ()
        return (Field(match["address"] or DEFAULT_NAME, match["value"] or Fault.NO_SENSOR.value, "C"),)
    if match := re.fullmatch(rf"{_W1}t=(-?\d{{1,9}})", line):
        return (Field(DEFAULT_NAME, f"{int(match[1]) / 1000:.3f}", "C"),)
    if match := _TELEPLOT.fullmatch(line):
        value = value_field(match[1], f"{match[3]} {match[4] or ''}".strip())
        value = value if value.value is not None else value_field(match[1], match[3])
        return (*[Field("ms", match[2])] * bool(match[2]), value) if value.value else ()
    if line.startswith("DATA,"):
        cells = line.removeprefix("DATA,").split(",")
        return tuple(Field("", None) if _PLX_DAQ.fullmatch(c) else value_field("", c.strip()) for c in cells)
    if re.match(r"X: ?\S+[ ,]+Y: ?\S+[ ,]+Z:", line):
        return tuple(
            field._replace(
                label=field.label if field.label in "XYZ" else f"{field.label} position", unit=NO_UNIT
            )
            if re.fullmatch(r"(?:Count )?[A-Z]\d?", field.label) and field.label != "T" and not field.unit
            else field
            for field in split_fields(line)
        )
    return _printer_fields(line) if re.match(r"[TB]\d?:.*(?: /|@\d?:| W:)", line[:200]) else ()


def _printer_fields(line: str) -> Fields:
    """Read `T:80.00 /200.00 @:127`: a temperature, its setpoint and its heater's output."""
    fields: list[Field] = []
    for label, value, setpoint in _PRINTER.findall(line) if not _PRINTER.sub("", line) else ():
        is_probe = "@" not in label and label not in ("E", "W")
        fields += [Field(label, value, "C" if is_probe else NO_UNIT)] * (
            label != "W"
        )  # the time left to wait
        fields += [Field(f"{label} setpoint", setpoint, "C")] * bool(setpoint)
    return tuple(fields)
