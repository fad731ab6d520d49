"""Damage that knows what text is made of: numbers, words, separators, lines and columns."""

import re

_TOKEN = re.compile(rb"-?\d+(?:\.\d+)?|[A-Za-z_\x80-\xff]+|\r?\n|.", re.DOTALL)
_NUMBER = re.compile(rb"-?\d+(?:\.\d+)?")
_LONGEST = 20_000


def words(text):
    return [word.encode() for word in text.split()]


NUMBERS = [
    *words("0 -0 00 1 -1 2 12 13 24 31 59 60 99 255 0.0 .5 5. +3 1,5 1,234.5 1.234,5 1_0 0x1F 1e3 1E-3 1e"),
    *words("1e308 -1e308 1e999 1e-320 1e-999 nan NaN inf -inf ovf 9.9E+37 4294967295 4294967296 1700000000"),
    *words("9223372036854775808 99999999999999999999 85.00 -127.00 -254 1023.75 -273.15 -999 ٣ ² ½ １２ −5"),
    *words("1969 9999 0000 23:59:60 24:00 1:2:3:4 2024-02-30 31.12.9999 0001-01-01 1.2.3"),
    b"9" * 310,
    b"1" * 4400,
    b"0." + b"0" * 330 + b"1",
]
MARKS = [
    *words(r""", ; : = . - + * / \ | # % ? @ ^ _ " ' ( ) [ ] { } < > & ° ± µ"""),
    *(mark.encode() for mark in (" ", "  ", "\t", "\n", "\r", "\r\n", "\0", "\x1b[0m", "\x85", "\xa0")),
    *(mark.encode() for mark in ("\u2028", "\ufeff", "İ", "ſ", "\u212a")),  # the last three fold to ASCII
    b"\xff",
    b"\xb0",
]


class Mutator:
    """Damages a text in one to eight ways, with pieces of the seeds and of a vocabulary.

    `floods` is the share of repeats that are very long. They take most of a slow parser's time.
    """

    def __init__(self, seeds, vocabulary=(), floods=0.02):
        self.seeds, self.floods = list(seeds), floods
        tokens = {token for seed in self.seeds for token in _TOKEN.findall(seed)}
        self.words = sorted({token for token in tokens if not _NUMBER.fullmatch(token)} | set(vocabulary))
        self.ways = [self.number] * 3 + [self.token] * 4 + [self.line] * 2
        self.ways += [self.everywhere, self.column, self.repeat, self.splice, flip, cut]

    def __call__(self, dice, data=None):
        data = dice.choice(self.seeds) if data is None else data
        for _ in range(dice.choice((1, 1, 1, 2, 2, 3, 4, 8))):
            data = dice.choice(self.ways)(dice, data)[:_LONGEST]
        return data

    def piece(self, dice):
        return dice.choice(dice.choice((self.words, self.words, MARKS, NUMBERS)))

    def number(self, dice, data):
        if not (found := list(_NUMBER.finditer(data))):
            return data + dice.choice(NUMBERS)
        old = dice.choice(found)
        new = dice.choice(NUMBERS) if dice.random() < 0.7 else b"%g" % dice.lognormvariate(0, 8)
        return data[: old.start()] + new + data[old.end() :]

    def token(self, dice, data):
        """Replace, insert or delete one."""
        tokens = _TOKEN.findall(data)
        at = dice.randrange(len(tokens) + 1)
        tokens[at : at + dice.randrange(2)] = [self.piece(dice)] if dice.random() < 0.8 else []
        return b"".join(tokens)

    def everywhere(self, dice, data):
        """Change a separator, label or unit throughout, as another device would have it."""
        tokens = _TOKEN.findall(data) or [b""]
        old, new = dice.choice(tokens), self.piece(dice)
        return b"".join(new if token == old else token for token in tokens)

    def column(self, dice, data):
        """Change the number in one place of every line."""
        place, new, lines = dice.randrange(4), self.piece(dice), data.split(b"\n")
        for index, line in enumerate(lines):
            for old in list(_NUMBER.finditer(line))[place : place + 1]:
                lines[index] = line[: old.start()] + new + line[old.end() :]
        return b"\n".join(lines)

    def line(self, dice, data):
        """Drop, repeat or move a line, or bring in one of another seed."""
        lines = data.splitlines(keepends=True) or [b""]
        source = lines if dice.random() < 0.5 else dice.choice(self.seeds).splitlines(keepends=True)
        new, at = dice.choice(source or [b""]), dice.randrange(len(lines) + 1)
        lines[at : at + dice.randrange(3)] = [new] * dice.randrange(3)
        return b"".join(lines)

    def repeat(self, dice, data):
        """Repeat a few bytes, now and then often enough to show recursion or backtracking."""
        at = dice.randrange(len(data) + 1)
        piece = data[at : at + dice.randint(1, 6)] if dice.random() < 0.6 else self.piece(dice)
        flood = dice.random() < self.floods
        return data[:at] + piece * (2000 if flood else dice.choice((2, 3, 40))) + data[at:]

    def splice(self, dice, data):
        other = dice.choice(self.seeds)
        return data[: dice.randrange(len(data) + 1)] + other[dice.randrange(len(other) + 1) :]


def flip(dice, data):
    """Change one bit or byte, keeping the length as a frame must."""
    if not data:
        return data
    at = dice.randrange(len(data))
    new = dice.choice(
        (data[at] ^ 1 << dice.randrange(8), dice.randrange(256), dice.choice(b"\0\x7f\x80\xff"))
    )
    return data[:at] + bytes([new]) + data[at + 1 :]


def cut(dice, data):
    at = dice.randrange(len(data) + 1)
    return dice.choice((data[:at], data[at:], data[:at] + data[at + dice.randint(1, 8) :]))
