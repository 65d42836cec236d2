"""Checks a solution and works out its profit. It shares the visit graph with the solvers, and nothing else."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog

from planning.cargo.graph import Path, Role, VisitGraph
from planning.errors import ToolError
from planning.formats.text import hours
from planning.violation import Violation


@dataclass(frozen=True)
class Voyage:
    """One vessel's visits with their times and loads, what it carries, and its profit by kind."""

    visits: list[dict[str, Any]]
    shipments: list[dict[str, Any]]
    profits: dict[str, float]


@dataclass(frozen=True)
class Evaluation:
    errors: tuple[Violation, ...]
    voyages: dict[str, Voyage] = field(default_factory=dict)

    @property
    def profit(self) -> float | None:
        return (
            None
            if self.errors
            else sum(sum(voyage.profits.values()) for voyage in self.voyages.values())
        )


class _Lot(NamedTuple):
    """What could be carried from one position of a path to a later one."""

    start: int
    end: int
    amount: float
    margin: float
    load: str  # dry, reefer or empty
    type: str
    demand: int | None = None


def evaluate(graph: VisitGraph, paths: list[Path]) -> Evaluation:
    errors = [
        error for vessel, path in enumerate(paths) for error in _path_errors(graph, vessel, path)
    ]
    errors += _shared_visits(graph, paths)
    voyages = {}
    for vessel, path in enumerate(paths):
        name = graph.scenario.vessels[vessel].name
        if not any(error.vessel == name for error in errors):
            if voyage := best_voyage(graph, vessel, path):
                voyages[name] = voyage
            else:
                ports = ", ".join(graph.visits[at].port for at in path if at >= graph.inflexible)
                errors.append(
                    Violation("timing", f"has no time for its flexible visits ({ports})", name)
                )
    return Evaluation(tuple(errors), {} if errors else voyages)


def _path_errors(graph: VisitGraph, vessel: int, path: Path) -> Iterator[Violation]:
    name, first = graph.scenario.vessels[vessel].name, graph.starts[vessel]
    if not path:
        yield Violation("vessel", "has no path", name)
        return
    if path[0] != first:
        yield Violation(
            "phase_out", f"must begin in {_named(graph, first)}", name, _time(graph, path[0])
        )
    if path[-1] not in graph.finals:
        message = f"ends in {_named(graph, path[-1])}, which is not the last call of a slot"
        yield Violation("phase_in", message, name, _time(graph, path[-1]))
    for at, count in Counter(path).items():
        if count > 1:
            yield Violation(
                "visit", f"visits {_named(graph, at)} {count} times", name, _time(graph, at)
            )
    for tail, head in pairwise(path):
        if (arc := graph.arc_between[tail, head]) < 0 or not np.isfinite(graph.fuel[vessel, arc]):
            rule, why = _why_no_arc(graph, vessel, tail, head)
            message = f"cannot go from {_named(graph, tail)} to {_named(graph, head)}: {why}"
            yield Violation(rule, message, name, _time(graph, tail))


def _why_no_arc(graph: VisitGraph, vessel: int, tail: int, head: int) -> tuple[str, str]:
    visits, cabotage = (
        (graph.visits[tail], graph.visits[head]),
        graph.scenario.vessels[vessel].cabotage,
    )
    if any(visit.role is Role.TRANSSHIPMENT and visit.port in cabotage for visit in visits):
        return "cabotage", "it may not transship there"
    if graph.allowed[tail, head] or visits[1].arrival < visits[0].departure:
        return "timing", "there is no distance for its class, or no time to sail it"
    roles = {visit.role for visit in visits}
    crosses = graph.ports[visits[0].port].zone != graph.ports[visits[1].port].zone
    if crosses and (
        Role.FLEXIBLE in roles
        or (visits[0].role, visits[1].role) == (Role.PHASE_IN, Role.PHASE_OUT)
    ):
        return "zone", "they lie in different trade zones"
    return "order", f"that {visits[1].role} visit may not follow that {visits[0].role} visit"


def _shared_visits(graph: VisitGraph, paths: list[Path]) -> Iterator[Violation]:
    visitor: dict[int, str] = {}
    for vessel, path in zip(graph.scenario.vessels, paths, strict=True):
        for at in path:
            if visitor.setdefault(at, vessel.name) != vessel.name:
                yield Violation(
                    "shared",
                    f"{visitor[at]} is in {_named(graph, at)} too",
                    vessel.name,
                    _time(graph, at),
                )


def _time(graph: VisitGraph, at: int) -> float | None:
    return graph.visits[at].arrival if at < graph.inflexible else None


def _named(graph: VisitGraph, at: int) -> str:
    visit = graph.visits[at]
    return (
        visit.port
        if visit.role is Role.FLEXIBLE
        else f"{visit.port} at {hours(visit.arrival)} on {visit.line}"
    )


