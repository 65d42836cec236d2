"""How close planners come to the optimum in the models with a clock, once they are shown the true cost."""

from dataclasses import dataclass
from functools import cache

from benchmarks.common import DATA, PUBLIC, markdown, remembered, write_results
from benchmarks.runs import cell, measure_run
from planning import load_scenario, random_scenario
from planning.planners.adapters import ADAPTERS

# By vessels and seed. The models were tuned on seeds 1 to 3.
GENERATED = ((4, 11), (6, 12), (8, 13))
GENERATED_SECONDS = 30


@dataclass(frozen=True)
class Row:
    planner: str
    encoding: str
    costs: str
    seconds: int


ROWS = (
    Row("kairos", "forward", "exact", seconds=120),
    Row("kairos", "reversed", "exact", seconds=120),
    Row("kairos", "timetable", "exact", seconds=60),
    Row("lpg", "timetable", "exact", seconds=60),
    Row("kairos", "process", "exact", seconds=30),
    Row("kairos", "forward", "constant", seconds=15),
    Row("kairos", "process", "constant", seconds=15),
)


@cache
def public(name):
    return load_scenario(DATA / "repositioning" / f"{name}.json")


def generated(vessels, seed):
    return random_scenario("repositioning", seed=seed, vessels=vessels, sos=3, equipment=2)


def run(row, name, scenario, seconds):
    def measure():
        return measure_run(scenario, row.planner, row.encoding, costs=row.costs, seconds=seconds)

    return remembered(f"true_costs/{row.planner}-{row.encoding}-{row.costs}-{name}", measure)


def main():
    on_public = []
    for row in ROWS:
        cells = [cell(run(row, name, public(name), row.seconds)) for name in PUBLIC]
        on_public.append([row.planner, row.encoding, row.costs, f"{row.seconds} s", *cells])
    on_generated = []
    for row in ROWS:
        if row.costs == "exact":
            runs = [run(row, f"{size}-{seed}", generated(size, seed), GENERATED_SECONDS) for size, seed in GENERATED]
            on_generated.append([row.planner, row.encoding, *map(cell, runs)])

    names = [f"{name} ({len(public(name).vessels)})" for name in PUBLIC]
    versions = ", ".join(f"{name} {ADAPTERS[name].version()}" for name in dict.fromkeys(row.planner for row in ROWS))
    write_results(
        "true_costs",
        "Planners that are shown the true cost",
        f"One run for each cell, with one thread and seed 1, on a machine that was doing other work. {versions}. "
        "A cell gives the `gap` of the best plan, which is that of its route at the best speeds, and the time at which "
        "that plan appeared. A run was stopped once it had reached the known optimum; no planner proved it.",
        "## The public instances\n\nThe number of vessels is in brackets. "
        "Under `constant`, Kairos is not shown the true cost.",
        markdown(["planner", "encoding", "costs", "limit", *names], on_public),
        "## Generated scenarios\n\n`random --sos 3 --equipment 2`, "
        f"with seeds that no tuning used, at {GENERATED_SECONDS} s.",
        markdown(["planner", "encoding", *(f"{size} vessels, seed {seed}" for size, seed in GENERATED)], on_generated),
    )


if __name__ == "__main__":
    main()
