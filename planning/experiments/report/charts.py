"""The report's charts, as SVG."""

from collections.abc import Callable
from itertools import cycle, product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter, PercentFormatter

from planning.experiments.report.runs import Run
from planning.experiments.report.tables import caveats, grouped, label, reversal_pairs
from planning.formats.figures import COLOURS, add_legend, new_figure, svg_of

_SOONEST = 0.05  # seconds; plans are not timed more finely


class Chart(NamedTuple):
    title: str
    caption: str
    svg: str


def all_charts(runs: list[Run], limit: float) -> list[Chart]:
    drawings = [
        (
            "Cactus plot",
            "How many instances have a valid plan within a time each. Means over the seeds.",
            _cactus,
        ),
        (
            "Gap over time",
            "The mean of gap / (1 + gap) for the best plan so far, at its best speeds; 100% with no plan.",
            _gap_over_time,
        ),
    ]
    if reversal_pairs(runs):
        caption = "Seconds to the first plan. Below the line, reversed is faster. Past the limit, no plan was found."
        drawings.append(("Forward against reversed", caption, _reversal))
    return [
        Chart(title, caption + caveats(runs), _svg(draw, runs, max(limit, 0.1)))
        for title, caption, draw in drawings
        if runs
    ]


def _svg(
    draw: Callable[[Axes, list[Run], float], dict[str, Any]], runs: list[Run], limit: float
) -> str:
    with new_figure(5.6, 3.6) as figure:
        axes = figure.subplots()
        add_legend(axes, draw(axes, runs, limit))
        return svg_of(figure)


def _lines(
    axes: Axes, runs: list[Run], curves: dict[tuple[str, str], tuple[Any, Any]], drawstyle: str
) -> dict[str, Any]:
    """A colour for each planner, and a dash for each encoding."""
    colours = dict(
        zip(dict.fromkeys(planner for planner, _ in curves), cycle(product(("", "o"), COLOURS)))
    )
    dashes = dict(
        zip(
            dict.fromkeys(name for _, name in curves),
            cycle(("-", "--", ":", "-.", (0, (6, 3)), (0, (1, 4)))),
        )
    )
    runs_of = grouped(runs, lambda run: run.configuration)
    marks = {}
    for (planner, encoding), (x, y) in curves.items():
        marker, colour = colours[planner]
        style: Any = {
            "color": colour,
            "linestyle": dashes[encoding],
            "marker": marker,
            "markevery": 0.1,
            "markersize": 3,
        }
        marks[label(runs_of[planner, encoding])] = axes.plot(x, y, drawstyle=drawstyle, **style)[0]
    return marks


def _seconds(axes: Axes, side: str, name: str, most: float) -> None:
    axes.set(**{f"{side}scale": "log", f"{side}lim": (0.8 * _SOONEST, most), f"{side}label": name})
    axis = axes.xaxis if side == "x" else axes.yaxis
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def _first(run: Run, otherwise: float) -> float:
    return max(run.found[0].seconds, _SOONEST) if run.found else otherwise


def _cactus(axes: Axes, runs: list[Run], limit: float) -> dict[str, Any]:
    curves = {}
    for configuration, own in grouped(runs, lambda run: run.configuration).items():
        times = sorted(_first(run, 0) for run in own if run.found)
        counts = np.arange(len(times) + 1) / len({run.job.seed for run in own})
        curves[configuration] = [_SOONEST, *times, max([limit, *times])], [*counts, counts[-1]]
    marks = _lines(axes, runs, curves, "steps-post")
    _seconds(axes, "x", "seconds", limit)
    axes.set(ylabel="instances solved", ylim=(0, None))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    return marks


def _gap_over_time(axes: Axes, runs: list[Run], limit: float) -> dict[str, Any]:
    grid, curves = np.geomspace(_SOONEST, limit, 120), {}
    for configuration, own in grouped(runs, lambda run: run.configuration).items():
        total = np.zeros(len(grid))
        for run in own:
            gaps = [run.quality if each.gap is None else 1 / (1 + each.gap) for each in run.found]
            seen = np.searchsorted(
                [min(each.seconds, limit) for each in run.found], grid, side="right"
            )
            total += 1 - np.array([0.0, *gaps])[seen]
        curves[configuration] = grid, total / len(own)
    marks = _lines(axes, runs, curves, "steps-post")
    _seconds(axes, "x", "seconds", limit)
    axes.set(ylabel="gap / (1 + gap)", ylim=(-0.02, 1.02))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return marks


def _reversal(axes: Axes, runs: list[Run], limit: float) -> dict[str, Any]:
    marks = {}
    for (planner, pairs), colour, marker in zip(
        reversal_pairs(runs).items(), cycle(COLOURS), cycle("os^vD")
    ):
        points = sorted(
            {tuple(round(_first(run, 1.5 * limit), 2) for run in pair) for pair in pairs}
        )
        marks[planner] = axes.plot(
            *zip(*points, strict=True), marker, color=colour, alpha=0.6, markersize=4
        )[0]
    axes.plot([_SOONEST, 2 * limit], [_SOONEST, 2 * limit], color="#9aa5b1", linewidth=0.8)
    axes.plot([0.8 * _SOONEST, limit, limit], [limit, limit, 0.8 * _SOONEST], ":", color="#9aa5b1")
    _seconds(axes, "x", "forward, seconds", 2 * limit)
    _seconds(axes, "y", "reversed, seconds", 2 * limit)
    return marks
