"""The set-packing master: one path for each vessel, and at most one vessel in each visit."""

import math
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from planning.cargo.graph import Bools, Floats, Ints, Path
from planning.cargo.problem import Problem
from planning.cargo.program import Program, quiet_highs, solved, values_of

Banned = frozenset[int]  # arcs, by branching

WORTHWHILE = 1e-4  # dollars by which a path must beat those that the master has
_IN_PLAY = 1_200  # columns in one program; the others wait until the prices favour them
_INTERIOR = {
    "solver": "ipm",
    "run_crossover": "off",
    "presolve": "off",
    "ipm_optimality_tolerance": 1e-10,
}


class Relaxed(NamedTuple):
    value: float
    prices: Floats  # of the visits
    worth: Floats  # of each vessel: a path is useful if its profit less its prices is above this
    flows: Floats  # on the arcs
    staying: float  # the greatest share of a vessel that stays behind


class Master:
    """A vessel may also stay behind at a `loss`, so there is always a solution.

    The loss caps the prices, and low prices find useful paths sooner. So it is raised only while a vessel stays.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.columns: dict[tuple[int, Path], float] = {}
        self.loss = problem.usual_cost
        self.profit = -math.inf
        self.paths: list[Path] | None = None
        self._keys: list[tuple[int, Path]] = []
        self._arcs, self._visits = (
            csr_array((0, len(problem.graph.tail))),
            csr_array((0, problem.size)),
        )
        self._vessels, self._profits = np.zeros(0, dtype=np.intp), np.zeros(0)
        self._last = Relaxed(
            math.inf, np.zeros(problem.size), np.zeros(problem.vessels), np.zeros(0), 0
        )

    def offer(self, vessel: int, path: Path, profit: float) -> bool:
        """True if the path is new."""
        if is_new := (vessel, path) not in self.columns:
            self.columns[vessel, path] = profit
            self._keys.append((vessel, path))
        return is_new

    def propose(self, paths: list[Path]) -> None:
        """Keep these paths if they are a solution, and the best so far."""
        visits = [at for path in paths for at in path]
        profit = sum(self.columns.get(key, -math.inf) for key in enumerate(paths))
        if (
            len(paths) == self.problem.vessels
            and len(set(visits)) == len(visits)
            and profit > self.profit
        ):
            self.profit, self.paths = profit, paths

    def relax(self, banned: Banned, *, central: bool) -> Relaxed:
        """Central prices, from an interior point, swing far less between rounds than those of a vertex."""
        allowed = self._allowed(banned)
        playing = self._best(self._last, allowed, _IN_PLAY)
        while True:
            self._last = relaxed = self._relax(playing, central)
            wanted = np.setdiff1d(
                self._best(relaxed, allowed & (self._gains(relaxed) > WORTHWHILE), _IN_PLAY // 3),
                playing,
            )
            if not len(wanted):
                return relaxed
            playing = np.r_[playing, wanted]

    def leading(self, relaxed: Relaxed, banned: Banned) -> list[Path]:
        """Each vessel's best path at these prices, if it has one."""
        allowed = self._allowed(banned)
        best = (
            self._best(relaxed, allowed & (self._vessels == vessel), 1)
            for vessel in range(self.problem.vessels)
        )
        return [self._keys[each[0]][1] if len(each) else () for each in best]

    def discourage_staying(self, relaxed: Relaxed) -> bool:
        """Raise the loss if a vessel stays, unless no solution could make up for it already."""
        if relaxed.staying < 1e-7 or self.loss >= 2 * self.problem.stakes:
            return False
        self.loss *= 2
        return True

    def pack(self, relaxed: Relaxed, seconds: float, columns: int = _IN_PLAY) -> None:
        """Propose the best combination of the most promising paths."""
        chosen = self._best(
            relaxed,
            self._allowed(frozenset()) & (self._gains(relaxed) > self.profit - relaxed.value),
            columns,
        )
        options = {"time_limit": seconds, "mip_rel_gap": 0, "mip_max_nodes": 200}
        highs = self._program(chosen, integer=True).load(quiet_highs(**options))
        highs.run()
        if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            self._round(chosen, values_of(highs))

    def _allowed(self, banned: Banned) -> Bools:
        graph = self.problem.graph
        if new := self._keys[len(self._profits) :]:
            tails, heads = (
                [at for _, path in new for at in path[part]] for part in (slice(-1), slice(1, None))
            )
            starts = np.r_[
                self._arcs.indptr, self._arcs.nnz + np.cumsum([len(path) - 1 for _, path in new])
            ]
            arcs = np.r_[self._arcs.indices, graph.arc_between[tails, heads]]
            self._arcs = csr_array(
                (np.ones(len(arcs)), arcs, starts), (len(self._keys), len(graph.tail))
            )
            # A start is its vessel's alone, and a second row for that would only blur the prices.
            self._visits = csr_array(
                (np.ones(len(arcs)), graph.head[arcs], starts), (len(self._keys), self.problem.size)
            )
            self._vessels = np.r_[self._vessels, [vessel for vessel, _ in new]]
            self._profits = np.r_[self._profits, [self.columns[key] for key in new]]
        return np.asarray(self._arcs @ np.isin(np.arange(len(graph.tail)), list(banned)) == 0)

    def _gains(self, relaxed: Relaxed) -> Floats:
        gains: Floats = self._profits - self._visits @ relaxed.prices - relaxed.worth[self._vessels]
        return gains

    def _best(self, relaxed: Relaxed, among: Bools, count: int) -> Ints:
        columns = np.flatnonzero(among)
        return columns[np.argsort(-self._gains(relaxed)[columns], kind="stable")[:count]]

    def _relax(self, columns: Ints, central: bool) -> Relaxed:
        highs = self._program(columns, integer=False).load(
            quiet_highs(**_INTERIOR) if central else None
        )
        if not central:
            solved(highs)
        elif (
            highs.run() != highspy.HighsStatus.kOk
            or highs.getModelStatus() != highspy.HighsModelStatus.kOptimal
        ):
            return self._relax(columns, central=False)
        values, duals, count = (
            values_of(highs)[: len(columns)],
            np.array(highs.getSolution().row_dual),
            self.problem.vessels,
        )
        self._round(columns, values)
        staying = 1 - np.bincount(self._vessels[columns], values, count).min()
        flows = values @ self._arcs[columns]
        return Relaxed(
            highs.getObjectiveValue(), np.maximum(duals[count:], 0), duals[:count], flows, staying
        )

    def _round(self, columns: Ints, values: Floats) -> None:
        largest = dict(self._keys[column] for column in columns[np.argsort(values[: len(columns)])])
        self.propose([largest.get(vessel, ()) for vessel in range(self.problem.vessels)])

    def _program(self, chosen: Ints, *, integer: bool) -> Program:
        program, count = Program(), self.problem.vessels
        columns = program.columns(self._profits[chosen], integer=integer)
        one_path, one_vessel = program.rows(count, 1, 1), program.rows(self.problem.size, upper=1)
        program.put(
            one_path,
            program.columns(np.full(count, -2 * self.problem.stakes if integer else -self.loss)),
        )
        program.put(one_path[self._vessels[chosen]], columns)
        paths, visits = self._visits[chosen].nonzero()
        program.put(one_vessel[visits], columns[paths])
        return program
