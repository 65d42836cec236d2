"""Every installed validator on one plan, and the ruling that their verdicts add up to."""

import math
import tempfile
import threading
from dataclasses import dataclass, replace
from pathlib import Path

from planning.errors import InputError, unknown
from planning.formats.text import decimal, listed, significant
from planning.pddl.plan import Plan, in_time_order
from planning.validators.child import stop_validators
from planning.validators.kairos import KAIROS
from planning.validators.val import VAL
from planning.validators.verdict import Question, Validator, ValidatorFailed, Verdict

VALIDATORS = (KAIROS, VAL)  # in order of trust in their metrics
DEFAULT_EPSILON = 0.001
_SMALLER_EPSILONS = (1e-3, 1e-4, 1e-5, 1e-6)
_SAME_METRIC = 1e-6  # relative; VAL prints ten digits
_STEPS_WORTH_RETRYING = 5_000


@dataclass(frozen=True)
class Rules:
    """How plans are judged."""

    epsilon: float = DEFAULT_EPSILON  # the tolerance of times and durations
    enforces_epsilon: bool = (
        False  # dependent steps that are closer make a plan invalid, and do not only get a note
    )
    validator: str | None = None  # whose verdict counts; None for all that can tell

    def __post_init__(self) -> None:
        if not 1e-9 <= self.epsilon <= 1e6:
            raise InputError(
                f"ε is {self.epsilon:g}. Give a small positive number, such as {DEFAULT_EPSILON}."
            )


def rules_for(
    *, epsilon: float | None, validator: str | None, usual_epsilon: float = DEFAULT_EPSILON
) -> Rules:
    """The rules for a user's options. An ε that the user gave is enforced."""
    name = None if validator is None else validator_named(validator).name
    if epsilon is None:
        return Rules(usual_epsilon, validator=name)
    return Rules(epsilon, enforces_epsilon=True, validator=name)


@dataclass(frozen=True)
class Ruling:
    """The validators' verdicts on `plan`, which is in the order that they saw it."""

    plan: Plan
    verdicts: tuple[Verdict, ...]
    rules: Rules

    @property
    def counted(self) -> list[Verdict]:
        """The verdicts that decide: of those that could tell, all, or the chosen validator's."""
        if self.rules.enforces_epsilon and (
            too_close := [each for each in self.verdicts if each.too_close]
        ):
            return too_close
        told = [each for each in self.verdicts if each.valid is not None]
        return [each for each in told if self.rules.validator in (None, each.validator)]

    @property
    def valid(self) -> bool | None:
        """None if no verdict counts, or if those that count disagree."""
        answers = {each.valid for each in self.counted}
        return answers.pop() if len(answers) == 1 else None

    @property
    def disputed(self) -> bool:
        """Whether validators that could tell disagree, whichever of them counts."""
        return {True, False} <= {each.valid for each in self.verdicts}

    @property
    def rejections(self) -> list[Verdict]:
        return [each for each in self.counted if each.valid is False]

    @property
    def metric(self) -> float | None:
        """Of a valid plan."""
        metrics = [each.metric for each in self.counted if self.valid and each.metric is not None]
        return significant(metrics[0]) if metrics else None

    def notes(self) -> list[str]:
        """Whatever is less than plain agreement."""
        notes = [
            f"{each.validator} could not tell: {each.message}"
            for each in self.verdicts
            if each.valid is None
        ]
        notes += [
            f"{each.validator} warns: {each.message}"
            for each in self.verdicts
            if each.valid and each.message
        ]
        if self.disputed:
            accepting = listed(each.validator for each in self.verdicts if each.valid)
            rejecting = [
                f"{each.validator} rejects it: {each.message}"
                for each in self.verdicts
                if each.valid is False
            ]
            notes.append(
                f"The validators disagree: {accepting} accepts the plan, and {listed(rejecting)}"
            )
        return notes + self._metric_notes()

    def _metric_notes(self) -> list[str]:
        metric = self.metric
        if metric is None:
            return []
        return [
            f"The validators' metrics differ: {each.validator} says {decimal(significant(each.metric))}, "
            f"and the result has {self.counted[0].validator}'s {decimal(metric)}."
            for each in self.verdicts
            if each.metric is not None
            and not math.isclose(significant(each.metric), metric, rel_tol=_SAME_METRIC)
        ]


def installed_validators() -> list[Validator]:
    if not (validators := [each for each in VALIDATORS if each.installed()]):
        raise InputError(f"No PDDL validator is installed. {KAIROS.how_to_get()}")
    return validators


def validator_named(name: str) -> Validator:
    """The installed validator of this name."""
    known = {each.name: each for each in VALIDATORS}
    validator = known.get(name.strip().lower())
    if validator is None:
        raise InputError(unknown("validator", name, known))
    if not validator.installed():
        raise InputError(
            f"The validator {validator.name} is not installed. {validator.how_to_get()}"
        )
    return validator


def judge(domain: str, problem: str, plan: Plan, rules: Rules) -> Ruling:
    """Ask every installed validator. They get the plan as we read it, so that all of them judge the same steps."""
    question = Question(domain, problem, in_time_order(plan), rules.epsilon)
    verdicts = _ask_side_by_side(installed_validators(), question)
    if rules.enforces_epsilon:
        verdicts = _with_epsilon_enforced(verdicts)
    return Ruling(question.plan, tuple(verdicts), rules)


def smaller_epsilon_note(domain: str, problem: str, plan: Plan, rules: Rules) -> list[str]:
    """For a plan that did not pass: the largest smaller `--epsilon` with which it would, if there is one."""
    if not 0 < len(plan) <= _STEPS_WORTH_RETRYING or plan[0].time is None:
        return []
    for smaller in _SMALLER_EPSILONS:
        retry = replace(rules, epsilon=smaller, enforces_epsilon=True)
        if smaller < rules.epsilon and judge(domain, problem, plan, retry).valid:
            return [f"The plan would pass with a smaller ε: --epsilon {decimal(smaller)}."]
    return []


def _with_epsilon_enforced(verdicts: list[Verdict]) -> list[Verdict]:
    """Only Kairos measures the separation of steps, so another's acceptance is no dispute of it."""
    if not any(each.too_close for each in verdicts):
        return verdicts
    enforced = []
    for verdict in verdicts:
        if verdict.too_close:
            verdict = replace(verdict, valid=False, metric=None)
        elif verdict.valid:
            verdict = replace(
                verdict, valid=None, metric=None, message="it does not test that steps are ε apart"
            )
        enforced.append(verdict)
    return enforced


def _ask_side_by_side(validators: list[Validator], question: Question) -> list[Verdict]:
    # Plain threads, because importing concurrent.futures takes about as long as VAL does.
    answers: dict[str, Verdict | Exception] = {}

    def ask(validator: Validator) -> None:
        try:
            with tempfile.TemporaryDirectory(prefix="linerplan-") as folder:
                answers[validator.name] = validator.check(question, Path(folder))
        except ValidatorFailed as error:
            answers[validator.name] = Verdict(validator.name, valid=None, message=str(error))
        except Exception as error:  # Raised again in the caller's thread.
            answers[validator.name] = error

    threads = [threading.Thread(target=ask, args=(validator,)) for validator in validators]
    for thread in threads:
        thread.start()
    try:
        for thread in threads:
            thread.join()
    except KeyboardInterrupt:
        stop_validators()
        raise

    verdicts = []
    for validator in validators:
        answer = answers[validator.name]
        if isinstance(answer, Exception):
            raise answer
        verdicts.append(answer)
    return verdicts
