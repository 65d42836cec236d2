"""An experiment's `Report` in words."""

from typing import TYPE_CHECKING, Any

from planning.formats.text import counted, decimal, listed, table

if TYPE_CHECKING:
    from planning.experiments.report import Report

_SHOWN_PROBLEMS = 10
_YES_OR_NO = {True: "yes", False: "no", None: ""}

# The keys of `Report.scores` that are shown, as text and as figures.
_LABELS = ("planner", "encoding", "dialect", "objective", "sees_cost")
_FIGURES = ("instances", "solved", "disputed", "optimal", "quality", "time_score")


def describe_report(report: "Report") -> str:
    """The problems, the scores, what is left to do, and the files that were written."""
    paragraphs = []
    if report.problems:
        paragraphs.append(_describe_problems(report.problems))
    if report.scores:
        paragraphs.append(_scores_table(report.scores))
    if report.unfinished:
        runs = counted(report.unfinished, "run")
        paragraphs.append(f"Unfinished: {runs}. Run `compare` on this folder to go on.")
    paragraphs.append(f"Wrote {listed(report.files.values())}.")
    return "\n\n".join(paragraphs)


def _describe_problems(problems: list[dict[str, str]]) -> str:
    lines = [f"Invalid or disputed plans, and unexplained failures: {len(problems)}"]
    lines += [f"  {problem['kind']}: {problem['run']}" for problem in problems[:_SHOWN_PROBLEMS]]
    if len(problems) > _SHOWN_PROBLEMS:
        lines.append("  … and more in the report")
    return "\n".join(lines)


def _scores_table(scores: list[dict[str, Any]]) -> str:
    header = [key.replace("_", " ") for key in _LABELS + _FIGURES]
    text = table([header, *map(_score_row, scores)], right=range(len(_LABELS), len(header)))
    if any(score["objective"] == "route" for score in scores):
        text += (
            "\nA planner that was asked for the route is scored on that route at its best speeds."
        )
    return text


def _score_row(score: dict[str, Any]) -> list[str]:
    in_words = score | {"sees_cost": _YES_OR_NO[score["sees_cost"]]}
    labels = [in_words[key] or "" for key in _LABELS]
    figures = [decimal(score[key], 2) for key in _FIGURES]
    return labels + figures
