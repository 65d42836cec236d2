"""Where runs happen: on this machine's cores, or in Slurm job arrays. Each executor yields jobs as they end."""

import math
import multiprocessing
import os
import re
import signal
import subprocess
import threading
import time
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

from planning.errors import InputError, ToolError
from planning.experiments.manifest import Job, Settings
from planning.experiments.worker import perform, result_of
from planning.runtime.interruption import interrupted
from planning.runtime.limits import MEGABYTE
from planning.runtime.programs import cores, executable, require_extra

RESUME = "Run the same command again to go on."
_ARRAY = 1000  # Slurm's default MaxArraySize is 1001
_SPARE_MINUTES, _SPARE_MEGABYTES = 10, 2048  # for the optimum, the PDDL and validation


def usual_workers(settings: Settings) -> int:
    """One for each core, as far as every run can have its memory."""
    return max(1, min(cores(), psutil.virtual_memory().total // (settings.memory_limit * MEGABYTE)))


def run_locally(
    out: Path, settings: Settings, jobs: Sequence[Job], workers: int
) -> Generator[Job, None, None]:
    # Forked workers inherit the folder's lock, so a resumed experiment cannot start while one of them lives.
    context = multiprocessing.get_context("fork")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(min(workers, len(jobs)), context, _tie, (lifeline, held))
    waiting = iter(jobs)
    running: dict[Future[None], Job] = {}
    try:
        while not interrupted():
            while len(running) < 2 * workers and (job := next(waiting, None)):
                running[pool.submit(perform, out, settings, job)] = job
            if not running:
                return
            for future in wait(running, 0.2, FIRST_COMPLETED).done:
                future.result()
                yield running.pop(future)
    except BrokenProcessPool:
        raise ToolError(f"A worker was killed, perhaps for lack of memory. {RESUME}") from None
    finally:
        held.close()
        pool.shutdown(cancel_futures=True)
        lifeline.close()


def _tie(lifeline: Connection, held: Connection) -> None:
    """End this worker, and with it its planner, as soon as the parent lets go or dies."""

    def watch() -> None:
        lifeline.poll(None)
        os._exit(1)

    held.close()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    threading.Thread(target=watch, daemon=True).start()


def check_slurm(options: Mapping[str, str]) -> None:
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
    import submitit

    cluster = submitit.SlurmExecutor(out / "slurm", max_num_timeout=0)
    cluster.update_parameters(
        job_name="linerplan",
        time=math.ceil(settings.time_limit / 60) + _SPARE_MINUTES,
        mem=f"{settings.memory_limit + _SPARE_MEGABYTES}M",
        cpus_per_task=1,
        array_parallelism=workers or _ARRAY,
        additional_parameters={key.replace("-", "_"): str(value) for key, value in options.items()},
    )
    for first in range(0, len(jobs), _ARRAY):
        batch = jobs[first : first + _ARRAY]
        try:
            sent = cluster.map_array(perform, [out] * len(batch), [settings] * len(batch), batch)
        except submitit.core.utils.FailedJobError as error:
            raise ToolError(f"Slurm refused the jobs: {str(error).strip()[-400:]}") from None
        yield from _await(out, dict(zip(batch, sent, strict=True)))
        if interrupted():
            return


def _await(out: Path, sent: dict[Job, Any]) -> Generator[Job, None, None]:
    array = next(iter(sent.values())).job_id.partition("_")[0]
    pause, queued = 0.5, True
    try:
        while sent and queued and not interrupted():
            # Asked first, so that a job that ends between the two looks is not taken for lost.
            queued = _is_queued(array)
            for job in [job for job in sent if result_of(out, job) is not None]:
                del sent[job]
                yield job
            deadline, pause = time.monotonic() + pause, min(30.0, pause * 1.2)
            while sent and time.monotonic() < deadline and not interrupted():
                time.sleep(0.1)
    finally:
        if sent:
            subprocess.run(["scancel", array], capture_output=True)
    if sent and not interrupted():
        job, lost = next(iter(sent.items()))
        raise ToolError(
            f"{len(sent)} jobs ended without a result, such as {job.label}: see {lost.paths.stderr}. {RESUME}"
        )


def _is_queued(array: str) -> bool:
    """submitit asks `sacct`, which needs an accounting database that not every cluster has."""
    answer = subprocess.run(
        ["squeue", "--noheader", "--jobs", array], capture_output=True, text=True
    )
    return bool(answer.stdout.strip()) or (
        answer.returncode != 0 and "Invalid job id" not in answer.stderr
    )
