"""Seeded repositioning scenarios. docs/benchmarks.md describes how they are made."""

import math
from dataclasses import dataclass
from itertools import pairwise, permutations

from planning.errors import InputError
from planning.formats.files import PathLike
from planning.repositioning.scenario import Equipment, GoalCall, Leg, Scenario, Sos, SosLeg, Vessel
from planning.runtime.rng import StableRandom
from planning.shipping.fleet import WEEK, Call
from planning.shipping.geography import MAX_PORTS, world_from
from planning.shipping.linerlib import FUEL_PRICE, Ship

_PORT_STAY = 24
_GOAL_CALLS = 4
_RANGES = {
    "vessels": (1, 200),
    "weeks": (1, 250),
    "ports": (3, MAX_PORTS),
    "sos": (0, 50),
    "equipment": (0, 50),
    "cabotage": (0, 1),
    "tightness": (0, 1),
}


@dataclass(frozen=True)
class Shape:
    vessels: int = 3
    weeks: int | None = None
    ports: int = 8
    sos: int = 2
    equipment: int = 1
    cabotage: float = 0.25
    tightness: float = 0.5

    def __post_init__(self) -> None:
        for name, (least, most) in _RANGES.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                raise InputError(f"{name} is {value}. Give a number from {least} to {most}.")
        if self.slots < self.vessels:
            raise InputError(
                f"weeks is {self.weeks}, but each of the {self.vessels} vessels needs one. Give more."
            )

    @property
    def slots(self) -> int:
        return self.vessels + 2 if self.weeks is None else self.weeks


def random_repositioning(seed: int, shape: Shape, linerlib: PathLike | None = None) -> Scenario:
    return _Generator(seed, shape, linerlib).scenario()


