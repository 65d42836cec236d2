"""The one list of validators, and every installed one of them on one plan."""

import tempfile
import threading
from dataclasses import replace
from pathlib import Path

from planning.errors import InputError, unknown
from planning.formats.text import decimal
from planning.pddl.plan import Plan, in_time_order
from planning.validators.child import stop_validators
from planning.validators.kairos import KAIROS
from planning.validators.ruling import DEFAULT_EPSILON, Rules, Ruling
from planning.validators.val import VAL
from planning.validators.verdict import Question, Validator, ValidatorFailed, Verdict

VALIDATORS = (KAIROS, VAL)  # in order of trust in their metrics
_SMALLER_EPSILONS = (1e-3, 1e-4, 1e-5, 1e-6)
_STEPS_WORTH_RETRYING = 5_000
_NOT_TESTED = "it does not test that steps are ε apart"


def rules_for(
    *, epsilon: float | None, validator: str | None, usual_epsilon: float = DEFAULT_EPSILON
) -> Rules:
    """The rules for a user's options. An ε that the user gave is enforced."""
    name = None if validator is None else validator_named(validator).name
    if epsilon is None:
        return Rules(epsilon=usual_epsilon, validator=name)
    return Rules(epsilon=epsilon, enforces_epsilon=True, validator=name)


def installed_validators() -> list[Validator]:
    """Those that can be run here. Raises `InputError` if there is none."""
    validators = [validator for validator in VALIDATORS if validator.installed()]
    if not validators:
        raise InputError(f"No PDDL validator is installed. {KAIROS.how_to_get()}")
    return validators


def validator_named(name: str) -> Validator:
    """The installed validator of this name."""
    known = {validator.name: validator for validator in VALIDATORS}
    validator = known.get(name.strip().lower())
    if validator is None:
        raise InputError(unknown("validator", name, known))
    if not validator.installed():
        raise InputError(
            f"The validator {validator.name} is not installed. {validator.how_to_get()}"
        )
    return validator


def judge(domain: str, problem: str, plan: Plan, rules: Rules) -> Ruling:
    """Ask every installed validator. Each gets the same steps, as we read them."""
    question = Question(domain, problem, in_time_order(plan), rules.epsilon)
    verdicts = _ask_side_by_side(installed_validators(), question)
    has_timed_steps = any(step.time is not None for step in plan)
    if rules.enforces_epsilon and has_timed_steps:
        verdicts = _with_epsilon_enforced(verdicts, rules)
    return Ruling(question.plan, tuple(verdicts), rules)


def smaller_epsilon_note(domain: str, problem: str, plan: Plan, rules: Rules) -> list[str]:
    """For a plan that did not pass: the largest smaller `--epsilon` with which it would, if any."""
    if not 0 < len(plan) <= _STEPS_WORTH_RETRYING or plan[0].time is None:
        return []
    for smaller in _SMALLER_EPSILONS:
        retry = replace(rules, epsilon=smaller, enforces_epsilon=True)
        if smaller < rules.epsilon and judge(domain, problem, plan, retry).valid:
            return [f"The plan would pass with a smaller ε: --epsilon {decimal(smaller)}."]
    return []


def _with_epsilon_enforced(verdicts: list[Verdict], rules: Rules) -> list[Verdict]:
    """Only a validator that measures separation can vouch for it."""
    measuring = {validator.name for validator in VALIDATORS if validator.measures_separation}
    is_too_close = any(verdict.too_close for verdict in verdicts)
    was_measured = any(
        verdict.validator in measuring and verdict.valid is not None for verdict in verdicts
    )
    enforced = []
    for verdict in verdicts:
        if verdict.too_close:
            verdict = replace(verdict, valid=False, metric=None)
        elif verdict.valid and not was_measured and verdict.validator == rules.validator:
            verdict = replace(verdict, message=_NOT_TESTED)  # The user chose to rely on it.
        elif verdict.valid and (is_too_close or not was_measured):
            verdict = replace(verdict, valid=None, metric=None, message=_NOT_TESTED)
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
