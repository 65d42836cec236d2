"""A PDDL plan."""

from dataclasses import dataclass, field

from planning.formats.text import decimal

# The name of a last "step" that is no action. It says until when a PDDL+ plan lets time pass.
PLAN_END = "@PlanEND"


@dataclass(frozen=True)
class Step:
    """One action. A sequential plan's steps have no time, and an instantaneous action has no duration."""

    name: str
    arguments: tuple[str, ...] = ()
    time: float | None = None
    duration: float | None = None
    line: int | None = field(default=None, compare=False)

    @property
    def call(self) -> str:
        """The action with its arguments, such as `(sail a b)`."""
        return f"({' '.join((self.name, *self.arguments))})"

    def __str__(self) -> str:
        time = "" if self.time is None else f"{decimal(self.time, 8)}: "
        if self.name == PLAN_END:
            return f"{time}{PLAN_END}"
        duration = "" if self.duration is None else f" [{decimal(self.duration, 8)}]"
        return f"{time}{self.call}{duration}"


Plan = tuple[Step, ...]


def plan_text(plan: Plan) -> str:
    """The plan in the competition's format, a step to a line."""
    return "".join(f"{step}\n" for step in plan)


def actions_of(plan: Plan) -> Plan:
    """The plan without its `PLAN_END`."""
    return tuple(step for step in plan if step.name != PLAN_END)


def makespan_of(plan: Plan) -> float:
    """When the plan ends. Each step of a sequential plan counts as one unit of time."""
    if any(step.time is None for step in plan):
        return float(len(actions_of(plan)))
    return round(
        max(((step.time or 0.0) + (step.duration or 0.0) for step in plan), default=0.0), 9
    )


def in_time_order(plan: Plan | list[Step]) -> Plan:
    return tuple(sorted(plan, key=lambda step: step.time or 0.0))


def numbered(plan: Plan) -> Plan:
    """The plan with the line numbers that `plan_text` gives it."""
    return tuple(
        Step(s.name, s.arguments, s.time, s.duration, line) for line, s in enumerate(plan, start=1)
    )
