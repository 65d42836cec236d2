"""Which planners go with which encodings, and with which PDDL."""

from dataclasses import dataclass
from typing import Any

from planning.api.arguments import checks_arguments
from planning.encodings.base import Encoding
from planning.encodings.catalog import ENCODINGS, encoding_named
from planning.errors import InputError, UnsupportedPair
from planning.formats.files import PathLike
from planning.formats.text import listed
from planning.pddl.dialect import ESSENTIAL_FEATURES, Costs, Feature
from planning.planners.adapters import ADAPTERS
from planning.planners.catalog import own_planners, planner_named
from planning.planners.planner import Planner
from planning.planners.unified import installed_engines

# Best first, by results/planners.md.
_ENCODING_ORDER = ("graph", "classical", "timetable", "reversed", "forward", "process")
_PLANNER_ORDER = {
    "graph": ("kairos", "lpg", "optic", "popf", "aries", "tamer", "tfd"),
    "classical": ("fast-downward", "kairos", "enhsp", "lpg", "optic", "popf", "aries", "tamer"),
    "timetable": ("kairos", "lpg", "optic", "aries", "tamer"),
    "reversed": ("optic", "kairos", "popf", "aries", "tamer"),
    "forward": ("optic", "kairos", "popf", "aries", "tamer"),
    "process": ("kairos", "enhsp"),
}
# For any PDDL: first those that improve a quick first plan, last those that offer only an optimal one.
_PDDL_PLANNER_ORDER = (
    "kairos",
    "lpg",
    "optic",
    "enhsp",
    "popf",
    "tfd",
    "aries",
    "tamer",
    "fast-downward",
    "tempest",
)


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
        return {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in vars(self).items()
        }


@checks_arguments
def list_planners(*, engines: bool = False) -> list[PlannerInfo]:
    """The known planners and your own; with `engines`, every installed unified-planning engine too."""
    planners = [
        *ADAPTERS.values(),
        *own_planners(),
        *(installed_engines().values() if engines else ()),
    ]
    return [_describe(planner) for planner in planners]


def encodings_for(planner: Planner) -> list[str]:
    return [
        name
        for name in _ENCODING_ORDER
        if ENCODINGS[name].needs <= planner.reads and name not in planner.fails_on
    ]


def lacks(planner: Planner, needs: frozenset[Feature]) -> str:
    """In words, the features among `needs` for which the planner is not run at all. Empty if it may try."""
    return _in_words((needs & ESSENTIAL_FEATURES) - planner.reads, "or")


def require_pair(planner: Planner, encoding: type[Encoding]) -> None:
    missing = lacks(planner, encoding.needs)
    if why := f"it does not take {missing}" if missing else planner.fails_on.get(encoding.name):
        raise UnsupportedPair(
            f"{planner.name} cannot read the {encoding.name} encoding: {why}. "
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
        if installed := next(
            (each for each in _PLANNER_ORDER[name] if ADAPTERS[each].locate()), None
        ):
            return ADAPTERS[installed], ENCODINGS[name]
    raise InputError(
        f"No planner for {listed(names, 'or')} is installed. {ADAPTERS['kairos'].how_to_get}"
    )


def choose_planner(planner: PathLike | None, needs: frozenset[Feature]) -> Planner:
    """The planner for PDDL that uses `needs`: the one that was asked for, or the best installed one that reads it.

    Raises:
        UnsupportedPair: if the planner that was asked for cannot be run on it.
        InputError: if that planner, or every one that reads it, is not installed.
    """
    if planner is not None:
        chosen = planner_named(planner)
        if missing := lacks(chosen, needs):
            raise UnsupportedPair(
                f"{chosen.name} cannot read this PDDL: it does not take {missing}. {_who_reads(needs)}"
            )
        chosen.program()
        return chosen
    readers = _readers(needs)
    for reader in readers:
        if reader.locate():
            return reader
    raise InputError(
        f"No installed planner reads this PDDL, which uses {_in_words(needs, 'and')}. "
        f"{_who_reads(needs)} {readers[0].how_to_get}"
    )


def unread_features_note(planner: Planner, needs: frozenset[Feature]) -> str | None:
    """A likely reason why a planner failed on PDDL that uses `needs`. None if it declares all of them."""
    unread = needs - planner.reads
    if not unread:
        return None
    return f"This PDDL uses {_in_words(unread, 'and')}, which {planner.name} is not known to read. {_who_reads(needs)}"


def _readers(needs: frozenset[Feature]) -> list[Planner]:
    """The known planners that read all of `needs`, best first. Kairos is always among them."""
    return [ADAPTERS[name] for name in _PDDL_PLANNER_ORDER if needs <= ADAPTERS[name].reads]


def _who_reads(needs: frozenset[Feature]) -> str:
    names = [
        each.name if _installation(each)[0] else f"{each.name} (not installed)"
        for each in _readers(needs)
    ]
    return f"It can be read by {listed(names)}."


def _in_words(features: frozenset[Feature], conjunction: str) -> str:
    return listed(sorted(feature.replace("-", " ") for feature in features), conjunction)


def _installation(planner: Planner) -> tuple[bool, str]:
    """Whether the planner is installed, and what to do if it is not."""
    try:
        return planner.locate() is not None, planner.how_to_get
    except InputError as error:
        return False, str(error)


def _describe(planner: Planner) -> PlannerInfo:
    installed, how_to_get = _installation(planner)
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
        None if installed else how_to_get,
    )
