"""Two real experiments: on the `paper` suite and the public instances, and on competition domains.

LINERPLAN_IPC names a copy of potassco/pddl-instances. The folders stay in build/, so a stopped run goes on.
"""

import os
import shutil
from collections import Counter
from pathlib import Path

import planning
from benchmarks.common import DATA, PUBLIC, ROOT, markdown, write_results
from planning.experiments.manifest import read_manifest
from planning.experiments.report.reader import read_runs
from planning.experiments.report.tables import all_tables

SECONDS = 5
DOMAINS = (
    "ipc-2002/domains/driverlog-time-simple-automatic",
    "ipc-2002/domains/rovers-time-simple-automatic",
    "ipc-2004/domains/airport-temporal-time-windows-strips",
    "ipc-2004/domains/pipesworld-no-tankage-temporal-deadlines-strips",
)


def experiment(name, inputs, **options):
    out = ROOT / "build" / "benchmarks" / name
    report = planning.compare(inputs, out=out, time_limit=SECONDS, workers=1, progress=print, **options)
    problems = Counter((each["run"].split(", ")[1], each["kind"]) for each in report.problems)
    listed = ", ".join(f"{planner}: {kind} ({count})" for (planner, kind), count in sorted(problems.items()))
    manifest = read_manifest(out)
    runs, _ = read_runs(out, manifest)
    tables = all_tables(runs, manifest.settings, duels=[])
    return out, tables, f"Invalid plans and unexplained failures: {listed or 'none'}."


def shown(tables):
    """The report's tables, without those of single instances."""
    for table in tables:
        if not table.links_runs:
            yield f"### {table.title}\n\n{table.caption}"
            yield markdown(table.header, ([cell.text for cell in row] for row in table.rows))


def main():
    public = [DATA / "repositioning" / f"{name}.json" for name in PUBLIC]
    options = {"planners": ["kairos", "optic", "popf"], "encodings": ["forward", "reversed"]}
    out, tables, problems = experiment("comparison", ["paper", *public], **options)
    shutil.copy(out / "runs.csv", ROOT / "results" / "comparison.csv")
    ipc = Path(os.environ["LINERPLAN_IPC"])
    problems_files = [ipc / domain / f"instances/instance-{number}.pddl" for domain in DOMAINS for number in (1, 2, 3)]
    _, ipc_tables, ipc_problems = experiment("comparison-domains", problems_files, planners=["kairos", "lpg"])
    write_results(
        "comparison",
        "A comparison of planners",
        "## Forward and reversed\n\nOne run at a time, on a machine that was doing other work; "
        "every run is in [comparison.csv](comparison.csv). The script "
        "does the same as:",
        "```\nlinerplan compare paper PUBLIC/*.json --planners kairos,optic,popf --encodings forward,reversed "
        f"--time-limit {SECONDS} --out comparison\n```",
        problems,
        *shown(tables),
        f"## Competition domains\n\nThe first three instances of four domains of `potassco/pddl-instances`, "
        f"{SECONDS} s each. The last two have timed initial literals.",
        ipc_problems,
        *shown(ipc_tables),
    )


if __name__ == "__main__":
    main()
