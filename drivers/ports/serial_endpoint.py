"""A serial port or pyserial URL, as the place of a device that may come back under another name."""

from drivers.base import Driver
from drivers.ports.holders import holders, is_pseudo_terminal, is_someones_terminal
from drivers.ports.link import Endpoint, Link, Tap
from drivers.ports.listing import Whereabouts, is_url
from drivers.ports.port import Port


class SerialEndpoint(Endpoint):
    is_serial = True
    _whereabouts: Whereabouts

    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        port = Port(self.name, driver.serial, baud, tap)
        self._whereabouts = Whereabouts(self.name)
        return port

    def reopen(self, driver: Driver, baud: int, tap: Tap) -> Link | None:
        name = self._whereabouts.find()
        return Port(name, driver.serial, baud, tap) if name and not is_someones_terminal(name) else None

    def warnings(self) -> list[str]:
        # A pseudo-terminal is often held open by the program that feeds it.
        if is_url(self.name) or is_pseudo_terminal(self.name) or not (others := holders(self.name)):
            return []
        return [f"{self.name} is also open in {' and '.join(others)}, which may take its data: close that."]
