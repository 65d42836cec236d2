"""A scenario as a file may write it: the explicit keys, and the shorthand from which `expansion` derives more."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from planning.formats.documents import FieldError, Model
from planning.formats.field_types import (
    Count,
    Dollars,
    Duration,
    FormatOne,
    Hour,
    Name,
    Price,
    require_distinct,
)
from planning.formats.text import hours
from planning.repositioning.scenario import GoalCall, Leg, SosLeg
from planning.shipping.fleet import ONE_OR_MORE, WEEK, Call, Distance, Service, VesselClass, Week

MAX_HORIZON = 100_000


class ClassEntry(VesselClass):
    hotel_cost: Price | None = None


class VesselEntry(Model):
    name: Name
    vessel_class: Name = Field(alias="class")
    hotel_cost: Price | None = None
    phase_out: tuple[Call, ...] = ()
    cabotage: Annotated[tuple[Name, ...], ONE_OR_MORE] = ()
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
    origins: Annotated[tuple[Stop, ...], ONE_OR_MORE] = Field((), alias="from")
    destinations: Annotated[tuple[Stop, ...], ONE_OR_MORE] = Field((), alias="to")

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(self, "legs", switch="service", dependants=("week", "origins", "destinations"))
        for key, stops in (("from", self.origins), ("to", self.destinations)):
            if self.service and not stops:
                raise FieldError(
                    f"this key is missing or empty. List ports of {self.service}.", key
                )
            require_distinct((stop.port for stop in stops), key, "port")
        require_distinct((leg.key for leg in self.legs), "legs", "ports and times")
        return self


class EquipmentEntry(Model):
    name: Name
    uses: Count | None = None
    legs: tuple[Leg, ...] = ()
    origins: Annotated[tuple[Name, ...], ONE_OR_MORE] = Field((), alias="from")
    destinations: Annotated[tuple[Name, ...], ONE_OR_MORE] = Field((), alias="to")
    handling_time: Hour = 0.0
    revenue: Price | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(
            self, "legs", switch="origins", dependants=("destinations", "handling_time", "revenue")
        )
        if self.origins and not self.destinations:
            raise FieldError(
                "this key is missing or empty. List the ports that want the equipment.", "to"
            )
        if self.origins and self.revenue is None:
            raise FieldError(
                "this key is missing or empty. Give the dollars that one run earns.", "revenue"
            )
        for index, port in enumerate(self.destinations):
            if port in self.origins:
                raise FieldError(f"{port} is under `from` too. Keep it on one side.", "to", index)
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
    classes: tuple[ClassEntry, ...] = ()
    distances: tuple[Distance, ...] = ()
    horizon: Hour | None = None
    services: tuple[Service, ...] = ()
    goal_service: Name | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_one(self, "phase_in", switch="goal_service")
        require_distinct((each.name for each in self.classes), "classes", "name")
        require_distinct((each.name for each in self.services), "services", "name")
        require_distinct(
            ((each.origin, each.destination) for each in self.distances), "distances", "from and to"
        )
        if self.distances and not self.classes:
            raise FieldError(
                "distances become legs through a class's speeds and fuel use. Add `classes`.",
                "distances",
            )
        if self.distances and self.fuel_price is None:
            raise FieldError(
                "distances are costed in fuel. Add `fuel_price`, in dollars a tonne.", "distances"
            )
        if self.horizon is None and (
            self.goal_service or any(vessel.service for vessel in self.vessels)
        ):
            raise FieldError(
                "services repeat for ever. Add `horizon`, the last hour to plan for.", "services"
            )
        if self.horizon is not None and self.horizon > MAX_HORIZON:
            raise FieldError(
                f"{hours(self.horizon)} is past the limit of {MAX_HORIZON:,} hours. Shorten it.",
                "horizon",
            )
        return self


def _require_one(
    entry: Model, explicit: str, *, switch: str, dependants: tuple[str, ...] = ()
) -> None:
    """An entry needs its explicit list or the shorthand key `switch`, without which `dependants` would be ignored."""
    if getattr(entry, switch):
        return
    keys = {name: field.alias or name for name, field in type(entry).model_fields.items()}
    for name in dependants:
        if name in entry.model_fields_set:
            raise FieldError(
                f"means nothing without `{keys[switch]}`. Add that, or remove this.", keys[name]
            )
    if not getattr(entry, explicit):
        raise FieldError(
            f"this key is missing or empty. Fill it in, or give `{keys[switch]}` to derive it.",
            explicit,
        )
