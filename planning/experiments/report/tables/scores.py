"""The table of each configuration's total scores."""

from planning.experiments.report.labels import COST_NOT_SEEN
from planning.experiments.report.runs import Run
from planning.experiments.report.scores import ConfigurationScore, configuration_scores
from planning.experiments.report.tables.table import Cell, Table, count_text, plain_cells
from planning.runs.result import Objective
from planning.status import Status

_LABELS = ["planner", "encoding", "dialect", "sees cost"]
_FIGURES = ["instances", "solved", "disputed", "optimal", "quality", "time"]
_SEES_COST = {True: "yes", False: f"no{COST_NOT_SEEN}", None: ""}


def scores_table(runs: list[Run]) -> Table:
    """A row for each planner and encoding."""
    caption = (
        "Sums over the instances, of means over the seeds. "
        "An instance adds at most 1 to each score."
    )
    if any(run.result.status == Status.DISPUTED for run in runs):
        caption += (
            " A disputed plan, on which the validators disagree, is neither solved nor invalid."
        )
    rows = [_row(score) for score in configuration_scores(runs)]
    return Table("Scores", caption, _LABELS + _FIGURES, rows, labels=len(_LABELS))


def _row(score: ConfigurationScore) -> list[Cell]:
    encoding = score.encoding
    if score.objective == Objective.MAKESPAN:
        encoding += ", makespan"
    return plain_cells(
        score.planner,
        encoding,
        score.dialect or "",
        _SEES_COST[score.sees_cost],
        score.instances,
        count_text(score.solved),
        count_text(score.disputed),
        count_text(score.optimal),
        f"{score.quality:.2f}",
        f"{score.time_score:.2f}",
    )
