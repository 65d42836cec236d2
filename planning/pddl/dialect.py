"""What a planner can read, and how it needs the rest restated."""

from dataclasses import dataclass
from enum import StrEnum


class Feature(StrEnum):
    """A part of PDDL that an encoding cannot do without."""

    DURATIVE_ACTIONS = "durative-actions"
    TIMED_INITIAL_LITERALS = "timed-initial-literals"
    DURATION_INEQUALITIES = "duration-inequalities"
    REQUIRED_CONCURRENCY = "required-concurrency"
    PROCESSES = "processes"
    SEQUENTIAL_PLANS = "sequential-plans"


TEMPORAL_FEATURES = frozenset(Feature) - {Feature.PROCESSES}


class Costs(StrEnum):
    """Which costs a planner can take."""

    FULL = "full"
    AT_END = "at-end"  # duration-dependent costs only as end effects with positive rates
    CONSTANT = "constant"
    NONE = "none"


@dataclass(frozen=True)
class Dialect:
    costs: Costs = Costs.FULL
    integers: bool = False  # every number must be whole
    stacks_steps: bool = False  # its PDDL+ plans put a sequence of steps at one instant


FULL_PDDL = Dialect()
