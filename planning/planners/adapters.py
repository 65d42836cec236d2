"""The planners that linerplan knows. docs/planners.md gives the measured reasons for each declaration."""

import math
import re
import sys
from pathlib import Path

from planning.pddl.dialect import ADL_CONDITIONS, NUMBERS, Costs, Dialect, Feature
from planning.planners.optic import OPTIC, POPF
from planning.planners.outcomes import Outcome
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.planners.tempest import TEMPEST
from planning.planners.unified import COMMON_ENGINE_FEATURES, engine_planner
from planning.runtime.programs import configured, executable, how_to_build, how_to_install, packaged

_CLASSICAL = frozenset({Feature.SEQUENTIAL_PLANS})
_FIXED_DURATIONS = _CLASSICAL | {Feature.DURATIVE_ACTIONS}
_PDDL_PLUS = frozenset({Feature.PROCESSES, Feature.EVENTS, Feature.CONTINUOUS_EFFECTS})

# Kairos searches with unit costs as soon as one cost depends on a duration or on the passing of time.
_VARIABLE_COST = re.compile(r"increase \(total-cost\) .*(\?duration|#t)")


def _own_deadline(launch: Launch) -> str:
    """For a planner that would otherwise stop at a default of its own. Ours comes first."""
    return str(math.ceil(launch.limits.time) + 5)


def _kairos(program: Path, launch: Launch) -> list[str]:
    options = [
        "--timeout",
        _own_deadline(launch),
        "--memory",
        str(launch.limits.memory),
        "--seed",
        str(launch.seed),
    ]
    options += ["--threads", str(launch.threads)] if launch.threads else []
    if launch.exact_costs and Feature.TIMED_INITIAL_LITERALS in launch.features:
        options += [
            "--search",
            "lama",
        ]  # Its default restarts the search at fractions of the time limit.
    return [
        str(program),
        DOMAIN,
        PROBLEM,
        *options,
        "--anytime" if launch.has_metric else "--no-anytime",
    ]


def _lpg(program: Path, launch: Launch) -> list[str]:
    options = [
        "-n",
        "1000" if launch.has_metric else "1",
        "-seed",
        str(launch.seed),
        "-cputime",
        _own_deadline(launch),
    ]
    return [str(program), "-o", DOMAIN, "-f", PROBLEM, "-out", "plan", *options]


def _enhsp_jar() -> Path | None:
    return executable("java") and packaged("up_enhsp", "ENHSP", "enhsp.jar")


def _enhsp(program: Path, launch: Launch) -> list[str]:
    # Java would grow past our limit before it collects garbage.
    java = [
        str(executable("java")),
        f"-Xmx{max(16, launch.limits.memory * 3 // 4)}m",
        "-XX:+UseSerialGC",
    ]
    search = (
        ["-s", "gbfs", "-h", "aibr"]
        if Feature.PROCESSES in launch.features
        else ["-s", "WAStar", "-h", "hmax"]
    )
    return [*java, "-jar", str(program), "-o", DOMAIN, "-f", PROBLEM, *search]


def _fast_downward(program: Path, _: Launch) -> list[str]:
    python = [sys.executable] if program.suffix == ".py" else []
    return [
        *python,
        str(program),
        "--plan-file",
        "plan",
        DOMAIN,
        PROBLEM,
        "--search",
        "astar(lmcut())",
    ]


def _tfd_home() -> Path | None:
    script = configured("tfd") or executable("tfd")
    return (
        script.resolve().parent
        if script and (script.resolve().parent / "search" / "search").exists()
        else None
    )


