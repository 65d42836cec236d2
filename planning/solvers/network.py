"""`solve` and `validate` for network design. Every answer goes through the checker."""

from dataclasses import replace
from typing import Any

from planning.errors import InputError
from planning.formats.files import PathLike, write_text
from planning.network.checker import Checker
from planning.network.legs import Legs
from planning.network.scenario import NetworkScenario
from planning.network.scope import call_limits
from planning.network.solution import KIND, Network
from planning.runs.result import Result
from planning.runtime.budget import Budget
from planning.runtime.programs import cores, require_extra
from planning.solvers.profit import checked, read_solution, require_options
from planning.status import Status

_UNDER_S2 = (
    "The optimum and the bound hold only among networks that keep S.2, the limit on calls at each port. "
    "A better network may exist: leave out --limit-calls to seek it."
)


def solve(
    scenario: NetworkScenario,
    method: str,
    budget: Budget,
    picture: PathLike | None,
    options: dict[str, Any],
) -> Result:
    require_options(
        method, options, ["limit_calls", "workers", *["order_services"] * (method == "exact")]
    )
    if (
        not 1 <= (workers := options.get("workers") or cores()) <= 1024
        or options.get("workers") == 0
    ):
        raise InputError(f"workers is {options['workers']}. Give a whole number from 1 to 1,024.")
    require_extra("network", "ortools", "Network design")
    from planning.network.exact import solve_exactly
    from planning.network.lns import search
    from planning.network.model import network_of

    budget.begin()
    legs = Legs(scenario)
    limits = call_limits(legs) if options.get("limit_calls") else {}
    if method == "exact":
        outcome = solve_exactly(
            legs, budget, limits, ordered=options.get("order_services", True), workers=workers
        )
    else:
        outcome = search(legs, budget, limits, workers)
    found = _judged(scenario, network_of(legs, outcome.design), picture)
    status = Status.OPTIMAL if outcome.is_proved else Status.SOLVED
    result = checked(found, method, status, outcome.design.cents / 100, outcome.bound, budget)
    if limits and result.bound is not None:
        result = replace(result, assumptions=("S.2",), notes=(*result.notes, _UNDER_S2))
    return replace(result, iterations=outcome.iterations)


def validate(scenario: NetworkScenario, solution: PathLike, picture: PathLike | None) -> Result:
    return _judged(scenario, read_solution(solution, Network, KIND), picture)


def _judged(scenario: NetworkScenario, network: Network, picture: PathLike | None) -> Result:
    verdict = Checker(scenario).check(network)
    if verdict.errors:
        return Result(
            status=Status.INVALID_PLAN, scenario=scenario.name, valid=False, errors=verdict.errors
        )
    if picture is not None:
        from planning.network.picture import network_svg

        write_text(picture, network_svg(scenario, verdict.services))
    return Result(
        status=Status.SOLVED,
        scenario=scenario.name,
        valid=True,
        profit=verdict.profit,
        profits=verdict.profits,
        services=verdict.services,
        solution=network.model_dump(mode="json", exclude_none=True),
        notes=(
            f"The network carries {len(network.shipments):,} of {len(scenario.demands):,} demands. Dollars are a week.",
        ),
    )
