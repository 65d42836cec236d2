"""What `compare` costs beyond the planners, and how long a large report takes."""

import csv
import json
import os
import random
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import DATA, linerplan, markdown, write_results
from planning.experiments.manifest import Manifest, read_manifest, write_manifest

FURTHER_RUNS = 20


class Overhead(NamedTuple):
    """The seconds of a `compare` that were not the planner's, and the mean plans of a run."""

    seconds: float
    plans: float


def beyond_the_planner(scenario: str | Path, encoding: str, runs: int, out: Path) -> Overhead:
    """Run Kairos with this many seeds, one run at a time."""
    seeds = ",".join(map(str, range(runs)))
    options = ["--planners", "kairos", "--encodings", encoding, "--seeds", seeds]
    limits = ["--workers", 1, "--time-limit", 0.5]
    whole = linerplan("compare", scenario, *options, *limits, "--out", out)
    rows = list(csv.DictReader((out / "runs.csv").read_text().splitlines()))
    planner_seconds = sum(float(row["seconds"]) for row in rows)
    plans = sum(int(row["plans"]) for row in rows)
    return Overhead(whole.seconds - planner_seconds, plans / runs)


def overhead_row(scenario: str | Path, encoding: str, out: Path) -> list[str]:
    """The overhead of the first run, and that of each further one."""
    one = beyond_the_planner(scenario, encoding, 1, out.with_suffix(".one"))
    many = beyond_the_planner(scenario, encoding, FURTHER_RUNS + 1, out)
    further = (many.seconds - one.seconds) / FURTHER_RUNS
    figures = [f"{many.plans:.1f}", f"{one.seconds:.1f}", f"{further:.2f}"]
    return [Path(scenario).stem, encoding, *figures]


def large_manifest(small: Manifest) -> Manifest:
    """10,000 runs: 250 instances, four planners, two encodings and five seeds."""
    planner = small.planners[0]
    instance = small.instances[0]
    planners = [planner.model_copy(update={"name": f"planner-{n}"}) for n in range(4)]
    instances = [instance.model_copy(update={"name": f"instance-{n}"}) for n in range(250)]
    parts = {
        "planners": tuple(planners),
        "instances": tuple(instances),
        "encodings": ("forward", "reversed"),
        "seeds": tuple(range(5)),
    }
    return small.model_copy(update=parts)


def store_large_experiment(small: Path, out: Path) -> None:
    """Fill `out` with copies of real results, whose times vary so that the charts are full."""
    texts = [path.read_text() for path in sorted(small.glob("runs/*/*/*/result.json"))]
    manifest = large_manifest(read_manifest(small))
    write_manifest(out, manifest)
    rng = random.Random(1)
    for number, job in enumerate(manifest.jobs()):
        result = json.loads(texts[number % len(texts)])
        factor = rng.uniform(0.1, 1)
        for plan in result["plans"]:
            plan["seconds"] *= factor
        (out / job.folder).mkdir(parents=True)
        (out / job.folder / "result.json").write_text(json.dumps(result))


def report_row(folder: Path) -> list[str]:
    """The cost of a report with one comparison of two configurations."""
    before = children_cpu_seconds()
    run = linerplan("report", folder, "--versus", "planner-0/forward,planner-1/forward", "--json")
    cpu_seconds = children_cpu_seconds() - before
    html_megabytes = (folder / "report.html").stat().st_size / 2**20
    times = [f"{run.seconds:.1f}", f"{cpu_seconds:.1f}"]
    return [f"{run.answer['runs']:,}", *times, f"{run.megabytes:.0f}", f"{html_megabytes:.1f}"]


def children_cpu_seconds() -> float:
    """The CPU time of all the commands that have ended."""
    times = os.times()
    return times.children_user + times.children_system


def load_sentence() -> str:
    """Whether the machine had other work, which lengthens the wall times."""
    _, load, _ = os.getloadavg()
    other_work = "The machine was doing other work. " if load > 1.5 else ""
    return f"{other_work}The load average over the last five minutes was {load:.1f}."


def main() -> None:
    """Measure, and write results/experiments.md."""
    public = DATA / "repositioning" / "fm3_11.json"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        overheads = [
            overhead_row("two-vessels", "graph", folder / "small"),
            overhead_row(public, "forward", folder / "forward"),
            overhead_row(public, "graph", folder / "graph"),
        ]
        store_large_experiment(folder / "graph", folder / "large")
        report = report_row(folder / "large")
    overhead_header = ["instance", "encoding", "plans a run", "first run, s", "each further run, s"]
    write_results(
        "experiments",
        "The cost of experiments",
        load_sentence(),
        "## Overhead",
        "All the time of `compare` but the planner's, for Kairos with one seed and with "
        f"{FURTHER_RUNS} more, one run at a time. The first run includes the start, the optimum "
        "and the report. Every plan is validated.",
        markdown(overhead_header, overheads),
        "## Report",
        "`report` on copies of the last row's results, with varied times. It compares two "
        "configurations, and writes every table and figure.",
        markdown(["runs", "seconds", "CPU seconds", "peak MB", "MB of HTML"], [report]),
    )


if __name__ == "__main__":
    main()
