"""The set-packing master: one path for each vessel, and at most one vessel in each visit."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import highspy
import numpy as np
from scipy.sparse import csr_array

from planning.cargo.graph import Bools, Floats, Ints, Path
from planning.cargo.problem import Problem
from planning.cargo.program import Program, quiet_highs, solved, values_of

Decisions = Mapping[tuple[int, int], bool]  # whether a vessel makes a visit

WORTHWHILE = 1e-4  # dollars by which a path must beat those that the master has
_IN_PLAY = 1_200  # columns in one program; the others wait until the prices favour them
_INTERIOR = {"solver": "ipm", "run_crossover": "off", "presolve": "off", "ipm_optimality_tolerance": 1e-10}


class Relaxed(NamedTuple):
    value: float
    prices: Floats  # of the visits
    worth: Floats  # of each vessel: a path is useful if its profit less its prices is above this
    shares: Floats  # [vessel, visit]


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
        self._visits = csr_array((0, problem.size))
        self._vessels, self._profits = np.zeros(0, dtype=np.intp), np.zeros(0)
        self._last = Relaxed(math.inf, np.zeros(problem.size), np.zeros(problem.vessels), np.zeros(0))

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
        if len(set(visits)) == len(visits) and profit > self.profit:
            self.profit, self.paths = profit, paths

    def fixed(self, decisions: Decisions, vessel: int) -> dict[int, bool]:
        """The visits that a vessel must make, or must not."""
        taken = {at: False for (other, at), must in decisions.items() if must and other != vessel}
        return taken | {at: must for (other, at), must in decisions.items() if other == vessel}

    def relax(self, decisions: Decisions, *, central: bool) -> Relaxed:
        """Central prices, from an interior point, swing far less between rounds than those of a vertex."""
        allowed = self._allowed(decisions)
        playing = self._best(self._last, allowed, _IN_PLAY)
        while True:
            self._last = relaxed = self._relax(playing, central)
            wanted = np.setdiff1d(
                self._best(relaxed, allowed & (self._gains(relaxed) > WORTHWHILE), _IN_PLAY // 3), playing
            )
            if not len(wanted):
                return relaxed
            playing = np.r_[playing, wanted]

    def leading(self, relaxed: Relaxed, decisions: Decisions) -> list[Path]:
        """Each vessel's best path at these prices, if it has one. One that `decisions` allow comes first."""
        gains = np.where(self._allowed(decisions), 0, -self.problem.stakes) + self._gains(relaxed)
        own = (np.flatnonzero(self._vessels == vessel) for vessel in range(self.problem.vessels))
        return [self._keys[each[gains[each].argmax()]][1] if len(each) else () for each in own]

    def discourage_staying(self, relaxed: Relaxed) -> bool:
        """Raise the loss if a vessel stays, unless no solution could make up for it already."""
        if relaxed.shares.max(axis=1).min() > 1 - 1e-7 or self.loss >= 2 * self.problem.stakes:
            return False
        self.loss *= 2
        return True

    def pack(self, relaxed: Relaxed, seconds: float, columns: int = _IN_PLAY) -> None:
        """Propose the best combination of the most promising paths."""
        chosen = self._best(relaxed, self._allowed({}) & (self._gains(relaxed) > self.profit - relaxed.value), columns)
        options = {"time_limit": seconds, "mip_rel_gap": 0, "mip_max_nodes": 200}
        highs = self._program(chosen, integer=True).load(quiet_highs(**options))
        highs.run()
        if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            self._round(chosen, values_of(highs))

    def _allowed(self, decisions: Decisions) -> Bools:
        if new := self._keys[len(self._profits) :]:
            # A start is its vessel's alone, and a second row for that would only blur the prices.
            visits, ends = [at for _, path in new for at in path[1:]], np.cumsum([len(path) - 1 for _, path in new])
            old = self._visits
            indices, starts = np.r_[old.indices, visits], np.r_[old.indptr, old.nnz + ends]
            self._visits = csr_array((np.ones(len(indices)), indices, starts), (len(self._keys), self.problem.size))
            self._vessels = np.r_[self._vessels, [vessel for vessel, _ in new]]
            self._profits = np.r_[self._profits, [self.columns[key] for key in new]]
        allowed = np.ones(len(self._profits), dtype=bool)
        for (vessel, visit), must in decisions.items():
            makes = self._visits @ (np.arange(self.problem.size) == visit) > 0
            allowed &= np.where(self._vessels == vessel, makes == must, ~(makes & must))
        return allowed

    def _gains(self, relaxed: Relaxed) -> Floats:
        gains: Floats = self._profits - self._visits @ relaxed.prices - relaxed.worth[self._vessels]
        return gains

    def _best(self, relaxed: Relaxed, among: Bools, count: int) -> Ints:
        columns = np.flatnonzero(among)
        return columns[np.argsort(-self._gains(relaxed)[columns], kind="stable")[:count]]

    def _relax(self, columns: Ints, central: bool) -> Relaxed:
        highs = self._program(columns, integer=False).load(quiet_highs(**_INTERIOR) if central else None)
        if not central:
            solved(highs)
        elif highs.run() != highspy.HighsStatus.kOk or highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return self._relax(columns, central=False)
        values, duals, count = (
            values_of(highs)[: len(columns)],
            np.array(highs.getSolution().row_dual),
            self.problem.vessels,
        )
        self._round(columns, values)
        own = (self._vessels[columns] == np.arange(count)[:, None]) * values
        shares = own @ self._visits[columns]
        shares[np.arange(count), self.problem.graph.starts] = own.sum(axis=1)
        return Relaxed(highs.getObjectiveValue(), np.maximum(duals[count:], 0), duals[:count], shares)

    def _round(self, columns: Ints, values: Floats) -> None:
        largest = dict(self._keys[column] for column in columns[np.argsort(values[: len(columns)])])
        self.propose([largest.get(vessel, ()) for vessel in range(self.problem.vessels)])

    def _program(self, chosen: Ints, *, integer: bool) -> Program:
        program, count = Program(), self.problem.vessels
        columns = program.columns(self._profits[chosen], integer=integer)
        one_path, one_vessel = program.rows(count, 1, 1), program.rows(self.problem.size, upper=1)
        program.put(one_path, program.columns(np.full(count, -2 * self.problem.stakes if integer else -self.loss)))
        program.put(one_path[self._vessels[chosen]], columns)
        paths, visits = self._visits[chosen].nonzero()
        program.put(one_vessel[visits], columns[paths])
        return program
