"""The whole CP-SAT model, within a scope, and the networks that its solutions stand for."""

from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel

from planning.network.legs import Leg, Legs
from planning.network.rotation import Rotation, Term
from planning.network.routing import Routing
from planning.network.scope import Scope
from planning.network.solution import Network


class Stop(NamedTuple):
    port: int
    arrival: int
    departure: int
    leg: Leg


class Service(NamedTuple):
    kind: int
    vessels: int
    phase: int
    stops: tuple[Stop, ...]

    @property
    def ports(self) -> list[int]:
        return [stop.port for stop in self.stops]

    @property
    def arcs(self) -> list[tuple[int, int]]:
        return list(pairwise([*self.ports, self.stops[0].port]))


class Design(NamedTuple):
    """A solution in the model's own numbers. `ways` has each accepted commodity's (rotation, from, to) in order."""

    cents: int
    services: dict[int, Service]
    ways: dict[int, list[tuple[int, int, int]]]


NOTHING = Design(0, {}, {})


class Model:
    def __init__(self, legs: Legs, scope: Scope, *, ordered: bool) -> None:
        self.cp = cp = CpModel()
        traffic = Counter(port for ends in legs.ends for port in ends)
        ranking = sorted(range(len(legs.scenario.ports)), key=lambda port: -traffic[port])
        self.rotations = [Rotation(cp, legs, opening, ranking) for opening in scope.openings]
        self.routings = {
            k: Routing(cp, legs, self.rotations, k, rides)
            for k, rides in scope.rides.items()
            if rides
        }
        for rotation in self.rotations:
            rotation.carry()
        for kind, ship in enumerate(legs.scenario.classes):  # A.4
            cp.add(sum(rotation.vessels.get(kind, 0) for rotation in self.rotations) <= ship.count)
        for port, limit in scope.most_calls.items():  # S.2
            cp.add(sum(rotation.calls.get(port, 0) for rotation in self.rotations) <= limit)
        for longer, shorter in pairwise(self.rotations if ordered else ()):  # S.1
            cp.add(longer.duration >= shorter.duration)
            cp.add_implication(shorter.is_used, longer.is_used)
        self.profit = sum(each.profit for each in self.routings.values()) - sum(
            each.cost for each in self.rotations
        )
        cp.maximize(self.profit)

    def design(self, value: Callable[[Term], int]) -> Design:
        services = {}
        for index, rotation in enumerate(self.rotations):
            if value(rotation.is_used):
                onward = {
                    arc[0]: (kind, arc[1], leg)
                    for (kind, arc, leg), sail in rotation.sails.items()
                    if value(sail)
                }
                port, stops = next(port for port in rotation.ports if port in onward), []
                while port in onward:
                    kind, following, leg = onward.pop(port)
                    stops.append(
                        Stop(
                            port,
                            value(rotation.arrival[port]),
                            value(rotation.departure[port]),
                            leg,
                        )
                    )
                    port = following
                services[index] = Service(
                    kind, value(rotation.vessels[kind]), value(rotation.phase), tuple(stops)
                )
        ways: dict[int, list[tuple[int, int, int]]] = {}
        for number, routing in (
            (k, each) for k, each in self.routings.items() if value(each.is_accepted)
        ):
            boards = {
                port: index for (index, port), literal in routing.boards.items() if value(literal)
            }
            leaves = {
                index: port for (index, port), literal in routing.leaves.items() if value(literal)
            }
            port, ways[number] = routing.origin, []
            while port != routing.destination:
                ways[number].append((boards[port], port, port := leaves[boards[port]]))
        return Design(value(self.profit), services, ways)

    def hint(self, design: Design) -> None:
        hints: list[tuple[Term, int]] = []
        for index, rotation in enumerate(self.rotations):
            service = design.services.get(index)
            sailed = (
                {
                    (service.kind, arc, stop.leg)
                    for arc, stop in zip(service.arcs, service.stops, strict=True)
                }
                if service
                else set()
            )
            hints += [(sail, key in sailed) for key, sail in rotation.sails.items()]
            if service:
                hints += [
                    (rotation.phase, service.phase),
                    (rotation.vessels[service.kind], service.vessels),
                ]
                for stop in service.stops:
                    hints += [
                        (rotation.arrival[stop.port], stop.arrival),
                        (rotation.departure[stop.port], stop.departure),
                    ]
        for number, routing in self.routings.items():
            for side, literals in enumerate((routing.boards, routing.leaves), start=1):
                taken = {(ride[0], ride[side]) for ride in design.ways.get(number, ())}
                hints += [(literal, key in taken) for key, literal in literals.items()]
        for variable, value in {
            variable.index: (variable, value) for variable, value in hints
        }.values():
            self.cp.add_hint(variable, int(value))


def network_of(legs: Legs, design: Design) -> Network:
    scenario = legs.scenario
    names = {index: f"service-{number}" for number, index in enumerate(design.services, start=1)}
    services = [
        {
            "name": names[index],
            "class": scenario.classes[service.kind].name,
            "vessels": service.vessels,
            "calls": [
                {
                    "port": scenario.ports[stop.port].name,
                    "speed": stop.leg.speed,
                    "canals": stop.leg.canals,
                }
                | {
                    "arrival": service.phase + stop.arrival,
                    "departure": service.phase + stop.departure,
                }
                for stop in service.stops
            ],
        }
        for index, service in design.services.items()
    ]
    shipments = [
        {
            "demand": k,
            "services": [names[ride[0]] for ride in way],
            "via": [scenario.ports[ride[1]].name for ride in way[1:]],
        }
        for k, way in sorted(design.ways.items())
    ]
    return Network.model_validate(
        {"name": scenario.name, "services": services, "shipments": shipments}
    )
