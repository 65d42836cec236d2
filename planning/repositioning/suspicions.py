"""What is legal in a scenario but probably a slip, since ports and classes exist merely by being named."""

import difflib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from planning.errors import suggestion
from planning.repositioning.scenario import Equipment, Scenario, Sos

PORT_KEYS = ("port", "from", "to")
CLASS_KEYS = ("class",)

# One wrong letter in a five-letter port code.
_VERY_SIMILAR = 0.8
# Each is compared with every other port.
_UNTOUCHED_PORTS_CHECKED = 200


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
    found = [*_stranded_classes(fleet, sailing), *_untouched_ports(scenario)]
    told = {(each.name.casefold(), each.keys) for each in found}
    twins = [*_case_twins("class", fleet | sailing, CLASS_KEYS), *_case_twins("port", scenario.ports(), PORT_KEYS)]
    return found + [each for each in twins if (each.name.casefold(), each.keys) not in told]


def _stranded_classes(fleet: Iterable[str], sailing: dict[str, None]) -> Iterator[Suspicion]:
    for name in fleet:
        if sailing and name not in sailing:
            mend = suggestion(name, sailing) or " Add its legs."
            yield Suspicion(f"class {name!r} has no legs, so its vessels cannot sail.{mend}", name, CLASS_KEYS)


def _case_twins(what: str, names: Iterable[str], keys: tuple[str, ...]) -> Iterator[Suspicion]:
    first: dict[str, str] = {}
    for name in names:
        if (twin := first.setdefault(name.casefold(), name)) != name:
            message = f"{name!r} and {twin!r} differ only in case, yet are not the same {what}. Spell them alike."
            yield Suspicion(message, name, keys)


def _untouched_ports(scenario: Scenario) -> Iterator[Suspicion]:
    owners: list[Scenario | Sos | Equipment] = [scenario, *scenario.sos, *scenario.equipment]
    touched = {port for owner in owners for leg in owner.legs for port in (leg.origin, leg.destination)}
    folded = {port.casefold(): port for port in sorted(touched)}
    starts = {call.port for vessel in scenario.vessels for call in vessel.phase_out}
    # A port of both kinds needs no leg: a vessel can wait there for the goal service.
    untouched = sorted((starts ^ {call.port for call in scenario.phase_in}) - touched)
    for port in untouched[:_UNTOUCHED_PORTS_CHECKED]:
        for close in difflib.get_close_matches(port.casefold(), folded, n=1, cutoff=_VERY_SIMILAR):
            message = f"no leg touches {port!r}, so its calls are of no use. Did you mean {folded[close]!r}?"
            yield Suspicion(message, port, PORT_KEYS)
