"""Whole passages as ground actions: each is one vessel's way from a call to a slot, at its cheapest speeds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product

from planning.encodings.objects import Lot, NamedPassage, Objects, UnreadableStep, look_up
from planning.encodings.scope import Scope
from planning.errors import InputError
from planning.formats.field_types import TIME_TOLERANCE
from planning.repositioning.evaluator import route_costs
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Kind, Route
from planning.repositioning.passages import Passage, Passages, Slot
from planning.repositioning.retiming import retime_route
from planning.repositioning.scenario import Leg
from planning.shipping.fleet import Call

MAX_ARCS = 300_000

# No object's name has an underscore, so an action's name can be taken apart again.
_PARTS = {
    "sail": ("vessel", "call", "slot"),
    "sail-on-service": ("vessel", "call", "sos-leg", "slot"),
    "sail-with-equipment": ("vessel", "call", "equipment-leg", "lot", "slot"),
}


@dataclass(frozen=True)
class Arc:
    name: str
    passage: Passage
    lot: Lot | None
    cost: float


def duration_of(passage: Passage) -> float:
    """Hours from phase-out to phase-in, coarse enough for every planner to print exactly."""
    return max(0.01, round(passage.slot.time - passage.call.time, 2))


class Arcs:
    def __init__(self, graph: TimeSpaceGraph, passages: Passages, objects: Objects) -> None:
        self.graph = graph
        self.objects = objects
        self._opportunities = {(each.kind, each.name): each for each in passages.opportunities}

    def within(self, scope: Scope) -> list[Arc]:
        arcs = []
        for passage in _every_passage(scope) if scope.passages is None else scope.passages:
            arcs += self.of(passage)
            if len(arcs) > MAX_ARCS:
                mend = "Leave tightening on" if scope.passages is None else "Plan for fewer weeks"
                raise InputError(
                    f"{self.graph.scenario.name} has more than {MAX_ARCS:,} passages, too many to write out. "
                    f"{mend}, or use the forward or reversed encoding with other costs than `exact`."
                )
        return arcs

    def of(self, passage: Passage) -> list[Arc]:
        """The passage's arcs: one, or one for each lot; none if it cannot be sailed."""
        vessel, opportunity, route = passage.vessel, passage.opportunity, self.route(passage)
        if (
            passage.call not in vessel.phase_out
            or (opportunity and passage.leg not in opportunity.legs_for(vessel))
            or any(
                not activity.is_scheduled and not self.graph.leg(vessel, activity)
                for activity in route
            )
            or any(later.start < earlier.end - TIME_TOLERANCE for earlier, later in pairwise(route))
        ):
            return []
        cost = round(sum(route_costs(self.graph, vessel, route).values()), 6)
        carries = opportunity and opportunity.kind is Kind.EQUIPMENT
        lots: list[Lot] | list[None] = (
            self.objects.lots_for(vessel, opportunity) if opportunity and carries else [None]
        )
        return [Arc(self.name(passage, lot), passage, lot, cost) for lot in lots]

    def route(self, passage: Passage, line: int | None = None) -> Route:
        route = retime_route(self.graph, passage.vessel, passage.route())
        return route if line is None else tuple(replace(activity, line=line) for activity in route)

    def name(self, passage: Passage, lot: Lot | None) -> str:
        objects = self.objects
        action, taken = "sail", []
        if passage.opportunity and passage.leg:
            action, taken = "sail-on-service", [objects.legs[passage.opportunity.name, passage.leg]]
        if lot:
            action, taken = "sail-with-equipment", [*taken, objects.lots[lot]]
        start = objects.vessels[passage.vessel.name], objects.calls[passage.call]
        return "_".join([action, *start, *taken, objects.slots[passage.slot]])

    def passage_named(self, name: str) -> Passage:
        """What an action's name says, whether or not it can be sailed."""
        action, *parts = name.split("_")
        types = look_up(_PARTS, action, "action")
        if len(parts) != len(types):
            raise UnreadableStep(
                f"{name} should be {'_'.join([action, *(kind.upper() for kind in types)])}"
            )
        for kind, part in zip(types, parts, strict=True):
            look_up(self.objects.of_type[kind], part, kind)
        leg = None if action == "sail" else parts[2]
        return self.passage_of(
            NamedPassage(vessel=parts[0], call=parts[1], leg=leg, slot=parts[-1])
        )

    def passage_of(self, named: NamedPassage) -> Passage:
        """The passage of these PDDL objects, whether or not it can be sailed."""
        objects = self.objects
        passage = Passage(
            vessel=self.graph.vessels[objects.vessels.things[named.vessel]],
            call=objects.calls.things[named.call],
            slot=look_up(objects.slots.things, named.slot, "slot"),
        )
        if named.leg is None:
            return passage
        owner, taken = objects.legs.things[named.leg]
        kind = Kind.EQUIPMENT if isinstance(taken, Leg) else Kind.SOS
        return replace(passage, opportunity=self._opportunities[kind, owner], leg=taken)

    def passage_along(self, vessel_name: str, route: Route, slot: Slot) -> Passage:
        """The passage that a vessel's route follows to `slot`."""
        vessel = self.graph.vessels[vessel_name]
        passage = Passage(vessel, Call(port=route[0].origin, time=route[0].start), slot)
        for activity in route:
            if opportunity := self._opportunities.get((activity.kind, str(activity.name))):
                is_service = opportunity.kind is Kind.SOS
                leg = (
                    self.graph.sos_leg(activity) if is_service else self.graph.leg(vessel, activity)
                )
                return replace(passage, opportunity=opportunity, leg=leg)
        return passage


def _every_passage(scope: Scope) -> Iterator[Passage]:
    for choices in scope.choices:
        for call, slot, run in product(choices.calls, scope.slots, [(None, None), *choices.runs]):
            if call.time <= slot.time:
                yield Passage(choices.vessel, call, slot, *run)
