"""Who may see a page, and who may use its controls."""

import ipaddress
import secrets
import socket
from urllib.parse import urlsplit


class Access:
    """The rules for a server asked to listen on `host`, and bound to the IP address `bound`.

    One that is `private` has a token even on loopback, which the computer's other users can reach.
    """

    def __init__(self, host: str, bound: str, private: bool = False) -> None:
        address = ipaddress.ip_address(bound)
        self.exposed = not address.is_loopback
        self.token = secrets.token_urlsafe(16) if self.exposed or private else ""
        self.name = socket.gethostname() if address.is_unspecified else host
        machine = self.name.lower()
        self._names = {"localhost", machine, machine.partition(".")[0] + ".local"}

    def url(self, port: int) -> str:
        # In the fragment, the token stays out of requests and logs.
        name = f"[{self.name}]" if ":" in self.name else self.name
        return f"http://{name}:{port}/" + (f"#token={self.token}" if self.token else "")

    def may_view(self, host: str, origin: str | None) -> bool:
        """Refuse other sites' pages, and other sites' names pointed at this address (DNS rebinding)."""
        if origin is not None and origin.lower() != f"http://{host.lower()}":
            return False
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or ipaddress.ip_address(name).is_loopback or self.exposed
        except ValueError:
            return False

    def may_control(self, token: str) -> bool:
        return not self.token or secrets.compare_digest(token.encode(), self.token.encode())
