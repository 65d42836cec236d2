"""The visit graph of Tierney, Áskelsdóttir, Jensen and Pisinger (2014), section 3.1 and Appendix A."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.cargo.scenario import CargoClass, CargoScenario, CargoSos, Stay
from planning.errors import InputError
from planning.formats.field_types import TIME_TOLERANCE
from planning.shipping.fleet import both_ways

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Path = tuple[int, ...]

MAX_VESSEL_ARCS = 30_000_000


class Role(StrEnum):
    PHASE_OUT = "phase_out"
    PARALLEL = "parallel"
    TRANSSHIPMENT = "transshipment"
    THROUGH = "through"
    END = "end"
    PHASE_IN = "phase_in"
    FLEXIBLE = "flexible"


@dataclass(frozen=True)
class Visit:
    """A flexible visit has no times, and `line` is the vessel whose copy it is."""

    role: Role
    line: str
    port: str
    arrival: float = np.nan
    departure: float = np.nan
    transshipment: float = 0.0
    bonus: float = 0.0


class Cargo(NamedTuple):
    """A demand at one visit. A call with several visits, of which at most one is made, has it at each."""

    demand: int
    origin: int
    destinations: tuple[int, ...]
    amount: float
    margin: float  # a TEU, after loading and unloading
    is_reefer: bool


class Sail(NamedTuple):
    """One way between two ports for one class. Fuel is `fixed + rate × hours`."""

    least: float
    most: float
    fixed: float
    rate: float
    toll: float


_IN_PORT = Sail(0, 0, 0, 0, 0)


class VisitGraph:
    """Inflexible visits come first, in the order of time, and every arc between two of them points forwards.

    `fuel[vessel, arc]` is infinite if the vessel cannot sail the arc. On a flexible arc it is the cost at full speed,
    which takes `least[arc]` hours; each of up to `spare[arc]` more changes it by `rate[arc]`.
    """

    def __init__(self, scenario: CargoScenario) -> None:
        self.scenario = scenario
        self.ports = {port.name: port for port in scenario.ports}
        classes = {each.name: each for each in scenario.classes}
        self.classes = [classes[vessel.vessel_class] for vessel in scenario.vessels]
        self._lay_visits()
        self._lay_arcs()
        self.fees = np.array(
            [[self._fee(each, visit) for visit in self.visits] for each in self.classes]
        )

    def _lay_visits(self) -> None:
        scenario, lines = self.scenario, self.scenario.lines()
        visits: list[Visit] = []
        self.follows: list[tuple[Visit, Visit]] = []
        ends = {}
        for role, names in (
            (Role.PHASE_OUT, [v.name for v in scenario.vessels]),
            (Role.PHASE_IN, scenario.slot_names()),
        ):
            for name in names:
                line = [_visit(role, name, call) for call, _ in lines[name]]
                visits += line
                self.follows += pairwise(line)
                ends[name] = line[0 if role is Role.PHASE_OUT else -1]
        for sos in scenario.sos:
            links = list(self._sos_links(sos))
            visits += dict.fromkeys(visit for link in links for visit in link)
            self.follows += links
        # At one instant a vessel may leave a service and join another, in this order.
        rank = {Role.PHASE_OUT: 0, Role.END: 1, Role.PHASE_IN: 3}
        visits.sort(key=lambda visit: (visit.arrival, visit.departure, rank.get(visit.role, 2)))
        self.inflexible = len(visits)
        self.number = {visit: number for number, visit in enumerate(visits)}
        self.starts = [self.number[ends[vessel.name]] for vessel in scenario.vessels]
        self.finals = [self.number[ends[name]] for name in scenario.slot_names()]
        called = {call.port for line in lines.values() for call, _ in line}
        off_service = {
            port for each in scenario.equipment for port in (*each.surplus, *each.deficit)
        } - called
        visits += [
            Visit(Role.FLEXIBLE, vessel.name, port)
            for vessel in scenario.vessels
            for port in sorted(off_service)
        ]
        self.visits = visits
        self.arrival, self.departure = (
            np.array([getattr(v, key) for v in visits]) for key in ("arrival", "departure")
        )

    def _sos_links(self, sos: CargoSos) -> Iterator[tuple[Visit, Visit]]:
        """Every way through passes the first end visit, so one vessel at most takes it, and earns the bonus there."""
        after = [_visit(Role.THROUGH, sos.name, call) for call in sos.through]
        after += [
            _visit(Role.END, sos.name, call, bonus=0 if at else sos.bonus)
            for at, call in enumerate(sos.end)
        ]
        allowed = [
            any(call.port not in vessel.cabotage for vessel in self.scenario.vessels)
            for call in sos.entry
        ]
        if not any(allowed):
            return
        yield from pairwise(after)
        aboard: Visit = after[0]
        joinable: list[Visit] = []
        for at, call in reversed(list(enumerate(sos.entry))):
            here = []
            if joinable:
                here.append(_visit(Role.PARALLEL, sos.name, call))
                yield from ((here[0], later) for later in joinable)
            if allowed[at]:
                cost = call.load * self.ports[call.port].transshipment_cost
                here.append(_visit(Role.TRANSSHIPMENT, sos.name, call, transshipment=cost))
                yield here[-1], aboard
            if any(allowed[:at]):
                yield (through := _visit(Role.THROUGH, sos.name, call)), aboard
                aboard = through
            joinable = here

    def _lay_arcs(self) -> None:
        self.allowed = allowed = self._allowed()
        ports = {
            name: index
            for index, name in enumerate(dict.fromkeys(visit.port for visit in self.visits))
        }
        tail, head = np.nonzero(allowed)
        if len(tail) * len(self.classes) > MAX_VESSEL_ARCS:
            size = f"{len(tail):,} arcs for each of {len(self.classes)} vessels"
            raise InputError(
                f"{self.scenario.name}: {size} are past the limit of {MAX_VESSEL_ARCS:,}. Use fewer calls."
            )
        port = np.array([ports[visit.port] for visit in self.visits])
        flexible = np.maximum(tail, head) >= self.inflexible
        hours = self.arrival[head] - self.departure[tail]
        parallel = np.array([visit.role is Role.PARALLEL for visit in self.visits])
        fuel, toll = (np.full((len(self.classes), len(tail)), np.inf) for _ in range(2))
        timing = np.zeros((3, len(tail)))
        tables = {each.name: self._sails(each, ports) for each in dict.fromkeys(self.classes)}
        for index, (vessel, each) in enumerate(
            zip(self.scenario.vessels, self.classes, strict=True)
        ):
            barred = np.array(
                [
                    (visit.role is Role.FLEXIBLE and visit.line != vessel.name)
                    or (visit.role is Role.TRANSSHIPMENT and visit.port in vessel.cabotage)
                    for visit in self.visits
                ]
            )
            for turn, table in enumerate(tables[each.name]):
                least, most, fixed, rate, fee = table[port[tail], port[head]].T
                cost = fixed + rate * np.where(flexible, least, np.minimum(hours, most))
                fits = (
                    np.where(flexible, turn == 0, hours >= least - TIME_TOLERANCE)
                    & ~barred[tail]
                    & ~barred[head]
                )
                better = fits & (cost + fee < fuel[index] + toll[index])
                fuel[index, better], toll[index, better] = cost[better], fee[better]
                timing[:, better & flexible] = np.array([least, most - least, rate])[
                    :, better & flexible
                ]
        fuel *= 1 + (parallel[tail] & parallel[head])
        kept = np.isfinite(fuel).any(axis=0)
        self.tail, self.head, self.is_flexible = tail[kept], head[kept], flexible[kept]
        self.fuel, self.tolls = fuel[:, kept], toll[:, kept]
        self.least, self.spare, self.rate = timing[:, kept]

    def _allowed(self) -> Bools:
        """Which visit may follow which, by their roles, zones and order."""

        def has(*roles: Role) -> Bools:
            return np.array([visit.role in roles for visit in self.visits])

        def alike(words: list[str | None]) -> Bools:
            codes = np.unique([repr(word) for word in words], return_inverse=True)[1]
            return np.equal.outer(codes, codes)

        out, into, end, loose = map(has, (Role.PHASE_OUT, Role.PHASE_IN, Role.END, Role.FLEXIBLE))
        entry = has(Role.PARALLEL, Role.TRANSSHIPMENT)
        same_zone = alike([self.ports[visit.port].zone for visit in self.visits])
        same_line = alike([visit.line for visit in self.visits])
        allowed = np.outer(out | end, into | entry) & ~same_line | np.outer(into, out) & same_zone
        for earlier, later in self.follows:
            allowed[self.number[earlier], self.number[later]] = True
        allowed = np.triu(allowed, 1)
        allowed |= same_zone & (
            np.outer(out | into | end, loose) | np.outer(loose, out | into | entry)
        )
        allowed |= same_zone & same_line & np.outer(loose, loose) & ~np.eye(len(loose), dtype=bool)
        # A vessel is in each start from the outset, and one stays in each slot's last visit.
        allowed[:, self.starts] = allowed[self.finals] = False
        return allowed

    def _sails(self, vessel_class: CargoClass, ports: dict[str, int]) -> Floats:
        """`[way, from, to]` as the fields of a Sail, shortest way first."""
        ways: dict[tuple[int, int], list[Sail]] = defaultdict(list)
        for origin, destination, way in both_ways(self.scenario.distances):
            if (
                origin in ports
                and destination in ports
                and (toll := vessel_class.toll(way.canals)) is not None
            ):
                line = vessel_class.linear_cost(way.miles, self.scenario.fuel_price)
                ways[ports[origin], ports[destination]].append(Sail(*line, toll))
        table = np.zeros((max(map(len, ways.values()), default=1), len(ports), len(ports), 5))
        table[..., 2] = np.inf
        table[0, list(ports.values()), list(ports.values())] = _IN_PORT
        for pair, sails in ways.items():
            table[: len(sails), *pair] = sails
        return table

    def _fee(self, vessel_class: CargoClass, visit: Visit) -> float:
        port = self.ports[visit.port]
        return (port.fee + port.fee_per_teu * vessel_class.capacity) * (
            2 if visit.role is Role.PARALLEL else 1
        )

    @cached_property
    def arc_between(self) -> NDArray[np.int32]:
        """`[tail, head]` is an arc's number, or −1."""
        numbers = np.full((len(self.visits),) * 2, -1, dtype=np.int32)
        numbers[self.tail, self.head] = np.arange(len(self.tail))
        return numbers

    @cached_property
    def cargo(self) -> list[Cargo]:
        """The demands that have a visit to be delivered in."""
        in_port: dict[str, list[int]] = defaultdict(list)
        for number, visit in enumerate(self.visits[: self.inflexible]):
            in_port[visit.port].append(number)
        arrival, cargo = self.arrival.tolist(), []
        for index, demand in enumerate(self.scenario.demands):
            ports = self.ports[demand.origin], self.ports[demand.destination]
            margin = demand.revenue - sum(port.move_cost for port in ports)
            window = [
                at
                for at in in_port[demand.destination]
                if demand.earliest <= arrival[at] <= demand.latest
            ]
            for origin in in_port[demand.origin]:
                if arrival[origin] == demand.time and demand.line in (
                    None,
                    self.visits[origin].line,
                ):
                    later = tuple(at for at in window if at > origin)
                    cargo += [
                        Cargo(index, origin, later, demand.amount, margin, demand.type == "reefer")
                    ] * bool(later)
        return cargo


def _visit(role: Role, line: str, call: Stay, **money: float) -> Visit:
    return Visit(role, line, call.port, call.time, round(call.time + call.stay, 6), **money)
