"""Fitting a table to a two-column page, without making its text smaller.

A table takes one column of the page if it fits there, and otherwise both. Headers are stacked, and
long cells are broken into lines. What is still too wide or too long is split into parts, each of
which repeats the header and the columns of labels.
"""

import math
from functools import partial
from typing import NamedTuple

from planning.experiments.report.formats.latex_text import settable, text_width
from planning.experiments.report.tables.table import Table
from planning.experiments.report.wrapping import wrap

# All lengths are in points. The page is that of `article` with `twocolumn`, which is smaller than
# those of most conferences.
LINE_HEIGHT = 9.5
CELL_PADDING = 3  # on each side
_COLUMN_WIDTH = 228
_PAGE_WIDTH = 466
_PAGE_HEIGHT = 520  # less the rules of a table and the space around its caption
_CAPTION_LINE_HEIGHT = 13
_CAPTION_FACTOR = 1.3  # A caption's text is this much wider than a cell's.

_CELL_WIDTHS = (160, 120, 90, 70, 55)  # at which cells are broken; the first that fits is taken
_WIDTH_FOR_LABELS = 0.6 * _PAGE_WIDTH  # in a table that is split
_LONGEST_HEADER_WORD = 70


class Block(NamedTuple):
    """A cell as it is set: its lines of plain text, and whether they are bold."""

    lines: list[str]
    bold: bool = False

    @property
    def width(self) -> float:
        """That of its longest line."""
        return max(text_width(line, bold=self.bold) for line in self.lines)


class Part(NamedTuple):
    """As much of a table as one float holds. `is_wide` if it needs both columns of the page."""

    header: list[Block]
    rows: list[list[Block]]
    is_wide: bool


class _Column(NamedTuple):
    header: Block
    cells: list[Block]
    width: float  # with its padding


def parts_of(table: Table, caption: str) -> list[Part]:
    """The table in parts that each fit a page, together with this caption."""
    parts = []
    for columns in _column_groups(table):
        is_wide = _total_width(columns) > _COLUMN_WIDTH
        header = [column.header for column in columns]
        rows = [list(row) for row in zip(*(column.cells for column in columns), strict=True)]
        room = _PAGE_HEIGHT - _caption_height(caption, is_wide=is_wide) - _row_height(header)
        parts += [Part(header, own_rows, is_wide) for own_rows in _row_groups(rows, room)]
    return parts


def _column_groups(table: Table) -> list[list[_Column]]:
    """The columns of each part, from left to right."""
    layouts = []
    for cell_width in _CELL_WIDTHS:
        columns = [_column(table, index, cell_width) for index in range(len(table.header))]
        if _total_width(columns) <= _PAGE_WIDTH:
            return [columns]
        layouts.append(columns)

    columns = next(
        (each for each in layouts if _total_width(each[: table.labels]) <= _WIDTH_FOR_LABELS),
        layouts[-1],
    )
    labels = columns[: table.labels]
    groups = [list(labels)]
    for column in columns[table.labels :]:
        has_figures = len(groups[-1]) > len(labels)
        if has_figures and _total_width(groups[-1]) + column.width > _PAGE_WIDTH:
            groups.append(list(labels))
        groups[-1].append(column)
    return groups


def _column(table: Table, index: int, cell_width: float) -> _Column:
    """A column whose cells are broken at `cell_width`, under a header that is stacked to match."""
    cells = [_block(row[index].text, cell_width, bold=row[index].best) for row in table.rows]
    body_width = max((cell.width for cell in cells), default=0)
    words = settable(table.header[index]).split()
    word_width = max(map(text_width, words), default=0)
    header = _block(table.header[index], max(body_width, min(word_width, _LONGEST_HEADER_WORD)))
    return _Column(header, cells, max(body_width, header.width) + 2 * CELL_PADDING)


def _block(text: str, width: float, *, bold: bool = False) -> Block:
    return Block(wrap(settable(text), width, partial(text_width, bold=bold)), bold)


def _row_groups(rows: list[list[Block]], room: float) -> list[list[list[Block]]]:
    """The rows of each part, from top to bottom. A part's rows are at most `room` high."""
    groups: list[list[list[Block]]] = [[]]
    used = 0.0
    for row in rows:
        if groups[-1] and used + _row_height(row) > room:
            groups.append([])
            used = 0
        groups[-1].append(row)
        used += _row_height(row)
    return groups


def _total_width(columns: list[_Column]) -> float:
    return sum(column.width for column in columns)


def _row_height(row: list[Block]) -> float:
    return LINE_HEIGHT * max(len(block.lines) for block in row)


def _caption_height(caption: str, *, is_wide: bool) -> float:
    line_width = _PAGE_WIDTH if is_wide else _COLUMN_WIDTH
    lines = math.ceil(_CAPTION_FACTOR * text_width(settable(caption)) / line_width)
    return _CAPTION_LINE_HEIGHT * (lines + 1)  # one more for its number and its part
