"""A beam search for one vessel's best path at given prices.

It finds what annealing seldom does: a path that changes lines many times, where each change pays only with the others.
"""

from typing import NamedTuple

import numpy as np

from planning.cargo.anneal.arrays import Keys, Net, Scratch, compiled
from planning.cargo.anneal.loading import recalled
from planning.cargo.graph import Floats, Ints


class Beam(NamedTuple):
    """A *label* is a path from the start. Label k of visit v has the number v × width + k."""

    hopes: Floats  # [origin, visit]: what cargo from the origin may still earn after the visit
    gains: Floats  # [origin, visit]: what it earns there
    parents: Ints
    ranks: Floats  # [visit, k]
    costs: Floats  # with the prices
    values: Floats
    keys: Keys
    worst: Ints  # of each visit's labels
    path: Ints


def outlook(net: Net) -> tuple[Floats, Floats, Floats]:
    """`[origin, visit]`: what cargo earns there, later on the visit's line, and at any visit that may follow."""
    size = len(net.is_final)
    gains, on_line, anywhere = np.zeros((3, size, size))
    origins = np.repeat(np.arange(size), np.diff(net.first_drop))
    worth = (net.amount * net.margin)[net.drop_cargo]
    np.add.at(gains, (origins, net.drop_visit), worth)
    for visit in range(net.inflexible - 1, -1, -1):
        if (after := net.after[visit]) >= 0:
            on_line[:, visit] = on_line[:, after] + gains[:, after]
    last = np.diff(net.drop_cargo, append=-1) != 0
    np.add.at(anywhere, (origins[last], net.drop_visit[last]), worth[last])
    return gains, on_line, np.maximum(on_line, anywhere @ (net.reach & ~np.eye(size, dtype=bool)).T)


def beam_for(gains: Floats, hopes: Floats, width: int) -> Beam:
    size, labels = len(gains), len(gains) * width
    whole = (np.zeros(count, dtype=np.intp) for count in (labels, size, size))
    ranks, keys = np.full((size, width), -np.inf), np.zeros(labels, dtype=np.uint64)
    return Beam(hopes, gains, next(whole), ranks, np.zeros(labels), np.zeros(labels), keys, *whole)


@compiled
def sweep(net: Net, work: Scratch, beam: Beam, vessel: int, start: int, prices: Floats) -> None:
    """Extend the best labels of each scheduled visit in turn. `values` are then exact, or else bounds."""
    width = beam.ranks.shape[1]
    beam.ranks[start, 0], beam.parents[start * width], beam.keys[start * width] = (
        0.0,
        -1,
        net.class_key[vessel],
    )
    for visit in range(start, net.inflexible):
        for label in range(visit * width, (visit + 1) * width):
            if beam.ranks[visit, label % width] == -np.inf:
                continue
            length = trace(beam, label)
            value = (
                recalled(net, work, beam.keys[label], vessel, beam.path, length, -np.inf)[0]
                - beam.costs[label]
            )
            beam.values[label] = value
            for place in range(net.first_out[vessel, visit], net.first_out[vessel, visit + 1]):
                head = net.heads[place]
                if head >= net.inflexible:
                    break
                arc = net.arc[visit, head]
                cost = net.cost[vessel, arc] + prices[head]
                rank = value - cost
                for stop in range(length):
                    rank += beam.hopes[beam.path[stop], head] + beam.gains[beam.path[stop], head]
                if rank > beam.ranks[head, beam.worst[head]]:
                    new = head * width + beam.worst[head]
                    beam.ranks[head, beam.worst[head]], beam.parents[new] = rank, label
                    beam.costs[new], beam.keys[new] = (
                        beam.costs[label] + cost,
                        beam.keys[label] ^ net.arc_key[arc],
                    )
                    for other in range(width):
                        if beam.ranks[head, other] < beam.ranks[head, beam.worst[head]]:
                            beam.worst[head] = other


@compiled
def trace(beam: Beam, label: int) -> int:
    """Write the label's visits into `path`, and return their number."""
    length, earlier = 0, label
    while earlier >= 0:
        length, earlier = length + 1, beam.parents[earlier]
    for stop in range(length - 1, -1, -1):
        beam.path[stop], label = label // beam.ranks.shape[1], beam.parents[label]
    return length
