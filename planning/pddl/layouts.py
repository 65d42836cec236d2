"""The layouts in which planners and libraries print steps. docs/plans.md shows an example of each.

Every function here reads one line, in lower case and with single spaces, and knows nothing of the lines around it.
It returns None if the line is not in its layout. `planning.pddl.scanner` decides which layout may apply where.
"""

import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from planning.pddl.plan import PLAN_END, Step

NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"

# SMTPlan's solver puts a question mark after a number that it has rounded.
_TIME = rf"(?P<time>{NUMBER})\?? ?: ?"
# LPG's log has `[D:12.5; C:0.1]`, with the cost after the duration.
_DURATION = rf"\[ ?(?:d: ?)?(?P<duration>{NUMBER})\?? ?(?:; ?c: ?{NUMBER} ?)?\]"
_COMMENT = r" ?(?:;.*)?"

# Between brackets, a name is anything that PDDL can tell from its surroundings. An action's name is no keyword,
# variable or operator, and no decimal number: those begin the formulas and the figures that logs are full of.
_NAME = r"[^ ();]++"
_ACTION = rf"(?![:?]|[-+*/<>=]+[ )]|[-+]?\d*\.\d+[ )]){_NAME}(?: {_NAME})*+"
# Without brackets, a name also ends at the punctuation that takes their place.
_LOOSE_NAME = r"[^ ();:,\[\]]++"
_LOOSE_WORDS = rf"{_LOOSE_NAME}(?: {_LOOSE_NAME})*+"
_CALL = rf"{_LOOSE_NAME}\([^()]*+\)"

# LPG closes one bracket too many in its files.
_BRACKETED = re.compile(
    rf"(?:{_TIME})?\( ?(?P<action>{_ACTION}) ?\) ?(?:{_DURATION})? ?\)?{_COMMENT}"
)
_ONE_OF_SEVERAL = re.compile(rf"(?:{_TIME})?\( ?(?P<action>{_ACTION}) ?\) ?(?:{_DURATION})? ?")
_COLUMNS = re.compile(rf"(?P<time>{NUMBER}) \((?P<action>{_ACTION})\) (?P<duration>{NUMBER})")
_TIMED_WORDS = re.compile(rf"{_TIME}(?P<action>{_CALL}|{_LOOSE_WORDS}) ?{_DURATION}{_COMMENT}")
_CALLED = re.compile(rf"(?:{_TIME})?(?P<action>{_CALL}|{_LOOSE_NAME})(?: {_DURATION})?")
_WITH_COST = re.compile(rf"(?P<action>{_ACTION}) \(\d+\)")
_NUMBERED = re.compile(
    rf"(?:step )?(?P<number>\d{{1,9}})[:.] (?P<action>\( ?{_ACTION} ?\)|{_LOOSE_WORDS})"
)
_PARALLEL = re.compile(rf"step \d+(?:\.\d+)?:(?P<calls>(?: {_CALL})*+)")

_WAITS = (
    re.compile(rf"{_TIME}-+ ?waiting ?-+ ?\[ ?(?P<until>{NUMBER}) ?\]{_COMMENT}"),
    re.compile(rf"\( ?(?P<time>{NUMBER}) ?, ?(?P<until>{NUMBER}) ?\) ?-+> ?waiting"),
)
_TIME_PASSING = re.compile(rf"{_TIME}advance-time ?{_DURATION}")
_END = re.compile(rf"{_TIME}\(?{PLAN_END.lower()}\)? ?(?:\[ ?0(?:\.0*)? ?\])?{_COMMENT}")

_REPR = re.compile(r"(?:plan: )?(?P<kind>sequential|timetriggered)plan\(\[(?P<items>.*)\]\)")
_FRACTION = r"fraction\(-?\d{1,99}, [1-9]\d{0,99}\)|\d{1,99}"
_REPR_ITEMS = {
    "sequential": re.compile(rf"(?P<action>{_CALL}|{_LOOSE_NAME})(?:, |$)"),
    "timetriggered": re.compile(
        rf"\((?P<time>{_FRACTION}), (?P<action>{_CALL}|{_LOOSE_NAME}), (?:none|(?P<duration>{_FRACTION}))\)(?:, |$)"
    ),
}
_WHOLE_PLAN = re.compile(
    r'\s*(?:\{ ?"(?:temporal|steps)"|(?:plan: )?(?:sequential|timetriggered)plan\()'
)

