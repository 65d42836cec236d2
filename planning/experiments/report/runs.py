"""An experiment's finished runs, with the competitions' scores."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from planning.encodings.catalog import ENCODINGS
from planning.experiments.manifest import InstanceEntry, Job, Manifest
from planning.experiments.worker import result_of
from planning.pddl.dialect import Costs, Dialect
from planning.pddl.plan import makespan_of
from planning.pddl.reader import plans_in
from planning.planners.up_worker import METRIC_LEFT_OUT
from planning.runs.result import Objective, gap_between, is_optimal
from planning.runs.scenario_task import objective_of


class Found(NamedTuple):
    """A valid plan that was better than those before it."""

    seconds: float
    value: float | None  # the native cost that the run is scored on, or else the metric
    gap: float | None  # of its route at the best speeds
    cost_gap: float | None = None  # of the plan as written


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

    @property
    def is_optimal(self) -> bool:
        """Whether the cost that it is scored on is the proven optimum."""
        value = self.found[-1].value if self.found else None
        return value is not None and is_optimal(value, self.result["optimum"])


def quality(
    value: float | None, best: float | None, *, maximises: bool = False, in_dollars: bool = True
) -> float:
    """best / value for positive costs, as in the competitions. That is 1 / (1 + gap), which holds for any sign.

    A plan whose metric is undefined scores 0 beside one that has a metric. Dollars are equal within half a cent.
    """
    if best is None:
        return 1.0
    if value is None:
        return 0.0
    sign = -1 if maximises else 1
    if (
        is_optimal(sign * value, sign * best)
        if in_dollars
        else _is_as_good(sign * value, sign * best)
    ):
        return 1.0
    if maximises and best > 0:
        return max(0.0, value / best)
    size = abs(best) or 1.0
    return size / (size + abs(value - best))


def _is_as_good(metric: float, best: float) -> bool:
    return metric <= best or math.isclose(metric, best, rel_tol=1e-9)


def _metric_gap(metric: float, best: float) -> float | None:
    if _is_as_good(metric, best):
        return 0.0
    return (metric - best) / abs(best) if best else None


def time_score(seconds: float, limit: float) -> float:
    """The agile track's score: 1 within a second, and 0 at the limit."""
    return (
        1.0
        if seconds <= 1
        else 0.0
        if seconds >= limit
        else 1 - math.log(seconds) / math.log(limit)
    )


def read_runs(folder: Path, manifest: Manifest) -> tuple[list[Run], int]:
    """The finished runs, and the number of the others."""
    jobs = list(manifest.jobs())
    runs = [_run(job, result) for job in jobs if (result := result_of(folder, job)) is not None]
    values: dict[InstanceEntry, list[float]] = defaultdict(list)
    for run in runs:
        known = [run.result["optimum"], run.found[-1].value if run.found else None]
        values[run.job.instance] += [value for value in known if value is not None]
    best = {
        entry: (max if entry.maximises else min)(each, default=None)
        for entry, each in values.items()
    }
    solved = {run.job.instance for run in runs if run.found}
    for index, run in enumerate(runs):
        if (
            run.result["outcome"] == "claimed_unsolvable"
            and run.job.instance in solved
            and not run.problem
        ):
            runs[index] = replace(
                run, problem=Problem("false “unsolvable”", "Another run has a valid plan.")
            )
    return [
        _scored(run, best[run.job.instance], manifest.settings.time_limit) for run in runs
    ], len(jobs) - len(runs)


def with_problems(runs: list[Run]) -> list[tuple[Run, Problem]]:
    """Invalid plans first."""
    return sorted(
        ((run, run.problem) for run in runs if run.problem),
        key=lambda pair: pair[1].kind != "invalid plan",
    )


def _run(job: Job, stored: dict[str, Any]) -> Run:
    result = stored | _what_was_shown(job, stored)
    if "disputed" not in stored:
        result |= _as_judged_today(result)
    if result["cost"] is not None:
        result["cost_gap"] = gap_between(result["cost"], result["optimum"])
    kept = {
        key: value
        for key, value in result.items()
        if not isinstance(value, list | dict) and key != "plan"
    }
    summary = (
        dict.fromkeys(("cost_gap", "disputed", "makespan", "steps"))
        | kept
        | {"plans": len(result["plans"])}
    )
    return Run(job, summary, _improvements(job, result), _problem(result))


