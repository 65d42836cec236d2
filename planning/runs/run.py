"""A planner on a task: run it, judge every plan that it offers, and say truly how it ended."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from planning.api.generate import write_pddl
from planning.formats.text import counted, decimal, money, percent
from planning.pddl.plan import Plan, in_time_order, numbered
from planning.planners.optic import warn_of_bad_build
from planning.planners.outcomes import Outcome
from planning.planners.planner import Launch, Planner
from planning.planners.run import Offer, Run, run_planner
from planning.runs.result import Result, attempt_of
from planning.runs.task import Task
from planning.runtime.programs import version_of
from planning.status import Status
from planning.validators.panel import Rules, installed_validators, rules_for

Progress = Callable[[str], None]

LOG = "planner.log"
_HEARTBEAT = 10  # seconds
_ENDINGS = {
    Outcome.TIME_LIMIT: "reached the time limit of {time} s",
    Outcome.MEMORY_LIMIT: "ran out of memory, with a limit of {memory} MB",
    Outcome.OUTPUT_LIMIT: "printed more than {output} MB, or wrote more than {disk} MB of files",
    Outcome.INTERRUPTED: "was interrupted",
    Outcome.CLAIMED_UNSOLVABLE: "says that the problem is unsolvable",
    Outcome.GAVE_UP: "gave up",
    Outcome.REJECTED_INPUT: "could not read the PDDL",
    Outcome.UNSUPPORTED_FEATURE: "does not support a feature of the PDDL",
    Outcome.CRASH: "crashed",
}


def run_task(
    task: Task,
    planner: Planner,
    launch: Launch,
    *,
    out: Path | None = None,
    stop_at_optimum: bool = True,
    validator: str | None = None,
    progress: Progress | None = None,
) -> tuple[Result, list[Result]]:
    """The result, and that of each plan. `out` gets the PDDL and the log."""
    validators = installed_validators()
    pddl = task.pddl()
    pddl = replace(pddl, problem=planner.reorder_problem(pddl.problem))
    launch = replace(
        launch,
        features=task.needs,
        has_metric=":metric" in pddl.problem.lower(),
        exact_costs=task.has_exact_costs,
    )
    if out:
        write_pddl(pddl, out)
        if pddl.notes:
            write_pddl(task.full_pddl(), out / "full")
    rules = rules_for(epsilon=None, validator=validator, usual_epsilon=planner.epsilon)
    judge = _Judge(task, rules, stop_at_optimum, progress or (lambda _: None))
    with tempfile.TemporaryDirectory(prefix="linerplan-", ignore_cleanup_errors=True) as scratch:
        folder, log = Path(scratch, "run"), (out or Path(scratch)) / LOG
        run = run_planner(planner, pddl.domain, pddl.problem, folder, log, launch, judge.watch)
    # A plan that fails because we stopped the planner in the middle of it is not the planner's fault.
    judged = [(offer, judge.check(offer.plan)) for offer in run.offers]
    judged = [
        (offer, result) for offer, result in judged if result.valid or (offer.whole and offer.plan)
    ]
    results = [result for _, result in judged]
    result = results[task.best(results)] if results else task.blank(run.outcome.status)
    versions = {
        name: version_of(name)
        for name in ("linerplan", *(each.distribution for each in validators))
    }
    result = replace(
        result,
        reason=result.reason or _ending(planner, run, launch, result),
        seconds=round(run.seconds, 3),
        plans=tuple(attempt_of(result, round(offer.seconds, 3)) for offer, result in judged),
        notes=(*pddl.notes, *run.notes, *result.notes),
        planner=planner.name,
        outcome=run.outcome.value,
        evidence=run.evidence,
        peak_memory=round(run.peak_memory, 1),
        command=run.command,
        versions={
            name: version
            for name, version in (versions | {planner.name: planner.version()}).items()
            if version
        },
    )
    result = task.with_objective(
        result, heeds_metric=not run.dropped_metric and planner.heeds(pddl.domain)
    )
    return _with_claims(task, planner, result, run), results


class _Judge:
    def __init__(self, task: Task, rules: Rules, stop_at_optimum: bool, progress: Progress) -> None:
        self.task, self.rules, self.stop_at_optimum, self.progress = (
            task,
            rules,
            stop_at_optimum,
            progress,
        )
        self.results: dict[Plan, Result] = {}
        self.best: tuple[float, ...] | None = None
        self.spoke = 0.0

    def check(self, plan: Plan) -> Result:
        if plan not in self.results:
            # Lines are counted as in the plan file that is kept, not as in the log.
            self.results[plan] = self.task.check(self._restored(plan), self.rules)
        return self.results[plan]

    def watch(self, seconds: float, offers: list[Offer]) -> bool:
        for offer in offers:
            seen = self.task.preview(self._restored(offer.plan))
            if (
                seen is None
                or seen.cost is None
                or (self.best is not None and self.task.price(seen) >= self.best)
            ):
                continue
            self.best, self.spoke = self.task.price(seen), seconds
            gap = "" if seen.gap is None else f", gap {percent(seen.gap)}"
            gap += " at best speeds" if gap and seen.retimed_cost != seen.cost else ""
            self.progress(f"{offer.seconds:6.1f} s  a plan of cost {money(seen.cost)}{gap}")
            if (
                self.stop_at_optimum
                and self.task.is_best_possible(seen)
                and self.check(offer.plan).valid
            ):
                return True
        if seconds - self.spoke >= _HEARTBEAT:
            self.spoke = seconds
            self.progress(f"{seconds:6.1f} s  still searching")
        return False

    def _restored(self, plan: Plan) -> Plan:
        return numbered(in_time_order(self.task.restore(plan)))


def _ending(planner: Planner, run: Run, launch: Launch, result: Result) -> str | None:
    has_plan = result.plan is not None
    if run.outcome is Outcome.FINISHED and not has_plan:
        return f"{planner.name} reports success, but no steps were found. If it writes them to a file, set `plans`."
    if run.outcome is Outcome.REACHED_OPTIMUM and result.status is Status.SOLVED:
        return f"{planner.name} was stopped, as it has found the best route. It was not asked for the best speeds."
    if run.outcome not in _ENDINGS:
        return None
    limits = launch.limits
    what = _ENDINGS[run.outcome].format(
        time=decimal(limits.time), memory=limits.memory, output=limits.output, disk=limits.disk
    )
    return f"{planner.name} {what}." if has_plan else f"{planner.name} found no plan: it {what}."


def _with_claims(task: Task, planner: Planner, result: Result, run: Run) -> Result:
    notes, claim = list(result.notes), None
    invalid = sum(attempt.valid is False for attempt in result.plans)
    if result.valid and invalid:
        notes.append(f"{result.planner} also offered {counted(invalid, 'invalid plan')}.")
    if result.valid and (
        disputed := sum(each.disputed and each.valid is None for each in result.plans)
    ):
        notes.append(
            f"{result.planner} also offered {counted(disputed, 'plan')} on which the validators disagree."
        )
    if run.outcome is Outcome.CLAIMED_UNSOLVABLE and (result.optimum is not None or result.valid):
        claim = "unsolvable"
        proof = "" if result.optimum is None else f": a plan of cost {money(result.optimum)} exists"
        notes.append(f"{result.planner} is wrong to say unsolvable{proof}.")
    elif run.claims_optimal and task.disproves_optimal(result):
        claim = "optimal"
        notes.append(
            f"{result.planner} calls its plan optimal, but the optimum is {money(result.optimum or 0)}."
        )
    notes += warn_of_bad_build(
        planner, wrongly_unsolvable=claim == "unsolvable", invalid_plans=invalid
    )
    return replace(result, notes=tuple(notes), false_claim=claim)