_MISTYPED_STEPS = (
    rf"(?:[-+]?[\d.,e]+ ?:? ?)?\( ?(?:{_ACTION} ?(?:\) ?\[.*)?)?",  # it stops before its last bracket
    r"[\d.]+ ?:",  # a time alone
    r"(?:[-+.]*\d[-+\d.,e]*|-?nan|-?inf) ?: ?(?:[(@]|-+ ?wait|-+$).*",  # a time, then what looks like a step
    rf"[\d.]+ ?\(\w[\w-]*(?: \w[\w-]*)+\) ?(?:\[.*)?|{PLAN_END.lower()}",  # no colon, or no time
    r"[a-z_][\w-]*(?: [a-z_][\w-]*)*\)",  # no opening bracket
    rf"{NUMBER} ?: ?[a-z_][\w-]*(?: [a-z_][\w-]*)+ ?\)? ?(?:\[[^\]]*\]?)?",  # no brackets
)
_MISTYPED = re.compile("|".join(_MISTYPED_STEPS))

# FF compiles a disjunctive goal into an action of this name, which the domain does not have.
_FF_GOAL_ACTION = "reach-goal"


class Layout(Enum):
    """How the steps of one plan are printed."""

    BRACKETED = auto()  # `0.5: (sail a b) [10]`, the competition's format
    TIMED_WORDS = auto()  # `0.5: sail a b [10]`
    CALLS = auto()  # `0.5: sail(a, b) [10]`
    WITH_COST = auto()  # `sail a b (1)`
    NUMBERED = auto()  # `step 0: SAIL A B`
    PARALLEL = auto()  # `STEP 0: sail(a,b) load(c)`


@dataclass(frozen=True)
class Wait:
    """A line that lets time pass from `start` until `until`."""

    start: float
    until: float


def bracketed(line: str, number: int) -> list[Step] | None:
    """A step in the competition's format. `number`, here and below, is the number of the line."""
    return _step_of(_BRACKETED.fullmatch(line), number)


def several_bracketed(line: str, number: int) -> list[Step] | None:
    """Steps in the competition's format that share a line, which VAL allows."""
    return _steps_in_a_row(_ONE_OF_SEVERAL, line.partition(";")[0], number, float) or None


def columns(line: str, number: int) -> list[Step] | None:
    """A time, an action in brackets and a duration, with no other punctuation."""
    return _step_of(_COLUMNS.fullmatch(line), number)


def timed_words(line: str, number: int) -> list[Step] | None:
    """A step that has a time and a duration, but no brackets around its action, as Nyx prints it."""
    return _step_of(_TIMED_WORDS.fullmatch(line), number)


def call(line: str, number: int) -> list[Step] | None:
    """A step as unified-planning prints it. An action without parameters is a single word."""
    return _step_of(_CALLED.fullmatch(line), number)


def with_cost(line: str, number: int) -> list[Step] | None:
    """A step of Fast Downward's log, which is followed by its cost."""
    return _step_of(_WITH_COST.fullmatch(line), number)


def numbered(line: str, number: int) -> tuple[int, list[Step]] | None:
    """The position and the step of a line in FF's or LAPKT's list. The position is not a time."""
    match = _NUMBERED.fullmatch(line)
    if match is None:
        return None
    steps = (
        [] if match["action"] == _FF_GOAL_ACTION else [_step(match["action"], None, None, number)]
    )
    return int(match["number"]), steps


def parallel(line: str, number: int) -> list[Step] | None:
    """One of Madagascar's parallel steps. Its actions can be applied in the order in which they are printed."""
    match = _PARALLEL.fullmatch(line)
    if match is None:
        return None
    return [_step(action, None, None, number) for action in re.findall(_CALL, match["calls"])]


