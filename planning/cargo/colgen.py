"""Branch and price, after the column generation of Pearce, Tyler and Forbes (2016), section 3.2.

The master problem, their (22) to (24), chooses a path p for each vessel s:

    maximise    Σ profit[s, p] × z[s, p]
    subject to  Σ z[s, p] over the paths of s          = 1    for each vessel s
                Σ z[s, p] over the paths through i     ≤ 1    for each visit i

There are too many paths to list, so `master` solves the linear relaxation over those known so far.
Its dual values put a price on each visit, and `pricing` finds each vessel's best path at those
prices. For any prices ≥ 0, no solution earns more than the Lagrangian bound

    Σ price[i] + Σ over vessels s of the greatest (profit[s, p] − the prices of p's visits),

so the search has a valid bound whenever it is stopped.

The paper holds that the relaxation is always integral. It is not, because a path's profit is not a
sum over its arcs. Where it is fractional, the search branches by banning arcs. A *node* of the
search is a set of banned arcs, and the node with the best bound is solved first.

Pricing comes in three strengths, and the cheaper ones are tried first:

- *Heuristic* pricing looks for paths by annealing, and gives no bound.
- *Root-only* pricing solves each vessel's program without branching, and gives a weak bound.
- *Full* pricing solves those programs by branch and cut, and gives the Lagrangian bound itself.
"""

import heapq
import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from itertools import count, islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from planning.cargo.master import WORTHWHILE, Banned, Master, Relaxed
from planning.cargo.pricing import Pricer, PricingResult
from planning.cargo.problem import Answer, Problem, tolerance
from planning.cargo.starts import direct_routes
from planning.errors import ToolError
from planning.runtime.budget import Budget
from planning.runtime.programs import cores
from planning.status import Status

if TYPE_CHECKING:
    from planning.cargo.anneal.heuristic_pricing import HeuristicPricer

# Heuristic pricing is used on a graph with more arcs than this. A smaller one is usually solved in
# less time than the annealer takes to load.
HEURISTIC_PRICING_ARCS = 3_000
# It is also used once exact pricing has taken more branch-and-cut nodes than this for each vessel.
_HEURISTIC_PRICING_NODES = 40

# Iterations for each vessel in successive attempts at heuristic pricing.
_ATTEMPTS_AT_ROOT = (2_500, 10_000, 40_000, 40_000)
_ATTEMPTS_BELOW_ROOT = _ATTEMPTS_AT_ROOT[:2]

# The memory of one vessel's pricing program. A drop is a cargo with one of its destinations.
_BYTES_PER_ARC = 2_000
_BYTES_PER_DROP = 6_000

# Packing solves the master as an integer program, to find a better solution. These are the number
# of branchings between two packings, and the time limit of each.
_PACKING_INTERVAL = 8
_PACKING_SECONDS = 1.0

_BRANCHING_CANDIDATES = 6  # How many branchings strong branching compares.
_FLOW_TOLERANCE = 1e-6  # A smaller share of a vessel on an arc counts as none.
_CLEARLY_BETTER = 10  # How many tolerances above the cutoff a relaxation must be to force a branch.


def solve_by_columns(problem: Problem, budget: Budget) -> Answer:
    """Solve to optimality, or give the best solution and bound when the budget is spent.

    Args:
        problem: The graph, vessels and cargo, as arrays.
        budget: The limits on time and memory, and the seed of heuristic pricing.

    Raises:
        InputError: The pricing programs would not fit in the budget's memory.
        ToolError: Numerical trouble prevents a proof.
    """
    arcs = sum(len(usable) for usable in problem.usable)
    drops = problem.vessels * len(problem.drop_cargo)
    budget.require_memory(_BYTES_PER_ARC * arcs + _BYTES_PER_DROP * drops, "Use --method anneal")
    with ThreadPoolExecutor(cores()) as pool:
        return _BranchAndPrice(problem, budget, pool).run()


class _OpenNodes:
    """The nodes that are still to be solved: best bound first, and among equals the newest."""

    def __init__(self) -> None:
        # heapq pops the least entry, so the bound and the serial number are stored negated.
        self._heap: list[tuple[float, int, Banned]] = []
        self._serial_numbers = count()

    @property
    def bound(self) -> float:
        """The greatest bound of any open node, or −∞ if there is none."""
        return -self._heap[0][0] if self._heap else -math.inf

    def push(self, banned: Banned, bound: float) -> None:
        """Add the node that bans these arcs."""
        heapq.heappush(self._heap, (-bound, -next(self._serial_numbers), banned))

    def pop(self) -> tuple[Banned, float]:
        """Remove the best node, and give its banned arcs and its bound."""
        negated_bound, _, banned = heapq.heappop(self._heap)
        return banned, -negated_bound


class _Branching(NamedTuple):
    """Two sets of arcs, of which every solution avoids at least one."""

    arc: Banned
    """One arc."""
    rivals: Banned
    """All the other arcs that leave its tail, or all the others that enter its head."""


class _PricingRound(NamedTuple):
    """The outcome of pricing every vessel."""

    bound: float
    """An upper bound on the node's profit."""
    improved: bool
    """Whether the master got a new path with a positive reduced profit."""


