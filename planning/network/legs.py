"""What it takes and costs a class to go from one port to the next, at each speed. Money is whole cents."""

import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from planning.network.scenario import NetworkPort, NetworkScenario
from planning.shipping.fleet import Way, both_ways


class Leg(NamedTuple):
    hours: int  # from leaving one berth to reaching the next
    cents: int  # fuel, canals and the next port's fee
    speed: int
    canals: tuple[str, ...]


def cents(dollars: float) -> int:
    return round(100 * round(dollars, 2))


class Legs:
    """Ports and classes go by their places in the scenario."""

    def __init__(self, scenario: NetworkScenario) -> None:
        self.scenario = scenario
        self.number = {port.name: number for number, port in enumerate(scenario.ports)}
        self.canals = {canal.name: canal for canal in scenario.canals}
        self.ways: dict[tuple[int, int], list[Way]] = defaultdict(list)
        for origin, destination, way in both_ways(scenario.distances):
            self.ways[self.number[origin], self.number[destination]].append(way)
        self.ends = [
            (self.number[each.origin], self.number[each.destination]) for each in scenario.demands
        ]
        self.terms, self.between = cache(self._terms), cache(self._between)

    def _terms(self, kind: int, port: int) -> NetworkPort:
        return self.scenario.ports[port].terms_for(self.scenario.classes[kind])

    def _between(self, kind: int, origin: int, destination: int) -> list[Leg]:
        """Quickest first. One that is no quicker, no cheaper and passes no fewer canals than another is left out."""
        ship, ports = (
            self.scenario.classes[kind],
            (self.terms(kind, origin), self.terms(kind, destination)),
        )
        legs: list[Leg] = []
        for way in (
            self.ways.get((origin, destination), ())
            if all(port.admits(ship) for port in ports)
            else ()
        ):
            canals, toll = [self.canals[name] for name in way.canals], ship.toll(way.canals)
            if toll is None or any(canal.draft and canal.draft < ship.draft for canal in canals):
                continue
            fixed = ports[0].leaving_time + ports[1].waiting_time + ports[1].entering_time
            fixed += sum(canal.waiting_time + canal.passage_time for canal in canals)
            for speed in ship.speeds:
                at_sea, daily = (
                    math.ceil(way.miles / speed),
                    ship.fuel_per_day * (speed / ship.design_speed) ** 3,
                )
                fuel = cents(self.scenario.fuel_price_for(ship) * daily * at_sea / 24)
                legs.append(
                    Leg(fixed + at_sea, fuel + cents(toll) + cents(ports[1].fee), speed, way.canals)
                )
        kept: list[Leg] = []
        for leg in sorted(legs):
            if not any(
                other.cents <= leg.cents and set(other.canals) <= set(leg.canals) for other in kept
            ):
                kept.append(leg)
        return kept
