"""Why a planner's run ended, and the line of its log that shows it."""

import re
import signal
from collections.abc import Mapping
from enum import StrEnum

from planning.pddl.phrases import GOAL_ALREADY_HOLDS
from planning.status import Status


class Outcome(StrEnum):
    """How a run ended. It says nothing of the plans that were found before."""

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

# Patterns to seek in a log, each with the outcome that it shows. The first that is found decides.
Signs = tuple[tuple[Outcome, str], ...]

_OUT_OF_MEMORY = (
    r"bad_alloc|OutOfMemoryError|MemoryError|out of memory|memory allocation of \d+ bytes failed",
)

# The planner understands the input, and refuses something in it.
_REFUSALS = (
    # Python's "unsupported operand" is a crash, and LPG calls an open precondition an "unsupported fact".
    r"\bunsupported\b(?! operand| (?:numeric |timed )?fact)",
    # ENHSP goes on with another heuristic.
    r"(?<!input heuristic is )not (?:yet |currently |fully )?(?:supported|implemented)",
    r"(?:does not|doesn't|do not|don't|cannot|can't) (?:yet |currently |fully )?(?:support|handle)",
    r"the planner only supports",  # POPF, OPTIC and COLIN, of continuous effects
    r"not handled yet",  # LPG
    r"can't be handled by this version|not an ADL problem|not a linear task",  # FF, Metric-FF and LPG
    r"sorry, this (?:is not allowed|version of FF does not allow)",  # Metric-FF
    r"increase MAX_(?!PLAN_LENGTH)",  # FF's family, on a task that exceeds a size that was compiled in
    r"unknown keyword in domain definition",  # pyperplan, of functions and durative actions
    r"UnsupportedOperationException|NotImplementedError",
    r"UPUnsupportedProblemTypeError|UPNoSuitableEngineAvailableException|UNSUPPORTED_PROBLEM",  # unified-planning
)

# The planner finds a mistake in the input.
_PARSE_ERRORS = (
    r"syntax error|pars(?:e|er|ing) ?error|could not parse|critical errors",
    r"undeclared(?! requirement)|invalid requirement|type (?:problem|errors)",
    r"\.pddl:\d+:\d+: error",  # Kairos
)
# The same in vaguer words, which are the evidence only if nothing more exact was said.
_INPUT_ERRORS = (
    r"a (?:bug|type error|maths error) has been encountered in",  # POPF, OPTIC and COLIN
    r"check input files|illegal (?:goal formula|initial state)|has illegal (?:effects|precondition)",  # FF's family
    r"SemanticError",  # pyperplan
)

_CRASHES = (
    r"segmentation fault|core dumped|assertion .*failed|terminate called|panicked at|^cannot start ",
)
_EXCEPTIONS = (r"^(?:exception in thread \S+ )?[\w.]+(?:error|exception)(?::|$)",)
_BAD_COMMAND_LINES = (r"^usage:|unrecogni[sz]ed (?:command-line )?(?:switch|option|argument)",)

# POPF's "unsolvable by EHC" is about one incomplete search, and so is unified-planning's "incompletely".
_UNSOLVABLE = (r"unsolvable(?! by EHC|_incompletely)|no plan will solve|no solution exists",)
_GIVING_UP = (r"no (?:solution|plan)|plan not found|cost: notfound|gave up|giving up|unsolvable",)

# In order of precedence: planners that fail often go on to print "unsolvable".
_COMMON_SIGNS: Signs = tuple(
    (outcome, "|".join(patterns))
    for outcome, patterns in (
        (Outcome.MEMORY_LIMIT, _OUT_OF_MEMORY),
        (Outcome.UNSUPPORTED_FEATURE, _REFUSALS),
        (Outcome.REJECTED_INPUT, _PARSE_ERRORS),
        (Outcome.REJECTED_INPUT, _INPUT_ERRORS),
        (Outcome.CRASH, _CRASHES),
        (Outcome.CRASH, _EXCEPTIONS),
        (Outcome.CRASH, _BAD_COMMAND_LINES),
        (Outcome.CLAIMED_UNSOLVABLE, _UNSOLVABLE),
        (Outcome.GAVE_UP, _GIVING_UP),
    )
)
_COMPLAINT = r"\b(?:error|invalid|expected)\b"

# A planner may abort on purpose after it has reported one of these.
_REASONS_TO_ABORT = (Outcome.MEMORY_LIMIT, Outcome.UNSUPPORTED_FEATURE, Outcome.REJECTED_INPUT)
# An anytime planner ends in one of these ways when it finds no better plan.
_ENDS_OF_SEARCH = (Outcome.GAVE_UP, Outcome.CLAIMED_UNSOLVABLE)

_EVIDENCE_LENGTH = 300  # characters


def diagnose(
    log: str, code: int | None, has_plan: bool, signs: Signs, exits: Mapping[int, Outcome]
) -> tuple[Outcome, str | None]:
    """The outcome of a planner that ended by itself, and the line of its log that shows it.

    Args:
        log: What the planner printed.
        code: Its exit status, or minus the number of the signal that killed it.
        has_plan: Whether it gave a plan.
        signs: Patterns for this planner's log, which come before those that all planners share.
        exits: What this planner's exit statuses mean.
    """
    seen = [
        (outcome, line) for outcome, sign in signs + _COMMON_SIGNS if (line := line_with(sign, log))
    ]
    last_line = log.strip().rpartition("\n")[2].strip()[:_EVIDENCE_LENGTH] or None
    if code is not None and code < 0:
        for outcome, line in seen:
            if outcome in _REASONS_TO_ABORT:
                return outcome, line
        return _crash(f"killed by {_signal_name(-code)}", last_line)
    meant = None if code is None else exits.get(code)
    if has_plan and (code == 0 or meant in _ENDS_OF_SEARCH or says_goal_already_holds(log)):
        return Outcome.FINISHED, None
    if meant is not None:
        shown = next((line for outcome, line in seen if outcome is meant), None)
        complaint = line_with(_COMPLAINT, log) if meant is Outcome.REJECTED_INPUT else None
        return meant, shown or complaint or last_line
    if seen:
        return seen[0]
    if code:
        return _crash(f"exit status {code}", last_line)
    return Outcome.GAVE_UP, last_line


def says_goal_already_holds(log: str) -> bool:
    """Whether the planner stopped before its search, as FF and LPG do: with status 1, and without a plan file."""
    return line_with(GOAL_ALREADY_HOLDS.pattern, log) is not None


def line_with(pattern: str, log: str) -> str | None:
    """The first line that matches, in any case. Of a long line, only the part around the match."""
    match = re.search(pattern, log, re.IGNORECASE | re.MULTILINE)
    if match is None:
        return None
    line_start = log.rfind("\n", 0, match.start()) + 1
    start = max(line_start, match.start() - _EVIDENCE_LENGTH // 2)
    return log[start : start + _EVIDENCE_LENGTH].partition("\n")[0].strip()


def _crash(cause: str, last_line: str | None) -> tuple[Outcome, str]:
    return Outcome.CRASH, f"{cause} after: {last_line}" if last_line else cause


def _signal_name(number: int) -> str:
    return signal.Signals(number).name if number in set(signal.Signals) else f"signal {number}"
