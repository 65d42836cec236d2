"""What a planner can read, and how it needs the rest restated."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypeVar

from planning.errors import InputError, unknown

Choice = TypeVar("Choice", bound=StrEnum)


class Feature(StrEnum):
    """A part of PDDL that a domain and problem may use, and that a planner may read."""

    DURATIVE_ACTIONS = "durative-actions"
    TIMED_INITIAL_LITERALS = "timed-initial-literals"
    DURATION_INEQUALITIES = "duration-inequalities"
    REQUIRED_CONCURRENCY = "required-concurrency"
    PROCESSES = "processes"
    SEQUENTIAL_PLANS = "sequential-plans"

    ACTION_COSTS = "action-costs"
    NUMERIC_FLUENTS = (
        "numeric-fluents"  # numbers that are tested or changed, other than by adding to total-cost
    )
    OBJECT_FLUENTS = "object-fluents"
    NEGATIVE_PRECONDITIONS = "negative-preconditions"
    DISJUNCTIVE_PRECONDITIONS = "disjunctive-preconditions"
    EXISTENTIAL_PRECONDITIONS = "existential-preconditions"
    UNIVERSAL_PRECONDITIONS = "universal-preconditions"
    CONDITIONAL_EFFECTS = "conditional-effects"
    DERIVED_PREDICATES = "derived-predicates"
    CONTINUOUS_EFFECTS = "continuous-effects"
    TIMED_INITIAL_FLUENTS = "timed-initial-fluents"
    EVENTS = "events"
    PREFERENCES = "preferences"
    CONSTRAINTS = "constraints"


# What a temporal planner reads of PDDL's models of time: all but processes.
TEMPORAL_FEATURES = frozenset(
    {
        Feature.SEQUENTIAL_PLANS,
        Feature.DURATIVE_ACTIONS,
        Feature.TIMED_INITIAL_LITERALS,
        Feature.DURATION_INEQUALITIES,
        Feature.REQUIRED_CONCURRENCY,
    }
)
# A planner is not run on PDDL whose model of time it does not read. With any other feature it may try, since planners
# often compile away, or can ignore, a particular use of what they do not support in general.
ESSENTIAL_FEATURES = TEMPORAL_FEATURES | {Feature.PROCESSES}
ADL_CONDITIONS = frozenset(
    {
        Feature.NEGATIVE_PRECONDITIONS,
        Feature.DISJUNCTIVE_PRECONDITIONS,
        Feature.EXISTENTIAL_PRECONDITIONS,
        Feature.UNIVERSAL_PRECONDITIONS,
    }
)
NUMBERS = frozenset({Feature.ACTION_COSTS, Feature.NUMERIC_FLUENTS})


class Costs(StrEnum):
    """Which costs a planner is shown."""

    FULL = "full"
    AT_END = "at-end"  # duration-dependent costs only as end effects with positive rates
    EXACT = "exact"  # constants that add up to the true cost of the route, at its best speeds
    CONSTANT = "constant"  # the duration-dependent part of each cost is left out
    NONE = "none"

    @property
    def depend_on_duration(self) -> bool:
        return self in (Costs.FULL, Costs.AT_END)


class Metric(StrEnum):
    """What a problem asks its planner to minimise."""

    COST = "cost"
    MAKESPAN = "makespan"


@dataclass(frozen=True)
class Dialect:
    costs: Costs = Costs.FULL
    integers: bool = False  # every number must be whole
    stacks_steps: bool = False  # its PDDL+ plans put a sequence of steps at one instant
    metric: Metric = Metric.COST
    starts_at_zero: bool = False  # total-cost must be 0 in the initial state

    @property
    def minimised(self) -> str | None:
        """The function in the problem's `:metric`, or None for a problem without one."""
        if self.metric is Metric.MAKESPAN:
            return "total-time"
        return None if self.costs is Costs.NONE else "total-cost"

    def changed(self, *, costs: str | None = None, metric: str | None = None) -> "Dialect":
        """This dialect with the costs and the metric that a user named. None keeps what it has."""
        dialect = self
        if costs is not None:
            dialect = replace(dialect, costs=_member(Costs, costs, "dialect of costs"))
        if metric is not None:
            dialect = replace(dialect, metric=_member(Metric, metric, "metric"))
        if dialect.integers and dialect.costs.depend_on_duration:
            raise InputError(
                f"A planner that takes only whole numbers cannot be shown `{dialect.costs}` costs. "
                "Choose `exact`, `constant` or `none`."
            )
        return dialect


FULL_PDDL = Dialect()


def _member(choices: type[Choice], name: str, what: str) -> Choice:
    try:
        return choices(name.strip().lower())
    except ValueError:
        raise InputError(unknown(what, name, [choice.value for choice in choices])) from None
