"""What a path earns beyond its fixed cost: from cargo, equipment and slow steaming."""

import numpy as np

from planning.cargo.anneal.arrays import (
    ALLOWED,
    AMOUNT,
    ARRIVAL,
    CARRIED,
    DEPARTURE,
    DISTANCE,
    END,
    GAIN,
    HOURS,
    LEAST,
    MARGIN,
    MOVE_COST,
    MOVE_TIME,
    PILOT_TIME,
    PLUGGED,
    PRICE,
    RATE,
    SPARE,
    START,
    Net,
    Scratch,
    compiled,
)
from planning.cargo.anneal.flow import load
from planning.cargo.graph import Ints
from planning.formats.field_types import TIME_TOLERANCE

_ROUNDS = 3
_CENT = 1e-4  # dollars between a loading and its bound, for it to count as the best


@compiled
def recalled(
    net: Net, work: Scratch, key: np.uint64, vessel: int, path: Ints, length: int, needed: float
) -> tuple[float, bool]:
    """`earnings`, from the memory if that has enough."""
    place = key & np.uint64(len(work.memory_keys) - 1)
    if work.memory_keys[place] != key or not (
        work.memory[place, 1] or work.memory[place, 0] < needed
    ):
        work.memory[place, 0], work.memory[place, 1] = earnings(
            net, work, vessel, path, length, needed
        )
        work.memory_keys[place] = key
    return work.memory[place, 0], work.memory[place, 1] > 0


@compiled
def earnings(
    net: Net, work: Scratch, vessel: int, path: Ints, length: int, needed: float
) -> tuple[float, bool]:
    """The earnings, and True; or a bound on them, and False, if that is below `needed` or only an LP can tell.

    They are minus infinity if the path has no time for its flexible visits.
    """
    steaming = _slow_steaming(net, work, path, length)
    if steaming == -np.inf:
        return steaming, True
    count = _equipment(net, work, vessel, path, length, _cargo(net, work, path, length))
    bound = steaming
    for lot in range(count):
        bound += work.lots[lot, AMOUNT] * work.lots[lot, MARGIN]
    if bound < needed:
        return bound, False
    profit, is_best = _load_all(
        work, count, length, net.capacity[vessel, 0], net.capacity[vessel, 1], needed - steaming
    )
    return steaming + profit, is_best and _has_time_to_load(net, work, path, length, count)


@compiled
def _cargo(net: Net, work: Scratch, path: Ints, length: int) -> int:
    for stop in range(length):
        work.position[path[stop]] = stop
    count = 0
    for stop in range(length):
        last = -1
        for drop in range(net.first_drop[path[stop]], net.first_drop[path[stop] + 1]):
            cargo, end = net.drop_cargo[drop], work.position[net.drop_visit[drop]]
            if end > stop and cargo != last:
                work.spans[count, START], work.spans[count, END] = stop, end
                work.spans[count, PLUGGED] = net.is_reefer[cargo]
                work.lots[count, AMOUNT], work.lots[count, MARGIN] = (
                    net.amount[cargo],
                    net.margin[cargo],
                )
                count, last = count + 1, cargo
    for stop in range(length):
        work.position[path[stop]] = -1
    return count


@compiled
def _equipment(net: Net, work: Scratch, vessel: int, path: Ints, length: int, count: int) -> int:
    """A lot for each pair of ports, unless a shorter trip within it earns as much."""
    for kind in range(len(net.equipment_revenue)):
        for stop in range(length):
            work.stops[stop, PRICE] = 0.0  # the best margin of a later start, for each end
        for start in range(length - 2, -1, -1):
            if not net.surplus[kind, path[start]]:
                continue
            best = 0.0
            for end in range(start + 1, length):
                best = max(best, work.stops[end, PRICE])
                margin = (
                    net.equipment_revenue[kind]
                    - net.ports[path[start], MOVE_COST]
                    - net.ports[path[end], MOVE_COST]
                )
                if net.deficit[kind, path[end]] and margin > best:
                    work.spans[count, START], work.spans[count, END], work.spans[count, PLUGGED] = (
                        start,
                        end,
                        0,
                    )
                    work.lots[count, AMOUNT], work.lots[count, MARGIN] = (
                        net.capacity[vessel, 0],
                        margin,
                    )
                    work.stops[end, PRICE] = best = margin
                    count += 1
    return count


