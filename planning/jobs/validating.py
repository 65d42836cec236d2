"""The verdict on a plan file or a planner's log."""

import re
from dataclasses import replace

from planning.documents import read_document
from planning.encodings.booking import is_booked
from planning.encodings.catalog import encoding_named, encoding_of
from planning.errors import InputError
from planning.files import PathLike, read_text, require_writable
from planning.jobs.arguments import checks_arguments
from planning.jobs.converting import write_route
from planning.jobs.instance import Instance
from planning.jobs.loading import AnyScenario, given_scenario
from planning.jobs.maximising import job_for
from planning.jobs.pddl_task import PddlTask
from planning.jobs.result import Result, attempt_of
from planning.jobs.scenario_task import ScenarioTask
from planning.jobs.solving import require_picture, require_plan_file
from planning.jobs.tasks import Task
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect
from planning.pddl.plan import Plan
from planning.pddl.reader import PlanFile, plans_in, read_plans
from planning.validators.panel import DEFAULT_EPSILON

_BOOKED = "The plan is in the exact dialect. Without its bookings, it was judged against the full PDDL."


@checks_arguments
def validate(
    scenario: "AnyScenario | PathLike",
    plan: PathLike,
    *,
    encoding: str | None = None,
    planner: PathLike | None = None,
    costs: str | None = None,
    epsilon: float | None = None,
    as_encoding: str | None = None,
    out: PathLike | None = None,
    picture: PathLike | None = None,
) -> Result:
    """Judge and cost the plan in the file `plan`, or the best valid one of several.

    The encoding shows in the plan's actions. `planner` says whose dialect the plan is in, and sets ε.
    `out` gets a valid plan's route at its best speeds, as a plan of `as_encoding` (by default, of its own encoding)
    in the dialect `costs`. For the other kinds of scenario, `plan` is a solution file.
    """
    require_picture(picture, scenario, plan, out)
    given = given_scenario(scenario)
    if given.kind != "repositioning":
        if any(option is not None for option in (encoding, planner, costs, epsilon, as_encoding, out)):
            raise InputError(f"A {given.kind} solution is not PDDL. Leave out every option but the picture.")
        judged: Result = job_for(given.kind).validate(given, plan, picture)
        return judged
    if as_encoding is not None and out is None:
        raise InputError(f"Name the file for the {as_encoding} plan, with --out.")
    require_writable(out, scenario, plan)
    require_plan_file(out, given.kind)
    target = None if as_encoding is None else encoding_named(as_encoding)

    dialect, usual_epsilon = FULL_PDDL, DEFAULT_EPSILON
    if planner is not None:
        from planning.planners.catalog import planner_named

        author = planner_named(planner)
        dialect, usual_epsilon = author.dialect, author.epsilon
    instance, file = Instance(given), _plans_of(plan)
    evident = encoding_of(file.plans[0])
    model = evident if encoding is None else encoding_named(encoding)
    dialect = _dialect_of(file.plans[0], dialect.changed(costs=costs))
    task = ScenarioTask(instance, model, tighten=None, dialect=dialect)
    result = _best(task, file, usual_epsilon if epsilon is None else epsilon)
    if is_booked(file.plans[0]):
        result = replace(result, notes=(*result.notes, _BOOKED))
    if planner is None and {error.rule for error in result.errors} == {"pddl"}:
        result = replace(result, notes=(*result.notes, "If the plan is in a planner's dialect, add --planner."))
    if not result.valid and file.plans[0] and evident.name != task.encoding.name:
        result = replace(result, notes=(*result.notes, f"The plan's actions look like those of {evident.name}."))
    if out is not None and result.valid and result.itinerary:
        notes = write_route(instance, result.itinerary, target or model, FULL_PDDL.changed(costs=costs), out)
        result = replace(result, notes=(*result.notes, *notes))
    instance.draw(result.itinerary, picture)
    return result


def _dialect_of(plan: Plan, stated: Dialect) -> Dialect:
    """A plan shows whether it is in the `exact` dialect, whatever its planner is given today."""
    if is_booked(plan):
        return replace(stated, costs=Costs.EXACT)
    return replace(stated, costs=Costs.CONSTANT) if stated.costs is Costs.EXACT else stated


@checks_arguments
def validate_pddl(domain: PathLike, problem: PathLike, plan: PathLike, *, epsilon: float | None = None) -> Result:
    """Judge a plan for any PDDL, by every installed validator."""
    task, file = PddlTask(domain, problem), read_plans(plan)
    return _best(task, file, DEFAULT_EPSILON if epsilon is None else epsilon)


def _plans_of(path: PathLike) -> PlanFile:
    """Those of a plan file or a log, or the one in a result that `--json` printed."""
    text = read_text(path, errors="replace")
    if not re.match(r'\s*(\{\s*")?format"?:', text):
        return plans_in(text, str(path))
    data = read_document(path).data
    if data.get("kind") != "result" or not isinstance(data.get("plan"), str):
        raise InputError(f"{path}: holds no PDDL plan. `plan --out` and `solve --out` write one.")
    return plans_in(data["plan"], f"the plan in {path}")


def _best(task: Task, file: PlanFile, epsilon: float) -> Result:
    if not 1e-9 <= epsilon <= 1e6:
        raise InputError(f"ε is {epsilon:g}. Give a small positive number, such as {DEFAULT_EPSILON}.")
    results = [task.check(task.restore(plan), epsilon) for plan in dict.fromkeys(file.plans)]
    if file.as_one and not any(result.valid for result in results):
        whole = task.check(task.restore(file.as_one), epsilon)
        results = [whole] if whole.valid else results
    notes = file.notes
    chosen = task.best(results)
    if len(results) > 1:
        valid = sum(result.valid is True for result in results)
        notes += (f"The file holds {len(results)} plans, {valid} of them valid. This is number {chosen + 1}.",)
    return replace(results[chosen], plans=tuple(map(attempt_of, results)), notes=(*notes, *results[chosen].notes))
