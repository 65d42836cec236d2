"""A task is something that a planner can be given, and that its plans can be judged against."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from planning.formats.files import PathLike
from planning.pddl.dialect import Feature
from planning.pddl.plan import Plan, actions_of, makespan_of, plan_text
from planning.pddl.texts import Pddl
from planning.runs.result import Check, Result
from planning.status import Status
from planning.validators.panel import Rules, Ruling
from planning.validators.verdict import Verdict
from planning.violation import Violation


class Task(ABC):
    has_exact_costs = False  # as `Launch.exact_costs`

    @property
    @abstractmethod
    def needs(self) -> frozenset[Feature]:
        """What a planner must read."""

    @abstractmethod
    def pddl(self) -> Pddl:
        """What the planner is given."""

    def full_pddl(self) -> Pddl:
        """What its plans are judged against."""
        return self.pddl()

    @abstractmethod
    def check(self, plan: Plan, rules: Rules) -> Result:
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

    def draw_itinerary(self, result: Result, path: PathLike) -> None:
        """Write a picture of the result's itinerary, if this kind of task has one."""
        return

    def best(self, results: Sequence[Result]) -> int:
        """The place of the cheapest valid plan; else of the last disputed one; else undecided; else of the last."""
        places = range(len(results))
        if valid := [index for index in places if results[index].valid]:
            return min(valid, key=lambda index: self.price(results[index]))
        disputed = [index for index in places if results[index].status is Status.DISPUTED]
        undecided = [index for index in places if results[index].valid is None]
        return (disputed or undecided or places)[-1]


def with_plan(result: Result, plan: Plan) -> Result:
    """The result with the plan's text and size."""
    return replace(
        result, plan=plan_text(plan), makespan=makespan_of(plan), steps=len(actions_of(plan))
    )


def with_ruling(result: Result, ruling: Ruling) -> Result:
    """The result with the plan, and with what each validator said of it."""
    checks = tuple(
        Check(each.validator, each.valid, each.metric, each.message) for each in ruling.verdicts
    )
    return replace(
        with_plan(result, ruling.plan),
        disputed=ruling.disputed,
        validators=checks,
        epsilon=ruling.rules.epsilon,
        notes=(*result.notes, *ruling.notes()),
    )


def without_verdict(result: Result, ruling: Ruling) -> Result:
    """The result of a plan on which the validators that count disagree, or could not tell."""
    if ruling.counted:
        reason = "The validators disagree, so the plan is neither valid nor invalid. --validator chooses one of them."
        return replace(result, status=Status.DISPUTED, reason=reason)
    who = ruling.rules.validator
    reason = (
        f"{who} could not judge the plan." if who else "No PDDL validator could judge the plan."
    )
    return replace(result, status=Status.CRASHED, reason=reason)


def violation_of(rejection: Verdict) -> Violation:
    """A validator's rejection, at the step that it is about."""
    step = rejection.step
    return Violation(
        rule="pddl",
        message=f"{rejection.validator}: {rejection.message}",
        time=step.time if step else rejection.time,
        line=step.line if step else None,
        step=step.call if step else None,
        condition=rejection.condition,
        values=dict(rejection.values),
    )
