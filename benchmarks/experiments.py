"""What `compare` costs beyond the planners, and how long a large report takes."""

import csv
import shutil
import tempfile
from pathlib import Path

from benchmarks.common import DATA, linerplan, markdown, write_results
from planning.experiments.manifest import read_manifest, write_manifest

RUNS = 20


def overhead(scenario, encoding, out):
    seeds = ",".join(map(str, range(RUNS)))
    options = ["--planners", "kairos", "--encodings", encoding, "--seeds", seeds, "--workers", 1]
    whole = linerplan("compare", scenario, *options, "--time-limit", 1, "--out", out).seconds
    rows = list(csv.DictReader((out / "runs.csv").read_text().splitlines()))
    planner = sum(float(row["seconds"]) for row in rows)
    plans = sum(int(row["plans"]) for row in rows) / RUNS
    return [Path(scenario).stem, encoding, f"{plans:.1f}", f"{planner / RUNS:.2f}", f"{(whole - planner) / RUNS:.2f}"]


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
            f"## Overhead\n\nKairos with {RUNS} seeds, one run at a time. The overhead is all the time of `compare` "
            "but the planner's: starting, proving the optimum, writing PDDL, validating every plan, and the report.",
            markdown(["instance", "encoding", "plans a run", "planner, s a run", "overhead, s a run"], rows),
            "## Report\n\n`report` on copies of the last row's results.",
            markdown(
                ["runs", "seconds", "peak MB", "MB of HTML"], [large_report(Path(folder, "2"), Path(folder, "big"))]
            ),
        )


if __name__ == "__main__":
    main()
