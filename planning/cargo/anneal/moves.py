"""The neighbourhoods. Each writes a new path into `new` and returns its length, or 0 for no change.

The first five are those of the paper's section 4.2. The loop discards a path that makes a visit twice.
"""

import numpy as np

from planning.cargo.anneal.arrays import Keys, Net, Scratch, compiled
from planning.cargo.graph import Ints

_SHIFTS = np.uint64(13), np.uint64(7), np.uint64(17), np.uint64(11)
_RUNS = 4  # the most lines that one rerouting follows


@compiled
def random(seed: Keys) -> float:
    """From 0 up to 1, by Marsaglia's xorshift."""
    bits = seed[0] ^ (seed[0] << _SHIFTS[0])
    bits ^= bits >> _SHIFTS[1]
    seed[0] = bits ^ (bits << _SHIFTS[2])
    return float(seed[0] >> _SHIFTS[3]) / 2.0**53


@compiled
def below(seed: Keys, count: int) -> int:
    return int(random(seed) * count)


@compiled
def _sails(net: Net, vessel: int, tail: int, head: int) -> bool:
    return bool(net.arc[tail, head] >= 0 and net.cost[vessel, net.arc[tail, head]] < np.inf)


@compiled
def append(new: Ints, length: int, path: Ints, first: int, end: int) -> int:
    """`new` has room for two whole paths."""
    for stop in range(first, end):
        new[length + stop - first] = path[stop]
    return length + end - first


@compiled
def _any_head(net: Net, seed: Keys, vessel: int, tail: int) -> int:
    first, end = net.first_out[vessel, tail], net.first_out[vessel, tail + 1]
    return int(net.heads[first + below(seed, end - first)]) if end > first else -1


@compiled
def add(net: Net, seed: Keys, vessel: int, path: Ints, length: int, new: Ints) -> int:
    stop = below(seed, length - 1)
    first, end = net.first_out[vessel, path[stop]], net.first_out[vessel, path[stop] + 1]
    place = first + below(seed, end - first)
    for _ in range(end - first):
        place = place + 1 if place + 1 < end else first
        if _sails(net, vessel, net.heads[place], path[stop + 1]):
            new[append(new, 0, path, 0, stop + 1)] = net.heads[place]
            return append(new, stop + 2, path, stop + 1, length)
    return 0


@compiled
def remove(net: Net, seed: Keys, vessel: int, path: Ints, length: int, new: Ints) -> int:
    stop = 1 + below(seed, length - 2)
    if length < 3 or not _sails(net, vessel, path[stop - 1], path[stop + 1]):
        return 0
    return append(new, append(new, 0, path, 0, stop), path, stop + 1, length)


@compiled
def _fits(net: Net, vessel: int, path: Ints, length: int, stop: int, visit: int) -> bool:
    leads_on = (
        net.is_final[visit] if stop == length - 1 else _sails(net, vessel, visit, path[stop + 1])
    )
    return bool(leads_on and _sails(net, vessel, path[stop - 1], visit))


@compiled
def swap(
    net: Net, seed: Keys, pair: Ints, paths: Ints, lengths: Ints, new: Ints, new_lengths: Ints
) -> None:
    a, b = pair[0], pair[1]
    here, there = 1 + below(seed, lengths[a] - 1), 1 + below(seed, lengths[b] - 1)
    for _ in range(lengths[b] - 1):
        there = there + 1 if there + 1 < lengths[b] else 1
        mine, theirs = paths[a, here], paths[b, there]
        if _fits(net, a, paths[a], lengths[a], here, theirs) and _fits(
            net, b, paths[b], lengths[b], there, mine
        ):
            for side in range(2):
                new_lengths[side] = append(new[side], 0, paths[pair[side]], 0, lengths[pair[side]])
            new[0, here], new[1, there] = theirs, mine
            return


@compiled
def complete_at_random(
    net: Net, seed: Keys, vessel: int, path: Ints, length: int, new: Ints
) -> int:
    count = append(new, 0, path, 0, 1 + below(seed, length - 1))
    while not net.is_final[new[count - 1]]:
        new[count] = _any_head(net, seed, vessel, new[count - 1])
        if new[count] < 0 or count >= len(net.is_final):
            return 0
        count += 1
    return count


