"""A scenario in one encoding. A plan is valid when the native evaluator and the PDDL validators all accept it."""

import math
from dataclasses import replace

from planning.encodings.base import Encoding, Pddl
from planning.errors import ToolError
from planning.formats.files import PathLike
from planning.pddl.dialect import FULL_PDDL, Costs, Dialect, Feature, Metric
from planning.pddl.plan import Plan, actions_of
from planning.repositioning.evaluator import evaluate
from planning.repositioning.retiming import retime
from planning.runs.instance import PROOF_SECONDS, Instance
from planning.runs.result import Objective, Result, gap_between, is_optimal
from planning.runs.task import Task, violation_of, with_plan, with_ruling, without_verdict
from planning.status import Status
from planning.validators.panel import Rules, judge, smaller_epsilon_note
from planning.validators.verdict import Verdict
from planning.violation import Violation

UNTIGHTENED = (
    "The plan makes a choice that tightening drops, so it was checked against the untightened PDDL."
)
_ONLY_NATIVE = "The checks disagree: the itinerary keeps every rule of the scenario, but the plan is not valid PDDL."
_ONLY_PDDL = "The checks disagree: the PDDL validators accept the plan, but it breaks a rule of the scenario."

# What rounding to whole numbers can hide for each vessel: so many dollars, or this share of a large cost.
_WHOLE_DOLLARS = 2.0
_WHOLE_SHARE = 1e-5
_SURPLUS_STEPS = 1000


def objective_of(encoding: type[Encoding], dialect: Dialect) -> Objective:
    if dialect.metric is Metric.MAKESPAN:
        return Objective.MAKESPAN
    if encoding.plans_speeds and dialect.costs is Costs.EXACT:
        return Objective.ROUTE
    return Objective.COST


