"""The PDDL objects of a scenario. They are the same in every encoding and dialect, tightened or not."""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from planning.encodings.names import Names, event_name, safe_name
from planning.errors import unknown
from planning.formats.text import counted
from planning.pddl.plan import Step
from planning.repositioning.itinerary import Kind
from planning.repositioning.passages import Opportunity, Passage, Passages
from planning.repositioning.scenario import Leg, SosLeg, Vessel
from planning.shipping.fleet import Call

END_OF_HORIZON = "end-of-horizon"  # the slot after a call's last one; it never opens

T = TypeVar("T")
Signatures = Mapping[str, tuple[str, ...]]  # the types of each action's parameters


class UnreadableStep(Exception):
    """A step that names no action or object of this encoding."""


class Lot(NamedTuple):
    """One vessel's load of some equipment. Lots, unlike a counter, can be taken at the same instant."""

    equipment: str
    number: int


class NamedPassage(NamedTuple):
    """A passage by the PDDL names of its parts. `leg` is that of its opportunity, and None if it is direct."""

    vessel: str
    call: str
    leg: str | None
    slot: str


class Objects:
    def __init__(self, passages: Passages) -> None:
        scenario, taken = passages.scenario, set[str]()
        self._fleet = {vessel.name: index for index, vessel in enumerate(scenario.vessels)}
        self.ports = Names(((port, safe_name(port, "port")) for port in scenario.ports()), taken)
        self.vessels = Names(((name, safe_name(name, "vessel")) for name in self._fleet), taken)
        self.slots = Names(
            ((slot, event_name(self.ports[slot.port], slot.time)) for slot in passages.slots), taken
        )
        self.opportunities = Names(
            (((o.kind, o.name), safe_name(o.name, o.kind)) for o in passages.opportunities), taken
        )
        self.legs: Names[tuple[str, Leg | SosLeg]] = Names(
            (
                ((opportunity.name, leg), f"{self.of(opportunity)}-leg{number}")
                for opportunity in passages.opportunities
                for number, leg in enumerate(opportunity.legs, start=1)
            ),
            taken,
        )
        self.lots = Names(
            (
                (Lot(opportunity.name, number), f"{self.of(opportunity)}-lot{number + 1}")
                for opportunity in passages.opportunities
                if opportunity.kind is Kind.EQUIPMENT
                for number in range(opportunity.uses)
            ),
            taken,
        )
        calls = dict.fromkeys(call for vessel in scenario.vessels for call in vessel.phase_out)
        self.calls: Names[Call] = Names(
            ((call, event_name(f"{self.ports[call.port]}-at", call.time)) for call in calls), taken
        )
        # A block's slots fall to the vessels in turn. No other name has an underscore.
        self.turns = [f"turn_{number}" for number in range(1, len(scenario.vessels) + 1)]
        self.of_type: dict[str, Mapping[str, object]] = {
            "vessel": self.vessels.things,
            "port": self.ports.things,
            "call": self.calls.things,
            "slot": self.slots.things | {END_OF_HORIZON: None},
            "sos": {
                name: key for name, key in self.opportunities.things.items() if key[0] is Kind.SOS
            },
            "sos-leg": {
                name: key for name, key in self.legs.things.items() if isinstance(key[1], SosLeg)
            },
            "equipment-leg": {
                name: key for name, key in self.legs.things.items() if isinstance(key[1], Leg)
            },
            "lot": self.lots.things,
            "turn": dict.fromkeys(self.turns),
        }

    def of(self, opportunity: Opportunity) -> str:
        return self.opportunities[opportunity.kind, opportunity.name]

    def named(self, passage: Passage) -> NamedPassage:
        leg = (
            self.legs[passage.opportunity.name, passage.leg]
            if passage.opportunity and passage.leg
            else None
        )
        return NamedPassage(
            self.vessels[passage.vessel.name],
            self.calls[passage.call],
            leg,
            self.slots[passage.slot],
        )

    def lots_for(self, vessel: Vessel, equipment: Opportunity) -> list[Lot]:
        """The lots that this vessel may load. Where there is one for every vessel, it has its own."""
        numbers = (
            [self._fleet[vessel.name]]
            if equipment.uses == len(self._fleet)
            else range(equipment.uses)
        )
        return [Lot(equipment.name, number) for number in numbers]

    def check_step(self, step: Step, signatures: Signatures, *, encoding: str) -> None:
        """Raise `UnreadableStep` unless the step has a time, a known action, and objects of the right types."""
        if step.name not in signatures:
            raise UnreadableStep(unknown(f"{encoding} action", step.name, signatures))
        types = signatures[step.name]
        if len(step.arguments) != len(types):
            wanted = f"{counted(len(types), 'argument')} ({', '.join(types)})"
            raise UnreadableStep(f"{step.name} takes {wanted}, not {len(step.arguments)}")
        if step.time is None:
            raise UnreadableStep(f"{step.name} has no time. Write steps as `12.5: ({step.name} …)`")
        for kind, name in zip(types, step.arguments, strict=True):
            look_up(self.of_type[kind], name, kind)


def look_up(things: Mapping[str, T], name: str, what: str) -> T:
    if name not in things:
        raise UnreadableStep(unknown(what, name, things))
    return things[name]
