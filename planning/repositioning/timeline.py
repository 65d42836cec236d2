"""An itinerary as a picture: one row for each vessel, with time running to the right."""

import math
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement, tostring

from planning.formats.text import hours
from planning.repositioning.itinerary import Activity, Itinerary, Kind, Route
from planning.repositioning.scenario import Scenario

_WIDTH, _MARGIN, _HEADER, _AXIS, _ROW, _BAR = 1100, 24, 76, 40, 58, 18
_FONT = 11
_NAME_WIDTH, _PORT_WIDTH = 200, 110
_WEEK = 168
_MAX_TICKS = 14
_ROWS_FOR_ONE_AXIS = 10

_INK, _MUTED, _GRID, _STRIPE, _WAIT, _FAULT = (
    "#1f2933",
    "#616e7c",
    "#d9dee4",
    "#f5f7fa",
    "#9aa5b1",
    "#b42318",
)
# These stay distinct under the common kinds of colour blindness.
_STYLES = {
    Kind.PHASE_OUT: ("phase-out", "white"),
    Kind.SAIL: ("sail", "#1b6ca8"),
    Kind.SOS: ("sail-on-service", "#00805e"),
    Kind.EQUIPMENT: ("equipment", "#b85c00"),
    Kind.PHASE_IN: ("phase-in", _INK),
}
_EVENTS = (Kind.PHASE_OUT, Kind.PHASE_IN)


@dataclass(frozen=True)
class _Scale:
    """Hours `first` to `last`, with a tick every `step`, laid from `left` to `right`."""

    first: float
    last: float
    step: float
    left: float
    right: float

    def x(self, time: float) -> float:
        return self.left + (self.right - self.left) * (time - self.first) / (self.last - self.first)

    def ticks(self) -> list[float]:
        return [
            self.first + index * self.step
            for index in range(round((self.last - self.first) / self.step) + 1)
        ]


def timeline_svg(scenario: Scenario, itinerary: Itinerary) -> str:
    """A self-contained SVG. The itinerary need not be valid: what it holds is drawn as it stands."""
    names = dict.fromkeys([*(vessel.name for vessel in scenario.vessels), *itinerary])
    routes = {name: tuple(filter(_drawable, itinerary.get(name, ()))) for name in names}
    left = _MARGIN + min(max(40, *(_width(name, 13) for name in names)), _NAME_WIDTH) + 36
    times = [
        time
        for route in routes.values()
        for activity in route
        for time in (activity.start, activity.end)
    ]
    scale = _scale(times or [0, *scenario.phase_in[0].times], left)
    top = _HEADER + (_AXIS if len(routes) > _ROWS_FOR_ONE_AXIS else 0)
    bottom = top + _ROW * len(routes)
    height = bottom + _AXIS + 12

    svg = Element(
        "svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {_WIDTH} {height}", role="img"
    )
    svg.attrib |= {"width": str(_WIDTH), "height": str(height), "font-size": str(_FONT)}
    svg.set("font-family", "Helvetica, Arial, 'DejaVu Sans', sans-serif")
    _add(svg, "title", f"Repositioning timeline of {scenario.name}")
    _add(svg, "rect", width=_WIDTH, height=height, fill="white")
    _add(
        svg,
        "text",
        _fit(scenario.name, 1000, 17),
        x=_MARGIN,
        y=32,
        fill=_INK,
        font_size=17,
        font_weight="bold",
    )
    _legend(svg, 56)
    for index in range(0, len(routes), 2):
        _add(
            svg,
            "rect",
            x=_MARGIN / 2,
            y=top + index * _ROW,
            width=_WIDTH - _MARGIN,
            height=_ROW,
            fill=_STRIPE,
        )
    for x in map(scale.x, scale.ticks()):
        _add(svg, "line", x1=x, x2=x, y1=top, y2=bottom + 4, stroke=_GRID)
    _axis(svg, scale, bottom + 18)
    if top > _HEADER:
        _axis(svg, scale, top - 22)
    for index, (name, route) in enumerate(routes.items()):
        _row(_add(svg, "g", **{"class": "vessel"}), name, route, scale, top + (index + 0.5) * _ROW)
    return tostring(svg, encoding="unicode") + "\n"


