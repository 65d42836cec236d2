"""Finds the plans in whatever a planner prints: a plan file, or a whole log, as it grows."""

import math
import re
from dataclasses import dataclass

from planning.errors import InputError
from planning.files import PathLike, read_text
from planning.pddl.plan import Plan, Step

MAX_LINE = 100_000

_NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?"
# LPG writes `[D:12.5; C:0.1]` in its log, and closes a bracket too many in its files.
_STEP = re.compile(
    rf"(?:({_NUMBER})\s*:\s*)?\(\s*([a-z][^\s();]*(?:\s+[^\s();]+)*)\s*\)"
    rf"\s*(?:\[\s*(?:d:\s*)?({_NUMBER})\s*(?:;\s*c:\s*{_NUMBER}\s*)?\])?\s*\)?\s*(?:;.*)?",
)
_BEGUN_STEP = re.compile(
    r"(?:[-+]?[\d.,e]+\s*:?\s*)?\(\s*(?:[a-z][\w-]*(?:\s[^()]*)?(?:\)\s*\[.*)?)?|[\d.]+\s*:"
    r"|(?:[-+.]*\d[-+\d.,e]*|-?nan|-?inf)\s*:\s*\(.*"
    r"|[\d.]+\s*\([a-z][\w-]*(?: +[a-z][\w-]*)+\)\s*(?:\[.*)?|[a-z][\w-]*(?: +[a-z][\w-]*)*\)"
)
_UNBRACKETED = re.compile(rf"{_NUMBER}\s*:\s*[a-z][\w-]*(?: +[a-z][\w-]*)+\s*\)?\s*(?:\[[^\]]*\])?")
# Fast Downward's log has `name arguments (cost)`, which is a step only straight after its success lines.
_BARE_STEP = re.compile(r"([a-z][^\s();]*(?: [^\s();]+)*) +\(\d+\)")
_BEFORE_BARE_STEPS = "actual search time"
_PAUSE = re.compile(rf"{_NUMBER}\s*:\s*(?:-+waiting-+|@planend)")  # ENHSP's filler between steps
# A line that announces a plan. "No plan found" does not.
_HEADING = re.compile(
    r"(?<!no )(?<!no valid )\b(?:plan (?:found|computed)|solution (?:found|number)|better plan"
    r"|found (?:a |new )?(?:legal )?plan)|^; plan \d+\b"
)
# A comment that sums a plan up, and so may part it from the next. One that only mentions a cost does not.
_SUMMARY = re.compile(rf";+\s*(?:plan |total[ -])?(?:cost|metric ?(?:value)?|makespan)\s*[:=]?\s*{_NUMBER}\s*(?:\(|$)")
_NO_STEPS = re.compile(r"\bplan[ -]length: ?0\b|^no action in solution|^; makespan = 0(?:\.0*)?$")
_WORTH_A_LOOK = ("(", "plan", "sol", "makespan")
_CURSOR_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_LOG = re.compile(
    r"\b(?:plan(?:s|ner|ning)?|search(?:ing)?|solutions?|states|pars(?:ing|ed)|ground(?:ing|ed)|(?:un)?solv(?:ed|ing|able)"
    r"|heuristic|evaluated)(?![\w-])"
)
_NO_PLAN = re.compile(r"\bno (?:valid )?(?:plan|solution)|unsolvable")
# OPTIC lists the actions that achieve a goal on the next line, in brackets.
_LISTS_ACTIONS = "looking for achievers for goal"


def without_colours(text: str) -> str:
    return _CURSOR_CODES.sub("", text)


@dataclass
class Found:
    """A plan in a text. It is `closed` once something follows it, so that it cannot have been cut off."""

    steps: list[Step]
    announced: bool = False
    closed: bool = False
    summed_up: bool = False  # a comment with its cost follows its last step

    @property
    def plan(self) -> Plan:
        return tuple(self.steps)


