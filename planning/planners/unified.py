"""Planners that run as unified-planning engines."""

import json
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import Any

from planning.pddl.dialect import NUMBERS, TEMPORAL_FEATURES, Costs, Dialect, Feature
from planning.planners import up_worker
from planning.planners.outcomes import Outcome
from planning.planners.planner import Launch, Planner
from planning.runtime.programs import packaged

PREFIX = "up:"
# What Tamer, Aries and TemPEST all read.
COMMON_ENGINE_FEATURES = (
    TEMPORAL_FEATURES
    | NUMBERS
    | {Feature.NEGATIVE_PRECONDITIONS, Feature.DISJUNCTIVE_PRECONDITIONS}
)
_WORKER = [sys.executable, "-P", up_worker.__file__]
_EXITS = {
    up_worker.REJECTED: Outcome.REJECTED_INPUT,
    up_worker.UNSUPPORTED: Outcome.UNSUPPORTED_FEATURE,
    up_worker.UNSOLVABLE: Outcome.CLAIMED_UNSOLVABLE,
    up_worker.GAVE_UP: Outcome.GAVE_UP,
    up_worker.OUT_OF_MEMORY: Outcome.MEMORY_LIMIT,
    up_worker.OUT_OF_TIME: Outcome.TIME_LIMIT,
}
# Our features, by the words in which an engine declares what it supports.
_FEATURES = {
    "ACTION_BASED": {Feature.SEQUENTIAL_PLANS},
    "CONTINUOUS_TIME": {Feature.DURATIVE_ACTIONS},
    "TIMED_EFFECTS": {Feature.TIMED_INITIAL_LITERALS},  # its PDDL reader takes no timed fluents
    "DURATION_INEQUALITIES": {Feature.DURATION_INEQUALITIES, Feature.REQUIRED_CONCURRENCY},
    "PROCESSES": {Feature.PROCESSES},
    "EVENTS": {Feature.EVENTS},
    "ACTIONS_COST": {Feature.ACTION_COSTS},
    "INCREASE_EFFECTS": {Feature.ACTION_COSTS, Feature.NUMERIC_FLUENTS},
    "INCREASE_CONTINUOUS_EFFECTS": {Feature.CONTINUOUS_EFFECTS},
    "NEGATIVE_CONDITIONS": {Feature.NEGATIVE_PRECONDITIONS},
    "DISJUNCTIVE_CONDITIONS": {Feature.DISJUNCTIVE_PRECONDITIONS},
    "EXISTENTIAL_CONDITIONS": {Feature.EXISTENTIAL_PRECONDITIONS},
    "UNIVERSAL_CONDITIONS": {Feature.UNIVERSAL_PRECONDITIONS},
    "CONDITIONAL_EFFECTS": {Feature.CONDITIONAL_EFFECTS},
    "TRAJECTORY_CONSTRAINTS": {Feature.CONSTRAINTS},
}


def engine_planner(name: str, engine: str, package: str, **declared: Any) -> Planner:
    def locate() -> Path | None:
        return packaged("unified_planning") and packaged(package)

    def command(_: Path, launch: Launch) -> list[str]:
        options = (
            [up_worker.FINAL_VALUE] if launch.exact_costs and engine.startswith("aries") else []
        )
        return [*_WORKER, "solve", engine, str(launch.limits.time), *options]

    return Planner(
        name,
        locate,
        command,
        plan_files="plan.*",
        exits=_EXITS,
        claims_optimal="SOLVED_OPTIMALLY",
        **declared,
    )


@cache
def installed_engines() -> dict[str, Planner]:
    """Every engine that unified-planning finds, with the abilities that it declares. Asking takes a second or two."""
    if not packaged("unified_planning"):
        return {}
    try:
        answer = subprocess.run(
            [*_WORKER, "describe"], capture_output=True, text=True, timeout=120
        ).stdout
        engines: dict[str, list[str]] = json.loads(answer.strip().rpartition("\n")[2])
    except (ValueError, subprocess.TimeoutExpired):
        return {}
    return {
        engine: engine_planner(
            PREFIX + engine,
            engine,
            "unified_planning",
            reads=frozenset(feature for word in supported for feature in _FEATURES.get(word, ())),
            dialect=Dialect(
                Costs.EXACT if {"ACTIONS_COST", "FINAL_VALUE"} & set(supported) else Costs.NONE,
                integers="REAL_FLUENTS" not in supported or engine.startswith("aries"),
                stacks_steps=True,
            ),
            epsilon=0.0001,
            distribution="unified-planning",
        )
        for engine, supported in engines.items()
    }
