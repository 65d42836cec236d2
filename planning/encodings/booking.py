"""The `exact` dialect of the encodings whose plans choose their speeds.

The true cost of a vessel's route, at its best speeds, is a constant once its call, its opportunity and its slot are
known. So a plan in this dialect begins by booking: it chooses the block, and then a passage into each of its slots, and
pays for them. Then the clock runs, and the usual actions must sail what was booked. Without its booking steps, it is a
plan of the full PDDL.

A last step waits for the end of the timetable. Kairos counts each timed literal, or each tick of a process, that a
plan must wait for as a step. Without this one, every booking would seem to lead away from the goal.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from planning.encodings.clock import EPSILON
from planning.encodings.facts import next_slots
from planning.encodings.objects import Lot, Objects, Signatures, UnreadableStep
from planning.pddl.plan import Plan, Step
from planning.repositioning.passages import Passage

BOOK_BLOCK = "book-block"
CLOSE_HORIZON = "close-horizon"
SIGNATURES: Signatures = {
    BOOK_BLOCK: ("slot", "port"),
    CLOSE_HORIZON: (),
    "book-sail": ("vessel", "call", "slot", "slot"),
    "book-sail-on-service": ("vessel", "call", "sos", "sos-leg", "slot", "slot"),
    "book-sail-with-equipment": (
        "vessel",
        "call",
        "lot",
        "equipment-leg",
        "port",
        "port",
        "slot",
        "slot",
    ),
}
_ROOM = 0.1  # between the end of booking and the first instant, for an envelope to start before that window opens


@dataclass(frozen=True)
class BookingTime:
    """Booking `closes` before anything else happens. Where the scenario begins sooner, it is put off by `delay`."""

    closes: float
    delay: int


def booking_time(*, vessels: int, first_instant: float) -> BookingTime:
    """`first_instant` is the earliest time in the full PDDL at which a timetable has anything."""
    needed = (vessels + 2) * EPSILON
    if first_instant >= needed + _ROOM:
        return BookingTime(closes=needed, delay=0)
    delay = math.ceil(needed)
    # Without the delay, the steps that follow must still come after time 0.
    return BookingTime(closes=delay + 2 * EPSILON, delay=delay)


def is_booked(plan: Plan) -> bool:
    """Whether the plan is in this dialect."""
    return any(step.name in SIGNATURES for step in plan)


def booking_steps(
    objects: Objects, taken: Sequence[tuple[Passage, Lot | None]], *, backwards: bool
) -> Iterator[Step]:
    """The steps that book these passages, which are in the order of their slots."""
    following = next_slots(objects, backwards=backwards)
    in_order = taken[::-1] if backwards else taken
    first_passage, _ = in_order[0]
    first_slot = first_passage.slot
    yield Step(BOOK_BLOCK, (objects.slots[first_slot], objects.ports[first_slot.port]), time=0.0)
    for position, (passage, lot) in enumerate(in_order, start=1):
        named = objects.named(passage)
        action, opportunity = _booking_action(objects, passage, lot)
        arguments = (named.vessel, named.call, *opportunity, named.slot, following[passage.slot])
        yield Step(action, arguments, time=position * EPSILON)


def _booking_action(
    objects: Objects, passage: Passage, lot: Lot | None
) -> tuple[str, tuple[str, ...]]:
    """The action that books the passage, and the arguments that name its opportunity."""
    if passage.opportunity is None or passage.leg is None:
        return "book-sail", ()
    leg = objects.legs[passage.opportunity.name, passage.leg]
    if lot is None:
        return "book-sail-on-service", (objects.of(passage.opportunity), leg)
    ports = objects.ports[passage.leg.origin], objects.ports[passage.leg.destination]
    return "book-sail-with-equipment", (objects.lots[lot], leg, *ports)


def without_kept_bookings(objects: Objects, plan: Plan, *, closes: float) -> Plan:
    """The plan without the bookings that it makes by the time `closes`, and keeps. Others stay, to be refused."""
    steps_of: dict[str, list[Step]] = {vessel: [] for vessel in objects.vessels.things}
    for step in plan:
        if step.name not in SIGNATURES:
            for vessel in steps_of.keys() & set(step.arguments):
                steps_of[vessel].append(step)
    return tuple(
        step
        for step in plan
        if not (_is_in_time(step, closes) and _is_kept_booking(objects, step, steps_of))
    )


def _is_in_time(step: Step, closes: float) -> bool:
    return step.name == CLOSE_HORIZON or (step.time or 0.0) <= closes + EPSILON


def _is_kept_booking(objects: Objects, step: Step, steps_of: dict[str, list[Step]]) -> bool:
    try:
        objects.check_step(step, SIGNATURES, encoding="booking")
    except UnreadableStep:
        return False
    if step.name == CLOSE_HORIZON:
        return True
    if step.name == BOOK_BLOCK:
        return any(step.arguments[0] in _slots_entered(steps) for steps in steps_of.values())
    vessel, call, *opportunity, slot, _next_slot = step.arguments
    if step.name == "book-sail-with-equipment":
        del opportunity[1]  # The move names the leg by its ports.
    steps = steps_of[vessel]
    leaves_at_call = any(each.name == "phase-out" and call in each.arguments for each in steps)
    return leaves_at_call and slot in _slots_entered(steps) and _takes(steps, opportunity)


def _slots_entered(steps: list[Step]) -> set[str]:
    return {
        name for step in steps if step.name.startswith("phase-in") for name in step.arguments[2:3]
    }


def _takes(steps: list[Step], opportunity: list[str]) -> bool:
    """Whether a vessel's steps take this opportunity; or take none, if it is empty."""
    moves = [
        step for step in steps if step.name.endswith(("sail-on-service", "sail-with-equipment"))
    ]
    if not opportunity:
        return not moves
    return any(list(move.arguments[1 : 1 + len(opportunity)]) == opportunity for move in moves)


def broken_booking(objects: Objects, step: Step) -> UnreadableStep:
    """What is wrong with a booking that `without_kept_bookings` left in a plan."""
    try:
        objects.check_step(step, SIGNATURES, encoding="booking")
    except UnreadableStep as error:
        return error
    return UnreadableStep(
        f"this {step.name} comes after booking has closed, or the plan does not sail what it books"
    )


def delayed(plan: Plan, delay: float) -> Plan:
    """The plan with all but its booking steps put off by `delay`, which may be negative."""
    return tuple(
        step
        if step.time is None or step.name in SIGNATURES
        else replace(step, time=round(step.time + delay, 9))
        for step in plan
    )
