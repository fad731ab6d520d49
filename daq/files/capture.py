"""A terminal's log of a serial port, rewritten as a table for the same reader as any other."""

import re
from collections.abc import Sequence

from daq.files.cells import Kind, shape_of
from daq.files.dialect import SPACES, UNDIVIDED, find_separator, is_comment, split_lines
from daq.files.findings import Findings
from daq.files.headings import is_familiar
from daq.files.labelled import from_labels, mostly_labelled
from daq.files.layout import kinds_of
from daq.files.line_stamps import has_stamped_columns, split_marked, split_plain
from daq.files.sentences import from_sentences
from daq.files.table import report_cut, sample_lines

_BANNER = re.compile(r"=~=~=~.*PuTTY log")
_PROSE = re.compile(r"\b(?:DEBUG|INFO)\b.*\d|[^\W\d]{2}[:']* [^\W\d]{2,}:? -?\d")
_WORDS = re.compile(r"(?:[^\W\d]{2,}\b.*?){3}")


def as_table(data: bytes, findings: Findings) -> bytes:
    """Return a capture as delimited text, and any other text as it is."""
    sample = [line for line in sample_lines(data, 400) if line.strip() and not is_comment(line)]
    marked = 2 * sum(bool(split_marked(line)[0]) for line in sample[-20:]) > len(sample[-20:])
    split = split_marked if marked else split_plain
    if not marked and not re.search(r"[^-+.,;\d\s]", "".join(sample[len(sample) // 2 :])):
        return data
    labelled = mostly_labelled([split(line)[1] for line in sample])
    prose = _mostly_prose([split(line) for line in sample[-50:]])
    if not (marked or labelled or prose or has_stamped_columns(sample[-20:])):
        return data
    whole = _whole_lines(split_lines(data.decode(errors="replace")), findings)
    lines = [split(line) for line in whole if not _BANNER.match(line)]
    table = from_labels(lines, findings) if labelled else [] if prose else _from_columns(lines, findings)
    table = table or from_sentences(lines, findings)
    return "".join(f"{line}\n" for line in table).encode() or data


def _whole_lines(lines: list[str], findings: Findings) -> list[str]:
    """Leave out a last line that has no end, and is only the beginning of the usual ones."""
    *earlier, last = map(shape_of, lines[-30:])
    if not last.strip() or last in earlier or not any(shape.startswith(last) for shape in earlier):
        return lines
    report_cut(lines[-1], findings)
    return lines[:-1]


def _mostly_prose(lines: Sequence[tuple[str, str]]) -> bool:
    """Tell whether numbers come among words, with no tab, comma or the like between them."""
    found = [
        _PROSE.search(text[:300])
        and (stamp or _WORDS.search(text[:300]))
        and not re.search(r"[\t;|]|,\S", re.sub(r"(?<=\d),(?=\d+ )", ".", text[:300]))
        for stamp, text in lines
    ]
    return len(lines) > 2 and sum(map(bool, found)) > 0.8 * len(lines)


def _from_columns(lines: Sequence[tuple[str, str]], findings: Findings) -> list[str]:
    """Make the stamp a first column."""
    findings.note("The file is a terminal's log.")
    separator = find_separator([sent for _, sent in lines[:2000]])
    joint = "\t" if separator == UNDIVIDED else separator
    table = []
    for stamp, sent in lines:
        kinds = kinds_of(sent, separator)
        if is_comment(sent) or not kinds:
            table.append(sent)
        elif kinds.count(Kind.WORD) == len(kinds):
            is_header = separator not in (SPACES, UNDIVIDED) or is_familiar(sent.split())
            table.append(f"clock{joint}{sent}" if is_header else f"# {sent}")
        elif stamp:
            table.append(f'"{stamp}"{joint}{sent}')
    return table
