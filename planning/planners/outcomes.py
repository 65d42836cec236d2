"""Why a planner's run ended, and the line of its log that shows it."""

import re
import signal
from collections.abc import Mapping
from enum import StrEnum

from planning.status import Status


class Outcome(StrEnum):
    FINISHED = "finished"
    REACHED_OPTIMUM = "reached_optimum"  # stopped by us, as no better plan exists
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    OUTPUT_LIMIT = "output_limit"
    INTERRUPTED = "interrupted"
    CLAIMED_UNSOLVABLE = "claimed_unsolvable"
    GAVE_UP = "gave_up"
    REJECTED_INPUT = "rejected_input"
    UNSUPPORTED_FEATURE = "unsupported_feature"
    CRASH = "crash"

    @property
    def status(self) -> Status:
        """The status of a run that ends so without a plan."""
        return _STATUSES.get(self, Status.NO_PLAN)


_STATUSES = {
    Outcome.TIME_LIMIT: Status.TIMEOUT,
    Outcome.MEMORY_LIMIT: Status.OUT_OF_MEMORY,
    Outcome.OUTPUT_LIMIT: Status.CRASHED,
    Outcome.REJECTED_INPUT: Status.UNSUPPORTED,
    Outcome.UNSUPPORTED_FEATURE: Status.UNSUPPORTED,
    Outcome.CRASH: Status.CRASHED,
}

Signs = tuple[tuple[Outcome, str], ...]

# In order of precedence: planners that fail often go on to print "unsolvable".
_COMMON_SIGNS: Signs = (
    (
        Outcome.MEMORY_LIMIT,
        r"bad_alloc|OutOfMemoryError|MemoryError|out of memory|memory allocation of \d+ bytes failed",
    ),
    (Outcome.UNSUPPORTED_FEATURE, r"\bunsupported\b|not (?:yet |currently )?supported|does not support|cannot handle"),
    (
        Outcome.REJECTED_INPUT,
        r"syntax error|pars(?:e|ing) ?error|undeclared(?! requirement)|critical errors|type (?:problem|errors)"
        r"|could not parse|invalid requirement|\.pddl:\d+:\d+: error",
    ),
    (Outcome.CRASH, r"segmentation fault|core dumped|assertion .*failed|terminate called|panicked at|^cannot start "),
    (Outcome.CRASH, r"^(?:exception in thread \S+ )?[\w.]+(?:error|exception)(?::|$)"),
    (Outcome.CRASH, r"^usage:|unrecogni[sz]ed (?:command-line )?(?:switch|option|argument)"),
    (Outcome.CLAIMED_UNSOLVABLE, r"unsolvable|no plan will solve|no solution exists"),
    (Outcome.GAVE_UP, r"no (?:solution|plan)|gave up|giving up"),
)
_COMPLAINT = r"\b(?:error|invalid|expected)\b"


def diagnose(
    log: str, code: int | None, has_plan: bool, signs: Signs, exits: Mapping[int, Outcome]
) -> tuple[Outcome, str | None]:
    """The outcome of a planner that ended by itself. `signs` and `exits` are what is known of this planner."""
    seen = [(outcome, line) for outcome, sign in signs + _COMMON_SIGNS if (line := line_with(sign, log))]
    last = log.strip().rpartition("\n")[2].strip()[:300] or None
    if code is not None and code < 0:
        cause = next((pair for pair in seen if pair[0] in (Outcome.MEMORY_LIMIT, Outcome.REJECTED_INPUT)), None)
        return cause or (Outcome.CRASH, f"killed by {_signal_name(-code)}" + (f" after: {last}" if last else ""))
    if has_plan and (code == 0 or exits.get(code or 0) in (Outcome.GAVE_UP, Outcome.CLAIMED_UNSOLVABLE)):
        return Outcome.FINISHED, None
    if code is not None and code in exits:
        shown = next((line for outcome, line in seen if outcome is exits[code]), None)
        complaint = line_with(_COMPLAINT, log) if exits[code] is Outcome.REJECTED_INPUT else None
        return exits[code], shown or complaint or last
    if seen:
        return seen[0]
    return (
        (Outcome.CRASH, f"exit status {code}" + (f" after: {last}" if last else ""))
        if code
        else (Outcome.GAVE_UP, last)
    )


def line_with(pattern: str, log: str) -> str | None:
    if not (match := re.search(pattern, log, re.IGNORECASE | re.MULTILINE)):
        return None
    start = max(log.rfind("\n", 0, match.start()) + 1, match.start() - 150)
    return log[start : start + 300].partition("\n")[0].strip()


def _signal_name(number: int) -> str:
    return signal.Signals(number).name if number in set(signal.Signals) else f"signal {number}"
