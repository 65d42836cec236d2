"""The native solver's answer, as a result and as a plan."""

import time
from dataclasses import replace

from planning.errors import InputError, unknown
from planning.files import PathLike
from planning.jobs.instance import Instance
from planning.jobs.result import Result, gap_between
from planning.pddl.plan import plan_text
from planning.planners.limits import require_positive
from planning.repositioning.scenario import Scenario

_METHODS = ("exact",)


def solve(
    scenario: Scenario | PathLike,
    *,
    method: str | None = None,
    time_limit: float | None = None,
    seed: int = 1,
    encoding: str | None = None,
) -> Result:
    """The proven optimum, or why there is no plan. With `encoding`, the result's `plan` is a reference plan in it.

    The exact method makes no random choice, so `seed` does not change it.
    """
    if method is not None and method.lower() not in _METHODS:
        raise InputError(unknown("method for a repositioning scenario", method, _METHODS))
    if time_limit is not None:
        require_positive(time_limit, "time limit", "seconds")
    model = None
    if encoding is not None:
        from planning.encodings.catalog import encoding_named

        model = encoding_named(encoding)
    instance = Instance(scenario)
    began = time.monotonic()
    solution = instance.solve(time_limit)
    result = Result(
        status=solution.status,
        reason=solution.reason,
        scenario=instance.scenario.name,
        optimum=solution.optimum,
        lower_bound=solution.lower_bound,
        seconds=round(time.monotonic() - began, 3),
    )
    if solution.itinerary is None or solution.evaluation is None or (cost := solution.evaluation.cost) is None:
        return result
    if model:
        steps = model(instance.graph, instance.passages).encode(solution.itinerary)
        result = replace(result, encoding=model.name, plan=plan_text(steps))
    return replace(
        result,
        valid=True,
        cost=cost,
        retimed_cost=cost,
        gap=gap_between(cost, solution.optimum),
        costs=solution.evaluation.costs,
        itinerary=solution.itinerary,
    )
