"""One run of an experiment, from its folder alone."""

import json
import math
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from planning.encodings.catalog import ENCODINGS
from planning.errors import InputError, LinerplanError, ToolError
from planning.experiments.extension import planner_of, stored
from planning.experiments.lock import locked
from planning.experiments.manifest import InstanceEntry, Job, Settings
from planning.formats.files import make_folder
from planning.pddl.dialect import Dialect
from planning.planners.outcomes import Outcome
from planning.planners.planner import Launch, Planner
from planning.repositioning.scenario import Scenario
from planning.runs.instance import Instance
from planning.runs.pairing import lacks
from planning.runs.pddl_task import PddlTask
from planning.runs.result import Result
from planning.runs.run import run_task
from planning.runs.run_folder import RESULT, keep, prepare
from planning.runs.scenario_task import ScenarioTask
from planning.runs.task import Task
from planning.status import Status


def result_of(out: Path, job: Job) -> dict[str, Any] | None:
    """A run is finished when it has a result. A power cut may leave an empty file, which is none."""
    path = out / job.folder / RESULT
    try:
        data = json.loads(path.read_bytes())
    except (FileNotFoundError, ValueError):
        return None
    if not isinstance(data, dict) or data.get("format") != 1 or "status" not in data:
        raise InputError(
            f"{path}: not a result of format 1. Upgrade linerplan, or remove the file to redo the run."
        )
    return data


def perform(out: Path, settings: Settings, job: Job) -> None:
    folder = make_folder(out / job.folder)
    # A cluster's job may have outlived the `compare` that sent it, and be at this same run.
    with locked(folder, patience=math.inf):
        if result_of(out, job) is not None:
            return
        planner = planner_of(job.planner, settings)
        task = _task(out, job, planner.dialect, tighten=settings.tighten)
        result = _run_and_keep(task, planner, settings, job.seed, folder)
        if result.outcome == Outcome.INTERRUPTED:
            raise ToolError(f"The run {job.label} was interrupted.")


def _run_and_keep(
    task: Task, planner: Planner, settings: Settings, seed: int, folder: Path
) -> Result:
    # This also proves the optimum, which must not take the processor from the planner.
    not_run = replace(task.blank(Status.UNSUPPORTED), planner=planner.name)
    missing = lacks(planner, task.needs)
    if missing:
        prepare(folder)
        reason = f"{planner.name} does not take {missing}, so it was not run."
        result = replace(not_run, reason=reason)
    else:
        try:
            return run_task(
                task,
                planner,
                Launch(settings.limits, seed=seed, threads=1),
                out=folder,
                stop_at_optimum=settings.stop_at_optimum,
                validator=settings.validator,
                keep_if_interrupted=False,
            )
        except LinerplanError as error:
            if isinstance(error.__context__, OSError):
                raise  # A full disk, for example, says nothing of the planner.
            result = replace(not_run, status=Status.CRASHED, reason=str(error))
    keep(folder, task, result)
    return result


@lru_cache(1)
def _instance(out: Path, entry: InstanceEntry) -> Instance:
    scenario = stored(out, entry)
    assert isinstance(scenario, Scenario)
    return Instance(scenario)


def _task(out: Path, job: Job, dialect: Dialect, *, tighten: bool) -> Task:
    if job.instance.is_scenario:
        return ScenarioTask(
            _instance(out, job.instance), ENCODINGS[job.encoding], tighten=tighten, dialect=dialect
        )
    folder = out / "instances" / job.instance.folder
    return PddlTask(folder / "domain.pddl", folder / "problem.pddl")
