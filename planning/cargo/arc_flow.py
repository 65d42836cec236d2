"""The two arc-flow models: `mip`, with one flow for the fleet, and `mip-tight`, with one for each vessel."""

import math
from typing import Any

import highspy
import numpy as np

from planning.cargo.graph import Bools, Ints
from planning.cargo.problem import Answer, Problem
from planning.cargo.program import Program, quiet_highs, values_of
from planning.cargo.routing import Routing
from planning.cargo.valuation import Valuation
from planning.errors import ToolError
from planning.runtime.budget import Budget
from planning.runtime.interruption import interrupted
from planning.status import Status

_BYTES_A_FLOW = {
    False: 2_500,
    True: 4_000,
}  # what HiGHS grows to in its search, for `mip` and `mip-tight`


def solve_arc_flow(problem: Problem, budget: Budget, *, tight: bool) -> Answer:
    fleets = (
        [[vessel] for vessel in range(problem.vessels)] if tight else [list(range(problem.vessels))]
    )
    networks = [_Network(problem, fleet) for fleet in fleets]
    flows = sum(network.count_flows() for network in networks)
    budget.require_memory(flows * _BYTES_A_FLOW[tight], "Use --method colgen")
    program = Program()
    routings = [
        Routing(program, problem, vessel, integer=True) for vessel in range(problem.vessels)
    ]
    one_vessel_a_visit = program.rows(problem.size, upper=1)
    for routing in routings:
        program.put(one_vessel_a_visit, routing.visits)
    for network, fleet in zip(networks, fleets, strict=True):
        network.add(program, [routings[vessel] for vessel in fleet], tight=tight)
    options = {
        "mip_rel_gap": 5e-9,
        "mip_abs_gap": 0.005,
        "mip_feasibility_tolerance": 1e-8,
        "time_limit": budget.left,
    }
    return _run(
        program.load(quiet_highs(random_seed=budget.seed % 2**31, **options)),
        problem,
        routings,
        budget,
    )


def _run(highs: Any, problem: Problem, routings: list[Routing], budget: Budget) -> Answer:
    def watch(event: Any) -> None:
        budget.note(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)
        event.interrupt(interrupted())

    highs.cbMipInterrupt += watch
    highs.run()
    status, info, known = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
    if status in (known.kInfeasible, known.kUnboundedOrInfeasible):
        return Answer(Status.INFEASIBLE)
    if status not in (known.kOptimal, known.kTimeLimit, known.kInterrupt):
        raise ToolError(
            f"HiGHS ended with {highs.modelStatusToString(status)!r}, so there is no answer."
        )
    bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else None
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Answer(Status.TIMEOUT, bound=bound)
    paths, profit = (
        [routing.paths(values_of(highs))[0] for routing in routings],
        info.objective_function_value,
    )
    if status == known.kOptimal:
        return Answer(Status.OPTIMAL, paths, profit, bound)
    # An unfinished search may not have loaded its paths as well as they can be.
    profit = sum(Valuation(problem, vessel).profit(path) for vessel, path in enumerate(paths))
    return Answer(Status.SOLVED, paths, profit, bound)


class _Network:
    """The flows of containers on the arcs of some vessels. Numbers in brackets are those of the cargo flows paper."""

    def __init__(self, problem: Problem, fleet: list[int]) -> None:
        self.problem = problem
        self.arcs = np.unique(np.concatenate([problem.usable[vessel] for vessel in fleet]))
        self.tail, self.head = problem.graph.tail[self.arcs], problem.graph.head[self.arcs]
        self.reach = problem.reach(self.arcs)
        self.drops = np.split(
            problem.drop_visit, np.searchsorted(problem.drop_cargo, range(1, len(problem.origin)))
        )

    def between(self, sources: Ints | Bools, sinks: Ints | Bools) -> Ints:
        """The arcs on some way from a source to a sink. Flow on any other is always zero."""
        after, before = (
            np.asarray(self.reach[sources].any(axis=0)),
            np.asarray(self.reach[:, sinks].any(axis=1)),
        )
        return np.flatnonzero(after[self.tail] & before[self.head])

    def count_flows(self) -> int:
        cargo = sum(
            len(self.between(np.array([at]), self.drops[index]))
            for index, at in enumerate(self.problem.origin)
        )
        return cargo + len(self.arcs) * (1 + len(self.problem.surplus))

    def add(self, program: Program, routings: list[Routing], *, tight: bool) -> None:
        problem = self.problem
        hold, plugs = program.rows(len(self.arcs)), program.rows(len(self.arcs))  # (10) and (9)
        for routing in routings:
            own = np.searchsorted(self.arcs, routing.arcs)
            program.put(hold[own], routing.sails, -problem.capacity[routing.vessel])
            program.put(plugs[own], routing.sails, -problem.reefer_capacity[routing.vessel])
        for index, origin in enumerate(problem.origin):
            arcs = self.between(np.array([origin]), self.drops[index])
            if origin not in self.tail[arcs]:
                continue
            flow = self._cargo(program, index, arcs, routings)
            program.put(hold[arcs], flow)
            if problem.is_reefer[index]:
                program.put(plugs[arcs], flow)
            if tight:  # (21) of the column generation paper
                room = (problem.reefer_capacity if problem.is_reefer[index] else problem.capacity)[
                    routings[0].vessel
                ]
                rows = program.rows(len(arcs))
                program.put(rows, flow)
                program.put(rows, routings[0].sails[arcs], -min(room, problem.amount[index]))
        self._equipment(program, routings, hold)

    def _cargo(self, program: Program, index: int, arcs: Ints, routings: list[Routing]) -> Ints:
        """(1), (11) and (12). Cargo leaves the ship at the first destination that it reaches, and earns once."""
        problem, origin = self.problem, self.problem.origin[index]
        tail, head = self.tail[arcs], self.head[arcs]
        arrives, onward = np.isin(head, self.drops[index]), np.isin(tail, self.drops[index])
        flow = program.columns(
            arrives * problem.margin[index], np.where(onward | (head == origin), 0, np.inf)
        )
        visits, places = np.unique(np.r_[tail, head], return_inverse=True)
        rows = program.rows(len(visits), np.where(visits == origin, -np.inf, 0))
        program.put(rows[places[: len(arcs)]], flow)
        program.put(rows[places[len(arcs) :]], flow, arrives - 1.0)
        program.put(
            rows[visits == origin],
            [routing.visits[origin] for routing in routings],
            -problem.amount[index],
        )
        return flow

    def _equipment(self, program: Program, routings: list[Routing], hold: Ints) -> None:
        """(2) and (13), with what is loaded and unloaded as variables, so that passing through earns nothing."""
        problem = self.problem
        balance = program.rows(problem.surplus.size, 0).reshape(problem.surplus.shape)
        for routing in routings:
            moves, kind, visit, sign = routing.handling(program)
            program.put(balance[kind, visit], moves, sign)
        for rows, surplus, deficit in zip(balance, problem.surplus, problem.deficit, strict=True):
            arcs = self.between(surplus, deficit)
            flow = program.columns(np.zeros(len(arcs)))
            program.put(rows[self.head[arcs]], flow)
            program.put(rows[self.tail[arcs]], flow, -1)
            program.put(hold[arcs], flow)
