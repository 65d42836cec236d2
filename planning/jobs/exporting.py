"""A scenario as a problem of unified-planning."""

from typing import Any

from planning.files import PathLike
from planning.jobs.arguments import checks_arguments
from planning.repositioning.scenario import Scenario


@checks_arguments
def unified_problem(scenario: Scenario | PathLike, encoding: str, *, tighten: bool = True) -> Any:
    """A scenario's encoding as a unified-planning `Problem`."""
    raise NotImplementedError
