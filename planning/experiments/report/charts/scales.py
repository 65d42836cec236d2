"""The scale that both axes of a scatter plot share: where a value lies, and the ticks."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from matplotlib.ticker import MaxNLocator

_LEAST_RATIO_FOR_LOG = 30  # of the greatest magnitude to the least that is not 0
_MOST_DECADE_STEPS = 5  # between the ticks
_LINEAR_STEPS = 4
_RELATIVE_RESOLUTION = 1e-9  # Values that are closer do not span an axis.


class Scale(NamedTuple):
    """A scale on which the first tick is at 0 and the last at 1.

    Attributes:
        ticks: The values that are marked, in rising order.
        stretch: A rising function, in which the axis is linear.
        is_logarithmic: Whether that is a logarithm.
    """

    ticks: list[float]
    stretch: Callable[[float], float]
    is_logarithmic: bool

    def position(self, value: float) -> float:
        """Where the value lies, from 0 to 1."""
        start = self.stretch(self.ticks[0])
        end = self.stretch(self.ticks[-1])
        return (self.stretch(value) - start) / (end - start)

    def tick_labels(self) -> list[str]:
        """A text for each tick, without superscripts, which would be too small to read."""
        if self.is_logarithmic:
            return [_number_text(tick, digits=4) for tick in self.ticks]
        return [_number_text(tick, digits=12) for tick in self.ticks]


def scale_for(values: Sequence[float]) -> Scale:
    """A scale that holds the finite `values`: logarithmic if their magnitudes differ widely."""
    magnitudes = [abs(value) for value in values if value]
    if magnitudes and max(magnitudes) >= _LEAST_RATIO_FOR_LOG * min(magnitudes):
        return _logarithmic_scale(values, min(magnitudes), max(magnitudes))
    return _linear_scale(min(values, default=0), max(values, default=1))


def _linear_scale(least: float, greatest: float) -> Scale:
    if math.isclose(least, greatest, rel_tol=_RELATIVE_RESOLUTION):
        least = min(least, 0)
        greatest = max(greatest, 0) if least or greatest else 1
    ticks = MaxNLocator(_LINEAR_STEPS, steps=[1, 2, 5, 10]).tick_values(least, greatest)
    return Scale([float(tick) for tick in ticks], float, is_logarithmic=False)


def _logarithmic_scale(values: Sequence[float], smallest: float, largest: float) -> Scale:
    """Zero lies one tick below the smallest magnitude, and negative values mirror positive ones."""
    lowest = math.floor(math.log10(smallest))
    highest = math.ceil(math.log10(largest))
    signs = 2 if min(values) < 0 < max(values) else 1
    stride = math.ceil(signs * (highest - lowest) / _MOST_DECADE_STEPS)

    def stretch(value: float) -> float:
        if not value:
            return 0
        return math.copysign(math.log10(abs(value)) - lowest + stride, value)

    powers = [float(f"1e{exponent}") for exponent in range(lowest, highest + stride, stride)]
    candidates = [*(-power for power in reversed(powers)), 0.0, *powers]
    first = max((tick for tick in candidates if tick <= min(values)), default=candidates[0])
    last = min((tick for tick in candidates if tick >= max(values)), default=candidates[-1])
    ticks = [tick for tick in candidates if first <= tick <= last]
    return Scale(ticks, stretch, is_logarithmic=True)


def _number_text(number: float, digits: int) -> str:
    """Such as "0.25", "1000" or "1e6"."""
    mantissa, _, exponent = f"{number + 0.0:.{digits}g}".partition("e")
    text = f"{mantissa}e{int(exponent)}" if exponent else mantissa
    return text.replace("-", "−")
