"""A picture of a solution: the vessels' paths through time, and below them each vessel's load."""

from itertools import cycle, product
from typing import Any

from matplotlib.axes import Axes

from planning.cargo.graph import VisitGraph
from planning.cargo.voyage import Voyage
from planning.formats.figures import COLOURS, add_legend, new_figure, printable, svg_of

_LOAD_COLOURS = {"dry": "#7b8794", "reefer": "#56b4e9", "empty": "#e69f00"}
_CAPACITY_COLOUR = "#b42318"
_LINE_STYLES = ("-", "--", ":")
_HOURS_PER_DAY = 24

# In inches.
_WIDTH = 10
_PORT_HEIGHT = 0.2
_LOAD_HEIGHT = 0.6


def voyages_svg(graph: VisitGraph, voyages: dict[str, Voyage]) -> str:
    """Draw the voyages, given by vessel in the scenario's order, as the text of an SVG file."""
    visited = {visit["port"] for voyage in voyages.values() for visit in voyage.visits}
    ports = [port for port in graph.ports if port in visited]
    heights = [1 + _PORT_HEIGHT * len(ports)] + [_LOAD_HEIGHT for _ in voyages]
    with new_figure(_WIDTH, sum(heights) + 1) as figure:
        path_axes, *load_axes = figure.subplots(
            len(heights), sharex=True, height_ratios=heights, gridspec_kw={"hspace": 0.3}
        )
        path_axes.set_title(printable(graph.scenario.name), loc="left", fontweight="bold")
        path_legend = _draw_paths(path_axes, voyages, ports)
        for axes, name, ship in zip(load_axes, voyages, graph.classes, strict=True):
            load_legend = _draw_load(axes, name, voyages[name], ship.capacity)
        add_legend(path_axes, path_legend)
        add_legend(load_axes[0], load_legend)  # It is the same for every vessel.
        load_axes[-1].set_xlabel("days")
        return svg_of(figure)


def _draw_paths(axes: Axes, voyages: dict[str, Voyage], ports: list[str]) -> dict[str, Any]:
    """Draw a line for each vessel, with a row for each port. Give the legend's entries."""
    axes.set_yticks(range(len(ports)), [printable(port) for port in ports])
    styles = cycle(product(_LINE_STYLES, COLOURS))
    legend = {}
    for name, voyage in voyages.items():
        days = []
        rows = []
        for visit in voyage.visits:
            for event in ("arrival", "departure"):
                days.append(visit[event] / _HOURS_PER_DAY)
                rows.append(ports.index(visit["port"]))
        dashes, colour = next(styles)
        legend[name] = axes.plot(days, rows, dashes, color=colour, marker="o", markersize=3)[0]
    return legend


def _draw_load(axes: Axes, name: str, voyage: Voyage, capacity: float) -> dict[str, Any]:
    """Draw one vessel's TEU aboard, stacked by kind. Give the legend's entries."""
    days = [visit["departure"] / _HOURS_PER_DAY for visit in voyage.visits]
    loads = []
    for kind in _LOAD_COLOURS:
        loads.append([visit[kind] for visit in voyage.visits])
    colours = list(_LOAD_COLOURS.values())
    areas = axes.stackplot(days, loads, colors=colours, step="post", linewidth=0)
    legend: dict[str, Any] = {
        f"{kind}, TEU": area for kind, area in zip(_LOAD_COLOURS, areas, strict=True)
    }
    legend["capacity"] = axes.axhline(capacity, color=_CAPACITY_COLOUR, linewidth=0.7)
    top = 1.1 * capacity if capacity else 1
    axes.set(ylim=(0, top), yticks=[0, capacity])
    axes.set_ylabel(
        printable(name), rotation=0, horizontalalignment="right", verticalalignment="center"
    )
    return legend
