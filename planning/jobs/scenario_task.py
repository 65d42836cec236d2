"""A scenario in one encoding. A plan is valid when the native evaluator and the PDDL validators all accept it."""

import math
from dataclasses import replace

from planning.encodings.base import Encoding, Pddl
from planning.errors import ToolError
from planning.jobs.instance import PROOF_SECONDS, Instance
from planning.jobs.result import Objective, Result, gap_between, is_optimal
from planning.jobs.tasks import UNDECIDED, Task, with_ruling
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect, Metric
from planning.pddl.plan import Plan
from planning.repositioning.evaluator import evaluate
from planning.repositioning.retiming import retime
from planning.status import Status
from planning.validators.panel import Ruling, judge, smaller_epsilon_note
from planning.violation import Violation

UNTIGHTENED = "The plan makes a choice that tightening drops, so it was checked against the untightened PDDL."
_ONLY_NATIVE = "The checks disagree: the itinerary keeps every rule of the scenario, but the plan is not valid PDDL."
_ONLY_PDDL = "The checks disagree: the PDDL validators accept the plan, but it breaks a rule of the scenario."

# What rounding to whole numbers can hide for each vessel: so many dollars, or this share of a large cost.
_WHOLE_DOLLARS = 2.0
_WHOLE_SHARE = 1e-5


def objective_of(encoding: type[Encoding], dialect: Dialect) -> Objective:
    if dialect.metric is Metric.MAKESPAN:
        return Objective.MAKESPAN
    if encoding.plans_speeds and dialect.costs is Costs.EXACT:
        return Objective.ROUTE
    return Objective.COST


