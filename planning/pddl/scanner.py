"""Finds the plans in a text as it grows, line by line.

A line is a step, a wait, a heading that announces a plan, a comment, a broken step, or chatter: anything else that a
planner prints. Steps without brackets look like chatter, so they count only where a plan is due.
"""

import re
from bisect import bisect_left
from dataclasses import dataclass, field

from planning.pddl import layouts, phrases
from planning.pddl.layouts import Layout, Wait
from planning.pddl.plan import PLAN_END, Plan, Step

MAX_LINE = 100_000  # characters of a line that are read
MAX_WHOLE_PLAN_LINE = 100_000_000  # the same, where one line holds a whole plan

_LINE_START = 100  # characters that suffice to tell those two kinds of line apart
_TIME_DIGITS = 9  # so that 0.1 + 0.2 is not later than 0.3
_CURSOR_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_FILE_MARKS = "\x1a\ufeff"  # Windows' end of file and byte order mark
_TAB_SEPARATED = re.compile(r"[^\t]*\t[^\t]+\t[^\t]+")
_STUMP = re.compile(
    r"[\d.]+|step(?: \d+:?)?"
)  # the beginning of a step, which is harmless anywhere but at the end


def without_colours(text: str) -> str:
    """The text without a terminal's codes for colours and cursor movements."""
    return _CURSOR_CODES.sub("", text)


@dataclass
class Found:
    """A plan in a text."""

    steps: list[Step]  # its actions
    announced: bool = False  # a heading precedes it
    closed: bool = False  # something follows it, so that it cannot have been cut off
    summed_up: bool = False  # a comment with its cost follows its last step
    timed: bool = False
    end: Step | None = None  # its `PLAN_END`, whether or not that comes after the last action
    first_line: int = 0
    last_line: int = 0

    @property
    def plan(self) -> Plan:
        """The actions, and then the `PLAN_END` if it is later than the last one's start."""
        if self.end is None:
            return tuple(self.steps)
        # A duration may be printed on an instantaneous action, which only the domain can tell.
        last_start = max((step.time or 0 for step in self.steps), default=0)
        if round(self.end.time or 0, _TIME_DIGITS) > round(last_start, _TIME_DIGITS):
            return (*self.steps, self.end)
        return tuple(self.steps)

    def extend_to(self, end: Step) -> None:
        """Take this `PLAN_END`, unless the plan has a later one."""
        if self.end is None or (end.time or 0) >= (self.end.time or 0):
            self.end = end

    def touching(self, lines: list[int]) -> list[int]:
        """Those of the ascending line numbers that are in this plan or next to it."""
        return lines[
            bisect_left(lines, self.first_line - 1) : bisect_left(lines, self.last_line + 2)
        ]


@dataclass
class _Lines:
    """Joins the pieces of a text into whole lines, in bounded memory."""

    pieces: list[str] = field(default_factory=list)  # of the line that has not ended yet
    size: int = 0
    start: str = ""

    def complete(self, text: str) -> str:
        """The lines that `text` completes, each with its newline."""
        ended, newline, rest = text.rpartition("\n")
        lines = self.take_rest() + ended + newline if newline else ""
        self.start += rest[: _LINE_START - len(self.start)]
        if rest and self.size < _limit_for(self.start.lower()):
            self.pieces.append(rest)
            self.size += len(rest)
        return lines

    def take_rest(self) -> str:
        rest = "".join(self.pieces)
        self.pieces = []
        self.size = 0
        self.start = ""
        return rest


@dataclass
class _EmptyPlanSigns:
    """What a text has said for the empty plan. None of it counts if the text has steps."""

    stated: bool = (
        False  # it says so, or gives a figure of no steps for a plan that it has announced
    )
    hinted: bool = False  # it gives such a figure for no plan in particular
    steps_due: bool = False  # steps would come next, if there were any
    plan_announced: bool = False  # and not denied since


