"""A scope as the names and numbers that the templates of the timed encodings print."""

import math
from dataclasses import dataclass
from typing import Any

from planning.encodings.clock import EPSILON, WINDOW, Clock
from planning.encodings.objects import END_OF_HORIZON, Objects
from planning.encodings.scope import Choices, Scope
from planning.formats.text import decimal
from planning.pddl.dialect import Costs, Dialect
from planning.repositioning.passages import Opportunity, Slot
from planning.repositioning.scenario import Leg, SosLeg

TICKS = round(1 / EPSILON)  # whole-number time units to one PDDL unit

Facts = dict[str, Any]


def next_slots(objects: Objects, *, backwards: bool) -> dict[Slot, str]:
    slots = objects.slots.things.values()
    by_week = {(slot.call, slot.week): objects.slots[slot] for slot in slots}
    return {
        slot: by_week.get((slot.call, slot.week + (-1 if backwards else 1)), END_OF_HORIZON)
        for slot in slots
    }


@dataclass(frozen=True)
class FactWriter:
    objects: Objects
    clock: Clock
    dialect: Dialect

    def facts(self, scope: Scope) -> Facts:
        vessels = [self._vessel(choices, scope) for choices in scope.choices]
        runs = {
            (each.name, leg): (each, leg) for choices in scope.choices for each, leg in choices.runs
        }.values()
        sos_legs = [self._sos_leg(each, leg) for each, leg in runs if isinstance(leg, SosLeg)]
        services = list(dict.fromkeys(leg["sos"] for leg in sos_legs))
        lots = sorted({leg["lot"] for vessel in vessels for leg in vessel["equipment"]})
        slots = self._slots(scope)
        departures = sorted({self.objects.ports[leg.origin] for _, leg in runs})
        objects = {
            "vessel": [vessel["name"] for vessel in vessels],
            "port": [self.objects.ports[port] for port in _ports(scope)],
            "slot": list(dict.fromkeys(slot[key] for key in ("name", "next") for slot in slots)),
            "sos": services,
            "sos-leg": [leg["name"] for leg in sos_legs],
            "lot": lots,
        }
        return {
            "vessels": vessels,
            "slots": slots,
            "calls": list(
                {call["name"]: call for vessel in vessels for call in vessel["calls"]}.values()
            ),
            "tightened": scope.passages is not None,
            "goal_ports": list(dict.fromkeys(slot["port"] for slot in slots)),
            "ports_in_play": objects["port"] if scope.passages is None else departures,
            "services": services,
            "sos_legs": sos_legs,
            "lots": lots,
            "objects": objects.items(),
            "costs": self.dialect.costs,
            "has_costs": self.dialect.costs is not Costs.NONE,
            "booked": self.dialect.costs is Costs.EXACT,
            "move_costs": self.dialect.costs not in (Costs.NONE, Costs.EXACT),
            "hourly_costs": self.dialect.costs.depend_on_duration,
            "backwards": self.clock.backwards,
            "epsilon": self.units(EPSILON),
            "time_note": self._time_note(),
        }

    def _time_note(self) -> str:
        ticks = TICKS if self.dialect.integers else 1
        origin, scale = self.clock.origin * ticks, self.clock.scale * ticks
        start = f"{decimal(origin)} {'-' if self.clock.backwards else '+'} " if origin else ""
        return f"Time here = {start}{f'{scale} * ' if scale > 1 else ''}hours in the scenario."

    def _vessel(self, choices: Choices, scope: Scope) -> Facts:
        vessel, objects = choices.vessel, self.objects
        name = objects.vessels[vessel.name]
        # A bound that could bind, such as its longest useful passage, only adds dead ends that planners cannot see.
        longest = max(
            0.0, max(slot.time for slot in scope.slots) - min(call.time for call in choices.calls)
        )
        return {
            "name": name,
            "hotel_cost": self._rate(vessel.hotel_cost),
            "max_hotel_time": self.units(math.ceil(longest * self.clock.scale) + 1),
            "calls": [
                {
                    "name": objects.calls[call],
                    "port": objects.ports[call.port],
                    **self._window(call.time),
                }
                for call in sorted(choices.calls, key=lambda call: self.clock.time(call.time))
            ],
            "sails": [self._leg(leg, name) for leg in choices.sails if self._sailable(leg)],
            "sos_legs": [
                objects.legs[each.name, leg]
                for each, leg in choices.runs
                if isinstance(leg, SosLeg)
            ],
            "equipment": [
                {"lot": objects.lots[lot], **self._leg(leg, f"{name} {objects.lots[lot]}")}
                for each, leg in choices.runs
                if isinstance(leg, Leg) and self._sailable(leg)
                for lot in objects.lots_for(vessel, each)
            ],
        }

    def _slots(self, scope: Scope) -> list[Facts]:
        following = next_slots(self.objects, backwards=self.clock.backwards)
        starts = {block[-1 if self.clock.backwards else 0] for block in scope.blocks}
        return [
            {
                "name": self.objects.slots[slot],
                "port": self.objects.ports[slot.port],
                "next": following[slot],
                "starts_block": slot in starts,
                "call": slot.call,
                "week": slot.week,
                **self._window(slot.time),
            }
            for slot in scope.slots
        ]

    def _sos_leg(self, sos: Opportunity, leg: SosLeg) -> Facts:
        return {
            "name": self.objects.legs[sos.name, leg],
            "sos": self.objects.of(sos),
            "origin": self.objects.ports[leg.origin],
            "destination": self.objects.ports[leg.destination],
            "duration": self.units(leg.duration * self.clock.scale),
            "cost": self._money(leg.cost),
            **self._window(leg.end if self.clock.backwards else leg.start),
        }

    def _leg(self, leg: Leg, owner: str) -> Facts:
        shortest, longest = self._range(leg)
        cheapest = min(leg.cost(leg.min_time), leg.cost(leg.max_time))
        return {
            "key": f"{owner} {self.objects.ports[leg.origin]} {self.objects.ports[leg.destination]}",
            "min_time": shortest,
            "max_time": longest,
            "fixed_cost": self._money(
                round(cheapest, 2) if self.dialect.costs is Costs.CONSTANT else leg.fixed_cost
            ),
            "variable_cost": self._rate(leg.variable_cost),
        }

    def _range(self, leg: Leg) -> tuple[str, str]:
        return self.units(leg.min_time * self.clock.scale, +1), self.units(
            leg.max_time * self.clock.scale, -1
        )

    def _sailable(self, leg: Leg) -> bool:
        shortest, longest = self._range(leg)
        return float(shortest) <= float(longest)

    def _window(self, hours: float) -> Facts:
        time = self.clock.time(hours)
        return {
            "time": self.units(time),
            "opens": self.units(time - WINDOW, +1),
            "closes": self.units(time + WINDOW, -1),
        }

    def units(self, time: float, rounding: int = 0) -> str:
        """Whole ticks round up (+1) or down (−1) wherever that only takes freedom away."""
        if not self.dialect.integers:
            return decimal(time, 6)
        ticks = round(time * TICKS, 4)
        return str(
            math.ceil(ticks)
            if rounding > 0
            else math.floor(ticks)
            if rounding < 0
            else round(ticks)
        )

    def _money(self, dollars: float) -> str:
        return str(round(dollars)) if self.dialect.integers else decimal(dollars)

    def _rate(self, per_hour: float) -> str:
        return decimal(float(f"{per_hour / self.clock.scale:.15g}"))


def _ports(scope: Scope) -> list[str]:
    legs = [
        leg
        for choices in scope.choices
        for leg in (*choices.sails, *(leg for _, leg in choices.runs))
    ]
    return sorted(
        {call.port for choices in scope.choices for call in choices.calls}
        | {slot.port for slot in scope.slots}
        | {port for leg in legs for port in (leg.origin, leg.destination)}
    )
