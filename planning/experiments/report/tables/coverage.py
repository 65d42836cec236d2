"""The table of coverage: how many instances of each group a configuration solves."""

from planning.experiments.report.labels import configuration_label
from planning.experiments.report.runs import Run, by_configuration, by_group, by_instance
from planning.experiments.report.scores import total_score
from planning.experiments.report.tables.table import Table, count_text, plain_cells


def coverage_table(runs: list[Run]) -> Table:
    """A row for each group, and a column for each configuration."""
    columns = by_configuration(runs)
    rows = []
    for group, runs_in_group in by_group(runs).items():
        name = f"{group} ({len(by_instance(runs_in_group))})"
        runs_of = by_configuration(runs_in_group)
        counts = [_solved_text(runs_of.get(configuration, [])) for configuration in columns]
        rows.append(plain_cells(name, *counts))
    header = ["group", *map(configuration_label, columns.values())]
    return Table("Coverage", "Instances with a valid plan, by group.", header, rows)


def _solved_text(runs: list[Run]) -> str:
    if not runs:
        return ""
    return count_text(total_score(runs, lambda run: run.is_solved))
