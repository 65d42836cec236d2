"""The annealer: independent chains, and the recombination of the paths that they meet."""

import math
from concurrent.futures import Executor, ThreadPoolExecutor

from planning.cargo.anneal import loop
from planning.cargo.anneal.arrays import net_of
from planning.cargo.anneal.chain import Chain, Schedule
from planning.cargo.anneal.heuristic_pricing import Scouts
from planning.cargo.anneal.settings import Settings
from planning.cargo.graph import Path
from planning.cargo.master import Master
from planning.cargo.problem import Answer, Problem
from planning.cargo.starts import starting_paths
from planning.runtime.budget import Budget
from planning.runtime.programs import cores
from planning.status import Status

_SLICE = 10_000  # iterations of a chain between two looks at the clock
_MEMORY_BITS = 20
_VAIN_CYCLES = 4

# Table 4 of the paper, for each start.
_PAPER = {
    "direct": Schedule(1e6, 1e-8, 0.999999, 0.75, 7_500, 10, 20, 7e6, 7e6, 1e5),
    "shortest": Schedule(1e6, 1e-8, 0.999999, 0.75, 10_000, 10, 20, 7e6, 5e6, 1e5),
    "greedy": Schedule(5e5, 1e-8, 0.999999, 0.75, 7_500, 20, 20, 1e6, 5e6, 7e5),
}


def schedule_for(problem: Problem, settings: Settings) -> Schedule:
    """`auto` takes its temperatures and penalties from the problem's costs, and cools fully in each reheat."""
    if settings.preset == "paper":
        return _PAPER[settings.start]
    heat, length = 0.5 * problem.usual_cost, 1_000 * problem.vessels + 20 * problem.size
    penalty = max(2 * heat, float(problem.amount @ problem.margin) / problem.size)
    return Schedule(
        heat, heat / 30, 30 ** (-1 / length), 1, 2**62, 50, 40, 2 * penalty, 4 * penalty, 10 * heat
    )


def solve_by_annealing(problem: Problem, budget: Budget, settings: Settings) -> Answer:
    chains = (settings.workers or cores()) * 2**_MEMORY_BITS + problem.vessels * 2 ** (
        _MEMORY_BITS - 2
    )
    budget.require_memory(24 * chains + 64 * problem.size**2, "Use fewer --workers")
    with ThreadPoolExecutor(settings.workers or cores()) as pool:
        return _Annealing(problem, budget, settings, pool).run()


class _Annealing:
    """The chains run in step, slice by slice, so that a seed and an iteration limit fix the answer."""

    def __init__(
        self, problem: Problem, budget: Budget, settings: Settings, pool: Executor
    ) -> None:
        self.problem, self.budget, self.settings, self.pool = problem, budget, settings, pool
        self.master, self.schedule, net = (
            Master(problem),
            schedule_for(problem, settings),
            net_of(problem),
        )
        count = settings.workers or cores()
        self.chains = [
            Chain(problem, net, (budget.seed, 0, number), _MEMORY_BITS) for number in range(count)
        ]
        self.scouts = Scouts(problem, net, budget.seed, settings.moves)
        with budget.paused():
            self.chains[0].compile(budget.progress)

    @property
    def iterations(self) -> int:
        return self.scouts.iterations + sum(chain.iterations for chain in self.chains)

    def allowance(self, wanted: int, takers: int) -> int:
        """Iterations for each of `takers`: none once a limit is reached."""
        left = (
            math.inf
            if self.settings.iterations is None
            else self.settings.iterations - self.iterations
        )
        return 0 if self.budget.is_spent else int(min(wanted, left / takers))

    def run(self) -> Answer:
        first = starting_paths(self.problem, self.settings.start)
        if not self.settings.recombines:
            self.anneal(first, math.inf)
        vain = 0
        while self.settings.recombines and vain < _VAIN_CYCLES:
            before = self.master.profit
            self.anneal(self.master.paths or first, 2 * (1 + vain) * _SLICE)
            if not self.recombine(self.problem.size * 100 * 2**vain):
                break
            vain = 0 if self.master.profit > before + 0.005 else vain + 1
        programs = sum(chain.linear_programs for chain in (*self.chains, *self.scouts.chains))
        if self.master.paths is None:
            status = Status.TIMEOUT if self.budget.is_spent else Status.NO_PLAN
            return Answer(status, iterations=self.iterations)
        return Answer(
            Status.SOLVED,
            self.master.paths,
            self.master.profit,
            None,
            self.iterations,
            {"programs": programs},
        )

    def anneal(self, paths: list[Path], iterations: float) -> None:
        running, done = self.chains, 0
        for chain in running:
            chain.begin(paths, self.schedule, self.settings.moves)
        while True:
            for chain in self.chains:
                self.collect(chain)
            if not (
                running and done < iterations and (step := self.allowance(_SLICE, len(running)))
            ):
                return
            converged = list(self.pool.map(lambda chain: chain.run(step, self.budget), running))
            running, done = (
                [chain for chain, ended in zip(running, converged, strict=True) if not ended],
                done + step,
            )

    def collect(self, chain: Chain) -> None:
        best = chain.columns(loop.BEST)
        for column in (*best, *(chain.take_kept() if self.settings.recombines else ())):
            self.master.offer(*column)
        if best:
            self.master.propose([path for _, path, _ in best])
        self.budget.note(self.master.profit)

    def recombine(self, most: int) -> bool:
        """Price the visits by the master, and anneal each vessel alone at those prices. False at a limit."""
        wanted = least = 2_500
        while True:
            relaxed = self.master.relax(frozenset(), central=True)
            self.budget.note(self.master.profit)
            if self.master.discourage_staying(relaxed):
                continue
            step = self.allowance(wanted, self.problem.vessels)
            if step and self.scouts.search(
                self.master, relaxed, frozenset(), step, self.pool, self.budget
            ):
                wanted = max(least, wanted // 2)
            elif step and wanted < most:
                wanted = min(most, wanted * 4)
            else:
                if relaxed.value > self.master.profit + 0.01:
                    self.master.pack(relaxed, max(0.3, self.budget.left), columns=400)
                    self.budget.note(self.master.profit)
                return step > 0
