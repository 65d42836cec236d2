"""Do the bundled calibrated suites hold on seeds that their calibration never saw?"""

import math
import statistics
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from scipy.stats import spearmanr

import planning
from benchmarks.common import ROOT, markdown, write_results
from planning.experiments.calibration_runs import solving_time
from planning.experiments.manifest import read_manifest
from planning.experiments.store import stored_result
from planning.experiments.suite_catalog import suite_named
from planning.experiments.suite_file import Suite
from planning.repositioning.generator import Shape

TIME_LIMIT = 3
OTHER_SEEDS = (101, 102, 103)

# A planner's time to its first valid plan on each seed of each rung. Infinity if it had none.
Times = dict[Shape, list[float]]


class Calibrated(NamedTuple):
    """A bundled suite, and what it was calibrated for."""

    name: str
    encoding: str
    planners: tuple[str, ...]


SUITES = (
    Calibrated("forward-kairos-3s", "forward", ("kairos",)),
    Calibrated("timetable-kairos-lpg-3s", "timetable", ("kairos", "lpg")),
)


def folder_of(suite: Suite) -> Path:
    return ROOT / "build" / "benchmarks" / "calibrated" / suite.name


def conditions(suite: Suite) -> str:
    """How much of a core the planners had, and why runs had no plan."""
    folder = folder_of(suite)
    results = [stored_result(folder, job) for job in read_manifest(folder).jobs()]
    long_runs = [result for result in results if (result["seconds"] or 0) > 1]
    share = statistics.median(result["cpu_seconds"] / result["seconds"] for result in long_runs)
    failures = Counter(f"{result['planner']} {result['status']}" for result in results if not result["valid"])
    endings = ", ".join(f"{ending} ({count})" for ending, count in sorted(failures.items()))
    return (
        f"On the other seeds, the median run of over a second had {share:.0%} of a core. "
        f"Runs without a plan: {endings}."
    )


def measure(calibrated: Calibrated, suite: Suite) -> dict[str, Times]:
    """Each planner's times. Remove build/benchmarks/calibrated to measure afresh."""
    folder = folder_of(suite)
    planning.compare(
        list(suite.scenarios()),
        out=folder,
        planners=calibrated.planners,
        encodings=[calibrated.encoding],
        time_limit=TIME_LIMIT,
        workers=1,
        progress=print,
    )
    shape_of = {recipe.name: recipe.shape for recipe in suite.recipes}
    times: dict[str, Times] = {planner: {} for planner in calibrated.planners}
    for job in read_manifest(folder).jobs():
        rung = times[job.planner.name].setdefault(shape_of[job.instance.name], [])
        rung.append(solving_time(stored_result(folder, job)))
    return times


def summary_row(suite: Suite, planner: str, times: Times) -> list[object]:
    solved = []
    for rung, seconds in enumerate(times.values()):
        solved += [(rung, time) for time in seconds if math.isfinite(time)]
    correlation = spearmanr(solved).statistic
    total = len(suite.recipes)
    share = f"{len(solved)} of {total} ({len(solved) / total:.0%})"
    return [f"`{suite.name}`", planner, share, f"{correlation:.2f}"]


def rung_table(times: dict[str, Times]) -> str:
    header = ["rung", "vessels", "weeks", "ports", "sos", "equipment"]
    for planner in times:
        header += [f"{planner}: solved", "median seconds"]
    rows = []
    for rung, shape in enumerate(next(iter(times.values())), start=1):
        row = [rung, shape.vessels, shape.slots, shape.ports, shape.sos, shape.equipment]
        for own_times in times.values():
            median = statistics.median(own_times[shape])
            row.append(sum(map(math.isfinite, own_times[shape])))
            row.append(f"{median:.2f}" if math.isfinite(median) else "–")
        rows.append(row)
    return markdown(header, rows)


def main() -> None:
    summary = []
    sections = []
    for calibrated in SUITES:
        suite = suite_named(calibrated.name, OTHER_SEEDS)
        times = measure(calibrated, suite)
        summary += [summary_row(suite, planner, times[planner]) for planner in times]
        sections += [f"## {suite.name}", suite.description, conditions(suite)]
        sections.append(rung_table(times))
    write_results(
        "calibrated",
        "Calibrated suites on other seeds",
        f"The suites were calibrated on seeds 1 to 3, and are run here on {OTHER_SEEDS[0]} to "
        f"{OTHER_SEEDS[-1]}, one run at a time, for {TIME_LIMIT} s of wall time. Solved means a "
        "valid plan, and a time is that to the first one. The machine was shared with other work "
        "during both, so an idle one may solve more.",
        "The best planner should solve between a third and two thirds, and its time should grow "
        "along the ladder. The last column is Spearman's rank correlation of rung and time, over "
        "the solved instances.",
        markdown(["suite", "planner", "solved", "correlation"], summary),
        *sections,
    )


if __name__ == "__main__":
    main()
