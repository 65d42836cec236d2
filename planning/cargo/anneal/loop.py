"""Algorithm 1 of the paper: annealing with reheats and restarts."""

import math
from typing import Any, NamedTuple

import numpy as np

from planning.cargo.anneal import moves
from planning.cargo.anneal.arrays import Keys, Net, Scratch, compiled
from planning.cargo.anneal.loading import recalled
from planning.cargo.graph import Floats, Ints

_ADD, _REMOVE, _SWAP, _RANDOM_PATH, _DEMAND_DESTINATION, _REROUTE, _CROSS = range(
    7
)  # as settings.NEIGHBOURHOODS
PAUSED, NEEDS_LP, CONVERGED = range(3)
NOW, FIRST, BEST = range(3)

_REALS = """temperature first_temperature last_temperature cooling reheating timing_penalty
objective reheat_best best_objective previous_best best_profit threshold keep_above"""
_COUNTS = """iterations patience reheats_to_restart reheats_to_stop failures reheats vain_reheats
only_vessel clashes late is_pending unsure kept"""
DIALS = np.dtype(
    [(name, float) for name in _REALS.split()] + [(name, np.int64) for name in _COUNTS.split()]
)


class State(NamedTuple):
    """One chain. With `only_vessel` set, it moves that vessel alone, and `prices` stand in for the others."""

    dials: Any  # one record of DIALS
    seed: Keys
    neighbourhoods: Ints
    prices: Floats  # of each visit
    penalties: Floats  # for each vessel too many in a visit
    visitors: Ints
    paths: Ints  # [NOW, FIRST or BEST; vessel; stop]
    lengths: Ints
    profits: Floats  # the fixed part alone for a path that is late
    is_late: Ints
    pair: Ints  # the vessels of the move in hand
    new: Ints
    new_lengths: Ints
    new_keys: Keys
    new_values: Floats  # [side; 0 for its fixed cost, 1 for its earnings]
    solved_keys: Keys  # what an LP last found for each side; in the memory, the two might drive each other out
    solved: Floats
    kept_paths: Ints  # a ring of good paths, each as its vessel, its length and its visits
    kept_profits: Floats


@compiled
def anneal(net: Net, work: Scratch, state: State, until: int) -> int:
    """Go on to iteration `until`. On NEEDS_LP, give the earnings of the `unsure` new path, and call again."""
    dials = state.dials[0]
    while dials["iterations"] < until:
        if not dials["is_pending"]:
            _propose(net, work, state)
            # Metropolis's criterion, drawn first, so that a bound is enough to refuse most moves.
            dials["threshold"] = dials["temperature"] * math.log(1 - moves.random(state.seed))
        change = _judge(net, work, state) if state.new_lengths[0] else -np.inf
        if dials["is_pending"]:
            return NEEDS_LP
        if change >= dials["threshold"]:
            _accept(state, change)
        dials["iterations"] += 1
        dials["failures"] += change <= 0
        dials["temperature"] *= dials["cooling"]
        if (
            dials["temperature"] < dials["last_temperature"]
            or dials["failures"] >= dials["patience"]
        ) and _reheat(state):
            return CONVERGED
    return PAUSED


@compiled
def _propose(net: Net, work: Scratch, state: State) -> None:
    seed, paths, lengths, pair = state.seed, state.paths[NOW], state.lengths[NOW], state.pair
    move, fleet = state.neighbourhoods[moves.below(seed, len(state.neighbourhoods))], len(lengths)
    vessel = state.dials[0]["only_vessel"]
    pair[0] = vessel = moves.below(seed, fleet) if vessel < 0 else vessel
    path, length, new, count = paths[vessel], lengths[vessel], state.new[0], 0
    state.new_lengths[0] = state.new_lengths[1] = 0
    if move in (_SWAP, _CROSS):
        pair[1] = (vessel + 1 + moves.below(seed, fleet - 1)) % fleet
        if fleet > 1 and move == _SWAP:
            moves.swap(net, seed, pair, paths, lengths, state.new, state.new_lengths)
        elif fleet > 1:
            moves.cross(net, seed, pair, paths, lengths, state.new, state.new_lengths)
        return
    if move == _ADD:
        count = moves.add(net, seed, vessel, path, length, new)
    elif move == _REMOVE:
        count = moves.remove(net, seed, vessel, path, length, new)
    elif move == _RANDOM_PATH:
        count = moves.complete_at_random(net, seed, vessel, path, length, new)
    elif move == _DEMAND_DESTINATION:
        count = moves.complete_to_destination(net, work, seed, vessel, path, length, new)
    else:
        count = moves.reroute(net, seed, vessel, path, length, new)
    state.new_lengths[0] = count


@compiled
def _judge(net: Net, work: Scratch, state: State) -> float:
    """What the move changes the objective by, or minus infinity if that is below the threshold."""
    dials, sides, change = state.dials[0], 2 if state.new_lengths[1] else 1, 0.0
    dials["is_pending"] = 0
    for side in range(sides):
        if not _survey(net, work, state, side):
            return -np.inf
        vessel = state.pair[side]
        change -= (
            state.new_values[side, 0]
            + state.profits[NOW, vessel]
            - dials["timing_penalty"] * state.is_late[NOW, vessel]
        )
    change += _exchange(state, sides, 1)
    _exchange(state, sides, -1)
    # A first look at the second path gives a bound, which may spare the work of loading the first.
    other = (
        max(_recall(net, work, state, 1, np.inf)[0], -dials["timing_penalty"])
        if sides == 2
        else 0.0
    )
    for side in range(sides):
        needed = dials["threshold"] - change - other
        value, is_exact = _recall(net, work, state, side, needed)
        if not is_exact:
            dials["is_pending"], dials["unsure"] = value >= needed, side
            return -np.inf
        state.new_values[side, 1] = value
        change, other = change + (-dials["timing_penalty"] if value == -np.inf else value), 0.0
    return change


