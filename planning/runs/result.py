"""The answer of `plan`, `validate` and `solve`."""

from dataclasses import asdict, dataclass, field, fields
from enum import StrEnum
from typing import Any

from planning.repositioning.itinerary import Activity, Itinerary
from planning.status import Status
from planning.violation import Violation

HALF_A_CENT = 0.005


class Objective(StrEnum):
    """What a planner was asked for, and so which of its plans is the best."""

    COST = "cost"  # the plan's, as written
    ROUTE = "route"  # the cost of its route at the best speeds; the speeds were not asked for
    MAKESPAN = "makespan"


@dataclass(frozen=True)
class Check:
    """One PDDL validator's answer. `valid` is None if it could not tell."""

    validator: str
    valid: bool | None
    metric: float | None
    message: str | None


@dataclass(frozen=True)
class Attempt:
    """One of the plans that a planner offered or a log held. `seconds` is when it appeared."""

    seconds: float | None
    valid: bool | None
    metric: float | None
    cost: float | None
    retimed_cost: float | None
    gap: float | None
    error: str | None
    disputed: bool = False
    makespan: float | None = None
    steps: int | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    """What was found. A field that does not apply is None or empty. docs/commands.md explains each."""

    status: Status
    reason: str | None = None
    scenario: str | None = None
    method: str | None = None
    encoding: str | None = None
    valid: bool | None = None
    disputed: bool | None = None
    errors: tuple[Violation, ...] = ()
    metric: float | None = None
    makespan: float | None = None
    steps: int | None = None
    cost: float | None = None
    retimed_cost: float | None = None
    optimum: float | None = None
    profit: float | None = None
    bound: float | None = None
    assumptions: tuple[str, ...] = ()
    gap: float | None = None
    cost_gap: float | None = None
    seconds: float | None = None
    costs: dict[str, dict[str, float]] = field(default_factory=dict)
    itinerary: Itinerary | None = None
    profits: dict[str, dict[str, float]] = field(default_factory=dict)
    voyages: dict[str, dict[str, Any]] = field(default_factory=dict)
    services: dict[str, dict[str, Any]] = field(default_factory=dict)
    solution: dict[str, Any] | None = None
    iterations: int | None = None
    history: tuple[dict[str, float], ...] = ()
    plan: str | None = None
    plans: tuple[Attempt, ...] = ()
    validators: tuple[Check, ...] = ()
    epsilon: float | None = None
    notes: tuple[str, ...] = ()
    planner: str | None = None
    dialect: str | None = None
    objective: str | None = None
    sees_cost: bool | None = None
    outcome: str | None = None
    evidence: str | None = None
    false_claim: str | None = None
    peak_memory: float | None = None
    command: tuple[str, ...] = ()
    versions: dict[str, str] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `--json` prints it."""
        data = {each.name: getattr(self, each.name) for each in fields(self)}
        data |= {
            name: [asdict(item) for item in data[name]]
            for name in ("errors", "plans", "validators")
        }
        data |= {
            name: list(data[name]) for name in ("notes", "command", "history", "assumptions")
        } | {"status": self.status.value}
        if self.itinerary is not None:
            data["itinerary"] = {
                vessel: list(map(_plain, route)) for vessel, route in self.itinerary.items()
            }
        return {"format": 1, "kind": "result", **data}


def attempt_of(result: Result, seconds: float | None = None) -> Attempt:
    error = result.errors[0].message if result.errors else None
    return Attempt(
        seconds=seconds,
        valid=result.valid,
        metric=result.metric,
        cost=result.cost,
        retimed_cost=result.retimed_cost,
        gap=result.gap,
        error=error,
        disputed=bool(result.disputed),
        makespan=result.makespan,
        steps=result.steps,
    )


def gap_between(cost: float, optimum: float | None) -> float | None:
    """None where there is no optimum, or it is zero and was missed."""
    if optimum is None:
        return None
    if is_optimal(cost, optimum):
        return 0.0
    return (cost - optimum) / abs(optimum) if optimum else None


def is_optimal(cost: float, optimum: float | None) -> bool:
    return optimum is not None and cost <= optimum + HALF_A_CENT + 1e-13 * abs(optimum)


def _plain(activity: Activity) -> dict[str, Any]:
    times = {"start": round(activity.start, 6), "duration": round(activity.duration, 6)}
    return {
        "kind": activity.kind.value,
        "name": activity.name,
        "from": activity.origin,
        "to": activity.destination,
        **times,
    }
