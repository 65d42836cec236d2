"""A PDDL plan as a Gantt chart: one row for each step, with time running to the right.

The SVG is written directly. Importing a plotting library would take longer than validating most plans.
"""

import math
import textwrap
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from planning.formats.text import counted, decimal
from planning.pddl.plan import (
    PLAN_END,
    Plan,
    Step,
    actions_of,
    in_time_order,
    makespan_of,
    numbered,
)

# Of a longer plan, this many consecutive steps are drawn.
MAX_ROWS = 200

# Lengths in pixels.
_WIDTH = 1200
_MARGIN = 24
_ROW = 20
_BAR = 12
_THINNEST_BAR = 2
_MARKER_RADIUS = 5
_FONT = 11
_TITLE_FONT = 16
_BASELINE = 4  # how far below the middle of a row its text stands

# All text is monospaced, so its width is known whichever font the viewer has. It is counted in columns.
_COLUMN = 0.61 * _FONT
_FULL_COLUMNS = int((_WIDTH - 2 * _MARGIN) / _COLUMN)
_TITLE_COLUMNS = _FULL_COLUMNS * _FONT // _TITLE_FONT
_LABEL_COLUMNS = 72
_FEWEST_LABEL_COLUMNS = 20  # room for the captions above the labels
_TOOLTIP_COLUMNS = 300
_MAX_FAILURE_LINES = 8

_MAX_TICKS = 10
_ROWS_FOR_ONE_AXIS = 25  # a taller chart repeats its axis at the bottom
_LATEST_TIME = 1e15  # later times, up to infinity, are drawn here
_TIME_PLACES = 8  # as in a plan file

_INK = "#1f2933"
_MUTED = "#616e7c"
_GRID = "#d9dee4"
_STRIPE = "#f5f7fa"
_STEP = "#1b6ca8"
_FAULT = "#b42318"
_FAULT_STRIPE = "#fde3e0"
_FAILS = "FAILS"


@dataclass(frozen=True)
class _Row:
    """A step, and the stretch of the axis that it covers."""

    step: Step
    start: float
    end: float
    fails: bool


