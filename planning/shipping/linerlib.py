"""The tables of LINERLIB (Brouer, Álvarez, Plum, Pisinger and Sigurd). Quantities are FFE: forty-foot containers."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from planning.errors import InputError
from planning.formats.files import PathLike
from planning.formats.tables import Row, read_table
from planning.shipping.fleet import CanalFee, VesselClass

TEU_PER_FFE = 2
FUEL_PRICE = 600.0  # dollars a tonne, as in LINERLIB's base case

_PORT_NUMBERS = (
    "Longitude",
    "Latitude",
    "Draft",
    "CostPerFULL",
    "CostPerFULLTrnsf",
    "PortCallCostFixed",
    "PortCallCostPerFFE",
)
_SHIP_NUMBERS = (
    "Capacity FFE",
    "TC rate daily (fixed Cost)",
    "draft",
    "minSpeed",
    "maxSpeed",
    "designSpeed",
    "Bunker ton per day at designSpeed",
    "Idle Consumption ton/day",
)


@dataclass(frozen=True)
class Port:
    code: str
    longitude: float
    latitude: float
    draft: float
    move_cost: float
    transshipment_cost: float
    call_cost: float
    call_cost_per_ffe: float  # of the vessel's capacity


@dataclass(frozen=True)
class Ship:
    """A class of ships. It cannot pass a canal for which it has no fee."""

    name: str
    capacity: float
    charter_per_day: float
    draft: float
    min_speed: float
    max_speed: float
    design_speed: float
    fuel_per_day: float
    idle_fuel_per_day: float
    panama_fee: float | None
    suez_fee: float | None

    @property
    def vessel_class(self) -> VesselClass:
        keys = ("name", "min_speed", "max_speed", "design_speed", "fuel_per_day")
        return VesselClass(**{key: getattr(self, key) for key in keys})

    @property
    def hotel_cost(self) -> float:
        """The fuel that it burns in an idle hour."""
        return round(self.idle_fuel_per_day * FUEL_PRICE / 24, 2)

    @property
    def canal_fees(self) -> list[CanalFee]:
        fees = {"Panama": self.panama_fee, "Suez": self.suez_fee}
        return [CanalFee(canal=canal, fee=fee) for canal, fee in fees.items() if fee is not None]

    def toll(self, way: "Way") -> float | None:
        """The canal fees of a way, or None if this ship cannot take it."""
        fees = [
            fee
            for fee, passed in ((self.panama_fee, way.panama), (self.suez_fee, way.suez))
            if passed
        ]
        if None in fees or (way.draft is not None and self.draft > way.draft):
            return None
        return sum(fee or 0.0 for fee in fees)


class Way(NamedTuple):
    miles: float
    draft: float | None = None
    panama: bool = False
    suez: bool = False

    @property
    def canals(self) -> tuple[str, ...]:
        return ("Panama",) * self.panama + ("Suez",) * self.suez


class Linerlib:
    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(folder)
        if not self.folder.is_dir():
            raise InputError(
                f"{folder}: no such folder. Name LINERLIB's `data` folder, which holds ports.csv."
            )
        if (
            not any(path.name.lower() == "ports.csv" for path in self.folder.iterdir())
            and self.path("data").is_dir()
        ):
            self.folder = self.path("data")

    def path(self, name: str) -> Path:
        return next(
            (path for path in self.folder.iterdir() if path.name.lower() == name.lower()),
            self.folder / name,
        )

    @cached_property
    def port_rows(self) -> dict[str, Row]:
        rows = read_table(self.path("ports.csv"), ("UNLocode", *_PORT_NUMBERS))
        return {row.text("UNLocode").upper(): row for row in distinct(rows, "UNLocode")}

    def port(self, code: str) -> Port:
        return Port(code, *map(self.port_rows[code].number, _PORT_NUMBERS))

    @cached_property
    def ports(self) -> dict[str, Port]:
        """Those with all their figures. The others are waypoints, or in no instance."""
        rows = self.port_rows.items()
        return {
            code: self.port(code)
            for code, row in rows
            if None not in map(row.optional, _PORT_NUMBERS)
        }

    @cached_property
    def ships(self) -> dict[str, Ship]:
        ships = {}
        rows = read_table(
            self.path("fleet_data.csv"), ("Vessel class", *_SHIP_NUMBERS, "panamaFee", "suezFee")
        )
        for row in distinct(rows, "Vessel class"):
            name, numbers = (
                row.text("Vessel class"),
                [row.number(column, least=0) for column in _SHIP_NUMBERS],
            )
            values = [*numbers, row.optional("panamaFee"), row.optional("suezFee")]
            ships[name] = ship = Ship(name, *values)  # type: ignore[arg-type]
            row.whole("Capacity FFE")
            if not (1 <= ship.min_speed <= ship.max_speed <= 100 and 1 <= ship.design_speed <= 100):
                raise row.error(
                    "minSpeed", "speeds are 1 to 100 knots, with the least first. Correct this row."
                )
        return ships

    @cached_property
    def ways(self) -> dict[tuple[str, str], list[Way]]:
        """From one port to another, shortest first."""
        ways: dict[tuple[str, str], list[Way]] = {}
        columns = ("fromUNLOCODe", "ToUNLOCODE", "Distance", "Draft", "IsPanama", "IsSuez")
        for row in read_table(self.path("dist_dense.csv"), columns):
            way = Way(
                row.whole("Distance"),
                row.optional("Draft"),
                row.whole("IsPanama") > 0,
                row.whole("IsSuez") > 0,
            )
            ways.setdefault(
                (row.text(columns[0]).upper(), row.text(columns[1]).upper()), []
            ).append(way)
        return {pair: sorted(each, key=lambda way: way.miles) for pair, each in ways.items()}


def distinct(rows: Iterable[Row], column: str) -> Iterator[Row]:
    first: dict[str, int] = {}
    for row in rows:
        if first.setdefault(row.text(column).upper(), row.line) != row.line:
            raise row.error(
                column, f"this repeats line {first[row.text(column).upper()]}. Remove one of them."
            )
        yield row
