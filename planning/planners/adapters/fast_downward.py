"""Fast Downward, a classical planner, run as A* with the LM-cut heuristic."""

import sys
from pathlib import Path

from planning.pddl.dialect import ADL_CONDITIONS, Costs, Dialect, Feature
from planning.planners.outcomes import Outcome
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.runtime.programs import configured, how_to_install, packaged

# LM-cut takes no conditional effects, and no axioms, into which universal conditions are
# translated.
_CONDITIONS = ADL_CONDITIONS - {Feature.UNIVERSAL_PRECONDITIONS}


def _locate() -> Path | None:
    program = configured("fast-downward")
    return program or packaged("up_fast_downward", "downward", "fast-downward.py")


def _command(program: Path, launch: Launch) -> list[str]:
    command = [str(program), "--plan-file", "plan", DOMAIN, PROBLEM, "--search", "astar(lmcut())"]
    if program.suffix == ".py":
        return [sys.executable, *command]
    return command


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
)
