"""What a validator is, and what it answers."""

import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

TIME_LIMIT = 300  # seconds for one validator on one plan

_running: set[subprocess.Popen[str]] = set()


@dataclass(frozen=True)
class Verdict:
    """One validator's answer. `valid` is None when it could not tell; `step` counts the plan's steps from 0."""

    validator: str
    valid: bool | None
    metric: float | None = None
    message: str | None = None
    step: int | None = None
    time: float | None = None
    rejects_pddl: bool = False  # the fault is in the domain or the problem, not the plan


@dataclass(frozen=True)
class Files:
    domain: Path
    problem: Path
    plan: Path


@dataclass(frozen=True)
class Validator:
    name: str
    installed: Callable[[], bool]
    check: Callable[[Files, float], Verdict]
    distribution: str
    licence: str
    how_to_get: str


class ValidatorFailed(Exception):
    """The validator crashed or hung."""


def run_validator(command: Sequence[str | Path], folder: Path) -> subprocess.CompletedProcess[str]:
    try:
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,  # Ctrl-C stops the planner, whose plans must still be checked.
        )
    except OSError as error:
        raise ValidatorFailed(f"could not be started ({error.strerror})") from None
    with process:
        _running.add(process)
        try:
            output, errors = process.communicate(timeout=TIME_LIMIT)
        except subprocess.TimeoutExpired:
            process.kill()
            raise ValidatorFailed(f"gave no answer in {TIME_LIMIT} s") from None
        finally:
            _running.discard(process)
    return subprocess.CompletedProcess(command, process.returncode, output, errors)


def stop_validators() -> None:
    for process in list(_running):
        process.kill()


def failure(result: subprocess.CompletedProcess[str]) -> ValidatorFailed:
    last = (result.stderr.strip() or result.stdout.strip() or "no output").splitlines()[-1]
    return ValidatorFailed(f"ended with status {result.returncode} and no verdict: {last[:200]}")
