"""Solutions to begin with: the three heuristics of the paper's section 4.1."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import NegativeCycleError, bellman_ford

from planning.cargo.graph import Floats, Ints, Path
from planning.cargo.problem import Problem

# The paper's tuned guesses: the speed on flexible arcs, the share of cargo profit, and the TEU of equipment.
_SPEED, _CARGO, _EQUIPMENT = 0.25, 0.95, 100.0

Router = Callable[[Problem, int, Ints, Floats], Path | None]


def starting_paths(problem: Problem, start: str) -> list[Path]:
    """Each falls back on the direct routes. Failing those too, the paths clash, and the penalties must part them."""
    paths = (
        None
        if start == "direct"
        else _in_turn(problem, _shortest if start == "shortest" else _greedy)
    )
    if paths := paths or direct_routes(problem):
        return paths
    return [
        _shortest(problem, vessel, arcs, np.ones(len(arcs))) or ()
        for vessel, arcs in enumerate(problem.usable)
    ]


def direct_routes(problem: Problem) -> list[Path] | None:
    """Each vessel keeps to its own service, and then sails to a slot's last call, at the least cost in all."""
    graph = problem.graph
    costs = np.full((problem.vessels,) * 2, np.inf)
    routes = {}
    for vessel, start in enumerate(graph.starts):
        own = [
            at
            for at in range(graph.inflexible)
            if graph.visits[at].line == graph.visits[start].line
        ]
        for length in range(1, len(own) + 1):
            for slot, final in enumerate(graph.finals):
                arcs = graph.arc_between[own[:length], [*own[1:length], final]]
                if (
                    arcs.min() >= 0
                    and (cost := problem.cost[vessel, arcs].sum()) < costs[vessel, slot]
                ):
                    costs[vessel, slot], routes[vessel, slot] = cost, (*own[:length], final)
    try:
        return [routes[pair] for pair in zip(*linear_sum_assignment(costs), strict=True)]
    except ValueError:
        return None


def _in_turn(problem: Problem, route: Router) -> list[Path] | None:
    """The vessel that is free last goes first, and the others keep off its visits."""
    graph, cargo, equipment = problem.graph, _CARGO, _EQUIPMENT
    while True:
        free, paths, gains = (
            np.ones(problem.size, dtype=bool),
            {},
            _guessed_gains(problem, cargo, equipment),
        )
        try:
            for vessel in sorted(range(problem.vessels), key=lambda vessel: -graph.starts[vessel]):
                arcs = problem.usable[vessel][free[graph.head[problem.usable[vessel]]]]
                slow_steaming = (1 - _SPEED) * graph.rate[arcs] * graph.spare[arcs]
                if not (
                    path := route(
                        problem,
                        vessel,
                        arcs,
                        problem.cost[vessel, arcs] + slow_steaming - gains[graph.head[arcs]],
                    )
                ):
                    return None
                paths[vessel], free[list(path)] = path, False
            return [paths[vessel] for vessel in range(problem.vessels)]
        except NegativeCycleError:
            if not (cargo or equipment):
                return None
            cargo, equipment = max(0, cargo - 0.1), max(0, equipment - 50)


def _guessed_gains(problem: Problem, cargo: float, equipment: float) -> Floats:
    worth = cargo * problem.amount * problem.margin
    ends = np.bincount(
        np.r_[problem.origin, problem.drop_visit],
        np.r_[worth, worth[problem.drop_cargo]],
        problem.size,
    )
    return np.asarray(
        ends + equipment * (problem.equipment_revenue @ (problem.surplus | problem.deficit))
    )


def _shortest(problem: Problem, vessel: int, arcs: Ints, costs: Floats) -> Path | None:
    graph = problem.graph
    weights = csr_array((costs, (graph.tail[arcs], graph.head[arcs])), (problem.size,) * 2)
    distances, previous = bellman_ford(
        weights, indices=graph.starts[vessel], return_predecessors=True
    )
    path = [min(graph.finals, key=distances.__getitem__)]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    return tuple(reversed(path)) if len(path) > 1 else None


def _greedy(problem: Problem, vessel: int, arcs: Ints, costs: Floats) -> Path | None:
    graph, path = problem.graph, [problem.graph.starts[vessel]]
    leads_home = problem.reach(arcs)[:, graph.finals][graph.head[arcs]].any(axis=1)
    while path[-1] not in graph.finals:
        onward = np.flatnonzero(
            (graph.tail[arcs] == path[-1]) & leads_home & ~np.isin(graph.head[arcs], path)
        )
        if not len(onward):
            return None
        path.append(int(graph.head[arcs[onward[costs[onward].argmin()]]]))
    return tuple(path)