class ScenarioTask(Task):
    def __init__(
        self, instance: Instance, encoding: type[Encoding], *, tighten: bool | None, dialect: Dialect = FULL_PDDL
    ) -> None:
        """With `tighten` None, a plan may be for either model."""
        encoding.check_dialect(dialect)
        self.instance = instance
        self.encoding = instance.encoding(encoding)
        self.tighten = tighten
        self.dialect = dialect
        self.needs = encoding.needs
        self.objective = objective_of(encoding, dialect)
        self.has_exact_costs = encoding.has_exact_costs(dialect)

    def pddl(self) -> Pddl:
        return self.encoding.rendered(self.dialect, tighten=self.tighten is not False)

    def full_pddl(self) -> Pddl:
        return self.encoding.rendered(Dialect(metric=self.dialect.metric), tighten=self.tighten is not False)

    def restore(self, plan: Plan) -> Plan:
        return self.encoding.restore(plan, self.dialect)

    def price(self, result: Result) -> tuple[float, ...]:
        """What the planner was asked for comes first, and the cost as written breaks ties."""
        cost = result.cost or 0.0
        if self.objective is Objective.MAKESPAN:
            return result.metric or 0.0, cost
        if self.objective is Objective.ROUTE:
            return result.retimed_cost or 0.0, cost
        return (cost,)

    def with_objective(self, result: Result, *, heeds_metric: bool) -> Result:
        sees_cost = heeds_metric and self.encoding.shows_true_cost(self.dialect)
        return replace(result, dialect=self.dialect.costs.value, objective=self.objective.value, sees_cost=sees_cost)

    def is_best_possible(self, result: Result) -> bool:
        scored = self._scored_cost(result)
        return self.objective is not Objective.MAKESPAN and scored is not None and is_optimal(scored, result.optimum)

    def disproves_optimal(self, result: Result) -> bool:
        """A planner that was not shown the true cost may well be right about what it was shown."""
        scored = self._scored_cost(result)
        if not result.sees_cost or scored is None or result.optimum is None:
            return False
        tolerance = 2 * self.encoding.metric_bound()
        if self.dialect.integers:
            tolerance += len(self.instance.scenario.vessels) * max(_WHOLE_DOLLARS, _WHOLE_SHARE * abs(scored))
        return not is_optimal(scored - tolerance, result.optimum)

    def _scored_cost(self, result: Result) -> float | None:
        return result.retimed_cost if self.objective is Objective.ROUTE else result.cost

    def blank(self, status: Status) -> Result:
        solution, notes = self.instance.solution, []
        if solution.status is Status.INFEASIBLE:
            notes.append(f"The scenario has no plan at all. {solution.reason}")
        elif solution.optimum is None:
            notes.append(f"The optimum was not proved in {PROOF_SECONDS} s, so there is no gap.")
        name, encoding = self.instance.scenario.name, self.encoding.name
        return Result(status=status, scenario=name, encoding=encoding, optimum=solution.optimum, notes=tuple(notes))

    def preview(self, plan: Plan) -> Result:
        """The native verdict alone."""
        graph, decoded = self.instance.graph, self.encoding.decode(plan)
        evaluation = evaluate(graph, decoded.itinerary)
        if errors := decoded.errors + evaluation.errors:
            # A step that merely names the wrong entry says nothing new where the evaluator blames the same line.
            blamed = {error.line for error in evaluation.errors}
            errors = tuple(e for e in errors if not (e.rule == "step" and e.vessel and e.line in blamed))
            return replace(self.blank(Status.INVALID_PLAN), valid=False, errors=errors, itinerary=decoded.itinerary)
        cost, retimed = evaluation.cost, evaluate(graph, retime(graph, decoded.itinerary)).cost
        solution = self.instance.solution
        bound = -math.inf if solution.lower_bound is None else solution.lower_bound
        if cost is None or retimed is None or not is_optimal(bound, retimed):
            raise ToolError(f"A plan costs {retimed}, below the bound {bound}. Please report this bug.")
        if solution.status is Status.INFEASIBLE:
            raise ToolError("A plan is valid for a scenario that was proved infeasible. Please report this bug.")
        return replace(
            self.blank(Status.OPTIMAL if is_optimal(cost, solution.optimum) else Status.SOLVED),
            valid=True,
            cost=cost,
            retimed_cost=retimed,
            gap=gap_between(retimed, solution.optimum),
            cost_gap=gap_between(cost, solution.optimum),
            costs=evaluation.costs,
            itinerary=decoded.itinerary,
        )

    def check(self, plan: Plan, epsilon: float) -> Result:
        native = self.preview(plan)
        pddl = self.encoding.render_to_check(plan, tighten=self.tighten is not False, metric=self.dialect.metric)
        ruling = judge(pddl.domain, pddl.problem, plan, epsilon)
        if self.tighten is None and ruling.valid is False:
            pddl = self.encoding.render_to_check(plan, tighten=False, metric=self.dialect.metric)
            ruling = judge(pddl.domain, pddl.problem, plan, epsilon)
            native = replace(native, notes=(*native.notes, UNTIGHTENED)) if ruling.valid else native
        if not native.valid:
            native = replace(native, notes=(*native.notes, _ONLY_PDDL)) if ruling.valid else native
            return with_ruling(native, ruling, epsilon)
        if ruling.valid:
            return with_ruling(replace(native, metric=ruling.metric), ruling, epsilon)
        if ruling.valid is None:
            result = replace(self.blank(Status.CRASHED), reason=UNDECIDED, itinerary=native.itinerary)
            return with_ruling(result, ruling, epsilon)
        notes = (*native.notes, _ONLY_NATIVE, *smaller_epsilon_note(pddl.domain, pddl.problem, plan, epsilon))
        result = replace(self.blank(Status.INVALID_PLAN), valid=False, itinerary=native.itinerary, notes=notes)
        return with_ruling(replace(result, errors=(self._rejection(ruling),)), ruling, epsilon)

    def _rejection(self, ruling: Ruling) -> Violation:
        verdict = next(each for each in ruling.verdicts if each.valid is False)
        step = ruling.blamed(verdict)
        vessel, time = self.encoding.whereabouts(step) if step else (None, None)
        return Violation("pddl", f"{verdict.validator}: {verdict.message}", vessel, time, step.line if step else None)
