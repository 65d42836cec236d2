"""`tables.tex`, with the report's tables in the style of booktabs."""

import re
from collections.abc import Iterable

from planning.experiments.report.tables.table import Table

_ESCAPES = {
    "&": r"\&",
    "%": r"\%",
    "$": r"\$",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "–": "--",
    # After a row's end, these three would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


def tables_latex(tables: list[Table], unfinished: int) -> str:
    """The text of the file. If runs are `unfinished`, every caption says so."""
    warning = f" PARTIAL: {unfinished} runs are unfinished." if unfinished else ""
    environments = [_table_environment(table, warning) for table in tables]
    return "% Needs \\usepackage{booktabs}.\n" + "".join(environments)


def _table_environment(table: Table, warning: str) -> str:
    caption = _escape(f"{table.title}. {table.caption}{warning}")
    figures = len(table.header) - table.labels
    alignment = "l" * table.labels + "r" * figures
    lines = [
        "",
        r"\begin{table}",
        r"\centering",
        r"\caption{" + caption + "}",
        r"\begin{tabular}{" + alignment + "}",
        r"\toprule",
        _row(table.header),
        r"\midrule",
    ]
    for row in table.rows:
        lines.append(_row(cell.text for cell in row))
    lines += [r"\bottomrule", r"\end{tabular}", r"\end{table}", ""]
    return "\n".join(lines)


def _row(texts: Iterable[str]) -> str:
    return " & ".join(map(_escape, texts)) + r" \\"


def _escape(text: str) -> str:
    printable = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return "".join(_ESCAPES.get(character, character) for character in printable)
