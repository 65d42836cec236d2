"""Kairos's validator."""

import json
import re
import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from planning.pddl.plan import Plan, Step, plan_text
from planning.runtime.programs import packaged
from planning.validators.child import FILE_NAMES, failure, run_validator, write_files
from planning.validators.verdict import Question, Validator, Verdict

_NAME = "kairos"
_TOO_CLOSE = "validate.too_close"
_UNDEFINED_METRIC = "validate.metric"
# An effect on a number that has no value yet. PDDL leaves that open, and VAL starts from zero.
_CANNOT_EVALUATE = "validate.undefined_fluent"
_MENTIONED_STEP = r"(the end of )?step (\d+) \([^()]*\)(?: at -?[\d.]+)?"


class Diagnostic(NamedTuple):
    code: str
    message: str
    line: int  # of the plan as Kairos was given it, or 0


class Report(NamedTuple):
    """Kairos's own answer. Errors come before warnings."""

    status: str
    metric: float | None
    diagnostics: list[Diagnostic]


def report_on(question: Question, folder: Path) -> Report:
    """Run the validator in `folder`."""
    write_files(
        folder, domain=question.domain, problem=question.problem, plan=plan_text(question.plan)
    )
    worker = Path(__file__).with_name("kairos_worker.py")
    packages = Path(str(packaged("kairos"))).parent
    # -P keeps this folder, where this module would hide the package `kairos`, off the worker's path.
    # -S saves a third of its time, so it is told where the package lies.
    command = [
        sys.executable,
        "-P",
        "-S",
        str(worker),
        str(packages),
        *FILE_NAMES,
        repr(question.epsilon),
    ]
    result = run_validator(command, folder)
    try:
        answer = json.loads(result.stdout.strip().rpartition("\n")[2])
    except ValueError:
        raise failure(result) from None
    return Report(
        answer["status"],
        answer.get("metric"),
        [Diagnostic(**each) for each in answer["diagnostics"]],
    )


def _check(question: Question, folder: Path) -> Verdict:
    report = report_on(question, folder)
    if report.status == "VALID":
        return _acceptance(report, question.plan)
    if not report.diagnostics:
        return Verdict(_NAME, valid=None, message=f"it answered {report.status}, and gave no cause")
    fault = report.diagnostics[0]
    message = _with_lines(fault.message, question.plan)
    if report.status != "INVALID" or fault.code == _CANNOT_EVALUATE:
        return Verdict(
            _NAME, valid=None, message=message, rejects_pddl=report.status == "UNREADABLE_PDDL"
        )
    step = _step_at(fault.line, question.plan)
    verdict = Verdict(
        _NAME, valid=False, message=message, step=step, time=_time_of(fault.message, step)
    )

    from planning.validators.conditions import (  # A valid plan needs neither.
        failed_condition,
        values_in,
    )

    condition = failed_condition(fault.message, step, question.domain)
    if condition is None:
        return verdict
    values = values_in(condition, question, verdict, ask=lambda probing: report_on(probing, folder))
    return replace(verdict, condition=condition, values=values)


def _acceptance(report: Report, plan: Plan) -> Verdict:
    warnings = {each.code: each for each in report.diagnostics}
    shown = [warnings[code] for code in (_TOO_CLOSE, _UNDEFINED_METRIC) if code in warnings]
    return Verdict(
        _NAME,
        valid=True,
        metric=report.metric,
        message="; ".join(_with_lines(each.message, plan) for each in shown) or None,
        step=_step_at(shown[0].line, plan) if shown else None,
        too_close=_TOO_CLOSE in warnings,
    )


def _step_at(line: int, plan: Plan) -> Step | None:
    return plan[line - 1] if 1 <= line <= len(plan) else None


def _time_of(message: str, step: Step | None) -> float | None:
    """When the plan fails: inside the step, at its end, or else at its start."""
    if step is None or step.time is None:
        return None
    if inside := re.search(r"(?:happening at|between|at time) ([\d.]+)", message):
        return float(inside[1])
    at_end = "at end condition" in message or message.startswith("the end of")
    return round(step.time + (step.duration or 0.0), 9) if at_end else step.time


def _with_lines(message: str, plan: Plan) -> str:
    """Kairos counts steps in time order, and gives a step's start even for its end. Users look for lines."""

    def described(mention: re.Match[str]) -> str:
        step = _step_at(int(mention[2]), plan)
        if step is None:
            return mention[0]
        words = f"{mention[1] or ''}{step.call}" + (f" on line {step.line}" if step.line else "")
        if step.time is None:
            return words
        time = step.time + ((step.duration or 0.0) if mention[1] else 0.0)
        return f"{words} at {round(time, 9):.12g}"

    return re.sub(_MENTIONED_STEP, described, message)


KAIROS = Validator(
    name=_NAME,
    installed=lambda: packaged("kairos") is not None,
    check=_check,
    distribution="kairos-planner",
    licence="Apache-2.0",
    how_to_get=lambda: "Run `pip install kairos-planner`.",
)
