"""Lines of prose that differ only in their numbers, rewritten as a table with a column for each number."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from daq.files.findings import Findings, counted, quoted
from daq.files.vocabulary import TEMPERATURE, TIME_UNITS, known_unit
from daq.units import TEMPERATURE_SCALES

_VALUE = re.compile(r"((?<![\w.])-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\d.]*\d)|\b(?i:nan|inf|ovf)\b)")
# A word that ends in a colon is the label of the next number.
_UNIT = re.compile(r" ?((?:[°º*'] ?|deg(?:rees)? )?[^\W\d_]+|[%°℃℉])(?!\w|(?<![s°nh])[:=] ?$)")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(\d+),(\d+)(?![.,]?\d)")
_LONGEST, _MOST_FORMS = 500, 32

Form = tuple[str, ...]  # the text before, between and after a line's numbers


def from_sentences(lines: Sequence[tuple[str, str]], findings: Findings) -> list[str]:
    """Return the lines of a table, given (stamp, text) pairs; none if no sentence repeats."""
    commas = not any(re.search(r"\d\.\d", text) for _, text in lines[:400])
    texts = [" ".join(text.split()) if len(text) <= _LONGEST else "" for _, text in lines]
    pieces = [_VALUE.split(_DECIMAL_COMMA.sub(r"\1.\2", text) if commas else text) for text in texts]
    columns = _columns(pieces)
    rows: list[dict[tuple[Form, int], str]] = []
    stamps: list[str] = []
    others: list[str] = []
    for (stamp, text), parts in zip(lines, pieces, strict=True):
        form = _form(parts)
        cells = {(form, n): value for n, value in enumerate(parts[1::2]) if (form, n) in columns}
        if not cells:
            others += [text] * bool(parts[1:])
        elif rows and not cells.keys() & rows[-1].keys() and stamp in ("", stamps[-1]):
            rows[-1] |= cells
        else:
            rows.append(cells)
            stamps.append(stamp)
    if len(rows) < 3:
        return []
    findings.note("The same sentences repeat, and each number that changes in them was given a column.")
    if others:
        example = quoted(others[-1])
        findings.warn("rows-left-out", f"Left out {counted(len(others), 'other line')}, such as {example}.")
    table = [list(columns.values()), *([row.get(key, "") for key in columns] for row in rows)]
    if any(stamps):
        table = [[stamp, *row] for stamp, row in zip(["clock", *stamps], table, strict=True)]
    return ["\t".join(row) for row in table]


def _form(parts: list[str]) -> Form:
    """The first of some minutes is written without its plural."""
    return tuple(re.sub(r"^( (?:second|minute|hour|min|sec))s\b", r"\1", text) for text in parts[::2])


def _columns(pieces: Sequence[list[str]]) -> dict[tuple[Form, int], str]:
    """Return the heading of each number that changes, or is a temperature, in a sentence that repeats."""
    forms = Counter(_form(parts) for parts in pieces if parts[1:]).most_common(_MOST_FORMS)
    usual = {form for form, count in forms if count >= max(3, forms[0][1] / 10)}
    seen = defaultdict(set)
    for parts in pieces[:2000]:
        if (form := _form(parts)) in usual:
            for place, value in enumerate(parts[1::2]):
                seen[form, place].add(value)
    headings = {}
    for (form, place), values in seen.items():
        name, unit = _label(form[place], follows_number=place > 0), _unit(form[place + 1])[0]
        if len(values) > 1 or unit in TEMPERATURE_SCALES or (TEMPERATURE(name) and "." in min(values)):
            name = name or ("time" if unit in TIME_UNITS else "value")
            headings[form, place] = f"{name} ({unit})" if unit else name
    return headings


def _unit(text: str) -> tuple[str, str]:
    """Return the unit that some text begins with, and the rest of it."""
    match = _UNIT.match(text)
    unit = known_unit(match[1]) if match else ""
    return (unit, text[match.end() :]) if match and unit else ("", text)


def _label(text: str, follows_number: bool) -> str:
    text = _unit(text)[1] if follows_number else text
    words = re.findall(r"[^\W\d][\w/°]*", re.split(r"[,;|\]]| - ", text.rstrip(" ,;|-"))[-1])
    return " ".join(words[-3:])
