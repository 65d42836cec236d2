"""The lazy constraints of the pricing problem.

Each says that what must leave a set of visits fits on the arcs that leave it. That holds for every path and any set,
so the sets can be chosen by whatever a solution violates.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planning.cargo.graph import Bools, Floats, Ints, Path
from planning.cargo.routing import Routing

_EXACT, _WORTHWHILE = (
    1e-6,
    0.02,
)  # TEU for a whole path; a share of the limit for a mixture of paths
_EACH_ROUND = 4


class Cut(NamedTuple):
    columns: Ints
    values: Floats
    upper: float


@dataclass(frozen=True)
class Loads:
    """The columns of cargo, one for each demand and destination, and those of empty containers moved."""

    cargo: Ints
    origin: Ints
    destination: Ints
    amount: Floats
    is_reefer: Bools
    moves: Ints
    kind: Ints
    visit: Ints
    sign: Floats


class Separator:
    def __init__(self, routing: Routing, loads: Loads, reach: Bools) -> None:
        self.routing, self.loads, self.reach, self.problem = routing, loads, reach, routing.problem
        self.is_final = np.isin(np.arange(self.problem.size), self.problem.graph.finals)

    def violated(self, values: Floats, paths: list[Path], *, whole: bool) -> list[Cut]:
        """None for a whole path only if its loading is lawful."""
        if not paths:
            return []
        sets = np.vstack([self._up_to_each_visit(path) for path in paths])
        if not whole:
            sets = np.vstack([sets, *(self._stretches(path) for path in paths[:4])])
        return self._overloads(values, sets, whole) + ([] if whole else self._strays(values))

    def _up_to_each_visit(self, path: Path) -> Bools:
        """With every scheduled visit that is earlier, so that a cut also holds other paths down."""
        count, stops = self.problem.graph.inflexible, np.array(path)
        sets = (
            np.arange(self.problem.size)
            <= np.maximum.accumulate(np.where(stops < count, stops, 0))[:, None]
        )
        sets[:, stops] = np.tri(len(path), dtype=bool)
        return sets

    def _stretches(self, path: Path) -> Bools:
        first, last = np.triu_indices(len(path))
        sets = np.zeros((len(first), self.problem.size), dtype=bool)
        sets[:, list(path)] = (first[:, None] <= np.arange(len(path))) & (
            np.arange(len(path)) <= last[:, None]
        )
        return sets

    def _overloads(self, values: Floats, sets: Bools, whole: bool) -> list[Cut]:
        loads, routing = self.loads, self.routing
        capacity, plugs = (
            self.problem.capacity[routing.vessel],
            self.problem.reefer_capacity[routing.vessel],
        )
        sailed, carried = (
            np.flatnonzero(values[routing.sails] > 1e-9),
            np.flatnonzero(values[loads.cargo] > 1e-9),
        )
        inner, outer = sets[:, routing.tail[sailed]], sets[:, routing.head[sailed]]
        leaving, entering = (
            (a & ~b) @ values[routing.sails[sailed]] for a, b in ((inner, outer), (outer, inner))
        )
        crossing, teu = (
            sets[:, loads.origin[carried]] & ~sets[:, loads.destination[carried]],
            values[loads.cargo[carried]],
        )
        empties = sets[:, loads.visit] @ (
            np.eye(2)[loads.kind] * (loads.sign * values[loads.moves])[:, None]
        )
        none, every = np.zeros(len(loads.cargo), dtype=bool), np.ones(len(loads.cargo), dtype=bool)
        cuts = []
        for index in _worst(
            crossing @ teu + np.maximum(empties, 0).sum(axis=1) - capacity * leaving,
            capacity,
            whole,
        ):
            cuts.append(self._cut(sets[index], every, 1.0 * (empties[index] > -_EXACT), capacity))
        for index in _worst(
            crossing @ (teu * loads.is_reefer[carried]) - plugs * leaving, plugs, whole
        ):
            cuts.append(self._cut(sets[index], loads.is_reefer, np.zeros(2), plugs))
        for kind in range(
            2
        ):  # What is unloaded in a set and not loaded there must leave all the other visits.
            for index in _worst(-empties[:, kind] - capacity * entering, capacity, whole):
                cuts.append(self._cut(~sets[index], none, np.eye(2)[kind], capacity))
        return cuts

    def _cut(self, inside: Bools, counted: Bools, kinds: Floats, room: float) -> Cut:
        """Load ≤ room × the flow that leaves the set, written in whichever of three equal forms is shortest."""
        loads, routing = self.loads, self.routing
        cargo = loads.cargo[counted & inside[loads.origin] & ~inside[loads.destination]]
        moved = np.flatnonzero(inside[loads.visit] * kinds[loads.kind])
        tail, head, visits = inside[routing.tail], inside[routing.head], routing.visits
        forms = [
            (routing.sails[tail & ~head], visits[:0], 0.0),
            (
                routing.sails[head & ~tail],
                visits[inside & self.is_final],
                float(inside[routing.start]),
            ),
            (visits[inside & ~self.is_final & routing.is_open], routing.sails[tail & head], 0.0),
        ]
        plus, minus, constant = min(forms, key=lambda form: len(form[0]) + len(form[1]))
        values = np.r_[
            np.ones(len(cargo)),
            loads.sign[moved],
            np.full(len(plus), -room),
            np.full(len(minus), room),
        ]
        return Cut(np.r_[cargo, loads.moves[moved], plus, minus], values, room * constant)

    def _strays(self, values: Floats) -> list[Cut]:
        """A mixture of paths may load cargo on one and deliver it from another. At every hour it needs an arc."""
        loads, routing, reach = self.loads, self.routing, self.reach
        sailed, carried = (
            np.flatnonzero(values[routing.sails] > 1e-9),
            np.flatnonzero(values[loads.cargo] > 1e-6),
        )
        tail, head = routing.tail[sailed], routing.head[sailed]
        origin, destination, moments = (
            loads.origin[carried, None],
            loads.destination[carried, None],
            np.unique(tail),
        )
        useful = reach[origin, tail] & reach[head, destination]
        passing = (useful * values[routing.sails[sailed]]) @ (
            (tail[:, None] <= moments) & (moments < head[:, None])
        )
        passing[(moments < origin) | (moments >= destination)] = 1
        excess = values[loads.cargo[carried]] / loads.amount[carried] - passing.min(axis=1)
        cuts = []
        for index in np.flatnonzero(excess > _WORTHWHILE):
            lot, moment = carried[index], moments[passing[index].argmin()]
            arcs = (routing.tail <= moment) & (moment < routing.head)
            sails = routing.sails[
                arcs
                & reach[loads.origin[lot], routing.tail]
                & reach[routing.head, loads.destination[lot]]
            ]
            cuts.append(
                Cut(
                    np.r_[loads.cargo[lot], sails],
                    np.r_[1, np.full(len(sails), -loads.amount[lot])],
                    0.0,
                )
            )
        return cuts


def _worst(excess: Floats, limit: float, whole: bool) -> Ints:
    """The sets with the greatest excess. Those with the same excess are nearly always the same cut."""
    places = np.flatnonzero(excess > (_EXACT if whole else max(_EXACT, _WORTHWHILE * limit)))
    return places[np.unique(-excess[places].round(6), return_index=True)[1][:_EACH_ROUND]]
