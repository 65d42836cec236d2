"""Quick pricing: a beam search and a short anneal of one vessel's path, at the master's prices. It proves nothing."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor

import numpy as np

from planning.cargo.anneal.arrays import Net
from planning.cargo.anneal.beam import beam_for, outlook, sweep
from planning.cargo.anneal.chain import Chain, Column, Schedule
from planning.cargo.anneal.settings import NEIGHBOURHOODS
from planning.cargo.graph import Floats, Path
from planning.cargo.master import WORTHWHILE, Banned, Master, Relaxed
from planning.cargo.problem import Problem
from planning.runtime.budget import Budget

_TURNS = {"swap": 0, "cross": 0, "reroute": 3}  # how often a neighbourhood is drawn, if not once
_OPTIMISM = (
    0.3,
    0.6,
    0.0,
    0.45,
    0.8,
    0.15,
)  # by turns, the share of cargo for other lines that a beam counts on
_COLUMNS = 12  # for each vessel and round
_REHEAT = 2_500  # iterations
_ITERATIONS_A_LABEL = 500  # of the beam's width
_MEMORY_BITS = 18


class Scouts:
    def __init__(
        self, problem: Problem, net: Net, seed: int, neighbourhoods: Sequence[str] = NEIGHBOURHOODS
    ) -> None:
        self.problem, self.net, self.rounds = problem, net, seed
        self.neighbourhoods = [name for name in neighbourhoods for _ in range(_TURNS.get(name, 1))]
        self.chains = [
            Chain(problem, net, (seed, 1, vessel), _MEMORY_BITS)
            for vessel in range(problem.vessels)
        ]
        self.gains, self.on_line, self.anywhere = outlook(net)
        heat = 0.5 * problem.usual_cost
        self.schedule = Schedule(
            heat, heat / 20, 20 ** (-1 / _REHEAT), 1, 2**62, 4, 2**62, 0, 0, 10 * heat
        )

    @property
    def iterations(self) -> int:
        return sum(chain.iterations for chain in self.chains)

    def search(
        self,
        master: Master,
        relaxed: Relaxed,
        banned: Banned,
        iterations: int,
        pool: Executor,
        budget: Budget,
    ) -> bool:
        """Offer the master what `iterations` for each vessel find. True if any of it is useful."""
        leading, self.rounds = master.leading(relaxed, banned), self.rounds + 1
        hopes = self.on_line + _OPTIMISM[self.rounds % len(_OPTIMISM)] * (
            self.anywhere - self.on_line
        )
        net = self.net._replace(cost=self.net.cost.copy())
        net.cost[:, list(banned)] = np.inf

        def scout(vessel: int) -> list[Column]:
            prices, worth, self.chains[vessel].net = (
                relaxed.prices,
                relaxed.worth[vessel] + WORTHWHILE,
                net,
            )

            def gain(column: Column) -> float:
                return float(column[2] - prices[list(column[1])].sum() - worth)

            if budget.is_spent:
                return []
            found = list(
                self._swept(vessel, prices, worth, hopes, 1 + iterations // _ITERATIONS_A_LABEL)
            )
            if first := max(found, key=gain)[1] if found else leading[vessel]:
                found += self._annealed(vessel, first, prices, worth, iterations, budget)
            return sorted((each for each in dict.fromkeys(found) if gain(each) > 0), key=gain)[
                -_COLUMNS:
            ]

        columns = [
            column for each in pool.map(scout, range(self.problem.vessels)) for column in each
        ]
        return sum(master.offer(*column) for column in columns) > 0

    def _swept(
        self, vessel: int, prices: Floats, worth: float, hopes: Floats, width: int
    ) -> Iterator[Column]:
        graph, chain, beam = (
            self.problem.graph,
            self.chains[vessel],
            beam_for(self.gains, hopes, width),
        )
        sweep(chain.net, chain.work, beam, vessel, graph.starts[vessel], prices)
        labels = np.flatnonzero(np.isfinite(beam.ranks) & self.net.is_final[:, None])
        for label in labels[np.argsort(-beam.values[labels], kind="stable")[:_COLUMNS]].tolist():
            if beam.values[label] > worth:
                path = []
                while label >= 0:
                    path.append(label // width)
                    label = int(beam.parents[label])
                yield vessel, (visits := tuple(path[::-1])), chain.profit(vessel, visits)

    def _annealed(
        self,
        vessel: int,
        first: Path,
        prices: Floats,
        worth: float,
        iterations: int,
        budget: Budget,
    ) -> Iterator[Column]:
        chain, paths = (
            self.chains[vessel],
            [first * (other == vessel) for other in range(self.problem.vessels)],
        )
        chain.begin(paths, self.schedule, self.neighbourhoods or ["add"], prices, worth)
        for done in range(0, iterations, 4 * _REHEAT):
            if budget.is_spent:
                return
            chain.run(min(4 * _REHEAT, iterations - done), budget)
            yield from chain.take_kept()
