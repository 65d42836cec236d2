"""The fleet and the goal service of an instance, numbered as the model numbers them."""

import re
from dataclasses import dataclass
from itertools import pairwise, product
from string import ascii_lowercase

from planning.formats.field_types import MAX_HOURS
from planning.repositioning.minizinc.source import NUMBER, Index, Source, Table
from planning.repositioning.scenario import GoalCall, Vessel
from planning.shipping.fleet import Call

PORT = r"(\w+)(?:\(\d+\))?"

_HOTEL_TERM = re.compile(rf"(?:^|\+)({NUMBER})\*\(piTimes\[piPort,piWeek\[([0-9]{{1,6}})\]\]-")


@dataclass(frozen=True)
class Timetable:
    vessels: dict[int, Vessel]
    slot_axes: tuple[range, range]
    slots: dict[Index, Call]

    @property
    def fleet_axis(self) -> range:
        return range(1, len(self.vessels) + 1)

    @property
    def horizon(self) -> float:
        return max(slot.time for slot in self.slots.values())

    @property
    def period(self) -> float:
        gaps = (
            later - earlier for call in self.goal_calls() for earlier, later in pairwise(call.times)
        )
        return next(gaps, 168.0)

    def goal_calls(self) -> tuple[GoalCall, ...]:
        rows = (
            [slot for index, slot in self.slots.items() if index[0] == call]
            for call in self.slot_axes[0]
        )
        return tuple(
            GoalCall(port=row[0].port, times=tuple(slot.time for slot in row))
            for row in rows
            if row
        )


def read_timetable(source: Source) -> Timetable:
    axes = source.span(1, "pip"), source.span(1, "ww")
    return Timetable(_vessels(source), axes, _slots(source, source.table("piTimes", *axes)))


def _vessels(source: Source) -> dict[int, Vessel]:
    hotel_costs = {
        int(number): int(cost)
        for cost, number in _HOTEL_TERM.findall(source.expression("objective"))
    }
    # The files name no classes, but each class has a hotel cost of its own.
    classes: dict[int, str] = {}
    vessels = {}
    for number in source.span(1, "vv"):
        hotel_cost = hotel_costs.get(number, -1)
        if hotel_cost < 0:
            raise source.error("objective", f"charges no hotel cost for vessel {number}.")
        times = source.table(f"poTimes{number - 1}", source.span(0, f"poPorts{number - 1}"))
        calls = [
            _call(source, times, (row,), f"phaseOutInfo[{number - 1}][{row}]", r"PO port ves \d+")
            for row in times.axes[0]
        ]
        vessels[number] = Vessel.model_validate(
            {
                "name": f"vessel{number}",
                "class": classes.setdefault(hotel_cost, _class_name(len(classes))),
                "hotel_cost": hotel_cost,
                "phase_out": calls,
            }
        )
    return vessels


def _class_name(position: int) -> str:
    return f"class-{ascii_lowercase[position] if position < len(ascii_lowercase) else position + 1}"


def _slots(source: Source, times: Table) -> dict[Index, Call]:
    """The slots by (call, week). A time of 0 marks a week in which the call is not made."""
    slots: dict[Index, Call] = {
        (call, week): _call(source, times, (call, week), f"phaseInInfo[{call}][{week}]", "PI port")
        for call, week in product(*times.axes)
        if times[call, week]
    }
    if not slots:
        raise source.error(times.name, "holds no time at which to phase in.")
    period = None
    for (before, earlier), (index, later) in pairwise(slots.items()):
        if before[0] == index[0]:
            gap = later.time - earlier.time
            period = period or gap
            if gap <= 0 or (gap, later.port, index[1]) != (period, earlier.port, before[1] + 1):
                message = "a call must recur at one port, in consecutive weeks, one period apart."
                raise source.error(source.place(times, index), message)
    return slots


def _call(source: Source, times: Table, index: Index, label: str, words: str) -> Call:
    port, time = source.comment(label, rf"{words} {PORT} at ({NUMBER})")
    if times[index] != int(time):
        raise source.error(
            source.place(times, index),
            f"is {times[index]}, but the comment `% {label}` says {time}.",
        )
    if not 0 <= times[index] <= MAX_HOURS:
        raise source.error(
            source.place(times, index), f"{time} is not an hour from 0 to {MAX_HOURS:,.0f}."
        )
    return Call(port=port, time=times[index])