def _drawable(activity: Activity) -> bool:
    return abs(activity.start) + abs(activity.duration) < 1e15  # False for NaN too


def _scale(times: list[float], left: float) -> _Scale:
    span = max(times) - min(times)
    steps = (_WEEK * digit * 10**power for power in range(15) for digit in (1, 2, 5))
    step = (
        24
        if span <= _WEEK * 1.5
        else next(step for step in steps if span <= step * (_MAX_TICKS - 2))
    )
    first = math.floor(min(times) / step) * step
    return _Scale(
        first,
        max(math.ceil(max(times) / step) * step, first + step),
        step,
        left,
        _WIDTH - 2 * _MARGIN,
    )


def _axis(svg: Element, scale: _Scale, y: float) -> None:
    _add(svg, "text", "week", x=_MARGIN, y=y, fill=_INK)
    _add(svg, "text", "hour", x=_MARGIN, y=y + 14, fill=_MUTED)
    for time in scale.ticks():
        if time % _WEEK == 0:
            _add(
                svg,
                "text",
                f"{time / _WEEK:.6g}",
                x=scale.x(time),
                y=y,
                fill=_INK,
                text_anchor="middle",
            )
        _add(
            svg,
            "text",
            f"{time:,.7g}",
            x=scale.x(time),
            y=y + 14,
            fill=_MUTED,
            text_anchor="middle",
        )


def _legend(svg: Element, y: float) -> None:
    x: float = _MARGIN
    for kind in (Kind.PHASE_OUT, None, Kind.SAIL, Kind.SOS, Kind.EQUIPMENT, Kind.PHASE_IN):
        label = _STYLES[kind][0] if kind else "wait in port"
        width = 12 if kind in _EVENTS else 24
        if kind is None:
            _wait(svg, x, x + width, y)
        elif kind in _EVENTS:
            _marker(svg, kind, x + width / 2, y)
        else:
            _add(svg, "rect", x=x, y=y - 6, width=width, height=12, rx=2, fill=_STYLES[kind][1])
        _add(svg, "text", label, x=x + width + 6, y=y + 4, fill=_MUTED)
        x += width + _width(label) + 22


def _row(row: Element, name: str, route: Route, scale: _Scale, y: float) -> None:
    label = _add(
        row, "text", _fit(name, _NAME_WIDTH, 13), x=_MARGIN, y=y + 4, fill=_INK, font_size=13
    )
    _add(label, "title", name)
    if not route:
        _add(
            row,
            "text",
            "not repositioned",
            x=scale.left + 8,
            y=y + 4,
            fill=_FAULT,
            font_style="italic",
        )
    for before, after in pairwise(route):
        if after.start > before.end:
            line = _wait(row, scale.x(before.end), scale.x(after.start), y)
            _add(
                line,
                "title",
                f"wait in {before.destination} for {hours(after.start - before.end)} h",
            )
    # Markers last, so that they lie on the ends of the bars.
    for activity in sorted(route, key=lambda activity: activity.kind in _EVENTS):
        if activity.kind in _EVENTS:
            shape = _marker(row, activity.kind, scale.x(activity.start), y)
        else:
            shape = _bar(row, activity, scale, y)
        _add(shape, "title", _describe(activity))
    _ports(row, route, scale, y)


def _wait(parent: Element, start: float, end: float, y: float) -> Element:
    return _add(
        parent,
        "line",
        x1=start,
        x2=end,
        y1=y,
        y2=y,
        stroke=_WAIT,
        stroke_width=3,
        stroke_dasharray="3 2",
    )


def _marker(parent: Element, kind: Kind, x: float, y: float) -> Element:
    if kind is Kind.PHASE_OUT:
        return _add(
            parent, "circle", cx=x, cy=y, r=5, fill=_STYLES[kind][1], stroke=_INK, stroke_width=2
        )
    return _add(
        parent,
        "path",
        d=f"M{x:.1f} {y - 8:.1f}l8 8l-8 8l-8 -8z",
        fill=_STYLES[kind][1],
        stroke="white",
    )


