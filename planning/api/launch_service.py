"""From a designed service to the repositioning that starts it."""

import math
from collections.abc import Collection, Sequence
from itertools import cycle, islice, product

from planning.api.arguments import checks_arguments
from planning.errors import InputError, unknown
from planning.formats.files import PathLike
from planning.network.scenario import NetworkClass, NetworkScenario
from planning.repositioning.scenario import Leg, Scenario
from planning.scenarios.reader import AnyScenario, given_scenario
from planning.shipping.fleet import WEEK, both_ways
from planning.solvers import network

_SPARE_WEEKS = 2


@checks_arguments
def launch_service(
    scenario: "AnyScenario | PathLike",
    solution: PathLike,
    *,
    service: str | None = None,
    origins: Sequence[str] = (),
) -> Scenario:
    """The repositioning whose goal is a service of a network: by default its first.

    Its vessels wait in `origins` by turns (by default ports that it does not call at), and may leave in any week.
    """
    given = given_scenario(scenario)
    if given.kind != "network":
        raise InputError(
            f"{given.name} is a {given.kind} scenario. Name a network scenario, and a solution of it."
        )
    result = network.validate(given, solution, None)
    if not result.services:
        why = result.errors[0].message if result.errors else "it has no service"
        raise InputError(
            f"{solution}: nothing can be started from this network: {why}. See `linerplan validate`."
        )
    name = next(iter(result.services)) if service is None else service
    if name not in result.services:
        raise InputError(f"{solution}: {unknown('service', name, result.services)}")
    goal, ports = result.services[name], {port.name: port for port in given.ports}
    ship = next(each for each in given.classes if each.name == goal["class"])
    calls = {call["port"]: call["arrival"] % WEEK for call in goal["calls"]}
    named = [origins] if isinstance(origins, str) else map(str, origins)
    origins = [
        port.strip()
        for each in named
        for port in ([each] if each in ports else each.split(","))
        if port
    ]
    legs = _legs(given, ship, calls)
    fleet = list(
        enumerate(
            islice(cycle(origins or _usual_origins(given, ship, calls, legs)), goal["vessels"]), 1
        )
    )
    for port in origins:
        if port not in ports:
            raise InputError(f"{given.name}: {unknown('port', port, ports)}")
        if not ports[port].admits(ship):
            raise InputError(
                f"{given.name}: {port} is too shallow for the class {ship.name}. Name other --origins."
            )
    if not any(all(port == call or (port, call) in legs for _, port in fleet) for call in calls):
        why = f"the vessels join {name} in one port, and none has a distance from each of {', '.join(origins)}"
        raise InputError(f"{given.name}: {why}. Add distances, or name other --origins.")
    used = [
        legs[pair]
        for pair in product(dict.fromkeys(port for _, port in fleet), calls)
        if pair in legs
    ]
    weeks = range(
        len(fleet) + _SPARE_WEEKS + math.ceil(max((leg.max_time for leg in used), default=0) / WEEK)
    )
    vessels = [
        {
            "name": f"{ship.name}-{number}",
            "class": ship.name,
            "hotel_cost": round(ship.charter_per_day / 24, 2),
        }
        | {"phase_out": [{"port": port, "time": WEEK * week} for week in weeks]}
        for number, port in fleet
    ]
    phase_in = [
        {"port": port, "times": [time + WEEK * week for week in weeks]}
        for port, time in calls.items()
    ]
    return Scenario.model_validate(
        {"name": f"{given.name}-{name}", "vessels": vessels, "legs": used, "phase_in": phase_in}
    )


def _legs(
    scenario: NetworkScenario, ship: NetworkClass, calls: Collection[str]
) -> dict[tuple[str, str], Leg]:
    """The shortest way that the class can take, from anywhere to each call."""
    drafts = {canal.name: canal.draft or math.inf for canal in scenario.canals}
    legs: dict[tuple[str, str], Leg] = {}
    for origin, destination, way in both_ways(scenario.distances):
        toll = ship.toll(way.canals)
        if (
            destination in calls
            and toll is not None
            and all(ship.draft <= drafts[canal] for canal in way.canals)
        ):
            least, most, fixed, rate = ship.linear_cost(way.miles, scenario.fuel_price_for(ship))
            figures = {
                "min_time": least,
                "max_time": most,
                "fixed_cost": round(fixed + toll, 2),
                "variable_cost": rate,
            }
            legs.setdefault(
                (origin, destination),
                Leg.model_validate(
                    {"class": ship.name, "from": origin, "to": destination} | figures
                ),
            )
    return legs


def _usual_origins(
    scenario: NetworkScenario,
    ship: NetworkClass,
    calls: Collection[str],
    legs: Collection[tuple[str, str]],
) -> list[str]:
    """The most ports off the service that all reach one call, as the vessels must join in one port."""
    others = [port.name for port in scenario.ports if port.admits(ship) and port.name not in calls]
    return max(([port for port in others if (port, call) in legs] for call in calls), key=len) or [
        next(iter(calls))
    ]
