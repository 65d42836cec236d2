"""What `solve` and `validate` share for the kinds of scenario that maximise a profit."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from importlib import import_module
from types import ModuleType

from planning.errors import InputError, ToolError, suggestion
from planning.formats.documents import M, read_document
from planning.formats.files import PathLike
from planning.runs.result import Result
from planning.runtime.budget import Budget
from planning.runtime.interruption import interrupted
from planning.status import Status


def job_for(kind: str) -> ModuleType:
    """`planning.solvers.cargo` or `planning.solvers.network`, each with `solve` and `validate`."""
    return import_module(f"planning.solvers.{kind}")


def require_options(method: str, options: Mapping[str, object], known: Collection[str]) -> None:
    for name in (name for name in options if name not in known):
        mend = (
            suggestion(name, [*known, "time_limit", "memory_limit"])
            or " Leave it out, or choose another method."
        )
        raise InputError(f"The method {method} has no option {name!r}.{mend}")


def read_solution(path: PathLike, model: type[M], kind: str) -> M:
    """A solution file, or the result that `solve --json` printed."""
    document = read_document(path)
    if document.data.get("kind") == "result":
        if not isinstance(document.data.get("solution"), dict):
            raise InputError(f"{path}: this result holds no solution. Its `status` says why.")
        document = replace(document, data=document.data["solution"])
    return document.parse(model, document.of_kind(kind))


def checked(
    judged: Result,
    method: str,
    status: Status,
    claimed: float | None,
    bound: float | None,
    budget: Budget,
) -> Result:
    """A solver's answer, if the independent check `judged` bears it out."""
    profit = judged.profit
    if judged.errors or (
        profit is not None and not math.isclose(profit, claimed or 0, rel_tol=1e-7, abs_tol=0.05)
    ):
        found = judged.errors[0].message if judged.errors else f"{profit} against {claimed}"
        raise ToolError(
            f"The evaluator disputes the solver's answer ({found}). This is a bug: please report it."
        )
    reason, gap = judged.reason, None
    if status in (Status.SOLVED, Status.TIMEOUT) and budget.is_spent:
        reason = "It was interrupted." if interrupted() else "It reached the time limit."
    elif status is Status.NO_PLAN:
        reason = "It found no solution, which does not prove that there is none."
    if profit is not None:
        budget.note(profit)
        bound = (
            profit if status is Status.OPTIMAL else None if bound is None else max(bound, profit)
        )
        gap = (
            None
            if bound is None
            else 0.0
            if bound == profit
            else (bound - profit) / abs(bound)
            if bound
            else None
        )
    history = tuple(
        {"seconds": round(seconds, 3), "profit": round(value, 2)}
        for seconds, value in budget.history
    )
    return replace(
        judged,
        status=status,
        reason=reason,
        method=method,
        optimum=profit if status is Status.OPTIMAL else None,
        bound=bound,
        gap=gap,
        seconds=round(budget.seconds, 3),
        history=history,
    )