@compiled
def complete_to_destination(
    net: Net, work: Scratch, seed: Keys, vessel: int, path: Ints, length: int, new: Ints
) -> int:
    stop = below(seed, length - 1)
    first, end = net.first_drop[path[stop]], net.first_drop[path[stop] + 1]
    if first == end:
        return 0
    for later in range(stop + 1, length):
        work.position[path[later]] = later
    drop = first + below(seed, end - first)
    is_wanted = net.reach[path[stop], net.drop_visit[drop]]
    for other in range(first, end):
        is_wanted &= (
            net.drop_cargo[other] != net.drop_cargo[drop]
            or work.position[net.drop_visit[other]] < 0
        )
    count = (
        _breadth_first(
            net, work, vessel, new, append(new, 0, path, 0, stop + 1), net.drop_visit[drop]
        )
        if is_wanted
        else 0
    )
    if count and not net.is_final[new[count - 1]]:
        count = _breadth_first(net, work, vessel, new, count, -1 - path[length - 1])
        count = append(new, count, path, work.position[new[count - 1]] + 1, length) if count else 0
    for later in range(stop + 1, length):
        work.position[path[later]] = -1
    return count


@compiled
def _breadth_first(net: Net, work: Scratch, vessel: int, new: Ints, count: int, goal: int) -> int:
    """Extend `new` by the fewest arcs to `goal`. A negative one is any marked visit up to −1 − goal."""
    target, source, trail = (goal if goal >= 0 else -1 - goal), new[count - 1], work.trail
    for visit in range(len(net.is_final)):
        trail[visit, 0] = -1
    trail[source, 0], trail[0, 1], taken, queued = source, source, 0, 1
    while taken < queued:
        tail = trail[taken, 1]
        taken += 1
        for place in range(net.first_out[vessel, tail], net.first_out[vessel, tail + 1]):
            head = net.heads[place]
            if trail[head, 0] >= 0 or not net.reach[head, target]:
                continue
            trail[head, 0], trail[queued, 1] = tail, head
            queued += 1
            if head == goal or (goal < 0 and work.position[head] >= 0):
                steps, visit = 0, head
                while visit != source:
                    steps, visit = steps + 1, trail[visit, 0]
                for step in range(steps - 1, -1, -1):
                    new[count + step], head = head, trail[head, 0]
                return count + steps if count + steps <= len(net.is_final) else 0
    return 0


@compiled
def reroute(net: Net, seed: Keys, vessel: int, path: Ints, length: int, new: Ints) -> int:
    """Follow other lines for a while, since cargo mostly does. Then rejoin the old path, or end in a slot."""
    stop = below(seed, length - 1)
    count = append(new, 0, path, 0, stop + 1)
    for _ in range(_RUNS):
        tail = new[count - 1]
        visit = net.after[tail] if random(seed) < 0.25 else _any_head(net, seed, vessel, tail)
        if visit < 0 or not _sails(net, vessel, tail, visit):
            return 0
        if random(seed) < 0.7:
            while net.before[visit] >= 0 and _sails(net, vessel, tail, net.before[visit]):
                visit = net.before[visit]
        patience = 1.0 if random(seed) < 0.3 else random(seed)
        while count < len(net.is_final):
            new[count] = visit
            count += 1
            if net.is_final[visit]:
                return count
            if (
                net.after[visit] < 0
                or random(seed) > patience
                or not _sails(net, vessel, visit, net.after[visit])
            ):
                break
            visit = net.after[visit]
        if random(seed) < 0.75:
            for later in range(stop + 1, length):
                if _sails(net, vessel, new[count - 1], path[later]):
                    return append(new, count, path, later, length)
    return 0


@compiled
def cross(
    net: Net, seed: Keys, pair: Ints, paths: Ints, lengths: Ints, new: Ints, new_lengths: Ints
) -> None:
    """Two vessels exchange what is left of their paths, and so their slots."""
    cuts = below(seed, lengths[pair[0]] - 1), below(seed, lengths[pair[1]] - 1)
    for side in range(2):
        own, other = pair[side], pair[1 - side]
        for later in range(cuts[1 - side] + 1, lengths[other]):
            if _sails(net, own, paths[own, cuts[side]], paths[other, later]):
                count = append(new[side], 0, paths[own], 0, cuts[side] + 1)
                new_lengths[side] = append(new[side], count, paths[other], later, lengths[other])
                break
    if not (new_lengths[0] and new_lengths[1]):
        new_lengths[0] = new_lengths[1] = 0
