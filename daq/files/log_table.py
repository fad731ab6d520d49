"""A saved log's lines, read as `record` reads them and gathered into a table."""

from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from daq.files import limits
from daq.files.cells import Cells, parse_cells
from daq.files.findings import Findings, counted, quoted
from daq.files.table import Column, Table
from daq.files.timing.dates import DAY
from daq.files.timing.trends import typical_step
from daq.units import from_si
from drivers.conventions.labels import Heading
from drivers.conventions.units import DIFFERENCE, FIRST_EPOCH, PARTS_OF_A_DEGREE, TIME_UNITS
from drivers.messages import Fault, Message, Rejected, Sample
from drivers.screening import Screen
from drivers.text.hints import Hints
from drivers.text.parser import TextParser


def log_table(
    lines: Sequence[tuple[str, str]], hints: Hints, findings: Findings, keep_printed: bool = False
) -> Table | None:
    """Return the table in (stamp, text) pairs, or None if they hold no readings."""
    parser = TextParser(hints, saved=True, most_channels=limits.COLUMNS)
    arrivals = _arrivals([stamp for stamp, _ in lines])
    gathered, unscreened = _Gathered(), _Gathered() if keep_printed else None
    for message in _messages(parser, Screen(raw=hints.millidegrees == "no"), lines, arrivals, unscreened):
        gathered.add(message)
    if not gathered.arrived:
        return None
    findings.note("The file is a terminal's log, and was read as `record` reads a device.")
    gathered.report(findings)
    size, channels = len(gathered.arrived), parser.channels
    names = [name for name in {**channels.units, **gathered.readings} if name in gathered.readings]
    limits.check_table(size, len(names))
    columns = [(Heading("clock", text="clock"), cells)] if (cells := gathered.stamps(lines, arrivals)) else []
    if not np.isnan(ticks := np.array(gathered.ticks)).all():
        columns.append(
            (_clock_heading(parser, ticks, gathered.tick, findings), Cells(size, {"number": ticks}))
        )
    times = [Column(number, *column) for number, column in enumerate(columns, start=1)]
    readings = [
        Column(
            number,
            Heading(name, channels.units.get(name, "C"), name),
            gathered.cells(name),
            settled=True,
            assumed_unit=channels.assumed.get(name, ""),
            printed=_as_printed(unscreened.cells(name), name, parser) if unscreened else None,
        )
        for number, name in enumerate(names, start=len(times) + 1)
    ]
    return Table([*times, *readings], gathered.comments)


def _messages(
    parser: TextParser,
    screen: Screen,
    lines: Sequence[tuple[str, str]],
    arrivals: Sequence[float],
    unscreened: "_Gathered | None",
) -> Iterator[Message]:
    def screened(messages: Sequence[Message]) -> list[Message]:
        if unscreened:
            for message in messages:
                unscreened.add(message)
        return screen.feed(messages)

    for arrived, (_, text) in zip(arrivals, lines, strict=True):
        if messages := parser.feed(text, arrived):
            yield from screened(messages)
    yield from screened(parser.finish())
    yield from screen.finish()


def _as_printed(cells: Cells, name: str, parser: TextParser) -> Cells:
    """Undo the parser's conversion to °C. Of a reading that is printed in several scales, it prefers °C."""
    scales = {scale for layout in parser.kinds.layouts.values() for scale in layout.scales_of(name)}
    if not scales or "" in scales:
        return cells
    kind = "temperature difference" if parser.channels.units[name] == DIFFERENCE else "temperature"
    scale, values = min(scales), cells["number"]
    values = values * PARTS_OF_A_DEGREE[scale] if scale in PARTS_OF_A_DEGREE else from_si(values, kind, scale)
    # The conversion was rounded in its sixth decimal.
    return Cells(cells.size, cells.fields | {"number": values.round(5)})


