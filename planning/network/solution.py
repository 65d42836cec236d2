"""A network: weekly services, and the way of each demand that is accepted."""

from typing import Literal

from pydantic import Field

from planning.formats.documents import Model
from planning.formats.field_types import FormatOne, Name
from planning.network.scenario import Whole
from planning.shipping.fleet import Names

KIND = "network-solution"


class ServiceCall(Model):
    """`speed` and `canals` are of the leg that leaves it. A time that is left out is as early as it can be."""

    port: Name
    arrival: Whole | None = None
    departure: Whole | None = None
    speed: Whole
    canals: Names = ()


class WeeklyService(Model):
    """A round trip takes a week for each vessel. By default there are as few as the timetable allows."""

    name: Name
    vessel_class: Name = Field(alias="class")
    vessels: Whole | None = None
    calls: tuple[ServiceCall, ...] = Field(min_length=1)


class Shipment(Model):
    """The demand with this index takes `services` in turn, and changes between them in the ports `via`."""

    demand: Whole
    services: Names = Field(min_length=1)
    via: Names = ()


class Network(Model):
    format: FormatOne = 1
    kind: Literal["network-solution"] = "network-solution"
    name: Name
    services: tuple[WeeklyService, ...] = ()
    shipments: tuple[Shipment, ...] = ()
