"""What a native solver may spend, and how far it has come."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from planning.errors import InputError
from planning.formats.text import money
from planning.runtime.interruption import interrupted
from planning.runtime.limits import DEFAULT_MEMORY_LIMIT, MEGABYTE

_QUIET = 1.0  # seconds between two lines of progress


@dataclass
class Budget:
    """For the solvers that maximise. `history` has (seconds, profit) for each improvement of the profit."""

    time_limit: float | None = None
    memory_limit: int = DEFAULT_MEMORY_LIMIT
    seed: int = 1
    progress: Callable[[str], None] | None = None
    profit: float = -math.inf
    bound: float = math.inf
    history: list[tuple[float, float]] = field(default_factory=list)
    _began: float = field(default_factory=time.monotonic)
    _spoke: float = 0.0

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def left(self) -> float:
        return math.inf if self.time_limit is None else max(0.0, self.time_limit - self.seconds)

    @property
    def is_spent(self) -> bool:
        return self.left <= 0 or interrupted()

    def begin(self) -> None:
        """Start the clock afresh, once the libraries are loaded."""
        self._began = time.monotonic()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For compiling, which would use up a short limit the first time, and never again."""
        began = time.monotonic()
        yield
        self._began += time.monotonic() - began

    def require_memory(self, estimate: float, mend: str) -> None:
        """Refuse a model of so many bytes before it is built."""
        if estimate > self.memory_limit * MEGABYTE:
            need = (
                f"about {estimate / MEGABYTE:,.0f} MB, past the limit of {self.memory_limit:,} MB"
            )
            raise InputError(f"The model would need {need}. {mend}, or raise --memory-limit.")

    def note(self, profit: float = -math.inf, bound: float = math.inf) -> None:
        news = profit > self.profit + 0.005 or bound < self.bound - 0.005
        self.bound = min(self.bound, bound)
        if profit > self.profit + 0.005:
            self.profit = profit
            self.history.append((self.seconds, profit))
        if self.progress and self.seconds - self._spoke >= (_QUIET if news else 10 * _QUIET):
            self._spoke = self.seconds
            figures = {"profit": self.profit, "bound": self.bound}
            said = ", ".join(
                f"{name} {money(round(value))}"
                for name, value in figures.items()
                if math.isfinite(value)
            )
            self.progress(f"{self.seconds:6.1f} s  {said or 'still searching'}")
