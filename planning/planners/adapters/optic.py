"""OPTIC, an anytime temporal planner that derives from POPF. Users build it: see docs/optic.md."""

import re
from pathlib import Path

from planning.pddl.dialect import Dialect, Feature
from planning.planners.adapters.popf import POPF
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.runtime.programs import configured, executable, how_to_build

# Comments are matched too, so that a literal inside one is passed over.
_COMMENT_OR_TIMED_LITERAL = re.compile(
    r";.*|\(at\s+(?P<time>\d+(?:\.\d*)?)\s*\([^();]*\)\s*\)", re.IGNORECASE
)
_HOW_TO_BUILD = how_to_build("optic", source="github.com/KavrakiLab/optic", program="optic-clp")


def earliest_literal_first(problem: str) -> str:
    """The same problem, with the earliest timed literal that adds a fact ahead of the others.

    With TIL abstraction (`-0`), OPTIC's heuristic deletes no initial fact before the time of the
    literal that is written first. It takes any earlier window for a dead end, and can then
    "prove" a dearer plan optimal.
    """
    literals = [match for match in _COMMENT_OR_TIMED_LITERAL.finditer(problem) if match["time"]]
    if not literals:
        return problem
    first = literals[0]
    earliest = min(literals, key=lambda match: float(match["time"]))
    if earliest is first:
        return problem
    before = problem[: first.start()]
    between = problem[first.start() : earliest.start()]
    after = problem[earliest.end() :]
    return f"{before}{earliest[0]} {between}{after}"


def _locate() -> Path | None:
    return configured("optic") or executable("optic-clp", "optic", "optic-cplex")


def _command(program: Path, launch: Launch) -> list[str]:
    options = [] if launch.has_metric else ["-N"]  # -N stops it at its first plan.
    return [str(program), *options, DOMAIN, PROBLEM]


OPTIC = Planner(
    name="optic",
    locate=_locate,
    command=_command,
    reads=POPF.reads | {Feature.ACTION_COSTS, Feature.PREFERENCES, Feature.CONSTRAINTS},
    # It leaves an initial total-cost out of a plan's cost but not out of its bounds, and so
    # prunes better plans.
    dialect=Dialect(starts_at_zero=True),
    licence="GPL-2.0",
    how_to_get=f"{_HOW_TO_BUILD} Compile it with -O2, not with -ffast-math or its default, -Ofast.",
    build_advice=(
        "A likely cause is that OPTIC was compiled with -Ofast, its default, or with -ffast-math. "
        "If so, compile it again with -O2."
    ),
    reorder_problem=earliest_literal_first,
    patterns=POPF.patterns,
)
