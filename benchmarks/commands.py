"""The speed of the repositioning commands, as whole processes."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.common import DATA, PUBLIC, linerplan, markdown, write_results
from planning import save_scenario
from planning.encodings.catalog import ENCODINGS
from planning.formats.text import percent
from tests.support.scenarios import large_scenario


def timed(label, *words):
    runs = [linerplan(*words) for _ in range(3)]
    return [label, f"{statistics.median(each.seconds for each in runs):.2f}", f"{runs[0].megabytes:.0f}"]


def on_the_largest_public_instance(folder):
    scenario = DATA / "repositioning" / "tp7_0.json"
    yield timed("`--help`", "--help")
    yield timed("`solve`", "solve", scenario)
    for name in ENCODINGS:
        linerplan("solve", scenario, "--encoding", name, "--plan-out", folder / "plan.txt")
        yield timed(f"`generate`, {name}", "generate", scenario, "--encoding", name, "--out", folder)
        yield timed(f"`validate`, {name}", "validate", scenario, folder / "plan.txt")


def at_ten_times_the_size(folder):
    for opportunities in (0, 10, 40):
        save_scenario(large_scenario(90, 110, opportunities=opportunities), folder / "large.json")
        run = linerplan("solve", folder / "large.json", "--json")
        yield [opportunities, run.answer["status"], f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


def with_the_default_planner():
    for name in PUBLIC:
        run = linerplan("plan", DATA / "repositioning" / f"{name}.json", "--time-limit", 60, "--json")
        said = run.answer
        yield [name, said["planner"], said["encoding"], said["status"], percent(said["gap"]), f"{run.seconds:.1f}"]


def main():
    with tempfile.TemporaryDirectory() as folder:
        write_results(
            "commands",
            "Speed of the repositioning commands",
            "## On tp7_0\n\nNine vessels and eleven weeks; the median of three runs.",
            markdown(["command", "seconds", "MB"], on_the_largest_public_instance(Path(folder))),
            "## `solve` at ten times the size\n\n90 vessels, 110 weeks and five calls of the goal service.",
            markdown(["opportunities", "status", "seconds", "MB"], at_ten_times_the_size(Path(folder))),
            "## `plan` with no options but `--time-limit 60`",
            markdown(["instance", "planner", "encoding", "status", "gap", "seconds"], with_the_default_planner()),
        )


if __name__ == "__main__":
    main()
