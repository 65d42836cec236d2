"""Puts a decoded route on the schedule.

A plan acts somewhere inside each window, so its times are a little off. What the windows and a validator's tolerance
can explain is moved onto the schedule. Anything further off stays as it is, for the evaluator to name.
"""

from dataclasses import replace

from planning.encodings.clock import EPSILON, SLACK, WINDOW
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Activity, Kind, Route
from planning.repositioning.retiming import stretches
from planning.repositioning.scenario import Leg, Vessel

_ROUNDING = 1e-6


def snap(graph: TimeSpaceGraph, vessel: Vessel, route: Route, scale: int) -> Route:
    snapped = [_snap_activity(graph, vessel, activity, scale) for activity in route]
    for first, last in stretches(route):
        sails = snapped[first + 1 : last]
        legs = [leg for sail in sails if (leg := graph.leg(vessel, sail))]
        if len(legs) == len(sails):
            snapped[first + 1 : last] = _fit(
                sails, legs, snapped[first].end, snapped[last].start, SLACK / scale
            )
    return tuple(snapped)


def _snap_activity(
    graph: TimeSpaceGraph, vessel: Vessel, activity: Activity, scale: int
) -> Activity:
    window, tolerance = (WINDOW + _ROUNDING) / scale, (EPSILON + _ROUNDING) / scale
    if not activity.is_scheduled:
        leg = graph.leg(vessel, activity)
        lawful = (
            min(max(activity.duration, leg.min_time), leg.max_time) if leg else activity.duration
        )
        return (
            replace(activity, duration=lawful)
            if abs(lawful - activity.duration) <= tolerance
            else activity
        )
    near = [
        (abs(start - activity.start) + abs(duration - activity.duration), start, duration)
        for start, duration in _timetable(graph, vessel, activity)
        # Backwards, it is a sail-on-service's end that lies in the window.
        if min(abs(start - activity.start), abs(start + duration - activity.end)) <= window
        and abs(duration - activity.duration) <= tolerance
    ]
    return replace(activity, start=min(near)[1], duration=min(near)[2]) if near else activity


def _timetable(
    graph: TimeSpaceGraph, vessel: Vessel, activity: Activity
) -> list[tuple[float, float]]:
    if activity.kind is Kind.PHASE_OUT:
        return [(call.time, 0.0) for call in vessel.phase_out if call.port == activity.origin]
    if activity.kind is Kind.PHASE_IN:
        return [
            (time, 0.0)
            for call in graph.scenario.phase_in
            if call.port == activity.origin
            for time in call.times
        ]
    return [
        (leg.start, leg.duration)
        for sos in graph.scenario.sos
        for leg in sos.legs
        if (sos.name, leg.origin, leg.destination)
        == (activity.name, activity.origin, activity.destination)
    ]


def _fit(
    sails: list[Activity], legs: list[Leg], begin: float, end: float, slack: float
) -> list[Activity]:
    """Fit `sails` between two instants, if they overlap them and each other by no more than `slack`."""
    ends = [begin, *(sail.end for sail in sails)]
    starts = [*(sail.start for sail in sails), end]
    if any(start < previous - slack for previous, start in zip(ends, starts, strict=True)):
        return sails
    excess = sum(sail.duration for sail in sails) - (end - begin)
    if excess > slack:
        return sails
    durations = []
    for sail, leg in zip(sails, legs, strict=True):
        cut = max(0.0, min(excess, sail.duration - leg.min_time))
        durations.append(round(sail.duration - cut, 9))
        excess -= cut
    fitted, free = [], begin
    for index, sail in enumerate(sails):
        latest = end - sum(durations[index:])
        start = free if sail.start < free + slack else max(free, min(sail.start, latest))
        fitted.append(replace(sail, start=round(start, 9), duration=durations[index]))
        free = fitted[-1].end
    return fitted
