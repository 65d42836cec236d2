"""From shorthand to the plain `Scenario`. Every `FieldError` raised here is placed in what the file says."""

import math
from collections.abc import Iterator
from itertools import product

from pydantic import ValidationError

from planning.errors import suggestion, unknown
from planning.formats.documents import FieldError, Place
from planning.formats.field_types import MAX_DOLLARS, MAX_HOURS, TIME_PLACES
from planning.formats.text import counted, hours
from planning.repositioning.scenario import Equipment, GoalCall, Leg, Scenario, Sos, SosLeg, Vessel
from planning.repositioning.shorthand import (
    EquipmentEntry,
    ScenarioFile,
    SosEntry,
    Stop,
    VesselEntry,
)
from planning.shipping.fleet import WEEK, Call, Service, VesselClass

MAX_DERIVED = 500_000

LegKey = tuple[str, str, str]


def expand(file: ScenarioFile) -> Scenario:
    """The scenario with everything spelt out. Explicit items come first, so they keep their places."""
    return _Expansion(file).scenario()


class _Expansion:
    def __init__(self, file: ScenarioFile) -> None:
        self.file = file
        self.horizon = file.horizon or 0.0
        self.classes = {each.name: each for each in file.classes}
        self.services = {each.name: each for each in file.services}
        self.fleet_classes = list(dict.fromkeys(vessel.vessel_class for vessel in file.vessels))
        self.derived = 0

    def scenario(self) -> Scenario:
        file = self.file
        self.check_classes()
        vessels = [
            self.vessel(entry, ("vessels", index)) for index, entry in enumerate(file.vessels)
        ]
        phase_in = (*file.phase_in, *self.goal_calls())
        sails = self.sails()
        sos = [self.sos(entry, ("sos", index)) for index, entry in enumerate(file.sos)]
        equipment = [
            self.equipment(entry, sails, ("equipment", index))
            for index, entry in enumerate(file.equipment)
        ]
        legs = (*file.legs, *list(sails.values())[len({leg.key for leg in file.legs}) :])
        parts = {
            "vessels": vessels,
            "legs": legs,
            "phase_in": phase_in,
            "sos": sos,
            "equipment": equipment,
        }
        if any(vessel.cabotage for vessel in vessels):
            parts["vessels"] = self.without_idle_cabotage(
                vessels, Scenario.model_construct(None, **parts).ports()
            )
        try:
            return Scenario.model_validate({"name": file.name, "period": file.period, **parts})
        except ValidationError as error:
            # The parts are sound, so this is one of the scenario's own checks.
            mistake: FieldError = error.errors()[0]["ctx"]["error"]
            if mistake.place == ("phase_in",) and file.goal_service:
                mistake.place = ("horizon",)
            raise mistake from None

    def reserve(self, count: int, mend: str, *place: str | int) -> None:
        """Count items before they are made."""
        self.derived += count
        if self.derived > MAX_DERIVED:
            limit = f"the limit of {MAX_DERIVED:,} calls, times and legs"
            raise FieldError(f"the shorthand expands past {limit}. {mend}", *place)

    def service(self, name: str, *place: str | int) -> Service:
        if name not in self.services:
            raise FieldError(
                f"{unknown('service', name, self.services)} List it under `services`.", *place
            )
        return self.services[name]

    def check_classes(self) -> None:
        if not self.classes:
            return
        legs = [*self.file.legs, *(leg for entry in self.file.equipment for leg in entry.legs)]
        known = dict.fromkeys([*self.classes, *(leg.vessel_class for leg in legs)])
        for index, vessel in enumerate(self.file.vessels):
            if vessel.vessel_class not in known:
                message = f"{unknown('class', vessel.vessel_class, known)} List it under `classes`."
                raise FieldError(message, "vessels", index, "class")

    def vessel(self, entry: VesselEntry, place: Place) -> Vessel:
        hotel_cost = entry.hotel_cost
        if hotel_cost is None and entry.vessel_class in self.classes:
            hotel_cost = self.classes[entry.vessel_class].hotel_cost
        if hotel_cost is None:
            raise FieldError(
                "this key is missing or empty. Add it here, or to the vessel's class.",
                *place,
                "hotel_cost",
            )
        calls = entry.phase_out
        if entry.service:
            written = set(calls)
            voyages = self.voyages(self.service(entry.service, *place, "service"), entry.week)
            calls += tuple(call for call in voyages if call not in written)
        if not calls:
            message = f"{entry.name} makes no call by the horizon, hour {hours(self.horizon)}. Raise `horizon`."
            raise FieldError(message, *place, "service")
        fields = {"name": entry.name, "class": entry.vessel_class, "cabotage": entry.cabotage}
        return Vessel.model_validate(fields | {"hotel_cost": hotel_cost, "phase_out": calls})

    def voyages(self, service: Service, week: int) -> list[Call]:
        """The calls of the vessel that sails the voyage of `week`, and so every round trip before and after it."""
        calls = [
            Call(port=call.port, time=time)
            for call in service.calls
            for time in self.recurring(
                (call.time + week * WEEK) % service.round_trip, service.round_trip
            )
        ]
        return sorted(calls, key=lambda call: call.time)

    def recurring(self, first: float, step: float) -> tuple[float, ...]:
        count = max(0, math.floor(round((self.horizon - first) / step, 12)) + 1)
        self.reserve(count, "Shorten the horizon.", "horizon")
        return tuple(round(first + turn * step, TIME_PLACES) for turn in range(count))

    def goal_calls(self) -> list[GoalCall]:
        """A new service has no voyage before the one listed."""
        if self.file.goal_service is None:
            return []
        service, fleet = (
            self.service(self.file.goal_service, "goal_service"),
            len(self.file.vessels),
        )
        timetable = [
            (call.port, self.recurring(call.time, self.file.period)) for call in service.calls
        ]
        if not self.file.phase_in and (slots := len(timetable[0][1])) < fleet:
            needed = service.calls[0].time + (fleet - 1) * self.file.period
            message = (
                f"leaves {service.name} {counted(slots, 'slot')} for {counted(fleet, 'vessel')}. "
                f"Raise it to {hours(needed)} or more."
            )
            raise FieldError(message, "horizon")
        return [GoalCall(port=port, times=times) for port, times in timetable if times]

    def sails(self) -> dict[LegKey, Leg]:
        """The explicit legs, then those that the distances add."""
        table = {
            (each.origin, each.destination): index for index, each in enumerate(self.file.distances)
        }
        table |= {
            (to, back): index for (back, to), index in table.items() if (to, back) not in table
        }
        classes = [self.classes[name] for name in self.fleet_classes if name in self.classes]
        self.reserve(len(classes) * len(table), "Keep only the ports that matter.", "distances")
        sails = {leg.key: leg for leg in self.file.legs}
        for vessel_class, (ports, index) in product(classes, table.items()):
            if (key := (vessel_class.name, *ports)) not in sails:
                sails[key] = self.sail(key, vessel_class, index)
        return sails

    def sail(self, key: LegKey, vessel_class: VesselClass, index: int) -> Leg:
        miles, price = self.file.distances[index].miles, self.file.fuel_price or 0.0
        return _leg(key, *vessel_class.linear_cost(miles, price), ("distances", index))

    def sos(self, entry: SosEntry, place: Place) -> Sos:
        legs = {leg.key: leg for leg in entry.legs}
        if entry.service:
            for leg in self.sos_legs(entry, self.service(entry.service, *place, "service"), place):
                legs.setdefault(leg.key, leg)
        return Sos(name=entry.name, legs=tuple(legs.values()))

    def sos_legs(self, entry: SosEntry, service: Service, place: Place) -> Iterator[SosLeg]:
        """From each call of the voyage in a `from` port, to each call in a `to` port less than a round trip later."""
        joins = _stops(service, entry.origins, (*place, "from"))
        leaves = _stops(service, entry.destinations, (*place, "to"))
        self.reserve(len(joins) * len(leaves), "List fewer ports.", *place)
        pairs = [(join, leave) for join, leave in product(joins, leaves) if join[0] != leave[0]]
        if not pairs:
            raise FieldError(
                "is the very call where the vessel joins. Name another port.", *place, "to"
            )
        shift = entry.week * WEEK
        if all(join.time + shift < 0 for (join, _), _ in pairs):
            raise FieldError(
                "this voyage has left every `from` port before hour 0. Take a later week.",
                *place,
                "week",
            )
        for (join, joining), (leave, leaving) in pairs:
            start, cost = join.time + shift, joining + leaving
            if start > MAX_HOURS or abs(cost) > MAX_DOLLARS:
                raise _out_of_range(place)
            if start >= 0:
                times = {
                    "start": start,
                    "duration": round((leave.time - join.time) % service.round_trip, TIME_PLACES),
                }
                yield SosLeg.model_validate(
                    {"from": join.port, "to": leave.port, **times, "cost": cost}
                )

    def equipment(self, entry: EquipmentEntry, sails: dict[LegKey, Leg], place: Place) -> Equipment:
        """A run is the plain sail, lengthened by the handling, in which no fuel is burnt, less the revenue."""
        self.reserve(
            len(entry.origins) * len(entry.destinations) * len(self.fleet_classes),
            "List fewer ports.",
            *place,
        )
        legs, handling = {leg.key: leg for leg in entry.legs}, entry.handling_time
        for origin, destination in product(entry.origins, entry.destinations):
            keys = [(name, origin, destination) for name in self.fleet_classes]
            if not any(key in sails or key in legs for key in keys):
                raise _no_distance(entry, origin, destination, sails, place)
            for sail in (sails[key] for key in keys if key in sails and key not in legs):
                fixed = sail.fixed_cost - sail.variable_cost * handling - (entry.revenue or 0.0)
                times = sail.min_time + handling, sail.max_time + handling
                legs[sail.key] = _leg(sail.key, *times, fixed, sail.variable_cost, place)
        return Equipment(name=entry.name, uses=entry.uses, legs=tuple(legs.values()))

    def without_idle_cabotage(self, vessels: list[Vessel], ports: list[str]) -> list[Vessel]:
        """Drop cabotage ports that the file knows but the scenario never reaches: they are no slip of the pen."""
        known = dict.fromkeys(
            [*ports, *(call.port for service in self.file.services for call in service.calls)]
        )
        known |= dict.fromkeys(
            port for each in self.file.distances for port in (each.origin, each.destination)
        )
        for index, vessel in enumerate(vessels):
            for position, port in enumerate(vessel.cabotage):
                if port not in known:
                    raise FieldError(
                        unknown("port", port, known), "vessels", index, "cabotage", position
                    )
        reached = set(ports)
        return [
            vessel.model_copy(
                update={"cabotage": tuple(port for port in vessel.cabotage if port in reached)}
            )
            for vessel in vessels
        ]


