"""Linear legs that reproduce the entries of the tables."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from enum import Enum
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from planning.formats.text import decimal
from planning.repositioning.minizinc.source import Index, Table

IMPOSSIBLE = -1
TOLERANCE = 1.5

# A fitted max_time carries the rounding of the costs, so it may fall just short of the whole hour it stands for.
_HOUR_SLACK = 0.01

Key = tuple[str, str, str]


class Says(Enum):
    """What an entry says about its leg."""

    COST = "cost"
    FIXED_COST = "fixed cost"
    VARIABLE_COST = "variable cost"
    MIN_TIME = "least time"
    MAX_TIME = "greatest time"


class Entry(NamedTuple):
    """One number of a table, about the leg `key`. A COST is the least cost of sailing it within `hours`."""

    table: Table
    position: Index
    value: int
    vessel: int
    key: Key
    says: Says
    hours: float = 0.0


class Line(NamedTuple):
    """The numbers of a leg."""

    min_time: float
    max_time: float
    fixed_cost: float
    variable_cost: float

    def cost_within(self, hours: float) -> float:
        return (
            math.inf
            if hours < self.min_time
            else self.fixed_cost + self.variable_cost * min(hours, self.max_time)
        )


_STAY = Line(0, 0, 0, 0)
_NO_LEG = Line(math.inf, math.inf, math.inf, 0)


class Misfit(Exception):
    """An entry that the leg fitted to the other entries does not reproduce."""

    def __init__(self, entry: Entry, line: Line) -> None:
        vessel_class, origin, destination = entry.key
        within = f" within {decimal(entry.hours)} h" if entry.says is Says.COST else ""
        expected = _expected(line, entry)
        super().__init__(
            f"{entry.value} does not fit a linear leg. For the {entry.says.value} from {origin} to {destination}"
            f"{within} ({vessel_class}), the other entries give "
            + (f"{IMPOSSIBLE}, impossible." if math.isinf(expected) else f"{decimal(expected, 2)}.")
        )
        self.entry = entry


def fit(entries: Iterable[Entry]) -> dict[Key, Line]:
    """A leg for every pair of different ports that can be sailed. Raises Misfit unless they reproduce every entry."""
    classes: dict[str, dict[Key, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in entries:
        classes[entry.key[0]][entry.key].append(entry)
    lines = {}
    for groups in classes.values():
        rate = _class_rate(
            [group for (_, origin, destination), group in groups.items() if origin != destination]
        )
        for key, group in groups.items():
            line = _line(key, group, rate)
            if not all(_fits(line, entry) for entry in group):
                raise _blame(key, group, rate)
            if line not in (_STAY, _NO_LEG):
                lines[key] = line
    return lines


def _expected(line: Line, entry: Entry) -> float:
    if entry.says is Says.COST:
        return line.cost_within(entry.hours)
    value: float = getattr(line, entry.says.name.lower())
    return value


def _fits(line: Line, entry: Entry) -> bool:
    expected = _expected(line, entry)
    # The equipment tables cut times and variable costs to whole numbers.
    if entry.says in (Says.MIN_TIME, Says.MAX_TIME):
        return -_HOUR_SLACK <= expected - entry.value <= 1 + _HOUR_SLACK
    if entry.says is Says.VARIABLE_COST:
        return abs(expected - entry.value) <= 1
    return (
        math.isinf(expected)
        if entry.value == IMPOSSIBLE
        else abs(expected - entry.value) <= TOLERANCE
    )


def _blame(key: Key, group: list[Entry], rate: float) -> Misfit:
    """A wrong entry bends the fit, so that right ones miss too. Look for one without which the rest agree."""
    claims = [(entry.says, entry.hours, entry.value) for entry in group]
    entries, votes = dict(zip(claims, group, strict=True)), Counter(claims)
    repeats = Counter(entry.value for entry in group)
    latest_first = list(entries)[::-1]
    for claim in sorted(
        latest_first, key=lambda claim: (votes[claim], repeats[entries[claim].value])
    ):
        rest = [entry for other, entry in entries.items() if other != claim]
        line = _line(key, rest, rate)
        if not _fits(line, entries[claim]) and all(_fits(line, entry) for entry in rest):
            return Misfit(entries[claim], line)
    line = _line(key, group, rate)
    return Misfit(next(entry for entry in group if not _fits(line, entry)), line)


def _stated(group: list[Entry], says: Says) -> list[int]:
    return [entry.value for entry in group if entry.says is says]


def _costs(group: list[Entry]) -> list[tuple[float, int]]:
    """The distinct (hours, cost) at which the leg can be sailed, fastest first."""
    return sorted(
        {(e.hours, e.value) for e in group if e.says is Says.COST and e.value != IMPOSSIBLE}
    )


def _slope(group: list[Entry]) -> list[tuple[float, int]]:
    """The (hours, cost) that lie before max_time, where cost still falls. A fixed cost is the point at zero hours."""
    costs = _costs(group)
    least = min((cost for _, cost in costs), default=0)
    fixed = {(0.0, cost) for cost in _stated(group, Says.FIXED_COST) if cost != IMPOSSIBLE}
    return sorted(fixed) + [(hours, cost) for hours, cost in costs if cost > least + TOLERANCE]


def _class_rate(groups: list[list[Entry]]) -> float:
    """The variable cost, which all legs of a class share."""
    pairs = (pair for group in groups for pair in combinations(_slope(group), 2))
    steps = [
        (later[0] - earlier[0], later[1] - earlier[1])
        for earlier, later in pairs
        if later[0] != earlier[0]
    ]
    if not steps:
        return _gentlest_rate(groups)
    hours, dollars = np.array(steps).T
    # The median and the Cauchy loss keep one wrong entry from tilting every leg.
    found = least_squares(
        lambda rate: dollars - rate * hours, np.median(dollars / hours), loss="cauchy"
    )
    return min(round(float(found.x[0]), 5), 0.0)


def _gentlest_rate(groups: list[list[Entry]]) -> float:
    """With no two points on one slope, any rate will do that reaches each leg's least cost in time."""
    rates = [0.0]
    for group in groups:
        rates += _stated(group, Says.VARIABLE_COST)
        if costs := _costs(group):
            end, least = min(costs, key=lambda point: point[1])
            rates += [
                (least - cost) / (end - hours) for hours, cost in _slope(group) if hours < end
            ]
    return min(rates)


