"""Bounds on the profit of a feeder service, for every set of spokes at once."""

import numpy as np
from numpy.typing import NDArray

from planning.network.legs import Legs, cents
from planning.shipping.fleet import WEEK

Floats = NDArray[np.float64]

_HOUR_PRICES = (0, 0.5, 1, 2, 3, 5, 8, 1000)  # in hours of charter and fuel at the lowest speed


def profit_bounds(legs: Legs, hub: int, spokes: list[int]) -> Floats:
    """`[class, vessels − 1, set]` in cents, or minus infinity.

    With any price on an hour, the limit on a round trip may be dropped. What is left falls apart into the cheapest
    circuit and the best cargo out of and into the hub.
    """
    scenario = legs.scenario
    bounds = np.full((len(scenario.classes), scenario.max_weeks, 2 ** len(spokes)), -np.inf)
    for kind, ship in enumerate(scenario.classes):
        weeks = np.arange(1, min(ship.count, scenario.max_weeks) + 1)[:, None]
        fuel = (
            scenario.fuel_price_for(ship)
            * ship.fuel_per_day
            * (ship.min_speed / ship.design_speed) ** 3
        )
        each = [
            _cargo(legs, kind, hub, spokes, price)
            - _circuits(legs, kind, [*spokes, hub], price)
            + price * WEEK * weeks
            for price in np.array(_HOUR_PRICES) * (1 + 100 * (ship.charter_per_day + fuel) / 48)
        ]
        bounds[kind, : len(weeks)] = np.ceil(
            np.min(each, axis=0) - cents(7 * ship.charter_per_day) * weeks
        )
    bounds[..., 2 ** np.arange(len(spokes))] = -np.inf  # a service has three ports
    return bounds


def _circuits(legs: Legs, kind: int, ports: list[int], price: float) -> Floats:
    """Held and Karp's recursion. The hub is the last of `ports`."""
    options = [[legs.between(kind, a, b) for b in ports] for a in ports]
    cost = np.array(
        [
            [min((leg.cents + price * leg.hours for leg in each), default=np.inf) for each in row]
            for row in options
        ]
    )
    count = len(ports) - 1
    sets, bits = np.arange(2**count), 2 ** np.arange(count)
    sizes = (sets[:, None] & bits > 0).sum(axis=1)
    paths = np.full((len(sets), count), np.inf)  # from the hub through a set, ending in one of it
    paths[bits, np.arange(count)] = cost[-1, :-1]
    for size in range(2, count + 1):
        for last, bit in enumerate(bits):
            ending = np.flatnonzero((sizes == size) & (sets & bit > 0))
            paths[ending, last] = (paths[ending ^ bit] + cost[:-1, last]).min(axis=1)
    return np.asarray((paths + cost[:-1, -1]).min(axis=1))


def _cargo(legs: Legs, kind: int, hub: int, spokes: list[int], price: float) -> Floats:
    """The most that fits in each direction, less its hours at the berth. Each spoke has one demand a way at most."""
    scenario, quickest = legs.scenario, _quickest(legs, kind, [*spokes, hub])
    members = np.arange(2 ** len(spokes))[:, None] >> np.arange(len(spokes)) & 1
    gains, amounts = np.zeros((2, 2, len(spokes)))
    for demand, (origin, destination) in zip(scenario.demands, legs.ends, strict=True):
        side, place = (0, spokes.index(destination)) if origin == hub else (1, spokes.index(origin))
        if (
            demand.transit_time is None
            or quickest[(-1, place) if origin == hub else (place, -1)] <= demand.transit_time
        ):
            moves = demand.amount * (round(scenario.moves_per_teu, 2) - 1e-9)
            hours = sum(
                moves / round(legs.terms(kind, port).productivity, 2)
                for port in (origin, destination)
            )
            gains[side, place], amounts[side, place] = (
                cents(demand.amount * demand.revenue) - price * hours,
                demand.amount,
            )
    best = np.where(amounts @ members.T <= scenario.classes[kind].capacity, gains @ members.T, 0)
    for bit in range(len(spokes)):
        halves = best.reshape(2, -1, 2, 2**bit)
        halves[:, :, 1] = halves.max(axis=2)
    is_idle = ~((amounts > 0) & (amounts <= scenario.classes[kind].capacity)).any(axis=0)
    return np.where(members @ is_idle > 0, -np.inf, best.sum(axis=0))


def _quickest(legs: Legs, kind: int, ports: list[int]) -> Floats:
    hours = np.array(
        [
            [min((leg.hours for leg in legs.between(kind, a, b)), default=np.inf) for b in ports]
            for a in ports
        ]
    )
    for via in range(len(ports)):
        hours = np.minimum(hours, hours[:, via, None] + hours[via])
    return hours