class PlanScanner:
    """Takes a text in pieces. `found` has the plans so far, of which the last may still grow."""

    def __init__(self) -> None:
        self.found: list[Found] = []
        self.broken: list[int] = []  # lines that begin like a step and are none
        self.stray: int | None = None  # the first line of chatter
        self.is_log = False
        self.cut_off = False  # the text stops in the middle of a step
        self.denies = 0  # the last line that says that there is no plan, or reports an error
        self.opens_with_summary = False  # as Kairos does, which announces only its later plans
        self._lines = _Lines()
        self._line = 0
        self._open: Found | None = None
        self._layout: Layout | None = (
            None  # of the open plan, or of the one that a heading has announced
        )
        self._position = 0  # of the last step in a numbered list
        self._last_time: float | None = None  # of the open plan's last line
        self._first_time = 0.0  # of the latest plan's first line
        self._time_reached = 0.0  # by the latest plan's last line
        self._interrupted = False  # only chatter has followed the latest plan, which is timed
        self._interrupted_layout: Layout | None = None
        self._announced = False  # a heading has come, and its plan has not
        self._at_heading = False  # only comments have followed that heading
        self._in_other_list = False
        self._in_error_report = False
        self._empty = _EmptyPlanSigns()

    def feed(self, text: str) -> None:
        """Read the next piece of the text."""
        lines = self._lines.complete(text).lower()
        if self._is_all_chatter(lines):
            # A flood is not worth a look at each line. Only its last one bears on what follows.
            last_start = lines.rstrip().rfind("\n") + 1
            self._line += lines.count("\n", 0, last_start)
            lines = lines[last_start:]
        for line in lines.split("\n")[:-1]:
            self._read(line)

    def finish(self) -> None:
        """The text ends here, perhaps in the middle of a line."""
        raw = self._lines.take_rest().lower()
        if self._stops_in_a_step(_tidied(raw)):
            self._line += 1
            self._break()
        else:
            self._read(raw)

    def plans(self) -> list[Found]:
        """The plans in `found` that are not chatter in brackets, which looks like an untimed step."""
        certain = [found for found in self.found if found.announced or found.timed]
        if certain or not self.is_log:
            return certain or list(self.found)
        if self._empty.stated:
            return []
        # POPF and OPTIC name a goal on a line of its own, and then say that it cannot be reached.
        return [found for found in self.found if found.last_line > self.denies]

    def garbled(self) -> list[int]:
        """The broken lines in or next to a plan, apart from one at which the text is cut off."""
        broken = self.broken[:-1] if self.cut_off else self.broken
        return sorted({line for found in self.plans() for line in found.touching(broken)})

    @property
    def announces_empty_plan(self) -> bool:
        """Success alone is not enough: a planner may have put its plan in a file, or in a form that we cannot read."""
        if self.broken or self.plans():
            return False
        undenied = self._empty.plan_announced or not self.denies
        return (
            self._empty.stated
            or (self._empty.steps_due and undenied)
            or (self._empty.hinted and not self.denies)
        )

    def _is_all_chatter(self, lines: str) -> bool:
        if not self.stray or self._open or self._at_heading or self._empty.steps_due:
            return False
        if self._interrupted and self._interrupted_layout in (Layout.TIMED_WORDS, Layout.CALLS):
            return False
        return not any(word in lines for word in phrases.WORTH_A_LOOK)

    def _stops_in_a_step(self, last_line: str) -> bool:
        if not (self._open or self._at_heading):
            return False
        if self._layout is Layout.WITH_COST and last_line[:1].isalpha():
            return layouts.with_cost(last_line, self._line) is None
        return bool(_STUMP.fullmatch(last_line))

    def _read(self, raw: str) -> None:
        self._line += 1
        line = _tidied(raw)
        if not line:
            return
        if layouts.begins_whole_plan(line):
            self._read_whole_plan(line)
        elif line.startswith(";") or not (self._read_wait(line) or self._read_steps(line, raw)):
            self._read_remark(line)

    def _read_whole_plan(self, line: str) -> None:
        self._close()
        self._interrupted = False
        self.is_log = True
        read = layouts.whole_plan(line, self._line)
        if read is None:
            self._break()
            return
        steps, wait = read
        self._announced = True
        self._plan_to_extend(steps[0].time if steps else None).steps += steps
        if wait:
            self._set_end(self.found[-1], wait)
        self._close()

    def _read_wait(self, line: str) -> bool:
        wait = layouts.wait(line)
        if wait is None:
            return False
        if self._open and not self._open.timed and not self.is_log:
            self._break()  # Steps without times cannot have an end time.
            return True
        if self._open and not self._open.timed:
            self._close()
        self._resume_if_continued(wait.start, wait.until)
        self._set_end(self._plan_to_extend(wait.start), wait)
        return True

    def _set_end(self, found: Found, wait: Wait) -> None:
        found.extend_to(Step(PLAN_END, time=wait.until, line=self._line))
        self._time_reached = wait.until

    def _goes_on(self, start: float, until: float) -> bool:
        """Whether a line with these times continues a plan that chatter has interrupted."""
        return self._interrupted and start >= self._time_reached and until > self._first_time

    def _resume_if_continued(self, start: float, until: float) -> None:
        if self._goes_on(start, until):
            self._open = self.found[-1]
            self._open.closed = False
            self._layout = self._interrupted_layout

    def _steps_in_interrupted_layout(self, line: str, raw: str) -> tuple[Layout, list[Step]] | None:
        layout = self._interrupted_layout if self._interrupted else None
        if layout is Layout.TIMED_WORDS:
            steps = layouts.timed_words(line, self._line)
        elif layout is Layout.CALLS and raw[:1].isspace():
            steps = layouts.call(line, self._line)
        else:
            return None
        if steps and steps[0].time is not None and self._goes_on(steps[0].time, steps[0].time):
            return layout, steps
        return None

    def _read_steps(self, line: str, raw: str) -> bool:
        """Add the line's steps to a plan, and say whether it was a line of steps."""
        read = (
            self._steps_in_current_layout(line, raw)
            or self._steps_in_any_layout(line, raw)
            or self._steps_in_interrupted_layout(line, raw)
        )
        if read is None:
            return False
        layout, steps = read
        if steps and self._is_chatter_in_brackets(line, steps[0]):
            self._note_chatter(line)
            return True
        for step in steps:
            self._add(step)
        if not steps:
            self._plan_to_extend(None)
        self._layout = layout if self._open else None
        return True

    def _steps_in_current_layout(self, line: str, raw: str) -> tuple[Layout, list[Step]] | None:
        steps = None
        match self._layout:
            case Layout.WITH_COST:
                steps = layouts.with_cost(line, self._line)
            case Layout.TIMED_WORDS:
                steps = layouts.timed_words(line, self._line)
            case Layout.PARALLEL:
                steps = layouts.parallel(line, self._line)
            case Layout.NUMBERED:
                steps = self._numbered_step(line, self._position + 1)
            case Layout.CALLS if raw[:1].isspace() or "(" in line or ": " in line:
                # Only its indentation tells an action without parameters from a word of chatter.
                steps = layouts.call(line, self._line)
        return None if self._layout is None or steps is None else (self._layout, steps)

    def _steps_in_any_layout(self, line: str, raw: str) -> tuple[Layout, list[Step]] | None:
        if steps := layouts.bracketed(line, self._line):
            return Layout.BRACKETED, steps
        # Chatter hardly ever has a step's three fields with tabs between them.
        has_tabs = bool(_TAB_SEPARATED.fullmatch(raw.strip()))
        is_due = self._at_heading or not self.stray
        if has_tabs and (steps := layouts.columns(line, self._line)):
            return Layout.BRACKETED, steps
        if (is_due or self._open) and (steps := layouts.several_bracketed(line, self._line)):
            return Layout.BRACKETED, steps
        if self._open and self._open.steps:
            return None  # A plan does not change its layout.
        if (is_due or has_tabs) and (steps := layouts.timed_words(line, self._line)):
            return Layout.TIMED_WORDS, steps
        if not is_due:
            return None
        if (steps := layouts.parallel(line, self._line)) is not None:
            return Layout.PARALLEL, steps
        first_position = 1 if line.startswith("1. (") else 0  # LAPKT counts from 1, and FF from 0
        if (steps := self._numbered_step(line, first_position)) is not None:
            return Layout.NUMBERED, steps
        if (
            ("(" in line or ": " in line)
            and not self.stray
            and (steps := layouts.call(line, self._line))
        ):
            return Layout.CALLS, steps
        return None

    def _numbered_step(self, line: str, expected_position: int) -> list[Step] | None:
        read = layouts.numbered(line, self._line)
        if read is None or read[0] != expected_position:
            return None
        self._position = expected_position
        return read[1]

    def _is_chatter_in_brackets(self, line: str, step: Step) -> bool:
        if step.time is not None:
            return False
        if self._open:
            return self._open.timed
        if self._interrupted:
            return True
        if self._at_heading or not self.stray:
            return False
        return self._in_other_list or self._in_error_report or bool(phrases.GOAL_MARKS.match(line))

    def _read_remark(self, line: str) -> None:
        """Read a line that has no step, or none before a heading."""
        self._in_other_list = bool(phrases.BEFORE_OTHER_LIST.search(line))
        self._note_claims(line)
        heading = phrases.HEADING.search(line)
        if heading and not phrases.NEGATED.search(line):
            self._read_heading(line, heading.end())
        elif line.startswith(";") or (not self.stray and phrases.RUNNING_TIME.match(line)):
            self._read_comment(line)
        elif self._is_broken_step(line):
            self._break()
        else:
            steps_follow = self._at_heading and phrases.BEFORE_STEPS_WITH_COSTS.search(line)
            self._note_chatter(line)
            if steps_follow:
                self._layout = Layout.WITH_COST
                self._at_heading = True

    def _note_claims(self, line: str) -> None:
        """Note whether the line speaks for the empty plan, or against any plan."""
        empty = self._empty
        is_failure = bool(phrases.FAILURE.search(line))
        if is_failure or phrases.DENIAL.search(line):
            self.denies = self._line
            empty.plan_announced = False
        if is_failure:
            self._in_error_report = True
            self.is_log = True
        if phrases.EMPTY_PLAN.search(line) or (
            self._at_heading and phrases.START_OF_STEPS.search(line)
        ):
            empty.stated = True
        if phrases.NO_STEPS.search(line) or (empty.steps_due and phrases.KAIROS_NOTE.match(line)):
            empty.hinted = True
            empty.stated |= empty.plan_announced

    def _read_heading(self, line: str, heading_end: int) -> None:
        is_comment = line.startswith(";")
        self._close()
        self._interrupted = False
        self._announced = True
        self._at_heading = True
        self._in_error_report = False
        self._empty.plan_announced = True
        self._empty.steps_due = is_comment or line.endswith(":")
        if not is_comment or (self.stray and not self.found):
            self.is_log = True
        if phrases.BEFORE_CALLS.search(line):
            self._layout = Layout.CALLS
        steps = layouts.bracketed(line[heading_end:].lstrip(" :!"), self._line)
        if steps and steps[0].time is not None and not is_comment:
            self._add(steps[0])

    def _read_comment(self, line: str) -> None:
        if phrases.KAIROS_COST.match(line):
            self._empty.steps_due = True
        if not phrases.SUMMARY.match(line):
            return
        self._interrupted = False
        if not self.found:
            self.opens_with_summary = True
        if self._open:
            # It is opened again if its steps go on in time after this comment.
            self._open.closed = True
            self._open.summed_up = True

    def _is_broken_step(self, line: str) -> bool:
        if self._layout is Layout.NUMBERED and re.match(r"\d+[:.] ", line):
            return True
        if self._layout is Layout.PARALLEL and re.match(r"step \d", line):
            return True
        if self._layout is Layout.CALLS and re.fullmatch(
            r"(?:\S+: )?[^ (]+\((?:[^)]*|[^)]*\) \[.*)", line
        ):
            return True
        return layouts.is_mistyped_step(line)

    def _note_chatter(self, line: str) -> None:
        if self._open and self._open.timed and not self._open.summed_up:
            self._interrupted = True
            self._interrupted_layout = self._layout
        self._close()
        self._at_heading = False
        self._empty.steps_due = False
        self.stray = self.stray or self._line
        if not self.is_log and phrases.LOG_WORDS.search(line):
            self.is_log = True

    def _add(self, step: Step) -> None:
        if self._open and not self._open.timed and step.time is not None:
            # Beside timed steps, words in brackets were chatter.
            self.stray = self.stray or self._open.first_line
            self._close()
        if self._open and self._open.timed and step.time is None:
            self._note_chatter("")
            return
        if step.time is not None:
            self._resume_if_continued(step.time, step.time)
        self._plan_to_extend(step.time).steps.append(step)

    def _plan_to_extend(self, time: float | None) -> Found:
        """The plan that a line with this time belongs to: the open one, or a new one."""
        if self._open and self._open.closed and self._restarts_at(time):
            self._announced = self._open.announced
            self._close()
        if self._open is None:
            self._open = Found([], self._announced, timed=time is not None, first_line=self._line)
            self.found.append(self._open)
            self._first_time = time or 0.0
        self._open.last_line = self._line
        self._open.closed = False
        self._open.summed_up = False
        self._last_time = time
        self._time_reached = time or 0.0
        self._interrupted = False
        self._announced = False
        self._at_heading = False
        self._empty.steps_due = False
        self.cut_off = False
        return self._open

    def _restarts_at(self, time: float | None) -> bool:
        return self._last_time is None or time is None or time < self._last_time

    def _break(self) -> None:
        self.broken.append(self._line)
        self.cut_off = True

    def _close(self) -> None:
        if self._open:
            self._open.closed = True
        self._open = None
        self._layout = None
        self.cut_off = False


def _limit_for(line: str) -> int:
    return MAX_WHOLE_PLAN_LINE if layouts.begins_whole_plan(line[:_LINE_START]) else MAX_LINE


def _tidied(raw: str) -> str:
    """The line as the layouts expect it: with single spaces, and nothing that a terminal or an editor has added."""
    if len(raw) > MAX_LINE:
        raw = raw[: _limit_for(raw)]
    return " ".join(without_colours(raw).strip().strip(_FILE_MARKS).split())
