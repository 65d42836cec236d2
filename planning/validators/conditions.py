"""The condition on which Kairos's validator failed a plan, and the values of the fluents in it.

Kairos names the condition but does not show the state. So it is asked again for each fluent, with a probe: an added
action, at the point of failure, whose precondition fails with the fluent's value in its message.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from planning.pddl.plan import Plan, Step, actions_of, makespan_of
from planning.validators.verdict import Question, ValidatorFailed, Verdict

if TYPE_CHECKING:
    from planning.validators.kairos import Report

_MAX_FLUENTS = 8
_PROBE = "linerplan-probe"
_MOMENT = 1e-5  # Kairos takes times within 1e-6 for one instant.
_OPERATORS = frozenset({"and", "or", "not", "imply", "=", "<", ">", "<=", ">=", "+", "-", "*", "/"})
_BEFORE_CONDITION = r"(?:condition false|does not satisfy|end of the plan|broken[^:(]*):? (?=\()"


def failed_condition(message: str, step: Step | None, domain: str) -> str | None:
    """The condition that Kairos's message quotes, with the step's arguments in place of its parameters."""
    lead = re.search(_BEFORE_CONDITION, message)
    if lead is None:
        return None
    condition = _bracketed(message, lead.end())
    bindings = (
        dict(zip(_parameters(step.name, domain), step.arguments, strict=False)) if step else {}
    )
    bindings |= dict(
        re.findall(r"(\?[^\s()]+) = ([^\s(),]+)", message[lead.end() + len(condition) :])
    )
    return re.sub(r"\?[^\s()]+", lambda variable: bindings.get(variable[0], variable[0]), condition)


def _bracketed(text: str, start: int) -> str:
    """From the bracket at `start` to the one that closes it."""
    depth = 0
    for position in range(start, len(text)):
        depth += {"(": 1, ")": -1}.get(text[position], 0)
        if depth == 0:
            return text[start : position + 1]
    return text[start:]


def _parameters(action: str, domain: str) -> list[str]:
    text = re.sub(r";.*", "", domain).lower()
    heading = re.search(
        rf"\(\s*:(?:durative-)?action\s+{re.escape(action)}\s+:parameters\s*(?=\()", text
    )
    return re.findall(r"\?[^\s()]+", _bracketed(text, heading.end())) if heading else []


def values_in(
    condition: str, question: Question, rejection: Verdict, *, ask: "Callable[[Question], Report]"
) -> dict[str, float | bool]:
    """The values of the condition's ground fluents where the plan fails. One that cannot be probed is left out."""
    innermost = dict.fromkeys(re.findall(r"\(([^()?]+)\)", condition))
    fluents = [words for words in map(str.split, innermost) if words and words[0] not in _OPERATORS]
    if len(fluents) == 1 and condition == f"({' '.join(fluents[0])})":
        return {condition: False}
    values: dict[str, float | bool] = {}
    for name, *arguments in fluents[:_MAX_FLUENTS]:
        fluent = Step(name, tuple(arguments))
        try:
            value = _probed(fluent, question, rejection, ask)
        except ValidatorFailed:
            continue
        if value is not None:
            values[fluent.call] = value
    return values


def _probed(
    fluent: Step, question: Question, rejection: Verdict, ask: "Callable[[Question], Report]"
) -> float | bool | None:
    variables = " ".join(f"?p{number}" for number in range(len(fluent.arguments)))
    lifted = f"({fluent.name} {variables})"
    before, _, after = _without_invariants(question.domain).rpartition(")")
    as_number = f"(< {lifted} {lifted})"
    as_atom = f"(and {lifted} (< 1 0))"
    for plan in _plans_with_probe(question.plan, rejection, Step(_PROBE, fluent.arguments)):
        for precondition in (as_number, as_atom):
            action = f"(:action {_PROBE} :parameters ({variables}) :precondition {precondition} :effect (and))"
            report = ask(replace(question, domain=f"{before}\n{action}){after}", plan=plan))
            message = report.diagnostics[0].message if report.diagnostics else ""
            if report.status != "INVALID" or _PROBE not in message or " is false" not in message:
                continue
            if precondition is as_atom:
                return "(< 1 0)" in message
            if number := re.search(r": (\S+) < \S+ is false", message):
                return float(number[1])
    return None


def _without_invariants(domain: str) -> str:
    """A broken invariant would end the check before the probe is reached. The others held, so nothing is lost."""
    text = re.sub(r";.*", "", domain)
    for invariant in reversed(list(re.finditer(r"(?i)\(\s*over\s+all\b", text))):
        start = invariant.start()
        text = f"{text[:start]}(and){text[start + len(_bracketed(text, start)) :]}"
    return text


def _plans_with_probe(plan: Plan, rejection: Verdict, probe: Step) -> Iterator[Plan]:
    """The plan up to its failure, with a probe that sees the state that the failed condition saw."""
    actions = actions_of(plan)
    if all(step.time is None for step in plan):
        position = next(
            (index for index, step in enumerate(plan) if step is rejection.step), len(plan)
        )
        yield *plan[:position], probe
        return
    if rejection.time is None:
        has_own_end = actions != plan
        times = [makespan_of(plan) + (0.0 if has_own_end else _MOMENT)]
    elif "over-all" in (rejection.message or ""):
        times = [rejection.time + _MOMENT]
    else:
        # At the very instant, an action that ends then may fail before the probe does.
        times = [rejection.time, max(0.0, rejection.time - _MOMENT)]
    for time in times:
        earlier = [step for step in actions if (step.time or 0.0) < time]
        yield *earlier, replace(probe, time=time)
