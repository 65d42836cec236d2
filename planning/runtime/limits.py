"""What a planner or solver may use."""

import math
from dataclasses import dataclass

from planning.errors import InputError

DEFAULT_TIME_LIMIT = 60.0  # seconds
DEFAULT_MEMORY_LIMIT = 4096  # megabytes
DEFAULT_OUTPUT_LIMIT = 64  # megabytes
MEGABYTE = 2**20  # bytes
MAX_SEED = 2**31 - 1
_MAX_LIMIT = 1e9
_DISK_PER_OUTPUT = 16


@dataclass(frozen=True)
class Limits:
    """The limits of one run, for its whole process tree.

    Attributes:
        time: Wall-clock seconds.
        memory: Megabytes of resident memory.
        output: Megabytes of printed output.
    """

    time: float = DEFAULT_TIME_LIMIT
    memory: int = DEFAULT_MEMORY_LIMIT
    output: int = DEFAULT_OUTPUT_LIMIT

    def __post_init__(self) -> None:
        require_positive(self.time, "time limit", "seconds")
        require_positive(self.memory, "memory limit", "megabytes")
        require_positive(self.output, "output limit", "megabytes")

    @property
    def disk(self) -> int:
        """Megabytes of files. A planner's intermediate files may be far larger than its log."""
        return _DISK_PER_OUTPUT * self.output


def require_positive(value: float, what: str, unit: str) -> None:
    """Refuse a limit that is not a positive number. `what` and `unit` name it in the message."""
    if not (math.isfinite(value) and 0 < value <= _MAX_LIMIT):
        raise InputError(
            f"The {what} is {value:g}. Give a positive number of {unit}, up to a billion."
        )
