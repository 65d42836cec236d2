"""Hours to PDDL time and back. docs/encodings.md derives the constants."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from planning.repositioning.passages import Passages

# All in PDDL time units.
EPSILON = 0.01  # between dependent steps of a reference plan: the largest that any supported tool asks for
WINDOW = 0.05  # a window opens this long before its instant, and closes this long after
SLACK = (
    2 * WINDOW + 3 * EPSILON
)  # the most that a plan gains between two instants, with a validator's tolerance
MARGIN = 0.2  # every real shortfall is made at least this long, so that SLACK cannot hide it
DRIFT = 0.25  # the most by which a tight plan's sailing time, or its hotel time, differs from the native one
MAX_SAFE_SCALE = 10_000  # beyond it, VAL has rejected plans whose steps are EPSILON apart


@dataclass(frozen=True)
class Clock:
    """PDDL time is `origin + scale × hours`, or `origin − scale × hours` when running backwards."""

    scale: int = 1
    origin: float = 0.0
    backwards: bool = False

    def time(self, hours: float) -> float:
        return self.origin + self.scale * (-hours if self.backwards else hours)

    def hours(self, time: float) -> float:
        return (self.origin - time if self.backwards else time - self.origin) / self.scale


def clock_for(passages: Passages, *, backwards: bool = False) -> Clock:
    """One unit an hour, unless the scenario has a miss so narrow that the windows would let it through."""
    scenario = passages.scenario
    instants = instants_of(passages)
    legs = [*scenario.legs, *(leg for equipment in scenario.equipment for leg in equipment.legs)]
    shortest = [leg.min_time for leg in legs] + [
        leg.duration for sos in scenario.sos for leg in sos.legs
    ]
    clock = Clock(backwards=backwards)
    if not all(time.is_integer() for time in instants + shortest):
        finest = min(
            passages.narrowest_miss(), _closest_calls(passages), scenario.period, *shortest
        )
        clock = replace(
            clock, scale=10 ** max(0, math.ceil(math.log10(MARGIN / min(finest, 1)) - 1e-6))
        )
    if backwards:
        return replace(clock, origin=math.ceil(max(instants) + 1) * clock.scale)
    # The first window must open after time 0.
    return replace(clock, origin=clock.scale if min(instants) * clock.scale < MARGIN else 0)


def instants_of(passages: Passages) -> list[float]:
    """Every hour that a timetable fixes."""
    scenario = passages.scenario
    instants = [call.time for vessel in scenario.vessels for call in vessel.phase_out]
    instants += [slot.time for slot in passages.slots]
    instants += [time for sos in scenario.sos for leg in sos.legs for time in (leg.start, leg.end)]
    return instants


def _closest_calls(passages: Passages) -> float:
    """The shortest time between two calls that decoding must tell apart."""
    scenario = passages.scenario
    timetables = [
        {(call.port, call.time) for call in vessel.phase_out} for vessel in scenario.vessels
    ]
    timetables.append({(slot.port, slot.time) for slot in passages.slots})
    gaps = [b[1] - a[1] for calls in timetables for a, b in pairwise(sorted(calls)) if a[0] == b[0]]
    return min(gaps, default=math.inf)
