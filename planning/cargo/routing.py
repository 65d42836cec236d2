"""One vessel's path as variables and constraints. Every exact method begins with these."""

from itertools import pairwise

import numpy as np

from planning.cargo.graph import Floats, Ints, Path
from planning.cargo.problem import Problem
from planning.cargo.program import Program


class Routing:
    """`sails[k]` is the column of the arc `arcs[k]`, and `visits[v]` that of visit v."""

    def __init__(self, program: Program, problem: Problem, vessel: int, *, integer: bool) -> None:
        graph = problem.graph
        self.problem, self.vessel, self.arcs = problem, vessel, problem.usable[vessel]
        self.start, self.tail, self.head = (
            graph.starts[vessel],
            graph.tail[self.arcs],
            graph.head[self.arcs],
        )
        self.is_open = np.bincount(np.r_[self.tail, self.head], minlength=problem.size) > 0
        self.sails = program.columns(-problem.cost[vessel, self.arcs], 1, integer=integer)
        self.visits = program.columns(np.zeros(problem.size), self.is_open)
        self._conserve(program)
        self.stays = self._schedule(program)

    def _conserve(self, program: Program) -> None:
        """The paper's (6) to (8)."""
        size, is_start = self.problem.size, -1.0 * (np.arange(self.problem.size) == self.start)
        arriving, leaving = program.rows(size, is_start, is_start), program.rows(size, 0)
        program.put(arriving[self.head], self.sails)
        program.put(arriving, self.visits, -1)
        program.put(leaving[self.tail], self.sails)
        program.put(leaving, self.visits, np.isin(np.arange(size), self.problem.graph.finals) - 1.0)

    def _schedule(self, program: Program) -> Ints:
        """(14) to (18), with time as a flow on the flexible arcs, so that an unused arc binds nothing.

        A flexible visit's row says: arrival + pilot time + moves ≤ departure. Whoever loads there adds the moves.
        """
        graph, count = self.problem.graph, self.problem.graph.inflexible
        stays = np.concatenate([np.full(count, -1), program.rows(self.problem.size - count)])
        program.put(stays[count:], self.visits[count:], self.problem.pilot_time[count:])
        loose = np.flatnonzero(graph.is_flexible[self.arcs])
        arcs, sails, tail, head = (
            self.arcs[loose],
            self.sails[loose],
            self.tail[loose],
            self.head[loose],
        )
        extra_hours = program.columns(-graph.rate[arcs], graph.spare[arcs])
        at_most(program, extra_hours, sails, graph.spare[arcs])
        between = (tail >= count) & (head >= count)
        departures = program.columns(
            np.zeros(between.sum()), horizon := graph.arrival[:count].max()
        )
        at_most(program, departures, sails[between], horizon)
        program.put(stays[tail[between]], departures, -1)
        program.put(stays[head[between]], departures)
        # A sail counts against the visit that it reaches, or else against the one that it leaves.
        rows = stays[np.where(head >= count, head, tail)]
        fixed_times = np.nan_to_num(graph.departure[tail]) - np.nan_to_num(graph.arrival[head])
        program.put(rows, sails, graph.least[arcs] + fixed_times)
        program.put(rows, extra_hours)
        return stays

    def handling(self, program: Program) -> tuple[Ints, Ints, Ints, Floats]:
        """Columns for the empty containers moved: each with its type, its visit, and +1 to load or −1 to unload."""
        problem = self.problem
        kind, visit = np.nonzero((problem.surplus | problem.deficit) & self.is_open)
        loads = problem.surplus[kind, visit]
        gains = np.where(loads, 0, problem.equipment_revenue[kind]) - problem.move_cost[visit]
        moves = program.columns(gains, problem.capacity[self.vessel])
        at_most(program, moves, self.visits[visit], problem.capacity[self.vessel])
        loose = visit >= problem.graph.inflexible
        program.put(self.stays[visit[loose]], moves[loose], problem.move_time[visit[loose]])
        return moves, kind, visit, np.where(loads, 1.0, -1.0)

    def paths(self, values: Floats) -> list[Path]:
        """The paths of which a solution is made, largest share first. A whole-numbered solution has one."""
        flow = values[self.sails]
        onward: dict[int, dict[int, float]] = {}
        for arc in np.flatnonzero(flow > 1e-6):
            onward.setdefault(int(self.tail[arc]), {})[int(self.head[arc])] = flow[arc]
        paths = []
        while onward.get(self.start):
            path = [self.start]
            while heads := {
                head: share for head, share in onward.get(path[-1], {}).items() if head not in path
            }:
                path.append(max(heads, key=heads.__getitem__))
            steps = list(pairwise(path))
            least = min(onward[tail][head] for tail, head in steps)
            for tail, head in steps:
                onward[tail][head] -= least
                if onward[tail][head] <= 1e-6:
                    del onward[tail][head]
            if path[-1] in self.problem.graph.finals:
                paths.append(tuple(path))
        return paths


def at_most(program: Program, columns: Ints, switches: Ints, limits: Floats | float) -> None:
    """column ≤ limit × switch."""
    rows = program.rows(len(columns))
    program.put(rows, columns)
    program.put(rows, switches, -np.asarray(limits))