def _bar(row: Element, activity: Activity, scale: _Scale, y: float) -> Element:
    start, end = sorted((scale.x(activity.start), scale.x(activity.end)))
    colour = _STYLES[activity.kind][1]
    bar = _add(
        row,
        "rect",
        x=start,
        y=y - _BAR / 2,
        width=max(end - start, 2),
        height=_BAR,
        rx=3,
        fill=colour,
    )
    duration = f"{activity.duration:,.1f}".removesuffix(".0") + " h"
    captions = [f"{activity.name} · {duration}", duration] if activity.name else [duration]
    if caption := next((text for text in captions if _width(text) <= end - start - 14), None):
        _add(row, "text", caption, x=(start + end) / 2, y=y + 4, fill="white", text_anchor="middle")
    return bar


def _ports(row: Element, route: Route, scale: _Scale, y: float) -> None:
    """Label each stay above the bars, or below if that is crowded. A label that must move keeps a line to its stay."""
    edge = scale.left - 30
    free, labels = {-1: edge, 1: edge}, []
    for x, port in sorted((scale.x(time), port) for port, time in _stays(route)):
        text = _fit(port, _PORT_WIDTH)
        start, side = min((max(x - _width(text) / 2, free[side]), side) for side in free)
        free[side] = start + _width(text) + 6
        labels.append((text, x, start, side))
    # From the right, push back what ran off the picture.
    limit = {-1: _WIDTH - 6.0, 1: _WIDTH - 6.0}
    for text, x, start, side in reversed(labels):
        width = _width(text)
        if (start := min(start, limit[side] - width)) < edge:
            continue  # No lawful route is this crowded, and the tooltips still name the port.
        limit[side] = start - 5
        foot = min(max(x, start + 4), start + width - 4)
        _add(row, "line", x1=x, x2=foot, y1=y + side * 9, y2=y + side * 14, stroke=_MUTED)
        place = {"x": start + width / 2, "y": y + side * 20 + 4, "class": "port"}
        _add(row, "text", text, fill=_INK, text_anchor="middle", **place)


def _stays(route: Route) -> Iterator[tuple[str, float]]:
    """Each stay in port, and its middle."""
    stays: list[tuple[str, float, float]] = []
    for activity in route:
        since = stays.pop()[1] if stays and stays[-1][0] == activity.origin else activity.start
        stays.append((activity.origin, since, activity.start))
        if activity.kind not in _EVENTS:
            stays.append((activity.destination, activity.end, activity.end))
    return ((port, (since + until) / 2) for port, since, until in stays)


def _describe(activity: Activity) -> str:
    what = _STYLES[activity.kind][0] + (f" {activity.name}" if activity.name else "")
    if activity.kind in _EVENTS:
        return f"{what} at {activity.origin}, hour {hours(activity.start)}"
    ports = f"from {activity.origin} to {activity.destination}"
    return f"{what} {ports}, hours {hours(activity.start)} to {hours(activity.end)}"


def _add(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    element = SubElement(parent, tag)
    for name, value in attributes.items():
        element.set(
            name.replace("_", "-"),
            f"{value:.1f}".removesuffix(".0") if type(value) is float else str(value),
        )
    if text is not None:
        element.text = _visible(text)
    return element


def _visible(text: str) -> str:
    """XML cannot hold most control characters, even as entities, so they are written as Python would."""
    unfit = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(
        ascii(letter)[1:-1] if unicodedata.category(letter) in unfit else letter for letter in text
    )


def _width(text: str, size: float = _FONT) -> float:
    """A generous estimate: the viewer chooses the font."""
    return size * sum(map(_ems, _visible(text)))


def _ems(letter: str) -> float:
    if letter in "MWmw@%…" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.76 if letter.isupper() else 0.4 if letter in " ijlt.,-" else 0.64


def _fit(text: str, room: float, size: float = _FONT) -> str:
    if _width(text, size) <= room:
        return text
    used = size
    kept = (letter for letter in text[: int(room)] if (used := used + _width(letter, size)) <= room)
    return "".join(kept) + "…"
