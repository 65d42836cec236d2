"""unified-planning's problems and plans as PDDL text."""

from typing import Any


def is_unified_problem(value: object) -> bool:
    """Whether `value` is one of unified-planning's problems."""
    return _inherits(value, "AbstractProblem")


def is_unified_plan(value: object) -> bool:
    """Whether `value` is one of unified-planning's plans, or an engine's result."""
    return _inherits(value, "Plan") or _inherits(value, "PlanGenerationResult")


def pddl_texts(problem: Any) -> tuple[str, str]:
    """The texts of the PDDL domain and problem."""
    raise NotImplementedError


def plan_text_of(plan: Any, problem: Any = None) -> str:
    """The plan in the competition's format."""
    raise NotImplementedError


def _inherits(value: object, class_name: str) -> bool:
    return any(
        base.__name__ == class_name and base.__module__.startswith("unified_planning.") for base in type(value).__mro__
    )
