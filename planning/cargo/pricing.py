"""One vessel's best path at given prices for the visits, by branch and cut on a small program."""

import math
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from planning.cargo.cuts import Cut, Loads, Separator
from planning.cargo.graph import Floats, Path
from planning.cargo.problem import Problem
from planning.cargo.program import Program, quiet_highs, solved, values_of
from planning.cargo.routing import Routing, at_most
from planning.cargo.valuation import Valuation

_WHOLE = 1e-7
_ROUNDS = 3  # of cuts on a mixture of paths, before it is branched on


class Offer(NamedTuple):
    bound: float  # on any path's profit less its visits' prices
    paths: dict[Path, float]  # those met on the way, with their profits


class Pricer:
    """The program is kept between calls, with its cuts and its basis."""

    def __init__(self, problem: Problem, vessel: int) -> None:
        program = Program()
        self.problem, self.valuation = problem, Valuation(problem, vessel)
        self.routing = routing = Routing(program, problem, vessel, integer=False)
        reach = problem.reach(routing.arcs)
        loads = self._loads(program, reach)
        _forbid_time_travel(program, routing)
        self.separator = Separator(routing, loads, reach)
        self.highs = program.load(
            quiet_highs(presolve="off", simplex_iteration_limit=20 * program.height + 100_000)
        )
        self.lazy_constraints = self.nodes = 0

    def _loads(self, program: Program, reach: np.ndarray) -> Loads:
        """Each demand is split by its destinations, as the capacity that it takes depends on where it ends."""
        problem, routing = self.problem, self.routing
        origins = problem.origin[problem.drop_cargo]
        drops = np.flatnonzero(routing.is_open[origins] & reach[origins, problem.drop_visit])
        demand, destination = problem.drop_cargo[drops], problem.drop_visit[drops]
        room = np.where(
            problem.is_reefer,
            problem.reefer_capacity[routing.vessel],
            problem.capacity[routing.vessel],
        )
        amount = np.minimum(problem.amount, room)
        cargo = program.columns(problem.margin[demand], amount[demand])
        at_most(program, cargo, routing.visits[destination], amount[demand])
        distinct, places = np.unique(demand, return_inverse=True)
        once = program.rows(len(distinct))
        program.put(once[places], cargo)
        program.put(once, routing.visits[problem.origin[distinct]], -amount[distinct])
        moves, kind, visit, sign = routing.handling(program)
        program.put(program.rows(len(problem.surplus), 0)[kind], moves, sign)
        worth = amount[demand] * problem.margin[demand]
        self.weight = 1 + np.bincount(
            np.r_[origins[drops], destination], np.r_[worth, worth], problem.size
        )
        return Loads(
            cargo,
            origins[drops],
            destination,
            amount[demand],
            problem.is_reefer[demand],
            moves,
            kind,
            visit,
            sign,
        )

    def price(
        self, prices: Floats, banned: Collection[int], to_beat: float, stop: Callable[[], bool]
    ) -> Offer:
        """Only paths above `to_beat` are sought. At `stop`, the bound covers what is left."""
        visits, found, best = self.routing.visits, {}, to_beat
        self.highs.changeColsCost(len(visits), visits, -prices)
        bound = -math.inf
        sails = self.routing.sails
        self.highs.changeColsBounds(
            len(sails), sails, np.zeros(len(sails)), ~np.isin(self.routing.arcs, list(banned))
        )
        stack: list[tuple[float, dict[int, bool]]] = [(math.inf, {})]
        while stack:
            inherited, choices = stack.pop()
            if inherited <= best or (choices and stop()):
                bound = max(bound, inherited)
                continue
            value, paths, column, share = self._relax(choices, best)
            for path in paths:
                if (profit := self.valuation.profit(path)) > -math.inf:
                    found[path], best = profit, max(best, profit - prices[list(path)].sum())
            if column is None:
                bound = max(bound, value)
            else:
                stack += [(value, choices | {column: side}) for side in (share < 0.5, share >= 0.5)]
        return Offer(bound, found)

    def _relax(
        self, choices: dict[int, bool], best: float
    ) -> tuple[float, list[Path], int | None, float]:
        """The program's value and paths under `choices`, and the column to branch on, with its value."""
        columns, sides = (
            np.array(list(choices), dtype=int),
            np.array(list(choices.values()), dtype=float),
        )
        self.nodes += 1
        self.highs.changeColsBounds(len(columns), columns, sides, sides)
        try:
            rounds = 0
            while solved(self.highs):
                value, values = self.highs.getObjectiveValue(), values_of(self.highs)
                if value <= best:
                    return value, [], None, 0
                paths, column = self.routing.paths(values), self._least_decided(values)
                rounds += column is not None
                cuts = (
                    self.separator.violated(values, paths, whole=column is None)
                    if rounds <= _ROUNDS or column is None
                    else []
                )
                if not cuts:
                    return value, paths, column, 0 if column is None else values[column]
                self._add(cuts)
            return -math.inf, [], None, 0
        finally:
            self.highs.changeColsBounds(
                len(columns), columns, np.zeros(len(columns)), np.ones(len(columns))
            )

    def _least_decided(self, values: Floats) -> int | None:
        for columns, weight in ((self.routing.visits, self.weight), (self.routing.sails, 1.0)):
            doubt = np.minimum(values[columns], 1 - values[columns])
            if doubt.max(initial=0) > _WHOLE:
                return int(columns[(doubt * (doubt > _WHOLE) * weight).argmax()])
        return None

    def _add(self, cuts: list[Cut]) -> None:
        columns, values, upper = zip(*cuts, strict=True)
        starts = np.cumsum([0, *map(len, columns)])
        bounds = np.full(len(cuts), -np.inf), np.array(upper)
        self.highs.addRows(
            len(cuts),
            *bounds,
            starts[-1],
            starts[:-1],
            np.concatenate(columns),
            np.concatenate(values),
        )
        self.lazy_constraints += len(cuts)


def _forbid_time_travel(program: Program, routing: Routing) -> None:
    """A mixture of paths keeps a flexible visit's times on average, and so may leave it before it arrives.

    Against that, the share that is there is followed from event to event, and may not be negative: for each flexible
    visit, and for all of them as one.
    """
    graph, pilot = routing.problem.graph, routing.problem.pilot_time
    loose = np.flatnonzero(routing.is_open[graph.inflexible :]) + graph.inflexible
    least, tail, head = graph.least[routing.arcs], routing.tail, routing.head
    for group in [*loose[:, None], *([loose] if len(loose) > 1 else [])]:
        into, out = (
            np.isin(head, group) & ~np.isin(tail, group),
            np.isin(tail, group) & ~np.isin(head, group),
        )
        earliest = np.nan_to_num(graph.departure[tail] + least + pilot[head] - 1e-6, nan=-np.inf)
        latest = np.nan_to_num(graph.arrival[head] - least, nan=np.inf)
        events = np.flatnonzero(into | out)
        events = events[np.argsort(np.where(into, earliest, latest)[events])]
        rows, present = program.rows(len(events), 0), program.columns(np.zeros(len(events)), 1)
        program.put(rows, routing.sails[events], np.where(into[events], 1, -1))
        program.put(rows, present, -1)
        program.put(rows[1:], present[:-1])