def _leg(key: LegKey, least: float, most: float, fixed: float, rate: float, place: Place) -> Leg:
    if most > MAX_HOURS or max(abs(fixed), abs(rate)) > MAX_DOLLARS:
        raise _out_of_range(place)
    names = dict(zip(("class", "from", "to"), key, strict=True))
    costs = {"fixed_cost": round(fixed, 2), "variable_cost": rate + 0.0}
    return Leg.model_validate({**names, "min_time": least, "max_time": most, **costs})


def _stops(service: Service, stops: tuple[Stop, ...], place: Place) -> list[tuple[Call, float]]:
    ports = dict.fromkeys(call.port for call in service.calls)
    for index, stop in enumerate(stops):
        if stop.port not in ports:
            raise FieldError(
                f"{service.name} does not call there: {unknown('port', stop.port, ports)}",
                *place,
                index,
            )
    costs = {stop.port: stop.cost for stop in stops}
    return [(call, costs[call.port]) for call in service.calls if call.port in costs]


def _no_distance(
    entry: EquipmentEntry, origin: str, destination: str, sails: dict[LegKey, Leg], at: Place
) -> FieldError:
    ports = {port for _, *ends in sails for port in ends}
    mend = f"Add {{from: {origin}, to: {destination}, miles: …}} to `distances`."
    for key, port, listed in (
        ("from", origin, entry.origins),
        ("to", destination, entry.destinations),
    ):
        if port not in ports:
            message = f"no distance or leg names {port!r}.{suggestion(port, sorted(ports))} {mend}"
            return FieldError(message, *at, key, listed.index(port))
    message = f"needs the distance from {origin} to {destination}. {mend}"
    return FieldError(message, *at, "to", entry.destinations.index(destination))


def _out_of_range(place: Place) -> FieldError:
    limits = f"{MAX_HOURS:,.0f} hours or {MAX_DOLLARS:,.0f} dollars"
    return FieldError(
        f"leads to a leg past the limit of {limits}. Check the units of its figures and prices.",
        *place,
    )