class _BranchAndPrice:
    """One search. The master and the pricers keep their paths and cuts from node to node."""

    def __init__(self, problem: Problem, budget: Budget, pool: Executor) -> None:
        self.problem = problem
        self.budget = budget
        self.pool = pool
        self.pricers = [Pricer(problem, vessel) for vessel in range(problem.vessels)]
        self.master = Master(problem)
        self.heuristic_pricer: HeuristicPricer | None = None
        self.rounds = 0
        self.branches = 0
        self._add_direct_routes()

    def _add_direct_routes(self) -> None:
        """Give the master a first solution, if the direct routes make one."""
        paths = direct_routes(self.problem)
        if not paths:
            return
        for vessel, path in enumerate(paths):
            profit = self.pricers[vessel].valuation.profit(path)
            self.master.offer(vessel, path, profit)
        self.master.propose(paths)

    @property
    def cutoff(self) -> float:
        """A node with a bound at or below this holds no better solution.

        Before the first solution is found, it is a profit below that of any solution.
        """
        if not self.master.paths:
            return -self.problem.stakes
        return self.master.profit + tolerance(self.master.profit)

    def run(self) -> Answer:
        """Solve nodes until none can hold a better solution, or the budget is spent."""
        nodes = _OpenNodes()
        nodes.push(banned=frozenset(), bound=math.inf)
        while nodes.bound > self.cutoff and not self.budget.is_spent:
            banned, parent_bound = nodes.pop()
            bound, relaxed = self._generate_columns(banned, parent_bound, nodes.bound)
            is_time_to_pack = self.branches % _PACKING_INTERVAL == 0
            if bound > self.cutoff and is_time_to_pack:
                self.master.pack(relaxed, seconds=_PACKING_SECONDS)
            if bound <= self.cutoff:  # Packing may have raised the cutoff.
                continue
            if self.budget.is_spent:
                nodes.push(banned, bound)  # It is unfinished, so its bound still counts.
            else:
                for arcs in self._choose_branching(relaxed, banned):
                    nodes.push(banned | arcs, bound)
        return self._answer(nodes.bound)

    def _generate_columns(
        self, banned: Banned, bound: float, bound_elsewhere: float
    ) -> tuple[float, Relaxed]:
        """Add paths until the node is pruned or must be branched on, or the budget is spent.

        Args:
            banned: The arcs that this node bans.
            bound: The bound that it has from its parent.
            bound_elsewhere: The best bound of the other open nodes, for reporting progress.

        Returns:
            The node's bound, and the master's last relaxation.
        """
        central = True  # Take prices from an interior point, where they swing less between rounds.
        while True:
            relaxed = self.master.relax(banned, central=central)
            overall_bound = max(bound, bound_elsewhere, self.master.profit)
            self.budget.note(self.master.profit, overall_bound)
            if self._is_finished(bound):
                return bound, relaxed

            self.rounds += 1
            if self.master.discourage_staying(relaxed):
                continue  # The relaxation left a vessel behind, which now costs twice as much.
            if self._price_heuristically(relaxed, banned):
                continue  # The master has a new path.

            must_branch = self._must_branch(relaxed)
            if must_branch and self.heuristic_pricer is not None:
                # More paths can only raise the relaxation, so pricing cannot prune this node.
                # Exact pricing is slow here: use it only if the node has no finite bound yet.
                if bound < math.inf:
                    return bound, relaxed
                pricing = self._price_all(relaxed, banned, root_only=True)
            else:
                pricing = self._price_exactly(relaxed, banned, bound)

            bound = min(bound, pricing.bound)
            if pricing.improved or self._is_finished(bound):
                continue
            if must_branch or not central:
                return bound, relaxed
            # No path helps, yet the node is still open. The prices at a vertex may close the gap.
            central = False

    def _is_finished(self, bound: float) -> bool:
        """Whether work on a node with this bound should stop."""
        return bound <= self.cutoff or self.budget.is_spent

    def _must_branch(self, relaxed: Relaxed) -> bool:
        """Whether the relaxation is fractional, and clearly better than the best solution."""
        is_better = relaxed.value > self.cutoff + _CLEARLY_BETTER * tolerance(relaxed.value)
        return is_better and any(self._branchings(relaxed))

    def _price_heuristically(self, relaxed: Relaxed, banned: Banned) -> bool:
        """Look for paths by annealing, for longer after each failure. True if one is useful.

        This goes first because exact pricing is expensive.
        """
        if self.heuristic_pricer is None and self._needs_heuristic_pricing():
            self._load_heuristic_pricer()
        pricer = self.heuristic_pricer
        if pricer is None:
            return False
        attempts = _ATTEMPTS_BELOW_ROOT if banned else _ATTEMPTS_AT_ROOT
        return any(
            pricer.search(self.master, relaxed, banned, iterations, self.pool, self.budget)
            for iterations in attempts
        )

    def _needs_heuristic_pricing(self) -> bool:
        """Whether exact pricing is slow enough to repay loading the annealer."""
        is_large = len(self.problem.graph.tail) > HEURISTIC_PRICING_ARCS
        mean_nodes = sum(pricer.nodes for pricer in self.pricers) / len(self.pricers)
        return is_large or mean_nodes > _HEURISTIC_PRICING_NODES

    def _load_heuristic_pricer(self) -> None:
        """Import the annealer, and compile it while the budget's clock is stopped."""
        from planning.cargo.anneal.arrays import net_of
        from planning.cargo.anneal.heuristic_pricing import HeuristicPricer

        pricer = HeuristicPricer(self.problem, net_of(self.problem), self.budget.seed)
        with self.budget.paused():
            pricer.chains[0].compile(self.budget.progress)
        self.heuristic_pricer = pricer

    def _price_exactly(self, relaxed: Relaxed, banned: Banned, bound: float) -> _PricingRound:
        """Price by branch and cut, and tighten the node's `bound`.

        Where there is no heuristic pricing, root-only pricing is tried first, as it is cheap.
        """
        if self.heuristic_pricer is None:
            quick = self._price_all(relaxed, banned, root_only=True)
            bound = min(bound, quick.bound)
            if quick.improved or self._is_finished(bound):
                return _PricingRound(bound, quick.improved)
        full = self._price_all(relaxed, banned, root_only=False)
        return _PricingRound(min(bound, full.bound), full.improved)

    def _price_all(self, relaxed: Relaxed, banned: Banned, *, root_only: bool) -> _PricingRound:
        """Price the vessels in parallel, and give the master every path that is found.

        With `root_only` the pricers do not branch, so the bound is weaker.
        """

        def should_stop() -> bool:
            return root_only or self.budget.is_spent

        def price(vessel: int) -> PricingResult:
            if self.budget.is_spent:
                return PricingResult(bound=math.inf, paths={})
            pricer = self.pricers[vessel]
            return pricer.price(relaxed.prices, banned, relaxed.worth[vessel], should_stop)

        results = list(self.pool.map(price, range(self.problem.vessels)))
        improved = False
        for vessel, result in enumerate(results):
            for path, profit in result.paths.items():
                is_new = self.master.offer(vessel, path, profit)
                net_profit = profit - relaxed.prices[list(path)].sum()
                if is_new and net_profit > relaxed.worth[vessel] + WORTHWHILE:
                    improved = True
        lagrangian_bound = relaxed.prices.sum() + sum(result.bound for result in results)
        return _PricingRound(lagrangian_bound, improved)

    def _branchings(self, relaxed: Relaxed) -> Iterator[_Branching]:
        """The ways to branch where flow splits or merges, the most evenly divided flow first.

        An arc's rivals are the other arcs with the same tail, or else those with the same head. A
        visit has one vessel at most, so a solution avoids either the arc or all its rivals. If no
        flow splits or merges, the relaxation is a solution.
        """
        graph = self.problem.graph
        flows = relaxed.flows
        candidates = []
        for ends in (graph.tail, graph.head):
            flow_at_visit = np.bincount(ends, weights=flows)
            rival_flows = flow_at_visit[ends] - flows
            smaller_side = np.minimum(flows, rival_flows)
            for arc in np.flatnonzero(smaller_side > _FLOW_TOLERANCE).tolist():
                candidates.append((-smaller_side[arc], arc, ends))
        candidates.sort(key=lambda candidate: candidate[:2])  # Arrays cannot be compared.
        for _, arc, ends in candidates:
            same_end = frozenset(np.flatnonzero(ends == ends[arc]).tolist())
            yield _Branching(arc=frozenset({arc}), rivals=same_end - {arc})

    def _choose_branching(self, relaxed: Relaxed, banned: Banned) -> _Branching:
        """Strong branching: the candidate whose two children lower the relaxation the most."""

        def score(branching: _Branching) -> float:
            product = 1.0
            for arcs in branching:
                child = self.master.relax(banned | arcs, central=False)
                decrease = relaxed.value - max(child.value, self.cutoff)
                product *= 1 + max(0, decrease)
            return product

        candidates = list(islice(self._branchings(relaxed), _BRANCHING_CANDIDATES))
        if not candidates:
            raise ToolError(
                "Rounding errors keep the bound from meeting the profit. Try --method mip-tight."
            )
        self.branches += 1
        return max(candidates, key=score)

    def _answer(self, bound: float) -> Answer:
        """The result of the search, given the best bound of the nodes that are still open."""
        master = self.master
        is_proved = bound <= self.cutoff
        open_bound = bound if math.isfinite(bound) and not is_proved else None
        if master.paths is None:
            status = Status.INFEASIBLE if is_proved else Status.TIMEOUT
            return Answer(status, bound=open_bound, iterations=self.rounds)
        return Answer(
            status=Status.OPTIMAL if is_proved else Status.SOLVED,
            paths=master.paths,
            profit=master.profit,
            bound=master.profit if is_proved else open_bound,
            iterations=self.rounds,
            statistics={
                "columns": len(master.columns),
                "branches": self.branches,
                "lazy_constraints": sum(pricer.lazy_constraints for pricer in self.pricers),
                "nodes": sum(pricer.nodes for pricer in self.pricers),
            },
        )