class _Gathered:
    """Messages, kept compactly: a log may have millions."""

    def __init__(self) -> None:
        self.arrived, self.ticks, self.tick = array("d"), array("d"), 1.0
        self.readings: dict[str, tuple[array[int], array[float]]] = {}  # rows, and their values
        self.comments: list[str] = []
        self._faults: dict[str, dict[int, str]] = {}
        self._written: list[str] = []
        self._warnings: dict[str, None] = {}
        self._left_out = {"line": (0, ""), "damaged line": (0, "")}  # how many, and the first

    def add(self, message: Message) -> None:
        if isinstance(message, Sample):
            self._add_sample(message)
        elif isinstance(message, Rejected):
            self._leave_out("damaged line", message.data.decode(errors="replace"))
        elif message.kind == "warning" and len(self._warnings) < 20:
            self._warnings[message.text] = None
        elif message.kind == "simulated" or message.text.startswith("#"):
            self.comments.append(
                f"# simulated: {message.text}" if message.kind == "simulated" else message.text
            )
        elif message.kind == "note":
            self._leave_out("line", message.text)

    def report(self, findings: Findings) -> None:
        for text in self._warnings:
            findings.warn("device", text)
        if (found := self._left_out["line"])[0]:
            findings.note(f"Left out {counted(found[0], 'line')} of text, such as {quoted(found[1])}.")
        if (found := self._left_out["damaged line"])[0]:
            findings.warn(
                "rows-left-out", f"Left out {counted(found[0], 'damaged line')}, such as {quoted(found[1])}."
            )

    def stamps(self, lines: Sequence[tuple[str, str]], arrivals: Sequence[float]) -> Cells | None:
        """Return the time of day of each row: the terminal's, or else the one in its line."""
        stamped = [(arrived, stamp) for arrived, (stamp, _) in zip(arrivals, lines, strict=True) if stamp]
        dated = any(len(written) > 14 for written in self._written[:10])
        if stamped and not (dated and len(stamped[0][1]) <= 14):
            places = np.searchsorted([arrived for arrived, _ in stamped], self.arrived, "right") - 1
            return parse_cells([stamped[place][1] if place >= 0 else "" for place in places])
        return parse_cells(self._written) if any(self._written) else None

    def cells(self, name: str) -> Cells:
        rows, values = self.readings[name]
        cells = Cells(len(self.arrived), {"number": np.full(len(self.arrived), np.nan)})
        cells.fields["number"][np.array(rows, np.intp)] = values
        if faults := self._faults.get(name):
            cells.fields["fault"] = np.full(cells.size, "", object)
            cells.fields["fault"][list(faults)] = list(faults.values())
        return cells

    def _add_sample(self, sample: Sample) -> None:
        row = len(self.arrived)
        self.arrived.append(sample.arrived)
        self._written.append(sample.written_time)
        self.ticks.append(np.nan if sample.ticks is None else sample.ticks)
        self.tick = self.tick if sample.ticks is None else sample.tick
        for name, value in sample.readings.items():
            if name not in self.readings:
                self.readings[name] = array("q"), array("d")
            if isinstance(value, Fault):
                self._faults.setdefault(name, {})[row], value = value.value, np.inf
            self.readings[name][0].append(row)
            self.readings[name][1].append(value)

    def _leave_out(self, kind: str, text: str) -> None:
        count, example = self._left_out[kind]
        self._left_out[kind] = (count + 1, example or text)


def _clock_heading(parser: TextParser, ticks: np.ndarray, tick: float, findings: Findings) -> Heading:
    """Give the device's clock its unit, unless it could as well be a person's seconds or an epoch."""
    layout = next((layout for layout in parser.kinds.layouts.values() if layout.clock), None)
    label, unit = (
        (layout.clock.name or "time", layout.clock.unit) if layout and layout.clock else ("time", "")
    )
    # JSON comes from scripts and services as often as from boards.
    from_board = layout and not layout.in_json
    if not unit and from_board and tick < 1 and np.nanmin(ticks) < FIRST_EPOCH and typical_step(ticks) >= 100:
        unit = next(name for name, seconds in TIME_UNITS.items() if seconds == tick)
        findings.note(f"The device's clock has no unit, and looks like {unit}; --time-unit sets it.")
    return Heading("time", unit, label)


def _arrivals(stamps: Sequence[str]) -> list[float]:
    """Return a time for each line that always rises, and keeps the pauses between a sketch's cycles."""
    clock = parse_cells(stamps)["clock"]
    known = np.flatnonzero(np.isfinite(clock))
    pauses = np.zeros(clock.size)
    pauses[known[1:]] = np.minimum(np.diff(clock[known]) % DAY, 3600)
    return np.cumsum(pauses + 1e-6).tolist()
