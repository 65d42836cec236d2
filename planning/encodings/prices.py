"""The costs of passages as constants that planners can search by.

Every plan takes one passage for each vessel, and one into each slot of its block. So a sum that is common to all of a
vessel's passages can be paid in the initial state, and one that is common to all the passages into a slot can be paid
with the block. No plan's total changes, no action has a negative cost, and a planner's heuristic is left with the
differences that it has to choose between. These are the row and column reductions of an assignment problem. They
compare single passages, never itineraries.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from planning.encodings.objects import NamedPassage
from planning.formats.text import decimal

_LARGEST_WHOLE_TOTAL = (
    2e8  # planners that want whole numbers add them in 32 bits, and keep some bits for themselves
)


@dataclass(frozen=True)
class Prices:
    """A plan costs `initial`, plus the price of each slot in its block, plus the price of each of its passages."""

    initial: float
    of_slot: dict[str, float]
    of_passage: dict[NamedPassage, float]
    notes: tuple[str, ...] = ()

    def of_block(self, block: Sequence[str]) -> float:
        return sum(self.of_slot.get(slot, 0.0) for slot in block)

    def without_initial(self) -> "Prices":
        note = f"Left out: the constant {decimal(self.initial, places=2)} that every plan pays."
        return replace(self, initial=0.0, notes=(*self.notes, note))

    def in_whole_numbers(self) -> "Prices":
        """The prices of slots and passages, rounded to a unit in which any plan's total fits 32 bits."""
        dearest: dict[str, float] = {}
        for passage, price in self.of_passage.items():
            with_slot = price + self.of_slot.get(passage.slot, 0.0)
            dearest[passage.vessel] = max(with_slot, dearest.get(passage.vessel, 0.0))
        every_price = [*self.of_slot.values(), *self.of_passage.values()]
        unit = whole_unit(every_price, largest_total=sum(dearest.values()))
        return replace(
            self,
            of_slot={slot: round(price / unit) for slot, price in self.of_slot.items()},
            of_passage={passage: round(price / unit) for passage, price in self.of_passage.items()},
            notes=(*self.notes, whole_unit_note(unit)),
        )


def reduced_prices(costs: dict[NamedPassage, float], *, by_slot: bool) -> Prices:
    """Move each vessel's least cost into the initial cost and, with `by_slot`, each slot's into its own price."""
    of_vessel: dict[str, float] = {}
    for passage, cost in costs.items():
        of_vessel[passage.vessel] = min(cost, of_vessel.get(passage.vessel, math.inf))
    of_passage = {passage: cost - of_vessel[passage.vessel] for passage, cost in costs.items()}

    of_slot: dict[str, float] = {}
    if by_slot:
        for passage, price in of_passage.items():
            of_slot[passage.slot] = min(price, of_slot.get(passage.slot, math.inf))
        of_passage = {
            passage: price - of_slot[passage.slot] for passage, price in of_passage.items()
        }
    return Prices(initial=sum(of_vessel.values()), of_slot=of_slot, of_passage=of_passage)


def whole_unit(prices: Sequence[float], *, largest_total: float) -> float:
    """The power of ten, in dollars, in which to count `prices`: a dollar or a cent, unless totals would overflow."""
    are_whole_dollars = all(round(float(price), 2).is_integer() for price in prices)
    finest_needed = 0 if are_whole_dollars else -2
    finest_that_fits = math.ceil(math.log10(max(1, largest_total) / _LARGEST_WHOLE_TOTAL))
    return float(10.0 ** max(finest_needed, finest_that_fits))


def whole_unit_note(unit: float) -> str:
    return f"Restated: every number is whole, with costs in units of {decimal(unit)} dollars."
