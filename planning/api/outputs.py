"""Checks of an output file that `solve` and `validate` share."""

from pathlib import Path

from planning.errors import InputError
from planning.formats.documents import SUFFIXES
from planning.formats.files import PathLike
from planning.scenarios.reader import is_scenario_file


def require_solution_file(out: PathLike | None, kind: str) -> None:
    """Refuse a file that does not suit a solution of this kind of scenario, or is a scenario."""
    if out is None:
        return
    if kind == "repositioning" and Path(out).suffix.lower() in SUFFIXES:
        raise InputError(
            f"{out}: the solution is a PDDL plan. Name a file such as best.plan, or use --json."
        )
    if is_scenario_file(out):
        raise InputError(
            f"{out}: this is a scenario, and would be lost. Name another file for the solution."
        )
