"""The cactus plot: how many instances each configuration solves within a given time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from planning.experiments.report.charts.drawing import (
    EARLIEST_SECONDS,
    Chart,
    Curve,
    Legend,
    draw_svg,
    first_plan_seconds,
    plot_curves,
    set_time_axis,
)
from planning.experiments.report.runs import Run, by_seed

_CAPTION = "How many instances have a valid plan within a time each. Means over the seeds."


def cactus_chart(runs: list[Run], limit: float) -> Chart:
    """The chart of these runs, up to `limit` seconds."""

    def draw(axes: Axes) -> Legend:
        legend = plot_curves(axes, runs, lambda own_runs: _solved_over_time(own_runs, limit))
        set_time_axis(axes, "x", "seconds", end=limit)
        axes.set(ylabel="instances solved", ylim=(0, None))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        return legend

    return Chart("Cactus plot", _CAPTION, draw_svg(draw))


def _solved_over_time(runs: list[Run], limit: float) -> Curve:
    times = sorted(first_plan_seconds(run) for run in runs if run.is_solved)
    counts = np.arange(len(times) + 1) / len(by_seed(runs))
    end = max([limit, *times])
    return Curve(seconds=[EARLIEST_SECONDS, *times, end], values=[*counts, counts[-1]])
