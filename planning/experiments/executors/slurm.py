"""Runs in Slurm job arrays, sent by submitit.

A job may wait in the queue while linerplan is upgraded. So it holds no object of ours, only the
command `python -m planning run-job EXPERIMENT RUN`, which reads the rest from the manifest.
"""

import math
import re
import subprocess
import sys
import time
from collections.abc import Generator, Mapping, Sequence
from pathlib import Path
from typing import Any

from planning.errors import InputError, ToolError
from planning.experiments.executors import RESUME_ADVICE
from planning.experiments.manifest import Job, Settings
from planning.experiments.store import is_finished
from planning.runtime.interruption import interrupted
from planning.runtime.programs import executable, require_extra

_ARRAY_SIZE = 1000  # Slurm's default MaxArraySize is 1001.

# What a job gets beyond its planner's limits, for the optimum, the PDDL and validation.
_SPARE_MINUTES = 10
_SPARE_MEGABYTES = 2048

# The pause between looks at the queue grows, to spare the controller.
_FIRST_PAUSE_SECONDS = 0.5
_LONGEST_PAUSE_SECONDS = 30.0
_PAUSE_GROWTH = 1.2


def check_slurm(options: Mapping[str, str]) -> None:
    """Raise an error unless jobs can be sent from here, with these options of `sbatch`."""
    require_extra("slurm", "submitit", "--executor slurm")
    if not executable("sbatch"):
        raise InputError(
            "--executor slurm needs `sbatch` on PATH. Run this on a node from which jobs are sent."
        )
    for key, value in options.items():
        if not re.fullmatch(r"[a-z][a-z_-]*", key) or not str(value).isprintable():
            raise InputError(
                f"{key}={value!r} is not an option of sbatch. Write it like partition=short."
            )


def run_on_slurm(
    out: Path,
    settings: Settings,
    jobs: Sequence[Job],
    workers: int | None,
    options: Mapping[str, str],
) -> Generator[Job, None, None]:
    """Send the jobs, one array after another, and yield each as it ends.

    Args:
        out: The experiment's folder, as an absolute path.
        settings: The limits that decide how much time and memory a job asks for.
        jobs: The runs to do.
        workers: The most jobs that run at a time. None leaves that to Slurm.
        options: Further options of `sbatch`.
    """
    import submitit

    cluster = submitit.SlurmExecutor(out / "slurm", max_num_timeout=0)
    cluster.update_parameters(
        job_name="linerplan",
        time=math.ceil(settings.time_limit / 60) + _SPARE_MINUTES,
        mem=f"{settings.memory_limit + _SPARE_MEGABYTES}M",
        cpus_per_task=1,
        array_parallelism=workers or _ARRAY_SIZE,
        additional_parameters={key.replace("-", "_"): str(value) for key, value in options.items()},
    )
    command = submitit.helpers.CommandFunction(
        [sys.executable, "-m", "planning", "run-job", str(out)]
    )
    for first in range(0, len(jobs), _ARRAY_SIZE):
        batch = jobs[first : first + _ARRAY_SIZE]
        try:
            slurm_jobs = cluster.map_array(command, [job.folder.as_posix() for job in batch])
        except submitit.core.utils.FailedJobError as error:
            raise ToolError(f"Slurm refused the jobs: {str(error).strip()[-400:]}") from None
        yield from _wait_for_array(out, dict(zip(batch, slurm_jobs, strict=True)))
        if interrupted():
            return


def _wait_for_array(out: Path, pending: dict[Job, Any]) -> Generator[Job, None, None]:
    """Yield the jobs as their results appear, and cancel those that are left at the end.

    Args:
        out: The experiment's folder.
        pending: submitit's handle for each job of one array. Finished jobs are removed from it.
    """
    first_handle = next(iter(pending.values()))
    array_id = first_handle.job_id.partition("_")[0]
    pause = _FIRST_PAUSE_SECONDS
    queued = True
    try:
        while pending and queued and not interrupted():
            # Asked first, so that a job that ends between the two looks is not taken for lost.
            queued = _is_queued(array_id)
            finished = [job for job in pending if is_finished(out, job)]
            for job in finished:
                del pending[job]
                yield job
            if pending:
                _sleep_unless_interrupted(pause)
            pause = min(_LONGEST_PAUSE_SECONDS, pause * _PAUSE_GROWTH)
    finally:
        if pending:
            subprocess.run(["scancel", array_id], capture_output=True)
    if pending and not interrupted():
        job, handle = next(iter(pending.items()))
        raise ToolError(
            f"{len(pending)} jobs ended without a result, such as {job.label}: "
            f"see {handle.paths.stderr}. {RESUME_ADVICE}"
        )


def _sleep_unless_interrupted(seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline and not interrupted():
        time.sleep(0.1)


def _is_queued(array_id: str) -> bool:
    """Whether a job of the array still waits or runs. If `squeue` fails, it may."""
    # submitit would ask `sacct`, which needs an accounting database that not every cluster has.
    answer = subprocess.run(
        ["squeue", "--noheader", "--jobs", array_id], capture_output=True, text=True
    )
    if answer.stdout.strip():
        return True
    return answer.returncode != 0 and "Invalid job id" not in answer.stderr
