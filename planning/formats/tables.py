"""Tables with a header, as their publisher wrote them or as a spreadsheet saved them again."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from planning.errors import InputError
from planning.formats.files import PathLike, read_text

_DELIMITERS = "\t;,|"
_HEADER_WITHIN = 30  # lines
_EMPTY = ("", "null")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.IGNORECASE)
_COMMA_DECIMAL = re.compile(r"[-+]?\d+,\d+")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # a thousand and more, or one and a fraction


@dataclass(frozen=True)
class Row:
    path: str
    line: int
    cells: dict[str, str]
    decimal_mark: str | None  # None if nothing in the table shows it

    def text(self, column: str) -> str:
        if self.cells[column].lower() in _EMPTY:
            raise self.error(column, "this cell is empty. Fill it in, or remove the row.")
        if "\N{REPLACEMENT CHARACTER}" in self.cells[column]:
            raise self.error(
                column,
                f"{self.cells[column][:60]!r} is not plain UTF-8 text. Save the table as UTF-8.",
            )
        if hidden := next((each for each in self.cells[column] if not each.isprintable()), None):
            raise self.error(
                column,
                f"{self.cells[column][:60]!r} holds the hidden character {hidden!r}. Remove it.",
            )
        return self.cells[column]

    def optional(self, column: str) -> float | None:
        return None if self.cells[column].lower() in _EMPTY else self.number(column)

    def number(self, column: str, *, least: float = -math.inf) -> float:
        text = self.text(column).replace("\N{MINUS SIGN}", "-")
        if _GROUPED.fullmatch(text) and ("," if "," in text else ".") != (self.decimal_mark or "."):
            raise self.error(
                column, f"{text!r} may hold a thousands separator. Save the table without them."
            )
        if _COMMA_DECIMAL.fullmatch(text):
            text = text.replace(",", ".")
        if not _PLAIN.fullmatch(text) or not abs(float(text)) <= 1e12:
            raise self.error(
                column,
                f"{text[:60]!r} is not a number. Write it like 1234.5, with no unit or separator.",
            )
        if float(text) < least:
            raise self.error(column, f"{text} is below {least:g}. Correct it.")
        return float(text)

    def whole(self, column: str) -> int:
        if not (value := self.number(column, least=0)).is_integer():
            mend = "If a thousands separator was taken for a decimal point, write the full number."
            raise self.error(column, f"{self.cells[column]} is not a whole number. {mend}")
        return int(value)

    def error(self, column: str, message: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}, {column}: {message}")


def read_table(path: PathLike, columns: Sequence[str]) -> list[Row]:
    """The rows under the header that names all `columns`, in any order, case or punctuation."""
    lines = read_text(path, errors="replace").split("\n")
    start, delimiter, header = _find_header(str(path), lines, columns)
    places = {column: header.index(_key(column)) for column in columns}
    rows = []
    for line, cells in _records(str(path), lines, start + 1, delimiter):
        if any(cells[len(header) :]) or len(cells) <= min(1, len(header) - 1):
            mend = "Mend or remove this row, and quote any cell that holds the separator."
            raise InputError(
                f"{path}, line {line}: the header has {len(header)} cells, and this {len(cells)}. {mend}"
            )
        rows.append(
            (line, {column: cells[at] if at < len(cells) else "" for column, at in places.items()})
        )
    mark = _decimal_mark(cell for _, cells in rows for cell in cells.values())
    return [Row(str(path), line, cells, mark) for line, cells in rows]


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return buffer.getvalue()


def _inert(cell: object) -> object:
    if not isinstance(cell, str):
        return cell
    return "'" * cell.lstrip().startswith(("=", "+", "-", "@")) + cell.replace("\r", " ")


def _key(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower())


def _find_header(path: str, lines: list[str], columns: Sequence[str]) -> tuple[int, str, list[str]]:
    wanted, nearest = {_key(column): column for column in columns}, list(columns)
    for index, line in enumerate(lines[:_HEADER_WITHIN]):
        for delimiter in _DELIMITERS:
            header = [
                _key(cell) for _, cells in _records(path, [line], 0, delimiter) for cell in cells
            ]
            missing = [column for key, column in wanted.items() if key not in header]
            if twice := [
                column for key, column in wanted.items() if header.count(key) > 1 and not missing
            ]:
                raise InputError(
                    f"{path}, line {index + 1}: the column {twice[0]!r} is there twice. Remove one."
                )
            if not missing:
                return index, delimiter, header
            nearest = min(nearest, missing, key=len)
    raise InputError(
        f"{path}: no header with the column {nearest[0]!r}. The table needs: {', '.join(columns)}."
    )


def _records(
    path: str, lines: list[str], start: int, delimiter: str
) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        (line + "\n" for line in lines[start:]), delimiter=delimiter, skipinitialspace=True
    )
    try:
        for record in reader:
            if any(cells := [cell.strip() for cell in record]):
                yield start + reader.line_num, cells
    except csv.Error as error:
        raise InputError(
            f"{path}, line {start + reader.line_num}: {error}. Is this a text table?"
        ) from None


def _decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark of the first number that cannot be read as thousands."""
    for cell in cells:
        if (
            ("," in cell or "." in cell)
            and re.fullmatch(r"[-+]?\d+[.,]\d+", cell)
            and not _GROUPED.fullmatch(cell)
        ):
            return "," if "," in cell else "."
    return None
