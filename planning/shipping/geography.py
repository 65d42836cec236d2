"""Ports, distances and ships for the generators: invented, or LINERLIB's."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from planning.errors import InputError
from planning.formats.files import PathLike
from planning.runtime.rng import StableRandom
from planning.shipping.linerlib import Linerlib, Port, Ship, Way

_INVENTED_SHIPS = (
    Ship("feeder", 900, 9_000, 9, 10, 18, 15, 28, 3, None, None),
    Ship("panamax", 2_100, 19_000, 11, 12, 22, 18, 62, 5, None, None),
    Ship("post-panamax", 4_000, 33_000, 13, 12, 23, 18, 95, 7.5, None, None),
)
_COASTS = {
    "NE": (0, 0),
    "SE": (600, -3400),
    "NW": (-4600, 900),
    "SW": (-5200, -2900),
}  # nautical miles
_PORTS_ON_A_COAST = 40
_NEAREST, _FARTHEST = 3_000, 9_000  # miles between the hubs of neighbouring regions
_APART = 60  # miles; closer ports are terminals of one harbour
MAX_PORTS = 60


@dataclass(frozen=True)
class World:
    ports: Mapping[str, Port]
    ships: Sequence[Ship]
    ways: Callable[[str, str], list[Way]]  # shortest first

    def miles(self, origin: str, destination: str) -> float:
        return self.ways(origin, destination)[0].miles if origin != destination else 0.0

    def passage(self, ship: Ship, origin: str, destination: str) -> tuple[float, float]:
        """The miles and canal fees of the shortest way that the ship can take."""
        for way in self.ways(origin, destination):
            if (toll := ship.toll(way)) is not None:
                return way.miles, toll
        raise InputError(
            f"dist_dense.csv has no way from {origin} to {destination} for {ship.name}. Add one."
        )

    def regions(self, rng: StableRandom, sizes: Sequence[int]) -> list[list[str]]:
        """Groups of neighbouring ports, each an ocean away from the one before. A group's first port is its hub."""
        regions: list[list[str]] = []
        free = sorted(self.ports)
        for size in sizes:
            hubs = [
                port
                for port in free
                if all(self.miles(each[0], port) >= _NEAREST for each in regions)
            ]
            hubs = [
                port
                for port in hubs
                if not regions or self.miles(regions[-1][0], port) <= _FARTHEST
            ] or free
            regions.append([])
            hub = rng.pick(hubs) if hubs else ""
            while len(regions[-1]) < size:
                if not free:
                    raise InputError(
                        f"The data has too few ports with distances for {sum(sizes)}. Ask for fewer."
                    )
                regions[-1].append(port := min(free, key=lambda port: self.miles(hub, port)))
                free = [other for other in free if self.miles(port, other) >= _APART]
        return regions


def world_from(linerlib: PathLike | None, seed: int) -> World:
    if linerlib is None:
        return _invented(StableRandom(seed, "world"))
    data = Linerlib(linerlib)
    sailed = sorted({origin for origin, _ in data.ways} & set(data.ports))
    ports: dict[str, Port] = {}
    for code in sailed:
        if all((code, other) in data.ways and (other, code) in data.ways for other in ports):
            ports[code] = data.ports[code]
    if not data.ships:
        raise InputError(f"{data.path('fleet_data.csv')}: lists no vessel class. Add one.")
    return World(ports, list(data.ships.values()), lambda *pair: data.ways[pair])


def _invented(rng: StableRandom) -> World:
    places = {
        f"{coast}{number:02}": (x + rng.whole(-500, 500), y + rng.whole(-1100, 1100))
        for coast, (x, y) in _COASTS.items()
        for number in range(1, _PORTS_ON_A_COAST + 1)
    }

    def port(code: str, x: int, y: int) -> Port:
        costs = rng.whole(60, 300), rng.whole(40, 160), rng.whole(20, 200) * 100, rng.whole(2, 9)
        return Port(code, x / 60, y / 60, 15, *costs)

    def ways(origin: str, destination: str) -> list[Way]:
        east, north = (a - b for a, b in zip(places[origin], places[destination], strict=True))
        return [Way(round(30 + 1.15 * math.sqrt(east * east + north * north)))]

    return World(
        {code: port(code, *place) for code, place in places.items()}, _INVENTED_SHIPS, ways
    )
