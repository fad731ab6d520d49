"""A document saved as the kind of file that a suffix names, never over someone's data."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from daq.report.document import GENERATOR, Document
from fitting.notices import InputError

_LARGEST_REPORT = 20_000_000
_HEAD = 1000  # bytes, within which a page or image names its maker
_COMPUTED = re.compile(rb"predicted|residual|fitted")


def save(document: Document, path: Path) -> list[Path]:
    """Write a report, its figures or its curves, and return the files written.

    The first figure goes to `path`, and the others beside it as STEM-NAME.png.
    """
    check_target(path)
    files = contents(document, path)
    for target, content in files.items():
        check_replaceable(target, content)
    for target, content in files.items():
        target.write_bytes(content)
    return list(files)


def contents(document: Document, path: Path) -> dict[Path, bytes]:
    """Return what `save` would write, by file."""
    return _WRITERS[path.suffix.lower()](document, path)


def check_target(path: Path) -> None:
    """Refuse a path that no report could be saved to. It is quick: call it before the work."""
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"Cannot tell what kind of report {path} is: end its name in {', '.join(_WRITERS)}.")
    check_folder(path)
    check_replaceable(path)


def check_folder(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent} to write {path.name} in: create it first.")
    if path.is_dir():
        raise InputError(f"{path} is a folder: give the name of a file to write.")


def check_replaceable(path: Path, content: bytes | None = None) -> None:
    """Refuse to replace anything but an earlier report. A table is judged against the new `content`."""
    if not path.is_file() or not path.stat().st_size:
        return
    is_table = path.suffix.lower() == ".csv"
    if not (_is_our_table(path, content) if is_table else is_report(path)):
        raise InputError(
            f"{path} exists and is not an earlier copy of this output: choose another name, or delete it."
        )


def is_report(path: Path) -> bool:
    """Whether a file is a report or image of ours, and not someone's document that quotes or embeds one."""
    with path.open("rb") as file:
        head = file.read(_LARGEST_REPORT)
    if head.startswith(b"%PDF"):
        return f"/Creator ({GENERATOR})".encode() in head
    return GENERATOR.encode() in head[:_HEAD]


def _is_our_table(path: Path, content: bytes | None) -> bool:
    # A line of our own would trip up CSV readers, so the header must tell: no logger writes these words.
    with path.open("rb") as file:
        header = file.readline(_LARGEST_REPORT)
    if content is None:
        return not header.startswith(b"#")
    if _COMPUTED.search(header):
        return content.startswith(header)
    return path.stat().st_size == len(content) and path.read_bytes() == content


def csv_bytes(header: Sequence[str], rows: Iterable[Iterable[object]] = ()) -> bytes:
    """Return a table as CSV in which a spreadsheet will take no text for a formula."""
    from daq.files.runfile.format import spreadsheet_text

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row] for row in (header, *rows)
    )
    return text.getvalue().encode(errors="replace")


def _html(document: Document, path: Path) -> dict[Path, bytes]:
    from daq.report.html import page

    return {path: page(document).encode()}


def _pdf(document: Document, path: Path) -> dict[Path, bytes]:
    from daq.report.pdf import pdf

    return {path: pdf(document)}


def _figures(document: Document, path: Path) -> dict[Path, bytes]:
    from daq.report.images import render

    if not document.figures:
        raise InputError(f"This result has no figure to write to {path}: ask for .html or .pdf.")
    images: dict[Path, bytes] = {}
    for figure in document.figures:
        target = path.with_stem(path.stem + "-" + re.sub(r"\W+", "-", figure.name)) if images else path
        if target in images:
            target = target.with_stem(f"{target.stem}-{len(images) + 1}")
        images[target] = render(figure, path.suffix.lower().removeprefix("."))
    return images


def _curves(document: Document, path: Path) -> dict[Path, bytes]:
    if document.curves is None:
        raise InputError(f"This result has no curves to write to {path}: ask for .html or .pdf.")
    curves = document.curves()
    rows = zip(*(map(_csv_number, values.tolist()) for values in curves.values()), strict=True)
    return {path: csv_bytes(list(curves)) + "".join(",".join(row) + "\n" for row in rows).encode()}


def _csv_number(value: float) -> str:
    """Return the fewest digits that give the number back, and nothing for NaN.

    The spelling must not change, since an earlier copy of some tables is known by its bytes.

    >>> [_csv_number(value) for value in (21.5, float("nan"), -2.5e-5, 1e-7)]
    ['21.5', '', '-0.000025', '1e-7']
    """
    text = repr(value)
    if "e" not in text:
        return "" if text == "nan" else text
    return f"{Decimal(text):f}" if text.endswith("e-05") else text.replace("e-0", "e-")


_WRITERS: dict[str, Callable[[Document, Path], dict[Path, bytes]]] = {
    ".html": _html,
    ".htm": _html,
    ".pdf": _pdf,
    ".png": _figures,
    ".svg": _figures,
    ".csv": _curves,
}
