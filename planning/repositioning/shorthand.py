"""A scenario as a file may write it: the explicit keys, and the shorthand from which `expansion` derives more."""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from planning.documents import Mistake, Model
from planning.quantities import NUMERIC, Count, Dollars, Duration, FormatOne, Hour, Name, Price, require_distinct
from planning.repositioning.scenario import Call, GoalCall, Leg, SosLeg
from planning.text import counted, decimal, hours

WEEK = 168
MAX_HORIZON = 100_000
MAX_WEEKS = 500

Knots = Annotated[float, Field(ge=1, le=100), NUMERIC]
Miles = Annotated[float, Field(gt=0, le=100_000), NUMERIC]
Week = Annotated[int, Field(ge=-MAX_WEEKS, le=MAX_WEEKS), NUMERIC]

_ONE_OR_MORE = BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value])


class VesselClass(Model):
    """Vessels that burn `fuel_per_day` tonnes at `design_speed`, and the cube of the ratio at any other speed."""

    name: Name
    min_speed: Knots
    max_speed: Knots
    design_speed: Knots
    fuel_per_day: Price
    hotel_cost: Price | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.max_speed < self.min_speed:
            message = f"{decimal(self.max_speed)} is below min_speed, {decimal(self.min_speed)}. Swap them?"
            raise Mistake(message, "max_speed")
        return self

    def sailing_times(self, miles: float) -> tuple[int, int]:
        """The least and the most whole hours for a distance."""
        # Rounded first, so that float error in an exact quotient does not cost an hour.
        least = max(1, math.ceil(round(miles / self.max_speed, 9)))
        return least, max(least, math.floor(round(miles / self.min_speed, 9)))

    def fuel(self, miles: float, duration: float) -> float:
        """Tonnes burnt. A vessel with time to spare at its lowest speed arrives early."""
        speed = max(miles / duration, self.min_speed)
        return self.fuel_per_day * (speed / self.design_speed) ** 3 * miles / speed / 24


class Distance(Model):
    """Nautical miles. It holds for the way back too, unless that has its own entry."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    miles: Miles

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.origin == self.destination:
            raise Mistake(f"a distance joins two different ports, not {self.origin} to itself. Remove it.", "to")
        return self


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
                raise Mistake(message, "calls", index, "time")
        if (span := self.calls[-1].time - self.calls[0].time) >= self.round_trip:
            message = (
                f"the calls span {hours(span)} h, which is a round trip of {counted(self.round_trip_weeks, 'week')} "
                "or more. Raise this number, or leave out the return to the first call."
            )
            raise Mistake(message, "round_trip_weeks")
        return self

    @property
    def round_trip(self) -> int:
        return self.round_trip_weeks * WEEK


class VesselEntry(Model):
    name: Name
    vessel_class: Name = Field(alias="class")
    hotel_cost: Price | None = None
    phase_out: tuple[Call, ...] = ()
    cabotage: Annotated[tuple[Name, ...], _ONE_OR_MORE] = ()
    service: Name | None = None
    week: Week = 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(self, "phase_out", switch="service", dependants=("week",))
        return self


class Stop(Model):
    """A port where a vessel may join or leave a sail-on-service, and what moving the cargo there costs."""

    port: Name
    cost: Dollars = 0.0

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"port": value} if isinstance(value, str | int) else value


class SosEntry(Model):
    name: Name
    legs: tuple[SosLeg, ...] = ()
    service: Name | None = None
    week: Week = 0
    origins: Annotated[tuple[Stop, ...], _ONE_OR_MORE] = Field((), alias="from")
    destinations: Annotated[tuple[Stop, ...], _ONE_OR_MORE] = Field((), alias="to")

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(self, "legs", switch="service", dependants=("week", "origins", "destinations"))
        for key, stops in (("from", self.origins), ("to", self.destinations)):
            if self.service and not stops:
                raise Mistake(f"this key is missing or empty. List ports of {self.service}.", key)
            require_distinct((stop.port for stop in stops), key, "port")
        require_distinct((leg.key for leg in self.legs), "legs", "ports and times")
        return self


class EquipmentEntry(Model):
    name: Name
    uses: Count | None = None
    legs: tuple[Leg, ...] = ()
    origins: Annotated[tuple[Name, ...], _ONE_OR_MORE] = Field((), alias="from")
    destinations: Annotated[tuple[Name, ...], _ONE_OR_MORE] = Field((), alias="to")
    handling_time: Hour = 0.0
    revenue: Price | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(self, "legs", switch="origins", dependants=("destinations", "handling_time", "revenue"))
        if self.origins and not self.destinations:
            raise Mistake("this key is missing or empty. List the ports that want the equipment.", "to")
        if self.origins and self.revenue is None:
            raise Mistake("this key is missing or empty. Give the dollars that one run earns.", "revenue")
        for index, port in enumerate(self.destinations):
            if port in self.origins:
                raise Mistake(f"{port} is under `from` too. Keep it on one side.", "to", index)
        require_distinct(self.origins, "from", "port")
        require_distinct(self.destinations, "to", "port")
        require_distinct((leg.key for leg in self.legs), "legs", "class and ports")
        return self


class ScenarioFile(Model):
    """Every key of format 1."""

    format: FormatOne = 1
    kind: Literal["repositioning"] = "repositioning"
    name: Name
    period: Duration = float(WEEK)
    vessels: tuple[VesselEntry, ...] = Field(min_length=1)
    legs: tuple[Leg, ...] = ()
    phase_in: tuple[GoalCall, ...] = ()
    sos: tuple[SosEntry, ...] = ()
    equipment: tuple[EquipmentEntry, ...] = ()
    fuel_price: Price | None = None
    classes: tuple[VesselClass, ...] = ()
    distances: tuple[Distance, ...] = ()
    horizon: Hour | None = None
    services: tuple[Service, ...] = ()
    goal_service: Name | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(self, "phase_in", switch="goal_service")
        require_distinct((each.name for each in self.classes), "classes", "name")
        require_distinct((each.name for each in self.services), "services", "name")
        require_distinct(((each.origin, each.destination) for each in self.distances), "distances", "from and to")
        if self.distances and not self.classes:
            raise Mistake("distances become legs through a class's speeds and fuel use. Add `classes`.", "distances")
        if self.distances and self.fuel_price is None:
            raise Mistake("distances are costed in fuel. Add `fuel_price`, in dollars a tonne.", "distances")
        if self.horizon is None and (self.goal_service or any(vessel.service for vessel in self.vessels)):
            raise Mistake("services repeat for ever. Add `horizon`, the last hour to plan for.", "services")
        if self.horizon is not None and self.horizon > MAX_HORIZON:
            raise Mistake(f"{hours(self.horizon)} is past the limit of {MAX_HORIZON:,} hours. Shorten it.", "horizon")
        return self


def _require_one(entry: Model, explicit: str, *, switch: str, dependants: tuple[str, ...] = ()) -> None:
    """An entry needs its explicit list or the shorthand key `switch`, without which `dependants` would be ignored."""
    if getattr(entry, switch):
        return
    keys = {name: field.alias or name for name, field in type(entry).model_fields.items()}
    for name in dependants:
        if name in entry.model_fields_set:
            raise Mistake(f"means nothing without `{keys[switch]}`. Add that, or remove this.", keys[name])
    if not getattr(entry, explicit):
        raise Mistake(f"this key is missing or empty. Fill it in, or give `{keys[switch]}` to derive it.", explicit)