class ScenarioTask(Task):
    def __init__(
        self,
        instance: Instance,
        encoding: type[Encoding],
        *,
        tighten: bool | None,
        dialect: Dialect = FULL_PDDL,
    ) -> None:
        """With `tighten` None, a plan may be for either model."""
        encoding.check_dialect(dialect)
        self.instance = instance
        self.encoding = instance.encoding(encoding)
        self.tighten = tighten
        self.dialect = dialect
        self.objective = objective_of(encoding, dialect)
        self.has_exact_costs = encoding.has_exact_costs(dialect)

    @property
    def needs(self) -> frozenset[Feature]:
        return self.encoding.needs

    def pddl(self) -> Pddl:
        return self.encoding.rendered(self.dialect, tighten=self.tighten is not False)

    def full_pddl(self) -> Pddl:
        return self.encoding.rendered(
            Dialect(metric=self.dialect.metric), tighten=self.tighten is not False
        )

    def restore(self, plan: Plan) -> Plan:
        """Nothing changes once every vessel has phased in, so a plan's end time is dropped."""
        return self.encoding.restore(actions_of(plan), self.dialect)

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
        return replace(
            result,
            dialect=self.dialect.costs.value,
            objective=self.objective.value,
            sees_cost=sees_cost,
        )

    def is_best_possible(self, result: Result) -> bool:
        scored = self._scored_cost(result)
        return (
            self.objective is not Objective.MAKESPAN
            and scored is not None
            and is_optimal(scored, result.optimum)
        )

    def disproves_optimal(self, result: Result) -> bool:
        """A planner that was not shown the true cost may well be right about what it was shown."""
        scored = self._scored_cost(result)
        if not result.sees_cost or scored is None or result.optimum is None:
            return False
        tolerance = 2 * self.encoding.metric_bound()
        if self.dialect.integers:
            tolerance += len(self.instance.scenario.vessels) * max(
                _WHOLE_DOLLARS, _WHOLE_SHARE * abs(scored)
            )
        return not is_optimal(scored - tolerance, result.optimum)

    def _scored_cost(self, result: Result) -> float | None:
        return result.retimed_cost if self.objective is Objective.ROUTE else result.cost

    def draw_itinerary(self, result: Result, path: PathLike) -> None:
        self.instance.draw(result.itinerary, path)

    def blank(self, status: Status) -> Result:
        solution, notes = self.instance.solution, []
        if solution.status is Status.INFEASIBLE:
            notes.append(f"The scenario has no plan at all. {solution.reason}")
        elif solution.optimum is None:
            notes.append(f"The optimum was not proved in {PROOF_SECONDS} s, so there is no gap.")
        name, encoding = self.instance.scenario.name, self.encoding.name
        return Result(
            status=status,
            scenario=name,
            encoding=encoding,
            optimum=solution.optimum,
            notes=tuple(notes),
        )

    def preview(self, plan: Plan) -> Result:
        """The native verdict alone."""
        if self._is_too_long(plan):
            error = Violation(
                "sequence", f"the plan has {len(plan):,} steps, far more than its vessels can take"
            )
            return replace(self.blank(Status.INVALID_PLAN), valid=False, errors=(error,))
        graph, decoded = self.instance.graph, self.encoding.decode(plan)
        evaluation = evaluate(graph, decoded.itinerary)
        if errors := decoded.errors + evaluation.errors:
            # A step that merely names the wrong entry says nothing new where the evaluator blames the same line.
            blamed = {error.line for error in evaluation.errors}
            errors = tuple(
                e for e in errors if not (e.rule == "step" and e.vessel and e.line in blamed)
            )
            calls = {step.line: step.call for step in plan if step.line}
            errors = tuple(replace(error, step=calls.get(error.line or 0)) for error in errors)
            return replace(
                self.blank(Status.INVALID_PLAN),
                valid=False,
                errors=errors,
                itinerary=decoded.itinerary,
            )
        cost, retimed = evaluation.cost, evaluate(graph, retime(graph, decoded.itinerary)).cost
        solution = self.instance.solution
        bound = -math.inf if solution.lower_bound is None else solution.lower_bound
        if cost is None or retimed is None or not is_optimal(bound, retimed):
            raise ToolError(
                f"A plan costs {retimed}, below the bound {bound}. Please report this bug."
            )
        if solution.status is Status.INFEASIBLE:
            raise ToolError(
                "A plan is valid for a scenario that was proved infeasible. Please report this bug."
            )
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

    def check(self, plan: Plan, rules: Rules) -> Result:
        native = self.preview(plan)
        if self._is_too_long(plan):
            return with_plan(native, plan)
        pddl = self.encoding.render_to_check(
            plan, tighten=self.tighten is not False, metric=self.dialect.metric
        )
        ruling = judge(pddl.domain, pddl.problem, plan, rules)
        if self.tighten is None and ruling.valid is not True and ruling.rejections:
            pddl = self.encoding.render_to_check(plan, tighten=False, metric=self.dialect.metric)
            ruling = judge(pddl.domain, pddl.problem, plan, rules)
            native = replace(native, notes=(*native.notes, UNTIGHTENED)) if ruling.valid else native
        if not native.valid:
            native = replace(native, notes=(*native.notes, _ONLY_PDDL)) if ruling.valid else native
            return with_ruling(native, ruling)
        if ruling.valid:
            return with_ruling(replace(native, metric=ruling.metric), ruling)

        advice = (
            smaller_epsilon_note(pddl.domain, pddl.problem, plan, rules) if ruling.counted else []
        )
        result = replace(self.blank(Status.INVALID_PLAN), itinerary=native.itinerary)
        if ruling.valid is None:
            return with_ruling(
                without_verdict(replace(result, notes=(*result.notes, *advice)), ruling), ruling
            )
        errors = (self._violation(ruling.rejections[0]),)
        notes = (*native.notes, _ONLY_NATIVE, *advice)
        return with_ruling(replace(result, valid=False, errors=errors, notes=notes), ruling)

    def _is_too_long(self, plan: Plan) -> bool:
        """No vessel has more than nine steps. Far longer plans would only be slow to list the faults of."""
        return len(plan) > _SURPLUS_STEPS + 10 * len(self.instance.scenario.vessels)

    def _violation(self, rejection: Verdict) -> Violation:
        vessel, time = self.encoding.whereabouts(rejection.step) if rejection.step else (None, None)
        return replace(violation_of(rejection), vessel=vessel, time=time)
