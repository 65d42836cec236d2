"""What a planner or solver may use."""

import math
from dataclasses import dataclass

from planning.errors import InputError

DEFAULT_TIME_LIMIT = 60.0
DEFAULT_MEMORY_LIMIT = 4096
DEFAULT_OUTPUT_LIMIT = 64
MEGABYTE = 2**20
MAX_SEED = 2**31 - 1


@dataclass(frozen=True)
class Limits:
    """Wall-clock seconds and megabytes, for the whole process tree."""

    time: float = DEFAULT_TIME_LIMIT
    memory: int = DEFAULT_MEMORY_LIMIT
    output: int = DEFAULT_OUTPUT_LIMIT

    def __post_init__(self) -> None:
        for name, unit in (("time", "seconds"), ("memory", "megabytes"), ("output", "megabytes")):
            require_positive(getattr(self, name), f"{name} limit", unit)

    @property
    def disk(self) -> int:
        """Megabytes of files. A planner's intermediate files are rightly far larger than its log."""
        return 16 * self.output


def require_positive(value: float, what: str, unit: str) -> None:
    if not (math.isfinite(value) and 0 < value <= 1e9):
        raise InputError(
            f"The {what} is {value:g}. Give a positive number of {unit}, up to a billion."
        )