class _Generator:
    """Each part has rng of its own, so that one seed gives the same ports and vessels under other options."""

    def __init__(self, seed: int, shape: Shape, linerlib: PathLike | None) -> None:
        self.seed, self.shape, self.world = seed, shape, world_from(linerlib, seed)
        far = max(1, shape.ports // 3)
        self.home, self.far = self.world.regions(
            StableRandom(seed, "ports"), [shape.ports - far, far]
        )
        first = StableRandom(seed, "classes").whole(0, max(0, len(self.world.ships) - 2))
        self.classes = self.world.ships[first : first + 2]
        self.ships = [
            StableRandom(seed, "class", index).pick(self.classes) for index in range(shape.vessels)
        ]
        self.rotations = [self.rotation(index, ship) for index, ship in enumerate(self.ships)]
        self.goal_start, self.delay = self.timing()
        self.goal = self.timetable(self.classes[0], self.far[:_GOAL_CALLS], self.goal_start)

    def scenario(self) -> Scenario:
        shape, sailed = self.shape, list(dict.fromkeys(self.ships))
        sos = tuple(self.sos(index) for index in range(shape.sos))
        banned = self.cabotage(sorted({leg.origin for each in sos for leg in each.legs}))
        weeks = range(0, shape.slots * WEEK, WEEK)
        return Scenario(
            name=f"random-{shape.vessels}v-seed-{self.seed}",
            vessels=tuple(self.vessel(index, banned[index]) for index in range(shape.vessels)),
            legs=tuple(
                self.leg(ship, *pair)
                for ship in sailed
                for pair in permutations(self.home + self.far, 2)
            ),
            phase_in=tuple(
                GoalCall(port=port, times=tuple(time + week for week in weeks))
                for port, time in self.goal
            ),
            sos=sos,
            equipment=tuple(self.equipment(index, sailed) for index in range(shape.equipment)),
        )

    def leg(
        self, ship: Ship, origin: str, destination: str, handling: int = 0, revenue: float = 0
    ) -> Leg:
        miles, toll = self.world.passage(ship, origin, destination)
        least, most, fixed, rate = ship.vessel_class.linear_cost(miles, FUEL_PRICE)
        numbers = {"min_time": least + handling, "max_time": most + handling, "variable_cost": rate}
        fixed = round(fixed + toll - rate * handling - revenue, 2)
        return Leg.model_validate(
            {"class": ship.name, "from": origin, "to": destination, "fixed_cost": fixed} | numbers
        )

    def timetable(self, ship: Ship, ports: list[str], start: int) -> list[tuple[str, int]]:
        calls = [(ports[0], start)]
        for origin, destination in pairwise(ports):
            at_sea = math.ceil(self.world.passage(ship, origin, destination)[0] / ship.design_speed)
            calls.append((destination, calls[-1][1] + _PORT_STAY + at_sea))
        return calls

    def rotation(self, index: int, ship: Ship) -> tuple[list[tuple[str, int]], int]:
        """The calls of a vessel's first round trip, and the hours of one."""
        rng = StableRandom(self.seed, "rotation", index)
        ports = rng.some(self.home, rng.whole(2, 4))
        *calls, (_, back) = self.timetable(ship, [*ports, ports[0]], rng.whole(1, 2 * WEEK))
        return calls, WEEK * (math.ceil((back - calls[0][1]) / WEEK) + rng.whole(0, 1))

    def timing(self) -> tuple[int, int]:
        """The goal's first call, and how long all else is put off to keep that positive.

        The fleet can fill the last block of one call by sailing direct, which makes the scenario feasible.
        """
        calls = self.timetable(self.classes[0], self.far[:_GOAL_CALLS], 0)
        first = min(self.first_slot(port) - offset for port, offset in calls)
        return max(first, 1), max(1 - first, 0)

    def first_slot(self, goal: str) -> int:
        spare_weeks = (self.shape.slots - self.shape.vessels) * WEEK
        arrivals = []
        for ship, (calls, _) in zip(self.ships, self.rotations, strict=True):
            legs = [(time, self.leg(ship, port, goal)) for port, time in calls]
            fastest = min(time + leg.min_time for time, leg in legs)
            leisurely = min(time + leg.max_time for time, leg in legs) + spare_weeks
            arrivals.append(fastest + (1 - self.shape.tightness) * (leisurely - fastest))
        return (
            math.ceil(max(time - turn * WEEK for turn, time in enumerate(sorted(arrivals))))
            - spare_weeks
        )

    def vessel(self, index: int, cabotage: list[str]) -> Vessel:
        ship, (calls, round_trip) = self.ships[index], self.rotations[index]
        last_slot = self.goal[-1][1] + (self.shape.slots - 1) * WEEK
        crossing = min(
            self.leg(ship, port, goal).min_time for port, _ in calls for goal, _ in self.goal
        )
        times = sorted(
            (time, port)
            for port, first in calls
            for time in range(first + self.delay, last_slot - int(crossing) + 1, round_trip)
        )
        hotel_cost = round(
            ship.hotel_cost * StableRandom(self.seed, "hotel", index).between(0.9, 1.5)
        )
        phase_out = tuple(Call(port=port, time=time) for time, port in times)
        named = {"name": f"vessel-{index + 1}", "class": ship.name, "cabotage": cabotage}
        return Vessel.model_validate(named | {"hotel_cost": hotel_cost, "phase_out": phase_out})

    def crossing_cost(self) -> float:
        """What a vessel pays with no opportunity, roughly. Opportunities are priced against it."""
        legs = [self.leg(ship, self.home[0], self.far[0]) for ship in self.classes]
        hotel = self.classes[0].hotel_cost
        return min(leg.cost(leg.max_time) + hotel * leg.max_time for leg in legs)

    def sos(self, index: int) -> Sos:
        """One voyage of a trunk service, which arrives shortly before one of the later slots."""
        rng = StableRandom(self.seed, "sos", index)
        joins, (goal_port, first_slot) = rng.some(self.home, 2), rng.pick(self.goal)
        end = goal_port if rng.chance(0.6) else rng.pick(self.far)
        *calls, (_, duration) = self.timetable(self.classes[0], [*joins, end], 0)
        week = self.shape.slots - 1 - rng.whole(0, self.shape.vessels - 1)
        onward = 0 if end == goal_port else int(self.leg(self.classes[0], end, goal_port).max_time)
        start = first_slot + week * WEEK - onward - rng.whole(0, 72) - duration
        start += WEEK * max(0, math.ceil((self.delay + 1 - start) / WEEK))
        legs = [
            {"from": port, "to": end, "start": start + time, "duration": duration - time}
            | {"cost": round(self.crossing_cost() * rng.between(0.25, 0.95), -2)}
            for port, time in calls
        ]
        return Sos(name=f"trunk-{index + 1}", legs=tuple(map(SosLeg.model_validate, legs)))

    def equipment(self, index: int, ships: list[Ship]) -> Equipment:
        rng = StableRandom(self.seed, "equipment", index)
        origin, destinations = rng.pick(self.home), rng.some(self.far, rng.whole(1, 2))
        revenue, handling = (
            round(self.crossing_cost() * rng.between(0.1, 0.5), -2),
            rng.whole(12, 48),
        )
        legs = tuple(
            self.leg(ship, origin, port, handling, revenue)
            for ship in ships
            for port in destinations
        )
        return Equipment(name=f"empties-{index + 1}", uses=rng.whole(1, 2), legs=legs)

    def cabotage(self, joins: list[str]) -> list[list[str]]:
        """Any share above zero bans at least one vessel from one port."""
        share = self.shape.cabotage
        banned = [
            [
                port
                for port in joins
                if StableRandom(self.seed, "cabotage", index, port).chance(share)
            ]
            for index in range(self.shape.vessels)
        ]
        if share and joins and not any(banned):
            banned[0] = joins[:1]
        return banned