class PlanScanner:
    """Takes a text in pieces. `found` has the plans so far, of which the last may still grow."""

    def __init__(self) -> None:
        self.found: list[Found] = []
        self.broken: list[int] = []  # lines that begin like a step and are none
        self.stray: int | None = None  # the first line that is neither a step nor a comment
        self.is_log = False
        self.cut_off = False  # the text stops in the middle of a step
        self.denies = 0  # the last line that says that there is no plan
        self.opens_with_summary = False  # as Kairos does, which announces only its later plans
        self._rest = ""
        self._line = 0
        self._open: Found | None = None
        self._announced = False
        self._at_heading = False  # only comments have followed the last announcement
        self._bare_steps = False
        self._lists_actions = False
        self._no_steps = False  # it says somewhere that a plan has no steps

    def feed(self, text: str) -> None:
        complete, newline, rest = (self._rest + text).rpartition("\n")
        self._rest = rest[:MAX_LINE]
        lowered = complete.lower()
        if self.stray and not (self._open or self._at_heading or any(word in lowered for word in _WORTH_A_LOOK)):
            self._line += complete.count("\n") + len(newline)  # A flood of chatter is not worth a look at each line.
        elif newline:
            for line in lowered.split("\n"):
                self._read(line)

    def finish(self) -> None:
        """The text ends here, perhaps in the middle of a line."""
        line, self._rest = self._rest.lower().strip(), ""
        in_time = (self._open or self._at_heading) and re.fullmatch(r"[\d.]+", line)
        in_bare_step = self._bare_steps and line[:1].isalpha() and not self._step(line)
        if in_time or in_bare_step:
            self._line += 1
            self._break()
        else:
            self._read(line)

    def plans(self) -> list[Found]:
        """Chatter in brackets looks like an untimed step, so where plans are announced, those need to be."""
        if any(found.announced or found.steps[0].time is not None for found in self.found):
            return [found for found in self.found if found.announced or found.steps[0].time is not None]
        # POPF and OPTIC name a goal on a line of its own, and then say that it cannot be reached.
        return [found for found in self.found if not self.is_log or (found.steps[-1].line or 0) > self.denies]

    def garbled(self) -> list[int]:
        """The broken lines in or next to a plan, apart from one at which the text is cut off."""
        plans = self.plans()[-100:]
        return [
            line
            for line in self.broken[: -1 if self.cut_off else None][:100]
            if any(_within(line, each) for each in plans)
        ]

    @property
    def announces_empty_plan(self) -> bool:
        """Success alone is not enough: a planner may have put its plan in a file, or in a form that we cannot read."""
        return (self._no_steps or (self._at_heading and not self.denies)) and not (self.plans() or self.broken)

    def _read(self, raw: str) -> None:
        self._line += 1
        line = without_colours(raw[:MAX_LINE]).strip().strip("\x1a\ufeff")
        if not line or _PAUSE.match(line):
            return
        follows_list_heading, self._lists_actions = self._lists_actions, _LISTS_ACTIONS in line
        if not follows_list_heading and (step := self._step(line)):
            self._add(step)
            return
        if _NO_PLAN.search(line):
            self.denies = self._line
        self._no_steps |= bool(_NO_STEPS.search(line))
        self._bare_steps = self._at_heading and _BEFORE_BARE_STEPS in line
        if heading := _HEADING.search(line):
            self._close()
            self._announced = self._at_heading = True
            self.is_log |= not line.startswith(";") or bool(self.stray and not self.found)
            step = self._step(line[heading.end() :].lstrip(" :!"))
            if step and step.time is not None and not line.startswith(";"):
                self._add(step)
        elif line.startswith(";"):
            self.opens_with_summary |= not self.found and bool(_SUMMARY.match(line))
            if self._open and _SUMMARY.match(line):
                self._open.closed = self._open.summed_up = True  # unless steps go on in time after it
        elif _BEGUN_STEP.fullmatch(line) or _UNBRACKETED.fullmatch(line):
            self._break()
        else:
            self._close()
            self._at_heading = False
            self.stray = self.stray or self._line
            self.is_log |= bool(_LOG.search(line))

    def _break(self) -> None:
        self.broken.append(self._line)
        self.cut_off = True

    def _step(self, line: str) -> Step | None:
        if self._bare_steps and (bare := _BARE_STEP.fullmatch(line)):
            line = f"({bare[1]})"
        match = _STEP.fullmatch(line) if "(" in line else None
        if match is None:
            return None
        time, duration = (None if text is None else float(text) for text in (match[1], match[3]))
        if not all(math.isfinite(number or 0) for number in (time, duration)):
            return None
        name, *arguments = match[2].split()
        return Step(name, tuple(arguments), time, duration, self._line)

    def _add(self, step: Step) -> None:
        if self._open and (step.time is None) != (self._open.steps[0].time is None):
            # Beside timed steps, a word in brackets is chatter: OPTIC prints "(G)".
            chatter = step if step.time is None else self._open.steps[0]
            self.stray = self.stray or chatter.line
            self._close()
            if step.time is None:
                return
        if self._open and self._open.closed and _restarts(self._open.steps[-1], step):
            self._close()
            self._announced = self.found[-1].announced
        if self._open is None:
            self._open = Found([], self._announced)
            self.found.append(self._open)
        self._open.steps.append(step)
        self._open.closed = self._open.summed_up = self._announced = self._at_heading = self.cut_off = False

    def _close(self) -> None:
        if self._open:
            self._open.closed = True
        self._open, self.cut_off = None, False


