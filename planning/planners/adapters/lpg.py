"""LPG, a temporal planner that improves its plans by randomised local search."""

import sys
from pathlib import Path

from planning.pddl.dialect import ADL_CONDITIONS, NUMBERS, Costs, Dialect, Feature
from planning.planners.outcomes import Outcome, Sign
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.planners.versions import printed_version
from planning.runtime.programs import configured, how_to_install, packaged

_READS = frozenset(
    {
        Feature.SEQUENTIAL_PLANS,
        Feature.DURATIVE_ACTIONS,
        Feature.TIMED_INITIAL_LITERALS,
        Feature.DERIVED_PREDICATES,
        *NUMBERS,
        *ADL_CONDITIONS,
    }
)


def _locate() -> Path | None:
    program = configured("lpg")
    if program is None and sys.platform == "linux":
        return packaged("up_lpg", "lpg")
    return program


def _command(program: Path, launch: Launch) -> list[str]:
    plans_wanted = 1000 if launch.has_metric else 1
    command = [str(program), "-o", DOMAIN, "-f", PROBLEM, "-out", "plan"]
    command += ["-n", str(plans_wanted)]
    command += ["-seed", str(launch.seed)]
    command += ["-cputime", str(launch.fallback_time_limit)]
    return command


LPG = Planner(
    name="lpg",
    locate=_locate,
    command=_command,
    reads=_READS,
    dialect=Dialect(costs=Costs.EXACT),
    epsilon=0.0002,
    plan_files="plan_*.SOL",
    seeded=True,
    signs=(Sign(Outcome.CLAIMED_UNSOLVABLE, r"goals of the planning problem can not be reached"),),
    distribution="up-lpg",
    licence="binary only; its package says Apache-2.0",
    how_to_get=how_to_install("lpg"),
    patterns={"search_time": r"^Search time: +(\S+)"},  # Local search expands no states.
    find_version=lambda program: printed_version(r"^LPG-td-(\S+)", str(program)),
)
