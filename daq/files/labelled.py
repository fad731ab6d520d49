"""Lines with a label before each value, read as `record` reads them and rewritten as a table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from daq.files.cells import parse_cells, shape_of
from daq.files.findings import Findings, counted, quoted
from daq.files.timing.trends import typical_step

_LABELLED = re.compile(
    r"(?<!\w)(?<!^0 )(?<!^0\.0 )[^\W\d]\w*[\])\"]? ?[:=]\s*[-+]?(?:0|nan)|^[^\W\d]{2,}-?0\.0$|\) is: -?0"
)
_DECIMAL_COMMA = re.compile(r"([:=] ?-?\d+),(?=\d++(?!,\d))")
_TICKS = {1e-6: "us", 1e-3: "ms", 1.0: "s"}
_STATED_TICK = re.compile(r"(?i)milli|micro|(?<![a-z])[mµu]?s(ec\w*)?(?![a-z])")
# No board counts in these, so the device's parser does not know them.
_SLOW_TIME = re.compile(r"(?i)\d ?(min(ute)?s?|h|hours?)\b(?! ?[:=])|^[\d.]+ ?(s|min|h):")


def mostly_labelled(lines: Sequence[str]) -> bool:
    """Settings above a table have labels too, but only a device repeats them."""
    forms = Counter(re.sub("0+", "0", shape_of("\n".join(line.strip()[:300] for line in lines))).split("\n"))
    labelled = sum(count for form, count in forms.items() if count > 1 and _LABELLED.search(form))
    others = sum(count for form, count in forms.items() if "0" in form and not _LABELLED.search(form))
    return labelled > others


def from_labels(lines: Sequence[tuple[str, str]], findings: Findings) -> list[str]:
    """Read the lines as `record` would have, and give each label a column; nothing if that fails."""
    from drivers.messages import Note, Rejected, Sample
    from drivers.text.parser import TextParser

    arrivals = _arrivals([stamp for stamp, _ in lines])
    latest: Iterable[str] = accumulate((stamp for stamp, _ in lines), lambda before, stamp: stamp or before)
    stamps = dict(zip(arrivals, latest, strict=True))
    if not any(re.search(r"\d\.\d", sent) for _, sent in lines[-50:]):
        lines = [(stamp, _DECIMAL_COMMA.sub(r"\1.", sent)) for stamp, sent in lines]
    parser = TextParser(unit="")
    messages = [m for at, (_, sent) in zip(arrivals, lines, strict=True) for m in parser.feed(sent, at)]
    messages += parser.finish()
    samples = [message for message in messages if isinstance(message, Sample)]
    notes = [message for message in messages if isinstance(message, Note)]
    recent = [sent[:300] for _, sent in lines[-50:] if re.search(r"\d", sent)]
    if (
        10 * len(samples) < len(notes)
        or not samples
        or 2 * sum(bool(_SLOW_TIME.search(s)) for s in recent) > len(recent)
    ):
        return []
    findings.note("The file is a terminal's log, with a label before each value.")
    if notes:
        findings.note(f"Left out {counted(len(notes), 'line')} of text, such as {quoted(notes[-1].text)}.")
    if rejected := [
        message.data.decode(errors="replace") for message in messages if isinstance(message, Rejected)
    ]:
        findings.warn(
            "rows-left-out",
            f"Left out {counted(len(rejected), 'damaged line')}, such as {quoted(rejected[0])}.",
        )
    units = {name: sample.units.get(name, "") for sample in samples for name in sample.readings}
    columns = {}
    if any(stamps.values()):
        columns["clock"] = [stamps.get(sample.arrived, "") for sample in samples]
    if ticked := [sample for sample in samples if sample.ticks is not None]:
        stated = any(map(_STATED_TICK.search, recent))
        heading = _clock_heading([s.ticks or 0.0 for s in ticked], ticked[0].tick, stated, findings)
        columns[heading] = ["" if s.ticks is None else f"{s.ticks:.6f}" for s in samples]
    for name, unit in units.items():
        readings = (sample.readings.get(name, "") for sample in samples)
        columns[f"{name} ({unit})" if unit else name] = [
            repr(value) if isinstance(value, float) else "nan" if value else "" for value in readings
        ]
    simulated = [f"# simulated: {note.text}" for note in notes if note.kind == "simulated"]
    return [*simulated, "\t".join(columns), *map("\t".join, zip(*columns.values(), strict=True))]


def _clock_heading(ticks: list[float], tick: float, stated: bool, findings: Findings) -> str:
    """Give the device's clock its unit, unless it could as well be a person's seconds or an epoch."""
    if tick not in _TICKS or not (stated or (ticks[0] < 6e8 and typical_step(np.array(ticks)) >= 100)):
        return "time"
    if not stated:
        findings.note(f"The device's clock has no unit, and looks like {_TICKS[tick]}; --time-unit sets it.")
    return f"time ({_TICKS[tick]})"


def _arrivals(stamps: Sequence[str]) -> list[float]:
    """Return a time for each line that always rises, and keeps the pauses between a sketch's cycles."""
    clock = parse_cells(stamps)["clock"]
    pauses = np.clip(np.nan_to_num(np.diff(clock, prepend=np.nan)), 0, 0.4)
    return np.cumsum(pauses + 1e-6).tolist()
