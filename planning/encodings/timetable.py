"""`timetable`: one lifted temporal domain, on the scenario's own clock, with fixed durations and exact costs.

A plan chooses a block. Each vessel then sails a whole passage, which must start while its call is open, and phases in
while its slot is open.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planning.encodings.arcs import Arc
from planning.encodings.base import Decoded, Encoding, Pddl, read_steps
from planning.encodings.clock import EPSILON, WINDOW
from planning.encodings.facts import TICKS, Facts
from planning.encodings.objects import Lot, NamedPassage, Signatures, UnreadableStep, look_up
from planning.encodings.passage_facts import passage_facts, priced
from planning.encodings.scope import Scope
from planning.encodings.timed import in_units
from planning.formats.text import decimal, hours
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect, Feature, Metric
from planning.pddl.plan import Plan, Step, in_time_order, numbered
from planning.repositioning.itinerary import Itinerary, Route
from planning.repositioning.passages import Passage, Slot
from planning.violation import Violation

CHOOSE_BLOCK = "choose-block"
_SIGNATURES: Signatures = {
    CHOOSE_BLOCK: ("slot",),
    "sail": ("vessel", "call", "slot", "slot", "turn"),
    "sail-on-service": ("vessel", "call", "sos", "sos-leg", "slot", "slot", "turn"),
    "sail-with-equipment": ("vessel", "call", "lot", "equipment-leg", "slot", "slot", "turn"),
    "phase-in": ("vessel", "slot"),
}
_EARLIEST_SAIL = 2 * EPSILON  # after the block is chosen, at time 0
_ROUNDING = 1e-6


class _Sailing(NamedTuple):
    """A step that sails a passage."""

    step: Step
    passage: Passage


def _on_grid(time: float) -> float:
    """Hundredths of an hour, which every planner prints exactly.

    Rounding cannot let an unlawful route in, because only passages that keep the exact schedule are written.
    """
    return round(time, 2)


def _duration(passage: Passage) -> float:
    return max(EPSILON, _on_grid(_on_grid(passage.slot.time) - _on_grid(passage.call.time)))


def _opening(instant: float) -> float | None:
    """When the window around an instant opens. None if it is open from the start."""
    opens = _on_grid(instant) - WINDOW
    return opens if opens > _EARLIEST_SAIL + _ROUNDING else None


def _closing(instant: float) -> float:
    return _on_grid(instant) + WINDOW


def _is_in_window(time: float, instant: float) -> bool:
    return (_opening(instant) or 0.0) - _ROUNDING <= time <= _closing(instant) + _ROUNDING


class Timetable(Encoding):
    name = "timetable"
    best_planners = ("kairos", "lpg", "optic", "aries", "tamer")
    needs = frozenset({Feature.DURATIVE_ACTIONS, Feature.TIMED_INITIAL_LITERALS})

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        names_a_turn = any(name.startswith("turn_") for name in step.arguments)
        return step.name == CHOOSE_BLOCK or names_a_turn

    def render(self, dialect: Dialect = FULL_PDDL, *, tighten: bool = True) -> Pddl:
        return self._render(self._scope(tighten), self._arcs_in_scope(tighten), dialect)

    def render_to_check(self, plan: Plan, *, tighten: bool, metric: Metric = Metric.COST) -> Pddl:
        dialect = Dialect(metric=metric)
        if tighten and self._scope(tighten).passages is not None:
            return self.rendered(dialect)
        sailings = [each for each in read_steps(plan, self._read_sailing, errors=[]) if each]
        arcs = [arc for sailing in sailings for arc in self.arcs.of(sailing.passage)]
        return self._render(self._scope(tighten=False), arcs, dialect)

    @classmethod
    def has_exact_costs(cls, dialect: Dialect) -> bool:
        return cls.shows_true_cost(dialect)

    def metric_bound(self) -> float:
        return 0.001  # VAL prints three decimals

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        return in_units(plan) if dialect.integers else plan

    def whereabouts(self, step: Step) -> tuple[str | None, float | None]:
        vessel, _ = super().whereabouts(step)
        return vessel, step.time

    def encode(self, itinerary: Itinerary) -> Plan:
        taken = self._passages_taken(itinerary)
        first_passage, _ = taken[0]
        first_slot = self.objects.slots[first_passage.slot]
        steps = [Step(CHOOSE_BLOCK, (first_slot,), time=0.0)]
        for (passage, lot), turn in zip(taken, self.objects.turns, strict=False):
            named = self.objects.named(passage)
            action, opportunity = self._move(passage, lot)
            arguments = (named.vessel, named.call, *opportunity, named.slot, first_slot, turn)
            start = max(_on_grid(passage.call.time) - 2 * EPSILON, _EARLIEST_SAIL)
            duration = _duration(passage)
            steps.append(Step(action, arguments, time=start, duration=duration))
            steps.append(
                Step("phase-in", (named.vessel, named.slot), time=start + duration + EPSILON)
            )
        return numbered(in_time_order(steps))

    def _move(self, passage: Passage, lot: Lot | None) -> tuple[str, tuple[str, ...]]:
        """The action that sails the passage, and the arguments that name its opportunity."""
        leg = self.objects.named(passage).leg
        if passage.opportunity is None or leg is None:
            return "sail", ()
        if lot is None:
            return "sail-on-service", (self.objects.of(passage.opportunity), leg)
        return "sail-with-equipment", (self.objects.lots[lot], leg)

    def decode(self, plan: Plan) -> Decoded:
        errors: list[Violation] = []
        routes: dict[str, Route] = {}
        at_sea: dict[str, _Sailing] = {}
        for step, sailing in read_steps(
            in_time_order(plan), lambda step: (step, self._read_sailing(step)), errors
        ):
            if step.name == CHOOSE_BLOCK:
                continue
            vessel = self.objects.vessels.things[step.arguments[0]]
            if sailing:
                routes[vessel] = routes.get(vessel, ()) + self.arcs.route(
                    sailing.passage, step.line
                )
                at_sea[vessel] = sailing
                errors += _check_sailing(sailing)
            else:
                slot = self.objects.slots.things[step.arguments[1]]
                errors += _check_phase_in(step, vessel, slot, at_sea.pop(vessel, None))
        for vessel, (step, passage) in at_sea.items():
            errors.append(
                Violation(
                    "phase_in",
                    "never phases in after its passage",
                    vessel,
                    passage.slot.time,
                    step.line,
                )
            )
        return Decoded(routes, tuple(errors))

    def _read_sailing(self, step: Step) -> _Sailing | None:
        """None for a readable step that is no passage."""
        self.objects.check_step(step, _SIGNATURES, encoding=self.name)
        if step.name == "phase-in":
            look_up(self.objects.slots.things, step.arguments[1], "slot")
        if step.name in (CHOOSE_BLOCK, "phase-in"):
            return None
        if step.duration is None:
            raise UnreadableStep(f"{step.name} has no duration. Add it in brackets, like [12.5]")
        vessel, call, *opportunity, slot, _first_slot, _turn = step.arguments
        leg = opportunity[-1] if opportunity else None
        return _Sailing(step, self.arcs.passage_of(NamedPassage(vessel, call, leg, slot)))

    def _render(self, scope: Scope, arcs: Sequence[Arc], dialect: Dialect) -> Pddl:
        objects = self.objects
        has_costs = dialect.costs is not Costs.NONE
        prices = priced(objects, arcs, dialect, by_slot=True)
        facts = passage_facts(objects, arcs, prices)
        notes = list(prices.notes) if has_costs else ["Left out: all costs and the metric."]
        if dialect.integers:
            notes.append(f"Restated: time in whole ticks, {TICKS} to an hour.")

        passages = [arc.passage for arc in arcs]
        calls = {objects.calls[passage.call]: passage.call.time for passage in passages}
        slots = {objects.slots[slot]: slot.time for slot in scope.slots}
        durations = {
            (objects.calls[each.call], objects.slots[each.slot]): _duration(each)
            for each in passages
        }
        blocks = [[objects.slots[slot] for slot in block] for block in scope.blocks]
        vessels = list(objects.vessels.things)
        names_by_type = {
            "vessel": vessels,
            "call": list(calls),
            "slot": list(slots),
            "turn": objects.turns,
            "sos": list(dict.fromkeys(facts["sos_of_leg"].values())),
            "sos-leg": list(facts["sos_of_leg"]),
            "lot": list(dict.fromkeys(each["lot"] for each in facts["lot_legs"])),
            "equipment-leg": list(dict.fromkeys(each["leg"] for each in facts["lot_legs"])),
        }
        return self._fill(
            self.name,
            self.name,
            dialect,
            notes,
            **facts,
            has_costs=has_costs,
            objects=names_by_type.items(),
            names=names_by_type,
            calls=[_window(name, time, dialect) for name, time in calls.items()],
            slots=[_window(name, time, dialect) for name, time in slots.items()],
            blocks=[
                {"slots": block, "price": decimal(prices.of_block(block), places=6)}
                for block in blocks
            ],
            durations={ends: _time_text(duration, dialect) for ends, duration in durations.items()},
        )


def _window(name: str, instant: float, dialect: Dialect) -> Facts:
    opens = _opening(instant)
    return {
        "name": name,
        "opens": None if opens is None else _time_text(opens, dialect),
        "closes": _time_text(_closing(instant), dialect),
    }


def _time_text(time: float, dialect: Dialect) -> str:
    return str(round(time * TICKS)) if dialect.integers else decimal(time, places=2)


def _check_sailing(sailing: _Sailing) -> Iterator[Violation]:
    step, passage = sailing
    call = passage.call
    start = step.time or 0.0
    if not _is_in_window(start, call.time):
        message = f"leaves at {hours(start)}, but the call that it names is in {call.port} at {hours(call.time)}"
        yield Violation("phase_out", message, passage.vessel.name, start, step.line)
    if abs((step.duration or 0.0) - _duration(passage)) > EPSILON + _ROUNDING:
        message = f"this passage takes {hours(_duration(passage))} h, but the step has {hours(step.duration or 0.0)}"
        yield Violation("timing", message, passage.vessel.name, start, step.line)


def _check_phase_in(
    step: Step, vessel: str, slot: Slot, sailing: _Sailing | None
) -> Iterator[Violation]:
    time = step.time or 0.0
    place = f"{slot.port} at {hours(slot.time)}"
    if sailing is None:
        yield Violation(
            "sequence", f"phases in at {place} without a passage before it", vessel, time, step.line
        )
    elif sailing.passage.slot != slot:
        goal = f"{sailing.passage.slot.port} at {hours(sailing.passage.slot.time)}"
        yield Violation(
            "phase_in",
            f"phases in at {place}, but its passage leads to {goal}",
            vessel,
            time,
            step.line,
        )
    elif not _is_in_window(time, slot.time):
        message = f"phases in at {hours(time)}, but the slot that it names is in {place}"
        yield Violation("phase_in", message, vessel, time, step.line)
