"""`validate_pddl`: the verdict on a plan for any PDDL.

This imports little, because starting up is most of its time.
"""

from planning.api.arguments import checks_arguments
from planning.errors import InputError
from planning.formats.files import PathLike, require_picture
from planning.runs.pddl_task import PddlTask
from planning.runs.pictures import draw_gantt
from planning.runs.plan_file import judge_file
from planning.runs.result import Result
from planning.runs.sources import epsilon_stated_by, holds_domain_and_problem, plans_from
from planning.validators.panel import rules_for
from planning.validators.ruling import DEFAULT_EPSILON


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
    """Judge a plan for any PDDL by every installed validator, or the best of several plans.

    Args:
        domain: A path or PDDL text. Or a `Pddl` or a unified-planning `Problem`, which holds the
            problem too: then call `validate_pddl(pddl, plan)`.
        problem: A path or PDDL text.
        plan: The path of a plan or a planner's log, its text, a `Result`, or a unified-planning
            `Plan`.
        epsilon: The least separation of dependent steps, and the tolerance of durations. If you
            give none it is 0.001, and steps that are closer get only a note.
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
    usual_epsilon = epsilon_stated_by(domain) or DEFAULT_EPSILON
    rules = rules_for(epsilon=epsilon, validator=validator, usual_epsilon=usual_epsilon)
    task = PddlTask(domain, problem)
    best = judge_file(task, plans_from(plan, domain), rules)
    if picture is not None:
        draw_gantt(best.result, best.plan, picture)
    return best.result
