"""How large a file may be. Each limit is far above what loggers write."""

from fitting.notices import InputError

FILE_BYTES = 2_000_000_000
UNPACKED_BYTES = 500_000_000
MARKUP_BYTES = 100_000_000
LINE_CHARACTERS = 100_000
COLUMNS = 2_000
CELLS = 250_000_000
SHEET_CELLS = 20_000_000
# The header, the separator and the kind of each column are decided from this much of the file.
SAMPLE_LINES = 2_000
SAMPLE_BYTES = 1_000_000


def check(amount: int, limit: int, what: str, remedy: str) -> None:
    if amount > limit:
        raise InputError(f"The file has {amount:,} {what}, and the limit is {limit:,}: {remedy}.")


def check_file(size: int) -> None:
    check(size, FILE_BYTES, "bytes", "split it into parts")


def check_line(length: int) -> None:
    check(length, LINE_CHARACTERS, "characters on one line", "put each row on a line of its own")


def check_table(rows: int, columns: int) -> None:
    check(columns, COLUMNS, "columns", "put time down the rows, and keep only the columns needed")
    check(rows * columns, CELLS, "cells", "split it, or keep only the columns needed")
