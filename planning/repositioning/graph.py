"""The time-space graph of a scenario.

A timetabled event is a node (port, time), and a sail-on-service is an arc between two of them. A sail may leave at
any time and at any speed, so it is stored once, as an arc between the ports themselves.
"""

from typing import Any

import networkx as nx

from planning.formats.field_types import TIME_PLACES
from planning.repositioning.itinerary import Activity, Kind
from planning.repositioning.scenario import Leg, Scenario, SosLeg, Vessel

_GOAL = ("goal service",)


def _event(port: str, time: float) -> tuple[str, float]:
    return port, round(time, TIME_PLACES)


class TimeSpaceGraph:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.vessels = {vessel.name: vessel for vessel in scenario.vessels}
        self._arcs = arcs = nx.MultiDiGraph()
        for vessel in scenario.vessels:
            for call in vessel.phase_out:
                arcs.add_edge((Kind.PHASE_OUT, vessel.name), _event(call.port, call.time), 0)
        for leg in scenario.legs:
            arcs.add_edge(leg.origin, leg.destination, (Kind.SAIL, None, leg.vessel_class), leg=leg)
        for equipment in scenario.equipment:
            for leg in equipment.legs:
                arcs.add_edge(
                    leg.origin,
                    leg.destination,
                    (Kind.EQUIPMENT, equipment.name, leg.vessel_class),
                    leg=leg,
                )
        for sos in scenario.sos:
            for run in sos.legs:
                arcs.add_edge(
                    _event(run.origin, run.start),
                    _event(run.destination, run.end),
                    sos.name,
                    leg=run,
                )
        for index, goal_call in enumerate(scenario.phase_in):
            for week, time in enumerate(goal_call.times):
                arcs.add_edge(_event(goal_call.port, time), _GOAL, index, week=week)

    def may_phase_out(self, vessel: Vessel, port: str, time: float) -> bool:
        return bool(self._arcs.has_edge((Kind.PHASE_OUT, vessel.name), _event(port, time)))

    def weeks_at(self, port: str, time: float) -> dict[int, int]:
        """For each call of the goal service that has this slot, its place among that call's times."""
        arcs = self._arcs.get_edge_data(_event(port, time), _GOAL, default={})
        return {call: arc["week"] for call, arc in arcs.items()}

    def leg(self, vessel: Vessel, activity: Activity) -> Leg | None:
        """The leg that a sail or an equipment run follows."""
        key = (activity.kind, activity.name, vessel.vessel_class)
        leg: Leg | None = self._leg(activity.origin, activity.destination, key)
        return leg

    def sos_leg(self, activity: Activity) -> SosLeg | None:
        departure, arrival = (
            _event(activity.origin, activity.start),
            _event(activity.destination, activity.end),
        )
        leg: SosLeg | None = self._leg(departure, arrival, activity.name)
        return leg

    def _leg(self, tail: object, head: object, key: object) -> Any:
        return self._arcs.get_edge_data(tail, head, key, default={}).get("leg")
