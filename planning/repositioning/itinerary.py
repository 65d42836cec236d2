"""The itinerary: the one form that every encoding decodes to and encodes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum


class Kind(StrEnum):
    PHASE_OUT = "phase_out"
    SAIL = "sail"
    SOS = "sos"
    EQUIPMENT = "equipment"
    PHASE_IN = "phase_in"


@dataclass(frozen=True)
class Activity:
    """One thing that a vessel does. Phasing out or in takes no time, and has the same port at both ends."""

    kind: Kind
    origin: str
    destination: str
    start: float
    duration: float = 0.0
    name: str | None = None  # of the sail-on-service or equipment
    line: int | None = field(default=None, compare=False)  # in the plan that this was decoded from

    @property
    def end(self) -> float:
        return self.start + self.duration

    @property
    def is_scheduled(self) -> bool:
        """Whether a timetable fixes its time, as opposed to the vessel's speed."""
        return self.kind not in (Kind.SAIL, Kind.EQUIPMENT)


Route = tuple[Activity, ...]
Itinerary = Mapping[str, Route]


def phase_out(port: str, time: float) -> Activity:
    return Activity(Kind.PHASE_OUT, port, port, time)


def phase_in(port: str, time: float) -> Activity:
    return Activity(Kind.PHASE_IN, port, port, time)
