"""A PDDL plan."""

from dataclasses import dataclass, field

from planning.text import decimal


@dataclass(frozen=True)
class Step:
    """One action. A sequential plan's steps have no time, and an instantaneous action has no duration."""

    name: str
    arguments: tuple[str, ...] = ()
    time: float | None = None
    duration: float | None = None
    line: int | None = field(default=None, compare=False)

    def __str__(self) -> str:
        time = "" if self.time is None else f"{decimal(self.time, 8)}: "
        duration = "" if self.duration is None else f" [{decimal(self.duration, 8)}]"
        return f"{time}({' '.join((self.name, *self.arguments))}){duration}"


Plan = tuple[Step, ...]


def plan_text(plan: Plan) -> str:
    """The plan in the competition's format, a step to a line."""
    return "".join(f"{step}\n" for step in plan)


def in_time_order(plan: Plan | list[Step]) -> Plan:
    return tuple(sorted(plan, key=lambda step: step.time or 0.0))


def numbered(plan: Plan) -> Plan:
    """The plan with the line numbers that `plan_text` gives it."""
    return tuple(Step(s.name, s.arguments, s.time, s.duration, line) for line, s in enumerate(plan, start=1))