@dataclass(frozen=True)
class _Axis:
    """The times from the first of `ticks` to the last, laid between the pixels `left` and `right`."""

    ticks: list[float]
    labels: list[str]
    left: float
    right: float

    def x(self, time: float) -> float:
        share = (time - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.left + share * (self.right - self.left)


def gantt_svg(
    plan: Plan,
    *,
    title: str,
    failing_line: int | None = None,
    failure_time: float | None = None,
    failure: str | None = None,
) -> str:
    """The plan as a self-contained SVG. The same arguments always give the same text.

    A durative step is a bar, and an instantaneous one a diamond. Each step of a sequential plan is a bar of one unit.
    A plan of more than `MAX_ROWS` steps is drawn around its failure, or from its beginning if it has none, and the
    chart says how many steps it leaves out.

    Args:
        plan: The steps. If none has a line, they are numbered from 1.
        title: The heading.
        failing_line: The line of the step that fails. Its row is red, and has the word FAILS.
        failure_time: When the plan fails, drawn as a dashed line. A sequential plan has no times, and ignores it.
        failure: Why the plan fails, printed under the heading. Without a line or a time, as for a goal that is not
            reached, it is taken to be about the end of the plan.
    """
    if all(step.line is None for step in plan):
        plan = numbered(plan)
    is_sequential = any(step.time is None for step in plan)
    steps = actions_of(plan) if is_sequential else in_time_order(plan)
    if is_sequential or (failure_time is not None and not math.isfinite(failure_time)):
        failure_time = None

    drawing = _Drawing()
    drawing.add_heading(title, _summary(plan, is_sequential))
    has_failed = failure is not None or failing_line is not None or failure_time is not None
    if has_failed:
        drawing.add_failure(_failure_text(failing_line, failure_time, failure))
    if steps:
        focus = _failing_position(steps, failing_line, failure_time) if has_failed else 0
        shown = _positions_around(focus, len(steps))
        rows = [
            _row_of(steps[position], position, is_sequential, failing_line) for position in shown
        ]
        drawing.add_omission(shown.start, "earlier step")
        drawing.add_chart(
            rows, failure_time, is_sequential=is_sequential, from_zero=shown.start == 0
        )
        drawing.add_omission(len(steps) - shown.stop, "later step")
    return drawing.svg(title)


def _summary(plan: Plan, is_sequential: bool) -> str:
    if not plan:
        return "The plan is empty."
    steps = counted(len(actions_of(plan)), "step")
    return (
        f"{steps}, in sequence"
        if is_sequential
        else f"{steps}, makespan {_time_text(makespan_of(plan))}"
    )


def _failure_text(line: int | None, time: float | None, reason: str | None) -> str:
    text = "The plan fails"
    if line is not None:
        text += f" on line {line}"
    if time is not None:
        text += f" at time {_time_text(time)}"
    return f"{text}: {reason}" if reason else f"{text}."


def _time_text(time: float) -> str:
    return decimal(time, _TIME_PLACES) if abs(time) < _LATEST_TIME else f"{time:g}"


def _failing_position(steps: Plan, line: int | None, time: float | None) -> int:
    """That of the step on `line`, or else of the last step to start by `time`, or else of the last step."""
    if line is not None:
        for position, step in enumerate(steps):
            if step.line == line:
                return position
    if time is not None:
        return bisect_right(steps, time, key=lambda step: step.time or 0.0) - 1
    return len(steps) - 1


def _positions_around(focus: int, count: int) -> range:
    """At most `MAX_ROWS` of `count` positions, with `focus` as near their middle as the ends allow."""
    first = max(0, min(focus - MAX_ROWS // 2, count - MAX_ROWS))
    return range(first, min(first + MAX_ROWS, count))


def _row_of(step: Step, position: int, is_sequential: bool, failing_line: int | None) -> _Row:
    fails = failing_line is not None and step.line == failing_line
    if is_sequential:
        return _Row(step, position, position + 1, fails)
    start = step.time or 0.0
    return _Row(step, _drawable(start), _drawable(start + (step.duration or 0.0)), fails)


def _drawable(time: float) -> float:
    return time if abs(time) < _LATEST_TIME else _LATEST_TIME


def _axis_over(times: list[float], left: float, *, whole_ticks: bool) -> _Axis:
    """An axis with round ticks, as many as there is room to label."""
    first = min(times)
    last = max(times)
    # Ticks closer than a billionth of their size would be lost in rounding.
    span = (
        max(last - first, abs(last) * 1e-9, 10**-_TIME_PLACES)
        if last > first
        else max(1.0, abs(last) / 10)
    )
    label_columns = len(_time_text(round(last))) + max(0, 2 - math.floor(math.log10(span)))
    right = _WIDTH - _MARGIN - label_columns * _COLUMN / 2
    tick_count = min(_MAX_TICKS, (right - left) / ((label_columns + 4) * _COLUMN))
    interval = _round_number_from(max(span / tick_count, 1 if whole_ticks else 10**-_TIME_PLACES))
    first_tick = math.floor(first / interval)
    last_tick = max(math.ceil(last / interval), first_tick + 1)
    ticks = [index * interval for index in range(first_tick, last_tick + 1)]
    places = max(0, -math.floor(math.log10(interval)))
    return _Axis(ticks, [decimal(tick, places) for tick in ticks], left, right)


def _round_number_from(least: float) -> float:
    """The smallest number from `least` up that is 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next((digit * power for digit in (1, 2, 5) if digit * power >= least), 10 * power)


class _Drawing:
    """An SVG that grows downwards, a row at a time."""

    def __init__(self) -> None:
        self._elements: list[str] = []
        self._y = float(_MARGIN)  # the middle of the next row

    def svg(self, title: str) -> str:
        height = round(self._y)
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {height}" width="{_WIDTH}" '
                f'height="{height}" role="img" font-size="{_FONT}" '
                "font-family=\"Menlo, 'DejaVu Sans Mono', Consolas, monospace\">",
                _tooltip(title),
                _element("rect", width=_WIDTH, height=height, fill="white"),
                *self._elements,
                "</svg>\n",
            ]
        )

    def add_heading(self, title: str, summary: str) -> None:
        self._write(
            _fitted(title, _TITLE_COLUMNS),
            _MARGIN,
            fill=_INK,
            font_size=_TITLE_FONT,
            font_weight="bold",
        )
        self._y += _ROW
        self._write(summary, _MARGIN, fill=_MUTED)
        self._y += _ROW

    def add_failure(self, text: str) -> None:
        text = _fitted(" ".join(text.split()), _MAX_FAILURE_LINES * _FULL_COLUMNS)
        letters_in_a_line = _FULL_COLUMNS * len(text) // _columns(text)
        lines = textwrap.wrap(
            text,
            letters_in_a_line,
            max_lines=_MAX_FAILURE_LINES,
            placeholder=" …",
            break_on_hyphens=False,
        )
        for line in lines:
            self._write(line, _MARGIN, fill=_FAULT, font_weight="bold", class_="failure")
            self._y += _ROW

    def add_omission(self, count: int, noun: str) -> None:
        if count:
            self._write(
                f"… {counted(count, noun)} not shown", _MARGIN, fill=_INK, font_style="italic"
            )
            self._y += _ROW

    def add_chart(
        self, rows: list[_Row], failure_time: float | None, *, is_sequential: bool, from_zero: bool
    ) -> None:
        labels = _labels(rows)
        times = [time for row in rows for time in (row.start, row.end)]
        if from_zero:
            times.append(0.0)
        if failure_time is not None:
            times.append(_drawable(failure_time))
        label_columns = max(_FEWEST_LABEL_COLUMNS, *map(_columns, labels))
        left = 2 * _MARGIN + label_columns * _COLUMN
        axis = _axis_over(times, left, whole_ticks=is_sequential)
        caption = "steps done" if is_sequential else "time"

        self._y += _ROW / 2
        self._write("line", _MARGIN, fill=_MUTED)
        self._add_axis(axis, caption)
        top = self._y - _ROW / 2
        bottom = top + _ROW * len(rows)
        self._add_stripes(rows, top)
        for x in map(axis.x, axis.ticks):
            self._add("line", x1=x, x2=x, y1=top, y2=bottom, stroke=_GRID)
        for row, label in zip(rows, labels, strict=True):
            self._add_row(row, label, axis)
        if failure_time is not None:
            x = axis.x(_drawable(failure_time))
            tooltip = _tooltip(f"The plan fails at time {_time_text(failure_time)}.")
            self._add(
                "line",
                tooltip,
                x1=x,
                x2=x,
                y1=top,
                y2=bottom,
                stroke=_FAULT,
                stroke_dasharray="5 3",
            )
        if len(rows) > _ROWS_FOR_ONE_AXIS:
            self._add_axis(axis, caption)

    def _add_axis(self, axis: _Axis, caption: str) -> None:
        caption_end = axis.left - (len(axis.labels[0]) / 2 + 2) * _COLUMN
        self._write(caption, caption_end, fill=_MUTED, text_anchor="end")
        for tick, label in zip(axis.ticks, axis.labels, strict=True):
            self._write(label, axis.x(tick), fill=_INK, text_anchor="middle")
        self._y += _ROW

    def _add_stripes(self, rows: list[_Row], top: float) -> None:
        for index, row in enumerate(rows):
            if row.fails or index % 2 == 0:
                fill = _FAULT_STRIPE if row.fails else _STRIPE
                self._add(
                    "rect",
                    x=_MARGIN / 2,
                    y=top + index * _ROW,
                    width=_WIDTH - _MARGIN,
                    height=_ROW,
                    fill=fill,
                )

    def _add_row(self, row: _Row, label: str, axis: _Axis) -> None:
        self._elements.append('<g class="step failing">' if row.fails else '<g class="step">')
        self._elements.append(_tooltip(str(row.step)))
        if row.fails:
            self._write(label, _MARGIN, fill=_FAULT, font_weight="bold")
        else:
            self._write(label, _MARGIN, fill=_INK)
        fill = _FAULT if row.fails else _STEP
        x = axis.x(row.start)
        if row.end > row.start:
            width = max(axis.x(row.end) - x, _THINNEST_BAR)
            self._add("rect", x=x, y=self._y - _BAR / 2, width=width, height=_BAR, fill=fill)
        else:
            self._add("polygon", points=" ".join(_diamond(x, self._y)), fill=fill)
        self._elements.append("</g>")
        self._y += _ROW

    def _write(self, text: str, x: float, **attributes: object) -> None:
        # Without this, viewers would merge the spaces that align a label's columns.
        attributes["xml:space"] = "preserve"
        self._add("text", escape(text, quote=False), x=x, y=self._y + _BASELINE, **attributes)

    def _add(self, tag: str, content: str = "", /, **attributes: object) -> None:
        self._elements.append(_element(tag, content, **attributes))


def _labels(rows: list[_Row]) -> list[str]:
    """Each row's line and action, in aligned columns."""
    lines = ["" if row.step.line is None else str(row.step.line) for row in rows]
    line_columns = max(len("line"), *map(len, lines))
    labels = []
    for row, line in zip(rows, lines, strict=True):
        step = row.step
        action = (
            PLAN_END if step.name == PLAN_END else f"({' '.join((step.name, *step.arguments))})"
        )
        if row.fails:
            action = f"{_FAILS} {action}"
        labels.append(f"{line:>{line_columns}}  {_fitted(action, _LABEL_COLUMNS)}")
    return labels


def _diamond(x: float, y: float) -> Iterator[str]:
    for right, down in ((0, -1), (1, 0), (0, 1), (-1, 0)):
        yield f"{x + right * _MARKER_RADIUS:.1f},{y + down * _MARKER_RADIUS:.1f}"


def _tooltip(text: str) -> str:
    return _element("title", escape(_fitted(text, _TOOLTIP_COLUMNS), quote=False))


def _element(tag: str, content: str = "", /, **attributes: object) -> str:
    """`content` is markup. The attributes are never a user's text; `font_size` stands for `font-size`."""
    words = [tag]
    for name, value in attributes.items():
        text = decimal(value, 1) if isinstance(value, float) else value
        words.append(f'{name.rstrip("_").replace("_", "-")}="{text}"')
    return f"<{' '.join(words)}>{content}</{tag}>"


def _fitted(text: str, columns: int) -> str:
    """`text` in at most `columns`. It loses its middle, as ground actions often differ only in their last words."""
    if len(text) > 2 * columns:
        text = (
            text[:columns] + text[-columns:]
        )  # Only the ends can stay, so the rest need not be measured.
    text = _visible(text)
    if _columns(text) <= columns:
        return text
    half = (columns - 1) // 2
    return f"{_beginning(text, half)}…{_beginning(text[::-1], half)[::-1]}"


def _beginning(text: str, columns: int) -> str:
    text = text[:columns]
    while _columns(text) > columns:
        text = text[:-1]
    return text


def _columns(text: str) -> int:
    """East Asian letters take two columns."""
    if text.isascii():
        return len(text)
    return len(text) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)


def _visible(text: str) -> str:
    """XML cannot hold most control characters, even as entities, so they are written as Python would."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
