"""The exact solver: a best-first search over the blocks of slots, each an assignment problem."""

import heapq
import math
import time
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from planning.errors import ToolError
from planning.repositioning import assignment
from planning.repositioning.assignment import Choice, Relaxation
from planning.repositioning.evaluator import Evaluation, evaluate
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.infeasibility import explain
from planning.repositioning.itinerary import Itinerary
from planning.repositioning.passages import Floats, Passages
from planning.repositioning.pricing import sharpen
from planning.repositioning.retiming import retime
from planning.runtime.interruption import interrupted
from planning.status import Status

_PRICING_ROUNDS = 80
_ROUNDS_PER_PACE = 8


@dataclass(frozen=True)
class Solution:
    status: Status
    itinerary: Itinerary | None = None
    evaluation: Evaluation | None = None
    lower_bound: float | None = None
    reason: str | None = None

    @property
    def optimum(self) -> float | None:
        return self.evaluation.cost if self.evaluation and self.status is Status.OPTIMAL else None


def solve(graph: TimeSpaceGraph, passages: Passages, time_limit: float | None = None) -> Solution:
    """The proven optimum, or why no plan exists. At the time limit: the best itinerary so far and a lower bound."""
    search = _Search(passages, math.inf if time_limit is None else time.monotonic() + time_limit)
    open_bound, limit = search.run(), "An interruption" if interrupted() else "The time limit"
    if search.best is None:
        if open_bound is None:
            return Solution(Status.INFEASIBLE, reason=explain(passages))
        return Solution(
            Status.TIMEOUT, lower_bound=open_bound, reason=f"{limit} came before any itinerary."
        )
    block, choice = search.best
    routes = {
        vessel.name: passages.passage(
            index, choice.options[index], block.start + choice.slots[index]
        ).route()
        for index, vessel in enumerate(passages.scenario.vessels)
    }
    itinerary = retime(graph, routes)
    evaluation = evaluate(graph, itinerary)
    if evaluation.cost is None or not math.isclose(
        evaluation.cost, choice.cost, rel_tol=1e-9, abs_tol=1e-2
    ):
        found = (
            evaluation.errors[0].message
            if evaluation.errors
            else f"{evaluation.cost} against {choice.cost}"
        )
        raise ToolError(
            f"The evaluator disputes the solver's answer ({found}). This is a bug: please report it."
        )
    if open_bound is None:
        return Solution(Status.OPTIMAL, itinerary, evaluation, evaluation.cost)
    return Solution(
        Status.SOLVED, itinerary, evaluation, open_bound, f"{limit} came before the proof."
    )


class _Effort(IntEnum):
    """How a block's bound was found. A block gets the next, dearer treatment only while its bound is the least."""

    UNPRICED = 0
    PRICED = 1
    SHARPENED = 2


class _Search:
    def __init__(self, passages: Passages, deadline: float) -> None:
        self.passages = passages
        self._deadline = deadline
        self.uses = np.array(
            [len(passages.scenario.vessels), *(each.uses for each in passages.opportunities)]
        )
        self.best: tuple[slice, Choice] | None = None
        self.prices: Floats = np.zeros(len(self.uses))

    @property
    def deadline(self) -> float:
        return min(self._deadline, time.monotonic() - 1) if interrupted() else self._deadline

    @property
    def cutoff(self) -> float:
        """A bound at or above this cannot lead to a better itinerary."""
        return self.best[1].cost - 1e-6 - 1e-13 * abs(self.best[1].cost) if self.best else math.inf

    def run(self) -> float | None:
        """Search. Returns None when finished, else the least bound of the blocks still open."""
        queue = []
        for block in self.passages.blocks():
            costs = self.passages.costs[:, :, block]
            relaxation = assignment.relax(costs, self.uses, self.prices)
            if relaxation and assignment.has_places(costs, self.uses):
                queue.append((relaxation.bound, block.start, _Effort.UNPRICED, block, relaxation))
        heapq.heapify(queue)
        while queue and queue[0][0] < self.cutoff:
            bound, start, budget, block, relaxation = heapq.heappop(queue)
            costs = self.passages.costs[:, :, block]
            if budget is _Effort.UNPRICED:
                relaxation = self.price(block, relaxation)
                heapq.heappush(queue, (relaxation.bound, start, _Effort.PRICED, block, relaxation))
            elif budget is _Effort.PRICED:
                relaxation = self.sharpen(block, relaxation)
                heapq.heappush(
                    queue, (relaxation.bound, start, _Effort.SHARPENED, block, relaxation)
                )
            else:
                seconds = self.deadline - time.monotonic()
                choice, finished = assignment.solve_exactly(
                    costs, self.uses, relaxation, self.cutoff, seconds
                )
                self.offer(block, choice)
                if not finished:
                    return bound
            if time.monotonic() > self.deadline and queue and queue[0][0] < self.cutoff:
                return queue[0][0]
        return None

    def price(self, block: slice, unpriced: Relaxation) -> Relaxation:
        """Raise a block's bound, from the prices that suited the last block, and try each assignment met."""
        costs = np.ascontiguousarray(self.passages.costs[:, :, block])
        best, pace = unpriced, 1.0
        self.offer(block, assignment.share_out(costs, self.uses, unpriced.slots))
        prices: Floats | None = self.prices
        for turn in range(1, _PRICING_ROUNDS):
            if prices is None or best.bound >= self.cutoff:
                break
            current = assignment.relax(costs, self.uses, prices)
            assert current is not None  # Prices are finite, so they rule nothing out.
            best = max(best, current, key=lambda relaxation: relaxation.bound)
            if best.bound < self.cutoff:
                self.offer(block, assignment.share_out(costs, self.uses, current.slots))
            if turn % _ROUNDS_PER_PACE == 0:
                pace /= 2
            # Aim past the incumbent, so that a block that cannot win is shown so in a few steps.
            aim = self.cutoff if self.best else best.bound
            prices = assignment.next_prices(current, self.uses, aim + 0.02 * abs(aim) + 1, pace)
        # With no incumbent to stop them, prices would grow from block to block until rounding swamped the bounds.
        if self.best:
            self.prices = best.prices
        return best

    def sharpen(self, block: slice, best: Relaxation) -> Relaxation:
        """Raise a block's bound to that of its linear program, and try each assignment met."""
        costs = np.ascontiguousarray(self.passages.costs[:, :, block])
        for current, slots in sharpen(costs, self.uses, best):
            best = max(best, current, key=lambda relaxation: relaxation.bound)
            self.offer(block, assignment.share_out(costs, self.uses, slots))
            if best.bound >= self.cutoff or time.monotonic() > self.deadline:
                break
        return best

    def offer(self, block: slice, choice: Choice | None) -> None:
        if choice and choice.cost < self.cutoff:
            self.best = block, choice
