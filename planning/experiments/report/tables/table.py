"""A table, in a form that every format can print."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planning.experiments.report.runs import Run


class Cell(NamedTuple):
    """A cell's plain text, the runs that it links to in HTML, and whether it is set in bold."""

    text: str
    runs: tuple[Run, ...] = ()
    best: bool = False


@dataclass(frozen=True)
class Table:
    """A table of plain text, which each format escapes in its own way.

    Attributes:
        name: What its file and its label are called. It is unique, and safe in both.
        title: Its heading.
        caption: Sentences that say how to read it.
        header: The columns' names.
        rows: The cells, row by row.
        labels: How many of the first columns are text. The rest are figures.
    """

    name: str
    title: str
    caption: str
    header: list[str]
    rows: list[list[Cell]]
    labels: int = 1

    @property
    def links_runs(self) -> bool:
        """Whether any cell links to a run."""
        return any(cell.runs for row in self.rows for cell in row)


def plain_cells(*values: object) -> list[Cell]:
    """A cell without links for each value."""
    return [Cell(str(value)) for value in values]


def with_best(cells: Sequence[Cell], merits: Sequence[float | None]) -> list[Cell]:
    """The cells, with those of the greatest merit marked as best.

    A cell whose merit is None does not compete. None is marked if it has no rival, or if the
    greatest merit is 0.
    """
    greatest = max((merit for merit in merits if merit is not None), default=0)
    if len(cells) < 2 or not greatest:
        return list(cells)
    pairs = zip(cells, merits, strict=True)
    return [cell._replace(best=merit == greatest) for cell, merit in pairs]


def count_text(count: float) -> str:
    """A number of instances, which may be fractional as a mean over seeds."""
    return f"{count:.1f}".removesuffix(".0")