def best_voyage(graph: VisitGraph, vessel: int, path: Path) -> Voyage | None:
    """The single-ship linear program of the paper's section 4.3.1. None if the flexible visits do not fit."""
    lots, ship = list(_lots(graph, vessel, path)), graph.classes[vessel]
    arcs = [graph.arc_between[pair] for pair in pairwise(path)]
    # The variables: each lot's TEU, then each visit's arrival and departure.
    arrive = len(lots) + 2 * np.arange(len(path))
    depart = arrive + 1
    gains = np.array([lot.margin for lot in lots] + [0.0] * 2 * len(path))
    bounds = [(0.0, lot.amount) for lot in lots]
    rows: list[tuple[dict[int, float], float]] = []
    for position, at in enumerate(path):
        visit, port = graph.visits[at], graph.ports[graph.visits[at].port]
        aboard = [index for index, lot in enumerate(lots) if lot.start <= position < lot.end]
        rows.append((dict.fromkeys(aboard, 1.0), ship.capacity))
        rows.append(
            ({index: 1.0 for index in aboard if lots[index].load == "reefer"}, ship.reefer_capacity)
        )
        if visit.role is Role.FLEXIBLE:
            bounds += [(0.0, np.inf)] * 2
            moves = {
                index: port.move_time
                for index, lot in enumerate(lots)
                if position in (lot.start, lot.end)
            }
            rows.append((moves | {arrive[position]: 1, depart[position]: -1}, -port.pilot_time))
        else:
            bounds += [(visit.arrival,) * 2, (visit.departure,) * 2]
    for position, arc in enumerate(arcs):
        if graph.is_flexible[arc]:
            later, earlier = arrive[position + 1], depart[position]
            rows.append(({later: -1, earlier: 1}, -graph.least[arc]))
            rows.append(({later: 1, earlier: -1}, graph.least[arc] + graph.spare[arc]))
            gains[[later, earlier]] += -graph.rate[arc], graph.rate[arc]
    matrix = np.zeros((len(rows), len(gains)))
    for number, (terms, _) in enumerate(rows):
        matrix[number, list(terms)] = list(terms.values())
    answer = linprog(-gains, matrix, [limit for _, limit in rows], bounds=bounds)
    if answer.status == 2:
        return None
    if answer.status != 0:
        raise ToolError(
            f"The evaluator could not load {graph.scenario.vessels[vessel].name}: {answer.message}"
        )
    return _voyage(
        graph,
        vessel,
        path,
        list(zip(lots, answer.x.tolist(), strict=False)),
        answer.x[len(lots) :].tolist(),
    )


def _lots(graph: VisitGraph, vessel: int, path: Path) -> Iterator[_Lot]:
    position = {at: index for index, at in enumerate(path)}
    for cargo in graph.cargo:
        ends = (
            [position[at] for at in cargo.destinations if at in position]
            if cargo.origin in position
            else []
        )
        if ends := [end for end in ends if end > position[cargo.origin]]:
            kind = "reefer" if cargo.is_reefer else "dry"
            yield _Lot(
                position[cargo.origin],
                min(ends),
                cargo.amount,
                cargo.margin,
                kind,
                kind,
                cargo.demand,
            )
    ports = [graph.ports[graph.visits[at].port] for at in path]
    for empties, (start, source), (end, sink) in product(
        graph.scenario.equipment, enumerate(ports), enumerate(ports)
    ):
        if start < end and source.name in empties.surplus and sink.name in empties.deficit:
            margin = empties.revenue - source.move_cost - sink.move_cost
            yield _Lot(start, end, graph.classes[vessel].capacity, margin, "empty", empties.type)


def _voyage(
    graph: VisitGraph,
    vessel: int,
    path: Path,
    carried: list[tuple[_Lot, float]],
    times: list[float],
) -> Voyage:
    visits, arcs = (
        [graph.visits[at] for at in path],
        [graph.arc_between[pair] for pair in pairwise(path)],
    )
    carried = [(lot, teu) for lot, teu in carried if teu > 1e-9]
    slow_steaming = sum(
        graph.rate[arc] * (times[2 * position + 2] - times[2 * position + 1] - graph.least[arc])
        for position, arc in enumerate(arcs)
    )
    profits = {
        "cargo": sum(lot.margin * teu for lot, teu in carried if lot.load != "empty"),
        "equipment": sum(lot.margin * teu for lot, teu in carried if lot.load == "empty"),
        "bonus": sum(visit.bonus for visit in visits),
        "fuel": -graph.fuel[vessel, arcs].sum() - slow_steaming,
        "canals": -graph.tolls[vessel, arcs].sum(),
        "ports": -graph.fees[vessel, list(path[1:])].sum(),
        "transshipment": -sum(visit.transshipment for visit in visits),
    }
    rows = []
    for position, visit in enumerate(visits):
        aboard: dict[str, float] = defaultdict(float)
        for lot, teu in carried:
            aboard[lot.load] += teu * (lot.start <= position < lot.end)
        figures = {"arrival": times[2 * position], "departure": times[2 * position + 1]}
        figures |= {load: aboard[load] for load in ("dry", "reefer", "empty")}
        place = {
            "port": visit.port,
            "line": None if visit.role is Role.FLEXIBLE else visit.line,
            "role": visit.role.value,
        }
        rows.append(place | {key: round(value, 6) for key, value in figures.items()})
    shipments = [
        {
            "demand": lot.demand,
            "type": lot.type,
            "from": lot.start,
            "to": lot.end,
            "teu": round(teu, 6),
        }
        for lot, teu in carried
    ]
    return Voyage(rows, shipments, {kind: float(value) + 0.0 for kind, value in profits.items()})
