"""What the encodings share in which plan time stands for the scenario's time."""

import math
from abc import abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import ClassVar, NamedTuple

from planning.encodings import booking
from planning.encodings.base import Decoded, Encoding, group_routes
from planning.encodings.clock import (
    DRIFT,
    EPSILON,
    MARGIN,
    MAX_SAFE_SCALE,
    Clock,
    clock_for,
    instants_of,
)
from planning.encodings.facts import TICKS, Facts, FactWriter
from planning.encodings.objects import Signatures
from planning.encodings.passage_facts import passage_facts, priced
from planning.encodings.snapping import snap
from planning.errors import warn
from planning.formats.text import hours
from planning.pddl.dialect import Costs, Dialect, Metric
from planning.pddl.plan import Plan, Step, numbered
from planning.repositioning.itinerary import Activity, Itinerary, Kind
from planning.repositioning.passages import Passage, Slot
from planning.repositioning.scenario import Leg, SosLeg
from planning.shipping.fleet import Call
from planning.violation import Violation

MOVES = {"sail": Kind.SAIL, "sail-on-service": Kind.SOS, "sail-with-equipment": Kind.EQUIPMENT}
MOVE_NAMES = {kind: name for name, kind in MOVES.items()}
MOVE_SIGNATURES = {
    "sail": ("vessel", "port", "port"),
    "sail-on-service": ("vessel", "sos", "sos-leg", "port", "port"),
    "sail-with-equipment": ("vessel", "lot", "port", "port"),
}
_COST_NOTES = {
    Costs.AT_END: "Restated: costs that grow with duration are charged at the end of the action.",
    Costs.EXACT: "Restated: each vessel's route is booked first, at its true cost at the best speeds.",
    Costs.CONSTANT: "Left out: hotel cost and the effect of speed on cost. A sail costs its cheapest.",
    Costs.NONE: "Left out: all costs and the metric.",
}


class Reading(NamedTuple):
    """An activity as the plan has it, and the timetable's entry that its step names."""

    vessel: str
    activity: Activity
    named: Call | Slot | SosLeg | None = None


def stagger(position: int) -> float:
    """How far the activity at this place in a route is put off its instant, to follow the last by EPSILON."""
    return (position - 2) * EPSILON


