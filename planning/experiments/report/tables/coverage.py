"""The table of coverage: how many instances of each group a planner solves in one encoding."""

from planning.experiments.report.labels import configuration_label
from planning.experiments.report.runs import Run, by_configuration, by_group, by_instance
from planning.experiments.report.scores import total_score
from planning.experiments.report.tables.table import Cell, Table, count_text, plain_cells, with_best


def coverage_table(runs: list[Run]) -> Table:
    """A row for each group, and a column for each planner. All the runs have the same encoding."""
    encoding = runs[0].job.encoding
    columns = by_configuration(runs)
    rows = []
    for group, runs_in_group in by_group(runs).items():
        runs_of = by_configuration(runs_in_group)
        counts = [_solved(runs_of.get(configuration, [])) for configuration in columns]
        cells = plain_cells(*("" if count is None else count_text(count) for count in counts))
        name = Cell(f"{group} ({len(by_instance(runs_in_group))})")
        rows.append([name, *with_best(cells, counts)])
    return Table(
        name=f"coverage-{encoding}",
        title=f"Coverage: {encoding}",
        caption="Instances with a valid plan, by group.",
        header=["group", *(configuration_label(own, short=True) for own in columns.values())],
        rows=rows,
    )


def _solved(runs: list[Run]) -> float | None:
    return total_score(runs, lambda run: run.is_solved) if runs else None
