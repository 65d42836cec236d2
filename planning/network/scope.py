"""The choices that a model leaves open: all of them, or those of one neighbourhood."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from planning.network.legs import Legs

Arc = tuple[int, int]


class Opening(NamedTuple):
    """What one rotation may be."""

    classes: Sequence[int]
    arcs: Collection[Arc]


class Ride(NamedTuple):
    """Where a commodity may board one rotation, and where it may leave it."""

    boards: Sequence[int]
    leaves: Sequence[int]


class Scope(NamedTuple):
    openings: Sequence[Opening]
    rides: dict[int, dict[int, Ride]]  # by commodity and rotation
    most_calls: dict[int, int]  # of a port, by all rotations


def call_limits(legs: Legs) -> dict[int, int]:
    """The paper's S.2, for the ports where it can bind."""
    sent, received = (Counter(ends[side] for ends in legs.ends) for side in (0, 1))
    limits = {
        port: max(sent[port], received[port])
        for port, each in enumerate(legs.scenario.ports)
        if not each.hub
    }
    return {port: limit for port, limit in limits.items() if limit < legs.scenario.max_services}


def transfer_ports(legs: Legs, most_calls: dict[int, int]) -> list[int]:
    scenario = legs.scenario
    if not scenario.max_transshipments or scenario.max_services < 2:
        return []
    return [
        port
        for port, each in enumerate(scenario.ports)
        if each.transshipment and most_calls.get(port, 2) > 1
    ]


def rides_for(
    ends: tuple[int, int], ports: Sequence[set[int]], transfers: Collection[int], changes: int
) -> dict[int, Ride]:
    """Every ride of a commodity that can be part of a way, if the rotations may call at `ports`."""
    origin, destination = ends
    rides = {}
    for number, own in enumerate(ports):
        others = [theirs for other, theirs in enumerate(ports) if other != number]

        def meeting(
            end: int, far: int, own: set[int] = own, others: list[set[int]] = others
        ) -> list[int]:
            linked = [theirs for theirs in others if changes > 1 or (end in theirs and far in own)]
            shared = [
                port
                for port in transfers
                if port in own and port not in ends and any(port in each for each in linked)
            ]
            return [end] * (end in own) + shared

        if (
            ride := Ride(meeting(origin, destination), meeting(destination, origin))
        ).boards and ride.leaves:
            rides[number] = ride
    return rides


def whole_scope(legs: Legs, most_calls: dict[int, int]) -> Scope:
    scenario, transfers = legs.scenario, transfer_ports(legs, most_calls)
    count = min(scenario.max_services, sum(each.count for each in scenario.classes))
    opening = Opening(
        [kind for kind, each in enumerate(scenario.classes) if each.count], list(legs.ways)
    )
    ports = [{port for arc in opening.arcs for port in arc}] * count
    rides = {
        k: rides_for(ends, ports, transfers, scenario.max_transshipments)
        for k, ends in enumerate(legs.ends)
    }
    return Scope([opening] * count, rides, most_calls)
