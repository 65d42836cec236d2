"""Branch and price: column generation after Pearce, Tyler and Forbes (2016), with branching where it is fractional."""

import heapq
import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from itertools import count, islice
from typing import TYPE_CHECKING

import numpy as np

from planning.cargo.master import WORTHWHILE, Banned, Master, Relaxed
from planning.cargo.pricing import Offer, Pricer
from planning.cargo.problem import Answer, Problem, tolerance
from planning.cargo.starts import direct_routes
from planning.errors import ToolError
from planning.runtime.budget import Budget
from planning.runtime.programs import cores
from planning.status import Status

if TYPE_CHECKING:
    from planning.cargo.anneal.heuristic_pricing import Scouts

SCOUTED_ARCS = 3_000  # a smaller graph is solved before the annealer is loaded,
_SCOUTED_NODES = 40  # unless its pricing takes more than this many for each vessel
_SCOUTING = (2_500, 10_000, 40_000, 40_000)  # iterations for each vessel
_BYTES_AN_ENTRY = 2_000  # for each vessel: an arc, or a third of a demand's destination
_PACKING_SECONDS = 1.0
_FORKS = 6  # that are tried before one is branched on


def solve_by_columns(problem: Problem, budget: Budget) -> Answer:
    entries = sum(len(arcs) + 3 * len(problem.drop_cargo) for arcs in problem.usable)
    budget.require_memory(_BYTES_AN_ENTRY * entries, "Use --method anneal")
    with ThreadPoolExecutor(cores()) as pool:
        return _Search(problem, budget, pool).run()


