"""What `compare` costs beyond the planners, and how long a large report takes."""

import csv
import shutil
import tempfile
from pathlib import Path

from benchmarks.common import DATA, linerplan, markdown, write_results
from planning.experiments.manifest import read_manifest, write_manifest

RUNS = 20


def beyond_the_planner(scenario, encoding, runs, out):
    options = ["--planners", "kairos", "--encodings", encoding, "--seeds", ",".join(map(str, range(runs)))]
    whole = linerplan("compare", scenario, *options, "--workers", 1, "--time-limit", 0.5, "--out", out).seconds
    rows = list(csv.DictReader((out / "runs.csv").read_text().splitlines()))
    return whole - sum(float(row["seconds"]) for row in rows), sum(int(row["plans"]) for row in rows) / runs


def overhead(scenario, encoding, out):
    one = beyond_the_planner(scenario, encoding, 1, out.with_suffix(".one"))[0]
    many, plans = beyond_the_planner(scenario, encoding, RUNS + 1, out)
    return [Path(scenario).stem, encoding, f"{plans:.1f}", f"{one:.1f}", f"{(many - one) / RUNS:.2f}"]


def large_report(small, out):
    """10,000 copies of real results, as 250 instances, four planners, two encodings and five seeds."""
    old, results = read_manifest(small), sorted(small.glob("runs/*/*/*/result.json"))
    planners = [old.planners[0].model_copy(update={"name": f"planner-{number}"}) for number in range(4)]
    instances = [old.instances[0].model_copy(update={"name": f"instance-{number}"}) for number in range(250)]
    parts = {"planners": planners, "instances": instances, "encodings": ["forward", "reversed"], "seeds": range(5)}
    manifest = old.model_copy(update={key: tuple(value) for key, value in parts.items()})
    write_manifest(out, manifest)
    for number, job in enumerate(manifest.jobs()):
        (out / job.folder).mkdir(parents=True)
        shutil.copy(results[number % len(results)], out / job.folder)
    run = linerplan("report", out, "--json")
    size = (out / "report.html").stat().st_size / 2**20
    return [f"{run.answer['runs']:,}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{size:.1f}"]


def main():
    public = DATA / "repositioning" / "fm3_11.json"
    with tempfile.TemporaryDirectory() as folder:
        cases = [("two-vessels", "graph"), (public, "forward"), (public, "graph")]
        rows = [overhead(*case, Path(folder, str(number))) for number, case in enumerate(cases)]
        write_results(
            "experiments",
            "The cost of experiments",
            f"## Overhead\n\nAll the time of `compare` but the planner's, for Kairos with one seed and "
            f"with {RUNS} more, "
            "one run at a time. The first run includes the start, the optimum and the report. Every plan is validated.",
            markdown(["instance", "encoding", "plans a run", "first run, s", "each further run, s"], rows),
            "## Report\n\n`report` on copies of the last row's results.",
            markdown(
                ["runs", "seconds", "peak MB", "MB of HTML"], [large_report(Path(folder, "2"), Path(folder, "big"))]
            ),
        )


if __name__ == "__main__":
    main()
