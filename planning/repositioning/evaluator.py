"""Checks an itinerary against every rule of its scenario, and costs it. Shares no arithmetic with the solver."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from planning.errors import unknown
from planning.formats.field_types import TIME_TOLERANCE
from planning.formats.text import counted, hours
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Activity, Itinerary, Kind, Route
from planning.repositioning.scenario import Vessel
from planning.violation import Violation

COST_KINDS = ("hotel", "sail", "sos", "equipment")

Finding = tuple[str, str]  # the rule, and how it is broken


@dataclass(frozen=True)
class Evaluation:
    """The broken rules or, if there are none, the costs by vessel and kind."""

    errors: tuple[Violation, ...]
    costs: dict[str, dict[str, float]] = field(default_factory=dict)

    @property
    def valid(self) -> bool:
        return not self.errors

    @property
    def cost(self) -> float | None:
        return (
            round(sum(sum(kinds.values()) for kinds in self.costs.values()), 6)
            if self.valid
            else None
        )


def evaluate(graph: TimeSpaceGraph, itinerary: Itinerary) -> Evaluation:
    errors = [
        Violation("vessel", unknown("vessel", name, graph.vessels), name)
        for name in itinerary
        if name not in graph.vessels
    ]
    for vessel in graph.scenario.vessels:
        errors += _check_route(graph, vessel, itinerary.get(vessel.name, ()))
    errors += _check_sharing(graph, itinerary)
    errors += _check_block(graph, itinerary)
    if errors:
        return Evaluation(tuple(errors))
    return Evaluation(
        (),
        {
            name: route_costs(graph, vessel, itinerary[name])
            for name, vessel in graph.vessels.items()
        },
    )


def route_costs(graph: TimeSpaceGraph, vessel: Vessel, route: Route) -> dict[str, float]:
    """The costs of a lawful route, by kind."""
    costs = dict.fromkeys(COST_KINDS, 0.0)
    hotel_hours = route[-1].end - route[0].start
    for activity in route:
        if activity.kind is Kind.SOS and (run := graph.sos_leg(activity)):
            costs["sos"] += run.cost
            hotel_hours -= run.duration
        elif leg := graph.leg(vessel, activity):
            costs[activity.kind] += leg.cost(activity.duration)
    costs["hotel"] = vessel.hotel_cost * hotel_hours
    return {kind: round(cost, 8) + 0.0 for kind, cost in costs.items()}


def _at(vessel: str, activity: Activity, finding: Finding) -> Violation:
    return Violation(*finding, vessel, round(activity.start, 6), activity.line)


def _check_route(graph: TimeSpaceGraph, vessel: Vessel, route: Route) -> Iterator[Violation]:
    if not route:
        yield Violation(
            "phase_in", "is never repositioned: it neither phases out nor phases in", vessel.name
        )
        return
    if route[0].kind is not Kind.PHASE_OUT:
        yield _at(
            vessel.name,
            route[0],
            ("phase_out", f"has not phased out before its {_describe(route[0])}"),
        )
    for index, activity in enumerate(route):
        findings = [
            *_check_order(route[:index], activity),
            *_check_activity(graph, vessel, activity),
        ]
        yield from (_at(vessel.name, activity, finding) for finding in findings)
    if all(activity.kind is not Kind.PHASE_IN for activity in route):
        yield _at(
            vessel.name,
            route[-1],
            ("phase_in", f"never phases in after its {_describe(route[-1])}"),
        )


def _check_order(before: Route, activity: Activity) -> Iterator[Finding]:
    if not before:
        return
    previous, what = before[-1], _describe(activity)
    if previous.kind is Kind.PHASE_IN:
        yield "sequence", f"has already phased in, yet its {what} follows"
    elif activity.kind is Kind.PHASE_OUT:
        yield "sequence", f"the {what} must come first, and only once"
    elif activity.kind is previous.kind is Kind.SAIL:
        yield "sequence", f"two plain sails in a row: the {what} follows the {_describe(previous)}"
    special = (Kind.SOS, Kind.EQUIPMENT)
    if activity.kind in special and any(earlier.kind in special for earlier in before):
        yield (
            "sequence",
            f"may take only one sail-on-service or equipment run; the {what} is a second",
        )
    if activity.origin != previous.destination:
        yield (
            "position",
            f"is in {previous.destination}, but its {what} needs it in {activity.origin}",
        )
    if not activity.start >= previous.end - TIME_TOLERANCE:  # so that NaN fails too
        yield (
            "timing",
            f"its {what} comes before its {_describe(previous)} ends, at {hours(previous.end)}",
        )


def _check_activity(graph: TimeSpaceGraph, vessel: Vessel, activity: Activity) -> Iterator[Finding]:
    scenario, port = graph.scenario, activity.origin
    if activity.kind in (Kind.PHASE_OUT, Kind.PHASE_IN) and (
        activity.duration or activity.destination != port
    ):
        yield "sequence", f"the {_describe(activity)} must stay in port and take no time"
    if activity.kind is Kind.PHASE_OUT:
        if not graph.may_phase_out(vessel, port, activity.start):
            times = [call.time for call in vessel.phase_out if call.port == port]
            yield "phase_out", _no_call("its initial service", activity, times)
    elif activity.kind is Kind.PHASE_IN:
        if not graph.weeks_at(port, activity.start):
            times = [time for call in scenario.phase_in if call.port == port for time in call.times]
            yield "phase_in", _no_call("the goal service", activity, times)
    elif activity.kind is Kind.SOS:
        yield from _check_sos(graph, vessel, activity)
    elif (leg := graph.leg(vessel, activity)) is None:
        yield "leg", f"class {vessel.vessel_class} has no leg for the {_describe(activity)}"
    elif not leg.min_time - TIME_TOLERANCE <= activity.duration <= leg.max_time + TIME_TOLERANCE:
        fault = "too fast" if activity.duration < leg.min_time else "too slow"
        allowed = f"the leg takes {hours(leg.min_time)} to {hours(leg.max_time)} h"
        yield (
            "speed",
            f"the {_describe(activity)} is {fault}: it lasts {hours(activity.duration)} h, but {allowed}",
        )


def _no_call(service: str, activity: Activity, times: list[float]) -> str:
    if not times:
        return f"{service} never calls at {activity.origin}"
    nearest = min(times, key=lambda time: abs(time - activity.start))
    return f"{service} is not in {activity.origin} at {hours(activity.start)}; its nearest call is at {hours(nearest)}"


def _check_sos(graph: TimeSpaceGraph, vessel: Vessel, activity: Activity) -> Iterator[Finding]:
    if activity.origin in vessel.cabotage:
        yield "cabotage", f"may not join a sail-on-service in {activity.origin}"
    if graph.sos_leg(activity) is None:
        offered = [
            f"leaves at {hours(leg.start)} and lasts {hours(leg.duration)} h"
            for sos in graph.scenario.sos
            for leg in sos.legs
            if (sos.name, leg.origin, leg.destination)
            == (activity.name, activity.origin, activity.destination)
        ]
        taken = f"leaving at {hours(activity.start)} for {hours(activity.duration)} h"
        yield (
            "sos",
            f"there is no {_describe(activity)} {taken}"
            + (f": it {' or '.join(offered)}" if offered else ""),
        )


def _check_sharing(graph: TimeSpaceGraph, itinerary: Itinerary) -> Iterator[Violation]:
    limits: dict[tuple[Kind, str | None], int | None] = {
        (Kind.SOS, sos.name): 1 for sos in graph.scenario.sos
    }
    limits |= {
        (Kind.EQUIPMENT, equipment.name): equipment.uses for equipment in graph.scenario.equipment
    }
    users: dict[tuple[Kind, str | None], list[str]] = defaultdict(list)
    for vessel, activity in _in_time_order(itinerary):
        key = (activity.kind, activity.name)
        if (limit := limits.get(key)) is None:
            continue
        if len(users[key]) >= limit:
            taken = f", and is taken by {', '.join(users[key])}" if limit else ""
            yield _at(
                vessel,
                activity,
                ("uses", f"{activity.name} serves {counted(limit, 'vessel')}{taken}"),
            )
        users[key].append(vessel)


def _check_block(graph: TimeSpaceGraph, itinerary: Itinerary) -> Iterator[Violation]:
    """Rule 6. Calls may coincide, so follow every call that the arrivals so far could belong to."""
    arrivals = [
        (vessel, activity, weeks)
        for vessel, activity in _in_time_order(itinerary)
        if activity.kind is Kind.PHASE_IN
        and (weeks := graph.weeks_at(activity.origin, activity.start))
    ]
    calls = set(arrivals[0][2]) if arrivals else set()
    for (other, previous, weeks_before), (vessel, activity, weeks) in pairwise(arrivals):
        shared = calls & weeks.keys()
        calls = shared or set(weeks)
        after = f"{other}, which phases in at {previous.origin} at {hours(previous.start)}"
        if not shared:
            message = (
                f"phases in at {activity.origin}, at another call of the goal service than {after}"
            )
        elif (step := weeks[min(shared)] - weeks_before[min(shared)]) == 0:
            message = f"takes the same slot as {after}"
        elif step > 1:
            message = f"leaves {counted(step - 1, 'slot')} empty after {after}"
        else:
            continue
        yield _at(vessel, activity, ("block", message))


def _in_time_order(itinerary: Itinerary) -> list[tuple[str, Activity]]:
    pairs = [(vessel, activity) for vessel, route in itinerary.items() for activity in route]
    return sorted(pairs, key=lambda pair: pair[1].start)


def _describe(activity: Activity) -> str:
    ports = f"from {activity.origin} to {activity.destination}"
    return {
        Kind.PHASE_OUT: f"phase-out at {activity.origin}",
        Kind.SAIL: f"sail {ports}",
        Kind.SOS: f"sail-on-service {activity.name} {ports}",
        Kind.EQUIPMENT: f"equipment run {activity.name} {ports}",
        Kind.PHASE_IN: f"phase-in at {activity.origin}",
    }[activity.kind]