@compiled
def _load_all(
    work: Scratch, count: int, length: int, capacity: float, plugs: float, needed: float
) -> tuple[float, bool]:
    """Reefers are fitted to the plugs, and then all lots to the hold. The hold's prices give a bound on the best.

    Where nothing overflows, this is the paper's greedy loading.
    """
    lots, spans, at = work.lots, work.spans, work.stops
    for stop in range(length):
        at[stop, PRICE] = 0.0
    profit, bound = -np.inf, np.inf
    for _ in range(_ROUNDS + 1):
        priced, reefers = capacity * (at[0, PRICE] - at[length - 1, PRICE]), 0
        for lot in range(count):
            lots[lot, ALLOWED] = lots[lot, AMOUNT]
            lots[lot, GAIN] = (
                lots[lot, MARGIN] - at[spans[lot, START], PRICE] + at[spans[lot, END], PRICE]
            )
            if spans[lot, PLUGGED]:
                work.chosen[reefers] = lot
                reefers += 1
            else:
                priced += lots[lot, AMOUNT] * max(0.0, lots[lot, GAIN])
        bound = min(bound, priced + load(work, reefers, length, plugs))
        if bound < needed:
            return bound, False
        if bound <= profit + _CENT:
            return profit, True
        for lot in range(count):
            work.chosen[lot], lots[lot, GAIN] = lot, lots[lot, MARGIN]
            if spans[lot, PLUGGED]:
                lots[lot, ALLOWED] = lots[lot, CARRIED]
        profit = load(work, count, length, capacity)
        if bound <= profit + _CENT:
            return profit, True
        for stop in range(length):
            at[stop, PRICE] = at[stop, DISTANCE]
    return bound, False


@compiled
def _slow_steaming(net: Net, work: Scratch, path: Ints, length: int) -> float:
    """The most that the detours save. HOURS is then what each leaves over, at the stop where it ends."""
    saving, began = 0.0, 0
    for stop in range(1, length):
        if path[stop] >= net.inflexible:
            continue
        if stop > began + 1:
            hours = net.ports[path[stop], ARRIVAL] - net.ports[path[began], DEPARTURE]
            for leg in range(began, stop):
                arc = net.arc[path[leg], path[leg + 1]]
                hours -= net.timing[arc, LEAST] + (
                    net.ports[path[leg], PILOT_TIME] if leg > began else 0.0
                )
                work.stops[leg, PRICE] = -net.timing[arc, RATE]
            if hours < -TIME_TOLERANCE:
                return -np.inf
            for _ in range(began, stop):
                best = began
                for leg in range(began, stop):
                    best = leg if work.stops[leg, PRICE] > work.stops[best, PRICE] else best
                if work.stops[best, PRICE] > 0:
                    slower = max(
                        0.0, min(hours, net.timing[net.arc[path[best], path[best + 1]], SPARE])
                    )
                    saving, hours = saving + slower * work.stops[best, PRICE], hours - slower
                    work.stops[best, PRICE] = 0.0
            work.stops[stop, HOURS] = hours
        began = stop
    return saving


@compiled
def _has_time_to_load(net: Net, work: Scratch, path: Ints, length: int, count: int) -> bool:
    hours = 0.0
    for stop in range(1, length):
        if path[stop] >= net.inflexible:
            for lot in range(count):
                if work.spans[lot, START] == stop or work.spans[lot, END] == stop:
                    hours += work.lots[lot, CARRIED] * net.ports[path[stop], MOVE_TIME]
        elif hours > 0:
            if hours > work.stops[stop, HOURS]:
                return False
            hours = 0.0
    return True
