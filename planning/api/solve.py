"""The native solvers' answers, for every kind of scenario."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from planning.api.arguments import checks_arguments
from planning.errors import InputError, unknown
from planning.formats.documents import SUFFIXES, write_document
from planning.formats.files import PathLike, require_picture, require_writable, write_text
from planning.pddl.dialect import FULL_PDDL, Dialect
from planning.pddl.plan import plan_text
from planning.runs.result import Result, gap_between
from planning.runtime.budget import Budget
from planning.runtime.interruption import interruptible
from planning.runtime.limits import DEFAULT_MEMORY_LIMIT, require_positive
from planning.scenarios.reader import AnyScenario, given_scenario, is_scenario_file
from planning.solvers.catalog import METHODS
from planning.solvers.profit import job_for, require_options

if TYPE_CHECKING:
    from planning.repositioning.scenario import Scenario


@checks_arguments
def solve(
    scenario: "AnyScenario | PathLike",
    *,
    method: str | None = None,
    time_limit: float | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
    seed: int = 1,
    encoding: str | None = None,
    costs: str | None = None,
    out: PathLike | None = None,
    picture: PathLike | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Any,
) -> Result:
    """The proven optimum or why there is none; or, at a limit or from a heuristic, the best so far.

    `out` gets the solution: for repositioning a PDDL plan in `encoding`, and in the dialect `costs`.
    `options` are those of the method.
    """
    if time_limit is not None:
        require_positive(time_limit, "time limit", "seconds")
    require_positive(memory_limit, "memory limit", "megabytes")
    require_writable(out, scenario)
    require_picture(picture, scenario, out)
    given = given_scenario(scenario)
    budget, known = Budget(time_limit, memory_limit, seed, progress), METHODS[given.kind]
    if (method := known[0] if method is None else method.lower()) not in known:
        raise InputError(unknown(f"method for a {given.kind} scenario", method, known))
    require_plan_file(out, given.kind)
    with interruptible():
        if given.kind == "repositioning":
            require_options(method, options, ())
            dialect = FULL_PDDL.changed(costs=costs)
            return _reposition(
                given,
                budget,
                encoding or ("forward" if out or costs else None),
                dialect,
                out,
                picture,
            )
        if encoding is not None or costs is not None:
            raise InputError(
                f"Only repositioning has PDDL encodings. Leave it out for this {given.kind} scenario."
            )
        result: Result = job_for(given.kind).solve(given, method, budget, picture, options)
    if out is not None and result.solution:
        write_document(out, result.solution)
    return result


def require_plan_file(out: PathLike | None, kind: str) -> None:
    if out is None:
        return
    if kind == "repositioning" and Path(out).suffix.lower() in SUFFIXES:
        raise InputError(
            f"{out}: the solution is a PDDL plan. Name a file such as best.plan, or use --json."
        )
    if is_scenario_file(out):
        raise InputError(
            f"{out}: this is a scenario, and would be lost. Name another file for the solution."
        )


def _reposition(
    scenario: "Scenario",
    budget: Budget,
    encoding: str | None,
    dialect: Dialect,
    out: PathLike | None,
    picture: PathLike | None,
) -> Result:
    from planning.runs.instance import Instance

    model = None
    if encoding is not None:
        from planning.encodings.catalog import encoding_named

        model = encoding_named(encoding)
    budget.require_memory(scenario.array_bytes(), "Plan for fewer weeks or vessels")
    instance = Instance(scenario)
    budget.begin()
    solution = instance.solve(budget.time_limit)
    result = Result(
        status=solution.status,
        reason=solution.reason,
        scenario=scenario.name,
        method="exact",
        optimum=solution.optimum,
        bound=solution.lower_bound,
        seconds=round(budget.seconds, 3),
    )
    if (
        solution.itinerary is None
        or solution.evaluation is None
        or (cost := solution.evaluation.cost) is None
    ):
        return result
    if model:
        text = plan_text(instance.encoding(model).encode_in(dialect, solution.itinerary))
        result = replace(result, encoding=model.name, plan=text)
        if out is not None:
            write_text(out, text)
    instance.draw(solution.itinerary, picture)
    return replace(
        result,
        valid=True,
        cost=cost,
        retimed_cost=cost,
        gap=gap_between(cost, solution.optimum),
        cost_gap=gap_between(cost, solution.optimum),
        costs=solution.evaluation.costs,
        itinerary=solution.itinerary,
    )
