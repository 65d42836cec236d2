"""Invalid plans, false claims and unexplained failures, with which the report begins."""

from typing import Any

from planning.experiments.report.runs import Problem, Run

FALSE_UNSOLVABLE = Problem("false “unsolvable”", "Another run has a valid plan.")
_INVALID_PLAN = "invalid plan"


def problem_in(result: dict[str, Any]) -> Problem | None:
    """The gravest problem that a stored result shows, if any."""
    plans = result["plans"]
    notes = result["notes"]
    invalid = [plan for plan in plans if plan["valid"] is False]
    if invalid:
        return Problem(_INVALID_PLAN, f"{len(invalid)} of {len(plans)}: {invalid[0]['error']}")
    disputed = [plan for plan in plans if plan.get("disputed")]
    if disputed:
        note = _note_with(notes, "validators disagree") or ""
        return Problem("disputed", f"{len(disputed)} of {len(plans)} plans. {note}".strip())
    if result["false_claim"]:
        note = _note_with(notes, "is wrong to say", "calls its plan optimal") or notes[-1]
        return Problem(f"false “{result['false_claim']}”", note)

    explanation = " ".join(filter(None, [result["reason"], result["evidence"]]))
    if result["status"] == "crashed" and plans:
        return Problem("could not tell", " ".join([explanation, *notes]))
    if result["status"] == "crashed" or result["outcome"] in ("crash", "output_limit"):
        return Problem("crash", explanation)
    if result["outcome"] in ("rejected_input", "gave_up") and not result["valid"]:
        return Problem(result["outcome"].replace("_", " "), explanation)
    return None


def _note_with(notes: list[str], *phrases: str) -> str | None:
    """The first note that has one of the phrases."""
    for note in notes:
        if any(phrase in note for phrase in phrases):
            return note
    return None


def runs_with_problems(runs: list[Run]) -> list[tuple[Run, Problem]]:
    """Each run that has a problem, with that problem. Invalid plans come first."""
    invalid = []
    others = []
    for run in runs:
        if run.problem is None:
            continue
        if run.problem.kind == _INVALID_PLAN:
            invalid.append((run, run.problem))
        else:
            others.append((run, run.problem))
    return invalid + others
