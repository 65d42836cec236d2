"""One block of slots: give each vessel a slot and an option, within the opportunities' limits.

`costs[vessel, option, slot]` is infinite where there is no passage, and `uses[option]` is how many may take it.
Putting a price on each option, in place of its limit, leaves an assignment problem whose value is a lower bound.
Where prices do not close the gap, they rule out most passages and HiGHS decides among the rest.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp
from scipy.sparse import csr_array

from planning.errors import ToolError
from planning.repositioning.passages import Floats, Ints

_HIGHS_OPTIMAL, _HIGHS_LIMIT, _HIGHS_INFEASIBLE = 0, 1, 2


@dataclass(frozen=True)
class Choice:
    """Each vessel's option and slot."""

    cost: float
    options: Ints
    slots: Ints


@dataclass(frozen=True)
class Relaxation:
    bound: float
    prices: Floats
    options: Ints
    slots: Ints


def match(costs: Floats) -> Ints | None:
    """Each row's column in a cheapest assignment, or None if every assignment meets an infinite cost."""
    try:
        columns: Ints = linear_sum_assignment(costs)[1]
    except ValueError:
        return None
    return columns


def relax(costs: Floats, uses: Ints, prices: Floats) -> Relaxation | None:
    """The best assignment at these prices. None proves the block infeasible."""
    priced = costs + prices[:, None]
    cheapest = priced.min(axis=1)
    slots = match(cheapest)
    if slots is None:
        return None
    vessels = np.arange(len(slots))
    bound = cheapest[vessels, slots].sum() - prices @ uses
    return Relaxation(float(bound), prices, priced[vessels, :, slots].argmin(axis=1), slots)


def share_out(costs: Floats, uses: Ints, slots: Ints) -> Choice | None:
    """The best options for vessels whose slots are settled."""
    vessels = np.arange(len(slots))
    units = np.repeat(np.arange(len(uses)), uses)
    taken = match(costs[vessels, :, slots][:, units])
    if taken is None:
        return None
    return _choice(costs, units[taken], slots)


def has_places(costs: Floats, uses: Ints) -> bool:
    """False proves the block infeasible: a vessel may wait, so any plan could bring them all to the last slot."""
    return share_out(costs, uses, np.full(len(costs), -1)) is not None


def next_prices(relaxation: Relaxation, uses: Ints, target: float, pace: float) -> Floats | None:
    """One subgradient step toward the bound `target`; None if these prices are already the best."""
    excess = np.bincount(relaxation.options, minlength=len(uses)) - uses
    excess[(excess < 0) & (relaxation.prices <= 0)] = 0
    if not excess.any():
        return None
    prices: Floats = np.maximum(
        0, relaxation.prices + pace * (target - relaxation.bound) / (excess @ excess) * excess
    )
    return prices


def solve_exactly(
    costs: Floats, uses: Ints, relaxation: Relaxation, cutoff: float, seconds: float
) -> tuple[Choice | None, bool]:
    """The best choice unless all cost more than `cutoff`, and whether the search finished in time."""
    room = cutoff - relaxation.bound + 1e-9 * (1 + abs(relaxation.bound))
    vessels, options, slots = np.nonzero(useful(costs) & (regrets(costs, relaxation) <= room))
    if not len(vessels):
        return None, True
    matrix, once = incidence(costs, vessels, options, slots), np.ones(2 * len(costs))
    result = milp(
        # Each vessel takes one passage, so its cheapest can be taken off: smaller numbers, same answer.
        costs[vessels, options, slots] - costs.min(axis=(1, 2))[vessels],
        constraints=LinearConstraint(matrix, np.r_[once, np.zeros(len(uses))], np.r_[once, uses]),
        integrality=np.ones(len(vessels)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": max(seconds, 0.01)},
    )
    if result.status not in (_HIGHS_OPTIMAL, _HIGHS_LIMIT, _HIGHS_INFEASIBLE):
        raise ToolError(f"HiGHS failed: {result.message}")
    finished = result.status != _HIGHS_LIMIT
    if result.x is None:
        return None, finished
    chosen = result.x > 0.5
    return _choice(costs, options[chosen], slots[chosen]), finished


def useful(costs: Floats) -> NDArray[np.bool_]:
    """The passages that exist, less those by an opportunity that saves nothing over sailing direct."""
    mask: NDArray[np.bool_] = np.isfinite(costs)
    mask[:, 1:] &= costs[:, 1:] < costs[:, :1]
    return mask


def incidence(costs: Floats, vessels: Ints, options: Ints, slots: Ints) -> csr_array:
    """A column for each given passage, and a row for each vessel, then each slot, then each option."""
    fleet, count = len(costs), len(vessels)
    rows = np.concatenate([vessels, fleet + slots, 2 * fleet + options])
    return csr_array(
        (np.ones(3 * count), (rows, np.tile(np.arange(count), 3))),
        (2 * fleet + costs.shape[1], count),
    )


def _choice(costs: Floats, options: Ints, slots: Ints) -> Choice:
    return Choice(float(costs[np.arange(len(slots)), options, slots].sum()), options, slots)


def regrets(costs: Floats, relaxation: Relaxation) -> Floats:
    """By how much, at least, a solution that uses each passage exceeds the relaxation's bound."""
    priced = costs + relaxation.prices[:, None]
    cheapest = priced.min(axis=1)
    held = cheapest[np.arange(len(costs)), relaxation.slots]
    # The assignment's duals are shortest distances over the moves of a vessel from its own slot to another.
    slot_duals = np.zeros(len(costs))
    for _ in range(len(costs)):
        slot_duals = (cheapest + (slot_duals[relaxation.slots] - held)[:, None]).min(axis=0)
    vessel_duals = held - slot_duals[relaxation.slots]
    excess: Floats = priced - vessel_duals[:, None, None] - slot_duals
    return excess
