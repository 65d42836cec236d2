"""What the kinds of scenario have in common: calls, vessel classes, distances and services."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, model_validator
from pydantic_core import CoreSchema

from planning.formats.documents import FieldError, Model
from planning.formats.field_types import NUMERIC, Hour, Name, Price, require_distinct
from planning.formats.text import counted, decimal, hours

WEEK = 168
MAX_WEEKS = 500

Knots = Annotated[float, Field(ge=1, le=100), NUMERIC]
Miles = Annotated[float, Field(gt=0, le=100_000), NUMERIC]
Week = Annotated[int, Field(ge=-MAX_WEEKS, le=MAX_WEEKS), NUMERIC]


@dataclass(frozen=True)
class _OneOrMore(BeforeValidator):
    """A single item may stand for a list of one."""

    def __get_pydantic_json_schema__(
        self, core: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        listed = handler(core)
        return {"anyOf": [listed, listed["items"]]} if "items" in listed else listed


ONE_OR_MORE = _OneOrMore(lambda value: value if isinstance(value, list | tuple) else [value])
Names = Annotated[tuple[Name, ...], ONE_OR_MORE]


class Call(Model):
    """A vessel's visit to a port."""

    port: Name
    time: Hour


class VesselClass(Model):
    """Vessels that burn `fuel_per_day` tonnes at `design_speed`, and the cube of the ratio at any other speed."""

    name: Name
    min_speed: Knots
    max_speed: Knots
    design_speed: Knots
    fuel_per_day: Price

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.max_speed < self.min_speed:
            message = f"{decimal(self.max_speed)} is below min_speed, {decimal(self.min_speed)}. Swap them?"
            raise FieldError(message, "max_speed")
        return self

    def sailing_times(self, miles: float) -> tuple[int, int]:
        """The least and the most whole hours for a distance."""
        # Rounded first, so that float error in an exact quotient does not cost an hour.
        least = max(1, math.ceil(round(miles / self.max_speed, 9)))
        return least, max(least, math.floor(round(miles / self.min_speed, 9)))

    def fuel(self, miles: float, duration: float) -> float:
        """Tonnes burnt. A vessel with time to spare at its lowest speed arrives early."""
        speed = max(miles / duration, self.min_speed)
        ratio = speed / self.design_speed
        return (
            self.fuel_per_day * ratio * ratio * ratio * miles / speed / 24
        )  # pow() differs between machines

    def linear_cost(self, miles: float, fuel_price: float) -> tuple[int, int, float, float]:
        """The least and most hours, and the fixed cost and hourly rate of the line through the fuel cost at both."""
        least, most = self.sailing_times(miles)
        fast, slow = (fuel_price * self.fuel(miles, duration) for duration in (least, most))
        rate = round((slow - fast) / (most - least), 2) if most > least else 0.0
        return least, most, round(fast - rate * least, 2), rate + 0.0


class CanalFee(Model):
    """What a class pays to pass a canal. It cannot pass one for which it has no fee."""

    canal: Name
    fee: Price


class TolledClass(VesselClass):
    canal_fees: tuple[CanalFee, ...] = ()

    @model_validator(mode="after")
    def _check_canals(self) -> Self:
        require_distinct((each.canal for each in self.canal_fees), "canal_fees", "canal")
        return self

    def toll(self, canals: Iterable[str]) -> float | None:
        """None if it cannot pass one of them."""
        fees = {each.canal: each.fee for each in self.canal_fees}
        return (
            sum(fees[canal] for canal in canals) if all(canal in fees for canal in canals) else None
        )


class Distance(Model):
    """Nautical miles. It holds for the way back too, unless that has its own entry."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    miles: Miles

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.origin == self.destination:
            raise FieldError(
                f"a distance joins two different ports, not {self.origin} to itself. Remove it.",
                "to",
            )
        return self


class Way(Distance):
    """Two ports may have several: through a canal, and around."""

    canals: Names = ()

    @model_validator(mode="after")
    def _check_canals(self) -> Self:
        if len(set(self.canals)) < len(self.canals):
            raise FieldError("a way passes a canal once. Name each only once.", "canals")
        return self


def both_ways(ways: Iterable[Way]) -> list[tuple[str, str, Way]]:
    """Each way from and to, and back unless that is stated too. The shortest come first."""
    table: dict[tuple[str, str, frozenset[str]], Way] = {}
    for way in ways:
        table[way.origin, way.destination, frozenset(way.canals)] = way
        table.setdefault((way.destination, way.origin, frozenset(way.canals)), way)
    return sorted(
        ((origin, destination, way) for (origin, destination, _), way in table.items()),
        key=lambda each: each[2].miles,
    )


class Service(Model):
    """A weekly rotation. `calls` is the voyage of week 0; the voyage of week k is k weeks later."""

    name: Name
    round_trip_weeks: Annotated[int, Field(ge=1, le=MAX_WEEKS), NUMERIC]
    calls: tuple[Call, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for index, (earlier, later) in enumerate(pairwise(self.calls), start=1):
            if later.time <= earlier.time:
                message = (
                    f"{hours(later.time)} is not after the call before it, at {hours(earlier.time)}. List the calls "
                    "in order, in hours from the start of the horizon."
                )
                raise FieldError(message, "calls", index, "time")
        if (span := self.calls[-1].time - self.calls[0].time) >= self.round_trip:
            message = (
                f"the calls span {hours(span)} h, which is a round trip of {counted(self.round_trip_weeks, 'week')} "
                "or more. Raise this number, or leave out the return to the first call."
            )
            raise FieldError(message, "round_trip_weeks")
        return self

    @property
    def round_trip(self) -> int:
        return self.round_trip_weeks * WEEK
