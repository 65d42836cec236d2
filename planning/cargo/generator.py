"""Seeded scenarios with the sizes of the paper's instances. docs/cargo.md describes how they are made."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations, cycle, islice, product
from typing import Any

from planning.cargo.graph import Role, VisitGraph
from planning.cargo.scenario import CargoClass, CargoScenario, Port
from planning.cargo.shapes import Shape
from planning.errors import ToolError
from planning.formats.files import PathLike
from planning.runtime.rng import StableRandom
from planning.shipping.fleet import WEEK, Way
from planning.shipping.geography import world_from
from planning.shipping.linerlib import FUEL_PRICE, TEU_PER_FFE, Ship

Record = dict[str, Any]

_STAY = 20
_WINDOW = 72  # hours either side of a demand's planned delivery, as in the paper
_SOS_VISITS = 6  # two entry calls make four, and there are two end calls
_CLOSE_ENOUGH, _TOO_FAR = 0.05, 0.14


def random_cargo(
    seed: int, like: str, shape: Shape, linerlib: PathLike | None = None
) -> CargoScenario:
    return _Generator(seed, like, shape, linerlib).scenario()


class _Generator:
    """Three regions. The goal service joins the last two, and the initial services the first two or the outer two."""

    def __init__(self, seed: int, like: str, shape: Shape, linerlib: PathLike | None) -> None:
        self.seed, self.shape, self.world = (seed, like), shape, world_from(linerlib, seed)
        self.name = f"like-{like}-seed-{seed}"
        size = min(10, 3 + shape.visits // 50)
        regions = self.world.regions(StableRandom(*self.seed, "ports"), [size + 1] * 3)
        self.regions = [region[:size] for region in regions]
        self.flexible = [
            region[size] for region in regions[1 : 1 + min(2, math.ceil(shape.flexible_arcs / 200))]
        ]
        first = StableRandom(*self.seed, "classes").whole(
            max(0, len(self.world.ships) - 4), max(0, len(self.world.ships) - 2)
        )
        self.ships = self.world.ships[first : first + 2]
        self.zone = {port: index for index, region in enumerate(regions) for port in region}
        self.ports = [port for region in self.regions for port in region] + self.flexible
        self.goal = self.rotation("goal", 1, 2)
        self.services = [self.rotation(0, 0, 1), self.rotation(1, 2, 0)][: 1 + (shape.vessels > 3)]

    def scenario(self) -> CargoScenario:
        """The timetables are shifted and cut until the graph has the number of arcs that the shape has."""
        wanted = self.shape.arcs + self.shape.flexible_arcs
        best: tuple[float, Record] = math.inf, {}
        for zone_size, share in product((2, 1), (0.5, 0.4, 0.62, 0.3, 0.75, 0.2, 0.85)):
            low, high = -4 * WEEK, 12 * WEEK
            while high - low > 12 and best[0] > _CLOSE_ENOUGH:
                parts = self.schedule(zone_size, share, delay := (low + high) // 2)
                graph = VisitGraph(CargoScenario.model_validate(parts))
                # One vessel must reach the first slot, two the first two, and so on.
                firsts = sorted(
                    self.first_slot(graph, vessel) for vessel in range(self.shape.vessels)
                )
                is_feasible = all(first <= slot for slot, first in enumerate(firsts))
                if is_feasible and abs(len(graph.tail) / wanted - 1) < best[0]:
                    best = abs(len(graph.tail) / wanted - 1), parts
                low, high = (
                    (low, delay) if is_feasible and len(graph.tail) > wanted else (delay, high)
                )
        if best[0] > _TOO_FAR:
            raise ToolError(
                f"{self.name}: no timetable has about {wanted:,} arcs. Try another seed."
            )
        graph = VisitGraph(CargoScenario.model_validate(best[1]))
        return CargoScenario.model_validate(
            best[1] | {"demands": self.demands(graph), "equipment": self.equipment(graph)}
        )

    def first_slot(self, graph: VisitGraph, vessel: int) -> int:
        """The first whose last call the vessel reaches straight from its start."""
        arcs = graph.arc_between[graph.starts[vessel], graph.finals]
        return next(
            (
                slot
                for slot, arc in enumerate(arcs)
                if arc >= 0 and graph.fuel[vessel, arc] < math.inf
            ),
            len(arcs),
        )

    def rotation(self, name: object, *regions: int) -> list[str]:
        rng = StableRandom(*self.seed, "rotation", name)
        return [
            port
            for at in regions
            for port in rng.some(self.regions[at], max(2, len(self.regions[at]) * 3 // 4))
        ]

    def timetable(self, ports: list[str], count: int, start: int) -> list[Record]:
        """`count` calls around a rotation, at a speed that every class can keep."""
        calls: list[Record] = []
        for port in islice(cycle(ports), count):
            if calls:
                miles = [
                    (self.world.passage(ship, calls[-1]["port"], port)[0], ship)
                    for ship in self.ships
                ]
                start += _STAY + max(
                    math.ceil(way / min(ship.design_speed, ship.max_speed)) for way, ship in miles
                )
            calls.append({"port": port, "time": start, "stay": _STAY})
        return calls

    def schedule(self, zone_size: int, share: float, delay: int) -> Record:
        """`share` of the visits are on the goal service, which is put off by `delay` hours."""
        shape, fleet = self.shape, self.shape.vessels
        left = shape.visits - _SOS_VISITS * shape.sos - len(self.flexible) * fleet
        slot_calls = max(1, min(round(share * left / fleet), left // fleet - 1))
        left -= slot_calls * fleet
        vessels = []
        for index in range(fleet):
            rng, service = StableRandom(*self.seed, "vessel", index), index % len(self.services)
            turn = rng.whole(0, 2)
            ports = self.services[service][turn:] + self.services[service][:turn]
            start = 5 * WEEK + index // len(self.services) * WEEK + rng.whole(0, WEEK - 1)
            calls = self.timetable(ports, left // fleet + (index < left % fleet), start)
            ship = self.ships[-1 if index % 3 == 2 else 0]
            cabotage = [port for port in self.regions[0] if rng.chance(0.25)]
            vessels.append(
                {
                    "name": f"vessel-{index + 1}",
                    "class": ship.name,
                    "phase_out": calls,
                    "cabotage": cabotage,
                }
            )
        vessels[0]["cabotage"] = []
        goal = self.timetable(self.goal, slot_calls, 5 * WEEK + delay)
        phase_in = [
            {
                "port": call["port"],
                "stay": _STAY,
                "times": [call["time"] + WEEK * slot for slot in range(fleet)],
            }
            for call in goal
        ]
        parts = {
            "name": self.name,
            "fuel_price": FUEL_PRICE,
            "classes": self.classes,
            "distances": self.distances,
        }
        parts |= {
            "ports": [self.port(code, zone_size) for code in self.ports],
            "vessels": vessels,
            "phase_in": phase_in,
        }
        return parts | {
            "sos": [self.sos(index) for index in range(shape.sos)],
            "equipment": self.flexible_equipment(),
        }

    @cached_property
    def classes(self) -> list[CargoClass]:
        def described(ship: Ship) -> CargoClass:
            capacity = ship.capacity * TEU_PER_FFE
            return CargoClass.model_validate(
                ship.vessel_class.model_dump()
                | {"capacity": capacity, "reefer_capacity": round(capacity / 10)}
                | {"canal_fees": ship.canal_fees}
            )

        return list(map(described, self.ships))

    @cached_property
    def distances(self) -> list[Way]:
        ways: dict[object, Way] = {}
        for pair in combinations(self.ports, 2):
            for way in self.world.ways(*pair):
                if any(ship.toll(way) is not None for ship in self.ships):
                    stated = {
                        "from": pair[0],
                        "to": pair[1],
                        "miles": way.miles,
                        "canals": way.canals,
                    }
                    ways.setdefault((pair, way.canals), Way.model_validate(stated))
        return list(ways.values())

    def port(self, code: str, zone_size: int) -> Port:
        """Trade zones are countries or small groups of them, so `zone_size` neighbouring ports make one."""
        port, region = self.world.ports[code], self.zone[code]
        number = (
            self.regions[region].index(code) // zone_size if code in self.regions[region] else 0
        )
        figures = {"fee": port.call_cost, "fee_per_teu": port.call_cost_per_ffe / TEU_PER_FFE}
        figures |= {
            "move_cost": port.move_cost / TEU_PER_FFE,
            "transshipment_cost": port.transshipment_cost / TEU_PER_FFE,
        }
        figures |= {"pilot_time": 4, "move_time": 0.01} if code in self.flexible else {}
        return Port(name=code, zone=f"{'ABC'[region]}{number + 1}", **figures)

    def sos(self, index: int) -> Record:
        rng = StableRandom(*self.seed, "sos", index)
        ports = rng.some(self.regions[0], 2) + rng.some(self.regions[1 + index % 2], 2)
        calls = self.timetable(ports, 4, 6 * WEEK + index // 2 * WEEK + rng.whole(0, WEEK - 1))
        entry = [call | {"load": rng.whole(200, 1200)} for call in calls[:2]]
        return {
            "name": f"trunk-{index + 1}",
            "entry": entry,
            "end": calls[2:],
            "bonus": rng.whole(10, 50) * 10_000,
        }

    def flexible_equipment(self) -> list[Record]:
        """A stand-in that gives the graph its flexible visits, and no others."""
        return [{"from": self.flexible, "to": self.goal[:1], "revenue": 0}] if self.flexible else []

    def equipment(self, graph: VisitGraph) -> list[Record]:
        if not self.shape.equipment_visits:
            return []
        rng, visited = StableRandom(*self.seed, "equipment"), [visit.port for visit in graph.visits]
        chosen: list[str] = []
        for port in rng.some(sorted(set(visited) - set(self.flexible)), len(visited)):
            if (
                len(chosen) < 2
                or sum(map(visited.count, [*chosen, *self.flexible, port]))
                <= self.shape.equipment_visits
            ):
                chosen.append(port)
        chosen.sort(key=visited.index)
        surplus, deficit = self.flexible + chosen[::2], chosen[1::2]
        # Only the pairs of ports with the cheapest handling pay.
        handling = sum(
            min(graph.ports[port].move_cost for port in side) for side in (surplus, deficit)
        )
        return [
            {
                "type": kind,
                "from": rng.some(surplus, len(surplus) // part + 1),
                "to": deficit,
                "revenue": round(handling + gain),
            }
            for kind, part, gain in (
                ("dry", 1, rng.whole(10, 40)),
                ("reefer", 3, rng.whole(20, 60)),
            )
        ]

    def demands(self, graph: VisitGraph) -> list[Record]:
        """Most follow the line on which they are loaded. Together they overfill a vessel on the fuller legs."""
        rng = StableRandom(*self.seed, "demands")
        trips = list(islice(self.trips(graph, rng), self.shape.demands))
        legs = sum(len(line) - 1 for line in graph.scenario.lines().values())
        usual = 0.9 * self.classes[0].capacity * legs / sum(length for _, _, length in trips)
        demands = []
        for origin, end, _ in trips:
            first, last, is_reefer = graph.visits[origin], graph.visits[end], rng.chance(0.25)
            handling = graph.ports[first.port].move_cost + graph.ports[last.port].move_cost
            margin = (
                (60 + 0.04 * self.world.miles(first.port, last.port))
                * rng.between(0.4, 1.6)
                * (1 + is_reefer)
            )
            amount = (
                min(usual, self.classes[0].capacity / 3)
                * rng.between(0.2, 1.8)
                * (0.4 if is_reefer else 1.2)
            )
            demands.append(
                {"from": first.port, "time": first.arrival, "line": first.line, "to": last.port}
                | {"earliest": max(0, last.arrival - _WINDOW), "latest": last.arrival + _WINDOW}
                | {
                    "type": "reefer" if is_reefer else "dry",
                    "amount": math.ceil(amount),
                    "revenue": round(handling + margin),
                }
            )
        return demands

    def trips(self, graph: VisitGraph, rng: StableRandom) -> Iterator[tuple[int, int, int]]:
        """Origins and planned destinations, with the legs between them, without end."""
        visits = [
            (at, visit)
            for at, visit in enumerate(graph.visits[: graph.inflexible])
            if visit.role is not Role.THROUGH
        ]
        while True:
            at, origin = rng.pick(visits)
            later = [
                (end, visit) for end, visit in visits if visit.arrival > origin.departure + WEEK / 7
            ]
            own = [end for end, visit in later if visit.line == origin.line][: len(self.goal) - 1]
            if rng.chance(0.8) and own:
                end = own[length := rng.whole(0, len(own) - 1)]
            elif others := [
                end for end, visit in later if visit.arrival < origin.arrival + 5 * WEEK
            ]:
                end, length = rng.pick(others), 0
            else:
                continue
            if graph.visits[end].port != origin.port:
                yield at, end, length + 1
