"""A broken rule, as every evaluator names it."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Violation:
    """One thing that is wrong with a plan or a solution. A field that does not apply is None or empty."""

    rule: str
    message: str
    vessel: str | None = None
    time: float | None = None  # in the scenario's hours; for plain PDDL, the step's own time
    line: int | None = None  # of the plan
    step: str | None = None  # the action and its arguments
    condition: str | None = None  # the PDDL condition that does not hold
    values: dict[str, float | bool] = field(
        default_factory=dict, hash=False
    )  # of the fluents in it
