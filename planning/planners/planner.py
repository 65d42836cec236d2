"""What an adapter declares of its planner."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from planning.errors import InputError
from planning.pddl.dialect import FULL_PDDL, Dialect, Feature
from planning.planners.outcomes import Outcome, Signs
from planning.runtime.limits import Limits
from planning.runtime.programs import version_of

DOMAIN, PROBLEM = "domain.pddl", "problem.pddl"  # in the folder where the planner runs


@dataclass(frozen=True)
class Launch:
    """What a command line may depend on."""

    limits: Limits = field(default_factory=Limits)
    seed: int = 1
    threads: int | None = None  # None leaves it to the planner
    features: frozenset[Feature] = frozenset()  # that the PDDL uses
    has_metric: bool = True
    exact_costs: bool = (
        False  # the task is one of ours, lifted, whose constant costs add up to the true cost
    )


@dataclass(frozen=True)
class Planner:
    name: str
    locate: Callable[[], Path | None]  # its program, if it is installed
    command: Callable[[Path, Launch], list[str]]
    reads: frozenset[Feature]  # it is refused only for those that it lacks among ESSENTIAL_FEATURES
    dialect: Dialect = FULL_PDDL
    epsilon: float = 0.001  # the least separation of dependent steps in its plans
    plan_files: str | None = None  # a pattern; None if plans appear in its output
    seeded: bool = False
    signs: Signs = ()
    exits: Mapping[int, Outcome] = field(default_factory=dict)
    claims_optimal: str | None = None  # a pattern in its log
    distribution: str | None = None
    licence: str = "unknown"
    how_to_get: str = ""
    build_advice: str | None = (
        None  # what to check in its build when a run shows signs of a bad one
    )
    reorder_problem: Callable[[str], str] = lambda problem: (
        problem
    )  # the same facts, in the order that it needs
    heeds: Callable[[str], bool] = lambda domain: (
        True
    )  # whether it minimises the metric of a problem of this domain
    fails_on: Mapping[str, str] = field(
        default_factory=dict
    )  # encodings whose features it reads but not their use; why

    def shown(self, *, costs: str | None = None, metric: str | None = None) -> "Planner":
        """This planner, with the costs and the metric that a user named. None keeps its own."""
        return replace(self, dialect=self.dialect.changed(costs=costs, metric=metric))

    def program(self) -> Path:
        if (program := self.locate()) is None:
            raise InputError(f"The planner {self.name} is not installed. {self.how_to_get}")
        return program

    def version(self) -> str | None:
        return version_of(self.distribution) if self.distribution else None
