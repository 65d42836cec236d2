"""`graph` and `classical`: the schedule is compiled into the actions, so only the choice of passages is left."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from planning.encodings.arcs import Arc, duration_of
from planning.encodings.base import Decoded, Encoding, Pddl, read_steps
from planning.encodings.clock import EPSILON
from planning.encodings.facts import next_slots
from planning.encodings.objects import UnreadableStep, look_up
from planning.encodings.prices import whole_unit, whole_unit_note
from planning.encodings.scope import Scope
from planning.formats.text import decimal, hours
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect, Feature, Metric
from planning.pddl.plan import Plan, Step, in_time_order, numbered
from planning.repositioning.itinerary import Itinerary, Route
from planning.repositioning.passages import Passage
from planning.violation import Violation

_START = "start-service_"
_START_DURATION = 1.0


class _ArcModel(Encoding):
    has_clock = False

    def render(self, dialect: Dialect = FULL_PDDL, *, tighten: bool = True) -> Pddl:
        return self._render(self._scope(tighten), self._arcs_in_scope(tighten), dialect)

    def render_to_check(self, plan: Plan, *, tighten: bool, metric: Metric = Metric.COST) -> Pddl:
        dialect = Dialect(metric=metric)
        if tighten and self._scope(tighten).passages is not None:
            return self.rendered(dialect)
        named: dict[str, Arc] = {}
        for step in plan:
            with suppress(UnreadableStep):
                named |= {arc.name: arc for arc in self.arcs.of(self.arcs.passage_named(step.name))}
        return self._render(self._scope(tighten=False), list(named.values()), dialect)

    def decode(self, plan: Plan) -> Decoded:
        errors: list[Violation] = []
        routes: dict[str, Route] = {}
        for step, passage in read_steps(in_time_order(plan), self._read_step, errors):
            if passage:
                name = passage.vessel.name
                routes[name] = routes.get(name, ()) + self.arcs.route(passage, step.line)
                errors += self._check_step(step, passage)
        return Decoded(routes, tuple(errors))

    def encode(self, itinerary: Itinerary) -> Plan:
        named = [
            (self.arcs.name(passage, lot), passage)
            for passage, lot in self._passages_taken(itinerary)
        ]
        first_slot = named[0][1].slot
        return numbered(self._steps(_START + self.objects.slots[first_slot], named))

    @abstractmethod
    def _steps(self, start: str, passages: list[tuple[str, Passage]]) -> Plan: ...

    @abstractmethod
    def _price(self, dollars: float) -> float:
        """A cost as the full PDDL states it."""

    def _check_step(self, step: Step, passage: Passage) -> Iterator[Violation]:
        yield from ()

    def _read_step(self, step: Step) -> tuple[Step, Passage | None]:
        if step.arguments:
            raise UnreadableStep(
                f"{step.name} has arguments, but no {self.name} action has. Is it another encoding?"
            )
        if step.name.startswith(_START):
            look_up(self.objects.slots.things, step.name.removeprefix(_START), "slot")
            return step, None
        return step, self.arcs.passage_named(step.name)

    def _render(self, scope: Scope, arcs: list[Arc], dialect: Dialect) -> Pddl:
        objects, fleet = self.objects, len(self.scenario.vessels)
        prices, initial_cost, notes = self._prices(arcs, dialect)
        following = next_slots(objects, backwards=False)
        actions: list[dict[str, Any]] = [
            {
                "name": arc.name,
                "vessel": objects.vessels[arc.passage.vessel.name],
                "slot": objects.slots[arc.passage.slot],
                "next": following[arc.passage.slot],
                "turn": objects.turns[arc.passage.slot.week % fleet],
                "takes": self._taken(arc),
                "duration": decimal(_duration(arc.passage, dialect)),
                "cost": decimal(price, 6),
            }
            for arc, price in zip(arcs, prices, strict=True)
        ]
        return self._fill(
            self.name,
            "arcs",
            dialect,
            notes,
            actions=actions,
            blocks=[[objects.slots[slot] for slot in block] for block in scope.blocks],
            vessels=[objects.vessels[vessel.name] for vessel in self.scenario.vessels],
            slots=list(
                dict.fromkeys(
                    name for slot in scope.slots for name in (objects.slots[slot], following[slot])
                )
            ),
            opportunities=sorted({action["takes"] for action in actions if action["takes"]}),
            turns=objects.turns,
            priced=dialect.costs is not Costs.NONE,
            initial_cost=decimal(initial_cost, 6),
        )

    def _taken(self, arc: Arc) -> str | None:
        opportunity = arc.passage.opportunity
        if arc.lot:
            return self.objects.lots[arc.lot]
        return self.objects.of(opportunity) if opportunity else None

    def _prices(self, arcs: list[Arc], dialect: Dialect) -> tuple[list[float], float, list[str]]:
        """Action costs, the initial total and notes. Few planners take a negative cost, and each vessel takes exactly
        one passage, so its greatest gain is booked at the start."""
        if dialect.costs is Costs.NONE:
            return [0.0] * len(arcs), 0.0, ["Left out: all costs and the metric."]
        costs = [arc.cost if dialect.integers else self._price(arc.cost) for arc in arcs]
        gain, dearest = (
            dict.fromkeys(self.graph.vessels, 0.0),
            dict.fromkeys(self.graph.vessels, 0.0),
        )
        for arc, cost in zip(arcs, costs, strict=True):
            name = arc.passage.vessel.name
            gain[name], dearest[name] = min(gain[name], cost), max(dearest[name], cost)
        prices = [
            cost - gain[arc.passage.vessel.name] for arc, cost in zip(arcs, costs, strict=True)
        ]
        gains = sum(gain.values())
        if dialect == FULL_PDDL:
            return prices, gains, []
        notes = (
            [f"Left out: the constant {decimal(gains, 2)} that makes every cost positive."]
            if gains
            else []
        )
        if dialect.integers:
            unit = whole_unit(prices, largest_total=sum(dearest.values()) - gains)
            prices = [round(price / unit) for price in prices]
            notes.append(whole_unit_note(unit))
        return prices, 0.0, notes


def _duration(passage: Passage, dialect: Dialect) -> float:
    return math.ceil(duration_of(passage)) if dialect.integers else duration_of(passage)


def _is_ground(step: Step) -> bool:
    return "_" in step.name and not step.arguments


def _has_real_durations(plan: Plan) -> bool:
    """Temporal planners give every step of a sequential plan one token duration."""
    return len({step.duration for step in plan}) > 1


class Graph(_ArcModel):
    name = "graph"
    best_planners = ("kairos", "lpg", "optic", "popf", "aries", "tamer", "tfd")
    needs = frozenset({Feature.DURATIVE_ACTIONS})

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        return _is_ground(step) and _has_real_durations(plan)

    def metric_bound(self) -> float:
        return 0.001  # VAL prints three decimals

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        """No step waits for a passage to end, so a duration that was rounded up can simply be put back."""
        restored = []
        for step in plan:
            with suppress(UnreadableStep):
                passage = self.arcs.passage_named(step.name)
                if step.duration == _duration(passage, dialect):
                    step = replace(step, duration=duration_of(passage))
            restored.append(step)
        return tuple(restored)

    def _price(self, dollars: float) -> float:
        return dollars

    def _steps(self, start: str, passages: list[tuple[str, Passage]]) -> Plan:
        earliest = _START_DURATION + EPSILON
        steps = [
            Step(name, (), max(passage.call.time, earliest), duration_of(passage))
            for name, passage in passages
        ]
        return in_time_order([Step(start, (), 0.0, _START_DURATION), *steps])

    def _check_step(self, step: Step, passage: Passage) -> Iterator[Violation]:
        if step.duration is None or abs(step.duration - duration_of(passage)) > EPSILON:
            stated = "no duration" if step.duration is None else hours(step.duration)
            message = (
                f"this passage takes {hours(duration_of(passage))} h, but the step has {stated}"
            )
            yield Violation("timing", message, passage.vessel.name, passage.call.time, step.line)


class Classical(_ArcModel):
    name = "classical"
    best_planners = ("fast-downward", "kairos", "enhsp", "lpg", "optic", "popf", "aries", "tamer")
    needs = frozenset({Feature.SEQUENTIAL_PLANS})

    @classmethod
    def recognises(cls, step: Step, plan: Plan) -> bool:
        return _is_ground(step) and not _has_real_durations(plan)

    def metric_bound(self) -> float:
        return 0.5 * len(self.scenario.vessels)

    def restore(self, plan: Plan, dialect: Dialect) -> Plan:
        """Temporal planners time and overlap a sequential plan's steps. Only their order counts."""
        return tuple(replace(step, time=None, duration=None) for step in in_time_order(plan))

    def _price(self, dollars: float) -> float:
        return round(dollars)

    def _steps(self, start: str, passages: list[tuple[str, Passage]]) -> Plan:
        return Step(start), *(Step(name) for name, _ in passages)
