"""What the compiled code works on. It allocates nothing, so everything that it needs is here."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from planning.cargo.graph import Bools, Floats, Ints
from planning.cargo.problem import Problem

F = TypeVar("F", bound=Callable[..., Any])
Keys = NDArray[np.uint64]
_SOURCES = zlib.crc32(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
)


def compiled(function: F) -> F:
    """Without reference counts (`_nrt`), which would cost more than the work for these tuples of arrays."""
    function.__qualname__ += (
        f"_{_SOURCES}"  # Numba's cache goes by name, and misses changes in other files.
    )
    return cast(F, numba.njit(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True)(function))


class Net(NamedTuple):
    """The problem. `cost[vessel, arc]` is infinite for an arc that is of no use to the vessel."""

    inflexible: int
    arc: NDArray[np.int32]
    cost: Floats
    first_out: Ints  # [vessel, visit], into `heads`
    heads: Ints
    reach: Bools
    after: Ints  # on the same line, or −1
    before: Ints
    is_final: Bools
    arc_key: Keys
    class_key: Keys
    capacity: Floats  # [vessel, 0 for all or 1 for reefers]
    first_drop: Ints  # [visit]
    drop_cargo: Ints
    drop_visit: Ints
    amount: Floats
    margin: Floats
    is_reefer: Bools
    surplus: Bools
    deficit: Bools
    equipment_revenue: Floats
    ports: Floats  # [visit, MOVE_COST and so on]
    timing: Floats  # [arc, LEAST and so on]


MOVE_COST, MOVE_TIME, PILOT_TIME, ARRIVAL, DEPARTURE = range(5)
LEAST, SPARE, RATE = range(3)


class Scratch(NamedTuple):
    """For one thread. A *lot* is what could be carried from one position of a path to a later one."""

    position: Ints  # of each visit on the path in hand; −1 between uses
    spans: Ints  # [lot, START and so on]
    lots: Floats  # [lot, AMOUNT and so on]
    stops: Floats  # [position, EXCESS and so on]
    trail: Ints  # [visit or position, 0 or 1], for searches
    chosen: Ints  # the lots in the flow at hand
    memory_keys: Keys  # of the paths seen
    memory: (
        Floats  # [place, 0 for its cargo's profit or a bound on it, 1 for whether that is exact]
    )


START, END, PLUGGED = range(3)
AMOUNT, MARGIN, ALLOWED, GAIN, CARRIED = range(5)
EXCESS, EMPTY, DISTANCE, PRICE, HOURS = range(5)


def net_of(problem: Problem) -> Net:
    graph, size = problem.graph, problem.size
    cost = np.full_like(problem.cost, np.inf)
    first_out, offset = np.zeros((problem.vessels, size + 1), dtype=np.intp), 0
    for vessel, arcs in enumerate(problem.usable):
        cost[vessel, arcs] = problem.cost[vessel, arcs]
        first_out[vessel] = offset + np.searchsorted(graph.tail[arcs], np.arange(size + 1))
        offset += len(arcs)
    after, before = np.full(size, -1), np.full(size, -1)
    for tail, head in zip(graph.tail.tolist(), graph.head.tolist(), strict=True):
        if (
            graph.visits[tail].line == graph.visits[head].line
            and max(tail, head) < graph.inflexible
        ):
            after[tail], before[head] = head, tail
    keys = np.random.default_rng(0).integers(
        1, 2**64, len(graph.tail) + problem.vessels, dtype=np.uint64
    )
    return Net(
        graph.inflexible,
        graph.arc_between,
        np.ascontiguousarray(cost),
        first_out,
        graph.head[np.concatenate(problem.usable)],
        problem.reach(np.unique(np.concatenate(problem.usable))),
        after,
        before,
        np.isin(np.arange(size), graph.finals),
        keys[problem.vessels :].copy(),
        keys[[graph.classes.index(each) for each in graph.classes]],
        np.column_stack([problem.capacity, problem.reefer_capacity]),
        np.searchsorted(problem.origin[problem.drop_cargo], np.arange(size + 1)),
        problem.drop_cargo,
        problem.drop_visit,
        problem.amount,
        problem.margin,
        problem.is_reefer,
        problem.surplus,
        problem.deficit,
        problem.equipment_revenue,
        np.column_stack(
            [
                problem.move_cost,
                problem.move_time,
                problem.pilot_time,
                graph.arrival,
                graph.departure,
            ]
        ),
        np.column_stack([graph.least, graph.spare, graph.rate]),
    )


def scratch_for(problem: Problem, memory_bits: int) -> Scratch:
    size = problem.size + 1
    lots = len(problem.amount) + int(problem.surplus.sum(axis=1) @ problem.deficit.sum(axis=1)) + 1
    return Scratch(
        np.full(size, -1),
        np.zeros((lots, 3), dtype=np.intp),
        np.zeros((lots, 5)),
        np.zeros((size, 5)),
        np.zeros((size, 2), dtype=np.intp),
        np.zeros(lots, dtype=np.intp),
        np.zeros(2**memory_bits, dtype=np.uint64),
        np.zeros((2**memory_bits, 2)),
    )
