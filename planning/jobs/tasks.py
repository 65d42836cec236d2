"""A task is something that a planner can be given, and that its plans can be judged against."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace

from planning.encodings.base import Pddl
from planning.errors import InputError
from planning.files import PathLike, read_text
from planning.jobs.result import Check, Result
from planning.pddl.dialect import Feature
from planning.pddl.plan import Plan, plan_text
from planning.status import Status
from planning.validators.panel import Ruling, judge, smaller_epsilon_note
from planning.violation import Violation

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


class PddlTask(Task):
    """Any domain and problem, as they are."""

    def __init__(self, domain: PathLike, problem: PathLike) -> None:
        self.paths = {"domain": str(domain), "problem": str(problem)}
        self.files = Pddl(read_text(domain, errors="replace"), read_text(problem, errors="replace"))
        words = {}
        for part, text in (("domain", self.files.domain), ("problem", self.files.problem)):
            words[part] = " ".join(re.sub(r";.*", "", text).lower().split())
            if pddl_part(text) != part:
                raise InputError(f"{self.paths[part]}: this is not a PDDL {part}. The order is DOMAIN PROBLEM PLAN.")
        self.maximises = ":metric maximize" in words["problem"]
        self.needs = _features(words["domain"], words["problem"])

    def pddl(self) -> Pddl:
        return self.files

    def blank(self, status: Status) -> Result:
        return Result(status=status)

    def price(self, result: Result) -> tuple[float, ...]:
        return ((result.metric or 0.0) * (-1 if self.maximises else 1),)

    def check(self, plan: Plan, epsilon: float) -> Result:
        ruling = judge(self.files.domain, self.files.problem, plan, epsilon)
        if ruling.valid is None and (faults := [each.message for each in ruling.verdicts if each.rejects_pddl]):
            raise InputError(self._unreadable(str(faults[0])))
        result = with_ruling(self.blank(Status.SOLVED), ruling, epsilon)
        if ruling.valid is None:
            return replace(result, status=Status.CRASHED, reason=UNDECIDED)
        if ruling.valid:
            return replace(result, valid=True, metric=ruling.metric)
        errors = []
        for verdict in (each for each in ruling.verdicts if each.valid is False):
            step = ruling.blamed(verdict)
            place = (step.time, step.line) if step else (verdict.time, None)
            errors.append(Violation("pddl", f"{verdict.validator}: {verdict.message}", None, *place))
        notes = (*result.notes, *smaller_epsilon_note(self.files.domain, self.files.problem, plan, epsilon))
        return replace(result, status=Status.INVALID_PLAN, valid=False, errors=tuple(errors), notes=notes)

    def _unreadable(self, message: str) -> str:
        located = re.sub(r"\b(domain|problem)\.pddl:", lambda match: self.paths[match[1]] + ":", message)
        where = "" if located != message else f"{self.paths['domain']} or {self.paths['problem']}: "
        return f"{where}{located}\nNo validator can read this PDDL. Correct it there."


def pddl_part(text: str) -> str | None:
    """Whether the text defines a "domain" or a "problem"."""
    found = re.search(r"(?i)\(\s*define\s*\(\s*(domain|problem)\s", re.sub(r";.*", "", text))
    return found[1].lower() if found else None


def _features(domain: str, problem: str) -> frozenset[Feature]:
    """What the text plainly uses. Whether it needs concurrency cannot be seen."""
    signs = {
        Feature.DURATIVE_ACTIONS: ":durative-action " in domain,
        Feature.PROCESSES: ":process " in domain,
        Feature.DURATION_INEQUALITIES: re.search(r":duration ?\( ?(and ?\( ?)?[<>]=", domain),
        Feature.TIMED_INITIAL_LITERALS: re.search(r"\( ?at [\d.]+ ?\(", problem),
    }
    return frozenset(feature for feature, shown in signs.items() if shown) or frozenset({Feature.SEQUENTIAL_PLANS})