class _Search:
    def __init__(self, problem: Problem, budget: Budget, pool: Executor) -> None:
        self.problem, self.budget, self.pool = problem, budget, pool
        self.pricers = [Pricer(problem, vessel) for vessel in range(problem.vessels)]
        self.master = Master(problem)
        self.scouts: Scouts | None = None
        self.rounds = self.branches = 0
        if paths := direct_routes(problem):
            for vessel, path in enumerate(paths):
                self.master.offer(vessel, path, self.pricers[vessel].valuation.profit(path))
            self.master.propose(paths)

    @property
    def cutoff(self) -> float:
        """A bound at or below this leads to nothing better. With no solution yet: to none at all."""
        profit = self.master.profit
        return profit + tolerance(profit) if self.master.paths else -self.problem.stakes

    def run(self) -> Answer:
        order = count()
        queue: list[tuple[float, int, Banned]] = [(-math.inf, 0, frozenset())]
        while queue and -queue[0][0] > self.cutoff and not self.budget.is_spent:
            inherited, _, banned = heapq.heappop(queue)
            bound, relaxed = self.generate(banned, -inherited, -queue[0][0] if queue else -math.inf)
            if bound > self.cutoff and self.branches % 8 == 0:
                self.master.pack(relaxed, _PACKING_SECONDS)
            if bound > self.cutoff:
                for child in [banned] if self.budget.is_spent else self.branch(relaxed, banned):
                    heapq.heappush(queue, (-bound, -next(order), child))
        return self.answer(-queue[0][0] if queue else -math.inf)

    def generate(self, banned: Banned, bound: float, elsewhere: float) -> tuple[float, Relaxed]:
        """Add paths until none is useful. The bound is Lagrangian, so it holds at any prices and at any moment."""
        central = True
        while True:
            relaxed = self.master.relax(banned, central=central)
            self.budget.note(self.master.profit, max(bound, elsewhere, self.master.profit))
            if bound <= self.cutoff or self.budget.is_spent:
                return bound, relaxed
            self.rounds += 1
            if self.master.discourage_staying(relaxed) or self.scout(relaxed, banned):
                continue
            must_branch = relaxed.value > self.cutoff + 10 * tolerance(relaxed.value) and any(
                self.forks(relaxed)
            )
            # No pricing could close such a node, so with scouts it is priced only roughly, for a first bound.
            is_open = must_branch and self.scouts is not None
            if is_open and bound < math.inf:
                return bound, relaxed
            for roughly in (True,) if is_open else (False,) if self.scouts else (True, False):
                has_added, proved = self.price_all(relaxed, banned, roughly)
                if (
                    (bound := min(bound, proved)) <= self.cutoff
                    or has_added
                    or self.budget.is_spent
                ):
                    break
            else:
                if must_branch or not central:
                    return bound, relaxed
                central = False

    def price_all(self, relaxed: Relaxed, banned: Banned, roughly: bool) -> tuple[bool, float]:
        """Whether a useful path was found, and a bound. Rough pricing does not branch."""
        offers = list(
            self.pool.map(
                partial(self.price, relaxed, banned, roughly), range(self.problem.vessels)
            )
        )
        added = [
            self.master.offer(vessel, path, profit)
            and profit - relaxed.prices[list(path)].sum() > relaxed.worth[vessel] + WORTHWHILE
            for vessel, offer in enumerate(offers)
            for path, profit in offer.paths.items()
        ]
        return any(added), relaxed.prices.sum() + sum(offer.bound for offer in offers)

    def scout(self, relaxed: Relaxed, banned: Banned) -> bool:
        """Exact pricing is dear, so the annealer's scouts go first, and try harder each time that they fail."""
        nodes = sum(pricer.nodes for pricer in self.pricers) / len(self.pricers)
        if self.scouts is None and (
            len(self.problem.graph.tail) > SCOUTED_ARCS or nodes > _SCOUTED_NODES
        ):
            from planning.cargo.anneal.arrays import net_of
            from planning.cargo.anneal.heuristic_pricing import Scouts

            self.scouts = Scouts(self.problem, net_of(self.problem), self.budget.seed)
            with self.budget.paused():
                self.scouts.chains[0].compile(self.budget.progress)
        scouts, efforts = self.scouts, _SCOUTING[: 2 if banned else None]
        return scouts is not None and any(
            scouts.search(self.master, relaxed, banned, iterations, self.pool, self.budget)
            for iterations in efforts
        )

    def price(self, relaxed: Relaxed, banned: Banned, roughly: bool, vessel: int) -> Offer:
        if self.budget.is_spent:
            return Offer(math.inf, {})
        pricer = self.pricers[vessel]
        return pricer.price(
            relaxed.prices, banned, relaxed.worth[vessel], lambda: roughly or self.budget.is_spent
        )

    def forks(self, relaxed: Relaxed) -> Iterator[tuple[Banned, Banned]]:
        """Where paths part or meet: the most used arc there, and all its rivals. With no fork, they are a solution."""
        graph, flows, forks = self.problem.graph, relaxed.flows, []
        for ends in (graph.tail, graph.head):
            others = np.bincount(ends, flows)[ends] - flows
            for arc in np.flatnonzero(np.minimum(flows, others) > 1e-6).tolist():
                forks.append((-min(flows[arc], others[arc]), arc, ends))
        for _, arc, ends in sorted(forks, key=lambda fork: fork[:2]):
            yield frozenset({arc}), frozenset(np.flatnonzero(ends == ends[arc]).tolist()) - {arc}

    def branch(self, relaxed: Relaxed, banned: Banned) -> list[Banned]:
        """A visit has one vessel at most, so a solution does without the arc or without all its rivals."""

        def promise(fork: tuple[Banned, Banned]) -> float:
            values = (self.master.relax(banned | side, central=False).value for side in fork)
            return math.prod(
                1 + max(0, relaxed.value - max(value, self.cutoff)) for value in values
            )

        if not (forks := list(islice(self.forks(relaxed), _FORKS))):
            raise ToolError(
                "Rounding errors keep the bound from meeting the profit. Try --method mip-tight."
            )
        self.branches += 1
        return [banned | side for side in max(forks, key=promise)]

    def answer(self, bound: float) -> Answer:
        master, is_proved = self.master, bound <= self.cutoff
        statistics = {"columns": len(master.columns), "branches": self.branches}
        statistics["lazy_constraints"] = sum(pricer.lazy_constraints for pricer in self.pricers)
        statistics["nodes"] = sum(pricer.nodes for pricer in self.pricers)
        known_bound = bound if math.isfinite(bound) and not is_proved else None
        if master.paths is None:
            return Answer(
                Status.INFEASIBLE if is_proved else Status.TIMEOUT,
                bound=known_bound,
                iterations=self.rounds,
            )
        if is_proved:
            return Answer(
                Status.OPTIMAL, master.paths, master.profit, master.profit, self.rounds, statistics
            )
        return Answer(
            Status.SOLVED, master.paths, master.profit, known_bound, self.rounds, statistics
        )