KAIROS = Planner(
    "kairos",
    lambda: configured("kairos") or executable("kairos"),
    _kairos,
    frozenset(Feature),
    Dialect(Costs.EXACT, stacks_steps=True),
    seeded=True,
    exits={
        1: Outcome.CRASH,
        2: Outcome.REJECTED_INPUT,
        10: Outcome.CLAIMED_UNSOLVABLE,
        11: Outcome.TIME_LIMIT,
        12: Outcome.MEMORY_LIMIT,
        13: Outcome.UNSUPPORTED_FEATURE,
        14: Outcome.GAVE_UP,
    },
    claims_optimal=r"\boptimal\b",
    distribution="kairos-planner",
    licence="Apache-2.0",
    how_to_get="Run `pip install kairos-planner`.",
    heeds=lambda domain: not _VARIABLE_COST.search(domain),
)
TAMER = engine_planner(
    "tamer",
    "tamer",
    "up_tamer",
    reads=COMMON_ENGINE_FEATURES,
    dialect=Dialect(Costs.NONE),
    distribution="up-tamer",
    licence="free for educational use only",
    how_to_get=how_to_install("tamer"),
)
LPG = Planner(
    "lpg",
    lambda: configured("lpg") or (packaged("up_lpg", "lpg") if sys.platform == "linux" else None),
    _lpg,
    _FIXED_DURATIONS
    | NUMBERS
    | ADL_CONDITIONS
    | {Feature.TIMED_INITIAL_LITERALS, Feature.DERIVED_PREDICATES},
    Dialect(Costs.EXACT),
    epsilon=0.0002,
    plan_files="plan_*.SOL",
    seeded=True,
    signs=((Outcome.CLAIMED_UNSOLVABLE, r"goals of the planning problem can not be reached"),),
    distribution="up-lpg",
    licence="binary only; its package says Apache-2.0",
    how_to_get=how_to_install("lpg"),
)
ARIES = engine_planner(
    "aries",
    "aries",
    "up_aries",
    reads=COMMON_ENGINE_FEATURES,
    dialect=Dialect(Costs.EXACT, integers=True),
    distribution="up-aries",
    licence="MIT",
    how_to_get=how_to_install("aries"),
)
ENHSP = Planner(
    "enhsp",
    _enhsp_jar,
    _enhsp,
    _CLASSICAL | NUMBERS | ADL_CONDITIONS | _PDDL_PLUS | {Feature.CONDITIONAL_EFFECTS},
    Dialect(stacks_steps=True),
    signs=((Outcome.REJECTED_INPUT, r"mismatched input|no viable alternative|extraneous input"),),
    distribution="up-enhsp",
    licence="GPL-3.0",
    how_to_get=f"{how_to_install('enhsp')} It also needs Java 17 or later on PATH.",
)
FAST_DOWNWARD = Planner(
    "fast-downward",
    lambda: (
        configured("fast-downward") or packaged("up_fast_downward", "downward", "fast-downward.py")
    ),
    _fast_downward,
    # LM-cut takes no conditional effects, and no axioms, into which universal conditions are translated.
    _CLASSICAL | {Feature.ACTION_COSTS} | (ADL_CONDITIONS - {Feature.UNIVERSAL_PRECONDITIONS}),
    Dialect(Costs.EXACT, integers=True),
    plan_files="plan",
    exits={
        **dict.fromkeys((10, 11), Outcome.CLAIMED_UNSOLVABLE),
        12: Outcome.GAVE_UP,
        **dict.fromkeys((20, 22, 24), Outcome.MEMORY_LIMIT),
        **dict.fromkeys((31, 33), Outcome.REJECTED_INPUT),
        **dict.fromkeys((34, 37), Outcome.UNSUPPORTED_FEATURE),
    },
    claims_optimal="Solution found",  # by A* with an admissible heuristic
    distribution="up-fast-downward",
    licence="GPL-3.0",
    how_to_get=how_to_install("fast-downward"),
)
TFD = Planner(
    "tfd",
    _tfd_home,
    lambda home, _: [
        sys.executable,
        "-P",
        str(Path(__file__).with_name("tfd_worker.py")),
        str(home),
    ],
    NUMBERS
    | ADL_CONDITIONS
    | {
        Feature.DURATIVE_ACTIONS,
        Feature.REQUIRED_CONCURRENCY,
        Feature.CONDITIONAL_EFFECTS,
        Feature.DERIVED_PREDICATES,
        Feature.OBJECT_FLUENTS,
    },
    Dialect(Costs.NONE),
    plan_files="plan*",
    heeds=lambda domain: False,  # It minimises makespan.
    licence="GPL-2.0",
    how_to_get=how_to_build("tfd", "github.com/neighthan/tfd", "downward/tfd"),
)

ADAPTERS = {
    each.name: each
    for each in (KAIROS, TAMER, LPG, ARIES, ENHSP, FAST_DOWNWARD, POPF, OPTIC, TFD, TEMPEST)
}
