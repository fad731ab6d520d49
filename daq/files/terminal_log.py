"""A terminal's log of a device: told from a table, and read as `record` would have read the device."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from daq.files.cells import Kind, kind_of, shapes_of
from daq.files.dialect import SPACES, UNDIVIDED, find_separator, is_comment, split_lines
from daq.files.findings import Findings
from daq.files.layout import kinds_of
from daq.files.line_stamps import has_stamped_columns, split_marked, split_plain
from daq.files.log_table import log_table
from daq.files.table import Table, report_cut, sample_lines
from drivers.conventions.labels import is_familiar
from drivers.conventions.numbers import shape_of, split_number
from drivers.conventions.units import SCALES
from drivers.text import stock
from drivers.text.fields import STAMPED, TAG
from drivers.text.grammar import compile_pattern, split_line
from drivers.text.hints import Hints
from drivers.text.identity import subject_of
from drivers.text.lines import split_frames
from drivers.text.lone_numbers import times_come_between
from drivers.text.records import is_too_deep
from drivers.text.sentences import ABOUT
from fitting.notices import InputError

_BANNER = re.compile(r"=~=~=~.*PuTTY log")
_PROSE = re.compile(r"\b(?:DEBUG|INFO)\b.*\d|[^\W\d]{2}[:']* [^\W\d]{2,}:? -?\d")
_WORDS = re.compile(r"(?:[^\W\d]{2,}\b.*?){3}")
_JUDGED = 120  # lines


def read_log(data: bytes, hints: Hints, findings: Findings, keep_printed: bool = False) -> Table | bytes:
    """Return a log as a table, a log of plain columns as delimited text, and any other text as it is."""
    sample = [line for line in sample_lines(data, 400) if line.strip() and not _is_comment(line)]
    marked = 2 * sum(bool(split_marked(line)[0]) for line in sample[-20:]) > len(sample[-20:])
    split = split_marked if marked else split_plain
    parted = [split(line) for line in sample[-_JUDGED:]]
    by_lines = hints.describe_lines or any(map(is_too_deep, sample[:1])) or _is_no_table(parted)
    if not (by_lines or marked or has_stamped_columns(sample[-20:])):
        return data
    whole = _whole_lines(split_lines(data.decode(errors="replace")), findings)
    if by_lines:
        # A pattern is written for the line as the device sent it.
        lines = _unframed([(split_marked if hints.pattern else split)(line) for line in whole], hints)
        lines = [line for line in lines if not _BANNER.match(line[1])]
        if table := log_table(lines, hints, findings, keep_printed):
            return table
        if hints.describe_lines:
            raise InputError(
                "No line holds a reading, with this --pattern or --set: check them against the file."
            )
    lines = [split(line) for line in whole if not _BANNER.match(line)]
    if not any(stamp for stamp, _ in lines):
        return data
    return "".join(f"{line}\n" for line in _from_columns(lines, findings)).encode() or data


def _is_comment(line: str) -> bool:
    return is_comment(line) and not re.match(r"#\d+:", line)


def _is_no_table(lines: Sequence[tuple[str, str]]) -> bool:
    texts = [text.strip() for _, text in lines]
    if times_come_between(texts[-20:]):
        return True
    if not re.search(r"[^-+.,;\d\s]", "".join(texts[len(texts) // 2 :])):
        return False
    return _mostly_labelled(texts) or _mostly_prose(lines[-50:]) or _interrupted(texts)


def _mostly_labelled(lines: Sequence[str]) -> bool:
    """Settings above a table have labels too, but only a device repeats them, and no rows outnumber them."""
    shapes = [re.sub("0+", "0", shape) for shape in shapes_of(lines)]
    forms, examples = Counter(shapes), dict(zip(shapes, lines, strict=False))
    kinds: Counter[object] = Counter()
    rows = 0
    for form, count in forms.items():
        if labels := _labels_in(examples[form]):
            kinds[labels] += count * (1 + len(split_frames(examples[form], None)[0]))
        elif re.match(r'[\s"(\[|]*[-+]?0(?!.*crc=)|.*[,;\t] ?"?[-+]?0+[.,]0', form):
            rows += count
    return sum(count for count in kinds.values() if count > 1 or len(forms) == 1) > rows


def _labels_in(line: str) -> tuple[str, ...]:
    """Return a line's labels, if something ties them to their values, or a table could not hold the line."""
    frames = split_frames(line, None)[0]
    text = stock.without_chatter(frames[0] if frames else line)
    first, *cells = re.split(r"[,;\t|]", text)
    if cells and text[0] != "[" and kind_of(first) is Kind.STAMP:
        text = text[len(first) + 1 :].strip()
    fields = split_line(text)
    tied = (re.search(r"[:={/]|^I \(", text) or not cells) and any(
        field.value is not None and field.label and (field.owner or not field.loose) for field in fields
    )
    if cells and fields and fields[-1].value is None and fields[-1].loose:
        return ()  # only the last resort, a sentence, would fit this row
    glued = re.fullmatch(r"[^\W\d]+-?\d+\.\d+", text)
    framed = (
        frames or line.startswith(("DATA,TIME", "DATA,DATE", "$", "#")) or stock.without_chatter(line) != line
    )
    valued = [field for field in fields if field.value is not None]
    if cells and valued[1:] and not (valued[0].label or valued[1].label or framed):
        return ()  # a row, with a label in one of its cells
    is_sentence = all(field.loose for field in valued) and (
        valued[1:] or any(f.unit in SCALES for f in valued)
    )
    worded = not cells and (
        (is_sentence and text[:1].isalpha())
        or any(f.label == TAG or f.label.startswith(ABOUT) for f in fields)
    )
    return (
        tuple(field.label for field in fields if field.label != STAMPED)
        if tied or glued or framed or worded
        else ()
    )


