"""What the charts share: their size, their axes of time, and a style for each configuration."""

from collections.abc import Callable
from itertools import cycle, product
from typing import Any, Literal, NamedTuple

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullFormatter
from numpy.typing import ArrayLike

from planning.experiments.report.labels import configuration_label
from planning.experiments.report.runs import Run, by_configuration
from planning.formats.figures import COLOURS, add_legend, new_figure, svg_of

EARLIEST_SECONDS = 0.05  # Plans are not timed more finely.
AXIS_START_SECONDS = 0.8 * EARLIEST_SECONDS

_WIDTH_INCHES = 5.6
_HEIGHT_INCHES = 3.6
_MARKERS = ("", "o")  # Curves get a marker once the colours are used up.
_DASHES = ("-", "--", ":", "-.", (0, (6, 3)), (0, (1, 4)))

Legend = dict[str, Any]  # what was drawn, by its label


class Chart(NamedTuple):
    """A finished chart: its heading, the sentences that say how to read it, and its picture."""

    title: str
    caption: str
    svg: str


class Curve(NamedTuple):
    """A step function of time, which has `values[i]` from `seconds[i]` on."""

    seconds: ArrayLike
    values: ArrayLike


def draw_svg(draw: Callable[[Axes], Legend]) -> str:
    """The picture that `draw` makes on new axes, with its legend."""
    with new_figure(_WIDTH_INCHES, _HEIGHT_INCHES) as figure:
        axes = figure.subplots()
        add_legend(axes, draw(axes))
        return svg_of(figure)


def plot_curves(axes: Axes, runs: list[Run], curve_of: Callable[[list[Run]], Curve]) -> Legend:
    """Draw each configuration's curve: a colour for each planner, a dash for each encoding."""
    runs_of = by_configuration(runs)
    planners = dict.fromkeys(configuration.planner for configuration in runs_of)
    encodings = dict.fromkeys(configuration.encoding for configuration in runs_of)
    style_of = dict(zip(planners, cycle(product(_MARKERS, COLOURS))))
    dash_of: dict[str, Any] = dict(zip(encodings, cycle(_DASHES)))
    legend = {}
    for configuration, own_runs in runs_of.items():
        curve = curve_of(own_runs)
        marker, colour = style_of[configuration.planner]
        (line,) = axes.plot(
            curve.seconds,
            curve.values,
            drawstyle="steps-post",
            color=colour,
            linestyle=dash_of[configuration.encoding],
            marker=marker,
            markevery=0.1,
            markersize=3,
        )
        legend[configuration_label(own_runs)] = line
    return legend


def set_time_axis(axes: Axes, side: Literal["x", "y"], label: str, *, end: float) -> None:
    """Make one axis a logarithmic scale of seconds, up to `end`."""
    span = (AXIS_START_SECONDS, end)
    if side == "x":
        axes.set(xscale="log", xlim=span, xlabel=label)
    else:
        axes.set(yscale="log", ylim=span, ylabel=label)
    axis = axes.xaxis if side == "x" else axes.yaxis
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def first_plan_seconds(run: Run) -> float:
    """Where a solved run's first plan lies on an axis of time."""
    return max(run.first_plan.seconds, EARLIEST_SECONDS)
