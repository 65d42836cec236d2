"""What each planner is charged for, on one core, and what our own setup takes beside it."""

import os

from benchmarks.common import DATA, markdown, write_results
from planning import load_scenario
from planning.encodings.catalog import ENCODINGS
from planning.planners.adapters import ADAPTERS
from planning.planners.planner import Launch
from planning.runs.instance import Instance
from planning.runs.run import run_task
from planning.runs.scenario_task import ScenarioTask
from planning.runtime.limits import Limits

SECONDS = 6
RUNS = (
    ("tamer", "fm3_5", "graph"),
    ("aries", "fm3_11", "graph"),
    ("aries", "fm3_11", "timetable"),
    ("enhsp", "fm3_5", "classical"),
    ("fast-downward", "fm3_5", "classical"),
    ("kairos", "fm3_5", "timetable"),
)
KEYS = ("status", "outcome", "setup_seconds", "seconds", "cpu_seconds", "peak_memory")


def row(name, instance, encoding):
    planner = ADAPTERS[name]
    scenario = load_scenario(DATA / "repositioning" / f"{instance}.json")
    task = ScenarioTask(Instance(scenario), ENCODINGS[encoding], tighten=True, dialect=planner.dialect)
    launch = Launch(Limits(SECONDS), threads=1)
    result = run_task(task, planner, launch, stop_at_optimum=False).to_dict()
    label = f"{name} {planner.own_version() or ''}".strip()
    return [label, instance, f"`{encoding}`", *(result[key] for key in KEYS)]


def main():
    rows = [row(*run) for run in RUNS]
    conditions = (
        f"One run each, as an experiment makes it: a limit of {SECONDS} s, on one core. Memory is "
        f"in MB. The machine was shared, with a load average of {os.getloadavg()[0]:.1f}. Other "
        "work lengthens the wall times, and so lowers `cpu_seconds` as a share of `seconds`."
    )
    header = ["planner", "instance", "encoding", *(f"`{key}`" for key in KEYS)]
    write_results("charging", "What a planner is charged for", conditions, markdown(header, rows))


if __name__ == "__main__":
    main()
