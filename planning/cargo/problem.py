"""The visit graph as the arrays that the solvers share."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from planning.cargo.graph import Bools, Floats, Ints, Path, Role, VisitGraph
from planning.status import Status


def tolerance(profit: float) -> float:
    """A solution is optimal if the bound is no more than this above it."""
    return 0.01 + 1e-8 * abs(profit)


@dataclass(frozen=True)
class Answer:
    """A solver's own word, which the evaluator has yet to check."""

    status: Status
    paths: list[Path] | None = None
    profit: float | None = None
    bound: float | None = None
    iterations: int | None = None
    statistics: dict[str, int] = field(default_factory=dict)


class Problem:
    """A *drop* is one demand with one of its destinations. Cargo that cannot earn anything is left out."""

    def __init__(self, graph: VisitGraph) -> None:
        self.graph = graph
        self.vessels, self.size = len(graph.classes), len(graph.visits)
        self.capacity = np.array([each.capacity for each in graph.classes])
        self.reefer_capacity = np.array([each.reefer_capacity for each in graph.classes])
        extras = np.array([visit.transshipment - visit.bonus for visit in graph.visits])
        self.cost: Floats = graph.fuel + graph.tolls + (graph.fees + extras)[:, graph.head]
        cargo = sorted(
            (each for each in graph.cargo if each.margin > 0 and each.amount > 0),
            key=lambda c: c.origin,
        )
        self.origin = np.array([each.origin for each in cargo], dtype=np.intp)
        self.amount = np.array([each.amount for each in cargo], dtype=float)
        self.margin = np.array([each.margin for each in cargo], dtype=float)
        self.is_reefer = np.array([each.is_reefer for each in cargo], dtype=bool)
        drops = [(index, at) for index, each in enumerate(cargo) for at in each.destinations]
        self.drop_cargo, self.drop_visit = np.array(drops, dtype=np.intp).reshape(-1, 2).T.copy()
        ports = [graph.ports[visit.port] for visit in graph.visits]
        self.pilot_time, self.move_time, self.move_cost = (
            np.array([getattr(port, key) for port in ports])
            for key in ("pilot_time", "move_time", "move_cost")
        )
        self.is_phase_in = np.array([visit.role is Role.PHASE_IN for visit in graph.visits])
        equipment, shape = graph.scenario.equipment, (-1, self.size)
        self.surplus = np.array(
            [[port.name in each.surplus for port in ports] for each in equipment], bool
        ).reshape(shape)
        self.deficit = np.array(
            [[port.name in each.deficit for port in ports] for each in equipment], bool
        ).reshape(shape)
        self.equipment_revenue = np.array([each.revenue for each in equipment], dtype=float)

    def reach(self, arcs: Ints) -> Bools:
        """`[a, b]` is true if `arcs` may lead from visit a to visit b, or a is b."""
        graph = self.graph
        bits = np.packbits(np.eye(self.size, dtype=bool), axis=1)
        heads = np.split(
            graph.head[arcs], np.searchsorted(graph.tail[arcs], np.arange(1, self.size))
        )
        later = np.triu(np.ones((self.size, self.size), dtype=bool))
        later[graph.inflexible :] = True
        masks = np.packbits(later, axis=1)
        while True:
            before = bits.copy()
            for visit in range(self.size - 1, -1, -1):
                bits[visit] |= np.bitwise_or.reduce(bits[heads[visit]], axis=0) & masks[visit]
            if (bits == before).all():
                return np.unpackbits(bits, axis=1, count=self.size).astype(bool)

    @cached_property
    def usable(self) -> list[Ints]:
        """For each vessel, the arcs that lie on some way from its start to a slot's last visit."""
        graph, usable = self.graph, []
        for vessel, start in enumerate(graph.starts):
            arcs = np.flatnonzero(
                np.isfinite(self.cost[vessel]) & (np.minimum(graph.tail, graph.head) >= start)
            )
            reach = self.reach(arcs)
            leads_home = reach[:, graph.finals][graph.head[arcs]].any(axis=1)
            usable.append(arcs[reach[start, graph.tail[arcs]] & leads_home])
        return usable

    @cached_property
    def usual_cost(self) -> float:
        """Of an arc. It is the scale for temperatures and penalties."""
        costs = np.abs(self.cost[np.isfinite(self.cost)])
        return 1 + float(costs.mean()) if len(costs) else 1.0

    @cached_property
    def stakes(self) -> float:
        """More than the profits of any two solutions differ by."""
        graph, dearest = self.graph, np.zeros(self.size)
        costs = np.where(np.isfinite(self.cost), np.abs(self.cost), 0).max(axis=0, initial=0)
        np.maximum.at(dearest, graph.head, costs + np.abs(graph.rate * graph.spare))
        empties = self.capacity.max() * (self.equipment_revenue @ self.deficit).sum()
        return float(2 * dearest.sum() + self.amount @ self.margin + empties + 1)
