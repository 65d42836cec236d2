"""`runs.csv`, with a row for each finished run."""

from planning.experiments.report.columns import COLUMNS, RunRow
from planning.formats.tables import csv_text


def runs_csv(rows: list[RunRow]) -> str:
    """The text of the file."""
    header = list(rows[0]) if rows else list(COLUMNS)
    return csv_text([header, *(row.values() for row in rows)])
