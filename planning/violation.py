"""A broken rule, as every evaluator names it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Violation:
    """`time` is in the scenario's hours, and `line` is the line of the plan."""

    rule: str
    message: str
    vessel: str | None = None
    time: float | None = None
    line: int | None = None
