"""What each entry of the cost tables says, and about which leg."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from planning.repositioning.minizinc.fitting import IMPOSSIBLE, Entry, Key, Says
from planning.repositioning.minizinc.source import Index, Source, Table
from planning.repositioning.minizinc.timetable import Timetable
from planning.repositioning.scenario import SosLeg
from planning.shipping.fleet import Call


@dataclass(frozen=True)
class Entries:
    """The model splits a passage into the sails before (B), during (D) and after (A) an opportunity.

    Its tables have a column for each opportunity, and a column 0 that stands for none.
    """

    source: Source
    timetable: Timetable

    def direct(self) -> Iterator[Entry]:
        for number, vessel in self.timetable.vessels.items():
            table = self._by_call("directCostArr", number, *self.timetable.slot_axes)
            for row, call in enumerate(vessel.phase_out):
                for index, slot in self._slots(table, (row,), ()):
                    yield self._cost(
                        table, index, number, call.port, slot.port, slot.time - call.time
                    )

    def around_sos(self, columns: range, legs: dict[int, SosLeg]) -> Iterator[Entry]:
        after = self._by_slot("sosSailCostAArr", columns)
        for number, vessel in self.timetable.vessels.items():
            before = self._by_call("sosSailCostBArr", number, columns)
            for column, leg in legs.items():
                for row, call in enumerate(vessel.phase_out):
                    yield self._cost(
                        before, (row, column), number, call.port, leg.origin, leg.start - call.time
                    )
                for index, slot in self._slots(after, (number,), (column,)):
                    yield self._cost(
                        after, index, number, leg.destination, slot.port, slot.time - leg.end
                    )

    def around_equipment(
        self, columns: range, ports: dict[int, tuple[str, str]]
    ) -> Iterator[Entry]:
        rates = self.source.table("sailCoef", self.timetable.fleet_axis)
        after = [self._by_slot(name, columns) for name in _equipment_tables("A")]
        for number, vessel in self.timetable.vessels.items():
            before = [self._by_call(name, number, columns) for name in _equipment_tables("B")]
            for column, (origin, destination) in ports.items():
                for row, call in enumerate(vessel.phase_out):
                    yield from self._stated(before, rates, (row, column), number, call.port, origin)
                for index, slot in self._slots(after[0], (number,), (column,)):
                    yield from self._stated(after, rates, index, number, destination, slot.port)

    def equipment_run(
        self, columns: range, column: int, origin: str, destination: str
    ) -> Iterator[Entry]:
        fleet = self.timetable.fleet_axis
        rates = self.source.table("sailCoef", fleet)
        during = [self.source.table(name, fleet, columns) for name in _equipment_tables("D")]
        for number in fleet:
            yield from self._stated(during, rates, (number, column), number, origin, destination)

    def _by_call(self, name: str, number: int, *axes: range) -> Table:
        calls = range(len(self.timetable.vessels[number].phase_out))
        return self.source.table(f"{name}{number - 1}", calls, *axes)

    def _by_slot(self, name: str, columns: range) -> Table:
        return self.source.table(
            name, self.timetable.fleet_axis, *self.timetable.slot_axes, columns
        )

    def _slots(self, costs: Table, prefix: Index, suffix: Index) -> Iterator[tuple[Index, Call]]:
        """Each slot with its index in `costs`. The weeks with no slot must be impossible."""
        for cell in product(*self.timetable.slot_axes):
            index = (*prefix, *cell, *suffix)
            if slot := self.timetable.slots.get(cell):
                yield index, slot
            elif costs[index] != IMPOSSIBLE:
                message = (
                    f"{costs[index]} should be {IMPOSSIBLE}, as piTimes has no call in this week."
                )
                raise self.source.error(self.source.place(costs, index), message)

    def _key(self, number: int, origin: str, destination: str) -> Key:
        return self.timetable.vessels[number].vessel_class, origin, destination

    def _cost(
        self, table: Table, index: Index, number: int, origin: str, destination: str, hours: float
    ) -> Entry:
        return Entry(
            table,
            index,
            table[index],
            number,
            self._key(number, origin, destination),
            Says.COST,
            hours,
        )

    def _stated(
        self,
        tables: list[Table],
        rates: Table,
        index: Index,
        number: int,
        origin: str,
        destination: str,
    ) -> Iterator[Entry]:
        key = self._key(number, origin, destination)
        fixed, fastest, slowest = tables
        yield Entry(fixed, index, fixed[index], number, key, Says.FIXED_COST)
        if fixed[index] != IMPOSSIBLE:
            yield Entry(fastest, index, fastest[index], number, key, Says.MIN_TIME)
            yield Entry(slowest, index, slowest[index], number, key, Says.MAX_TIME)
            if origin != destination:
                yield Entry(rates, (number,), rates[number,], number, key, Says.VARIABLE_COST)


def _equipment_tables(part: str) -> list[str]:
    return [f"se{part}fixedArr", f"min{part}timeArr", f"max{part}timeArr"]
