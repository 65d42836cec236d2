"""Public instances as scenarios."""

from planning.files import PathLike
from planning.repositioning.minizinc import import_minizinc
from planning.repositioning.scenario import Scenario


def import_scenario(source: PathLike, *, vessels: int | None = None) -> Scenario:
    """A MiniZinc Challenge instance as a scenario; with `vessels`, only its first so many vessels."""
    return import_minizinc(source, vessels)
