"""OPTIC, and POPF from which it derives. Users build both from source: see docs/optic.md."""

import re

from planning.errors import warn
from planning.formats.text import counted
from planning.pddl.dialect import TEMPORAL_FEATURES, Costs, Dialect, Feature
from planning.planners.planner import DOMAIN, PROBLEM, Planner
from planning.runtime.programs import configured, executable, how_to_build

# Of ADL they take only what grounding turns into a conjunction of facts. POPF rejects the requirement :action-costs.
_POPF_READS = TEMPORAL_FEATURES | {
    Feature.NUMERIC_FLUENTS,
    Feature.CONTINUOUS_EFFECTS,
    Feature.UNIVERSAL_PRECONDITIONS,
}
_OPTIC_READS = _POPF_READS | {Feature.ACTION_COSTS, Feature.PREFERENCES, Feature.CONSTRAINTS}

# Comments are matched too, so that a literal inside one is passed over.
_COMMENT_OR_TIMED_LITERAL = re.compile(
    r";.*|\(at\s+(?P<time>\d+(?:\.\d*)?)\s*\([^();]*\)\s*\)", re.IGNORECASE
)


def earliest_literal_first(problem: str) -> str:
    """The same problem, with the earliest of the timed literals that add a fact ahead of the others.

    With TIL abstraction (`-0`), OPTIC's heuristic deletes no initial fact before the time of the literal that is
    written first. It takes any earlier window for a dead end, and can then "prove" a dearer plan optimal.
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


def warn_of_bad_build(
    planner: Planner, *, wrongly_unsolvable: bool, invalid_plans: int
) -> list[str]:
    """Warn if a run shows the symptoms of a bad build, and return the warning as notes for the result.

    Garbled times count among the invalid plans, since a plan lacks the steps that cannot be read.
    """
    if planner.build_advice is None:
        return []
    if wrongly_unsolvable:
        symptom = "called a solvable problem unsolvable"
    elif invalid_plans:
        symptom = f"offered {counted(invalid_plans, 'invalid plan')}"
    else:
        return []
    message = f"{planner.name} {symptom}. {planner.build_advice}"
    warn(message)
    return [message]


# POPF has no build advice: its invalid plans come from a fault in how it treats timed literals, not from its flags.
POPF = Planner(
    name="popf",
    locate=lambda: configured("popf") or executable("popf", "popf-clp", "popf3-clp", "popf2"),
    command=lambda program, _: [str(program), DOMAIN, PROBLEM],
    reads=_POPF_READS,
    dialect=Dialect(Costs.NONE),
    heeds=lambda domain: False,  # It stops at its first plan.
    fails_on={
        "timetable": "it prunes every passage as a temporal contradiction, and calls the problem unsolvable"
    },
    licence="GPL-2.0",
    how_to_get=how_to_build("popf", "github.com/fmrico/popf", "popf"),
)
OPTIC = Planner(
    name="optic",
    locate=lambda: configured("optic") or executable("optic-clp", "optic", "optic-cplex"),
    command=lambda program, launch: [
        str(program),
        *([] if launch.has_metric else ["-N"]),
        DOMAIN,
        PROBLEM,
    ],
    reads=_OPTIC_READS,
    # It leaves an initial total-cost out of a plan's cost but not out of its bounds, and so prunes better plans.
    dialect=Dialect(starts_at_zero=True),
    licence="GPL-2.0",
    how_to_get=(
        f"{how_to_build('optic', 'github.com/KavrakiLab/optic', 'optic-clp')} "
        "Compile it with -O2, not with -ffast-math or its default, -Ofast."
    ),
    build_advice=(
        "A likely cause is that OPTIC was compiled with -Ofast, its default, or with -ffast-math. "
        "If so, compile it again with -O2."
    ),
    reorder_problem=earliest_literal_first,
)
