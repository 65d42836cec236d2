"""Every installed validator on one plan."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from planning.errors import InputError
from planning.pddl.plan import Plan, Step, in_time_order, plan_text
from planning.text import decimal
from planning.validators.kairos import KAIROS
from planning.validators.val import VAL
from planning.validators.verdict import Files, Validator, ValidatorFailed, Verdict, stop_validators

VALIDATORS = (KAIROS, VAL)
DEFAULT_EPSILON = 0.001
_SMALLER_EPSILONS = (1e-3, 1e-4, 1e-5, 1e-6)


@dataclass(frozen=True)
class Ruling:
    """The validators' verdicts on `plan`, which is in the order that they saw it."""

    plan: Plan
    verdicts: tuple[Verdict, ...]

    @property
    def valid(self) -> bool | None:
        """False if any rejects the plan, and None if none could tell."""
        answers = [verdict.valid for verdict in self.verdicts if verdict.valid is not None]
        return all(answers) if answers else None

    @property
    def metric(self) -> float | None:
        metrics = (verdict.metric for verdict in self.verdicts if self.valid and verdict.metric is not None)
        return next((round(metric, 6) for metric in metrics), None)

    def blamed(self, verdict: Verdict) -> Step | None:
        """The step that a rejection is about, where it can be told."""
        if verdict.step is not None and verdict.step < len(self.plan):
            return self.plan[verdict.step]
        named = [step for step in self.plan if f"({' '.join((step.name, *step.arguments))})" in (verdict.message or "")]
        return min(named, key=lambda step: abs((step.time or 0) - (verdict.time or 0)), default=None)

    def notes(self) -> list[str]:
        """Whatever is less than plain agreement."""
        notes = [f"{each.validator} could not tell: {each.message}" for each in self.verdicts if each.valid is None]
        notes += [f"{each.validator} warns: {each.message}" for each in self.verdicts if each.valid and each.message]
        accept, reject = (
            [each.validator for each in self.verdicts if each.valid is answer] for answer in (True, False)
        )
        if accept and reject:
            notes.append(f"The validators disagree: {accept[0]} accepts the plan, and {reject[0]} rejects it.")
        return notes


def installed_validators() -> list[Validator]:
    if not (validators := [each for each in VALIDATORS if each.installed()]):
        raise InputError(f"No PDDL validator is installed. {KAIROS.how_to_get}")
    return validators


def judge(domain: str, problem: str, plan: Plan, epsilon: float) -> Ruling:
    """The validators get the plan as we read it, so that all of them judge the same steps."""
    validators, plan = installed_validators(), in_time_order(plan)
    with tempfile.TemporaryDirectory(prefix="linerplan-") as folder:
        files = Files(Path(folder, "domain.pddl"), Path(folder, "problem.pddl"), Path(folder, "plan.txt"))
        for path, text in ((files.domain, domain), (files.problem, problem), (files.plan, plan_text(plan))):
            path.write_text(text, encoding="utf-8")
        with ThreadPoolExecutor() as pool:
            try:
                return Ruling(plan, tuple(pool.map(lambda validator: _ask(validator, files, epsilon), validators)))
            except KeyboardInterrupt:
                stop_validators()
                raise


def smaller_epsilon_note(domain: str, problem: str, plan: Plan, epsilon: float) -> list[str]:
    """For a rejected plan: the largest smaller ε with which every validator would accept it, if there is one."""
    if plan and plan[0].time is not None:
        for smaller in (each for each in _SMALLER_EPSILONS if each < epsilon):
            if judge(domain, problem, plan, smaller).valid:
                return [f"The plan would pass with a smaller ε: --epsilon {decimal(smaller)}."]
    return []


def _ask(validator: Validator, files: Files, epsilon: float) -> Verdict:
    try:
        return validator.check(files, epsilon)
    except ValidatorFailed as error:
        return Verdict(validator.name, None, message=str(error))
