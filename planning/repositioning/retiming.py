"""The cheapest speeds for a given route.

Hotel cost depends only on the timetabled events, so the choice is how to share the hours between two such events
among the sails there: all start at full speed, and spare hours go first to the sail that saves most by them.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from planning.repositioning.graph import TimeSpaceGraph
from planning.repositioning.itinerary import Itinerary, Route
from planning.repositioning.scenario import Vessel


def retime(graph: TimeSpaceGraph, itinerary: Itinerary) -> Itinerary:
    return {
        name: retime_route(graph, graph.vessels[name], route) for name, route in itinerary.items()
    }


def retime_route(graph: TimeSpaceGraph, vessel: Vessel, route: Route) -> Route:
    """The same route at its cheapest speeds, each sail leaving as early as it can."""
    retimed = list(route)
    for first, last in stretches(route):
        legs = {
            index: leg
            for index in range(first + 1, last)
            if (leg := graph.leg(vessel, route[index]))
        }
        durations = {index: leg.min_time for index, leg in legs.items()}
        spare = max(0.0, route[last].start - route[first].end - sum(durations.values()))
        for index, leg in sorted(legs.items(), key=lambda item: item[1].variable_cost):
            if leg.variable_cost < 0:
                extra = min(spare, leg.max_time - leg.min_time)
                durations[index] += extra
                spare -= extra
        for index, duration in durations.items():
            retimed[index] = replace(
                route[index], start=round(retimed[index - 1].end, 9), duration=round(duration, 9)
            )
    return tuple(retimed)


def stretches(route: Route) -> Iterator[tuple[int, int]]:
    """The positions of each two successive timetabled activities."""
    return pairwise(index for index, activity in enumerate(route) if activity.is_scheduled)
