"""The cactus plot: how many instances each configuration solves within a given time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from planning.experiments.report.charts.curves import (
    HEIGHT_INCHES,
    SHIFT_SENTENCE,
    Curve,
    plot_curves,
)
from planning.experiments.report.charts.drawing import Chart, Legend, draw_chart
from planning.experiments.report.runs import Run, by_instance, by_seed

_MARGIN = 0.04  # of the vertical axis, at each end


def cactus_chart(runs: list[Run], limit: float) -> Chart:
    """The chart of these runs, up to `limit` seconds. All the runs have the same encoding."""
    encoding = runs[0].job.encoding
    instances = len(by_instance(runs))

    def draw(axes: Axes) -> Legend:
        legend = plot_curves(axes, runs, solved_over_time, limit)
        margin = _MARGIN * instances
        axes.set(ylabel="instances solved", ylim=(-margin, instances + margin))
        axes.yaxis.set_major_locator(MaxNLocator(nbins=6, integer=True))
        return legend

    means = ", as a mean over the seeds" if len(by_seed(runs)) > 1 else ""
    caption = (
        f"How many instances, out of {instances}, have a valid plan within a time each{means}. "
        f"{SHIFT_SENTENCE}"
    )
    title = f"Cactus plot: {encoding}"
    return draw_chart(f"cactus-{encoding}", title, caption, draw, height=HEIGHT_INCHES)


def solved_over_time(runs: list[Run]) -> Curve:
    """The number of instances that one configuration has solved, as a mean over its seeds.

    As in the tables, each instance's mean is over those of its runs that have finished.
    """
    steps = [(0.0, 0.0)]
    for seeds in by_instance(runs).values():
        steps += [(run.first_plan.seconds, 1 / len(seeds)) for run in seeds if run.is_solved]
    seconds, gains = np.array(sorted(steps)).T
    return Curve(seconds, np.cumsum(gains))
