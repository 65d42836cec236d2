"""An invented instance in the layout of the MiniZinc Challenge's, with its tables computed from known legs."""

from collections.abc import Iterable
from itertools import product

RATE = -100
PERIOD = 168
HOTEL_COSTS = [50, 50, 70]
CALLS = [
    [("AAA", 10), ("BBB", 60), ("AAA", 178)],
    [("BBB", 30), ("AAA", 120)],
    [("AAA", 40), ("BBB", 150), ("GGG", 700)],
]
SLOTS = [("GGG", 200 + PERIOD * week) for week in range(4)]

# (min_time, max_time, fixed_cost); the class with the dearer hotel pays $1,000 more a leg.
LEGS = {
    ("AAA", "GGG"): (160, 400, 70_000),
    ("BBB", "GGG"): (140, 350, 60_000),
    ("AAA", "BBB"): (20, 70, 9_000),
    ("CCC", "GGG"): (15, 30, 4_000),
}
# (from, to, start, duration, cost); the last two are nonsense.
SOS = [("BBB", "GGG", 100, 200, 2_000), ("BBB", "GGG", 300, -40, 2_000), ("AAA", "GGG", 50, 31_000, 2_000)]
EQUIPMENT = ("BBB", "CCC", (130, 300, 33_000))

Numbers = tuple[int, int, int]


def _leg(vessel: int, origin: str, destination: str) -> Numbers:
    if origin == destination:
        return 0, 0, 0
    if (origin, destination) not in LEGS:
        return -1, -1, -1
    fastest, slowest, fixed = LEGS[origin, destination]
    return fastest, slowest, fixed + 1_000 * (HOTEL_COSTS[vessel] != HOTEL_COSTS[0])


def _cost(vessel: int, start: tuple[str, int], end: tuple[str, int]) -> int:
    (fastest, slowest, fixed), hours = _leg(vessel, start[0], end[0]), end[1] - start[1]
    return -1 if fixed < 0 or hours < fastest else fixed + RATE * min(hours, slowest)


def _table(name: str, values: Iterable[int]) -> str:
    """The importer takes a table's shape from the constants, so every table is written flat."""
    return f"{name} = array1d(CELLS, [\n{','.join(map(str, values))}\n]);"


def _direct() -> list[str]:
    lines = [f"vv = {len(CALLS)};", f"ww = {len(SLOTS)};", "pip = 1;", _table("piTimes", (time for _, time in SLOTS))]
    lines += [f"% phaseInInfo[1][{week}]: PI port {port}(9) at {time}" for week, (port, time) in enumerate(SLOTS, 1)]
    for v, calls in enumerate(CALLS):
        lines += [f"poPorts{v} = {len(calls) - 1};", _table(f"poTimes{v}", (time for _, time in calls))]
        for row, (port, time) in enumerate(calls):
            lines.append(f"% phaseOutInfo[{v}][{row}]: PO port ves {v} {port} at {time}")
        lines.append(_table(f"directCostArr{v}", (_cost(v, call, slot) for call in calls for slot in SLOTS)))
    return lines


def _sos() -> list[str]:
    lines = [f"sosActSize = {len(SOS)};", _table("sosIds", range(len(SOS) + 1))]
    savings, after = [], []
    for v, calls in enumerate(CALLS):
        savings.append(0)
        for column, (origin, destination, start, duration, cost) in enumerate(SOS, 1):
            savings.append(HOTEL_COSTS[v] * duration - cost)
            row = f"from {origin} to {destination}; start: {start}; duration: {duration}; savings: {savings[-1]}"
            lines.append(f"% SOS (v{v}) {column}: {row}")
        before = [_cost(v, call, (row[0], row[2])) if row else 0 for call in calls for row in [None, *SOS]]
        lines.append(_table(f"sosSailCostBArr{v}", before))
        after += [_cost(v, (row[1], row[2] + row[3]), slot) if row else 0 for slot in SLOTS for row in [None, *SOS]]
    return [*lines, _table("sosActSavingsArr", savings), _table("sosSailCostAArr", after)]


def _equipment() -> list[str]:
    origin, destination, run = EQUIPMENT
    fleet = range(len(CALLS))

    def tables(part: str, suffix: int | str, legs: list[Numbers]) -> list[str]:
        names = [f"min{part}timeArr{suffix}", f"max{part}timeArr{suffix}", f"se{part}fixedArr{suffix}"]
        return [_table(name, (value for leg in legs for value in (0, leg[i]))) for i, name in enumerate(names)]

    lines = ["seActSize = 1;", f"% Sail Equipment 1: from {origin} to {destination}"]
    lines += [_table("sailCoef", [RATE] * len(fleet)), *tables("D", "", [run] * len(fleet))]
    for v in fleet:
        lines += tables("B", v, [_leg(v, port, origin) for port, _ in CALLS[v]])
    return lines + tables("A", "", [_leg(v, destination, port) for v, (port, _) in product(fleet, SLOTS)])


def instance(opportunities: bool = True) -> str:
    hotel = [f"{cost} * (piTimes[piPort,piWeek[{v + 1}]] - poTimes{v}[call])" for v, cost in enumerate(HOTEL_COSTS)]
    lines = _direct() + (_sos() + _equipment() if opportunities else [])
    return "\n".join([*lines, f"var int: objective = {' + '.join(hotel)};", "solve minimize objective;", ""])
