"""Plan and judge the first instance of each temporal and numeric domain of the competitions.

LINERPLAN_IPC names a copy of github.com/potassco/pddl-instances. Runs are kept in
build/competition.
"""

import math
import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.common import ROOT, markdown, remembered, write_results
from planning.api.plan_pddl import plan_pddl
from planning.errors import InputError
from planning.experiments.domains import DomainFinder, MissingDomain
from planning.formats.files import read_text, write_text
from planning.pddl.dialect import Feature
from planning.pddl.features import features_used

RUNS = ROOT / "build" / "competition"
TIME_LIMIT = 5  # seconds
MEMORY_LIMIT = 2000  # megabytes
METRIC_TOLERANCE = 1e-5  # relative; VAL prints six digits
TEMPORAL_OR_NUMERIC = {Feature.DURATIVE_ACTIONS, Feature.NUMERIC_FLUENTS}
# What is measured is the judging, so any plan will do.
FIRST_PLAN_ONLY = """\
format: 1
kind: planner
name: kairos-first-plan
like: kairos
command: >-
  {program} {domain} {problem} --no-anytime --threads 1 --seed {seed} --memory {memory_limit}
"""
METHOD = f"""\
The first instance of each domain in `potassco/pddl-instances` that uses durative actions or
numeric fluents. Kairos runs once, on one thread, until its first plan or for {TIME_LIMIT} s of
wall time. The machine was shared, so which instances get a plan depends on its load.

A verdict is *wrong* if the validators that could tell do not support it, or disagree without its
being called disputed. There is no third judge, so a fault that both validators share would not
show. The plans come from a planner that checks its own, so they do not test rejection."""
CAUSES = """\
These were traced by running VAL alone on the kept files. The benchmark does not repeat that.

- **airport (ADL):** VAL's parser reports a syntax error in the domain's timed effects, such as
  `(at end (when …))`.
- **umts:** the domains do not declare `:durative-actions`, and VAL's `total-time` is then a count.
  With the requirement added, VAL gives Kairos's metric on all five.
- **pathways and tpp:** after an empty `(:constraints (and))` in the problem, VAL gives the number
  of steps in place of the metric. Without that section, it gives Kairos's metric on both.
- **openstacks and trucks:** VAL counts a fact as read by `(forall … (imply A B))` even where the
  static `A` is false, and so finds a mutex with a step that adds `B` at that instant. Kairos does
  not. In all three plans, `A` is false for the fact that VAL names."""


def first_instances(collection: Path) -> Iterator[tuple[str, Path, Path]]:
    """The name, domain and first problem of each set with durative actions or numeric fluents."""
    finder = DomainFinder()
    for problem in sorted(collection.glob("ipc-*/domains/*/instances/instance-1.pddl")):
        try:
            domain = finder.domain_of(problem)
        except MissingDomain as error:
            print(f"left out: {error}")
            continue
        used = features_used(read_text(domain, errors="replace"), read_text(problem, errors="replace"))
        if used & TEMPORAL_OR_NUMERIC:
            competition, _, name, *_ = problem.relative_to(collection).parts
            yield f"{competition}/{name}", domain, problem


def measure(name: str, domain: Path, problem: Path, planner: Path) -> dict:
    """The result of one run, as `plan --json` prints it."""
    try:
        result = plan_pddl(
            domain, problem, planner=planner, time_limit=TIME_LIMIT, memory_limit=MEMORY_LIMIT, out=RUNS / name
        )
    except InputError as error:
        return {"status": "refused", "reason": str(error), "plan": None}
    return result.to_dict()


def could_not_tell(result: dict) -> bool:
    """Whether some validator gave no verdict."""
    return any(check["valid"] is None for check in result["validators"])


def has_wrong_verdict(result: dict) -> bool:
    """Whether the validators that could tell support another verdict, or a dispute is hidden."""
    verdicts = {check["valid"] for check in result["validators"]} - {None}
    if len(verdicts) > 1:
        return not result["disputed"] or result["valid"] is not None
    return result["valid"] != next(iter(verdicts), None)


def metrics_differ(result: dict) -> bool:
    """Whether a validator that accepts the plan gives another metric than the result does."""
    if result["metric"] is None:
        return False
    metrics = [check["metric"] for check in result["validators"] if check["valid"] and check["metric"] is not None]
    return any(not math.isclose(metric, result["metric"], rel_tol=METRIC_TOLERANCE) for metric in metrics)


def differs_silently(result: dict) -> bool:
    return metrics_differ(result) and not any("metrics differ" in note for note in result["notes"])


def what_was_said(result: dict) -> str:
    """The reason, notes and errors of a result, as one cell of a table."""
    said = [result["reason"], *result.get("notes", ()), *(error["message"] for error in result.get("errors", ()))]
    return " ".join(" ".join(filter(None, said)).split()).replace("|", "\\|")


def main() -> None:
    if "LINERPLAN_IPC" not in os.environ:
        raise SystemExit("Set LINERPLAN_IPC to a copy of github.com/potassco/pddl-instances.")
    planner = RUNS / "first-plan.yaml"
    write_text(planner, FIRST_PLAN_ONLY)
    results = {
        name: remembered(f"competition/{name}", partial(measure, name, domain, problem, planner))
        for name, domain, problem in first_instances(Path(os.environ["LINERPLAN_IPC"]))
    }
    if not results:
        raise SystemExit("LINERPLAN_IPC holds no ipc-*/domains/*/instances. Check the path.")
    write_page(results)


def write_page(results: dict[str, dict]) -> None:
    planned = {name: result for name, result in results.items() if result["plan"] is not None}
    findings = {
        "wrong verdict": has_wrong_verdict,
        "invalid": lambda result: result["valid"] is False,
        "disputed": lambda result: result["disputed"],
        "a validator could not tell": could_not_tell,
        "valid, with no metric": lambda result: result["valid"] and result["metric"] is None,
        "metrics differ": metrics_differ,
        "metrics differ, with no note": differs_silently,
    }
    counts = [
        ("domains", len(results)),
        ("with a plan", len(planned)),
        ("valid", sum(result["valid"] is True for result in planned.values())),
        *((finding, sum(bool(applies(each)) for each in planned.values())) for finding, applies in findings.items()),
    ]
    remarkable = []
    for name, result in planned.items():
        if found := [finding for finding, applies in findings.items() if applies(result)]:
            remarkable.append((name, result["status"], "; ".join(found), what_was_said(result)))
    unplanned = [(name, each["status"], what_was_said(each)) for name, each in results.items() if name not in planned]
    versions = next((result["versions"] for result in planned.values()), {})
    write_results(
        "competition",
        "Verdicts on the competitions' domains",
        METHOD,
        f"Versions: {', '.join(f'{name} {version}' for name, version in versions.items())}.",
        markdown(("", "count"), counts),
        "## Each finding, as linerplan explains it",
        markdown(("domain", "status", "finding", "explanation"), remarkable),
        "## Causes",
        CAUSES,
        "## Without a plan",
        markdown(("domain", "status", "reason"), unplanned),
    )


if __name__ == "__main__":
    main()
