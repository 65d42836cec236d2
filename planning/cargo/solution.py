"""A solution as users store it: each vessel's visits, in order. Times and loads follow from those."""

from typing import Annotated, Any, Literal

from pydantic import Field

from planning.cargo.graph import Path, Role, Visit, VisitGraph
from planning.errors import unknown
from planning.formats.documents import Model
from planning.formats.field_types import ANY_CASE, FormatOne, Hour, Name
from planning.formats.text import hours
from planning.violation import Violation

KIND = "cargo-solution"


class StatedVisit(Model):
    """`line` and `role` are needed only where the port and the time fit several visits."""

    port: Name
    time: Hour | None = None
    line: Name | None = None
    role: Annotated[Role | None, ANY_CASE] = None


class StatedPath(Model):
    name: Name
    visits: tuple[StatedVisit, ...] = Field(min_length=1)


class CargoSolution(Model):
    format: FormatOne = 1
    kind: Literal["cargo-solution"] = "cargo-solution"
    name: Name
    vessels: tuple[StatedPath, ...]


def stated(graph: VisitGraph, paths: list[Path]) -> dict[str, Any]:
    def plain(visit: Visit) -> dict[str, Any]:
        if visit.role is Role.FLEXIBLE:
            return {"port": visit.port, "role": visit.role.value}
        return {
            "port": visit.port,
            "time": visit.arrival,
            "line": visit.line,
            "role": visit.role.value,
        }

    vessels = [
        {"name": vessel.name, "visits": [plain(graph.visits[number]) for number in path]}
        for vessel, path in zip(graph.scenario.vessels, paths, strict=True)
    ]
    return {"format": 1, "kind": KIND, "name": graph.scenario.name, "vessels": vessels}


def paths_of(graph: VisitGraph, solution: CargoSolution) -> tuple[list[Path], list[Violation]]:
    """The paths in the order of the scenario's vessels, and whatever names no vessel or no single visit."""
    paths: dict[str, Path] = {vessel.name: () for vessel in graph.scenario.vessels}
    errors = []
    for each in solution.vessels:
        if each.name not in paths or paths[each.name]:
            message = "has two paths" if each.name in paths else unknown("vessel", each.name, paths)
            errors.append(Violation("vessel", message, each.name))
            continue
        for visit in each.visits:
            fitting = [
                number
                for number, other in enumerate(graph.visits)
                if _fits(visit, other, each.name)
            ]
            if len(fitting) != 1:
                errors.append(
                    Violation("visit", _unclear(graph, visit, fitting), each.name, visit.time)
                )
            paths[each.name] += tuple(fitting[:1])
    return list(paths.values()), errors


def _fits(visit: StatedVisit, other: Visit, vessel: str) -> bool:
    if visit.port != other.port or visit.role not in (None, other.role):
        return False
    if other.role is Role.FLEXIBLE:
        return other.line == vessel and visit.time is None and visit.line in (None, vessel)
    return visit.time in (None, other.arrival) and visit.line in (None, other.line)


def _unclear(graph: VisitGraph, visit: StatedVisit, fitting: list[int]) -> str:
    if visit.port not in graph.ports:
        return unknown("port", visit.port, graph.ports)
    if any(other.port == visit.port for other in graph.visits[graph.inflexible :]):
        return f"{visit.port} is a flexible port. Give its name alone: its time is worked out"
    near = [graph.visits[at] for at in fitting] or [
        v for v in graph.visits[: graph.inflexible] if v.port == visit.port
    ]
    near.sort(key=lambda other: abs(other.arrival - (visit.time or 0)))
    known = "; ".join(
        f"time {hours(other.arrival)}, line {other.line}, role {other.role}" for other in near[:3]
    )
    return (
        f"{len(fitting) or 'no'} visits in {visit.port} fit this one. There are: {known or 'none'}"
    )
