"""The encodings by name."""

from planning.encodings.arc_models import Classical, Graph
from planning.encodings.base import Encoding
from planning.encodings.envelopes import Forward, Reversed
from planning.encodings.process import Process
from planning.encodings.timetable import CHOOSE_BLOCK, Timetable
from planning.errors import InputError, unknown
from planning.pddl.plan import Plan, in_time_order

ENCODINGS: dict[str, type[Encoding]] = {
    each.name: each for each in (Forward, Reversed, Timetable, Graph, Process, Classical)
}


def encoding_named(name: str) -> type[Encoding]:
    if (encoding := ENCODINGS.get(name.strip().lower())) is None:
        raise InputError(unknown("encoding", name, ENCODINGS))
    return encoding


def encoding_of(plan: Plan) -> type[Encoding]:
    """The encoding whose actions the plan uses."""
    for step in in_time_order(plan):
        if "_" in step.name and not step.arguments:
            # Temporal planners give every step of a sequential plan one token duration.
            return Graph if len({each.duration for each in plan}) > 1 else Classical
        if step.name == CHOOSE_BLOCK or any(name.startswith("turn_") for name in step.arguments):
            return Timetable
        if step.name in ("choose-phasein-port", "hotel-cost-calc-phase-out"):
            return Forward
        if step.name == "hotel-cost-calc-phase-in":
            return Reversed
        if step.name == "phase-in" or step.name.startswith(("start-", "end-")):
            return Process
    ends = [step.name for step in in_time_order(plan) if step.name.startswith("phase-")]
    return Reversed if ends and ends[0] != "phase-out" else Forward
