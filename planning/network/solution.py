"""A network: weekly services, and the path of each demand that is accepted."""

from typing import Literal

from pydantic import Field

from planning.formats.documents import Model
from planning.formats.field_types import FormatOne, Name
from planning.network.scenario import Whole
from planning.shipping.fleet import Names

KIND = "network-solution"


class ServiceCall(Model):
    """A service's call at a port, and the leg that leaves it."""

    port: Name
    """The port's name."""
    arrival: Whole | None = None
    """The hour of reaching the berth. By default it is as early as it can be."""
    departure: Whole | None = None
    """The hour of leaving the berth. By default it is as early as it can be."""
    speed: Whole
    """The knots on the leg to the next call."""
    canals: Names = ()
    """The canals on the leg to the next call."""


class WeeklyService(Model):
    """A circuit of ports, each of which has a call every week."""

    name: Name
    """The name by which shipments refer to it."""
    vessel_class: Name = Field(alias="class")
    """The class that sails it."""
    vessels: Whole | None = None
    """One for each week of a round trip. By default, as few as the timetable allows."""
    calls: tuple[ServiceCall, ...] = Field(min_length=1)
    """The calls in order, without the return to the first."""


class Shipment(Model):
    """The path of an accepted demand."""

    demand: Whole
    """The demand's index in the scenario, from 0."""
    services: Names = Field(min_length=1)
    """The services that it takes, in order."""
    via: Names = ()
    """The ports where it changes from one service to the next."""


class Network(Model):
    """A solution of a network design scenario."""

    format: FormatOne = 1
    """The version of the file format."""
    kind: Literal["network-solution"] = "network-solution"
    """The kind of file."""
    name: Name
    """The network's name."""
    services: tuple[WeeklyService, ...] = ()
    """The services that sail."""
    shipments: tuple[Shipment, ...] = ()
    """One for each demand that is carried."""
