"""A label or a header's cell, read as a name and a unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from drivers.conventions.units import TIME_UNITS, known_unit
from drivers.conventions.words import DATE, PLACE, TEMPERATURE, TIME

_BRACKETS = re.compile(r"\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]|<([^<>]*)>|\{([^{}]*)\}")
_AFTER_NAME = re.compile(r"(.+?)(?: ?[/,] ?| in | en |(?= ?[°%]))(.{1,16})", re.IGNORECASE)
_SUFFIX = re.compile(r"(.+?)(?:[ _.-]+|(?<=[a-z])(?=[A-Z]$))((?i:deg(?:rees?)?[ _]?)?[^\W\d_]+)")
_CLOCK_FORMAT = re.compile(r"(hh?|mm?|min):(mm?|ss?|sec|min)\b.*", re.IGNORECASE)
_SERIAL_NUMBER = re.compile(r" ?\([^()]*S/N[^()]*?(?:LBL: ?([^()]*))?\)")
_LATEX = re.compile(r"\$(?=.*\$)|(?<=[^\s$])\$|\\(?:mathrm|text|rm)\b")
_TOLERANCE = re.compile(r",? ?(?:±|\+/?-) ?([\d.,]+) ?")
# In `(F ± 1 F)` the unit stands twice.
_UNIT_AND_TOLERANCE = re.compile(
    r"([(\[][^()\[\]±+]*[^\s()\[\]±+,]),? ?(?:±|\+/?-?) ?[\d.,]+[^()\[\]]{0,10}(?=[)\]])"
)
_TOKEN = re.compile(r"(?:°|[Dd]eg(?:rees)?[ _.]?)[CFK](?![a-z])|[A-Z]{2,}(?![a-z])|[^\W\d_][^\W\d_A-Z]*|\d+")
_LONGEST = 300


@dataclass(frozen=True)
class Heading:
    name: str = ""
    unit: str = ""
    text: str = ""  # as written


@lru_cache(maxsize=512)
def parse_heading(text: str) -> Heading:
    """Divide a header cell into name and unit.

    >>> [(h.name, h.unit) for h in map(parse_heading, ["Bath [°F]", "t / min", "T1 (Type K)", "temp_f"])]
    [('Bath', 'F'), ('t', 'min'), ('T1 (Type K)', ''), ('temp_f', 'F')]
    """
    written = " ".join(unicodedata.normalize("NFC", text[:_LONGEST]).split())
    plain = written.translate(str.maketrans("（）［］º˚", "()[]°°")).replace("℃", "°C").replace("℉", "°F")
    plain = _UNIT_AND_TOLERANCE.sub(r"\1", plain)
    plain = _TOLERANCE.sub("", _LATEX.sub("", re.sub(r"\^?\{?\\(circ|degree|textdegree)\}? ?", "°", plain)))
    plain = _SERIAL_NUMBER.sub(lambda match: f" ({match[1]})" if match[1] else "", plain.strip("*`"))
    for match in reversed(list(_BRACKETS.finditer(plain))):
        inside = match[match.lastindex or 0]
        # In `Temp (in)` and `T (J)` the letters are no inches or joules.
        if re.fullmatch("(?i)in|[awjgl]", inside) and TEMPERATURE(plain):
            continue
        if unit := stated_unit(inside):
            name = (
                " ".join(f"{plain[: match.start()]} {plain[match.end() :]}".split())
                .strip(" _,:")
                .replace(" ,", ",")
            )
            return Heading(name, "min" if unit == "m" and (TIME(name) or name == "t") else unit, written)
    bare = _BRACKETS.sub("", plain).strip()
    if (after := _AFTER_NAME.fullmatch(bare)) and (unit := stated_unit(after[2])):
        return Heading(after[1].strip() + plain.removeprefix(bare) * plain.startswith(bare), unit, written)
    return Heading(plain, _implied_unit(bare) or _unit_among_words(plain), written)


def tolerance_in(heading: Heading) -> str:
    """Return the uncertainty that a heading states, with its unit.

    >>> [tolerance_in(parse_heading(text)) for text in ("T (F +-1 F)", "T / °C (±0.5)", "T (C, ±2 %)", "T")]
    ['1 F', '0.5 C', '2 %', '']
    """
    if not (match := _TOLERANCE.search(heading.text)):
        return ""
    own = known_unit(re.split(r"[)\]]", heading.text[match.end() :])[0])
    return f"{match[1]} {own or heading.unit}".strip()


def is_unit_row(row: Sequence[str]) -> bool:
    cells = [cell for cell in row if cell.strip()]
    units = [unit for cell in cells if (unit := stated_unit(cell.strip("()[] ")))]
    return 2 * len(units) >= len(cells) and bool({"C", "F", "K", "V", "mV", *TIME_UNITS} & set(units))


def names_time(heading: Heading) -> bool:
    return TIME(heading.name) or DATE(heading.name) or heading.unit in TIME_UNITS


def is_familiar(cells: Sequence[str]) -> bool:
    """Tell whether any cell names a time, a temperature or a unit."""
    return any(names_time(h) or h.unit or TEMPERATURE(h.name) for h in map(parse_heading, cells))


def stated_unit(text: str) -> str:
    if clock := _CLOCK_FORMAT.fullmatch(text.strip()):
        return "h" if clock[1][0] in "hH" else "min"
    return known_unit(re.sub("^(in|en) ", "", text.strip()))


def _implied_unit(name: str) -> str:
    """Return the unit in a name such as `millis` or `temp_f`, which keeps its spelling."""
    if (unit := known_unit(name)) and (len(name) > 1 or name in "shCFK"):
        return unit
    if glued := re.fullmatch(r"(?i:(?:.*temp|temperature)\d*([cfk])\d*)|([CF]) \d+|[Tt][Cc]?\d+([CF])", name):
        return glued[glued.lastindex or 0].upper()
    if not (suffix := _SUFFIX.fullmatch(name)):
        return ""
    stem, letters = suffix.groups()
    unit = known_unit(letters)
    if unit in TIME_UNITS:
        return unit if TIME(stem) or (stem in ("t", "T") and letters in ("ms", "sec")) or stem == "t" else ""
    if len(letters) > 1:
        return unit if unit in ("C", "F", "K", "mV", "uV", "V", "ohm", "%") else ""
    # A lone letter may as well be a subscript, as in T_f, or a thermocouple's type.
    subscript = (stem == "T" and letters.islower()) or re.search(r"(?i)(type?|tc|couple\d*)$", stem)
    is_scale = (
        unit in ("C", "F", "K")
        and (TEMPERATURE(stem) or name[-2] == "_" or (letters == "F" and PLACE(stem)))
        and not subscript
    )
    return unit if is_scale or (unit == "V" and name[-2] == "_") else ""


def _unit_among_words(name: str) -> str:
    """Return the unit in a name such as `Minutes since start`, `elapsedMs` or `temp_F_probe1`."""
    words = _TOKEN.findall(name)
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        unit = known_unit(word)
        if unit in ("C", "F", "K"):
            # A lone K is as likely the thermocouple's type.
            placed = (len(before) > 3 and TEMPERATURE(before)) or before == "in" or after.startswith("deg")
            numbered = before.isdigit() and name.endswith(f" {word}")
            if (word in ("C", "F") and (placed or numbered)) or len(word) > 2 or word[0] == "°":
                return unit
        elif unit in TIME_UNITS and len(word) > 1 and not (before.isdigit() or TEMPERATURE(name)):
            spelled_out = len(word) > 4 and word.endswith("s")
            if spelled_out or TIME(" ".join(words)):
                return unit
    return ""


def without_false_scales(headings: list[Heading]) -> list[Heading]:
    """Beside `Temp E`, the F of `Temp F` is the probe's letter."""
    lettered = {h.name[:-1] for h in headings if h.name[-1:].upper() in ("A", "B", "E", "J")}
    return [
        replace(h, unit="")
        if h.name == h.text and h.name[:-1] in lettered and h.name[-1:].upper() == h.unit
        else h
        for h in headings
    ]
