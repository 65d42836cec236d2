"""Seeded mutations of reference plans, in every encoding, through the native evaluator and VAL."""

import sys
from collections import Counter
from random import Random

from benchmarks.common import markdown, remembered, write_results
from planning.encodings.catalog import ENCODINGS
from planning.encodings.clock import MARGIN
from planning.pddl.dialect import FULL_PDDL
from planning.pddl.plan import in_time_order, plan_text
from tests.support.encodings import EXACT, feasible_instances, reference_plan, task_for, val_verdict
from tests.support.mutations import mutant

SCENARIOS = 280
MUTATIONS_EACH = 40
MODELS = {name: (name, FULL_PDDL) for name in ENCODINGS}
MODELS |= {f"{name}, exact": (name, EXACT) for name in ("forward", "reversed", "process")}
KINDS = ("both accept", "both reject", "VAL could not tell", "tolerance", "outside the route", "unexplained")


def kind_of(task, mutated):
    verdict = val_verdict(task.pddl(), mutated.plan)
    native = task.preview(in_time_order(task.restore(mutated.plan)))
    if verdict.valid:
        priced = native.retimed_cost if task.dialect == EXACT else native.cost
        is_right = native.valid and verdict.metric >= priced - task.encoding.metric_bound() - 0.01
        return "both accept" if is_right else "unexplained"
    if not native.valid:
        return "VAL could not tell" if verdict.valid is None else "both reject"
    # The evaluator calls the route lawful. Then VAL must accept that route once it is written afresh.
    afresh = task.encoding.encode(native.itinerary)
    if not val_verdict(task.full_pddl(), afresh).valid:
        return "unexplained"
    return "tolerance" if mutated.shift is not None and abs(mutated.shift) < MARGIN else "outside the route"


def measure(label, first, last):
    encoding, dialect = MODELS[label]
    kinds = Counter()
    for number, instance in list(enumerate(feasible_instances(SCENARIOS)))[first:last]:
        task = task_for(instance, encoding, tighten=False, dialect=dialect)
        rng = Random(f"{label} {number}")
        reference = reference_plan(task)
        for _ in range(MUTATIONS_EACH):
            mutated = mutant(reference, task, rng)
            kind = kind_of(task, mutated)
            kinds[kind] += 1
            if kind == "unexplained":
                print(f"{label}, scenario {number}:\n{plan_text(mutated.plan)}", file=sys.stderr)
    return kinds


def main():
    totals = {label: Counter() for label in MODELS}
    for first in range(0, SCENARIOS, 20):
        for label, total in totals.items():
            total.update(remembered(f"mutations/{label}-{first}", lambda: measure(label, first, first + 20)))  # noqa: B023
    totals["all"] = sum(totals.values(), Counter())
    rows = [[label, f"{total.total():,}", *(f"{total[kind]:,}" for kind in KINDS)] for label, total in totals.items()]
    write_results(
        "mutations",
        "The native evaluator against VAL",
        f"{totals['all'].total():,} mutations, of which {totals['all']['unexplained']} were unexplained.",
        f"Each of {SCENARIOS} seeded scenarios of one to three vessels has its optimal plan changed "
        f"{MUTATIONS_EACH} times in each model, in one way at a time: a step is moved, "
        "all later steps are moved, a duration or a name is "
        "changed, or a step is dropped. The PDDL is untightened, and ε is 0.001. Mutations can repeat.",
        markdown(["model", "mutations", *KINDS], rows),
        "A plan is valid only if both accept it. In the last four columns, they do not say the same.",
        "- **VAL could not tell**: for example, it met the undefined time of a leg that does not exist. "
        "The evaluator rejects the plan.\n"
        f"- **tolerance**: a time or a duration moved by less than {MARGIN}. The evaluator puts such a step "
        "[back on the schedule](../docs/encodings.md#time), and VAL finds it out of order or just outside its window.\n"
        "- **outside the route**: the route is still lawful, and VAL rejects what the evaluator "
        "[does not see](../docs/encodings.md#what-the-evaluator-sees), such as an envelope.\n"
        "- **unexplained**: VAL accepts a plan that the evaluator rejects or costs higher than the documented bound "
        "allows; or, in the two cases above, VAL also rejects the evaluator's route when that is encoded afresh.",
    )


if __name__ == "__main__":
    main()