def wait(line: str) -> Wait | None:
    """An `@PlanEND`, one of ENHSP's waiting lines, or Nyx's action that only advances time."""
    if match := _END.fullmatch(line):
        found = Wait(float(match["time"]), float(match["time"]))
    elif match := _TIME_PASSING.fullmatch(line):
        found = Wait(
            float(match["time"]), round(float(match["time"]) + float(match["duration"]), 9)
        )
    elif match := _WAITS[0].fullmatch(line) or _WAITS[1].fullmatch(line):
        found = Wait(float(match["time"]), float(match["until"]))
    else:
        return None
    return found if math.isfinite(found.until) else None


def begins_whole_plan(line: str) -> bool:
    """Whether the line begins like one that `whole_plan` reads. Only such a line can be very long."""
    return bool(_WHOLE_PLAN.match(line))


def whole_plan(line: str, number: int) -> tuple[list[Step], Wait | None] | None:
    """The steps and the end of a plan on one line: Kairos's JSON, or the `repr` of a plan of unified-planning."""
    if match := _REPR.fullmatch(line):
        steps = _steps_in_a_row(_REPR_ITEMS[match["kind"]], match["items"], number, _fraction)
        return None if steps is None else (steps, None)
    try:
        return _json_plan(json.loads(line), number)
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError):
        return None


def is_mistyped_step(line: str) -> bool:
    """Whether a line that is in no layout was probably meant as a step."""
    return bool(_MISTYPED.fullmatch(line))


def _json_plan(data: Any, number: int) -> tuple[list[Step], Wait | None]:
    """Kairos's JSON. Anything else raises one of the errors of a wrong key, type or value."""
    if not isinstance(data["steps"], list):
        raise TypeError("The steps are not a list.")
    steps = []
    for item in data["steps"]:
        read = bracketed(item["action"], number)
        if read is None:
            raise ValueError("The action cannot be read.")
        step = read[0]
        if data["temporal"]:
            step = replace(step, time=_finite(item["time"]), duration=_finite(item["duration"]))
        steps.append(step)
    if not (data["temporal"] and "end" in data):
        return steps, None
    end = _finite(data["end"])
    return steps, Wait(end, end)


def _finite(value: Any) -> float:
    number = float(value)
    if not math.isfinite(number):
        raise ValueError("The number is not finite.")
    return number


def _fraction(text: str) -> float:
    numerator, _, denominator = text.removeprefix("fraction(").removesuffix(")").partition(",")
    return int(numerator) / int(denominator or 1)


def _steps_in_a_row(
    pattern: re.Pattern[str], text: str, number: int, read_number: Callable[[str], float]
) -> list[Step] | None:
    """The steps of a text that consists of nothing but matches of `pattern`."""
    steps = []
    position = 0
    while position < len(text):
        match = pattern.match(text, position)
        read = _step_of(match, number, read_number)
        if match is None or read is None:
            return None
        steps += read
        position = match.end()
    return steps


def _step_of(
    match: re.Match[str] | None, number: int, read_number: Callable[[str], float] = float
) -> list[Step] | None:
    """The step in a match that has the group `action`, and perhaps `time` and `duration`."""
    if match is None:
        return None
    groups = match.groupdict()
    time = read_number(groups["time"]) if groups.get("time") else None
    duration = read_number(groups["duration"]) if groups.get("duration") else None
    if not (math.isfinite(time or 0) and math.isfinite(duration or 0)):
        return None
    return [_step(groups["action"], time, duration, number)]


def _step(action: str, time: float | None, duration: float | None, number: int) -> Step:
    """`action` is written as `sail a b`, `(sail a b)` or `sail(a, b)`."""
    if action.startswith("("):
        action = action[1:-1]
    elif action.endswith(")"):
        action = re.sub(r"[(),]", " ", action)
    name, *arguments = action.split()
    return Step(name, tuple(arguments), time, duration, number)
