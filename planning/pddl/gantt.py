"""A PDDL plan as a Gantt chart."""

from planning.pddl.plan import Plan


def gantt_svg(
    plan: Plan,
    *,
    title: str,
    failing_line: int | None = None,
    failure_time: float | None = None,
    failure: str | None = None,
) -> str:
    """The plan as a self-contained SVG, with the failing step marked."""
    raise NotImplementedError
