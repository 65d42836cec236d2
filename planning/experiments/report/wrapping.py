"""Breaking text into lines, for the labels of charts and the cells of LaTeX tables."""

import re
from collections.abc import Callable

_PIECE = re.compile(r"[^ _-]*[ _-]|[^ _-]+")  # text up to a place where a line may end


def wrap(text: str, width: float, width_of: Callable[[str], float]) -> list[str]:
    """The text in lines that are no wider than `width`, as `width_of` measures them.

    A line ends after a space, a hyphen or an underscore, or else wherever it is full.
    """
    if width_of(text) <= width:
        return [text]
    lines = [""]
    for piece in _PIECE.findall(text):
        fits_a_line = width_of(piece.rstrip()) <= width
        for part in [piece] if fits_a_line else piece:
            if lines[-1] and width_of(lines[-1] + part.rstrip()) > width:
                lines.append("")
            lines[-1] += part
    return [line.strip() for line in lines]
