"""What it costs each vessel to reach each slot, in bulk: the arcs of the time-space graph as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.formats.field_types import MAX_HOURS, TIME_TOLERANCE
from planning.repositioning.itinerary import Activity, Kind, Route, phase_in, phase_out
from planning.repositioning.scenario import Leg, Scenario, SosLeg, Vessel
from planning.shipping.fleet import Call

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]


class Slot(NamedTuple):
    """One time of one call of the goal service."""

    call: int
    week: int
    port: str
    time: float


@dataclass(frozen=True)
class Opportunity:
    """A sail-on-service or equipment, which `uses` vessels may take."""

    kind: Kind
    name: str
    uses: int
    legs: tuple[Leg | SosLeg, ...]

    def legs_for(self, vessel: Vessel) -> list[Leg | SosLeg]:
        return [
            leg
            for leg in self.legs
            if (
                leg.vessel_class == vessel.vessel_class
                if isinstance(leg, Leg)
                else leg.origin not in vessel.cabotage
            )
        ]


@dataclass(frozen=True)
class Passage:
    """One vessel's way from a call to a slot: direct, or by one leg of an opportunity."""

    vessel: Vessel
    call: Call
    slot: Slot
    opportunity: Opportunity | None = None
    leg: Leg | SosLeg | None = None

    def route(self) -> Route:
        """The activities, with the sails not yet timed."""
        events = [
            phase_out(self.call.port, self.call.time),
            phase_in(self.slot.port, self.slot.time),
        ]
        if self.opportunity and self.leg:
            events.insert(1, taking(self.opportunity, self.leg))
        return joined_by_sails(events)


def taking(opportunity: Opportunity, leg: Leg | SosLeg) -> Activity:
    times = (leg.start, leg.duration) if isinstance(leg, SosLeg) else (0.0, 0.0)
    return Activity(opportunity.kind, leg.origin, leg.destination, *times, name=opportunity.name)


def joined_by_sails(activities: list[Activity]) -> Route:
    route = activities[:1]
    for activity in activities[1:]:
        if route[-1].destination != activity.origin:
            route.append(Activity(Kind.SAIL, route[-1].destination, activity.origin, route[-1].end))
        route.append(activity)
    return tuple(route)


def slots_of(scenario: Scenario) -> list[Slot]:
    calls = enumerate(scenario.phase_in)
    return [
        Slot(index, week, call.port, time)
        for index, call in calls
        for week, time in enumerate(call.times)
    ]


def opportunities_of(scenario: Scenario) -> list[Opportunity]:
    fleet = len(scenario.vessels)
    return [Opportunity(Kind.SOS, sos.name, 1, sos.legs) for sos in scenario.sos] + [
        Opportunity(
            Kind.EQUIPMENT, run.name, fleet if run.uses is None else min(run.uses, fleet), run.legs
        )
        for run in scenario.equipment
    ]


class _Sails(NamedTuple):
    """Legs at full speed, and what slowing down offers. A missing leg takes for ever; staying in port is free."""

    min_time: Floats
    cost: Floats
    useful_hours: Floats
    rate: Floats

    @staticmethod
    def row(leg: Leg) -> tuple[float, float, float, float]:
        useful_hours = leg.max_time - leg.min_time if leg.variable_cost < 0 else 0.0
        return leg.min_time, leg.cost(leg.min_time), useful_hours, leg.variable_cost


def _chain_cost(chain: list[_Sails], available: Floats, hotel_cost: float) -> Floats:
    """The least cost of sailing the legs of `chain` one after another within `available` hours."""
    spare = available - sum(sails.min_time for sails in chain)
    cost = hotel_cost * available
    for index, sails in enumerate(chain):
        left = spare
        for rival_index, rival in enumerate(chain):
            if rival_index != index:
                served_first = (
                    rival.rate <= sails.rate if rival_index < index else rival.rate < sails.rate
                )
                left = left - rival.useful_hours * served_first
        cost = cost + sails.cost + sails.rate * np.minimum(np.maximum(left, 0), sails.useful_hours)
    return np.where(spare >= -TIME_TOLERANCE, cost, np.inf)


