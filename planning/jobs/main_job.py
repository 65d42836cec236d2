"""Scenario → PDDL → external planner → validated, costed plan."""

from dataclasses import replace
from pathlib import Path

from planning.files import PathLike
from planning.interruption import interruptible
from planning.jobs.arguments import checks_arguments
from planning.jobs.instance import Instance
from planning.jobs.keeping import keep, prepare
from planning.jobs.pairing import choose_pair
from planning.jobs.result import Result
from planning.jobs.running import Progress, run_task
from planning.jobs.scenario_task import ScenarioTask
from planning.limits import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT, Limits
from planning.planners.planner import Launch
from planning.repositioning.scenario import Scenario
from planning.status import Status
from planning.text import decimal


@checks_arguments
def plan(
    scenario: Scenario | PathLike,
    *,
    planner: PathLike | None = None,
    encoding: str | None = None,
    costs: str | None = None,
    metric: str | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
    seed: int = 1,
    tighten: bool = True,
    stop_at_optimum: bool = True,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run an external planner, and return its best valid plan with the gap to the proven optimum.

    `costs` and `metric` change what the planner is shown.
    Limits are seconds and megabytes. Ctrl-C stops the planner and returns what it has found.
    """
    launch = Launch(Limits(time_limit, memory_limit), seed)
    chosen, model = choose_pair(planner, encoding)
    chosen = chosen.shown(costs=costs, metric=metric)
    instance = Instance(scenario)
    task = ScenarioTask(instance, model, tighten=tighten, dialect=chosen.dialect)
    folder = None if out is None else Path(out)
    plans: list[Result] = []
    if folder:
        prepare(folder)
    if instance.solution.status is Status.INFEASIBLE:
        result = replace(task.blank(Status.INFEASIBLE), reason=instance.solution.reason, notes=())
    else:
        if progress:
            progress(f"Running {chosen.name} on the {model.name} encoding, for up to {decimal(time_limit)} s.")
        with interruptible():
            result, plans = run_task(
                task, chosen, launch, out=folder, stop_at_optimum=stop_at_optimum, progress=progress
            )
    if folder:
        keep(folder, result, plans, instance.scenario)
    return result
