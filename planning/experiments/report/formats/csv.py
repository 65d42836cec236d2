"""`runs.csv`, with a row for each finished run."""

from collections.abc import Callable

from planning.experiments.report.runs import Run
from planning.formats.tables import csv_text

# Scripts may read the columns by position, so a new one goes last.
COLUMNS: dict[str, Callable[[Run], str | float | None]] = {
    "group": lambda run: run.job.instance.group,
    "instance": lambda run: run.job.instance.name,
    "planner": lambda run: run.job.planner.name,
    "encoding": lambda run: run.job.encoding,
    "seed": lambda run: run.job.seed,
    "status": lambda run: run.result.status,
    "outcome": lambda run: run.result.outcome,
    "valid": lambda run: run.result.valid,
    "metric": lambda run: run.result.metric,
    "cost": lambda run: run.result.cost,
    "retimed_cost": lambda run: run.result.retimed_cost,
    "optimum": lambda run: run.result.optimum,
    "gap": lambda run: run.result.gap,
    "seconds": lambda run: run.result.seconds,
    "peak_memory": lambda run: run.result.peak_memory,
    "plans": lambda run: run.result.plans,
    "first_plan_seconds": lambda run: run.first_plan.seconds if run.is_solved else None,
    "best_plan_seconds": lambda run: run.best_plan.seconds if run.is_solved else None,
    "quality": lambda run: round(run.quality, 6),
    "time_score": lambda run: round(run.time_score, 6),
    "problem": lambda run: run.problem.kind if run.problem else None,
    "folder": lambda run: run.job.folder.as_posix(),
    "cost_gap": lambda run: run.result.cost_gap,
    "sees_cost": lambda run: run.result.sees_cost,
    "dialect": lambda run: run.result.dialect,
    "objective": lambda run: run.result.objective,
    "disputed": lambda run: run.result.disputed,
    "makespan": lambda run: run.result.makespan,
    "steps": lambda run: run.result.steps,
}


def runs_csv(runs: list[Run]) -> str:
    """The text of the file."""
    return csv_text([list(COLUMNS), *map(_row, runs)])


def _row(run: Run) -> list[str | float | None]:
    return [value_of(run) for value_of in COLUMNS.values()]