def _mostly_prose(lines: Sequence[tuple[str, str]]) -> bool:
    """Tell whether numbers come among words, with no tab, comma or the like between them."""
    found = [
        _PROSE.search(text[:300])
        and (stamp or _WORDS.search(text[:300]))
        and not re.search(r"[\t;|]|,\S", re.sub(r"(?<=\d),(?=\d+ )", ".", text[:300]))
        for stamp, text in lines
        if re.search(r"\d", text)
    ]
    return len(found) > 2 and sum(map(bool, found)) > 0.6 * len(found)


def _interrupted(lines: Sequence[str]) -> bool:
    """Tell whether lines between the rows say what the next one is, or that a reading is false."""
    names: Counter[str] = Counter()
    for line, after in pairwise(lines):
        lone = split_number(after)
        if subject := subject_of(line):
            names[subject.name] += 1
        elif lone and (lone[1] or re.fullmatch(r"[^\W\d][^\d,;\t]{0,30}", line)):
            names[lone[1] or line] += 1  # a value on a line of its own, with its unit or under its label
    spoilt = any((report := stock.fault_line(line)) and (report.amends or report.precedes) for line in lines)
    usual = [count for count in names.values() if count > max(1, len(lines) / 20)]
    return spoilt or len(usual) > 1


def _unframed(lines: list[tuple[str, str]], hints: Hints) -> list[tuple[str, str]]:
    """Divide the lines of a device that ends none, and closes each frame with a mark instead."""
    if len(lines) > 20:
        return lines
    pattern = compile_pattern(hints.pattern) if hints.pattern else None
    parts = [(stamp, text, *split_frames(text, pattern)) for stamp, text in lines]
    return [
        (stamp, piece)
        for stamp, text, frames, rest in parts
        for piece in ([*frames, rest] if len(frames) > 1 else [text])
    ]


def _whole_lines(lines: list[str], findings: Findings) -> list[str]:
    """Leave out a last line that has no end, and is only the beginning of the usual ones."""
    *earlier, last = map(shape_of, lines[-30:])
    if not last.strip() or last in earlier or not any(shape.startswith(last) for shape in earlier):
        return lines
    report_cut(lines[-1], findings)
    return lines[:-1]


def _from_columns(lines: Sequence[tuple[str, str]], findings: Findings) -> list[str]:
    """Make the stamp a first column."""
    findings.note("The file is a terminal's log.")
    separator = find_separator([sent for _, sent in lines[:2000]])
    joint = "\t" if separator == UNDIVIDED else separator
    table = []
    for stamp, sent in lines:
        kinds = kinds_of(sent, separator)
        if stock.is_setting(sent):
            table.append(f"# {sent}")
        elif is_comment(sent) or not kinds:
            table.append(sent)
        elif kinds.count(Kind.WORD) == len(kinds):
            is_header = separator not in (SPACES, UNDIVIDED) or is_familiar(sent.split())
            table.append(f"clock{joint}{sent}" if is_header else f"# {sent}")
        elif stamp:
            table.append(f'"{stamp}"{joint}{sent}')
    return table
