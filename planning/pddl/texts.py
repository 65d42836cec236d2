"""A domain and a problem as text."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pddl:
    """A domain and a problem as text. `notes` says what a planner's dialect left out or restated."""

    domain: str
    problem: str
    notes: tuple[str, ...] = ()
