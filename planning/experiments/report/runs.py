"""An experiment's finished runs, with the competitions' scores."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from planning.experiments.manifest import InstanceEntry, Job, Manifest
from planning.experiments.worker import result_of
from planning.jobs.result import gap_between, is_optimal


class Found(NamedTuple):
    """A valid plan that was better than those before it."""

    seconds: float
    value: float | None  # the native cost, or else the metric
    gap: float | None


class Problem(NamedTuple):
    kind: str
    detail: str


@dataclass(frozen=True)
class Run:
    job: Job
    result: dict[str, Any]  # without its bulky parts
    found: tuple[Found, ...]
    problem: Problem | None
    reference: float | None = None  # the optimum, or else the best value of any run on the instance
    quality: float = 0.0
    time_score: float = 0.0

    @property
    def configuration(self) -> tuple[str, str]:
        return self.job.planner.name, self.job.encoding


def quality(value: float | None, best: float | None, *, maximises: bool = False) -> float:
    """best / value for positive costs, as in the competitions. That is 1 / (1 + gap), which holds for any sign."""
    if value is None or best is None:
        return 1.0
    sign = -1 if maximises else 1
    if is_optimal(sign * value, sign * best):
        return 1.0
    if maximises and best > 0:
        return max(0.0, value / best)
    size = abs(best) or 1.0
    return size / (size + abs(value - best))


def time_score(seconds: float, limit: float) -> float:
    """The agile track's score: 1 within a second, and 0 at the limit."""
    return 1.0 if seconds <= 1 else 0.0 if seconds >= limit else 1 - math.log(seconds) / math.log(limit)


def read_runs(folder: Path, manifest: Manifest) -> tuple[list[Run], int]:
    """The finished runs, and the number of the others."""
    jobs = list(manifest.jobs())
    runs = [_run(job, result) for job in jobs if (result := result_of(folder, job)) is not None]
    values: dict[InstanceEntry, list[float]] = defaultdict(list)
    for run in runs:
        known = [run.result["optimum"], run.found[-1].value if run.found else None]
        values[run.job.instance] += [value for value in known if value is not None]
    best = {entry: (max if entry.maximises else min)(each, default=None) for entry, each in values.items()}
    solved = {run.job.instance for run in runs if run.found}
    for index, run in enumerate(runs):
        if run.result["outcome"] == "claimed_unsolvable" and run.job.instance in solved and not run.problem:
            runs[index] = replace(run, problem=Problem("false “unsolvable”", "Another run has a valid plan."))
    return [_scored(run, best[run.job.instance], manifest.settings.time_limit) for run in runs], len(jobs) - len(runs)


def with_problems(runs: list[Run]) -> list[tuple[Run, Problem]]:
    """Invalid plans first."""
    return sorted(((run, run.problem) for run in runs if run.problem), key=lambda pair: pair[1].kind != "invalid plan")


def _run(job: Job, result: dict[str, Any]) -> Run:
    found: list[Found] = []
    sign = -1 if job.instance.maximises else 1
    for plan in (each for each in result["plans"] if each["valid"]):
        value = plan["cost" if job.instance.is_scenario else "metric"]
        if not found or (value is not None and found[-1].value is not None and sign * value < sign * found[-1].value):
            found.append(Found(plan["seconds"], value, plan["gap"]))
    kept = {key: value for key, value in result.items() if not isinstance(value, list | dict) and key != "plan"}
    return Run(job, kept | {"plans": len(result["plans"])}, tuple(found), _problem(result))


def _scored(run: Run, best: float | None, limit: float) -> Run:
    if not run.found:
        return replace(run, reference=best)
    instance, found = run.job.instance, run.found
    sign = -1 if instance.maximises else 1
    if best is not None and not instance.is_scenario:
        found = tuple(
            each if each.value is None else each._replace(gap=gap_between(sign * each.value, sign * best))
            for each in found
        )
    score = quality(found[-1].value, best, maximises=instance.maximises)
    return replace(run, found=found, reference=best, quality=score, time_score=time_score(found[0].seconds, limit))


def _problem(result: dict[str, Any]) -> Problem | None:
    """What a reader must know before trusting the tables."""
    said = " ".join(filter(None, [result["reason"], result["evidence"]]))
    if invalid := [plan for plan in result["plans"] if plan["valid"] is False]:
        return Problem("invalid plan", f"{len(invalid)} of {len(result['plans'])}: {invalid[0]['error']}")
    if result["false_claim"]:
        return Problem(f"false “{result['false_claim']}”", result["notes"][-1])
    if result["status"] == "crashed" or result["outcome"] in ("crash", "output_limit"):
        return Problem("crash", said)
    if result["outcome"] in ("rejected_input", "gave_up") and not result["valid"]:
        return Problem(result["outcome"].replace("_", " "), said)
    return None