def _line(key: Key, group: list[Entry], rate: float) -> Line:
    if key[1] == key[2]:
        return _STAY
    costs, slope = _costs(group), _slope(group)
    if not costs and not slope:
        return _NO_LEG
    min_time = _min_time(group)
    stated_max = max(_stated(group, Says.MAX_TIME), default=0)
    if not costs:
        stated_rate = min([*_stated(group, Says.VARIABLE_COST), 0])
        return Line(min_time, max(min_time, stated_max), slope[0][1], stated_rate)
    least = min(cost for _, cost in costs)
    if not slope or not rate:
        return Line(min_time, min_time, round(least - rate * min_time, 2), rate)
    intercepts = [cost - rate * hours for hours, cost in slope]
    fixed_cost = round((min(intercepts) + max(intercepts)) / 2, 2)
    # The least cost marks max_time only if some entry had that many hours to spend.
    max_time = stated_max if costs[-1][0] <= stated_max else round((least - fixed_cost) / rate, 6)
    return Line(min_time, max(min_time, max_time), fixed_cost, rate)


def _min_time(group: list[Entry]) -> float:
    """The stated least time, rounded up where a cost table rules it out; else the fastest sailing that has a cost."""
    fastest = min((hours for hours, _ in _costs(group)), default=math.inf)
    if stated := _stated(group, Says.MIN_TIME):
        too_fast = [
            entry.hours for entry in group if entry.says is Says.COST and entry.value == IMPOSSIBLE
        ]
        fastest = min(fastest, min(stated) + (min(stated) in too_fast))
    return max(fastest, 1.0)
