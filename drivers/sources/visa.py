"""An instrument that VISA reaches, over a network, USB, GPIB or RS-232."""

from drivers.base import Driver, PolledDriver
from drivers.errors import SettingError
from drivers.ports.link import Endpoint, Link, Tap
from drivers.sources.extras import require


class Visa(Endpoint):
    SETTINGS = ("backend",)
    default_driver = "34970a"
    retry = 0.5
    remedy = "check its address, its cable, and that it is switched on"

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._resource = text.partition("://")[2]
        if not self._resource:
            raise SettingError(
                "visa:// names no instrument: write it like visa://TCPIP::192.168.1.20::INSTR."
            )

    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        require("pyvisa", "visa", "pyvisa pyvisa-py")
        from drivers.sources.visa_link import VisaLink, open_resource

        assert isinstance(driver, PolledDriver)
        resource = open_resource(self._resource, self.settings.get("backend", ""))
        link = VisaLink(self.name, tap, resource, driver)
        link.prepare(baud)
        return link

    def objection(self, kind: type[Driver]) -> str:
        return "" if issubclass(kind, PolledDriver) else "an instrument there speaks only when asked"

    def why_silent(self, heard: bool) -> str:
        return "" if heard else f"{self.name} does not answer: {self.remedy}. For a slow one, raise --wait."
