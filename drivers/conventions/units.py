"""Units, however they are spelled."""

import re
from collections.abc import Sequence
from functools import lru_cache

from drivers.conventions.words import UNIT, fold

SCALES = ("C", "F", "K")
# Units in degrees that no probe reads, so that nothing takes their channels for probes.
DIFFERENCE, SETPOINT = "delta C", "set C"
PARTS_OF_A_DEGREE = {"0.1 C": 10, "0.001 C": 1000}

# Each unit as it is reported, and its spellings once folded and without spaces.
_UNITS = {
    "C": r"(°|o|deg(rees?)?[._]?|grad(os|i)?|degres?|['*?\ufffd]|a°|ss|ø)?(c|celsius|centigrade)|°с|c°|摄氏度",
    "F": r"(°|o|deg(rees?)?[._]?|grad(os|i)?|degres?|['*?\ufffd]|a°|ss|ø)?(f|fahr|fahrenheit)|f°",
    "K": r"(°|deg(rees?)?[._]?)?(k|kelvins?)|к",
    "0.1 C": r"0[.,]1°?c|1/10°?c|°?c[x*×]10",
    "0.001 C": r"m°c|millideg(rees?)?c?|millicelsius|0[.,]001°?c",
    "°": r"°|deg|degrees|grad",
    "ns": r"ns|nanos(econds?)?",
    "us": r"us|μs|usec|micros(econds?)?",
    "ms": r"ms|msecs?|millis|millise[ckg][a-z]*|мс|毫秒",
    "s": r"s|secs?|se[ck][ou]nd(s|en?|es|er|i|y)?|sek|seg(undos?)?"
    r"|sekunti[a]?|sn|saniye|mp|masodperc|δευτ[α-ω]*|с|сек(унды)?|秒|초",
    "min": r"mins?|mn|minuu?t[a-z]{0,4}|perc|dk|dakika|λεπτα|мин(уты)?|分|分钟|분",
    "h": r"h|hrs?|hours?|std|stunden?|heures?|horas|ore|uur|uren|timmar|godz|ωρεσ|ч|часы|小时",
    "d": r"d|days?|tage|jours|dias|giorni|dagen",
    "V": r"v|volts?|vdc",
    "mV": r"mv|millivolts?",
    "uV": r"[uμ]v|microvolts?",
    "ohm": r"ω|ohms?",
    "kohm": r"kω|kohms?",
    "%": r"%|%r\.?[hf]\.?|percent|pct",
}
_OTHER_UNITS = re.compile(
    r"[mk]?(a|w|j|g|m|l|hz|pa|bar)|adc|ppb|lx|lbs?|km/h|[mμu]?s/cm|cm|in|ft|hpa|psi|inhg|mmhg|rpm|mph|ppm|lux|dbm?|counts|miles/hour"
    r"|(°?[cfk]|[mk]?[wjglm])/(s|min|h|l|m\^?[23]?k?|kg)"
)
_SCALE_IN_TEXT = re.compile(
    r"(?:[°º] ?|\b[Dd]eg(?:rees)?[. ]?)([CFK])\b|\b(?:([CF])(?i:elsius|ahrenheit))"
    r"|(?i:temp\w*) (?:in |[(\[])([CF])\b"
)
FIRST_EPOCH = 6e8  # seconds since 1970; a smaller count is no date
TIME_UNITS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}


@lru_cache(maxsize=4096)
def known_unit(text: str) -> str:
    """Return the usual spelling of a unit, or "" if the text is not known as one.

    >>> known_unit("Deg C"), known_unit("Sekunden"), known_unit("W/m2"), known_unit("centre")
    ('C', 's', 'W/m2', '')
    """
    folded = fold(text).replace(" ", "").removesuffix(".")
    for unit, pattern in _UNITS.items():
        if re.fullmatch(pattern, folded):
            return unit
    return text.strip() if _OTHER_UNITS.fullmatch(folded) else ""


def scales_in(remarks: Sequence[str]) -> set[str]:
    """Return the temperature scales that lines such as `Unit: F` or `High alarm 85 °C` mention."""
    scales = set()
    for line in remarks[:200]:
        scales |= {"".join(match) for match in _SCALE_IN_TEXT.findall(line)}
        for key, value in re.findall(r"(\w{4,30})[\s\"]*[:=,;\t][\s\"]*(?=(\w+))", line[:1000]):
            if UNIT(key):
                scales |= {known_unit(value)} & set(SCALES)
    return scales
