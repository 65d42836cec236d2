"""Puts a decoded route on the schedule.

A plan acts somewhere inside each window, so its times are a little off. What the windows and a
validator's tolerance can explain is moved onto the schedule. Anything further off stays as it is,
for the evaluator to report.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from planning.encodings.clock import EPSILON, SLACK, WINDOW
from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Activity, Kind, Route
from planning.repositioning.retiming import stretches
from planning.repositioning.scenario import Leg, Scenario, Vessel

_ROUNDING = 1e-6  # PDDL time


class _Entry(NamedTuple):
    """When a timetable has an activity, in hours."""

    start: float
    duration: float = 0.0


def snap(graph: TimeSpaceGraph, vessel: Vessel, route: Route, scale: int) -> Route:
    """Move each activity onto its timetable, and fit the sails in between.

    Args:
        graph: The scenario's time-space graph.
        vessel: The vessel that sails the route.
        route: The activities as the plan has them, in hours.
        scale: The units of PDDL time in an hour.
    """
    window = (WINDOW + _ROUNDING) / scale
    tolerance = (EPSILON + _ROUNDING) / scale
    snapped = []
    for activity in route:
        if activity.is_scheduled:
            entries = _timetable_entries(graph.scenario, vessel, activity)
            snapped.append(_snap_to_timetable(activity, entries, window, tolerance))
        else:
            snapped.append(_snap_duration(activity, graph.leg(vessel, activity), tolerance))

    for before, after in stretches(route):
        sails = snapped[before + 1 : after]
        legs = [graph.leg(vessel, sail) for sail in sails]
        known_legs = [leg for leg in legs if leg is not None]
        if len(known_legs) == len(sails):
            snapped[before + 1 : after] = _fit_sails(
                sails,
                known_legs,
                begin=snapped[before].end,
                end=snapped[after].start,
                slack=SLACK / scale,
            )
    return tuple(snapped)


def _snap_duration(sail: Activity, leg: Leg | None, tolerance: float) -> Activity:
    """Bring a sail's duration into its leg's range, if it is within `tolerance` hours of it."""
    if leg is None:
        return sail
    lawful = min(max(sail.duration, leg.min_time), leg.max_time)
    if abs(lawful - sail.duration) <= tolerance:
        return replace(sail, duration=lawful)
    return sail


def _snap_to_timetable(
    activity: Activity, entries: Iterator[_Entry], window: float, tolerance: float
) -> Activity:
    """Move an activity to the nearest entry within `window` hours, and `tolerance` in duration."""
    candidates = []
    for entry in entries:
        start_error = abs(entry.start - activity.start)
        end_error = abs(entry.start + entry.duration - activity.end)
        duration_error = abs(entry.duration - activity.duration)
        # When time runs backwards, it is a sail-on-service's end that lies in the window.
        if min(start_error, end_error) <= window and duration_error <= tolerance:
            candidates.append((start_error + duration_error, entry))
    if not candidates:
        return activity
    _, nearest = min(candidates)
    return replace(activity, start=nearest.start, duration=nearest.duration)


def _timetable_entries(scenario: Scenario, vessel: Vessel, activity: Activity) -> Iterator[_Entry]:
    """The times at which this phase-out, phase-in or sail-on-service may happen."""
    if activity.kind is Kind.PHASE_OUT:
        for call in vessel.phase_out:
            if call.port == activity.origin:
                yield _Entry(call.time)
    elif activity.kind is Kind.PHASE_IN:
        for goal_call in scenario.phase_in:
            if goal_call.port == activity.origin:
                yield from (_Entry(time) for time in goal_call.times)
    else:
        ports = (activity.origin, activity.destination)
        for sos in scenario.sos:
            for leg in sos.legs:
                if sos.name == activity.name and (leg.origin, leg.destination) == ports:
                    yield _Entry(leg.start, leg.duration)


def _fit_sails(
    sails: list[Activity], legs: list[Leg], *, begin: float, end: float, slack: float
) -> list[Activity]:
    """Fit sails between the hours `begin` and `end`, unless they miss by more than `slack`."""
    previous_ends = [begin] + [sail.end for sail in sails]
    starts = [sail.start for sail in sails] + [end]
    for previous_end, start in zip(previous_ends, starts, strict=True):
        if start < previous_end - slack:
            return sails
    excess = sum(sail.duration for sail in sails) - (end - begin)
    if excess > slack:
        return sails

    durations = _shortened_durations(sails, legs, excess)
    fitted = []
    earliest = begin
    for index, sail in enumerate(sails):
        if sail.start < earliest + slack:
            start = earliest
        else:
            latest = end - sum(durations[index:])
            start = max(earliest, min(sail.start, latest))
        fitted.append(replace(sail, start=round(start, 9), duration=durations[index]))
        earliest = fitted[-1].end
    return fitted


def _shortened_durations(sails: list[Activity], legs: list[Leg], excess: float) -> list[float]:
    """Take `excess` hours off the sails, from the first on, as far as their legs allow."""
    durations = []
    for sail, leg in zip(sails, legs, strict=True):
        cut = max(0.0, min(excess, sail.duration - leg.min_time))
        durations.append(round(sail.duration - cut, 9))
        excess -= cut
    return durations
