"""One chain of the annealer, driven from Python."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from planning.cargo.anneal import loop
from planning.cargo.anneal.arrays import Net, scratch_for
from planning.cargo.anneal.beam import beam_for, sweep
from planning.cargo.anneal.loading import earnings
from planning.cargo.anneal.loop import BEST, FIRST, NOW, State
from planning.cargo.anneal.settings import NEIGHBOURHOODS
from planning.cargo.graph import Floats, Path
from planning.cargo.problem import Problem
from planning.cargo.valuation import Valuation
from planning.runtime.budget import Budget

Column = tuple[int, Path, float]  # a vessel, a path and its profit

_KEPT = 512


@dataclass(frozen=True)
class Schedule:
    """Algorithm 1's parameters: t_Init, t_Min, α, β, r_Itrs, r_Restart, r_Reheat, and the penalties p, p_PI and p_T."""

    first_temperature: float
    last_temperature: float
    cooling: float
    reheating: float
    patience: int
    reheats_to_restart: int
    reheats_to_stop: int
    visit_penalty: float
    phase_in_penalty: float
    timing_penalty: float


class Chain:
    def __init__(self, problem: Problem, net: Net, seed: Sequence[int], memory_bits: int) -> None:
        self.problem, self.net, self.work = problem, net, scratch_for(problem, memory_bits)
        self.valuations = [Valuation(problem, vessel) for vessel in range(problem.vessels)]
        self.linear_programs = 0
        size, fleet = problem.size, problem.vessels

        def whole(*shape: int) -> np.ndarray:
            return np.zeros(shape, dtype=np.intp)

        self.state = State(
            dials=np.zeros(1, dtype=loop.DIALS),
            seed=np.random.SeedSequence([abs(part) for part in seed]).generate_state(1, np.uint64)
            | np.uint64(1),
            neighbourhoods=whole(1),
            prices=np.zeros(size),
            penalties=np.zeros(size),
            visitors=whole(size),
            paths=whole(3, fleet, size),
            lengths=whole(3, fleet),
            profits=np.zeros((3, fleet)),
            is_late=whole(3, fleet),
            pair=whole(2),
            new=whole(2, 3 * size),
            new_lengths=whole(2),
            new_keys=np.zeros(2, dtype=np.uint64),
            new_values=np.zeros((2, 2)),
            solved_keys=np.zeros(2, dtype=np.uint64),
            solved=np.zeros(2),
            kept_paths=whole(_KEPT, size + 2),
            kept_profits=np.zeros(_KEPT),
        )
        self.dials = self.state.dials[0]

    def begin(
        self,
        paths: Sequence[Path],
        schedule: Schedule,
        neighbourhoods: Sequence[str],
        prices: Floats | None = None,
        keep_above: float = math.inf,
    ) -> None:
        """From `paths`. If all of them but one are empty, only that vessel moves."""
        numbers = [NEIGHBOURHOODS.index(name) for name in neighbourhoods]
        self.state = state = self.state._replace(neighbourhoods=np.array(numbers))
        state.lengths[:], state.profits[:], state.is_late[:] = 0, 0, 0
        moving = [vessel for vessel, path in enumerate(paths) if path]
        for vessel in moving:
            path, profit = paths[vessel], self.profit(vessel, paths[vessel])
            state.paths[FIRST, vessel, : len(path)], state.lengths[FIRST, vessel] = path, len(path)
            state.is_late[FIRST, vessel] = profit == -math.inf
            state.profits[FIRST, vessel] = (
                -self._fixed_cost(vessel, path) if profit == -math.inf else profit
            )
        state.prices[:] = 0 if prices is None else prices
        state.penalties[:] = np.where(
            self.problem.is_phase_in, schedule.phase_in_penalty, schedule.visit_penalty
        )
        settings = asdict(schedule) | {
            "temperature": schedule.first_temperature,
            "keep_above": keep_above,
        }
        settings |= {
            "only_vessel": moving[0] if len(moving) == 1 else -1,
            "iterations": self.iterations,
        }
        settings |= dict.fromkeys(
            ("reheat_best", "best_objective", "previous_best", "best_profit"), -math.inf
        )
        state.dials[0] = tuple(settings.get(name, 0) for name in loop.DIALS.names or ())
        loop.restart(state)
        if not (self.dials["clashes"] or self.dials["late"]):
            self.dials["best_profit"] = self.dials["objective"]
            for array in (state.paths, state.lengths, state.profits):
                array[BEST] = array[NOW]

    @property
    def iterations(self) -> int:
        return int(self.dials["iterations"])

    def compile(self, progress: Callable[[str], None] | None) -> None:
        """Load the compiled code. The first time on a machine it has to be made, which is worth a word."""
        notice = threading.Timer(
            2, progress or (lambda _: None), ["Compiling the annealer. This is done only once."]
        )
        notice.start()
        try:
            loop.restart(self.state)
            nothing = np.zeros((self.problem.size,) * 2)
            sweep(
                self.net,
                self.work,
                beam_for(nothing, nothing, 1),
                0,
                self.net.inflexible - 1,
                self.state.prices,
            )
            loop.anneal(self.net, self.work, self.state, 0)
        finally:
            notice.cancel()

    def run(self, iterations: int, budget: Budget) -> bool:
        """True if it has converged."""
        state, work, until = self.state, self.work, self.iterations + iterations
        while (
            ending := loop.anneal(self.net, work, state, until)
        ) == loop.NEEDS_LP and not budget.is_spent:
            side = self.dials["unsure"]
            path, key = state.new[side, : state.new_lengths[side]], state.new_keys[side]
            value = self.valuations[state.pair[side]].work_out(path) + state.new_values[side, 0]
            place = int(key) % len(work.memory_keys)
            work.memory_keys[place], work.memory[place] = key, (value, 1)
            state.solved_keys[side], state.solved[side] = key, value
            self.linear_programs += 1
        return ending == loop.CONVERGED

    def columns(self, which: int) -> list[Column]:
        """The paths of NOW or BEST."""
        state = self.state
        return [
            (
                vessel,
                tuple(state.paths[which, vessel, :length].tolist()),
                float(state.profits[which, vessel]),
            )
            for vessel, length in enumerate(state.lengths[which])
            if length
        ]

    def take_kept(self) -> Iterator[Column]:
        count, self.dials["kept"] = min(int(self.dials["kept"]), _KEPT), 0
        for row, profit in zip(
            self.state.kept_paths[:count], self.state.kept_profits.tolist(), strict=False
        ):
            yield int(row[0]), tuple(row[2 : 2 + row[1]].tolist()), profit

    def profit(self, vessel: int, path: Path) -> float:
        value, is_exact = earnings(
            self.net, self.work, vessel, np.array(path), len(path), -math.inf
        )
        return (
            value - self._fixed_cost(vessel, path)
            if is_exact
            else self.valuations[vessel].profit(path)
        )

    def _fixed_cost(self, vessel: int, path: Path) -> float:
        return float(
            self.problem.cost[vessel, self.problem.graph.arc_between[path[:-1], path[1:]]].sum()
        )
