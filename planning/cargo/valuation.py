"""The profit of one path, for the solvers."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from planning.cargo.graph import Floats, Ints, Path
from planning.cargo.problem import Problem
from planning.cargo.program import quiet_highs, solved
from planning.formats.field_types import TIME_TOLERANCE

_ROWWISE, _MAXIMISE = 2, -1


class Valuation:
    """Of one vessel's paths. It remembers them, and is for one thread."""

    def __init__(self, problem: Problem, vessel: int) -> None:
        self.problem, self.vessel = problem, vessel
        self.known: dict[Path, float] = {}
        self.highs: Any = quiet_highs(presolve="off")

    def profit(self, path: Path) -> float:
        """Minus infinity if its flexible visits do not fit."""
        if path not in self.known:
            self.known[path] = self.work_out(np.array(path))
        return self.known[path]

    def work_out(self, path: Ints) -> float:
        problem, graph = self.problem, self.problem.graph
        arcs, legs = graph.arc_between[path[:-1], path[1:]], np.arange(len(path) - 1)[:, None]
        start, end, amount, margin, is_reefer = self._lots(path)
        aboard = (start <= legs) & (legs < end)
        matrix = np.vstack([aboard, aboard & (is_reefer > 0)]).astype(float)
        limits = np.repeat(
            [problem.capacity[self.vessel], problem.reefer_capacity[self.vessel]], len(legs)
        )
        binding = matrix @ amount > limits
        matrix, limits, fixed = (
            matrix[binding],
            limits[binding],
            -problem.cost[self.vessel, arcs].sum(),
        )
        if graph.is_flexible[arcs].any():
            # One row for each detour: slow steaming and handling share the hours that it has to spare.
            anchors = np.flatnonzero(path < graph.inflexible)
            detours = [(a, b) for a, b in pairwise(anchors) if b > a + 1]
            matrix = np.hstack([matrix, np.zeros((len(matrix), len(arcs)))])
            for a, b in detours:
                spare = (
                    graph.arrival[path[b]] - graph.departure[path[a]] - graph.least[arcs[a:b]].sum()
                )
                if (spare := spare - problem.pilot_time[path[a + 1 : b]].sum()) < -TIME_TOLERANCE:
                    return -math.inf
                move_time = np.where(
                    (a < np.arange(len(path))) & (np.arange(len(path)) < b),
                    problem.move_time[path],
                    0,
                )
                row = np.r_[
                    move_time[start.astype(int)] + move_time[end.astype(int)],
                    (a <= legs.T[0]) & (legs.T[0] < b),
                ]
                matrix, limits = np.vstack([matrix, row]), np.r_[limits, max(spare, 0)]
            amount, margin = np.r_[amount, graph.spare[arcs]], np.r_[margin, -graph.rate[arcs]]
        return float(
            fixed + (self._best(matrix, limits, amount, margin) if len(limits) else amount @ margin)
        )

    def _lots(self, path: Ints) -> Floats:
        """Rows: the first and last position, the TEU, the margin, and whether it needs a plug."""
        problem = self.problem
        position = np.full(problem.size, -1)
        position[path] = np.arange(len(path))
        start, end = position[problem.origin[problem.drop_cargo]], position[problem.drop_visit]
        drops = np.flatnonzero((start >= 0) & (end > start))
        cargo, first = np.unique(problem.drop_cargo[drops], return_index=True)
        lots = [
            [
                start[drops[first]],
                end[drops[first]],
                problem.amount[cargo],
                problem.margin[cargo],
                problem.is_reefer[cargo],
            ]
        ]
        for surplus, deficit, revenue in zip(
            problem.surplus, problem.deficit, problem.equipment_revenue, strict=True
        ):
            margin = revenue - np.add.outer(problem.move_cost[path], problem.move_cost[path])
            a, b = np.nonzero(np.triu(np.outer(surplus[path], deficit[path]) & (margin > 0)))
            lots.append(
                [
                    a,
                    b,
                    np.full(len(a), problem.capacity[self.vessel]),
                    margin[a, b],
                    np.zeros(len(a)),
                ]
            )
        return np.hstack([np.array(each, dtype=float) for each in lots])

    def _best(self, matrix: Floats, limits: Floats, upper: Floats, gains: Floats) -> float:
        rows, columns = np.nonzero(matrix)
        height, width = matrix.shape
        bounds = np.zeros(width), upper, np.full(height, -np.inf), limits
        entries = np.searchsorted(rows, np.arange(height)), columns, matrix[rows, columns]
        self.highs.passModel(
            width,
            height,
            len(rows),
            _ROWWISE,
            _MAXIMISE,
            0,
            gains,
            *bounds,
            *entries,
            np.zeros(width),
        )
        solved(self.highs)
        return float(self.highs.getObjectiveValue())
