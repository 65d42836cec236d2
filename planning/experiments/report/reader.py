"""Reading an experiment's stored results, and scoring each run against the others."""

import math
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from planning.experiments.manifest import InstanceEntry, Job, Manifest
from planning.experiments.report.old_results import with_current_keys
from planning.experiments.report.problems import FALSE_UNSOLVABLE, problem_in
from planning.experiments.report.runs import Improvement, ResultRow, Run, by_instance
from planning.experiments.report.scores import metric_gap, quality, time_score
from planning.experiments.store import stored_result
from planning.runs.result import Objective, gap_between

_ROW_KEYS = [field.name for field in fields(ResultRow)]


def read_runs(folder: Path, manifest: Manifest) -> tuple[list[Run], int]:
    """The finished runs with their scores, and the number of unfinished ones."""
    runs = []
    unfinished = 0
    for job in manifest.jobs():
        stored = stored_result(folder, job)
        if stored is None:
            unfinished += 1
        else:
            runs.append(_unscored_run(job, stored))

    references = {
        instance: _reference_value(instance, instance_runs)
        for instance, instance_runs in by_instance(runs).items()
    }
    solved_instances = {run.job.instance for run in runs if run.is_solved}
    scored = []
    for run in runs:
        claims_unsolvable = run.result.outcome == "claimed_unsolvable"
        if claims_unsolvable and run.job.instance in solved_instances and not run.problem:
            run = replace(run, problem=FALSE_UNSOLVABLE)
        reference = references[run.job.instance]
        scored.append(_with_scores(run, reference, manifest.settings.time_limit))
    return scored, unfinished


def _unscored_run(job: Job, stored: dict[str, Any]) -> Run:
    result = with_current_keys(job, stored)
    row: dict[str, Any] = {key: result.get(key) for key in _ROW_KEYS}
    row["plans"] = len(result["plans"])
    if result["cost"] is not None:
        row["cost_gap"] = gap_between(result["cost"], result["optimum"])
    return Run(job, ResultRow(**row), _improvements(job, result), problem_in(result))


def _scored_key(job: Job, result: dict[str, Any]) -> str:
    """The key of a stored plan that holds the value that the run is scored on."""
    if not job.instance.is_scenario:
        return "metric"
    return "retimed_cost" if result["objective"] == Objective.ROUTE else "cost"


def _improvements(job: Job, result: dict[str, Any]) -> tuple[Improvement, ...]:
    """Each valid plan that was better than those before it, by what the planner was asked for."""
    scored_key = _scored_key(job, result)
    asked_key = "metric" if result["objective"] == Objective.MAKESPAN else scored_key
    sign = -1 if job.instance.maximises else 1
    improvements: list[Improvement] = []
    least = math.inf
    for plan in result["plans"]:
        if not plan["valid"]:
            continue
        minimised = math.inf if plan[asked_key] is None else sign * plan[asked_key]
        if improvements and minimised >= least:
            continue
        least = minimised
        cost_gap = None if plan["cost"] is None else gap_between(plan["cost"], result["optimum"])
        improvements.append(Improvement(plan["seconds"], plan[scored_key], plan["gap"], cost_gap))
    return tuple(improvements)


def _reference_value(instance: InstanceEntry, runs: list[Run]) -> float | None:
    """The instance's optimum, or else the best value that any of its runs has."""
    values = []
    for run in runs:
        values += [value for value in (run.result.optimum, run.value) if value is not None]
    if not values:
        return None
    return max(values) if instance.maximises else min(values)


def _with_scores(run: Run, reference: float | None, time_limit: float) -> Run:
    if not run.is_solved:
        return replace(run, reference=reference)
    instance = run.job.instance
    improvements = run.improvements
    if reference is not None and not instance.is_scenario:
        improvements = tuple(
            _with_metric_gap(plan, reference, maximises=instance.maximises) for plan in improvements
        )
    return replace(
        run,
        improvements=improvements,
        reference=reference,
        quality=quality(
            run.value, reference, maximises=instance.maximises, in_dollars=instance.is_scenario
        ),
        time_score=time_score(run.first_plan.seconds, time_limit),
    )


def _with_metric_gap(plan: Improvement, reference: float, *, maximises: bool) -> Improvement:
    """Plain PDDL has no proven optimum, so a plan's gap is that to the best of any run."""
    if plan.value is None:
        return plan
    sign = -1 if maximises else 1
    return plan._replace(gap=metric_gap(sign * plan.value, sign * reference))
