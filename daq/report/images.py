"""A document's figure as PNG or SVG, drawn in the shared style and with no window."""

import io
import warnings
from typing import Any

import matplotlib.figure
import matplotlib.style
from matplotlib.rcsetup import cycler
from matplotlib.text import Text
from matplotlib.ticker import LogFormatter

from daq.report.document import GENERATOR, Figure
from daq.report.plots import COLOURS, FAINT, GREY, INK
from daq.text import printable
from fitting.notices import number

_STYLE: dict[str, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.labelcolor": INK,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "figure.constrained_layout.use": True,
    "font.size": 9.5,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "legend.edgecolor": "none",
    "legend.fontsize": 9,
    "lines.linewidth": 1.5,
    "svg.hashsalt": GENERATOR,
    "text.color": INK,
    # Names come from files, where a $ is a dollar.
    "text.parse_math": False,
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.color": GREY,
    "ytick.labelcolor": INK,
}
_METADATA = {"png": {"Software": GENERATOR}, "svg": {"Creator": GENERATOR, "Date": None}}


def render(figure: Figure, kind: str, dpi: int = 200) -> bytes:
    """Return the figure as the bytes of a "png" or "svg" file."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # A name in a script that the font lacks, or too long to fit, still leaves a usable plot.
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        canvas = matplotlib.figure.Figure(figsize=figure.size)
        figure.draw(canvas)
        _make_text_plain(canvas)
        image = io.BytesIO()
        canvas.savefig(image, format=kind, dpi=dpi, metadata=_METADATA[kind])
    return image.getvalue()


class _PlainLogFormatter(LogFormatter):
    """Labels the ticks that matplotlib would, without the math text that is switched off."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number(x) if super().__call__(x, pos) else ""


def _make_text_plain(canvas: matplotlib.figure.Figure) -> None:
    for axis in (axis for axes in canvas.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), LogFormatter):
            axis.set_major_formatter(_PlainLogFormatter())
        if isinstance(axis.get_minor_formatter(), LogFormatter):
            axis.set_minor_formatter(_PlainLogFormatter())
    for text in canvas.findobj(Text):
        text.set_text(printable(text.get_text()))
