"""A task is something that a planner can be given, and that its plans can be judged against."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from planning.encodings.base import Pddl
from planning.jobs.result import Check, Result
from planning.pddl.dialect import Feature
from planning.pddl.plan import Plan, plan_text
from planning.status import Status
from planning.validators.panel import Ruling

UNDECIDED = "No PDDL validator could judge the plan."


class Task(ABC):
    needs: frozenset[Feature]
    has_exact_costs = False  # as `Launch.exact_costs`

    @abstractmethod
    def pddl(self) -> Pddl:
        """What the planner is given."""

    def full_pddl(self) -> Pddl:
        """What its plans are judged against."""
        return self.pddl()

    @abstractmethod
    def check(self, plan: Plan, epsilon: float) -> Result:
        """The verdict on a plan of the full PDDL."""

    @abstractmethod
    def blank(self, status: Status) -> Result:
        """A result without a plan."""

    @abstractmethod
    def price(self, result: Result) -> tuple[float, ...]:
        """Of a valid plan; lower is better."""

    def restore(self, plan: Plan) -> Plan:
        """A planner's plan, as a plan of the full PDDL."""
        return plan

    def with_objective(self, result: Result, *, heeds_metric: bool) -> Result:
        """The result of a run, with what its planner was shown and asked for."""
        return result

    def is_best_possible(self, result: Result) -> bool:
        """Whether no plan can do better on what the planner is scored on."""
        return False

    def preview(self, plan: Plan) -> Result | None:
        """A quick look at a plan while its planner runs, if that is possible."""
        return None

    def disproves_optimal(self, result: Result) -> bool:
        return False

    def best(self, results: Sequence[Result]) -> int:
        """The place of the cheapest valid plan; else of one that could not be judged; else of the last."""
        valid = [index for index, result in enumerate(results) if result.valid]
        undecided = [index for index, result in enumerate(results) if result.valid is None]
        return (
            min(valid, key=lambda index: self.price(results[index])) if valid else max(undecided or [len(results) - 1])
        )


def with_ruling(result: Result, ruling: Ruling, epsilon: float) -> Result:
    checks = tuple(Check(each.validator, each.valid, each.metric, each.message) for each in ruling.verdicts)
    notes = (*result.notes, *ruling.notes())
    return replace(result, plan=plan_text(ruling.plan), validators=checks, epsilon=epsilon, notes=notes)
