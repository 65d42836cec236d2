"""What a planner can read, and how it needs the rest restated."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import TypeVar

from planning.errors import InputError, unknown

Choice = TypeVar("Choice", bound=StrEnum)


class Feature(StrEnum):
    """A part of PDDL that a domain and problem may use, and that a planner may read."""

    # Models of time.
    DURATIVE_ACTIONS = "durative-actions"
    TIMED_INITIAL_LITERALS = "timed-initial-literals"
    DURATION_INEQUALITIES = "duration-inequalities"
    REQUIRED_CONCURRENCY = "required-concurrency"
    """Every plan needs actions that overlap in time."""
    PROCESSES = "processes"
    SEQUENTIAL_PLANS = "sequential-plans"
    """There is no time: a plan is a sequence of instantaneous actions."""

    # Everything else.
    ACTION_COSTS = "action-costs"
    NUMERIC_FLUENTS = "numeric-fluents"
    """Numbers that are tested, or are changed other than by adding to `total-cost`."""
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


TEMPORAL_FEATURES = frozenset(
    {
        Feature.SEQUENTIAL_PLANS,
        Feature.DURATIVE_ACTIONS,
        Feature.TIMED_INITIAL_LITERALS,
        Feature.DURATION_INEQUALITIES,
        Feature.REQUIRED_CONCURRENCY,
    }
)
"""The models of time that a temporal planner reads: all but processes."""

ESSENTIAL_FEATURES = TEMPORAL_FEATURES | {Feature.PROCESSES}
"""The models of time. A planner is not run on PDDL whose model of time it does not read.

With any other feature it may try, since planners often compile away, or can ignore, a particular
use of what they do not support in general.
"""

ADL_CONDITIONS = frozenset(
    {
        Feature.NEGATIVE_PRECONDITIONS,
        Feature.DISJUNCTIVE_PRECONDITIONS,
        Feature.EXISTENTIAL_PRECONDITIONS,
        Feature.UNIVERSAL_PRECONDITIONS,
    }
)
"""The conditions that go beyond a conjunction of facts."""

NUMBERS = frozenset({Feature.ACTION_COSTS, Feature.NUMERIC_FLUENTS})
"""Both uses of numbers: as costs, and in the state."""


class Costs(StrEnum):
    """Which costs a planner is shown."""

    FULL = "full"
    """Every cost, including those that depend on an action's duration."""
    AT_END = "at-end"
    """Costs that depend on a duration appear only as end effects with positive rates."""
    EXACT = "exact"
    """Constants that add up to the true cost of the route, at its best speeds."""
    CONSTANT = "constant"
    """The part of each cost that depends on a duration is left out."""
    NONE = "none"
    """No costs at all."""

    @property
    def depend_on_duration(self) -> bool:
        """Whether a cost may be a function of an action's duration."""
        return self in (Costs.FULL, Costs.AT_END)


class Metric(StrEnum):
    """What a problem asks its planner to minimise."""

    COST = "cost"
    """The sum of the costs that the planner is shown."""
    MAKESPAN = "makespan"
    """The time at which the plan ends."""


@dataclass(frozen=True)
class Dialect:
    """How PDDL must be written for one planner, and how its plans must be read.

    Attributes:
        costs: Which costs the planner is shown.
        integers: Whether every number must be whole.
        stacks_steps: Whether its PDDL+ plans put a sequence of steps at one instant.
        metric: What it is asked to minimise.
        starts_at_zero: Whether `total-cost` must be 0 in the initial state.
    """

    costs: Costs = Costs.FULL
    integers: bool = False
    stacks_steps: bool = False
    metric: Metric = Metric.COST
    starts_at_zero: bool = False

    @property
    def minimised(self) -> str | None:
        """The function in the problem's `:metric`, or None for a problem without one."""
        if self.metric is Metric.MAKESPAN:
            return "total-time"
        return None if self.costs is Costs.NONE else "total-cost"

    def changed(self, *, costs: str | None = None, metric: str | None = None) -> "Dialect":
        """This dialect with the costs and the metric that a user named.

        Args:
            costs: The value of a member of `Costs`, or None to keep this dialect's.
            metric: The value of a member of `Metric`, or None to keep this dialect's.

        Raises:
            InputError: A name is unknown, or the costs cannot be stated in whole numbers.
        """
        dialect = self
        if costs is not None:
            dialect = replace(dialect, costs=_member(Costs, costs, "dialect of costs"))
        if metric is not None:
            dialect = replace(dialect, metric=_member(Metric, metric, "metric"))
        if dialect.integers and dialect.costs.depend_on_duration:
            raise InputError(
                f"A planner that takes only whole numbers cannot be shown `{dialect.costs}` "
                "costs. Choose `exact`, `constant` or `none`."
            )
        return dialect


FULL_PDDL = Dialect()
"""The dialect of a planner that needs nothing restated."""


def _member(choices: type[Choice], name: str, what: str) -> Choice:
    """The member that a user named. An error calls the kind of choice `what`."""
    try:
        return choices(name.strip().lower())
    except ValueError:
        known = [choice.value for choice in choices]
        raise InputError(unknown(what, name, known)) from None
