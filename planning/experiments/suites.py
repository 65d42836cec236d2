"""Benchmark sets with proven optima, laid out as the competitions' are."""

import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from planning.api.arguments import checks_arguments
from planning.api.scenario_files import save_scenario
from planning.encodings.catalog import encoding_named
from planning.errors import InputError, ToolError, unknown
from planning.experiments.first_release import costs_in_first_release
from planning.formats.documents import write_document
from planning.formats.files import PathLike, make_folder, read_text, write_text
from planning.formats.tables import csv_text
from planning.pddl.dialect import FULL_PDDL, Costs
from planning.pddl.plan import plan_text
from planning.planners.catalog import planner_named
from planning.repositioning.generator import Shape, random_repositioning
from planning.repositioning.scenario import Scenario
from planning.runs.instance import Instance
from planning.runs.pairing import require_pair

INDEX = "suite.json"

# The rows of the paper's Table 1: vessels, sail-on-services, equipment, and the share of cabotage.
_PAPER_SEED = 6  # the first that gives the eleven different optima
_PAPER = {
    "1_0": (1, 0, 0, 0.0),
    "2_0": (2, 0, 0, 0.0),
    "3_0": (3, 0, 0, 0.0),
    "1_1e": (1, 1, 1, 0.0),
    "2_2ce": (2, 2, 1, 0.5),
    "3_2c": (3, 2, 0, 0.5),
    "3_2e": (3, 2, 1, 0.0),
    "3_2ce1": (3, 2, 1, 0.25),
    "3_2ce2": (3, 2, 1, 0.5),
    "3_2ce3": (3, 2, 1, 0.75),
    "3_3": (3, 3, 0, 0.0),
}
_LADDER = (
    1,
    1,
    2,
    2,
    3,
    3,
    4,
    4,
    5,
    5,
    6,
    7,
    8,
    9,
    10,
    12,
    14,
    16,
    18,
    20,
    24,
    28,
    32,
    36,
    40,
    48,
    56,
    64,
    72,
    80,
)
_ABOUT = {
    "paper": "Eleven instances with the shapes of Table 1 in Tierney, Coles, Coles and Jensen, A PDDL Domain for the "
    "Liner Shipping Fleet Repositioning Problem (2012). The originals are not public: these are generated, and their "
    "costs and solving times cannot be compared with the paper's.",
    "ladder": "Thirty generated instances, from one vessel to eighty.",
}
SUITES = tuple(_ABOUT)


def suite_scenarios(name: str) -> list[Scenario]:
    """These are published benchmarks: a change to any of them needs a new suite name."""
    if name == "paper":
        recipes = [
            (f"like-AC3_{row}", _PAPER_SEED, Shape(vessels, 5, 8, sos, equipment, cabotage))
            for row, (vessels, sos, equipment, cabotage) in _PAPER.items()
        ]
    elif name == "ladder":
        recipes = [
            (f"{vessels}v", rung, _rung(rung, vessels))
            for rung, vessels in enumerate(_LADDER, start=1)
        ]
    else:
        raise InputError(unknown("suite", name, SUITES))
    return [
        random_repositioning(seed, shape).model_copy(update={"name": f"p{number:02}-{label}"})
        for number, (label, seed, shape) in enumerate(recipes, start=1)
    ]


def _rung(rung: int, vessels: int) -> Shape:
    ports, sos, equipment = 3 + rung // 2, rung // 3, rung // 5
    return Shape(
        vessels, vessels + 1 + rung // 6, ports, sos, equipment, cabotage=0.25 if rung > 5 else 0
    )


@checks_arguments
def write_suite(
    name: str,
    out: PathLike,
    *,
    encodings: Sequence[str] = ("forward", "reversed"),
    planner: PathLike | None = None,
    costs: str | None = None,
    metric: str | None = None,
    tighten: bool = True,
    progress: Callable[[str], None] | None = None,
) -> dict[str, float]:
    """Write the suite's scenarios, PDDL, reference plans and optima. Returns each instance's optimum."""
    name = name.strip().lower()
    scenarios = suite_scenarios(name)
    models = [
        encoding_named(each) for each in ([encodings] if isinstance(encodings, str) else encodings)
    ]
    reader = None if planner is None else planner_named(planner)
    if reader:
        for model in models:
            require_pair(reader, model)
    dialect = (reader.dialect if reader else FULL_PDDL).changed(costs=costs, metric=metric)
    for model in models:
        model.check_dialect(dialect)
    folder = make_folder(out)
    settings = {
        "format": 1,
        "kind": "suite",
        "name": name,
        "planner": reader and reader.name,
        "tighten": tighten,
    }
    if reader and costs is None and metric is None and _holds(folder / INDEX, settings):
        # The first release began this folder, and recorded no dialect.
        dialect = replace(dialect, costs=costs_in_first_release(reader))
    elif dialect != FULL_PDDL:
        settings |= {"costs": dialect.costs.value, "metric": dialect.metric.value}
    _claim(folder, settings)
    plan_dialect = FULL_PDDL if dialect.integers else dialect
    rows = []
    for scenario in scenarios:
        instance = Instance(scenario)
        solution = instance.solve(None)
        if solution.itinerary is None or solution.optimum is None:
            raise ToolError(
                f"{scenario.name} has no proven optimum. This is a bug: please report it."
            )
        save_scenario(scenario, folder / "scenarios" / f"{scenario.name}.json")
        for model in models:
            encoding, stem = (
                model(instance.graph, instance.passages),
                folder / model.name / scenario.name,
            )
            pddl = encoding.render(dialect, tighten=tighten)
            write_text(f"{stem}-domain.pddl", pddl.domain)
            write_text(
                f"{stem}.pddl", reader.reorder_problem(pddl.problem) if reader else pddl.problem
            )
            write_text(
                f"{stem}.plan", plan_text(encoding.encode_in(plan_dialect, solution.itinerary))
            )
        counts = len(scenario.vessels), len(scenario.sos), len(scenario.equipment)
        rows.append((scenario.name, *counts, round(solution.optimum, 2)))
        if progress:
            progress(f"Wrote {scenario.name}.")
    write_text(
        folder / "optima.csv",
        csv_text([("instance", "vessels", "sos", "equipment", "optimum"), *rows]),
    )
    write_text(folder / "README.md", _readme(name, is_booked=plan_dialect.costs is Costs.EXACT))
    return {row[0]: row[-1] for row in rows}


def _claim(folder: Path, settings: dict[str, Any]) -> None:
    """A folder holds one suite in one dialect, and no README of the user's is written over."""
    index = folder / INDEX
    if any(folder.iterdir()) and not _holds(index, settings):
        raise InputError(
            f"{folder}: holds other files, or a suite with other options. Choose an empty folder."
        )
    write_document(index, settings)


def _holds(index: Path, settings: dict[str, Any]) -> bool:
    try:
        return index.is_file() and bool(json.loads(read_text(index)) == settings)
    except ValueError:
        return False


def _readme(name: str, *, is_booked: bool) -> str:
    plans_for = "the problem beside it" if is_booked else "the full PDDL"
    return f"""# The `{name}` suite of linerplan

{_ABOUT[name]}

| path | content |
| --- | --- |
| `ENCODING/NAME.pddl`, `ENCODING/NAME-domain.pddl` | a problem and its domain |
| `ENCODING/NAME.plan` | an optimal plan, for {plans_for} |
| `scenarios/NAME.json` | the scenario |
| `optima.csv` | the proven optima, in dollars |

`linerplan validate scenarios/NAME.json PLAN` gives a plan's exact cost and its gap.
"""
