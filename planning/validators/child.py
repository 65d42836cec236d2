"""A validator as a child process."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

from planning.validators.verdict import ValidatorFailed

TIME_LIMIT = 300  # seconds for one validator on one plan
FILE_NAMES = ("domain.pddl", "problem.pddl", "plan.txt")

_running: set[subprocess.Popen[str]] = set()


def write_files(folder: Path, *, domain: str, problem: str, plan: str) -> None:
    """Write the three texts under `FILE_NAMES`."""
    for name, text in zip(FILE_NAMES, (domain, problem, plan), strict=True):
        (folder / name).write_text(text, encoding="utf-8", errors="replace")


def run_validator(command: Sequence[str | Path], folder: Path) -> subprocess.CompletedProcess[str]:
    """Run the command in `folder`. Raises `ValidatorFailed` if it cannot start, or hangs."""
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
    """Kill every validator that is running, in whichever thread."""
    for process in list(_running):
        process.kill()


def failure(result: subprocess.CompletedProcess[str]) -> ValidatorFailed:
    """The error for a validator that ended without a verdict."""
    last = (result.stderr.strip() or result.stdout.strip() or "no output").splitlines()[-1]
    return ValidatorFailed(f"ended with status {result.returncode} and no verdict: {last[:200]}")
