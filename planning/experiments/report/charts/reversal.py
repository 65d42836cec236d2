"""The scatter plot of times to the first plan, in `forward` against `reversed`."""

from itertools import cycle

from matplotlib.axes import Axes

from planning.experiments.report.charts.drawing import (
    AXIS_START_SECONDS,
    EARLIEST_SECONDS,
    Chart,
    Legend,
    draw_svg,
    first_plan_seconds,
    set_time_axis,
)
from planning.experiments.report.runs import Run, reversal_pairs
from planning.formats.figures import COLOURS

_CAPTION = (
    "Seconds to the first plan. Below the line, reversed is faster. "
    "Past the limit, no plan was found."
)
_MARKERS = "os^vD"
_GUIDE_COLOUR = "#9aa5b1"

# Positions on both axes, as multiples of the time limit.
_UNSOLVED_AT = 1.5
_AXIS_END_AT = 2


def reversal_chart(runs: list[Run], limit: float) -> Chart:
    """The chart of these runs, whose time limit was `limit` seconds."""

    def draw(axes: Axes) -> Legend:
        legend = _plot_points(axes, runs, limit)
        end = _AXIS_END_AT * limit
        diagonal = [EARLIEST_SECONDS, end]
        axes.plot(diagonal, diagonal, color=_GUIDE_COLOUR, linewidth=0.8)
        start = AXIS_START_SECONDS
        axes.plot([start, limit, limit], [limit, limit, start], ":", color=_GUIDE_COLOUR)
        set_time_axis(axes, "x", "forward, seconds", end=end)
        set_time_axis(axes, "y", "reversed, seconds", end=end)
        return legend

    return Chart("Forward against reversed", _CAPTION, draw_svg(draw))


def _plot_points(axes: Axes, runs: list[Run], limit: float) -> Legend:
    """Draw a point for each pair of runs, in its planner's colour and marker."""
    colours = cycle(COLOURS)
    markers = cycle(_MARKERS)
    legend = {}
    for planner, pairs in reversal_pairs(runs).items():
        points = {
            (_position(pair.forward, limit), _position(pair.reversed, limit)) for pair in pairs
        }
        forward_times, reversed_times = zip(*sorted(points), strict=True)
        (line,) = axes.plot(
            forward_times,
            reversed_times,
            next(markers),
            color=next(colours),
            alpha=0.6,
            markersize=4,
        )
        legend[planner] = line
    return legend


def _position(run: Run, limit: float) -> float:
    seconds = first_plan_seconds(run) if run.is_solved else _UNSOLVED_AT * limit
    return round(seconds, 2)
