"""Reads the plans in a plan file or a planner's whole log, and says what is wrong with a file that has none."""

import json
import re
from dataclasses import dataclass, replace

from planning.errors import InputError
from planning.formats.files import PathLike, read_text
from planning.pddl.plan import Plan
from planning.pddl.scanner import Found, PlanScanner, without_colours

__all__ = ["Found", "PlanFile", "PlanScanner", "plans_in", "read_plans", "without_colours"]

_QUOTED = 80  # characters of a bad line that a message shows


@dataclass(frozen=True)
class PlanFile:
    """What a plan file or a log holds."""

    plans: tuple[Plan, ...]  # at least one, in the order of the text
    notes: tuple[str, ...] = ()  # on the plans that were left out
    as_one: Plan | None = (
        None  # where only comments separate the plans, they may be meant as this one
    )


def read_plans(path: PathLike) -> PlanFile:
    """The plans in a plan file or a planner's log. A file of comments alone is the empty plan."""
    return plans_in(read_text(path, errors="replace"), str(path))


def plans_in(text: str, source: str) -> PlanFile:
    """The plans in a text, which messages call `source`. Raises `InputError` if it is malformed or has no plan."""
    if compact := _json_on_one_line(text):
        (plan,) = plans_in(compact, source).plans
        return PlanFile((tuple(replace(step, line=None) for step in plan),))
    scanner = PlanScanner()
    scanner.feed(text)
    scanner.finish()
    found, notes = _readable_plans(scanner, text, source)
    if not found and (scanner.denies or scanner.is_log) and not scanner.announces_empty_plan:
        raise InputError(
            f"{source}: this log holds no plan. See there whether the planner wrote one to a file."
        )
    plans = tuple(each.plan for each in found) or ((),)
    for plan in plans:
        _check_times(plan, source)
    if scanner.is_log or len(scanner.found) < 2 or notes:
        return PlanFile(plans, tuple(notes))
    as_one = _joined(scanner.found)
    if _comments_separate_plans(scanner):
        return PlanFile(plans, as_one=as_one)
    return PlanFile((as_one,))


def _json_on_one_line(text: str) -> str | None:
    """Kairos's JSON as Kairos prints it, if the text is that JSON spread over several lines."""
    if not re.match(r"\s*\{\s*\n", text):
        return None
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        return None
    if "temporal" not in data:
        return None
    return json.dumps({"temporal": data["temporal"], **data})


def _readable_plans(scanner: PlanScanner, text: str, source: str) -> tuple[list[Found], list[str]]:
    """The plans without a broken step, and notes on the others. A fault that leaves no plan is an `InputError`."""
    found = scanner.plans()
    broken = scanner.broken
    notes = []
    if scanner.cut_off:
        found = [each for each in found if each.closed]
        if not found:
            raise _malformed(source, text, broken[-1])
        notes.append(f"{source}, line {broken[-1]}: the last plan is cut off, and was left out.")
        broken = broken[:-1]
    if not scanner.is_log:
        faults = [*broken, scanner.stray] if scanner.stray else broken
        if faults:
            raise _malformed(source, text, min(faults))
        return found, notes
    # In a log, a broken line that is far from every plan is chatter.
    garbled = [line for each in found for line in each.touching(broken)]
    if not garbled:
        return found, notes
    sound = [each for each in found if not each.touching(broken)]
    if not sound:
        raise _malformed(source, text, garbled[0])
    notes.append(
        f"{source}, line {garbled[0]}: this step cannot be read, so its plan was left out."
    )
    return sound, notes


def _comments_separate_plans(scanner: PlanScanner) -> bool:
    """They do only if every plan has one. Otherwise a comment is a remark, which a validator would ignore."""
    headed = scanner.found[1:] if scanner.opens_with_summary else scanner.found
    return all(each.announced for each in headed) or all(each.summed_up for each in scanner.found)


def _joined(parts: list[Found]) -> Plan:
    joined = Found([])
    for part in parts:
        joined.steps += part.steps
        if part.end:
            joined.extend_to(part.end)
    return joined.plan


def _check_times(plan: Plan, source: str) -> None:
    for step in plan:
        if (step.time or 0) < 0 or (step.duration or 0) < 0:
            raise InputError(
                f"{source}, line {step.line}: a time or a duration is negative. Plans begin at 0."
            )


def _malformed(source: str, text: str, number: int) -> InputError:
    line = text.split("\n", number)[number - 1].strip()
    hint = ""
    if line.lower().startswith("(define"):
        hint = " This is a PDDL domain or problem: the plan comes last on the command line."
    elif re.search(r"\d,\d", line):
        hint = " Decimals take a point, not a comma."
    elif re.fullmatch(r"(?:[\d.]+\s*:\s*)?@planend", line.lower()):
        hint = " An end is written `12.5: @PlanEND`, after steps that have times."
    return InputError(
        f"{source}, line {number}: {line[:_QUOTED]!r} is not a step. Write `12.5: (action argument …) [duration]`, "
        f"or begin a comment with `;`.{hint}"
    )