def _restarts(last: Step, step: Step) -> bool:
    return last.time is None or step.time is None or step.time < last.time


@dataclass(frozen=True)
class PlanFile:
    plans: tuple[Plan, ...]
    notes: tuple[str, ...] = ()
    as_one: Plan | None = None  # where only comments part the plans, they may be meant as one


def read_plans(path: PathLike) -> PlanFile:
    """The plans in a plan file or a planner's log. A file of comments alone is the empty plan."""
    return plans_in(read_text(path, errors="replace"), str(path))


def plans_in(text: str, source: str) -> PlanFile:
    scanner = PlanScanner()
    scanner.feed(text)
    scanner.finish()
    found, notes = scanner.plans(), []
    broken = scanner.broken
    if scanner.cut_off and (whole := [each for each in found if each.closed]):
        notes.append(f"{source}, line {broken[-1]}: the last plan is cut off, and was left out.")
        found, broken = whole, broken[:-1]
    elif scanner.cut_off:
        raise _malformed(source, text, broken[-1])
    if scanner.is_log:
        broken = [line for line in broken if any(_within(line, each) for each in found)]
        if broken and (sound := [each for each in found if not any(_within(line, each) for line in broken)]):
            notes.append(f"{source}, line {broken[0]}: this step cannot be read, so its plan was left out.")
            found, broken = sound, []
    if faults := broken + ([scanner.stray] if scanner.stray and not scanner.is_log else []):
        raise _malformed(source, text, min(faults))
    if not found and (scanner.denies or scanner.is_log) and not scanner.announces_empty_plan:
        raise InputError(f"{source}: this log holds no plan. See there whether the planner wrote one to a file.")
    for each in found:
        _check_times(each.plan, source)
    plans = tuple(each.plan for each in found) or ((),)
    if scanner.is_log or len(scanner.found) < 2 or notes:
        return PlanFile(plans, tuple(notes))
    # A comment parts plans only if every plan has one. Else it is a remark, and a validator would ignore it.
    as_one = tuple(step for each in scanner.found for step in each.steps)
    headed = scanner.found[1:] if scanner.opens_with_summary else scanner.found
    if all(each.announced for each in headed) or all(each.summed_up for each in scanner.found):
        return PlanFile(plans, as_one=as_one)
    return PlanFile((as_one,))


def _within(line: int, found: Found) -> bool:
    return (found.steps[0].line or 0) - 1 <= line <= (found.steps[-1].line or 0) + 1


def _check_times(plan: Plan, source: str) -> None:
    for step in plan:
        if (step.time or 0) < 0 or (step.duration or 0) < 0:
            raise InputError(f"{source}, line {step.line}: a time or a duration is negative. Plans begin at 0.")


def _malformed(source: str, text: str, number: int) -> InputError:
    line = text.split("\n", number)[number - 1].strip()
    hint = " Decimals take a point, not a comma." if re.search(r"\d,\d", line) else ""
    if line.lower().startswith("(define"):
        hint = " This is a PDDL domain or problem: the plan comes last on the command line."
    return InputError(
        f"{source}, line {number}: {line[:80]!r} is not a step. Write `12.5: (action argument …) [duration]`, "
        f"or begin a comment with `;`.{hint}"
    )
