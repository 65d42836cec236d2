"""Checks a network, and works out its times, loads and weekly profit. It shares nothing with the solver."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import Any

from planning.errors import unknown
from planning.formats.text import counted, decimal, listed
from planning.network.scenario import NetworkScenario
from planning.network.solution import Network, Shipment, WeeklyService
from planning.shipping.fleet import WEEK, both_ways
from planning.violation import Violation

_KINDS = ("revenue", "fuel", "ports", "canals", "charter", "transshipment")


@dataclass(frozen=True)
class Verdict:
    errors: tuple[Violation, ...]
    services: dict[str, dict[str, Any]] = field(
        default_factory=dict
    )  # each with its timetable and loads
    profits: dict[str, dict[str, float]] = field(default_factory=dict)

    @property
    def profit(self) -> float | None:
        return (
            None
            if self.errors
            else round(math.fsum(sum(each.values()) for each in self.profits.values()), 2)
        )


class Checker:
    def __init__(self, scenario: NetworkScenario) -> None:
        self.scenario = scenario
        self.ports = {each.name: each for each in scenario.ports}
        self.classes = {each.name: each for each in scenario.classes}
        self.canals = {each.name: each for each in scenario.canals}
        self.miles = {
            (a, b, frozenset(way.canals)): way.miles for a, b, way in both_ways(scenario.distances)
        }

    def check(self, network: Network) -> Verdict:
        services = {service.name: service for service in network.services}
        errors = [*self._name_errors(network)]
        errors += [
            Violation(rule, text, each.name)
            for each in network.services
            for rule, text in self._route_errors(each)
        ]
        errors += [
            Violation(rule, f"demand {each.demand} {text}")
            for each in network.shipments
            for rule, text in self._shipment_errors(each, services)
        ]
        if errors:
            return Verdict(tuple(errors))
        tables, profits = {}, {}
        for service in network.services:
            profits[service.name] = dict.fromkeys(_KINDS, 0.0)
            calls = self._loads(service, network, profits[service.name])
            vessels, faults = self._timetable(service, calls, profits[service.name])
            errors += [Violation(rule, text, service.name) for rule, text in faults]
            tables[service.name] = {
                "class": service.vessel_class,
                "vessels": vessels,
                "calls": calls,
            }
        errors += self._fleet_errors(tables)
        errors += self._transit_errors(network, tables)
        rounded = {
            name: {kind: round(value, 2) + 0.0 for kind, value in each.items()}
            for name, each in profits.items()
        }
        return Verdict(tuple(errors)) if errors else Verdict((), tables, rounded)

    def _name_errors(self, network: Network) -> Iterator[Violation]:
        if len(network.services) > self.scenario.max_services:
            yield Violation(
                "services",
                f"there are {len(network.services)} services, and {self.scenario.max_services} are allowed",
            )
        for name, count in Counter(service.name for service in network.services).items():
            if count > 1:
                yield Violation("services", f"{count} services have this name", name)
        for demand, count in Counter(shipment.demand for shipment in network.shipments).items():
            if count > 1:
                yield Violation("shipment", f"demand {demand} is shipped {count} times")

    def _route_errors(self, service: WeeklyService) -> Iterator[tuple[str, str]]:
        ports = [call.port for call in service.calls]
        if (ship := self.classes.get(service.vessel_class)) is None:
            yield "class", unknown("class", service.vessel_class, self.classes)
            return
        if len(ports) < 3 or len(set(ports)) < len(ports):
            yield "circuit", "must call at three ports or more, and at each once"
        for call, onward in zip(service.calls, [*ports[1:], ports[0]], strict=True):
            if call.port not in self.ports:
                yield "port", unknown("port", call.port, self.ports)
                continue
            if not self.ports[call.port].admits(ship):
                yield "draft", f"{ship.name} lies too deep for {call.port}"
            if not ship.min_speed <= call.speed <= ship.max_speed:
                yield "speed", f"{ship.name} cannot leave {call.port} at {call.speed} knots"
            if (call.port, onward, frozenset(call.canals)) not in self.miles or len(
                set(call.canals)
            ) < len(call.canals):
                yield (
                    "distance",
                    f"there is no way from {call.port} to {onward} through {listed(call.canals) or 'no canal'}",
                )
            elif ship.toll(call.canals) is None or any(
                ship.draft > (self.canals[each].draft or math.inf) for each in call.canals
            ):
                yield "canal", f"{ship.name} cannot pass {listed(call.canals)}"
        for canal, count in Counter(
            canal for call in service.calls for canal in call.canals
        ).items():
            if count > 2:
                yield "canal", f"passes {canal} {count} times, and twice is the most"

    def _rides(self, shipment: Shipment) -> list[tuple[str, str, str]]:
        demand = self.scenario.demands[shipment.demand]
        stops = pairwise([demand.origin, *shipment.via, demand.destination])
        return [(service, *ends) for service, ends in zip(shipment.services, stops, strict=True)]

    def _shipment_errors(
        self, shipment: Shipment, services: dict[str, WeeklyService]
    ) -> Iterator[tuple[str, str]]:
        if shipment.demand >= len(self.scenario.demands):
            yield (
                "shipment",
                f"does not exist: the {len(self.scenario.demands)} demands are numbered from 0",
            )
            return
        if len(shipment.via) != len(shipment.services) - 1:
            yield "shipment", "needs one port under `via` for each change of service"
            return
        demand = self.scenario.demands[shipment.demand]
        if len(shipment.via) > self.scenario.max_transshipments:
            yield (
                "transshipment",
                f"has {counted(len(shipment.via), 'transshipment')}, past the limit",
            )
        if any(
            len(set(each)) < len(each)
            for each in (shipment.services, (demand.origin, *shipment.via, demand.destination))
        ):
            yield "shipment", "takes a service twice, or is in a port twice"
        for port in (
            port
            for port in shipment.via
            if port in self.ports and not self.ports[port].transshipment
        ):
            yield "transshipment", f"may not change service in {port}"
        for name, *ends in self._rides(shipment):
            if name not in services:
                yield "shipment", f"takes an {unknown('service', name, services)}"
            elif missed := [
                port for port in ends if all(call.port != port for call in services[name].calls)
            ]:
                yield "shipment", f"takes {name}, which does not call at {listed(missed)}"

    def _loads(
        self, service: WeeklyService, network: Network, profits: dict[str, float]
    ) -> list[dict[str, Any]]:
        """A demand's revenue counts for the service that loads it, and a transshipment for the one that unloads."""
        calls = [
            call.model_dump(mode="json") | {"loaded": 0, "unloaded": 0, "aboard": 0}
            for call in service.calls
        ]
        ports = [call.port for call in service.calls]
        for shipment in network.shipments:
            demand = self.scenario.demands[shipment.demand]
            for _, start, end in (
                ride for ride in self._rides(shipment) if ride[0] == service.name
            ):
                first, last = ports.index(start), ports.index(end)
                calls[first]["loaded"] += demand.amount
                calls[last]["unloaded"] += demand.amount
                for step in range((last - first) % len(ports)):
                    calls[(first + step) % len(ports)]["aboard"] += demand.amount
                profits["revenue"] += round(demand.amount * demand.revenue, 2) * (
                    start == demand.origin
                )
                profits["transshipment"] -= round(
                    demand.amount * self.ports[end].transshipment_cost, 2
                ) * (end != demand.destination)
        return calls

    def _timetable(
        self, service: WeeklyService, calls: list[dict[str, Any]], profits: dict[str, float]
    ) -> tuple[int, list[tuple[str, str]]]:
        """Fill in the times and the costs. Returns the number of vessels, and the broken rules."""
        ship, faults = self.classes[service.vessel_class], []
        ports = [self.ports[call["port"]].terms_for(ship) for call in calls]
        clock = calls[0]["arrival"] or 0
        for call, port, onward in zip(calls, ports, [*ports[1:], ports[0]], strict=True):
            moves = Fraction(decimal(self.scenario.moves_per_teu, 2)) * (
                call["loaded"] + call["unloaded"]
            )
            for event, hours in (
                ("arrival", 0),
                ("departure", math.ceil(moves / Fraction(decimal(port.productivity, 2)))),
            ):
                if call[event] is not None and call[event] < clock + hours:
                    faults.append(
                        ("timing", f"its {event} in {port.name} cannot be before {clock + hours}")
                    )
                clock = call[event] = clock + hours if call[event] is None else call[event]
            if not moves:
                faults.append(("idle_call", f"moves no cargo in {port.name}"))
            if call["aboard"] > ship.capacity:
                faults.append(
                    (
                        "capacity",
                        f"leaves {port.name} with {call['aboard']:,} TEU, and holds {ship.capacity:,}",
                    )
                )
            at_sea = math.ceil(
                self.miles[port.name, onward.name, frozenset(call["canals"])] / call["speed"]
            )
            clock += port.leaving_time + at_sea + onward.waiting_time + onward.entering_time
            clock += sum(
                self.canals[name].waiting_time + self.canals[name].passage_time
                for name in call["canals"]
            )
            tonnes_a_day = ship.fuel_per_day * (call["speed"] / ship.design_speed) ** 3
            profits["fuel"] -= round(
                self.scenario.fuel_price_for(ship) * tonnes_a_day * at_sea / 24, 2
            )
            profits["canals"] -= round(ship.toll(call["canals"]) or 0, 2)
            profits["ports"] -= round(port.fee, 2)
        needed = math.ceil((clock - calls[0]["arrival"]) / WEEK)
        vessels = needed if service.vessels is None else service.vessels
        if vessels < needed:
            faults.append(
                (
                    "timing",
                    f"a round trip takes {clock - calls[0]['arrival']} h, so it needs {needed} vessels",
                )
            )
        if vessels > self.scenario.max_weeks:
            faults.append(
                ("timing", f"takes {vessels} weeks, and {self.scenario.max_weeks} are allowed")
            )
        profits["charter"] -= vessels * round(7 * ship.charter_per_day, 2)
        return vessels, faults

    def _fleet_errors(self, tables: dict[str, dict[str, Any]]) -> Iterator[Violation]:
        for name, ship in self.classes.items():
            if (
                used := sum(table["vessels"] for table in tables.values() if table["class"] == name)
            ) > ship.count:
                yield Violation(
                    "fleet",
                    f"the services need {used} vessels of {name}, and there are {ship.count}",
                )

    def _transit_errors(
        self, network: Network, tables: dict[str, dict[str, Any]]
    ) -> Iterator[Violation]:
        calls = {
            (name, call["port"]): call for name, table in tables.items() for call in table["calls"]
        }
        for shipment in network.shipments:
            transit, landed = 0, None
            for name, start, end in self._rides(shipment):
                leaves, arrives = calls[name, start]["departure"], calls[name, end]["arrival"]
                transit += (arrives - leaves) % (WEEK * max(1, tables[name]["vessels"]))
                transit += 0 if landed is None else (leaves - landed) % WEEK
                landed = arrives
            limit = self.scenario.demands[shipment.demand].transit_time
            if limit is not None and transit > limit:
                yield Violation(
                    "transit_time",
                    f"demand {shipment.demand} takes {transit} h, and {limit} are allowed",
                )
