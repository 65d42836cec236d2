"""Kairos's validator."""

import json
import sys
from pathlib import Path

from planning.tools import packaged
from planning.validators.verdict import Files, Validator, Verdict, failure, run_validator


def _check(files: Files, epsilon: float) -> Verdict:
    worker = Path(__file__).with_name("kairos_worker.py")
    # -P keeps this folder, where this module would hide the package `kairos`, off the worker's path.
    # -S saves a third of its time, so it is told where the package lies.
    names = files.domain.name, files.problem.name, files.plan.name
    command = [
        sys.executable,
        "-P",
        "-S",
        str(worker),
        str(Path(str(packaged("kairos"))).parent),
        *names,
        repr(epsilon),
    ]
    result = run_validator(command, files.plan.parent)
    try:
        return Verdict("kairos", **json.loads(result.stdout.strip().rpartition("\n")[2]))
    except ValueError:
        raise failure(result) from None


KAIROS = Validator(
    "kairos",
    lambda: packaged("kairos") is not None,
    _check,
    "kairos-planner",
    "Apache-2.0",
    "Run `pip install kairos-planner`.",
)
