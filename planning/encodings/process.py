"""`process`: PDDL+, with time and hotel cost as processes. A move is two actions, its start and its end."""

import math
from collections import Counter
from dataclasses import replace
from functools import cached_property

from planning.encodings import booking
from planning.encodings.base import Pddl, read_steps
from planning.encodings.clock import EPSILON, WINDOW, instants_of
from planning.encodings.timed import (
    MOVE_NAMES,
    MOVE_SIGNATURES,
    MOVES,
    Reading,
    TimedEncoding,
    stagger,
)
from planning.formats.text import decimal
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect, Feature
from planning.pddl.plan import Plan, Step, in_time_order, numbered
from planning.repositioning.itinerary import Itinerary, Kind
from planning.shipping.fleet import Call
from planning.violation import Violation

_FAST_RATE = 10


def _stretched(plan: Plan, factor: float) -> Plan:
    return tuple(
        step if step.time is None else replace(step, time=round(step.time * factor, 9))
        for step in plan
    )


class Process(TimedEncoding):
    name = "process"
    best_planners = ("kairos", "enhsp")
    needs = frozenset({Feature.PROCESSES})
    signatures = {
        "phase-out": ("vessel", "call", "port"),
        **{
            f"{end}-{move}": types
            for move, types in MOVE_SIGNATURES.items()
            for end in ("start", "end")
        },
        "phase-in": ("port", "vessel", "slot"),
    }

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        if "_" in step.name and not step.arguments:
            return False  # The ground encodings have a `start-service_…`.
        return step.name == "phase-in" or step.name.startswith(("start-", "end-"))

    def render(self, dialect: Dialect = FULL_PDDL, *, tighten: bool = True) -> Pddl:
        # Costs here are processes and plain increases, so there is nothing to restate; only to leave out.
        costs = Costs.FULL if dialect.costs is Costs.AT_END else dialect.costs
        dialect = Dialect(costs, metric=dialect.metric)
        facts = self._facts(dialect, tighten)
        objects = dict(facts["objects"])
        objects["call"] = [call["name"] for call in facts["calls"]]
        if not facts["booked"]:
            objects["slot"] = [
                slot["name"] for slot in facts["slots"]
            ]  # Only bookings name the slot that follows.
        facts["objects"] = objects.items()
        facts |= {"window": decimal(WINDOW), "rounding": decimal(EPSILON / 10)}
        facts["clock_rate"] = self._fast_rate if facts["booked"] else 1
        if facts["clock_rate"] != 1:
            facts["notes"].append(
                f"Restated: the clock gains {self._fast_rate} units in one unit of the plan's time."
            )
        return self._fill("process", "process", dialect, **facts)

    @cached_property
    def _fast_rate(self) -> int:
        """The clock's rate in the `exact` dialect.

        Kairos lets time pass in steps of 0.1. Where whole units can keep the schedule, a clock that runs ten times
        as fast needs a tenth of the steps.
        """
        times = [self.clock.time(instant) for instant in instants_of(self.passages)]
        legs = [
            *self.scenario.legs,
            *(leg for equipment in self.scenario.equipment for leg in equipment.legs),
        ]
        scale = self.clock.scale
        times_are_whole = all(round(float(time), 6).is_integer() for time in times)
        sails_can_be_whole = all(
            math.ceil(leg.min_time * scale) <= leg.max_time * scale for leg in legs
        )
        return _FAST_RATE if times_are_whole and sails_can_be_whole else 1

    def encode_in(self, dialect: Dialect, itinerary: Itinerary) -> Plan:
        plan = super().encode_in(dialect, itinerary)
        return _stretched(plan, 1 / self._fast_rate) if dialect.costs is Costs.EXACT else plan

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        """Steps stacked at one instant are staggered, as PDDL+ wants them apart."""
        if booking.is_booked(plan):
            plan = self._without_bookings(_stretched(plan, self._fast_rate))
        if not dialect.stacks_steps:
            return plan
        positions: Counter[tuple[str, ...]] = Counter()
        restored = []
        for step in plan:
            vessel = step.arguments[1:2] if step.name == "phase-in" else step.arguments[:1]
            restored.append(replace(step, time=(step.time or 0.0) + stagger(positions[vessel])))
            positions[vessel] += not step.name.startswith("start-")
        return in_time_order(restored)

    def encode(self, itinerary: Itinerary) -> Plan:
        slots, lots, objects = (
            self._slots_taken(itinerary),
            self._lots_taken(itinerary),
            self.objects,
        )
        plan = []
        for name, route in itinerary.items():
            vessel = objects.vessels[name]
            for position, activity in enumerate(route):
                start, end = (
                    self.clock.time(time) + stagger(position)
                    for time in (activity.start, activity.end)
                )
                port = objects.ports[activity.origin]
                if activity.kind is Kind.PHASE_OUT:
                    call = objects.calls[Call(port=activity.origin, time=activity.start)]
                    plan.append(Step("phase-out", (vessel, call, port), start))
                elif activity.kind is Kind.PHASE_IN:
                    plan.append(Step("phase-in", (port, vessel, objects.slots[slots[name]]), start))
                else:
                    arguments = self._move_arguments(
                        name, activity, objects.lots[lots[name]] if name in lots else None
                    )
                    move = MOVE_NAMES[activity.kind]
                    plan += [
                        Step(f"start-{move}", arguments, start),
                        Step(f"end-{move}", arguments, end),
                    ]
        return numbered(in_time_order(plan))

    def _read(self, plan: Plan, errors: list[Violation]) -> list[Reading]:
        readings = []
        under_way: dict[tuple[str, tuple[str, ...]], Step] = {}
        for step in read_steps(in_time_order(plan), self._checked, errors):
            first, second, third = step.arguments[:3]
            end, _, move = step.name.partition("-")
            if step.name == "phase-out":
                readings.append(
                    self._event(
                        Kind.PHASE_OUT, first, third, step, self.objects.calls.things[second]
                    )
                )
            elif step.name == "phase-in":
                readings.append(
                    self._event(
                        Kind.PHASE_IN, second, first, step, self.objects.slots.things.get(third)
                    )
                )
            elif end == "start" and (move, step.arguments) not in under_way:
                under_way[move, step.arguments] = step
            elif end == "end" and (start := under_way.pop((move, step.arguments), None)):
                time = start.time or 0.0
                readings.append(
                    self._move(
                        MOVES[move], step.arguments, time, (step.time or 0.0) - time, start.line
                    )
                )
            else:
                errors.append(self._unpaired(step))
        errors += map(self._unpaired, under_way.values())
        return readings

    def _checked(self, step: Step) -> Step:
        self._check_signature(step)
        return step

    def _unpaired(self, step: Step) -> Violation:
        lacks = "end" if step.name.startswith("start") else "start"
        vessel = self.objects.vessels.things[step.arguments[0]]
        return Violation(
            "step", f"{step.name} has no {lacks}", vessel, self._hours(step.time or 0.0), step.line
        )
