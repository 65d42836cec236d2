"""Branch and price: column generation after Pearce, Tyler and Forbes (2016), with branching where it is fractional."""

import heapq
import math
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from planning.cargo.master import WORTHWHILE, Decisions, Master, Relaxed
from planning.cargo.pricing import Offer, Pricer
from planning.cargo.problem import Answer, Problem, tolerance
from planning.cargo.starts import direct_routes
from planning.effort import Effort
from planning.status import Status
from planning.tools import cores

if TYPE_CHECKING:
    from planning.cargo.anneal.scouts import Scouts

SCOUTED_ARCS = 3_000  # a smaller graph is solved before the annealer is loaded
_BYTES_AN_ENTRY = 2_000  # for each vessel: an arc, or a third of a demand's destination
_PACKING_SECONDS = 1.0
_SCOUTING = (2_500, 10_000, 60_000)  # iterations for each vessel


def solve_by_columns(problem: Problem, effort: Effort) -> Answer:
    effort.require_memory(
        _BYTES_AN_ENTRY * sum(len(arcs) + 3 * len(problem.drop_cargo) for arcs in problem.usable), "Use --method anneal"
    )
    with ThreadPoolExecutor(cores()) as pool:
        return _Search(problem, effort, pool).run()


class _Search:
    def __init__(self, problem: Problem, effort: Effort, pool: ThreadPoolExecutor) -> None:
        self.problem, self.effort, self.pool = problem, effort, pool
        self.pricers = [Pricer(problem, vessel) for vessel in range(problem.vessels)]
        self.master = Master(problem)
        self.rounds = self.branches = 0
        self.scouts = self.hire_scouts() if len(problem.graph.tail) > SCOUTED_ARCS else None
        if paths := direct_routes(problem):
            for vessel, path in enumerate(paths):
                self.master.offer(vessel, path, self.pricers[vessel].valuation.profit(path))
            self.master.propose(paths)

    def hire_scouts(self) -> "Scouts":
        from planning.cargo.anneal.arrays import net_of
        from planning.cargo.anneal.scouts import Scouts

        scouts = Scouts(self.problem, net_of(self.problem), self.effort.seed)
        with self.effort.paused():
            scouts.chains[0].compile(self.effort.progress)
        return scouts

    @property
    def cutoff(self) -> float:
        """A bound at or below this leads to nothing better. With no solution yet: to none at all."""
        profit = self.master.profit
        return profit + tolerance(profit) if self.master.paths else -self.problem.stakes

    def run(self) -> Answer:
        order = count()
        queue: list[tuple[float, int, Decisions]] = [(-math.inf, next(order), {})]
        while queue and -queue[0][0] > self.cutoff and not self.effort.is_spent:
            inherited, _, decisions = heapq.heappop(queue)
            bound, relaxed = self.generate(decisions, -inherited, -queue[0][0] if queue else -math.inf)
            if bound > self.cutoff:
                self.master.pack(relaxed, _PACKING_SECONDS)
            if bound <= self.cutoff:
                continue
            choices = [{}] if self.effort.is_spent else self.branch(relaxed)
            for choice in choices:
                heapq.heappush(queue, (-bound, next(order), {**decisions, **choice}))
        return self.answer(-queue[0][0] if queue else -math.inf)

    def branch(self, relaxed: Relaxed) -> list[Decisions]:
        """On whether one vessel makes one visit. If that is settled for all, the relaxation is a solution."""
        doubt = np.minimum(relaxed.shares, 1 - relaxed.shares)[:, : self.problem.graph.inflexible]
        vessel, visit = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
        if doubt[vessel, visit] < 1e-7:
            return []
        self.branches += 1
        return [{(vessel, visit): must} for must in (True, False)]

    def generate(self, decisions: Decisions, bound: float, elsewhere: float) -> tuple[float, Relaxed]:
        """Add paths until none is useful. The bound is Lagrangian, so it holds at any prices and at any moment."""
        central = True
        while True:
            relaxed = self.master.relax(decisions, central=central)
            self.effort.note(self.master.profit, max(bound, elsewhere, self.master.profit))
            if bound <= self.cutoff or self.effort.is_spent:
                return bound, relaxed
            self.rounds += 1
            if self.master.discourage_staying(relaxed) or self.scout(relaxed, decisions):
                continue
            offers = list(self.pool.map(partial(self.price, relaxed, decisions), range(self.problem.vessels)))
            bound = min(bound, relaxed.prices.sum() + sum(offer.bound for offer in offers))
            added = [
                self.master.offer(vessel, path, profit)
                and profit - relaxed.prices[list(path)].sum() > relaxed.worth[vessel] + WORTHWHILE
                for vessel, offer in enumerate(offers)
                for path, profit in offer.paths.items()
            ]
            if not any(added) and not self.effort.is_spent and bound > self.cutoff:
                if not central or relaxed.value > self.cutoff + 10 * tolerance(bound):
                    return bound, relaxed
                central = False

    def scout(self, relaxed: Relaxed, decisions: Decisions) -> bool:
        """Exact pricing is dear, so the scouts try harder before it."""
        scouts, master = self.scouts, self.master
        return scouts is not None and any(
            scouts.search(master, relaxed, decisions, iterations, self.pool, self.effort)
            for iterations in _SCOUTING
            if not self.effort.is_spent
        )

    def price(self, relaxed: Relaxed, decisions: Decisions, vessel: int) -> Offer:
        if self.effort.is_spent:
            return Offer(math.inf, {})
        fixed = self.master.fixed(decisions, vessel)
        return self.pricers[vessel].price(relaxed.prices, fixed, relaxed.worth[vessel], lambda: self.effort.is_spent)

    def answer(self, bound: float) -> Answer:
        master, is_proved = self.master, bound <= self.cutoff
        statistics = {"columns": len(master.columns), "branches": self.branches}
        statistics["lazy_constraints"] = sum(pricer.lazy_constraints for pricer in self.pricers)
        statistics["nodes"] = sum(pricer.nodes for pricer in self.pricers)
        known_bound = bound if math.isfinite(bound) and not is_proved else None
        if master.paths is None:
            return Answer(Status.INFEASIBLE if is_proved else Status.TIMEOUT, bound=known_bound, iterations=self.rounds)
        if is_proved:
            return Answer(Status.OPTIMAL, master.paths, master.profit, master.profit, self.rounds, statistics)
        return Answer(Status.SOLVED, master.paths, master.profit, known_bound, self.rounds, statistics)
