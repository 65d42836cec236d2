"""`solve` and `validate` for scenarios with cargo flows. Every answer goes through the evaluator."""

from collections.abc import Callable
from dataclasses import asdict, fields, replace
from functools import partial
from typing import Any

from planning.cargo.anneal.settings import Settings
from planning.cargo.diagnosis import CONGESTED, obstacle, suspicions
from planning.cargo.evaluator import evaluate
from planning.cargo.graph import Path, VisitGraph
from planning.cargo.problem import Answer, Problem
from planning.cargo.scenario import CargoScenario
from planning.cargo.solution import KIND, CargoSolution, paths_of, stated
from planning.errors import warn
from planning.formats.files import PathLike, write_text
from planning.runs.result import Result
from planning.runtime.budget import Budget
from planning.runtime.programs import require_extra
from planning.solvers.profit import checked, read_solution, require_options
from planning.status import Status


def solve(
    scenario: CargoScenario,
    method: str,
    budget: Budget,
    picture: PathLike | None,
    options: dict[str, Any],
) -> Result:
    require_options(
        method, options, [each.name for each in fields(Settings)] if method == "anneal" else []
    )
    settings = Settings(**options)
    for package in ("highspy", "numba"):
        require_extra("cargo", package, "Solving a cargo scenario")
    solver = _solver(method, settings)
    budget.begin()
    problem = Problem(graph := _graph(scenario))
    answer = Answer(Status.INFEASIBLE) if (reason := obstacle(problem)) else solver(problem, budget)
    found = (
        _judged(graph, answer.paths, picture)
        if answer.paths
        else Result(status=answer.status, scenario=scenario.name)
    )
    if answer.status is Status.INFEASIBLE:
        found = replace(found, reason=reason or CONGESTED)
    result = checked(found, method, answer.status, answer.profit, answer.bound, budget)
    return replace(result, iterations=answer.iterations)


def validate(scenario: CargoScenario, solution: PathLike, picture: PathLike | None) -> Result:
    graph = _graph(scenario)
    paths, errors = paths_of(graph, read_solution(solution, CargoSolution, KIND))
    if errors:
        return Result(
            status=Status.INVALID_PLAN, scenario=scenario.name, valid=False, errors=tuple(errors)
        )
    return _judged(graph, paths, picture)


def _graph(scenario: CargoScenario) -> VisitGraph:
    graph = VisitGraph(scenario)
    for suspicion in suspicions(graph):
        warn(f"{scenario.name}: {suspicion}")
    return graph


def _solver(method: str, settings: Settings) -> Callable[[Problem, Budget], Answer]:
    if method == "colgen":
        from planning.cargo.colgen import solve_by_columns

        return solve_by_columns
    if method == "anneal":
        from planning.cargo.anneal.solver import solve_by_annealing

        return partial(solve_by_annealing, settings=settings)
    from planning.cargo.arc_flow import solve_arc_flow

    return partial(solve_arc_flow, tight=method == "mip-tight")


def _judged(graph: VisitGraph, paths: list[Path], picture: PathLike | None) -> Result:
    evaluation, name = evaluate(graph, paths), graph.scenario.name
    if evaluation.profit is None:
        return Result(
            status=Status.INVALID_PLAN, scenario=name, valid=False, errors=evaluation.errors
        )
    if picture is not None:
        from planning.cargo.picture import voyages_svg

        write_text(picture, voyages_svg(graph, evaluation.voyages))
    voyages = {vessel: asdict(voyage) for vessel, voyage in evaluation.voyages.items()}
    return Result(
        status=Status.SOLVED,
        scenario=name,
        valid=True,
        profit=round(evaluation.profit, 6),
        profits={vessel: voyage.pop("profits") for vessel, voyage in voyages.items()},
        voyages=voyages,
        solution=stated(graph, paths),
    )
