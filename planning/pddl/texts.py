"""A domain and a problem as text."""

from dataclasses import dataclass
from pathlib import Path

from planning.formats.files import write_text


@dataclass(frozen=True)
class Pddl:
    """A PDDL domain and problem.

    Attributes:
        domain: The domain's text.
        problem: The problem's text.
        notes: What a planner's dialect left out or restated.
    """

    domain: str
    problem: str
    notes: tuple[str, ...] = ()


def write_pddl(pddl: Pddl, folder: Path) -> None:
    """Write `domain.pddl` and `problem.pddl` into the folder, replacing any that are there."""
    write_text(folder / "domain.pddl", pddl.domain)
    write_text(folder / "problem.pddl", pddl.problem)
