"""Drivers by name: the built-in ones, and those that other packages add through an entry point."""

import re
from importlib.metadata import EntryPoint, entry_points

from drivers.base import Driver, PolledDriver, StreamedDriver
from drivers.errors import DeviceError, SettingError

ENTRY_POINT_GROUP = "thermodaq.drivers"
DEFAULT = "arduino"

BUILT_IN = {
    "arduino": "drivers.text.driver:ArduinoText",
    "tc4": "drivers.meters.tc4:TC4",
    "center309": "drivers.meters.center309:Center309",
    "center301": "drivers.meters.center301:Center301",
    "ms6514": "drivers.meters.ms6514:MS6514",
    "hh806": "drivers.meters.hh806:HH806",
    "tclab": "drivers.meters.tclab:TCLab",
    "34970a": "drivers.meters.keysight34970a:Keysight34970A",
    "modbus": "drivers.meters.modbus:ModbusRTU",
}

# Drivers that read one kind of source, which chooses them itself, and no serial port.
OF_SOURCES = {"w1": "drivers.sources.w1_driver:OneWireThermometers"}

# Sister models, which speak the same protocol, and other names that people will try.
ALIASES = {
    "center304": "center309",
    "k204": "center309",
    "center303": "center301",
    "hh303": "center301",
    "tc0301": "center301",
    "hh806au": "hh806",
    "hh802": "hh806",
    "tmd56": "hh806",
    "keysight": "34970a",
    "34970": "34970a",
    "34972": "34970a",
    "34972a": "34970a",
    "daq970a": "34970a",
    "mastech": "ms6514",
    "modbusrtu": "modbus",
    "text": "arduino",
    "arduinotext": "arduino",
}
_MAKER = re.compile(r"^(?:mastech|omega|voltcraft|amprobe|perfectprime|keysight|agilent|hp)(?=.)")


def driver_names() -> list[str]:
    return list(dict.fromkeys([*BUILT_IN, *OF_SOURCES, *sorted(entry_points(group=ENTRY_POINT_GROUP).names)]))


def find_driver(name: str) -> type[Driver]:
    """Return the driver class of this name. Another package cannot replace a built-in one."""
    plain = _MAKER.sub("", re.sub(r"[-_ ]", "", name.casefold()))
    if target := (BUILT_IN | OF_SOURCES).get(ALIASES.get(plain, plain)):
        return EntryPoint(name, target, ENTRY_POINT_GROUP).load()
    for entry in entry_points(group=ENTRY_POINT_GROUP, name=name):
        return _load_third_party(entry)
    raise SettingError(f"There is no driver {name!r}: choose from {', '.join(driver_names())}.")


def _load_third_party(entry: EntryPoint) -> type[Driver]:
    remedy = "update or remove the package that provides it"
    try:
        driver = entry.load()
    except Exception as error:
        raise DeviceError(f"The driver {entry.name!r} failed to load ({error}): {remedy}.") from error
    if not (isinstance(driver, type) and issubclass(driver, PolledDriver | StreamedDriver)):
        raise DeviceError(f"{entry.value} is not a PolledDriver or StreamedDriver class: {remedy}.")
    return driver
