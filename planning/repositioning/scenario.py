"""A repositioning scenario with everything spelt out. Times are hours, money is dollars."""

from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from planning.errors import unknown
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
from planning.formats.text import counted, hours
from planning.shipping.fleet import Call

# Each of two neighbouring times, and the period, may have been rounded to the grid.
_PERIOD_TOLERANCE = 2e-6

MAX_ARRAY_BYTES = 2 * 10**9


class Vessel(Model):
    """A vessel to reposition. It may not join a sail-on-service in its `cabotage` ports."""

    name: Name
    vessel_class: Name = Field(alias="class")
    hotel_cost: Price
    phase_out: tuple[Call, ...] = Field(min_length=1)
    cabotage: tuple[Name, ...] = ()


class Leg(Model):
    """One direction between two ports, for one class. It costs `fixed_cost + variable_cost × hours`."""

    vessel_class: Name = Field(alias="class")
    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    min_time: Duration
    max_time: Duration
    fixed_cost: Dollars
    variable_cost: Dollars

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.origin == self.destination:
            raise FieldError(
                f"a leg joins two different ports. Staying in {self.origin} needs none: remove it.",
                "to",
            )
        if self.max_time < self.min_time:
            raise FieldError(
                f"{hours(self.max_time)} is below min_time, {hours(self.min_time)}. Swap them?",
                "max_time",
            )
        return self

    @property
    def key(self) -> tuple[str, str, str]:
        return self.vessel_class, self.origin, self.destination

    def cost(self, duration: float) -> float:
        return self.fixed_cost + self.variable_cost * duration


class GoalCall(Model):
    """One call of the goal service's rotation, and the times at which it recurs."""

    port: Name
    times: tuple[Hour, ...] = Field(min_length=1)


class SosLeg(Model):
    """One way to take a sail-on-service."""

    origin: Name = Field(alias="from")
    destination: Name = Field(alias="to")
    start: Hour
    duration: Duration
    cost: Dollars

    @property
    def key(self) -> tuple[str, str, float, float]:
        return self.origin, self.destination, self.start, self.duration

    @property
    def end(self) -> float:
        return self.start + self.duration


class Sos(Model):
    """A sail-on-service: one vessel may take one of its legs."""

    name: Name
    legs: tuple[SosLeg, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct((leg.key for leg in self.legs), "legs", "ports and times")
        return self


class Equipment(Model):
    """Empty containers to carry. At most `uses` vessels may take them; None means any number."""

    name: Name
    uses: Count | None = None
    legs: tuple[Leg, ...] = Field(min_length=1)

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct((leg.key for leg in self.legs), "legs", "class and ports")
        return self


class RepositioningScenario(Model):
    """A fleet repositioning problem."""

    format: FormatOne = 1
    kind: Literal["repositioning"] = "repositioning"
    name: Name
    period: Duration = 168.0
    vessels: tuple[Vessel, ...] = Field(min_length=1)
    legs: tuple[Leg, ...] = ()
    phase_in: tuple[GoalCall, ...] = Field(min_length=1)
    sos: tuple[Sos, ...] = ()
    equipment: tuple[Equipment, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct((vessel.name for vessel in self.vessels), "vessels", "name")
        require_distinct((leg.key for leg in self.legs), "legs", "class and ports")
        require_distinct((sos.name for sos in self.sos), "sos", "name")
        require_distinct((equipment.name for equipment in self.equipment), "equipment", "name")
        self._check_periods()
        ports = dict.fromkeys(self.ports())
        self._check_cabotage(ports)
        self._check_size(len(ports))
        return self

    def _check_periods(self) -> None:
        for index, call in enumerate(self.phase_in):
            for week, (earlier, later) in enumerate(pairwise(call.times), start=1):
                if abs(later - earlier - self.period) > _PERIOD_TOLERANCE:
                    message = (
                        f"{hours(later)} is not one period ({hours(self.period)} h) after {hours(earlier)}. Write "
                        f"{hours(earlier + self.period)}, set `period`, or list it as another call at {call.port}."
                    )
                    raise FieldError(message, "phase_in", index, "times", week)

    def _check_cabotage(self, ports: dict[str, None]) -> None:
        for index, vessel in enumerate(self.vessels):
            for position, port in enumerate(vessel.cabotage):
                if port not in ports:
                    raise FieldError(
                        unknown("port", port, ports), "vessels", index, "cabotage", position
                    )

    def array_bytes(self) -> int:
        """What `Passages` takes: its costs, its tables of legs, and its work on one vessel."""
        return self._check_size(len(self.ports()))

    def _check_size(self, ports: int) -> int:
        fleet, options = len(self.vessels), 1 + len(self.sos) + len(self.equipment)
        slots = sum(len(call.times) for call in self.phase_in)
        classes = len({vessel.vessel_class for vessel in self.vessels})
        timetables = [[call.port for call in vessel.phase_out] for vessel in self.vessels]
        per_slot = 16 * fleet * options + max(
            max(128 * len(calls), 256 * len(set(calls))) for calls in timetables
        )
        tables = 32 * classes * ports**2
        if (size := per_slot * slots + tables) <= MAX_ARRAY_BYTES:
            return size
        excess = f"would take {size / 1e9:,.1f} GB to cost, past the limit of {MAX_ARRAY_BYTES / 1e9:g} GB"
        if tables > size / 2:
            raise FieldError(
                f"{ports:,} ports for {classes:,} vessel class(es) {excess}. Keep only the ports that matter."
            )
        message = (
            f"{counted(slots, 'slot')} for {counted(fleet, 'vessel')}, each with {counted(options, 'option')} and up "
            f"to {counted(max(map(len, timetables)), 'call')}, {excess}. Plan for fewer weeks, or with fewer of these."
        )
        raise FieldError(message, "phase_in")

    def ports(self) -> list[str]:
        """Every port that a call or a leg names, sorted."""
        legs: list[Leg | SosLeg] = [*self.legs, *(leg for sos in self.sos for leg in sos.legs)]
        legs += [leg for equipment in self.equipment for leg in equipment.legs]
        return sorted(
            {call.port for vessel in self.vessels for call in vessel.phase_out}
            | {call.port for call in self.phase_in}
            | {port for leg in legs for port in (leg.origin, leg.destination)}
        )


Scenario = RepositioningScenario  # for short, where no other kind is in question
