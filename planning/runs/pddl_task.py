"""Any domain and problem as a task."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from planning.errors import InputError
from planning.formats.text import decimal
from planning.pddl.dialect import Feature
from planning.pddl.features import features_used, pddl_part
from planning.pddl.plan import Plan, actions_of, in_time_order
from planning.pddl.texts import Pddl
from planning.runs.result import Result
from planning.runs.sources import pddl_from
from planning.runs.task import Task, violation_of, with_ruling, without_verdict
from planning.status import Status
from planning.validators.panel import Rules, Ruling, judge, smaller_epsilon_note


class PddlTask(Task):
    """A domain and a problem as they are: paths, texts, or one object that holds both."""

    def __init__(self, domain: object, problem: object = None) -> None:
        self.files, self.paths = pddl_from(domain, problem)
        for part, text in (("domain", self.files.domain), ("problem", self.files.problem)):
            if pddl_part(text) != part:
                raise InputError(
                    f"{self.paths[part]}: this is not a PDDL {part}. The order is DOMAIN PROBLEM PLAN."
                )
        metric = re.search(r"(?i)\(\s*:metric\s+(maximize)?", _without_comments(self.files.problem))
        self.has_metric = metric is not None
        self.maximises = bool(metric and metric[1])
        structures = set(
            re.findall(
                r"\(\s*:(durative-action|process|event)\s",
                _without_comments(self.files.domain).lower(),
            )
        )
        self.is_temporal = bool(structures)
        self.is_pddl_plus = bool(structures - {"durative-action"})

    @cached_property
    def needs(self) -> frozenset[Feature]:
        return features_used(self.files.domain, self.files.problem)

    def pddl(self) -> Pddl:
        return self.files

    def blank(self, status: Status) -> Result:
        return Result(status=status)

    def price(self, result: Result) -> tuple[float, ...]:
        """A plan whose metric is undefined comes last."""
        if result.metric is None:
            return math.inf, result.makespan or 0.0
        return (-result.metric if self.maximises else result.metric,)

    def check(self, plan: Plan, rules: Rules) -> Result:
        ruling = self._judge(plan, rules)
        if all(each.valid is None for each in ruling.verdicts) and ruling.verdicts[0].rejects_pddl:
            raise InputError(self._unreadable(str(ruling.verdicts[0].message)))
        result = self.blank(Status.SOLVED)
        if spread := self._spread_ruling(ruling):
            ruling = spread
            note = f"Steps at one instant were spread {decimal(rules.epsilon)} apart, in their order, as VAL needs."
            result = replace(result, notes=(note,))
        result = with_ruling(result, ruling)
        if ruling.valid:
            return self._with_metric(replace(result, valid=True), ruling)
        if ruling.counted:
            advice = smaller_epsilon_note(self.files.domain, self.files.problem, plan, rules)
            result = replace(result, notes=(*result.notes, *advice))
        if ruling.valid is None:
            return without_verdict(result, ruling)
        errors = tuple(map(violation_of, ruling.rejections))
        return replace(result, status=Status.INVALID_PLAN, valid=False, errors=errors)

    def _judge(self, plan: Plan, rules: Rules) -> Ruling:
        ruling = judge(self.files.domain, self.files.problem, plan, rules)
        if self.has_metric:
            return ruling
        # VAL makes one up: it counts the steps, even of a temporal plan.
        return replace(
            ruling, verdicts=tuple(replace(each, metric=None) for each in ruling.verdicts)
        )

    def _with_metric(self, result: Result, ruling: Ruling) -> Result:
        if self.has_metric:
            return replace(result, metric=ruling.metric)
        if not self.is_temporal:
            return replace(result, metric=float(result.steps or 0))
        note = "The problem has no :metric, so the plan's makespan stands for it."
        return replace(result, metric=result.makespan, notes=(*result.notes, note))

    def _spread_ruling(self, as_written: Ruling) -> Ruling | None:
        """PDDL+ planners put a sequence of steps at one instant. Kairos reads that as they mean it, and VAL does not.

        Only a plan that Kairos has not rejected is spread, so that the added time cannot make a wrong plan pass.
        """
        rules = as_written.rules
        rejecting = {each.validator for each in as_written.verdicts if each.valid is False}
        if not self.is_pddl_plus or rules.enforces_epsilon or rejecting != {"val"}:
            return None
        for plan in _spread(as_written.plan, rules.epsilon):
            ruling = self._judge(plan, rules)
            if ruling.valid and not ruling.disputed:
                return ruling
        return None

    def _unreadable(self, message: str) -> str:
        located = re.sub(
            r"\b(domain|problem)\.pddl:", lambda match: self.paths[match[1]] + ":", message
        )
        where = "" if located != message else f"{self.paths['domain']} or {self.paths['problem']}: "
        return f"{where}{located}\nNo validator can read this PDDL. Correct it there."


def _without_comments(text: str) -> str:
    return re.sub(r";.*", "", text)


def _spread(plan: Plan, separation: float) -> Iterator[Plan]:
    """The plan with its simultaneous steps apart: first with all later steps put off too, and then with those in place.

    The first keeps the length of each wait, and the second keeps the time of each instant.
    """
    steps = in_time_order(plan)
    is_stacked = [False, *(earlier.time == later.time for earlier, later in pairwise(steps))]
    if not any(is_stacked) or any(step.time is None for step in actions_of(steps)):
        return
    for keeps_waits in (True, False):
        delay = 0.0
        spread = []
        for step, stacked in zip(steps, is_stacked, strict=True):
            if stacked:
                delay += separation
            elif not keeps_waits:
                delay = 0.0
            spread.append(replace(step, time=round((step.time or 0.0) + delay, 9)))
        yield tuple(spread)
