"""Any domain and problem as a task."""

import re
from dataclasses import replace

from planning.encodings.base import Pddl
from planning.errors import InputError
from planning.files import PathLike, read_text
from planning.jobs.result import Result
from planning.jobs.tasks import UNDECIDED, Task, with_ruling
from planning.pddl.features import features_used, pddl_part
from planning.pddl.plan import Plan
from planning.status import Status
from planning.validators.panel import judge, smaller_epsilon_note
from planning.violation import Violation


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
        self.needs = features_used(self.files.domain, self.files.problem)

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
