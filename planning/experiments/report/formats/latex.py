"""The report's tables as LaTeX in the style of booktabs, and the floats for its figures."""

from collections.abc import Iterable

from planning.experiments.report.charts.drawing import Chart
from planning.experiments.report.formats.latex_layout import (
    CELL_PADDING,
    LINE_HEIGHT,
    Block,
    Part,
    parts_of,
)
from planning.experiments.report.formats.latex_text import FONT_POINTS, escape, escape_paragraph
from planning.experiments.report.tables.table import Table

_FLOATS_AT_A_TIME = 16  # LaTeX fails if too many floats wait for a page.


def table_floats(table: Table, unfinished: int) -> list[str]:
    """A float for each part of the table. If runs are `unfinished`, every caption says so.

    The first has the label tab:NAME, and the later ones tab:NAME:2 and so on.
    """
    caption = table.caption + _warning(unfinished)
    parts = parts_of(table, f"{table.title}. {caption}")
    floats = []
    for number, part in enumerate(parts, start=1):
        which = f" (part {number} of {len(parts)})" if len(parts) > 1 else ""
        label = f"tab:{table.name}" if number == 1 else f"tab:{table.name}:{number}"
        floats.append(_table_float(part, table.labels, f"{table.title}{which}. {caption}", label))
    return floats


def tables_latex(floats: list[str]) -> str:
    """The text of a file with these floats."""
    pieces = ["% Needs \\usepackage{booktabs}.\n"]
    for index, text in enumerate(floats):
        if index and index % _FLOATS_AT_A_TIME == 0:
            pieces.append("\\clearpage\n")
        pieces.append(text)
    return "\n".join(pieces)


def figure_latex(chart: Chart, unfinished: int) -> str:
    """The text of a file with the chart's float, whose label is fig:NAME."""
    caption = f"{chart.title}. {chart.caption}{_warning(unfinished)}"
    lines = [
        r"% Needs \usepackage{graphicx}, and the experiment's folder in \graphicspath.",
        r"\begin{figure}[tp]",
        r"\centering",
        rf"\includegraphics[width=\columnwidth]{{figures/{chart.name}.pdf}}",
        rf"\caption{{{escape_paragraph(caption)}}}",
        rf"\label{{fig:{chart.name}}}",
        r"\end{figure}",
    ]
    return "\n".join(lines) + "\n"


def _warning(unfinished: int) -> str:
    return f" PARTIAL: {unfinished} runs are unfinished." if unfinished else ""


def _table_float(part: Part, labels: int, caption: str, label: str) -> str:
    environment = "table*" if part.is_wide else "table"
    alignment = "l" * labels + "r" * (len(part.header) - labels)
    lines = [
        rf"\begin{{{environment}}}[tp]",
        r"\centering",
        rf"\caption{{{escape_paragraph(caption)}}}",
        rf"\label{{{label}}}",
        r"\smallskip",
        rf"\fontsize{{{FONT_POINTS}}}{{{LINE_HEIGHT}}}\selectfont",
        rf"\setlength{{\tabcolsep}}{{{CELL_PADDING}pt}}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        _row(part.header, alignment, anchor="b"),
        r"\midrule",
        *(_row(row, alignment, anchor="t") for row in part.rows),
        r"\bottomrule",
        r"\end{tabular}",
        rf"\end{{{environment}}}",
    ]
    return "\n".join(lines) + "\n"


def _row(blocks: Iterable[Block], alignment: str, anchor: str) -> str:
    """A row, whose cells line up at their top ("t") or their bottom ("b")."""
    cells = [_cell(block, side, anchor) for block, side in zip(blocks, alignment, strict=True)]
    return " & ".join(cells) + r" \\"


def _cell(block: Block, side: str, anchor: str) -> str:
    lines = [escape(line) for line in block.lines]
    if block.bold:
        lines = [rf"\textbf{{{line}}}" for line in lines]
    if len(lines) == 1:
        return lines[0]
    stack = r"\\".join(lines)
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{stack}\end{{tabular}}"
