"""`forward` and `reversed`: the paper's model, with hotel cost charged by envelopes."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

from planning.encodings import booking
from planning.encodings.base import Pddl, read_steps
from planning.encodings.clock import EPSILON, WINDOW
from planning.encodings.facts import next_slots
from planning.encodings.objects import UnreadableStep
from planning.encodings.timed import (
    MOVE_NAMES,
    MOVE_SIGNATURES,
    MOVES,
    Reading,
    TimedEncoding,
    in_units,
    stagger,
)
from planning.pddl.dialect import FULL_PDDL, Dialect, Feature
from planning.pddl.plan import Plan, Step, in_time_order, numbered
from planning.repositioning.itinerary import Itinerary, Kind
from planning.repositioning.passages import Passage
from planning.violation import Violation

_CHOICE = "choose-phasein-port"
_SIGNATURES = {
    "hotel-cost-calc-sos": ("vessel", "sos"),
    "phase-out": ("vessel", "port"),
    **MOVE_SIGNATURES,
    "phase-in-1st": ("port", "vessel", "slot", "slot"),
    "phase-in-block": ("port", "vessel", "slot", "slot"),
}


class _Envelopes(TimedEncoding):
    needs = frozenset(
        {
            Feature.DURATIVE_ACTIONS,
            Feature.TIMED_INITIAL_LITERALS,
            Feature.DURATION_INEQUALITIES,
            Feature.REQUIRED_CONCURRENCY,
        }
    )
    first_envelope: ClassVar[str]

    def render(self, dialect: Dialect = FULL_PDDL, *, tighten: bool = True) -> Pddl:
        return self._fill(self.name, "envelopes", dialect, **self._facts(dialect, tighten))

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        if dialect.integers:
            plan = in_units(plan)
        if not booking.is_booked(plan):
            return plan
        return tuple(map(self._without_call, self._without_bookings(plan)))

    def _without_call(self, step: Step) -> Step:
        """A booked phase-out names its call. One that is not at that call stays as it is, to be refused."""
        if step.name != "phase-out" or len(step.arguments) != 3 or step.time is None:
            return step
        vessel, call_name, port = step.arguments
        call = self.objects.calls.things.get(call_name)
        if call is None or self.objects.ports[call.port] != port:
            return step
        if abs(step.time - self.clock.time(call.time)) > WINDOW + EPSILON:
            return step
        return replace(step, arguments=(vessel, port))

    def _as_booked(self, plan: Plan, passages: list[Passage]) -> Plan:
        calls = {named.vessel: named.call for named in map(self.objects.named, passages)}
        steps = []
        for step in plan:
            if step.name == "phase-out":
                vessel, port = step.arguments
                steps.append(replace(step, arguments=(vessel, calls[vessel], port)))
            elif step.name != _CHOICE:
                steps.append(step)
        return tuple(steps)

    def encode(self, itinerary: Itinerary) -> Plan:
        slots, lots, objects = (
            self._slots_taken(itinerary),
            self._lots_taken(itinerary),
            self.objects,
        )
        following = next_slots(objects, backwards=self.backwards)
        opener = min(slots, key=lambda name: self.clock.time(slots[name].time))
        plan: list[Step] = []
        for name, route in itinerary.items():
            vessel, slot, steps = objects.vessels[name], slots[name], []
            for position, activity in enumerate(route[::-1] if self.backwards else route):
                time = self.clock.time(
                    activity.end if self.backwards else activity.start
                ) + stagger(position)
                port = objects.ports[activity.origin]
                if activity.kind is Kind.PHASE_OUT:
                    steps.append(Step("phase-out", (vessel, port), time))
                elif activity.kind is Kind.PHASE_IN:
                    action = "phase-in-1st" if name == opener else "phase-in-block"
                    steps.append(
                        Step(action, (port, vessel, objects.slots[slot], following[slot]), time)
                    )
                else:
                    arguments = self._move_arguments(
                        name, activity, objects.lots[lots[name]] if name in lots else None
                    )
                    steps.append(
                        Step(
                            MOVE_NAMES[activity.kind],
                            arguments,
                            time,
                            activity.duration * self.clock.scale,
                        )
                    )
            plan += [*self._envelopes(vessel, steps), *steps]
        return numbered(in_time_order(plan))

    def _envelopes(self, vessel: str, steps: list[Step]) -> Iterator[Step]:
        name, start = self.first_envelope, (steps[0].time or 0.0) - EPSILON
        arguments: tuple[str, ...] = (vessel,)
        for step in steps:
            if step.name == "sail-on-service":
                yield Step(name, arguments, start, (step.time or 0.0) + EPSILON - start)
                start = (step.time or 0.0) + (step.duration or 0.0) - EPSILON
                name, arguments = "hotel-cost-calc-sos", step.arguments[:2]
        yield Step(name, arguments, start, (steps[-1].time or 0.0) + EPSILON - start)

    def _read(self, plan: Plan, errors: list[Violation]) -> list[Reading]:
        return [
            reading
            for reading in read_steps(in_time_order(plan), self._read_step, errors)
            if reading
        ]

    def _read_step(self, step: Step) -> Reading | None:
        if (
            step.name == "phase-out"
            and len(step.arguments) == 3
            and step.arguments[1] in self.objects.calls.things
        ):
            raise UnreadableStep(
                f"this phase-out is not at the call that it names, {step.arguments[1]}"
            )
        self._check_signature(step)
        if step.name == _CHOICE:
            return None
        if step.name == "phase-out":
            return self._event(Kind.PHASE_OUT, step.arguments[0], step.arguments[1], step)
        if step.name.startswith("phase-in"):
            port, vessel, slot, _ = step.arguments
            return self._event(
                Kind.PHASE_IN, vessel, port, step, self.objects.slots.things.get(slot)
            )
        if step.duration is None:
            raise UnreadableStep(f"{step.name} has no duration. Add it in brackets, like [12.5]")
        if step.name in MOVES:
            return self._move(
                MOVES[step.name], step.arguments, step.time or 0.0, step.duration, step.line
            )
        return None  # An envelope: the evaluator counts hotel hours from the schedule.


class Forward(_Envelopes):
    name = "forward"
    best_planners = ("optic", "kairos", "popf", "aries", "tamer")
    first_envelope = "hotel-cost-calc-phase-out"
    signatures = {_CHOICE: ("port",), first_envelope: ("vessel",), **_SIGNATURES}

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        return step.name in (_CHOICE, cls.first_envelope)

    def encode(self, itinerary: Itinerary) -> Plan:
        port = next(iter(itinerary.values()))[-1].origin
        return numbered(
            (Step(_CHOICE, (self.objects.ports[port],), 0.0), *super().encode(itinerary))
        )

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        """Booking the block also chooses its port."""
        blocks = [step for step in plan if step.name == booking.BOOK_BLOCK]
        choices = [Step(_CHOICE, step.arguments[1:], time=0.0, line=step.line) for step in blocks]
        return *choices, *super().restore(plan, dialect)


class Reversed(_Envelopes):
    name = "reversed"
    best_planners = ("optic", "kairos", "popf", "aries", "tamer")
    backwards = True
    first_envelope = "hotel-cost-calc-phase-in"
    signatures = {first_envelope: ("vessel",), **_SIGNATURES}

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        return step.name == cls.first_envelope
