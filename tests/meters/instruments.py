"""A mock of each device, written from its published protocol, and a port that leads to one."""

import re
import struct
import time

from pymodbus.framer import FramerRTU


class Instrument:
    """Two probes. A temperature of None is a broken probe."""

    channels = ("T1", "T2")
    settings = ()  # what the driver needs to read both

    def __init__(self, first=23.5, second=-12.3):
        self.probes = [first, second]
        self._unread = b""

    def receive(self, data):
        """Take bytes from the host, and return the bytes sent in answer."""
        *lines, self._unread = (self._unread + data).split(b"\n")
        replies = [reply for line in lines for reply in self.obey(line.decode("latin-1").strip())]
        return "".join(f"{reply}\r\n" for reply in replies).encode("latin-1")

    def obey(self, command):
        return []

    def unasked(self):
        return b""

    @property
    def tenths(self):
        return [round(10 * (celsius or 0)) for celsius in self.probes]

    def flags(self, broken, negative=0):
        return [broken if celsius is None else negative * (celsius < 0) for celsius in self.probes]


class Arduino(Instrument):
    def unasked(self):
        first, second = ("nan" if celsius is None else f"{celsius:.2f}" for celsius in self.probes)
        return f"T1:{first},T2:{second}\r\n".encode()


class TC4(Instrument):
    def __init__(self, *probes):
        super().__init__(*probes)
        self.restart()

    def restart(self):
        self.active, self.celsius = "1200", False

    def obey(self, command):
        match command.split(";"):
            case ["CHAN", digits] if len(digits) == 4:
                self.active = digits
                return [f"# Active channels set to {digits}"]
            case ["UNITS", scale]:
                self.celsius = scale == "C"
            case ["READ"]:
                inputs = [16000 if celsius is None else celsius for celsius in [*self.probes, 30, 40]]
                values = [21, *(inputs[int(digit) - 1] for digit in self.active if digit != "0")]
                shown = [value if self.celsius else value * 1.8 + 32 for value in values]
                return [self.line(*shown)]
        return []

    def line(self, junction, *inputs):
        return ",".join(f"{value:.2f}" for value in [junction, *inputs, 0, 0])


class AndroidTC4(TC4):
    """aArtisanQ_PID compiled with ANDROID: a rate of rise follows each temperature."""

    def line(self, junction, *inputs):
        return ",".join([f"{junction:.1f}", *(f"{value:.2f},-3.4" for value in inputs), "0,0,0.00"])


class Center309(Instrument):
    def receive(self, data):
        first, second = self.flags(broken=1)
        frame = b"\x02\x80" + bytes(5) + struct.pack(">4h", *self.tenths, 0, 0) + bytes(24)
        return (frame + bytes([0b1100 | second << 1 | first, 0, 0, 0, 0, 3])) * data.count(b"A")


class Center301(Instrument):
    def receive(self, data):
        first, second = self.flags(broken=1, negative=2)
        digits = bytes.fromhex("".join(f"{abs(tenths):04d}" for tenths in self.tenths))
        return bytes([2, 0x80, 0x80 | second << 3 | first, *digits, 3]) * data.count(b"A")


class MS6514(Instrument):
    def unasked(self):
        flags = [0x08 | flag for flag in self.flags(broken=0x40, negative=0x80)]
        return b"\x65\x14" + struct.pack(">3x2Hx3B3x", *map(abs, self.tenths), 1, *flags) + b"\r\n"


class HH806(Instrument):
    settings = (("unit", "C"),)

    def receive(self, data):
        frame = b"\x3e\x0f\0\0"
        for flag, tenths in zip(self.flags(broken=0x08), self.tenths, strict=True):
            frame += struct.pack(">Bh", 0x10 | flag, tenths) + b"\x0b\x01"
        return (frame + bytes([sum(frame) % 256, 0])) * data.count(b"#0A0000NA2\r\n")


class TCLab(Instrument):
    def __init__(self, *probes):
        super().__init__(*probes)
        self.heaters = [0.0, 0.0]
        self.commands = []

    def obey(self, command):
        self.commands.append(command)
        match command.split():
            case ["VER"]:
                return ["TCLab Firmware 2.0.1 Arduino Uno"]
            case ["Q1" | "Q2" as heater, power]:
                self.heaters[heater == "Q2"] = float(power)
                return [f"{float(power):.3f}"]
            case ["SCAN"]:
                sensors = [-50 if celsius is None else celsius for celsius in self.probes]  # 0 V
                return [f"{value:.3f}" for value in [*sensors, *self.heaters]]
        self.heaters = [0.0, 0.0]
        return ["Stop" if command == "X" else command]


class Keysight(Instrument):
    channels = ("CH101", "CH102")
    settings = (("channels", "101:102"),)
    scan = ()
    checks_for_open = False

    def obey(self, command):
        if command.startswith("ROUT:SCAN"):
            self.scan = [int(channel) - 101 for channel in re.findall(r"\d{3}", command)]
        self.checks_for_open |= ":CHEC ON" in command
        broken = 9.9e37 if self.checks_for_open else 22.0
        values = [broken if self.probes[index] is None else self.probes[index] for index in self.scan]
        replies = {
            "*IDN?": "HEWLETT-PACKARD,34970A,0,13-2-2",
            "SYST:ERR?": '+0,"No error"',
            "READ?": ",".join(f"{value:+.8E}" for value in values),
        }
        return [replies[command]] if command in replies else []


class OldKeysight(Keysight):
    """Firmware that has no NPLC for temperature."""

    refused = False

    def obey(self, command):
        self.refused = command != "*CLS" and (self.refused or "TEMP:NPLC" in command)
        return (
            ['-113,"Undefined header"'] if command == "SYST:ERR?" and self.refused else super().obey(command)
        )


class Modbus(Instrument):
    settings = (("count", "2"),)

    def receive(self, data):
        words = [flag or tenths for flag, tenths in zip(self.flags(broken=0x7FFF), self.tenths, strict=True)]
        reply = modbus_frame(struct.pack(">3B2h", 1, 3, 4, *words))
        return reply * data.count(modbus_frame(bytes([1, 3, 0, 0, 0, 2])))


def modbus_frame(body):
    return body + FramerRTU.compute_CRC(body).to_bytes(2)


INSTRUMENTS = {
    "arduino": Arduino,
    "tc4": TC4,
    "center309": Center309,
    "center301": Center301,
    "ms6514": MS6514,
    "hh806": HH806,
    "tclab": TCLab,
    "34970a": Keysight,
    "modbus": Modbus,
}


class Cable:
    """A port with an instrument at its other end. `damage` alters each reply on its way."""

    def __init__(self, instrument):
        self.instrument = instrument
        self.damage = bytes
        self.unread = b""

    def write(self, data):
        self.unread += self.damage(self.instrument.receive(data))

    def read(self, size=1):
        if not self.unread:
            time.sleep(0.001)
        data, self.unread = self.unread[:size], self.unread[size:]
        return data

    def reset_input_buffer(self):
        self.unread = b""
