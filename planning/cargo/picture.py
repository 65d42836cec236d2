"""The vessels' paths through time, and below them each vessel's load."""

from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from planning.cargo.evaluator import Voyage
from planning.cargo.graph import VisitGraph
from planning.formats.figures import COLOURS, add_legend, new_figure, printable, svg_of

_LOADS = {"dry": "#7b8794", "reefer": "#56b4e9", "empty": "#e69f00"}


def voyages_svg(graph: VisitGraph, voyages: dict[str, Voyage]) -> str:
    visited = {visit["port"] for voyage in voyages.values() for visit in voyage.visits}
    ports = [port for port in graph.ports if port in visited]
    heights = [1 + 0.2 * len(ports), *[0.6] * len(voyages)]
    with new_figure(10, sum(heights) + 1) as figure:
        paths, *holds = figure.subplots(
            len(heights), sharex=True, height_ratios=heights, gridspec_kw={"hspace": 0.3}
        )
        paths.set_title(printable(graph.scenario.name), loc="left", fontweight="bold")
        paths.set_yticks(range(len(ports)), map(printable, ports))
        marks = {}
        for (name, voyage), (dashes, colour) in zip(
            voyages.items(), cycle(product(("-", "--", ":"), COLOURS))
        ):
            days = [visit[key] / 24 for visit in voyage.visits for key in ("arrival", "departure")]
            rows = np.repeat([ports.index(visit["port"]) for visit in voyage.visits], 2)
            marks[name] = paths.plot(days, rows, dashes, color=colour, marker="o", markersize=3)[0]
        for axes, (name, voyage), ship in zip(holds, voyages.items(), graph.classes, strict=True):
            areas = _load(axes, voyage, ship.capacity)
            axes.set_ylabel(
                printable(name), rotation=0, horizontalalignment="right", verticalalignment="center"
            )
        add_legend(paths, marks)
        add_legend(holds[0], areas)
        holds[-1].set_xlabel("days")
        return svg_of(figure)


def _load(axes: Axes, voyage: Voyage, capacity: float) -> dict[str, Any]:
    days = [visit["departure"] / 24 for visit in voyage.visits]
    loads = [[visit[kind] for visit in voyage.visits] for kind in _LOADS]
    areas = axes.stackplot(days, loads, colors=list(_LOADS.values()), step="post", linewidth=0)
    limit = axes.axhline(capacity, color="#b42318", linewidth=0.7)
    axes.set(ylim=(0, 1.1 * capacity or 1), yticks=[0, capacity])
    return {
        **{f"{kind}, TEU": area for kind, area in zip(_LOADS, areas, strict=True)},
        "capacity": limit,
    }
