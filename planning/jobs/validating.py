"""The verdict on a plan file or a planner's log."""

import re
from dataclasses import replace

from planning.documents import read_document
from planning.encodings.catalog import encoding_named, encoding_of
from planning.errors import InputError
from planning.files import PathLike, read_text
from planning.jobs.arguments import checks_arguments
from planning.jobs.instance import Instance
from planning.jobs.loading import AnyScenario, given_scenario
from planning.jobs.maximising import job_for
from planning.jobs.result import Result, attempt_of
from planning.jobs.scenario_task import ScenarioTask
from planning.jobs.solving import require_picture
from planning.jobs.tasks import PddlTask, Task
from planning.pddl.dialect import FULL_PDDL, Dialect
from planning.pddl.reader import PlanFile, plans_in, read_plans
from planning.validators.panel import DEFAULT_EPSILON


@checks_arguments
def validate(
    scenario: "AnyScenario | PathLike",
    plan: PathLike,
    *,
    encoding: str | None = None,
    planner: PathLike | None = None,
    epsilon: float | None = None,
    picture: PathLike | None = None,
) -> Result:
    """Judge and cost the plan in the file `plan`, or the cheapest valid one of several.

    The encoding shows in the plan's actions. `planner` says whose dialect the plan is in, and sets ε.
    For the other kinds of scenario, `plan` is a solution file.
    """
    require_picture(picture, scenario, plan)
    given = given_scenario(scenario)
    if given.kind != "repositioning":
        if (encoding, planner, epsilon) != (None, None, None):
            raise InputError(f"A {given.kind} solution is not PDDL. Leave out the encoding, the planner and ε.")
        judged: Result = job_for(given.kind).validate(given, plan, picture)
        return judged
    dialect, usual_epsilon = FULL_PDDL, DEFAULT_EPSILON
    if planner is not None:
        from planning.planners.catalog import planner_named

        author = planner_named(planner)
        dialect, usual_epsilon = author.dialect, author.epsilon
    instance, file = Instance(given), _plans_of(plan)
    evident = encoding_of(file.plans[0])
    task = ScenarioTask(instance, evident if encoding is None else encoding_named(encoding), tighten=None)
    result = _best(task, file, dialect, usual_epsilon if epsilon is None else epsilon)
    if planner is None and {error.rule for error in result.errors} == {"pddl"}:
        result = replace(result, notes=(*result.notes, "If the plan is in a planner's dialect, add --planner."))
    if not result.valid and file.plans[0] and evident.name != task.encoding.name:
        result = replace(result, notes=(*result.notes, f"The plan's actions look like those of {evident.name}."))
    instance.draw(result.itinerary, picture)
    return result


@checks_arguments
def validate_pddl(domain: PathLike, problem: PathLike, plan: PathLike, *, epsilon: float | None = None) -> Result:
    """Judge a plan for any PDDL, by every installed validator."""
    task, file = PddlTask(domain, problem), read_plans(plan)
    return _best(task, file, FULL_PDDL, DEFAULT_EPSILON if epsilon is None else epsilon)


def _plans_of(path: PathLike) -> PlanFile:
    """Those of a plan file or a log, or the one in a result that `--json` printed."""
    text = read_text(path, errors="replace")
    if not re.match(r'\s*(\{\s*")?format"?:', text):
        return plans_in(text, str(path))
    data = read_document(path).data
    if data.get("kind") != "result" or not isinstance(data.get("plan"), str):
        raise InputError(f"{path}: holds no PDDL plan. `plan --out` and `solve --out` write one.")
    return plans_in(data["plan"], f"the plan in {path}")


def _best(task: Task, file: PlanFile, dialect: Dialect, epsilon: float) -> Result:
    if not 1e-9 <= epsilon <= 1e6:
        raise InputError(f"ε is {epsilon:g}. Give a small positive number, such as {DEFAULT_EPSILON}.")
    results = [task.check(task.restore(plan, dialect), epsilon) for plan in dict.fromkeys(file.plans)]
    if file.as_one and not any(result.valid for result in results):
        whole = task.check(task.restore(file.as_one, dialect), epsilon)
        results = [whole] if whole.valid else results
    notes = file.notes
    chosen = task.best(results)
    if len(results) > 1:
        valid = sum(result.valid is True for result in results)
        notes += (f"The file holds {len(results)} plans, {valid} of them valid. This is number {chosen + 1}.",)
    return replace(results[chosen], plans=tuple(map(attempt_of, results)), notes=(*notes, *results[chosen].notes))