class Passages:
    """`costs[vessel, option, slot]`: the cheapest passage, or infinity. Option 0 is direct; k is opportunity k − 1."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.slots = slots_of(scenario)
        self.opportunities = opportunities_of(scenario)
        self._port = {port: index for index, port in enumerate(scenario.ports())}
        self._slot_ports = np.array([self._port[slot.port] for slot in self.slots])
        self._slot_times = np.array([slot.time for slot in self.slots])
        self._tables = {
            name: self._table(name) for name in {vessel.vessel_class for vessel in scenario.vessels}
        }

    @property
    def costs(self) -> Floats:
        return self._cheapest[0]

    def blocks(self) -> list[slice]:
        """Every run of consecutive slots that would take the whole fleet."""
        fleet, calls = len(self.scenario.vessels), self.scenario.phase_in
        return [
            slice(index, index + fleet)
            for index, slot in enumerate(self.slots)
            if slot.week + fleet <= len(calls[slot.call].times)
        ]

    def passage(self, vessel: int, option: int, slot: int) -> Passage:
        """The passage behind one finite entry of `costs`."""
        _, calls, legs = self._cheapest
        ship = self.scenario.vessels[vessel]
        call = ship.phase_out[calls[vessel, option, slot]]
        if option == 0:
            return Passage(ship, call, self.slots[slot])
        opportunity = self.opportunities[option - 1]
        return Passage(
            ship,
            call,
            self.slots[slot],
            opportunity,
            opportunity.legs_for(ship)[legs[vessel, option, slot]],
        )

    def narrowest_miss(self) -> float:
        """The fewest hours by which any vessel is too late for any slot or sail-on-service."""
        narrowest = np.inf
        for vessel in self.scenario.vessels:
            ports = np.array([[self._port[call.port]] for call in vessel.phase_out])
            times = np.array([[call.time] for call in vessel.phase_out])
            stretches = [
                (self._chain(vessel, ports, None, self._slot_ports), self._slot_times - times)
            ]
            for leg in (
                leg for opportunity in self.opportunities for leg in opportunity.legs_for(vessel)
            ):
                if isinstance(leg, Leg):
                    stretches.append(
                        (
                            self._chain(vessel, ports, leg, self._slot_ports),
                            self._slot_times - times,
                        )
                    )
                else:
                    stretches.append(
                        (self._chain(vessel, ports, None, self._at(leg.origin)), leg.start - times)
                    )
                    onward = self._chain(vessel, self._at(leg.destination), None, self._slot_ports)
                    stretches.append((onward, self._slot_times - leg.end))
            for chain, available in stretches:
                late = sum(sails.min_time for sails in chain) - available
                narrowest = late.min(initial=narrowest, where=late > TIME_TOLERANCE)
        return float(narrowest)

    @cached_property
    def _cheapest(self) -> tuple[Floats, NDArray[np.int32], NDArray[np.int32]]:
        shape = (len(self.scenario.vessels), 1 + len(self.opportunities), len(self.slots))
        costs, calls, legs = (
            np.full(shape, np.inf),
            np.zeros(shape, np.int32),
            np.zeros(shape, np.int32),
        )
        for index, vessel in enumerate(self.scenario.vessels):
            timetable = _Timetable(vessel, self._port)
            costs[index, 0], calls[index, 0] = self._reach(
                vessel, timetable, None, self._slot_ports, self._slot_times
            )
            for option, opportunity in enumerate(self.opportunities, start=1):
                for position, leg in enumerate(
                    opportunity.legs_for(vessel) if opportunity.uses else ()
                ):
                    cost, call = self._by_way_of(vessel, timetable, leg)
                    better = cost < costs[index, option]
                    np.copyto(costs[index, option], cost, where=better)
                    np.copyto(calls[index, option], call, where=better)
                    legs[index, option, better] = position
        return costs, calls, legs

    def _by_way_of(
        self, vessel: Vessel, timetable: "_Timetable", leg: Leg | SosLeg
    ) -> tuple[Floats, Ints]:
        if isinstance(leg, Leg):
            return self._reach(vessel, timetable, leg, self._slot_ports, self._slot_times)
        cost, call = self._reach(
            vessel, timetable, None, self._at(leg.origin), np.array([leg.start])
        )
        onward = self._chain(vessel, self._at(leg.destination), None, self._slot_ports)
        return cost + leg.cost + _chain_cost(
            onward, self._slot_times - leg.end, vessel.hotel_cost
        ), call

    def _reach(
        self,
        vessel: Vessel,
        timetable: "_Timetable",
        equipment: Leg | None,
        ports: Ints,
        times: Floats,
    ) -> tuple[Floats, Ints]:
        """The least cost from any call to each of the events (`ports`, `times`), and that call.

        From one port, cost is convex in the hours available, so only the two calls around the ideal time can be best.
        """
        chain = self._chain(vessel, timetable.ports, equipment, ports)
        ideal = sum(
            sails.min_time + sails.useful_hours * (sails.rate < -vessel.hotel_cost)
            for sails in chain
        )
        calls = timetable.around(times - ideal)
        costs = _chain_cost(chain, times - timetable.times[calls], vessel.hotel_cost).reshape(
            -1, len(times)
        )
        best = (costs.argmin(axis=0), np.arange(len(times)))
        return costs[best], calls.reshape(costs.shape)[best]

    def _chain(
        self, vessel: Vessel, origins: Ints, equipment: Leg | None, destinations: Ints
    ) -> list[_Sails]:
        table = self._tables[vessel.vessel_class]
        if equipment is None:
            return [_Sails(*table[:, origins, destinations])]
        return [
            _Sails(*table[:, origins, self._at(equipment.origin)]),
            _Sails(*np.array(_Sails.row(equipment))),
            _Sails(*table[:, self._at(equipment.destination), destinations]),
        ]

    def _at(self, port: str) -> Ints:
        return np.array([self._port[port]])

    def _table(self, vessel_class: str) -> Floats:
        table = np.zeros((len(_Sails._fields), len(self._port), len(self._port)))
        table[0] = np.inf
        np.fill_diagonal(table[0], 0)
        for leg in self.scenario.legs:
            if leg.vessel_class == vessel_class:
                table[:, self._port[leg.origin], self._port[leg.destination]] = _Sails.row(leg)
        return table


class _Timetable:
    """A vessel's calls, searchable by port and time at once."""

    def __init__(self, vessel: Vessel, port_index: dict[str, int]) -> None:
        self.times = np.array([call.time for call in vessel.phase_out])
        ports, rows = np.unique(
            [port_index[call.port] for call in vessel.phase_out], return_inverse=True
        )
        self.ports = ports[:, None]
        self._offsets = 4 * MAX_HOURS * np.arange(len(ports))[:, None]
        self._order = np.lexsort((self.times, rows))
        self._keys = (self._offsets[rows, 0] + self.times)[self._order]
        counts = np.bincount(rows)[:, None]
        self._last = np.cumsum(counts, axis=0) - 1
        self._first = self._last - counts + 1

    def around(self, times: Floats) -> Ints:
        """For `times[port, event]`, that port's calls just before and just after: `[2, port, event]`."""
        after = np.searchsorted(self._keys, self._offsets + np.maximum(times, -1))
        calls: Ints = self._order[
            np.minimum(np.maximum(np.stack([after - 1, after]), self._first), self._last)
        ]
        return calls