@compiled
def _survey(net: Net, work: Scratch, state: State, side: int) -> bool:
    """A new path's fixed cost and key. False if the vessel cannot sail it, or it makes a visit twice."""
    vessel, path, length = state.pair[side], state.new[side], state.new_lengths[side]
    cost, key, is_looped = 0.0, net.class_key[vessel], False
    for stop in range(1, length):
        arc = net.arc[path[stop - 1], path[stop]]
        cost, key = cost + net.cost[vessel, arc], key ^ net.arc_key[arc]
        is_looped |= work.position[path[stop]] >= 0
        work.position[path[stop]] = stop
    for stop in range(1, length):
        work.position[path[stop]] = -1
    state.new_values[side, 0], state.new_keys[side] = cost, key
    return cost < np.inf and not is_looped


@compiled
def _recall(net: Net, work: Scratch, state: State, side: int, needed: float) -> tuple[float, bool]:
    key = state.new_keys[side]
    if state.solved_keys[side] == key:
        return state.solved[side], True
    return recalled(
        net, work, key, state.pair[side], state.new[side], state.new_lengths[side], needed
    )


@compiled
def _exchange(state: State, sides: int, direction: int) -> float:
    """Count the new paths in and the old ones out, or the reverse. Returns what prices and penalties change by."""
    change, clashes = 0.0, 0
    for sign in (-1, 1):
        for side in range(sides):
            is_new = sign == direction
            path = state.new[side] if is_new else state.paths[NOW, state.pair[side]]
            for stop in range(
                state.new_lengths[side] if is_new else state.lengths[NOW, state.pair[side]]
            ):
                visit = path[stop]
                is_clash = state.visitors[visit] > (0 if sign > 0 else 1)
                state.visitors[visit] += sign
                change -= sign * (state.prices[visit] + is_clash * state.penalties[visit])
                clashes += sign * is_clash
    state.dials[0]["clashes"] += clashes
    return change


@compiled
def _accept(state: State, change: float) -> None:
    dials, sides = state.dials[0], 2 if state.new_lengths[1] else 1
    _exchange(state, sides, 1)
    dials["objective"] += change
    for side in range(sides):
        vessel, length, is_late = (
            state.pair[side],
            state.new_lengths[side],
            state.new_values[side, 1] == -np.inf,
        )
        state.lengths[NOW, vessel] = moves.append(
            state.paths[NOW, vessel], 0, state.new[side], 0, length
        )
        state.profits[NOW, vessel] = (
            0.0 if is_late else state.new_values[side, 1]
        ) - state.new_values[side, 0]
        dials["late"] += is_late - state.is_late[NOW, vessel]
        state.is_late[NOW, vessel] = is_late
        is_good = dials["objective"] > min(dials["keep_above"], dials["reheat_best"])
        if is_good and change != 0 and not is_late:
            place = dials["kept"] % len(state.kept_profits)
            state.kept_paths[place, 0], state.kept_paths[place, 1] = vessel, length
            moves.append(state.kept_paths[place], 2, state.new[side], 0, length)
            state.kept_profits[place] = state.profits[NOW, vessel]
            dials["kept"] += 1
    dials["reheat_best"] = max(dials["reheat_best"], dials["objective"])
    dials["best_objective"] = max(dials["best_objective"], dials["objective"])
    if not (dials["clashes"] or dials["late"]) and dials["objective"] > dials["best_profit"] + 1e-3:
        dials["best_profit"] = dials["objective"]
        _copy(state, NOW, BEST)


@compiled
def _copy(state: State, source: int, target: int) -> None:
    for vessel in range(state.lengths.shape[1]):
        length = state.lengths[source, vessel]
        state.lengths[target, vessel] = moves.append(
            state.paths[target, vessel], 0, state.paths[source, vessel], 0, length
        )
        state.profits[target, vessel] = state.profits[source, vessel]
        state.is_late[target, vessel] = state.is_late[source, vessel]


@compiled
def restart(state: State) -> None:
    """Go back to the first solution."""
    dials = state.dials[0]
    _copy(state, FIRST, NOW)
    dials["reheats"] = dials["late"] = 0
    dials["objective"] = 0.0
    dials["clashes"] = 0
    for visit in range(len(state.visitors)):
        state.visitors[visit] = 0
    for vessel in range(state.lengths.shape[1]):
        dials["late"] += state.is_late[NOW, vessel]
        dials["objective"] += (
            state.profits[NOW, vessel] - dials["timing_penalty"] * state.is_late[NOW, vessel]
        )
        for stop in range(state.lengths[NOW, vessel]):
            visit = state.paths[NOW, vessel, stop]
            dials["clashes"] += state.visitors[visit] > 0
            dials["objective"] -= (
                state.prices[visit] + (state.visitors[visit] > 0) * state.penalties[visit]
            )
            state.visitors[visit] += 1


@compiled
def _reheat(state: State) -> bool:
    """True once too many reheats have brought nothing."""
    dials = state.dials[0]
    dials["temperature"] = dials["first_temperature"] * dials["reheating"]
    dials["reheat_best"] = -np.inf
    dials["failures"] = 0
    dials["reheats"] += 1
    dials["vain_reheats"] += dials["best_objective"] <= dials["previous_best"] + 1e-3
    dials["previous_best"] = dials["best_objective"]
    if dials["reheats"] >= dials["reheats_to_restart"]:
        restart(state)
    return bool(dials["vain_reheats"] >= dials["reheats_to_stop"])
