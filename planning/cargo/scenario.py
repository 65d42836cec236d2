"""A scenario of repositioning with cargo flows. Times are hours, money is dollars, and containers are TEU."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from planning.errors import unknown
from planning.formats.documents import FieldError, Model, Place
from planning.formats.field_types import (
    ANY_CASE,
    Dollars,
    FormatOne,
    Hour,
    Name,
    Price,
    Teu,
    require_distinct,
)
from planning.formats.text import counted, hours
from planning.shipping.fleet import ONE_OR_MORE, Call, Names, TolledClass, Way

MAX_VESSELS, MAX_CALLS, MAX_DEMANDS = 50, 2_000, 200_000

Type = Annotated[Literal["dry", "reefer"], ANY_CASE]


class CargoClass(TolledClass):
    """`capacity` counts every container; `reefer_capacity` of those places have a plug."""

    capacity: Teu
    reefer_capacity: Teu = 0.0

    @model_validator(mode="after")
    def _check_capacities(self) -> Self:
        if self.reefer_capacity > self.capacity:
            raise FieldError(
                "is part of `capacity`, so it cannot be greater. Correct one of them.",
                "reefer_capacity",
            )
        return self


class Port(Model):
    name: Name
    zone: Name | None = None
    fee: Dollars = 0.0
    fee_per_teu: Price = 0.0  # of the vessel's capacity
    move_cost: Price = 0.0
    transshipment_cost: Price = 0.0
    pilot_time: Hour = 0.0
    move_time: Hour = 0.0


class Stay(Call):
    stay: Hour = 0.0


class Entry(Stay):
    """A call where a vessel may join a sail-on-service, by taking over `load` TEU."""

    load: Teu = 0.0


class CargoVessel(Model):
    name: Name
    vessel_class: Name = Field(alias="class")
    phase_out: tuple[Stay, ...] = Field(min_length=1)
    cabotage: Names = ()


class GoalStay(Model):
    """A call of the goal service, with its time in each slot. With fewer times, it is in the last slots only."""

    port: Name
    times: Annotated[tuple[Hour, ...], Field(min_length=1), ONE_OR_MORE]
    stay: Hour = 0.0


class CargoSos(Model):
    name: Name
    entry: tuple[Entry, ...] = Field(min_length=1)
    through: tuple[Stay, ...] = ()
    end: tuple[Stay, ...] = Field(min_length=1)
    bonus: Dollars = 0.0


class Demand(Model):
    """Cargo that waits at the call in `from` at `time`, for any call in `to` from `earliest` to `latest`."""

    origin: Name = Field(alias="from")
    time: Hour
    line: Name | None = None
    destination: Name = Field(alias="to")
    earliest: Hour = 0.0
    latest: Hour
    type: Type = "dry"
    amount: Teu
    revenue: Price

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.origin == self.destination:
            raise FieldError(
                f"cargo goes to another port, not from {self.origin} to itself. Correct it.", "to"
            )
        if self.latest < max(self.earliest, self.time):
            raise FieldError(
                f"{hours(self.latest)} is before `time` or `earliest`. Give a later hour.", "latest"
            )
        return self


class Empties(Model):
    """Any number of empty containers of one type, from any port with a surplus to any with a deficit."""

    type: Type = "dry"
    surplus: Names = Field(alias="from", min_length=1)
    deficit: Names = Field(alias="to", min_length=1)
    revenue: Price

    @model_validator(mode="after")
    def _check(self) -> Self:
        for index, port in enumerate(self.deficit):
            if port in self.surplus:
                raise FieldError(f"{port} is under `from` too. Keep it on one side.", "to", index)
        return self


# A line is a vessel's initial service, a slot of the goal service, or a sail-on-service.
Line = list[tuple[Stay, Place]]


class CargoScenario(Model):
    """A fleet repositioning problem with cargo flows."""

    format: FormatOne = 1
    kind: Literal["cargo"] = "cargo"
    name: Name
    fuel_price: Price
    classes: tuple[CargoClass, ...] = Field(min_length=1)
    ports: tuple[Port, ...] = Field(min_length=1)
    distances: tuple[Way, ...] = ()
    vessels: tuple[CargoVessel, ...] = Field(min_length=1, max_length=MAX_VESSELS)
    phase_in: tuple[GoalStay, ...] = Field(min_length=1)
    sos: tuple[CargoSos, ...] = ()
    demands: tuple[Demand, ...] = Field((), max_length=MAX_DEMANDS)
    equipment: tuple[Empties, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("classes", "ports", "vessels", "sos"):
            require_distinct((each.name for each in getattr(self, key)), key, "name")
        require_distinct(
            ((way.origin, way.destination, frozenset(way.canals)) for way in self.distances),
            "distances",
            "way",
        )
        require_distinct((each.type for each in self.equipment), "equipment", "type")
        self._check_slots()
        self._check_names()
        lines = self.lines()
        if (calls := sum(map(len, lines.values()))) > MAX_CALLS:
            raise FieldError(
                f"{calls:,} calls are past the limit of {MAX_CALLS:,}. Plan for fewer weeks."
            )
        self._check_lines(lines)
        self._check_origins(lines)
        return self

    def slot_names(self) -> list[str]:
        return [f"slot-{number + 1}" for number in range(len(self.vessels))]

    def lines(self) -> dict[str, Line]:
        """Each line's calls in order, with the place where the file gives them."""
        lines: dict[str, Line] = {
            vessel.name: [
                (call, ("vessels", index, "phase_out", at))
                for at, call in enumerate(vessel.phase_out)
            ]
            for index, vessel in enumerate(self.vessels)
        }
        for index, sos in enumerate(self.sos):
            parts = (
                (part, at, call)
                for part in ("entry", "through", "end")
                for at, call in enumerate(getattr(sos, part))
            )
            lines[sos.name] = [(call, ("sos", index, part, at)) for part, at, call in parts]
        for slot, name in enumerate(self.slot_names()):
            lines[name] = [
                (
                    Stay(port=call.port, time=call.times[at], stay=call.stay),
                    ("phase_in", index, "times", at),
                )
                for index, call in enumerate(self.phase_in)
                if (at := slot - len(self.vessels) + len(call.times)) >= 0
            ]
        return lines

    def _check_slots(self) -> None:
        for index, call in enumerate(self.phase_in):
            is_last = index == len(self.phase_in) - 1
            if len(call.times) > len(self.vessels) or (
                is_last and len(call.times) < len(self.vessels)
            ):
                message = f"has {counted(len(call.times), 'time')} for {counted(len(self.vessels), 'vessel')}."
                raise FieldError(
                    f"{message} Give one for each vessel's slot.", "phase_in", index, "times"
                )
            if any(later <= earlier for earlier, later in pairwise(call.times)):
                raise FieldError(
                    "these must rise, from the first slot to the last. Sort them.",
                    "phase_in",
                    index,
                    "times",
                )
        taken = self.slot_names()
        for key in ("vessels", "sos"):
            for index, each in enumerate(getattr(self, key)):
                if each.name in taken:
                    raise FieldError(
                        f"a vessel or a slot is named {each.name!r} too. Rename it.",
                        key,
                        index,
                        "name",
                    )
                taken.append(each.name)

    def _check_names(self) -> None:
        ports, classes = (
            dict.fromkeys(each.name for each in items) for items in (self.ports, self.classes)
        )
        for port, place in self._named_ports():
            if port not in ports:
                raise FieldError(f"{unknown('port', port, ports)} List it under `ports`.", *place)
        for index, vessel in enumerate(self.vessels):
            if vessel.vessel_class not in classes:
                raise FieldError(
                    unknown("class", vessel.vessel_class, classes), "vessels", index, "class"
                )
        canals = dict.fromkeys(fee.canal for each in self.classes for fee in each.canal_fees)
        for index, way in enumerate(self.distances):
            for canal in (canal for canal in way.canals if canal not in canals):
                mend = "Give a class that may pass it a fee, under `canal_fees`."
                raise FieldError(
                    f"{unknown('canal', canal, canals)} {mend}", "distances", index, "canals"
                )

    def _named_ports(self) -> Iterator[tuple[str, Place]]:
        for line in self.lines().values():
            yield from (
                (call.port, (*(place[:2] if place[0] == "phase_in" else place), "port"))
                for call, place in line
            )
        for index, vessel in enumerate(self.vessels):
            yield from ((port, ("vessels", index, "cabotage")) for port in vessel.cabotage)
        for key in ("distances", "demands"):
            for index, each in enumerate(getattr(self, key)):
                yield from (
                    (each.origin, (key, index, "from")),
                    (each.destination, (key, index, "to")),
                )
        for index, empties in enumerate(self.equipment):
            for side, ports in (("from", empties.surplus), ("to", empties.deficit)):
                yield from ((port, ("equipment", index, side)) for port in ports)

    def _check_lines(self, lines: dict[str, Line]) -> None:
        linked = {frozenset((way.origin, way.destination)) for way in self.distances}
        for name, line in lines.items():
            for (earlier, _), (later, place) in pairwise(line):
                if later.time <= earlier.time or later.time < earlier.time + earlier.stay:
                    before = f"the call before it on {name}, which ends at {hours(earlier.time + earlier.stay)}"
                    raise FieldError(
                        f"{hours(later.time)} is not after {before}. List the calls in order.",
                        *place,
                    )
                if (
                    earlier.port != later.port
                    and frozenset((earlier.port, later.port)) not in linked
                ):
                    mend = (
                        f"Add {{from: {earlier.port}, to: {later.port}, miles: …}} to `distances`."
                    )
                    raise FieldError(
                        f"{name} sails here from {earlier.port}, but there is no distance. {mend}",
                        *place,
                    )

    def _check_origins(self, lines: dict[str, Line]) -> None:
        calling: dict[tuple[str, float], list[str]] = {}
        for name, line in lines.items():
            for call, _ in line:
                calling.setdefault((call.port, call.time), []).append(name)
        for index, demand in enumerate(self.demands):
            names, there = (
                calling.get((demand.origin, demand.time), []),
                f"{demand.origin} at {hours(demand.time)}",
            )
            if not names:
                times = [time for port, time in calling if port == demand.origin]
                nearest = min(times, key=lambda time: abs(time - demand.time), default=None)
                mend = (
                    "Cargo is loaded at scheduled calls only."
                    if nearest is None
                    else f"Did you mean {hours(nearest)}?"
                )
                raise FieldError(f"nothing calls in {there}. {mend}", "demands", index, "time")
            if demand.line not in names and (demand.line or len(names) > 1):
                mend = f"Set `line` to the one that loads it: {', '.join(names)}."
                raise FieldError(
                    f"{counted(len(names), 'line')} call in {there}. {mend}",
                    "demands",
                    index,
                    "line",
                )
