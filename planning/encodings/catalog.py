"""The one list of encodings. The command line, pairing, suites and reports learn of them here."""

from planning.encodings.base import Encoding
from planning.encodings.classical import Classical
from planning.encodings.forward import Forward
from planning.encodings.graph import Graph
from planning.encodings.process import Process
from planning.encodings.reversed import Reversed
from planning.encodings.timetable import Timetable
from planning.errors import InputError, unknown
from planning.pddl.plan import Plan, in_time_order

# `plan` takes the first of these that its planner reads, so a new one goes last.
_IN_ORDER_OF_PREFERENCE: tuple[type[Encoding], ...] = (
    Graph,
    Classical,
    Timetable,
    Reversed,
    Forward,
    Process,
)
ENCODINGS = {encoding.name: encoding for encoding in _IN_ORDER_OF_PREFERENCE}


def encoding_named(name: str) -> type[Encoding]:
    """The encoding of this name, in any letter case. Raises an `InputError` if there is none."""
    encoding = ENCODINGS.get(name.strip().lower())
    if encoding is None:
        raise InputError(unknown("encoding", name, ENCODINGS))
    return encoding


def encoding_of(plan: Plan) -> type[Encoding]:
    """The encoding whose actions the plan uses, by the first step that one of them recognises."""
    steps = in_time_order(plan)
    for step in steps:
        # The newest first, since older ones were written without knowing of its actions.
        for encoding in reversed(ENCODINGS.values()):
            if encoding.recognises(step, plan):
                return encoding
    # Only steps that `forward` and `reversed` share are left, and their order tells the two apart.
    events = [step.name for step in steps if step.name.startswith("phase-")]
    begins_with_phase_in = bool(events) and events[0] != "phase-out"
    return Reversed if begins_with_phase_in else Forward
