"""What is legal in a scenario but probably a slip, since ports and classes exist merely by being named."""

import difflib
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from planning.errors import suggestion
from planning.repositioning.scenario import Equipment, Leg, Scenario, Sos

PORT_KEYS = ("port", "from", "to")
CLASS_KEYS = ("class",)

# One wrong letter in a five-letter port code.
_VERY_SIMILAR = 0.8
# Each idle name is compared with every other name.
_NAMES_CHECKED = 200


class Suspicion(NamedTuple):
    """A message about `name`, which the file writes under one of `keys`."""

    message: str
    name: str
    keys: tuple[str, ...]


def suspicions(scenario: Scenario) -> list[Suspicion]:
    """At most one for each name."""
    legs = [*scenario.legs, *(leg for equipment in scenario.equipment for leg in equipment.legs)]
    sailing = dict.fromkeys(leg.vessel_class for leg in legs)
    fleet = dict.fromkeys(vessel.vessel_class for vessel in scenario.vessels)
    found: dict[tuple[str, tuple[str, ...]], Suspicion] = {}
    for each in (
        *_stranded_classes(fleet, sailing),
        *_twins("class", fleet | sailing, CLASS_KEYS),
        *_stray_classes(fleet, legs),
        *_untouched_ports(scenario),
        *_twins("port", scenario.ports(), PORT_KEYS),
    ):
        found.setdefault((_folded(each.name), each.keys), each)
    return list(found.values())


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _very_similar(name: str, known: Iterable[str]) -> list[str]:
    folded = {_folded(each): each for each in known}
    return [folded[each] for each in difflib.get_close_matches(_folded(name), folded, n=1, cutoff=_VERY_SIMILAR)]


def _stranded_classes(fleet: Iterable[str], sailing: dict[str, None]) -> Iterator[Suspicion]:
    for name in fleet:
        if sailing and name not in sailing:
            mend = suggestion(name, sailing) or " Add its legs."
            yield Suspicion(f"class {name!r} has no legs, so its vessels cannot sail.{mend}", name, CLASS_KEYS)


def _stray_classes(fleet: dict[str, None], legs: list[Leg]) -> Iterator[Suspicion]:
    """A class misspelt in a leg leaves a gap in the legs of the class meant. A spare class repeats their ports."""
    pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for leg in legs:
        pairs[leg.vessel_class].add((leg.origin, leg.destination))
    for name in [name for name in pairs if name not in fleet][:_NAMES_CHECKED]:
        for close in _very_similar(name, fleet):
            if pairs[close] and not pairs[name] & pairs[close]:
                message = f"no vessel is of class {name!r}, so its legs are of no use. Did you mean {close!r}?"
                yield Suspicion(message, name, CLASS_KEYS)


def _twins(what: str, names: Iterable[str], keys: tuple[str, ...]) -> Iterator[Suspicion]:
    first: dict[str, str] = {}
    for name in names:
        if (twin := first.setdefault(_folded(name), name)) != name:
            how = "case" if name.casefold() == twin.casefold() else "the Unicode form of their letters"
            message = f"{name!r} and {twin!r} differ only in {how}, yet are not the same {what}. Spell them alike."
            yield Suspicion(message, name, keys)


def _untouched_ports(scenario: Scenario) -> Iterator[Suspicion]:
    owners: list[Scenario | Sos | Equipment] = [scenario, *scenario.sos, *scenario.equipment]
    touched = {port for owner in owners for leg in owner.legs for port in (leg.origin, leg.destination)}
    starts = {call.port for vessel in scenario.vessels for call in vessel.phase_out}
    # A port of both kinds needs no leg: a vessel can wait there for the goal service.
    untouched = sorted((starts ^ {call.port for call in scenario.phase_in}) - touched)
    for port in untouched[:_NAMES_CHECKED]:
        for close in _very_similar(port, sorted(touched)):
            message = f"no leg touches {port!r}, so its calls are of no use. Did you mean {close!r}?"
            yield Suspicion(message, port, PORT_KEYS)
