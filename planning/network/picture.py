"""A network on a map of longitudes and latitudes. Legs are drawn as arcs, not as sailed."""

import math
from itertools import cycle, pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from planning.formats.figures import COLOURS, add_legend, new_figure, printable, svg_of
from planning.network.scenario import NetworkScenario

Positions = dict[str, tuple[float, float]]
"""The x and y of each port."""

_SERVED_COLOUR = "#1f2933"
_UNSERVED_COLOUR = "#9aa5b1"
_MAX_LABELS = 60  # with more ports, only those that are served are named


def network_svg(scenario: NetworkScenario, services: dict[str, dict[str, Any]]) -> str:
    """Returns the SVG text of a network, given the `services` of the checker's verdict."""
    map_positions = _map_positions(scenario)
    positions = map_positions or _circle_positions(scenario)
    with new_figure(9, 7) as figure:
        axes = figure.subplots()
        axes.set_title(printable(scenario.name), loc="left", fontweight="bold")
        _draw_ports(axes, positions, services)
        _draw_services(axes, positions, services)

        axes.margins(0.1)
        # A degree of longitude shrinks with the cosine of the latitude.
        mean_latitude = sum(y for _, y in positions.values()) / len(positions)
        axes.set_aspect(1 / max(0.2, math.cos(math.radians(mean_latitude))), adjustable="datalim")
        if map_positions:
            axes.set(xlabel="degrees east", ylabel="degrees north")
        else:
            axes.set_axis_off()
        return svg_of(figure)


def _draw_ports(axes: Axes, positions: Positions, services: dict[str, dict[str, Any]]) -> None:
    served = {call["port"] for service in services.values() for call in service["calls"]}
    for name, position in positions.items():
        colour = _SERVED_COLOUR if name in served else _UNSERVED_COLOUR
        axes.plot(*position, "o", color=colour, markersize=4, zorder=3)
        if name in served or len(positions) <= _MAX_LABELS:
            axes.annotate(
                printable(name),
                xy=position,
                xytext=(4, 4),
                textcoords="offset points",
                color=colour,
                fontsize=8,
            )


def _draw_services(axes: Axes, positions: Positions, services: dict[str, dict[str, Any]]) -> None:
    """Draws each service's legs as arrows in its own colour, and the legend."""
    legend = {}
    colours = cycle(COLOURS)
    for index, (name, service) in enumerate(services.items()):
        colour = next(colours)
        bend = 0.1 + 0.04 * (index % 5)  # so that services on the same leg stay apart
        arrow = {"arrowstyle": "-|>", "color": colour, "connectionstyle": f"arc3,rad={bend}"}
        stops = [positions[call["port"]] for call in service["calls"]]
        for start, end in pairwise([*stops, stops[0]]):
            axes.annotate("", xy=end, xytext=start, arrowprops=arrow)
        legend[f"{name}: {service['vessels']} × {service['class']}"] = Line2D([], [], color=colour)
    add_legend(axes, legend)


def _map_positions(scenario: NetworkScenario) -> Positions | None:
    """Returns the ports' coordinates, or None if any are missing.

    The map is cut at the widest gap between ports, so the Pacific stays whole.
    """
    coordinates = {}
    for port in scenario.ports:
        if port.longitude is None or port.latitude is None:
            return None
        coordinates[port.name] = (port.longitude, port.latitude)

    longitudes = sorted(x for x, _ in coordinates.values())
    gaps = pairwise([longitudes[-1] - 360, *longitudes])
    _, west_edge = max(gaps, key=lambda gap: gap[1] - gap[0])
    return {name: (x if x >= west_edge else x + 360, y) for name, (x, y) in coordinates.items()}


def _circle_positions(scenario: NetworkScenario) -> Positions:
    positions = {}
    for index, port in enumerate(scenario.ports):
        angle = 2 * math.pi * index / len(scenario.ports)
        positions[port.name] = (math.cos(angle), math.sin(angle))
    return positions
