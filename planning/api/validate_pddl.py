"""The verdict on a plan for any PDDL. This imports little, because starting up is most of its time."""

from dataclasses import replace

from planning.api.arguments import checks_arguments
from planning.errors import InputError
from planning.formats.files import PathLike, require_picture, write_text
from planning.pddl.plan import Plan
from planning.pddl.reader import PlanFile
from planning.runs.pddl_task import PddlTask
from planning.runs.result import Result, attempt_of
from planning.runs.sources import epsilon_stated_by, holds_domain_and_problem, plans_from
from planning.runs.task import Task
from planning.validators.panel import DEFAULT_EPSILON, Rules, rules_for


@checks_arguments
def validate_pddl(
    domain: object,
    problem: object = None,
    plan: object = None,
    *,
    epsilon: float | None = None,
    validator: str | None = None,
    picture: PathLike | None = None,
) -> Result:
    """Judge a plan for any PDDL by every installed validator, or the best valid one of several plans.

    Args:
        domain: A path or PDDL text. Or a `Pddl` or a unified-planning `Problem`, which holds the problem too:
            then call `validate_pddl(pddl, plan)`.
        problem: A path or PDDL text.
        plan: The path of a plan or a planner's log, its text, a `Result`, or a unified-planning `Plan`.
        epsilon: The least separation of dependent steps, and the tolerance of durations. If you give none it is
            0.001, and steps that are closer get only a note.
        validator: "kairos" or "val", whose verdict alone then counts.
        picture: An SVG file for the plan's Gantt chart, with the failing step marked.

    Returns:
        The verdict in `valid`, with the `metric` of a valid plan or the `errors` of an invalid one.
    """
    if holds_domain_and_problem(domain) and plan is None:
        plan = problem
        problem = None
    if plan is None:
        raise InputError("There is no plan to judge. Give the domain, the problem and the plan.")
    require_picture(picture, domain, problem, plan)
    rules = rules_for(
        epsilon=epsilon,
        validator=validator,
        usual_epsilon=epsilon_stated_by(domain) or DEFAULT_EPSILON,
    )
    task = PddlTask(domain, problem)
    result, judged_plan = best_verdict(task, plans_from(plan, domain), rules)
    if picture is not None:
        draw_gantt(result, judged_plan, picture)
    return result


def best_verdict(task: Task, file: PlanFile, rules: Rules) -> tuple[Result, Plan]:
    """The result of the file's best plan, which lists them all, and that plan."""
    plans = [task.restore(plan) for plan in dict.fromkeys(file.plans)]
    results = [task.check(plan, rules) for plan in plans]
    if file.as_one and not any(result.valid for result in results):
        whole_plan = task.restore(file.as_one)
        whole = task.check(whole_plan, rules)
        if whole.valid:
            plans = [whole_plan]
            results = [whole]
    notes = file.notes
    chosen = task.best(results)
    if len(results) > 1:
        valid = sum(result.valid is True for result in results)
        notes += (
            f"The file holds {len(results)} plans, {valid} of them valid. This is number {chosen + 1}.",
        )
    result = replace(
        results[chosen],
        plans=tuple(map(attempt_of, results)),
        notes=(*notes, *results[chosen].notes),
    )
    return result, plans[chosen]


def draw_gantt(result: Result, plan: Plan, path: PathLike) -> None:
    """Write the Gantt chart of a result's plan, whose steps have the lines that its errors name."""
    from planning.pddl.gantt import gantt_svg

    title = ", ".join(
        filter(
            None,
            [result.scenario, result.encoding, result.planner, result.status.replace("_", " ")],
        )
    )
    errors = sorted(result.errors, key=lambda error: error.line is None)
    if not errors:
        write_text(path, gantt_svg(plan, title=title))
        return
    write_text(
        path, gantt_svg(plan, title=title, failing_line=errors[0].line, failure=errors[0].message)
    )
