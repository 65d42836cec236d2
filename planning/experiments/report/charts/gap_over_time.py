"""The chart of how each configuration's best plans improve with time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from planning.experiments.report.charts.drawing import (
    EARLIEST_SECONDS,
    Chart,
    Curve,
    Legend,
    draw_svg,
    plot_curves,
    set_time_axis,
)
from planning.experiments.report.runs import Run

_CAPTION = (
    "The mean of gap / (1 + gap) for the best plan so far, at its best speeds; 100% with no plan."
)
_SAMPLES = 120  # of each curve


def gap_over_time_chart(runs: list[Run], limit: float) -> Chart:
    """The chart of these runs, up to `limit` seconds."""

    def draw(axes: Axes) -> Legend:
        legend = plot_curves(axes, runs, lambda own_runs: _mean_gap(own_runs, limit))
        set_time_axis(axes, "x", "seconds", end=limit)
        axes.set(ylabel="gap / (1 + gap)", ylim=(-0.02, 1.02))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        return legend

    return Chart("Gap over time", _CAPTION, draw_svg(draw))


def _mean_gap(runs: list[Run], limit: float) -> Curve:
    """The mean of gap / (1 + gap), which is 1 − quality."""
    times = np.geomspace(EARLIEST_SECONDS, limit, _SAMPLES)
    total = np.zeros(len(times))
    for run in runs:
        qualities = [0.0]  # by the number of plans found so far
        for plan in run.improvements:
            qualities.append(run.quality if plan.gap is None else 1 / (1 + plan.gap))
        found_at = [min(plan.seconds, limit) for plan in run.improvements]
        plans_so_far = np.searchsorted(found_at, times, side="right")
        total += 1 - np.array(qualities)[plans_so_far]
    return Curve(seconds=times, values=total / len(runs))
