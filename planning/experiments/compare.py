"""Planners × encodings × instances × seeds, in a folder that can be resumed and added to."""

import os
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

from planning.api.arguments import checks_arguments
from planning.errors import InputError, unknown, warn
from planning.experiments.definition import unfolded
from planning.experiments.executors import check_slurm, run_locally, run_on_slurm, usual_workers
from planning.experiments.extension import extended, planner_of
from planning.experiments.inputs import find_benchmarks
from planning.experiments.lock import LOCK, locked
from planning.experiments.manifest import (
    MANIFEST,
    Job,
    Manifest,
    PlannerEntry,
    Settings,
    read_manifest,
    write_manifest,
)
from planning.experiments.report import Report, report
from planning.experiments.worker import result_of
from planning.formats.files import PathLike, make_folder
from planning.formats.text import counted, percent
from planning.planners.catalog import planner_named
from planning.planners.planner import Planner
from planning.repositioning.scenario import Scenario
from planning.runs.judge import Progress
from planning.runtime.interruption import interruptible
from planning.runtime.programs import hardware, version_of
from planning.validators.panel import installed_validators

_EXECUTORS = ("local", "slurm")
_PATIENCE = 3  # seconds; the workers of a killed experiment take a moment to go


@checks_arguments
def compare(
    inputs: Sequence[Scenario | PathLike] | PathLike = (),
    *,
    out: PathLike,
    planners: Sequence[PathLike] | None = None,
    encodings: Sequence[str] | None = None,
    costs: str | None = None,
    metric: str | None = None,
    seeds: Sequence[int] | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    output_limit: int | None = None,
    tighten: bool | None = None,
    stop_at_optimum: bool | None = None,
    validator: str | None = None,
    workers: int | None = None,
    executor: str = "local",
    slurm: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> Report:
    """Do every run that `out` does not hold yet, and write the report. An option left out is as stored there.

    Ctrl-C stops the runs, and the report then counts those that are `unfinished`.
    """
    options = {
        "planners": planners,
        "encodings": encodings,
        "seeds": seeds,
        "time_limit": time_limit,
    }
    options |= {
        "memory_limit": memory_limit,
        "output_limit": output_limit,
        "costs": costs,
        "metric": metric,
    }
    given, stated = unfolded(
        [inputs] if isinstance(inputs, str | os.PathLike | Scenario) else inputs,
        options | {"validator": validator, "tighten": tighten, "stop_at_optimum": stop_at_optimum},
    )
    _check_executor(executor, workers, slurm or {})
    folder = Path(os.path.abspath(out))
    _require_ours(Path(out))
    with locked(make_folder(out), _PATIENCE):
        old = (
            read_manifest(Path(out)) if (folder / MANIFEST).exists() else Manifest(name=folder.name)
        )
        manifest = extended(old, find_benchmarks(given, old.instances), stated, Path(out))
        jobs = list(manifest.jobs())
        pending = [job for job in jobs if result_of(folder, job) is None]
        for entry in {job.planner for job in pending}:
            _warn_of_former_costs(entry, planner_of(entry, manifest.settings), manifest.settings)
        settings, count = manifest.settings, workers or usual_workers(manifest.settings)
        place = "Slurm" if executor == "slurm" else f"{hardware()}, {count} at a time"
        write_manifest(folder, _run_on(manifest, place) if pending else manifest)
        say = progress or (lambda _: None)
        say(f"{counted(len(jobs), 'run')}, {len(pending):,} of them to do.")
        if pending:
            if executor == "slurm":
                ended = run_on_slurm(folder, settings, pending, workers, slurm or {})
            else:
                ended = run_locally(folder, settings, pending, count)
            with interruptible(), closing(ended):
                for number, job in enumerate(ended, start=len(jobs) - len(pending) + 1):
                    say(f"[{number}/{len(jobs)}] {_ending(folder, job)}")
        return report(out)


def _warn_of_former_costs(entry: PlannerEntry, planner: Planner, settings: Settings) -> None:
    usual = planner_named(entry.source).dialect.costs
    if settings.costs is None and planner.dialect.costs is not usual:
        warn(
            f"{entry.name} keeps the `{planner.dialect.costs}` costs that it had when it joined the experiment. "
            f"For `{usual}`, use another --out, or add it under another name in a planner file."
        )


def _check_executor(executor: str, workers: int | None, slurm: Mapping[str, str]) -> None:
    if executor not in _EXECUTORS:
        raise InputError(unknown("executor", executor, _EXECUTORS))
    if workers is not None and workers < 1:
        raise InputError(f"workers is {workers}. Give 1 or more.")
    if executor == "slurm":
        check_slurm(slurm)
    elif slurm:
        raise InputError("Options for Slurm need --executor slurm. Add that, or leave them out.")
    installed_validators()


def _require_ours(out: Path) -> None:
    """A first start that was killed leaves `instances` and drafts of files."""
    if out.is_dir() and not (out / MANIFEST).exists():
        ours = {LOCK, "instances"} if (out / LOCK).exists() else set()
        if any(path.name not in ours and not path.name.startswith(".") for path in out.iterdir()):
            raise InputError(
                f"{out}: holds other files, and no experiment. Choose a new or empty folder."
            )


def _run_on(manifest: Manifest, place: str) -> Manifest:
    machine = f"linerplan {version_of('linerplan')} on {place}"
    if manifest.machines and machine not in manifest.machines:
        warn(
            f"earlier runs were made by {manifest.machines[-1]}, and these by {machine}. The report says so."
        )
    return manifest.model_copy(
        update={"machines": tuple(dict.fromkeys([*manifest.machines, machine]))}
    )


def _ending(folder: Path, job: Job) -> str:
    result = result_of(folder, job) or {}
    gap = f", gap {percent(result['gap'])} at best speeds" if result.get("gap") else ""
    return f"{job.label}: {result.get('status')}{gap}"
