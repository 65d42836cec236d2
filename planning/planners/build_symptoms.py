"""The warning that a planner may have been compiled with the wrong flags."""

from planning.errors import warn
from planning.formats.text import counted
from planning.planners.planner import Planner


def warn_of_bad_build(
    planner: Planner, *, wrongly_unsolvable: bool, invalid_plans: int
) -> list[str]:
    """Warn if a run shows the symptoms of a bad build.

    Args:
        planner: The planner that ran. Only one with `build_advice` gets a warning.
        wrongly_unsolvable: Whether it called a solvable problem unsolvable.
        invalid_plans: How many of its plans were invalid. Plans with garbled times are among
            them, since a plan lacks the steps that cannot be read.

    Returns:
        The warning, if there was one, as notes for the result.
    """
    if planner.build_advice is None:
        return []
    if wrongly_unsolvable:
        symptom = "called a solvable problem unsolvable"
    elif invalid_plans:
        symptom = f"offered {counted(invalid_plans, 'invalid plan')}"
    else:
        return []
    message = f"{planner.name} {symptom}. {planner.build_advice}"
    warn(message)
    return [message]
