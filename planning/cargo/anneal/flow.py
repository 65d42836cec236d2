"""The best loading of a path under one capacity: take every lot, then shed the overflow at the least loss."""

import numpy as np

from planning.cargo.anneal.arrays import (
    ALLOWED,
    CARRIED,
    DISTANCE,
    EMPTY,
    END,
    EXCESS,
    GAIN,
    START,
    Scratch,
    compiled,
)

_TEU = 1e-9
_ROUNDING = 1e-13  # of the sum of the gains. Anything finer could make a trail run in a circle
_SOURCE, _LEG = -1, -2  # in the trail, in place of a lot


@compiled
def load(work: Scratch, count: int, stops: int, capacity: float) -> float:
    """Set CARRIED for the first `count` chosen lots, from their ALLOWED and GAIN, and return the gain in all.

    Afterwards DISTANCE at one stop less that at a later one is the price of a TEU of capacity between them.
    """
    lots, spans, at = work.lots, work.spans, work.stops
    for stop in range(stops):
        at[stop, EXCESS] = at[stop, DISTANCE] = 0.0
    for index in range(count):
        lot = work.chosen[index]
        lots[lot, CARRIED] = lots[lot, ALLOWED] if lots[lot, GAIN] > 0 else 0.0
        at[spans[lot, START], EXCESS] += lots[lot, CARRIED]
        at[spans[lot, END], EXCESS] -= lots[lot, CARRIED]
    aboard, overflow, is_over = 0.0, 0.0, False
    for stop in range(stops):
        aboard += at[stop, EXCESS]
        at[stop, EMPTY] = max(0.0, capacity - aboard)
        at[stop, EXCESS] = overflow - max(0.0, aboard - capacity)
        overflow = max(0.0, aboard - capacity)
        is_over |= overflow > _TEU
    if is_over:
        while _shed(work, count, stops):
            pass
        for stop in range(stops):
            at[stop, DISTANCE] = 0.0
        _search(work, count, stops)
    total = 0.0
    for index in range(count):
        total += lots[work.chosen[index], CARRIED] * lots[work.chosen[index], GAIN]
    return total


@compiled
def _shed(work: Scratch, count: int, stops: int) -> bool:
    """One round of successive shortest paths, from where an overflow ends back to where one begins."""
    at = work.stops
    for stop in range(stops):
        at[stop, DISTANCE] = 0.0 if at[stop, EXCESS] > _TEU else np.inf
        work.trail[stop, 0] = _SOURCE
    _search(work, count, stops)
    moved = False
    for sink in range(stops):
        if at[sink, EXCESS] < -_TEU and at[sink, DISTANCE] < np.inf:
            teu = _push(work, sink, -at[sink, EXCESS], False)
            if teu > _TEU:
                _push(work, sink, teu, True)
                moved = True
    return moved


@compiled
def _push(work: Scratch, sink: int, teu: float, apply: bool) -> float:
    """Along the trail to `sink`: find how much of `teu` it can take, or move that much."""
    at, lots, stop = work.stops, work.lots, sink
    while work.trail[stop, 0] != _SOURCE:
        lot, previous = work.trail[stop, 0], work.trail[stop, 1]
        change = teu if previous < stop else -teu
        if lot == _LEG and apply:
            at[min(previous, stop), EMPTY] += change
        elif apply:
            lots[lot, CARRIED] += change
        elif lot != _LEG:
            teu = min(
                teu,
                lots[lot, ALLOWED] - lots[lot, CARRIED] if previous < stop else lots[lot, CARRIED],
            )
        elif previous > stop:
            teu = min(teu, at[stop, EMPTY])
        stop = previous
    if apply:
        at[stop, EXCESS] -= teu
        at[sink, EXCESS] += teu
    return min(teu, at[stop, EXCESS])


@compiled
def _search(work: Scratch, count: int, stops: int) -> None:
    """Bellman and Ford's method. Forwards: more of a lot, or an empty place. Backwards: less of either."""
    at, lots, trail, noise = work.stops, work.lots, work.trail, 0.0
    for index in range(count):
        noise += _ROUNDING * abs(lots[work.chosen[index], GAIN])
    for _ in range(stops + 1):
        for stop in range(1, stops):
            if at[stop - 1, DISTANCE] < at[stop, DISTANCE] - noise:
                at[stop, DISTANCE], trail[stop, 0], trail[stop, 1] = (
                    at[stop - 1, DISTANCE],
                    _LEG,
                    stop - 1,
                )
        for stop in range(stops - 2, -1, -1):
            if at[stop, EMPTY] > _TEU and at[stop + 1, DISTANCE] < at[stop, DISTANCE] - noise:
                at[stop, DISTANCE], trail[stop, 0], trail[stop, 1] = (
                    at[stop + 1, DISTANCE],
                    _LEG,
                    stop + 1,
                )
        changed = False
        for index in range(count - 1, -1, -1):
            lot = work.chosen[index]
            start, end = work.spans[lot, START], work.spans[lot, END]
            back, on = at[end, DISTANCE] + lots[lot, GAIN], at[start, DISTANCE] - lots[lot, GAIN]
            if back < at[start, DISTANCE] - noise and lots[lot, CARRIED] > _TEU:
                at[start, DISTANCE], trail[start, 0], trail[start, 1], changed = (
                    back,
                    lot,
                    end,
                    True,
                )
            elif on < at[end, DISTANCE] - noise and lots[lot, CARRIED] < lots[lot, ALLOWED] - _TEU:
                at[end, DISTANCE], trail[end, 0], trail[end, 1], changed = on, lot, start, True
        if not changed:
            return
