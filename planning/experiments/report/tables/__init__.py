"""The report's tables, a module each. A new one is added to `all_tables`."""

from dataclasses import replace

from planning.experiments.report.labels import caveats
from planning.experiments.report.runs import Run
from planning.experiments.report.tables.coverage import coverage_table
from planning.experiments.report.tables.instances import instance_tables
from planning.experiments.report.tables.reversal import reversal_table
from planning.experiments.report.tables.scores import scores_table
from planning.experiments.report.tables.spread import spread_table
from planning.experiments.report.tables.table import Table


def all_tables(runs: list[Run]) -> list[Table]:
    """Every table that has rows, with the caveats added to its caption."""
    tables = [
        scores_table(runs),
        coverage_table(runs),
        reversal_table(runs),
        spread_table(runs),
        *instance_tables(runs),
    ]
    ending = caveats(runs)
    return [replace(table, caption=table.caption + ending) for table in tables if table.rows]
