"""What is legal in a scenario but probably a slip, since ports and classes exist merely by being named."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from planning.errors import suggestion
from planning.formats.spelling import folded, twins, very_similar
from planning.repositioning.scenario import Equipment, Leg, Scenario, Sos

PORT_KEYS = ("port", "from", "to")
CLASS_KEYS = ("class",)

# Each idle name is compared with every other name.
_NAMES_CHECKED = 200


class Suspicion(NamedTuple):
    """A message about `name`, which the file writes under one of `keys`."""

    message: str
    name: str
    keys: tuple[str, ...]
    meant: str = ""  # the name that it is mistaken for


def suspicions(scenario: Scenario) -> list[Suspicion]:
    """At most one for each name, or pair of names."""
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
        *_dead_ends(scenario),
    ):
        if (folded(each.meant), each.keys) not in found:
            found.setdefault((folded(each.name), each.keys), each)
    return list(found.values())


def _stranded_classes(fleet: Iterable[str], sailing: dict[str, None]) -> Iterator[Suspicion]:
    for name in fleet:
        if sailing and name not in sailing:
            mend = suggestion(name, sailing) or " Add its legs."
            yield Suspicion(
                f"class {name!r} has no legs, so its vessels cannot sail.{mend}", name, CLASS_KEYS
            )


def _stray_classes(fleet: dict[str, None], legs: list[Leg]) -> Iterator[Suspicion]:
    """A class misspelt in a leg leaves a gap in the legs of the class meant. A spare class repeats their ports."""
    pairs: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for leg in legs:
        pairs[leg.vessel_class].add((leg.origin, leg.destination))
    for name in [name for name in pairs if name not in fleet][:_NAMES_CHECKED]:
        for close in very_similar(name, fleet):
            if pairs[close] and not pairs[name] & pairs[close]:
                message = f"no vessel is of class {name!r}, so its legs are of no use. Did you mean {close!r}?"
                yield Suspicion(message, name, CLASS_KEYS)


def _twins(what: str, names: Iterable[str], keys: tuple[str, ...]) -> Iterator[Suspicion]:
    return (Suspicion(message, name, keys) for message, name in twins(what, names))


def _untouched_ports(scenario: Scenario) -> Iterator[Suspicion]:
    owners: list[Scenario | Sos | Equipment] = [scenario, *scenario.sos, *scenario.equipment]
    touched = {
        port for owner in owners for leg in owner.legs for port in (leg.origin, leg.destination)
    }
    starts = {call.port for vessel in scenario.vessels for call in vessel.phase_out}
    # A port of both kinds needs no leg: a vessel can wait there for the goal service.
    untouched = sorted((starts ^ {call.port for call in scenario.phase_in}) - touched)
    for port in untouched[:_NAMES_CHECKED]:
        for close in very_similar(port, sorted(touched)):
            message = (
                f"no leg touches {port!r}, so its calls are of no use. Did you mean {close!r}?"
            )
            yield Suspicion(message, port, PORT_KEYS)


def _dead_ends(scenario: Scenario) -> Iterator[Suspicion]:
    """A port misspelt in an opportunity or a leg is one where no route can begin or go on."""
    chances: list[Sos | Equipment] = [*scenario.sos, *scenario.equipment]
    taken = [(leg.origin, leg.destination) for chance in chances for leg in chance.legs]
    sailed = [(leg.origin, leg.destination) for leg in scenario.legs]
    starts = {call.port for vessel in scenario.vessels for call in vessel.phase_out}
    goals = {call.port for call in scenario.phase_in}
    origins, destinations = {ends[0] for ends in taken}, {ends[1] for ends in taken}
    used = starts | goals | origins | destinations
    faults = {
        "no vessel can get to": origins - starts - {ends[1] for ends in sailed},
        "no vessel can go on from": destinations - goals - {ends[0] for ends in sailed},
        "nothing calls at": {port for ends in sailed for port in ends} - used,
    }
    for fault, ports in faults.items():
        for port in sorted(ports)[:_NAMES_CHECKED]:
            for close in very_similar(
                port, sorted((set(scenario.ports()) if port in used else used) - {port})
            ):
                # Spare ports are common, and real codes of one country are often two letters apart.
                if (
                    port in used
                    or len(port) != len(close)
                    or sum(map(str.__ne__, port, close)) == 1
                ):
                    message = f"{fault} {port!r}, so its legs are of no use. Is it the same port as {close!r}?"
                    yield Suspicion(message, port, PORT_KEYS, close)
