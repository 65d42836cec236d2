"""A network on a map of longitudes and latitudes. A leg is drawn as an arc, not as the way that is sailed."""

import math
from itertools import cycle, pairwise
from typing import Any

from matplotlib.lines import Line2D

from planning.formats.figures import COLOURS, add_legend, new_figure, printable, svg_of
from planning.network.scenario import NetworkScenario


def network_svg(scenario: NetworkScenario, services: dict[str, dict[str, Any]]) -> str:
    places, is_map = _places(scenario)
    served = {call["port"] for service in services.values() for call in service["calls"]}
    with new_figure(9, 7) as figure:
        axes, marks = figure.subplots(), {}
        axes.set_title(printable(scenario.name), loc="left", fontweight="bold")
        for name, place in places.items():
            colour = "#1f2933" if name in served else "#9aa5b1"
            axes.plot(*place, "o", color=colour, markersize=4, zorder=3)
            if name in served or len(places) <= 60:
                axes.annotate(
                    printable(name),
                    place,
                    (4, 4),
                    textcoords="offset points",
                    color=colour,
                    fontsize=8,
                )
        for turn, ((name, service), colour) in enumerate(zip(services.items(), cycle(COLOURS))):
            style = {
                "arrowstyle": "-|>",
                "color": colour,
                "connectionstyle": f"arc3,rad={0.1 + 0.04 * (turn % 5)}",
            }
            for here, there in pairwise([*service["calls"], service["calls"][0]]):
                axes.annotate("", places[there["port"]], places[here["port"]], arrowprops=style)
            marks[f"{name}: {service['vessels']} × {service['class']}"] = Line2D(
                [], [], color=colour
            )
        add_legend(axes, marks)
        axes.margins(0.1)
        middle = sum(y for _, y in places.values()) / len(places)
        axes.set_aspect(1 / max(0.2, math.cos(math.radians(middle))), adjustable="datalim")
        if is_map:
            axes.set(xlabel="degrees east", ylabel="degrees north")
        else:
            axes.set_axis_off()
        return svg_of(figure)


def _places(scenario: NetworkScenario) -> tuple[dict[str, tuple[float, float]], bool]:
    """The map is cut where no port lies, so the Pacific stays whole. Without coordinates, ports stand in a circle."""
    ports = scenario.ports
    known = {
        p.name: (p.longitude, p.latitude)
        for p in ports
        if p.longitude is not None and p.latitude is not None
    }
    if len(known) < len(ports):
        angles = (2 * math.pi * turn / len(ports) for turn in range(len(ports)))
        return {
            port.name: (math.cos(a), math.sin(a)) for port, a in zip(ports, angles, strict=True)
        }, False
    east = sorted(x for x, _ in known.values())
    cut = max(pairwise([east[-1] - 360, *east]), key=lambda gap: gap[1] - gap[0])[1]
    return {name: (x if x >= cut else x + 360, y) for name, (x, y) in known.items()}, True
