"""Failures of a device or its port. Each message names the cause and the remedy."""


class DeviceError(Exception):
    """The device cannot be reached or understood."""


class SettingError(DeviceError, ValueError):
    """What the caller asked for is wrong, such as an unknown driver or a port that does not exist."""


class LimitError(SettingError):
    """The input is larger than a stated limit."""


class ReplyError(DeviceError):
    """One reply was missing or damaged; asking again may work. `received` is empty after silence."""

    def __init__(self, reason: str, received: bytes = b"") -> None:
        super().__init__(reason)
        self.received = received
