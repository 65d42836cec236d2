"""The part of a scenario that goes into the PDDL: all of it, or what tightening leaves.

Tightening asks only what is reachable, and compares one vessel's ways to one slot. It never compares whole
itineraries, so it knows nothing of the optimum, yet each step keeps an optimal itinerary.
"""

from dataclasses import dataclass

import numpy as np

from planning.repositioning.itinerary import Kind
from planning.repositioning.passages import Opportunity, Passage, Passages, Slot
from planning.repositioning.scenario import Leg, SosLeg, Vessel
from planning.shipping.fleet import Call

_TIE = 1e-6  # dollars; the solver may take either of two passages this close


@dataclass(frozen=True)
class Choices:
    """What one vessel may do."""

    vessel: Vessel
    calls: list[Call]
    sails: list[Leg]
    runs: list[tuple[Opportunity, Leg | SosLeg]]


@dataclass(frozen=True)
class Scope:
    choices: list[Choices]
    slots: list[Slot]
    blocks: list[list[Slot]]
    passages: list[Passage] | None  # those that tightening keeps


def whole(passages: Passages) -> Scope:
    choices = [
        Choices(
            vessel,
            list(dict.fromkeys(vessel.phase_out)),
            [leg for leg in passages.scenario.legs if leg.vessel_class == vessel.vessel_class],
            [
                (each, leg)
                for each in passages.opportunities
                if each.uses
                for leg in each.legs_for(vessel)
            ],
        )
        for vessel in passages.scenario.vessels
    ]
    return Scope(
        choices, passages.slots, [passages.slots[block] for block in passages.blocks()], None
    )


def tightened(passages: Passages) -> Scope:
    """Only blocks that the fleet can fill, and for each vessel, slot and opportunity only the cheapest passage."""
    costs = passages.costs
    useful = np.isfinite(costs)
    useful[:, 1:] &= costs[:, 1:] <= costs[:, :1] + _TIE
    reachable = np.asarray(useful.any(axis=1))
    takeable = np.zeros_like(reachable)
    blocks = []
    for block in passages.blocks():
        takeable[:, block] |= (fits := _fitting(reachable[:, block]))
        if fits.any():
            blocks.append(passages.slots[block])
    if not blocks:
        return whole(passages)
    kept = [passages.passage(*index) for index in np.argwhere(useful & takeable[:, None]).tolist()]
    legs = {leg.key: leg for leg in passages.scenario.legs}
    by_vessel: dict[str, list[Passage]] = {vessel.name: [] for vessel in passages.scenario.vessels}
    for passage in kept:
        by_vessel[passage.vessel.name].append(passage)
    slots = sorted({slot for block in blocks for slot in block})
    return Scope([_choices(own, legs) for own in by_vessel.values()], slots, blocks, kept)


def _fitting(reachable: np.ndarray) -> np.ndarray:
    """Which `[vessel, slot]` pairs of one block occur in some way of filling it.

    A vessel can wait, so it reaches every slot from its first. When exactly k vessels reach the first k slots, they
    are needed there and cannot take a later one.
    """
    arrived = reachable.sum(axis=0)
    needed = np.arange(1, len(reachable) + 1)
    fits: np.ndarray = reachable & (arrived >= needed).all()
    for last in np.flatnonzero(arrived == needed):
        fits[reachable[:, last], last + 1 :] = False
    return fits


def _choices(passages: list[Passage], legs: dict[tuple[str, str, str], Leg]) -> Choices:
    vessel = passages[0].vessel
    ways = {(p.call.port, p.leg, p.slot.port): p for p in passages}.values()
    sails = {
        (step.origin, step.destination)
        for way in ways
        for step in way.route()
        if step.kind is Kind.SAIL
    }
    return Choices(
        vessel,
        sorted({passage.call for passage in passages}, key=lambda call: (call.time, call.port)),
        [legs[vessel.vessel_class, *ports] for ports in sorted(sails)],
        list(
            {
                (p.opportunity.name, p.leg): (p.opportunity, p.leg)
                for p in passages
                if p.opportunity and p.leg
            }.values()
        ),
    )
