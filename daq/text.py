"""Text from files and devices, made safe to show."""

import codecs
import re
import unicodedata

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SPELLINGS = {
    **{
        "°": "deg",
        "±": "+-",
        "−": "-",
        "–": "-",
        "—": "-",
        "×": "x",
        "·": "*",
        "⋅": "*",
        "•": "*",
        "…": "...",
    },
    **{
        "≈": "~",
        "≤": "<=",
        "≥": ">=",
        "∞": "inf",
        "√": "sqrt",
        "∫": "integral",
        "∂": "d",
        "∇": "grad",
        "⁄": "/",
    },
    **{"’": "'", "µ": "u", "λ": "lambda", "Ω": "ohm", "Ø": "diameter", "∆": "Delta", "\u0304": "_mean"},
}
_POWER = re.compile("[⁻⁰¹²³⁴-⁹ⁿᵀ]+")
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (\w+)")
SPELL_OUT = "thermodaq-spell-out"  # a value for the `errors` of a stream or of `str.encode`


def printable(text: str) -> str:
    r"""Return text with its control characters spelled out, so that it cannot drive a terminal.

    >>> print(printable("\x1b[2Jprobe"))
    \x1b[2Jprobe
    """
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def start_of(text: str, longest: int = 40) -> str:
    """Return the start of a text that may be too long to quote."""
    return text[:longest] + "..." * (len(text) > longest)


def legible(text: str, encoding: str) -> str:
    """Return text with whatever the encoding lacks spelled out.

    >>> legible("τ = ρc/h, from −5 °C", "cp1252")
    'tau = rho c/h, from -5 °C'
    """
    return text.encode(encoding, SPELL_OUT).decode(encoding)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    if power := _POWER.match(text, at):
        return "^" + "".join(map(_spelling, power[0])), power.end()
    spelled = _spelling(text[at])
    # Keep a symbol's name apart from the symbol that it multiplies.
    apart = len(spelled) > 1 and spelled.isalpha() and text[at + 1 : at + 2].isalpha()
    return spelled + " " * apart, at + 1


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if greek := _GREEK.fullmatch(unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    if (parts := unicodedata.normalize("NFKD", character)) != character:
        # A raised or lowered digit, a fraction, or a letter and its accent.
        return "".join(_spelling(part) for part in parts if not unicodedata.combining(part))
    return character.encode("ascii", "backslashreplace").decode()


codecs.register_error(SPELL_OUT, _spell_out)
