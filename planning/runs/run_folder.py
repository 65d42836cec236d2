"""The files that a run leaves in its folder."""

import re
from pathlib import Path

from planning.api.validate_pddl import draw_gantt
from planning.errors import InputError
from planning.formats.documents import write_document
from planning.formats.files import make_folder, write_text
from planning.pddl.reader import plans_in
from planning.repositioning.scenario import Scenario
from planning.repositioning.timeline import timeline_svg
from planning.runs.result import Result
from planning.runs.run import LOG

RESULT = "result.json"
_OURS = (
    RESULT,
    LOG,
    "plan.txt",
    "timeline.svg",
    "gantt.svg",
    "domain.pddl",
    "problem.pddl",
    "full/domain.pddl",
    "full/problem.pddl",
)


def prepare(out: Path) -> None:
    """Remove what an earlier run left, so that its plan is not taken for this one's. Other files stay."""
    make_folder(out)
    try:
        if (out / LOG).exists() or (out / RESULT).exists():
            plans = [path for path in out.glob("plans/*.txt") if re.fullmatch(r"\d{3,}", path.stem)]
            for path in (*(out / name for name in _OURS), *plans):
                path.unlink(missing_ok=True)
        (out / LOG).touch()
    except OSError as error:
        raise InputError(
            f"{error.filename}: cannot be written ({error.strerror}). Choose another folder."
        ) from None


def keep(out: Path, result: Result, plans: list[Result], scenario: Scenario | None) -> None:
    if len(plans) > 1:
        for number, each in enumerate(plans, start=1):
            write_text(out / "plans" / f"{number:03}.txt", each.plan or "")
    if result.plan is not None:
        write_text(out / "plan.txt", result.plan)
        draw_gantt(result, plans_in(result.plan, "plan.txt").plans[0], out / "gantt.svg")
    if scenario and result.itinerary:
        write_text(out / "timeline.svg", timeline_svg(scenario, result.itinerary))
    # Last, so that a folder with a result is a finished run.
    write_document(out / RESULT, result.to_dict())
