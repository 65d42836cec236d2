"""Fast Downward, a classical planner, run as A* with the LM-cut heuristic."""

import sys
from pathlib import Path

from planning.pddl.dialect import ADL_CONDITIONS, Costs, Dialect, Feature
from planning.planners.outcomes import Outcome
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.planners.versions import printed_version
from planning.runtime.programs import configured, how_to_install, packaged

# LM-cut takes no conditional effects, and no axioms, into which universal conditions are
# translated.
_CONDITIONS = ADL_CONDITIONS - {Feature.UNIVERSAL_PRECONDITIONS}


def _locate() -> Path | None:
    program = configured("fast-downward")
    return program or packaged("up_fast_downward", "downward", "fast-downward.py")


def _driver(program: Path) -> list[str]:
    """The words that start its driver script."""
    if program.suffix == ".py":
        return [sys.executable, str(program)]
    return [str(program)]


def _command(program: Path, launch: Launch) -> list[str]:
    return [*_driver(program), "--plan-file", "plan", DOMAIN, PROBLEM, "--search", "astar(lmcut())"]


def _version(program: Path) -> str | None:
    return printed_version(r"^Fast Downward (\S+)", *_driver(program), "--version")


FAST_DOWNWARD = Planner(
    name="fast-downward",
    locate=_locate,
    command=_command,
    reads=_CONDITIONS | {Feature.SEQUENTIAL_PLANS, Feature.ACTION_COSTS},
    dialect=Dialect(costs=Costs.EXACT, integers=True),
    plan_files="plan",
    exits={
        10: Outcome.CLAIMED_UNSOLVABLE,
        11: Outcome.CLAIMED_UNSOLVABLE,
        12: Outcome.GAVE_UP,
        20: Outcome.MEMORY_LIMIT,
        22: Outcome.MEMORY_LIMIT,
        24: Outcome.MEMORY_LIMIT,
        31: Outcome.REJECTED_INPUT,
        33: Outcome.REJECTED_INPUT,
        34: Outcome.UNSUPPORTED_FEATURE,
        37: Outcome.UNSUPPORTED_FEATURE,
    },
    claims_optimal="Solution found",  # by A* with an admissible heuristic
    distribution="up-fast-downward",
    licence="GPL-3.0",
    how_to_get=how_to_install("fast-downward"),
    optimal=True,
    patterns={
        "expansions": r"Expanded (\d+) state\(s\)",
        "evaluations": r"Evaluated (\d+) state\(s\)",
        "search_time": r"Search time: (\S+)s$",
    },
    find_version=_version,
)
