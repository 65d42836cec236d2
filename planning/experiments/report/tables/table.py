"""A table, in a form that every format can print."""

from dataclasses import dataclass
from typing import NamedTuple

from planning.experiments.report.runs import Run


class Cell(NamedTuple):
    """A cell's plain text, and the runs that it links to in HTML."""

    text: str
    runs: tuple[Run, ...] = ()


@dataclass(frozen=True)
class Table:
    """A table of plain text, which each format escapes in its own way.

    Attributes:
        title: Its heading.
        caption: Sentences that say how to read it.
        header: The columns' names.
        rows: The cells, row by row.
        labels: How many of the first columns are text. The rest are figures.
    """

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


def count_text(count: float) -> str:
    """A number of instances, which may be fractional as a mean over seeds."""
    return f"{count:.1f}".removesuffix(".0")
