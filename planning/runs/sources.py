"""PDDL and plans from whatever a caller has: a path, a text, one of our objects, or one of unified-planning's."""

import os
import re
import sys
from itertools import islice
from types import ModuleType

from planning.errors import InputError
from planning.formats.files import read_text
from planning.pddl.reader import PlanFile, plans_in
from planning.pddl.texts import Pddl
from planning.runs.result import Result

MAX_STEPS = 200_000  # in one plan
_MAX_STEPS_IN_A_FILE = 1_000_000
_STEP_LINE = r"(?m)^[ \t\d.:]*\("


def is_text(source: object) -> bool:
    """Whether a string is PDDL or a plan itself, and not the name of a file."""
    if not isinstance(source, str) or os.path.exists(source):
        return False
    return (
        not source
        or "\n" in source
        or re.match(r"\s*(;|([\d.]+\s*:\s*)?\(.*[)\]]\s*$)", source) is not None
    )


def holds_domain_and_problem(source: object) -> bool:
    """Whether this is a `Pddl`, or a problem of unified-planning."""
    return isinstance(source, Pddl) or _is_unified_problem(source)


def epsilon_stated_by(source: object) -> float | None:
    """A problem of unified-planning may have an ε, which PDDL cannot state."""
    return _bridge().epsilon_of(source) if _is_unified_problem(source) else None


def pddl_from(domain: object, problem: object) -> tuple[Pddl, dict[str, str]]:
    """The texts, and what to call the "domain" and the "problem" in messages."""
    names = {"domain": "the domain", "problem": "the problem"}
    if holds_domain_and_problem(domain):
        if problem is not None:
            raise InputError(
                f"A {type(domain).__name__} holds both the domain and the problem. Give no other problem."
            )
        if isinstance(domain, Pddl):
            return domain, names
        return Pddl(*_bridge().pddl_texts(domain)), names
    texts = {}
    for part, source in (("domain", domain), ("problem", problem)):
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"{part} is {repr(source)[:60]}. Give a path or PDDL text.")
        if is_text(source):
            texts[part] = str(source)
        else:
            names[part] = os.fspath(source)
            texts[part] = read_text(source, errors="replace")
    return Pddl(texts["domain"], texts["problem"]), names


def plans_from(source: object, task: object = None) -> PlanFile:
    """The plans in a file, a log, a text, a result or a plan of unified-planning, whose problem is then `task`."""
    text, name = _plan_text(source, task)
    too_many = (
        next(islice(re.finditer(_STEP_LINE, text), _MAX_STEPS_IN_A_FILE, None), None)
        if len(text) > 4e6
        else None
    )
    if too_many:
        raise InputError(f"{name}: has more than {_MAX_STEPS_IN_A_FILE:,} steps. {_limit_advice()}")
    file = plans_in(text, name)
    if (longest := max(map(len, file.plans))) > MAX_STEPS:
        raise InputError(f"{name}: has a plan of {longest:,} steps. {_limit_advice()}")
    return file


def _limit_advice() -> str:
    return (
        f"linerplan judges plans of up to {MAX_STEPS:,}. For a longer one, run a validator itself."
    )


def _plan_text(source: object, task: object) -> tuple[str, str]:
    """The text, and what to call it in messages."""
    if isinstance(source, Result):
        if source.plan is None:
            raise InputError(f"This result holds no plan: its status is {source.status}.")
        return source.plan, "the result's plan"
    if is_text(source):
        return str(source).replace("\r\n", "\n"), "the plan"
    if isinstance(source, str | os.PathLike):
        return _plan_text_in(source)
    if _is_unified_plan(source):
        problem = task if _is_unified_problem(task) else None
        return _bridge().plan_text_of(source, problem), "the plan"
    raise InputError(
        f"plan is {repr(source)[:60]}. Give a path, a plan's text, a Result, or a plan of unified-planning."
    )


def _plan_text_in(path: "str | os.PathLike[str]") -> tuple[str, str]:
    """That of a plan file or a log, or the plan in a result that `--json` printed."""
    text = read_text(path, errors="replace")
    if not re.match(r'\s*(\{\s*")?format"?:', text):
        return text, str(path)
    from planning.formats.documents import read_document

    data = read_document(path).data
    if data.get("kind") != "result" or not isinstance(data.get("plan"), str):
        raise InputError(f"{path}: holds no PDDL plan. `plan --out` and `solve --out` write one.")
    return data["plan"], f"the plan in {path}"


def _is_unified_problem(value: object) -> bool:
    return "unified_planning" in sys.modules and _bridge().is_unified_problem(value)


def _is_unified_plan(value: object) -> bool:
    return "unified_planning" in sys.modules and _bridge().is_unified_plan(value)


def _bridge() -> ModuleType:
    """Imported only for those who have imported unified-planning."""
    from planning.pddl import unified

    return unified
