"""A network design scenario. Times are whole hours, speeds whole knots, money is dollars, and containers are TEU."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from planning.errors import unknown
from planning.formats.documents import FieldError, Model
from planning.formats.field_types import (
    NUMERIC,
    Dollars,
    FormatOne,
    Name,
    Positive,
    Price,
    require_distinct,
)
from planning.shipping.fleet import TolledClass, Way

MAX_PORTS, MAX_DEMANDS = 1_000, 200_000

Whole = Annotated[int, Field(ge=0, le=1_000_000), NUMERIC]
Rate = Annotated[float, Field(ge=0.01, le=100_000), NUMERIC]


class NetworkClass(TolledClass):
    """`count` vessels of one type."""

    count: Whole
    capacity: Whole
    charter_per_day: Price
    draft: Price = 0.0
    fuel_price: Price | None = None

    @model_validator(mode="after")
    def _check_speeds(self) -> Self:
        if not self.speeds:
            raise FieldError(
                "speeds are whole knots, and none lies in this range. Widen it.", "max_speed"
            )
        return self

    @property
    def speeds(self) -> range:
        return range(math.ceil(self.min_speed), math.floor(self.max_speed) + 1)


class ClassTerms(Model):
    """Where a port treats one class differently."""

    vessel_class: Name = Field(alias="class")
    fee: Dollars | None = None
    productivity: Rate | None = None
    waiting_time: Whole | None = None
    entering_time: Whole | None = None
    leaving_time: Whole | None = None


class NetworkPort(Model):
    name: Name
    longitude: Annotated[float, Field(ge=-180, le=180), NUMERIC] | None = None
    latitude: Annotated[float, Field(ge=-90, le=90), NUMERIC] | None = None
    draft: Positive | None = None
    fee: Dollars = 0.0
    fee_per_teu: Price = 0.0  # of the vessel's capacity
    transshipment_cost: Price = 0.0
    transshipment: bool = True
    hub: bool = False
    productivity: Rate = 60.0  # moves an hour
    waiting_time: Whole = 2
    entering_time: Whole = 2
    leaving_time: Whole = 2
    by_class: tuple[ClassTerms, ...] = ()

    def terms_for(self, vessel_class: NetworkClass) -> Self:
        """The port as that class finds it, with its whole fee in `fee`."""
        own = [
            each.model_dump(exclude_none=True, exclude={"vessel_class"})
            for each in self.by_class
            if each.vessel_class == vessel_class.name
        ]
        usual = {"fee": self.fee + self.fee_per_teu * vessel_class.capacity}
        return self.model_copy(update=usual | own[0] if own else usual)

    def admits(self, vessel_class: NetworkClass) -> bool:
        return self.draft is None or vessel_class.draft <= self.draft


class Canal(Model):
    name: Name
    draft: Positive | None = None
    waiting_time: Whole = 0
    passage_time: Whole = 0


class Commodity(Model):
    """So many TEU a week, carried whole or not at all."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    amount: Annotated[int, Field(ge=1, le=1_000_000), NUMERIC]
    revenue: Price
    transit_time: Whole | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.origin == self.destination:
            raise FieldError(
                f"cargo goes to another port, not from {self.origin} to itself. Correct it.", "to"
            )
        return self


class NetworkScenario(Model):
    """A liner shipping network design problem."""

    format: FormatOne = 1
    kind: Literal["network"] = "network"
    name: Name
    max_services: Annotated[int, Field(ge=1, le=200), NUMERIC] = 4
    max_transshipments: Annotated[int, Field(ge=0, le=10), NUMERIC] = 1
    max_weeks: Annotated[int, Field(ge=1, le=52), NUMERIC] = 12
    moves_per_teu: Annotated[float, Field(ge=0.01, le=10), NUMERIC] = 0.54
    fuel_price: Price
    classes: tuple[NetworkClass, ...] = Field(min_length=1)
    ports: tuple[NetworkPort, ...] = Field(min_length=1, max_length=MAX_PORTS)
    canals: tuple[Canal, ...] = ()
    distances: tuple[Way, ...] = ()
    demands: tuple[Commodity, ...] = Field((), max_length=MAX_DEMANDS)

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = {}
        for key in ("classes", "ports", "canals"):
            require_distinct((each.name for each in getattr(self, key)), key, "name")
            names[key] = dict.fromkeys(each.name for each in getattr(self, key))
        require_distinct(
            ((way.origin, way.destination, frozenset(way.canals)) for way in self.distances),
            "distances",
            "way",
        )

        def require(what: str, key: str, name: str, *place: str | int) -> None:
            if name not in names[key]:
                raise FieldError(
                    f"{unknown(what, name, names[key])} List it under `{key}`.", *place
                )

        for key in ("distances", "demands"):
            for index, each in enumerate(getattr(self, key)):
                require("port", "ports", each.origin, key, index, "from")
                require("port", "ports", each.destination, key, index, "to")
        for index, way in enumerate(self.distances):
            for canal in way.canals:
                require("canal", "canals", canal, "distances", index, "canals")
        for index, vessel_class in enumerate(self.classes):
            for at, fee in enumerate(vessel_class.canal_fees):
                require("canal", "canals", fee.canal, "classes", index, "canal_fees", at, "canal")
        for index, port in enumerate(self.ports):
            for at, terms in enumerate(port.by_class):
                require(
                    "class", "classes", terms.vessel_class, "ports", index, "by_class", at, "class"
                )
                if terms.vessel_class in (other.vessel_class for other in port.by_class[:at]):
                    raise FieldError(
                        "this class is listed twice. Join the two.", "ports", index, "by_class", at
                    )
        return self

    def fuel_price_for(self, vessel_class: NetworkClass) -> float:
        return self.fuel_price if vessel_class.fuel_price is None else vessel_class.fuel_price
