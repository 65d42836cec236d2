"""Every installed planner on every encoding that it reads, on the public instances.

TemPEST is left out, as it has solved nothing with more than one vessel.
"""

from functools import cache

from benchmarks.common import DATA, PUBLIC, markdown, remembered, write_results
from benchmarks.runs import cell, measure_run
from planning import load_scenario
from planning.encodings.catalog import ENCODINGS
from planning.planners.adapters import ADAPTERS
from planning.runs.pairing import encodings_for

SECONDS = 5
PAIRS = [
    (name, encoding)
    for encoding in ENCODINGS
    for name, planner in ADAPTERS.items()
    if planner.locate() and name != "tempest" and encoding in encodings_for(planner)
]
UNTIGHTENED = [pair for pair in PAIRS if pair in (("kairos", "timetable"), ("kairos", "forward"), ("optic", "forward"))]


@cache
def public(name):
    return load_scenario(DATA / "repositioning" / f"{name}.json")


def runs_of(planner, encoding, *, tighten):
    def measure(name):
        return lambda: measure_run(public(name), planner, encoding, seconds=SECONDS, tighten=tighten)

    return [remembered(f"planners/{planner}-{encoding}-{name}-{tighten}", measure(name)) for name in PUBLIC]


def main():
    tightened = {pair: runs_of(*pair, tighten=True) for pair in PAIRS}
    untightened = {pair: runs_of(*pair, tighten=False) for pair in UNTIGHTENED}
    rows = []
    for (planner, encoding), runs in tightened.items():
        sees_cost = "yes" if all(run["sees_cost"] for run in runs) else "no"
        rows.append([planner, encoding, ADAPTERS[planner].dialect.costs, sees_cost, *map(cell, runs)])

    names = [f"{name} ({len(public(name).vessels)})" for name in PUBLIC]
    versions = ", ".join(f"{name} {ADAPTERS[name].own_version() or '(no version)'}" for name in dict(PAIRS))
    with_invalid = [" on ".join(pair) for pair, runs in tightened.items() if any(run["invalid"] for run in runs)]
    write_results(
        "planners",
        "Planners and encodings",
        f"One run for each cell, held to one core, with seed 1, 4 GB and {SECONDS} s, on a "
        f"machine that was doing other work. Planners: {versions}. OPTIC is [compiled with -O2](../docs/optic.md).",
        "A cell gives the `gap` of the best plan, which is that of its route at the best speeds, and the time at which "
        "that plan appeared. A run was stopped once it had reached the known optimum. For Tamer and Aries, the time "
        "leaves out unified-planning's reading of the PDDL. The number of vessels is in brackets. "
        f"Invalid plans came from: {', '.join(with_invalid) or 'none'}.",
        markdown(["planner", "encoding", "dialect", "sees cost", *names], rows),
        "## Tightening\n\nThe same runs with `--untightened`.",
        markdown(["planner", "encoding", *names], [[*pair, *map(cell, runs)] for pair, runs in untightened.items()]),
    )


if __name__ == "__main__":
    main()
