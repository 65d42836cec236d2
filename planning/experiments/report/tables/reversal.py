"""The table that sets the encoding `forward` against `reversed`."""

import statistics

from planning.experiments.report.labels import configuration_label
from planning.experiments.report.runs import ReversalPair, Run, reversal_pairs
from planning.experiments.report.tables.table import Cell, Table, plain_cells, with_best

_HEADER = [
    "planner",
    "both solve",
    "only forward",
    "only reversed",
    "forward cheaper",
    "reversed cheaper",
    "time",
]
_CAPTION = (
    "Runs paired by instance and seed. "
    "Time is the median of reversed over forward, to the first plan."
)
_QUALITY_TOLERANCE = 1e-9
_LEAST_SECONDS = 0.01  # keeps a ratio of times finite


def reversal_table(runs: list[Run]) -> Table:
    """A row for each planner that ran on both encodings."""
    rows = [_row(planner, pairs) for planner, pairs in reversal_pairs(runs).items()]
    return Table("reversal", "Forward against reversed", _CAPTION, _HEADER, rows)


def _row(planner: str, pairs: list[ReversalPair]) -> list[Cell]:
    forward_label = configuration_label([pair.forward for pair in pairs])
    name = forward_label.replace(f"{planner} forward", planner, 1)
    both = [pair for pair in pairs if pair.forward.is_solved and pair.reversed.is_solved]
    only_forward = sum(pair.forward.is_solved for pair in pairs) - len(both)
    only_reversed = sum(pair.reversed.is_solved for pair in pairs) - len(both)
    forward_cheaper = sum(_is_cheaper(pair.forward, pair.reversed) for pair in both)
    reversed_cheaper = sum(_is_cheaper(pair.reversed, pair.forward) for pair in both)
    ratios = [_seconds(pair.reversed) / _seconds(pair.forward) for pair in both]
    median = f"{statistics.median(ratios):.2f}" if ratios else ""
    solved_alone = [only_forward, only_reversed]
    cheaper = [forward_cheaper, reversed_cheaper]
    return [
        *plain_cells(name, len(both)),
        *with_best(plain_cells(*solved_alone), solved_alone),
        *with_best(plain_cells(*cheaper), cheaper),
        Cell(median),
    ]


def _is_cheaper(run: Run, other: Run) -> bool:
    return run.quality > other.quality + _QUALITY_TOLERANCE


def _seconds(run: Run) -> float:
    return max(run.first_plan.seconds, _LEAST_SECONDS)
