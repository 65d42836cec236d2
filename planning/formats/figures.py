"""Figures as SVG, in which names stay text."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
)  # Okabe and Ito's
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "linerplan",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#e4e7eb",
}


@contextmanager
def new_figure(width: float, height: float) -> Iterator[Figure]:
    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.simplefilter(
            "ignore"
        )  # of glyphs that matplotlib's font lacks: the viewer draws the text
        yield Figure(figsize=(width, height))


def svg_of(figure: Figure) -> str:
    buffer = io.StringIO()
    figure.savefig(
        buffer,
        format="svg",
        bbox_inches="tight",
        metadata=dict.fromkeys(("Date", "Creator", "Type", "Format")),
    )
    return "<svg" + buffer.getvalue().partition("<svg")[2]


def printable(name: str) -> str:
    return "".join(letter for letter in name if letter.isprintable())[:60]


def add_legend(axes: Axes, marks: dict[str, Any]) -> None:
    legend = axes.legend(
        marks.values(), ["-"] * len(marks), loc="upper left", bbox_to_anchor=(1, 1), frameon=False
    )
    for text, name in zip(legend.get_texts(), marks, strict=True):
        text.set_text(printable(name))  # `legend` would drop a name that begins with an underscore