class TimedEncoding(Encoding):
    plans_speeds = True
    backwards: ClassVar[bool] = False
    signatures: ClassVar[Signatures]

    @cached_property
    def clock(self) -> Clock:
        clock = clock_for(self.passages, backwards=self.backwards)
        if clock.scale > MAX_SAFE_SCALE:
            warn(
                f"{self.scenario.name}: two times differ by less than {hours(MARGIN / MAX_SAFE_SCALE)} h, so PDDL time "
                f"is scaled by {clock.scale:,}, and validators may reject valid plans or take minutes. "
                "Round the times to four decimals."
            )
        return clock

    def metric_bound(self) -> float:
        legs = [
            *self.scenario.legs,
            *(leg for equipment in self.scenario.equipment for leg in equipment.legs),
        ]
        rates = (
            vessel.hotel_cost + _steepest(legs, vessel.vessel_class)
            for vessel in self.scenario.vessels
        )
        return DRIFT / self.clock.scale * sum(rates)

    def decode(self, plan: Plan) -> Decoded:
        errors: list[Violation] = []
        readings = self._read(plan, errors)
        if self.backwards:
            readings.reverse()
        routes = group_routes([(reading.vessel, reading.activity) for reading in readings])
        routes = {
            name: snap(self.graph, self.graph.vessels[name], r, self.clock.scale)
            for name, r in routes.items()
        }
        for name, route in routes.items():
            named = [reading.named for reading in readings if reading.vessel == name]
            errors += [
                e for pair in zip(route, named, strict=True) if (e := _misnamed(name, *pair))
            ]
        return Decoded(routes, tuple(errors))

    def whereabouts(self, step: Step) -> tuple[str | None, float | None]:
        return super().whereabouts(step)[0], None if step.time is None else self._hours(step.time)

    @abstractmethod
    def _read(self, plan: Plan, errors: list[Violation]) -> list[Reading]:
        """The plan's activities, in the order of plan time."""

    def encode_in(self, dialect: Dialect, itinerary: Itinerary) -> Plan:
        plan = self.encode(itinerary)
        if dialect.costs is not Costs.EXACT:
            return plan
        taken = self._passages_taken(itinerary)
        bookings = booking.booking_steps(self.objects, taken, backwards=self.backwards)
        sailing = booking.delayed(
            self._as_booked(plan, [passage for passage, _ in taken]), self._booking_time.delay
        )
        horizon = self._horizon(dialect)
        closing = [] if horizon is None else [Step(booking.CLOSE_HORIZON, time=horizon + EPSILON)]
        return numbered((*bookings, *sailing, *closing))

    def _horizon(self, dialect: Dialect) -> int | None:
        """The time that a plan of the `exact` dialect waits for. Under a makespan metric, none does."""
        if dialect.costs is not Costs.EXACT or dialect.metric is Metric.MAKESPAN:
            return None
        last_instant = max(self.clock.time(instant) for instant in instants_of(self.passages))
        return math.ceil(last_instant) + self._booking_time.delay + 1

    def _without_bookings(self, plan: Plan) -> Plan:
        """A plan of the `exact` dialect without the bookings that it keeps, on the clock of the full PDDL."""
        if not booking.is_booked(plan):
            return plan
        sailing = booking.without_kept_bookings(
            self.objects, plan, closes=self._booking_time.closes
        )
        return booking.delayed(sailing, -self._booking_time.delay)

    def _as_booked(self, plan: Plan, passages: list[Passage]) -> Plan:
        """A plan of the full PDDL, with the actions that follow the bookings in the `exact` dialect."""
        return plan

    @cached_property
    def _booking_time(self) -> booking.BookingTime:
        first_instant = min(self.clock.time(instant) for instant in instants_of(self.passages))
        return booking.booking_time(vessels=len(self.scenario.vessels), first_instant=first_instant)

    def _facts(self, dialect: Dialect, tighten: bool) -> Facts:
        """What the templates print. Among it are the `notes` on the dialect."""
        is_exact = dialect.costs is Costs.EXACT
        delay = self._booking_time.delay if is_exact else 0
        writer = FactWriter(
            self.objects, replace(self.clock, origin=self.clock.origin + delay), dialect
        )
        facts = writer.facts(self._scope(tighten))
        facts["notes"] = [_COST_NOTES[dialect.costs]] if dialect.costs in _COST_NOTES else []
        horizon = self._horizon(dialect)
        facts["horizon"] = None if horizon is None else writer.units(horizon)
        if is_exact:
            self._add_booking_facts(facts, dialect, tighten)
            facts["booking_closes"] = writer.units(self._booking_time.closes)
        if dialect.integers:
            facts["notes"].append(
                f"Restated: time in whole ticks, {TICKS} to a unit, with every range rounded inwards."
            )
        return facts

    def _add_booking_facts(self, facts: Facts, dialect: Dialect, tighten: bool) -> None:
        arcs = self._arcs_in_scope(tighten)
        prices = priced(self.objects, arcs, dialect, by_slot=False)
        facts |= passage_facts(self.objects, arcs, prices)
        facts["notes"] += prices.notes
        equipment_legs = list(dict.fromkeys(each["leg"] for each in facts["lot_legs"]))
        more_objects = {
            "call": [call["name"] for call in facts["calls"]],
            "equipment-leg": equipment_legs,
        }
        facts["objects"] = (dict(facts["objects"]) | more_objects).items()

    def _check_signature(self, step: Step) -> None:
        if step.name in booking.SIGNATURES:
            raise booking.broken_booking(self.objects, step)
        self.objects.check_step(step, self.signatures, encoding=self.name)

    def _move(
        self, kind: Kind, arguments: tuple[str, ...], time: float, duration: float, line: int | None
    ) -> Reading:
        """`arguments` are the vessel, whatever it takes, and the two ports."""
        objects = self.objects
        name, named = None, None
        if kind is Kind.SOS:
            name, leg = (
                objects.opportunities.things[arguments[1]][1],
                objects.legs.things[arguments[2]][1],
            )
            named = leg if isinstance(leg, SosLeg) else None
        elif kind is Kind.EQUIPMENT:
            name = objects.lots.things[arguments[1]].equipment
        origin, destination = (objects.ports.things[port] for port in arguments[-2:])
        start = self._hours(time + duration if self.backwards else time)
        activity = Activity(
            kind, origin, destination, start, round(duration / self.clock.scale, 9), name, line
        )
        return Reading(objects.vessels.things[arguments[0]], activity, named)

    def _event(
        self, kind: Kind, vessel: str, port: str, step: Step, named: Call | Slot | None = None
    ) -> Reading:
        place = self.objects.ports.things[port]
        activity = Activity(kind, place, place, self._hours(step.time or 0.0), line=step.line)
        return Reading(self.objects.vessels.things[vessel], activity, named)

    def _hours(self, time: float) -> float:
        return round(self.clock.hours(time), 9)

    def _move_arguments(self, vessel: str, activity: Activity, lot: str | None) -> tuple[str, ...]:
        objects = self.objects
        taken: tuple[str, ...] = ()
        if activity.kind is Kind.SOS and (leg := self.graph.sos_leg(activity)):
            taken = (
                objects.opportunities[Kind.SOS, str(activity.name)],
                objects.legs[str(activity.name), leg],
            )
        elif activity.kind is Kind.EQUIPMENT:
            taken = (str(lot),)
        return (
            objects.vessels[vessel],
            *taken,
            objects.ports[activity.origin],
            objects.ports[activity.destination],
        )


def in_units(plan: Plan) -> Plan:
    """A plan in whole ticks, back in PDDL time."""
    return tuple(
        replace(
            step,
            time=step.time and step.time / TICKS,
            duration=step.duration and step.duration / TICKS,
        )
        for step in plan
    )


def _steepest(legs: list[Leg], vessel_class: str) -> float:
    return max(
        (abs(leg.variable_cost) for leg in legs if leg.vessel_class == vessel_class), default=0.0
    )


def _misnamed(
    vessel: str, activity: Activity, named: Call | Slot | SosLeg | None
) -> Violation | None:
    """A step may be on the timetable, yet not at the entry that it names."""
    if named is None:
        return None
    port, time = (
        (named.origin, named.start) if isinstance(named, SosLeg) else (named.port, named.time)
    )
    if (port, time) == (activity.origin, activity.start):
        return None
    message = f"the step names {port} at {hours(time)}, but happens in {activity.origin} at {hours(activity.start)}"
    return Violation("step", message, vessel, round(activity.start, 6), activity.line)
