"""An external planner on a scenario, or on any PDDL, and its best plan, validated."""

import os
from dataclasses import replace
from pathlib import Path

from planning.api.arguments import checks_arguments
from planning.errors import InputError
from planning.formats.files import PathLike
from planning.formats.text import decimal
from planning.planners.planner import DOMAIN, PROBLEM, Launch
from planning.repositioning.scenario import Scenario
from planning.runs.instance import Instance
from planning.runs.pairing import choose_pair, choose_planner, unread_features_note
from planning.runs.pddl_task import PddlTask
from planning.runs.result import Result
from planning.runs.run import LOG, Progress, run_task
from planning.runs.run_folder import keep, prepare
from planning.runs.scenario_task import ScenarioTask
from planning.runtime.interruption import interruptible
from planning.runtime.limits import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT, Limits
from planning.status import Status
from planning.validators.panel import rules_for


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
    validator: str | None = None,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run an external planner, and return its best valid plan with the gap to the proven optimum.

    `costs` and `metric` change what the planner is shown. `validator` names the one whose verdict counts.
    Limits are seconds and megabytes. Ctrl-C stops the planner and returns what it has found.
    """
    launch = Launch(Limits(time_limit, memory_limit), seed)
    _require_validator(validator)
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
            progress(
                f"Running {chosen.name} on the {model.name} encoding, for up to {decimal(time_limit)} s."
            )
        with interruptible():
            result, plans = run_task(
                task,
                chosen,
                launch,
                out=folder,
                stop_at_optimum=stop_at_optimum,
                validator=validator,
                progress=progress,
            )
    if folder:
        keep(folder, result, plans, instance.scenario)
    return result


@checks_arguments
def plan_pddl(
    domain: object,
    problem: object = None,
    *,
    planner: PathLike | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
    seed: int = 1,
    validator: str | None = None,
    out: PathLike | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run an external planner on any PDDL, and return its best valid plan.

    Ctrl-C stops the planner and returns what it has found.

    Args:
        domain: A path or PDDL text. Or a `Pddl` or a unified-planning `Problem`, which holds the problem too.
        problem: A path or PDDL text.
        planner: A planner's name, or the path of its file. By default, the best installed planner that reads the
            features that the files use.
        time_limit: Seconds of wall time. An anytime planner improves its plan until then.
        memory_limit: Megabytes, for the planner and the processes that it starts.
        seed: For a planner that takes one.
        validator: The validator whose verdict counts, "kairos" or "val". By default, every one that can tell.
        out: A folder for copies of the PDDL, the log, the plans and the result.
        progress: Called with each line of progress.

    Returns:
        The best plan by the problem's metric, with each validator's verdict; or why there is no plan.

    Raises:
        InputError: if a file cannot be read, no suitable planner is installed, or `out` holds PDDL that would be lost.
        UnsupportedPair: if `planner` cannot be run on this PDDL. The message says which planners can.
    """
    launch = Launch(Limits(time_limit, memory_limit), seed)
    _require_validator(validator)
    task = PddlTask(domain, problem)
    chosen = choose_planner(planner, task.needs)
    folder = None if out is None else Path(out)
    if folder:
        _protect_pddl(folder, inputs=(domain, problem))
        prepare(folder)
    if progress:
        progress(f"Running {chosen.name}, for up to {decimal(time_limit)} s.")
    with interruptible():
        result, plans = run_task(
            task, chosen, launch, out=folder, validator=validator, progress=progress
        )
    if not result.valid and (note := unread_features_note(chosen, task.needs)):
        result = replace(result, notes=(*result.notes, note))
    if folder:
        keep(folder, result, plans, None)
    return result


def _require_validator(name: str | None) -> None:
    """Refuse an unknown or missing validator before an earlier run's files are removed."""
    rules_for(epsilon=None, validator=name)


def _protect_pddl(folder: Path, inputs: tuple[object, ...]) -> None:
    """Refuse a folder in which a run would replace one of its inputs, or PDDL that no earlier run put there."""
    input_files = [
        each for each in inputs if isinstance(each, str | os.PathLike) and os.path.exists(each)
    ]
    holds_a_run = os.path.exists(folder / LOG)
    for path in (
        folder / DOMAIN,
        folder / PROBLEM,
        folder / "full" / DOMAIN,
        folder / "full" / PROBLEM,
    ):
        if not os.path.exists(path):
            continue
        is_input = any(path.samefile(each) for each in input_files)
        if is_input or not holds_a_run:
            raise InputError(
                f"{path}: a run keeps its own copy of the PDDL under this name, so this file would be lost. "
                f"Name another folder for the output, such as {folder / 'run'}."
            )
