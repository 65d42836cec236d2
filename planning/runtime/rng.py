"""Random choices that are the same on every machine and in every version of Python."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")


class StableRandom:
    """A seeded source of random choices.

    Python promises a stable sequence for `random()` alone, so every choice is made from that.

    Args:
        *seed: Any values. Their texts, joined, are the seed.
    """

    def __init__(self, *seed: object) -> None:
        seed_text = "/".join(str(part) for part in seed)
        self._random = Random(seed_text).random

    def between(self, low: float, high: float) -> float:
        """A number drawn uniformly between `low` and `high`."""
        return low + (high - low) * self._random()

    def whole(self, low: int, high: int) -> int:
        """An integer drawn uniformly from `low` to `high`, both included."""
        return low + int((high - low + 1) * self._random())

    def chance(self, share: float) -> bool:
        """True with the probability `share`."""
        return self._random() < share

    def pick(self, items: Sequence[T]) -> T:
        """One of `items`, drawn uniformly."""
        return items[self.whole(0, len(items) - 1)]

    def some(self, items: Sequence[T], count: int) -> list[T]:
        """`count` of `items`, or all if there are fewer, in random order."""
        shuffled = sorted(items, key=lambda _: self._random())
        return shuffled[:count]
