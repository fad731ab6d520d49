"""The ports and drivers at hand, laid out for people and as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass

from daq.report.document import Document, Section, Table
from daq.results.result import Result
from drivers.base import Driver, Setting
from drivers.errors import DeviceError
from drivers.ports.listing import PortInfo, list_ports
from drivers.registry import driver_names, find_driver
from fitting.notices import Notice

_OTHER_SOURCES = (
    "`record` also reads - (standard input), a FIFO, mqtt://HOST/TOPIC, w1:// and visa://RESOURCE."
)


@dataclass(frozen=True)
class Ports(Result):
    ports: tuple[PortInfo, ...]

    def _json(self) -> Mapping[str, object]:
        return {"ports": [{**vars(info), "board": info.board} for info in self.ports]}

    def document(self) -> Document:
        advice = "Plug the device in with a cable that carries data, or try `thermodaq simulate hotdog`."
        if not self.ports:
            return Document("No serial ports were found.", f"{advice} {_OTHER_SOURCES}")
        rows = [(i.port, i.board or "", i.description, i.serial_number or "") for i in self.ports]
        table = Table(("Port", "Probably", "Description", "Serial number"), rows)
        if self.ports[0].vendor is None:
            advice = f"None is on USB. {advice}"
        else:
            advice = f"Record with: thermodaq record {self.ports[0].port} -o run.csv"
        return Document(
            "Serial ports",
            sections=[Section(f"{len(rows)} found", [table, advice, _OTHER_SOURCES], in_terminal=True)],
        )


@dataclass(frozen=True)
class Drivers(Result):
    drivers: Mapping[str, type[Driver]]
    warnings: tuple[Notice, ...]

    def _json(self) -> Mapping[str, object]:
        listed = [
            {
                "name": name,
                "title": kind.title,
                "settings": {k: _explained(s) for k, s in kind.SETTINGS.items()},
            }
            for name, kind in self.drivers.items()
        ]
        return {"drivers": listed, "warnings": self.warnings}

    def document(self) -> Document:
        sections = [
            Section(
                f"{name}: {kind.title}",
                [f"  {key}: {_explained(setting)}" for key, setting in kind.SETTINGS.items()],
                in_terminal=True,
            )
            for name, kind in self.drivers.items()
        ]
        usage = "thermodaq record PORT -o RUN.csv --driver NAME --set KEY=VALUE"
        return Document("Drivers and their settings", usage, warnings=self.warnings, sections=sections)


def ports(drivers: bool | None = None) -> Ports | Drivers:
    if not drivers:
        return Ports(tuple(list_ports()))
    found, warnings = {}, []
    for name in driver_names():
        try:
            found[name] = find_driver(name)
        except DeviceError as error:
            warnings.append(Notice("broken-driver", str(error)))
    return Drivers(found, tuple(warnings))


def _explained(setting: Setting) -> str:
    choices = f" One of {', '.join(setting.choices)}." if setting.choices else ""
    return setting.help + choices + ("" if setting.default is None else f" Default: {setting.default}.")
