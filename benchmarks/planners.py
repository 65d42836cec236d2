"""Every installed planner on every encoding that it reads, on the public instances and their cuts."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from benchmarks.common import DATA, PUBLIC, markdown, remembered, write_results
from planning import load_scenario
from planning.encodings.catalog import ENCODINGS
from planning.jobs.instance import Instance
from planning.jobs.pairing import encodings_for
from planning.jobs.running import run_task
from planning.jobs.scenario_task import ScenarioTask
from planning.limits import Limits
from planning.planners.adapters import ADAPTERS
from planning.planners.planner import Launch
from planning.text import percent

CUT_SECONDS, FULL_SECONDS = 5, 15
WORKERS = int(os.environ.get("WORKERS", 2))
PAIRS = [
    (name, encoding)
    for encoding in ENCODINGS
    for name, planner in ADAPTERS.items()
    if planner.locate() and encoding in encodings_for(planner)
]
UNTIGHTENED = [pair for pair in PAIRS if pair[0] in ("kairos", "optic") and pair[1] in ("forward", "reversed")]


@cache
def whole(name):
    return load_scenario(DATA / "repositioning" / f"{name}.json")


def run(planner, encoding, name, vessels, tighten):
    def measure():
        instance = Instance(whole(name).model_copy(update={"vessels": whole(name).vessels[:vessels]}))
        task = ScenarioTask(instance, ENCODINGS[encoding], tighten=tighten)
        limit = FULL_SECONDS if vessels == len(whole(name).vessels) else CUT_SECONDS
        result = run_task(task, ADAPTERS[planner], Launch(Limits(limit), threads=1))[0]
        valid = [each for each in result.plans if each.valid]
        best = min(valid, key=lambda each: each.cost, default=None)
        return {
            "status": result.status.value,
            "gap": result.gap,
            "first": valid[0].seconds if valid else None,
            "seconds": best.seconds if best else result.seconds,
            "claim": result.false_claim,
            "invalid": len(result.plans) - len(valid),
        }

    return remembered(f"planners/{planner}-{encoding}-{name}-{vessels}-{tighten}", measure)


def climb(planner, encoding, name, tighten):
    """Runs by the number of vessels: from one up to the first without a plan, and the full instance."""
    runs, fleet = {}, len(whole(name).vessels)
    for vessels in range(1, fleet):
        runs[vessels] = run(planner, encoding, name, vessels, tighten)
        if runs[vessels]["first"] is None:
            break
    return runs | {fleet: run(planner, encoding, name, fleet, tighten)}


def cell(found):
    if found is None:
        return ""
    word = percent(found["gap"]) if found["status"] == "solved" and found["gap"] is not None else found["status"]
    return f"{word}, {found['seconds']:.1f} s" + (f" (says {found['claim']})" if found["claim"] else "")


def largest(runs):
    return max((vessels for vessels, found in runs.items() if found["first"] is not None), default=0)


def main():
    jobs = [(*pair, name, True) for pair in PAIRS for name in PUBLIC]
    jobs += [(*pair, name, False) for pair in UNTIGHTENED for name in PUBLIC]
    with ThreadPoolExecutor(WORKERS) as pool:
        runs = dict(zip(jobs, pool.map(lambda job: climb(*job), jobs), strict=True))
    fleets = {name: len(whole(name).vessels) for name in PUBLIC}
    names = [f"{name} ({fleet})" for name, fleet in fleets.items()]
    full = [
        [
            *pair,
            *(cell(runs[*pair, name, True][fleet]) for name, fleet in fleets.items()),
            max(largest(runs[*pair, name, True]) for name in PUBLIC),
        ]
        for pair in PAIRS
    ]
    tightening = [
        [*pair, *(f"{largest(runs[*pair, name, False])} → {largest(runs[*pair, name, True])}" for name in PUBLIC)]
        for pair in UNTIGHTENED
    ]
    cuts = [
        f"### {name}\n\n"
        + markdown(
            ["planner", "encoding", *range(1, fleet)],
            ([*pair, *(cell(runs[*pair, name, True].get(size)) for size in range(1, fleet))] for pair in PAIRS),
        )
        for name, fleet in fleets.items()
    ]
    every = [found for climbed in runs.values() for found in climbed.values()]
    versions = ", ".join(f"{name} {ADAPTERS[name].version() or 'from source'}" for name in dict(PAIRS))
    write_results(
        "planners",
        "Planners and encodings",
        f"Two runs at a time, one thread each, seed 1, 4 GB; {FULL_SECONDS} s for a full instance and {CUT_SECONDS} s "
        f"for a cut. Planners: {versions}. A pair that is not listed is refused before launch.",
        "A cell gives the status, or the gap if that is `solved`, and the time at which the best plan appeared or the "
        "run ended. The gap is that of the route at its best speeds, so a `solved` plan can have a gap of 0%. "
        "A cut whose optimum is zero has no gap. "
        f"Of {len(every)} runs, {sum(each['invalid'] > 0 for each in every)} offered an invalid plan.",
        "## Full instances\n\nThe last column is the most vessels for which the pair found a plan.",
        markdown(["planner", "encoding", *names, "largest"], full),
        "## Tightening\n\nThe most vessels with a plan: untightened → tightened.",
        markdown(["planner", "encoding", *names], tightening),
        "## Cuts\n\nThe first so many vessels. After a cut without a plan, larger cuts are not run.",
        *cuts,
    )


if __name__ == "__main__":
    main()
