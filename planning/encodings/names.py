"""Safe, distinct PDDL names for whatever people call their ships and ports.

Stored plans hold these names, so the same scenario must always get the same ones.
"""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

from planning.formats.text import hours

# PDDL's own words, and the domains' names: several tools keep all names in one table.
_WORDS = """
abs after all always always-within and assign at at-most-once before cos decrease define domain duration either end
exists exp false forall hold-after hold-during imply increase inf is-violated log max maximize min minimize nan not
number object or over preference problem scale-down scale-up sin sometime sometime-after sometime-before sqrt start t
tan total-time true undefined when within

allowed-to-end-cost-calc allowed-to-end-sos allowed-to-phase-in allowed-to-phase-out allowed-to-start-cost-calc at-sea
block-phase-in-start block-start call call-port call-time calls-at can-sail can-start-time cost-calc-mutex due
end-of-horizon end-sail end-sail-on-service end-sail-with-equipment equipment-sailing filled first-phasein-call
first-phasein-port first-phasein-week first-phasein-week-defined fixed-eqp-cost fixed-sail-cost free hotel-cost
hotel-cost-calc-phase-in hotel-cost-calc-phase-out hotel-cost-calc-sos hotel-cost-calculation in-transit loaded lot
max-eqp-time max-hotel-time max-time-to-sail may-join-sos min-eqp-time min-time-to-sail next-slot on-init-service on-leg
opportunity paying-hotel phase-in phase-in-1st phase-in-block phase-out phased-in phasein-week-open port sail
sail-on-service sail-with-equipment sailing sailing-allowed sailing-clock sailing-on-service slot slot-call slot-port
slot-time slot-week sos sos-duration sos-hotel-cost sos-leg sos-open sos-or-equipment-allowed sos-route sos-start
start-sail start-sail-on-service start-sail-with-equipment time-at-sea time-elapsed time-passing total-cost turn
unloaded unused variable-eqp-cost variable-sail-cost vessel vessel-at vessel-may-phase-in vessel-may-phase-out
weeks-within
choose-phasein-port goal-port may-choose-port port-chosen port-in-play
arrived-for block-chosen block-cost call-open choose-block direct-passage direct-passage-cost equipment-leg
equipment-passage equipment-passage-cost in-block leg-of-lot leg-of-sos may-choose-block may-load passage-time slot-open
sos-passage sos-passage-cost turn-open
book-block book-sail book-sail-on-service book-sail-with-equipment booked-call booked-lot booked-slot booked-sos
close-horizon horizon-closed horizon-reached ready-time
booking-closed booking-kept booking-open has-booking lot-route may-book-block slot-to-book to-be-booked
"""
RESERVED = frozenset(_WORDS.split())
_MAX_LENGTH = 32
_LETTERS = str.maketrans(
    {"æ": "ae", "ø": "o", "œ": "oe", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i"}
)

K = TypeVar("K", bound=Hashable)


def safe_name(text: str, kind: str) -> str:
    """Lower-case letters, digits and single hyphens, beginning with a letter. Never an underscore."""
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    plain = "".join(letter for letter in plain if not unicodedata.combining(letter))
    name = re.sub(r"[^a-z0-9]+", "-", plain).strip("-")[:_MAX_LENGTH].rstrip("-")
    return name if name[:1].isalpha() and name not in RESERVED else f"{kind}-{name or 'x'}"


def event_name(port: str, time: float) -> str:
    return f"{port}-{hours(time).replace('.', 'p')}"


class Names(Generic[K]):
    """A two-way table. Tables that share `taken` give no name twice."""

    def __init__(self, wanted: Iterable[tuple[K, str]], taken: set[str]) -> None:
        self._names: dict[K, str] = {}
        for thing, base in wanted:
            name, copy = base, 1
            while name in taken or name in RESERVED:
                copy += 1
                name = f"{base}-{copy}"
            taken.add(name)
            self._names[thing] = name
        self.things = {name: thing for thing, name in self._names.items()}

    def __getitem__(self, thing: K) -> str:
        return self._names[thing]