def _as_judged_today(result: dict[str, Any]) -> dict[str, Any]:
    """For a result of the first release: its plan's size, and the makespan where VAL's count of steps stood for it."""
    if not result["valid"]:
        return {}
    plan = plans_in(result["plan"], "the stored plan").plans[0]
    size = {"makespan": makespan_of(plan), "steps": len(plan)}
    metrics = {
        check["validator"]: check["metric"] for check in result["validators"] if check["valid"]
    }
    had_no_metric = (
        "kairos" in metrics and metrics["kairos"] is None and result["metric"] == len(plan)
    )
    if not had_no_metric or not any(step.duration for step in plan):
        return size
    # Only the best plan's text is at hand, so its makespan stands for the run.
    plans = [
        each | {"metric": size["makespan"]} if each["valid"] else each for each in result["plans"]
    ]
    return size | {"metric": size["makespan"], "plans": plans}


def _what_was_shown(job: Job, result: dict[str, Any]) -> dict[str, Any]:
    """The keys that a result lacks if the first release stored it, or if its planner was never started."""
    if result.get("dialect") is not None:
        return {}
    if not job.instance.is_scenario:
        return {"dialect": None, "objective": None, "sees_cost": None}
    costs = job.planner.costs
    encoding = ENCODINGS[job.encoding]
    dialect = Dialect(costs or Costs.CONSTANT, metric=job.planner.metric)
    return {
        "dialect": costs.value if costs else None,
        "objective": objective_of(encoding, dialect).value,
        "sees_cost": encoding.shows_true_cost(dialect) and METRIC_LEFT_OUT not in result["notes"],
    }


def _improvements(job: Job, result: dict[str, Any]) -> tuple[Found, ...]:
    """Each valid plan that was better than those before it, by what the planner was asked for."""
    scored = "metric"
    if job.instance.is_scenario:
        scored = "retimed_cost" if result["objective"] == Objective.ROUTE else "cost"
    asked_for = "metric" if result["objective"] == Objective.MAKESPAN else scored
    sign = -1 if job.instance.maximises else 1
    found: list[Found] = []
    best = math.inf
    for plan in result["plans"]:
        price = math.inf if plan[asked_for] is None else sign * plan[asked_for]
        if plan["valid"] and (not found or price < best):
            best = price
            cost_gap = (
                None if plan["cost"] is None else gap_between(plan["cost"], result["optimum"])
            )
            found.append(Found(plan["seconds"], plan[scored], plan["gap"], cost_gap))
    return tuple(found)


def _scored(run: Run, best: float | None, limit: float) -> Run:
    if not run.found:
        return replace(run, reference=best)
    instance, found = run.job.instance, run.found
    sign = -1 if instance.maximises else 1
    if best is not None and not instance.is_scenario:
        found = tuple(
            each
            if each.value is None
            else each._replace(gap=_metric_gap(sign * each.value, sign * best))
            for each in found
        )
    score = quality(
        found[-1].value, best, maximises=instance.maximises, in_dollars=instance.is_scenario
    )
    return replace(
        run,
        found=found,
        reference=best,
        quality=score,
        time_score=time_score(found[0].seconds, limit),
    )


def _problem(result: dict[str, Any]) -> Problem | None:
    """What a reader must know before trusting the tables."""
    said = " ".join(filter(None, [result["reason"], result["evidence"]]))
    if invalid := [plan for plan in result["plans"] if plan["valid"] is False]:
        return Problem(
            "invalid plan", f"{len(invalid)} of {len(result['plans'])}: {invalid[0]['error']}"
        )
    if disputed := [plan for plan in result["plans"] if plan.get("disputed")]:
        said = next((note for note in result["notes"] if "validators disagree" in note), "")
        return Problem(
            "disputed", f"{len(disputed)} of {len(result['plans'])} plans. {said}".strip()
        )
    if result["false_claim"]:
        return Problem(f"false “{result['false_claim']}”", _claim_note(result["notes"]))
    if result["status"] == "crashed" and result["plans"]:
        return Problem("could not tell", " ".join([said, *result["notes"]]))
    if result["status"] == "crashed" or result["outcome"] in ("crash", "output_limit"):
        return Problem("crash", said)
    if result["outcome"] in ("rejected_input", "gave_up") and not result["valid"]:
        return Problem(result["outcome"].replace("_", " "), said)
    return None


def _claim_note(notes: list[str]) -> str:
    return next(
        (note for note in notes if "is wrong to say" in note or "calls its plan optimal" in note),
        notes[-1],
    )
