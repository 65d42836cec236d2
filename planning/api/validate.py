"""The verdict on a plan or a solution for a scenario."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import cast

from planning.api.arguments import checks_arguments
from planning.api.solve import require_plan_file
from planning.api.validate_pddl import best_verdict, draw_gantt, validate_pddl
from planning.encodings.base import Encoding
from planning.encodings.booking import is_booked
from planning.encodings.catalog import encoding_named, encoding_of
from planning.errors import InputError
from planning.formats.documents import write_document
from planning.formats.files import PathLike, require_picture, require_writable
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect
from planning.pddl.plan import Plan
from planning.pddl.texts import Pddl
from planning.runs.instance import Instance
from planning.runs.result import Result
from planning.runs.route_plan import write_route
from planning.runs.scenario_task import ScenarioTask
from planning.runs.sources import holds_domain_and_problem, plans_from
from planning.scenarios.reader import AnyScenario, given_scenario
from planning.solvers.profit import job_for
from planning.validators.panel import DEFAULT_EPSILON, Rules, rules_for

_BOOKED = (
    "The plan is in the exact dialect. Without its bookings, it was judged against the full PDDL."
)
# The dialects that a plan does not show, and a planner that writes each.
_HIDDEN_DIALECTS = {"aries": Dialect(integers=True), "kairos": Dialect(stacks_steps=True)}


@checks_arguments
def validate(
    scenario: "AnyScenario | PathLike | Pddl",
    plan: object,
    *,
    encoding: str | None = None,
    planner: PathLike | None = None,
    costs: str | None = None,
    epsilon: float | None = None,
    validator: str | None = None,
    as_encoding: str | None = None,
    out: PathLike | None = None,
    picture: PathLike | None = None,
) -> Result:
    """Judge and cost a plan for a scenario, or the best valid one of several plans.

    Args:
        scenario: A scenario, its path, or the name of an example. A `Pddl` or a unified-planning `Problem` is
            passed on to `validate_pddl`.
        plan: The path of a plan or a planner's log, its text, a `Result`, or a unified-planning `Plan`.
            For a cargo or network scenario, the path of a solution, or a `Result`.
        encoding: The plan's encoding. By default its actions show it.
        planner: The planner whose dialect the plan is in, and whose ε it keeps.
        costs: The dialect of the plan that `out` gets. Only "exact" differs from the default.
        epsilon: The least separation of dependent steps, and the tolerance of durations. If you give none, steps that
            are closer than the planner's ε, or 0.001, get only a note.
        validator: "kairos" or "val", whose verdict alone then counts beside the native evaluator's.
        as_encoding: The encoding of the plan that `out` gets. By default it is the plan's own.
        out: A file for a valid plan's route, at its best speeds.
        picture: An SVG file for a valid plan's itinerary, or else for the plan's Gantt chart with the failing step.

    Returns:
        The verdict in `valid`, with the `cost` and `gap` of a valid plan or the `errors` of an invalid one.
    """
    if holds_domain_and_problem(scenario):
        if any(option is not None for option in (encoding, planner, costs, as_encoding, out)):
            raise InputError(
                "Plain PDDL has no encoding or dialect. Give only epsilon, validator and picture."
            )
        return validate_pddl(scenario, plan, epsilon=epsilon, validator=validator, picture=picture)
    require_picture(picture, scenario, plan, out)
    given = given_scenario(cast("AnyScenario | PathLike", scenario))
    if given.kind != "repositioning":
        if any(
            option is not None
            for option in (encoding, planner, costs, epsilon, validator, as_encoding, out)
        ):
            raise InputError(
                f"A {given.kind} solution is not PDDL. Leave out every option but the picture."
            )
        return _validate_solution(given, plan, picture)
    if as_encoding is not None and out is None:
        raise InputError(f"Name the file for the {as_encoding} plan, with --out.")
    require_writable(out, scenario, plan)
    require_plan_file(out, given.kind)
    target = None if as_encoding is None else encoding_named(as_encoding)
    target_dialect = FULL_PDDL.changed(costs=costs)
    dialect, usual_epsilon = _habits_of(planner)
    rules = rules_for(epsilon=epsilon, validator=validator, usual_epsilon=usual_epsilon)

    instance = Instance(given)
    file = plans_from(plan)
    first_plan = file.plans[0]
    evident = encoding_of(first_plan)
    model = evident if encoding is None else encoding_named(encoding)
    task = ScenarioTask(instance, model, tighten=None, dialect=_dialect_of(first_plan, dialect))
    result, judged_plan = best_verdict(task, file, rules)

    notes = [_BOOKED] if is_booked(first_plan) else []
    if not result.valid and first_plan and evident is not model:
        notes.append(f"The plan's actions look like those of {evident.name}.")
    elif not result.valid and planner is None:
        notes += _dialect_advice(task, model, file.plans[-1], rules)
    if out is not None and result.valid and result.itinerary:
        notes += write_route(instance, result.itinerary, target or model, target_dialect, out)
    if result.valid:
        instance.draw(result.itinerary, picture)
    elif picture is not None:
        draw_gantt(result, judged_plan, picture)
    return replace(result, notes=(*result.notes, *notes))


def _validate_solution(scenario: AnyScenario, solution: object, picture: PathLike | None) -> Result:
    judge: Callable[[AnyScenario, PathLike, PathLike | None], Result] = job_for(
        scenario.kind
    ).validate
    if isinstance(solution, str | os.PathLike):
        return judge(scenario, solution, picture)
    if not isinstance(solution, Result) or solution.solution is None:
        raise InputError(
            f"plan is {repr(solution)[:60]}. Give the path of a solution, or a Result that holds one."
        )
    with tempfile.TemporaryDirectory(prefix="linerplan-") as folder:
        path = Path(folder, "solution.json")
        write_document(path, solution.solution)
        return judge(scenario, path, picture)


def _habits_of(planner: PathLike | None) -> tuple[Dialect, float]:
    """The dialect of the planner's plans, and their ε."""
    if planner is None:
        return FULL_PDDL, DEFAULT_EPSILON
    from planning.planners.catalog import planner_named

    author = planner_named(planner)
    return author.dialect, author.epsilon


def _dialect_of(plan: Plan, stated: Dialect) -> Dialect:
    """A plan shows whether it is in the `exact` dialect, whatever its planner is given today."""
    if is_booked(plan):
        return replace(stated, costs=Costs.EXACT)
    return replace(stated, costs=Costs.CONSTANT) if stated.costs is Costs.EXACT else stated


def _dialect_advice(
    task: ScenarioTask, model: type[Encoding], plan: Plan, rules: Rules
) -> list[str]:
    """For a plan that did not pass: the `--planner` with which it would, if there is one."""
    for name, hidden in _HIDDEN_DIALECTS.items():
        in_dialect = ScenarioTask(
            task.instance, model, tighten=None, dialect=replace(hidden, costs=task.dialect.costs)
        )
        restored = in_dialect.restore(plan)
        if (
            restored != task.restore(plan)
            and in_dialect.preview(restored).valid
            and in_dialect.check(restored, rules).valid
        ):
            return [
                f"The plan is valid in a planner's dialect. Add --planner with its name, such as {name}."
            ]
    return []
