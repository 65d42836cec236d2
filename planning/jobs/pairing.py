"""Which planners go with which encodings."""

from dataclasses import dataclass
from typing import Any

from planning.encodings.base import Encoding
from planning.encodings.catalog import ENCODINGS, encoding_named
from planning.errors import InputError, UnsupportedPair
from planning.files import PathLike
from planning.jobs.arguments import checks_arguments
from planning.pddl.dialect import Costs, Feature
from planning.planners.adapters import ADAPTERS
from planning.planners.catalog import own_planners, planner_named
from planning.planners.planner import Planner
from planning.planners.unified import installed_engines
from planning.text import listed

# Best first, by results/planners.md.
_ENCODING_ORDER = ("graph", "classical", "timetable", "reversed", "forward", "process")
_PLANNER_ORDER = {
    "graph": ("kairos", "lpg", "optic", "popf", "aries", "tamer", "tfd"),
    "classical": ("fast-downward", "kairos", "enhsp", "lpg", "optic", "popf", "aries", "tamer"),
    "timetable": ("kairos", "lpg", "optic", "popf", "aries", "tamer"),
    "reversed": ("optic", "kairos", "popf", "aries", "tamer"),
    "forward": ("optic", "kairos", "popf", "aries", "tamer"),
    "process": ("kairos", "enhsp"),
}


@dataclass(frozen=True)
class PlannerInfo:
    """What a planner can do, and whether it is here."""

    name: str
    installed: bool
    version: str | None
    encodings: tuple[str, ...]
    reads: tuple[str, ...]
    costs: str
    sees_metric: bool
    integers: bool
    epsilon: float
    licence: str
    how_to_get: str | None

    def to_dict(self) -> dict[str, Any]:
        return {key: list(value) if isinstance(value, tuple) else value for key, value in vars(self).items()}


@checks_arguments
def list_planners(*, engines: bool = False) -> list[PlannerInfo]:
    """The known planners and your own; with `engines`, every installed unified-planning engine too."""
    planners = [*ADAPTERS.values(), *own_planners(), *(installed_engines().values() if engines else ())]
    return [_describe(planner) for planner in planners]


def encodings_for(planner: Planner) -> list[str]:
    return [name for name in _ENCODING_ORDER if ENCODINGS[name].needs <= planner.reads]


def lacks(planner: Planner, needs: frozenset[Feature]) -> str:
    return listed(sorted(feature.replace("-", " ") for feature in needs - planner.reads), "or")


def require_pair(planner: Planner, encoding: type[Encoding]) -> None:
    if missing := lacks(planner, encoding.needs):
        raise UnsupportedPair(
            f"{planner.name} cannot read the {encoding.name} encoding: it does not take {missing}. "
            f"It works with {listed(encodings_for(planner)) or 'no encoding'}; "
            f"{encoding.name} works with {listed(_PLANNER_ORDER[encoding.name])}."
        )


def choose_pair(planner: PathLike | None, encoding: str | None) -> tuple[Planner, type[Encoding]]:
    """The pair that was asked for, completed with the best that is installed."""
    wanted = None if encoding is None else encoding_named(encoding)
    if planner is not None:
        chosen = planner_named(planner)
        wanted = wanted or ENCODINGS[(encodings_for(chosen) or _ENCODING_ORDER)[0]]
        require_pair(chosen, wanted)
        chosen.program()
        return chosen, wanted
    names = [wanted.name] if wanted else _ENCODING_ORDER
    for name in names:
        if installed := next((each for each in _PLANNER_ORDER[name] if ADAPTERS[each].locate()), None):
            return ADAPTERS[installed], ENCODINGS[name]
    raise InputError(f"No planner for {listed(names, 'or')} is installed. {ADAPTERS['kairos'].how_to_get}")


def _describe(planner: Planner) -> PlannerInfo:
    try:
        installed, mend = planner.locate() is not None, planner.how_to_get
    except InputError as error:
        installed, mend = False, str(error)
    return PlannerInfo(
        planner.name,
        installed,
        planner.version() if installed else None,
        tuple(encodings_for(planner)),
        tuple(sorted(feature.value for feature in planner.reads)),
        planner.dialect.costs.value,
        planner.dialect.costs is not Costs.NONE,
        planner.dialect.integers,
        planner.epsilon,
        planner.licence,
        None if installed else mend,
    )
