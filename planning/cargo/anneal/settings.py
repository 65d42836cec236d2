"""What a user may choose of the annealer. This imports nothing heavy."""

from collections.abc import Sequence
from dataclasses import dataclass

from planning.errors import InputError, unknown

PRESETS = ("auto", "paper")
STARTS = ("direct", "shortest", "greedy")
NEIGHBOURHOODS = ("add", "remove", "swap", "random-path", "demand-destination", "reroute", "cross")
_PAPERS = 5  # the first so many neighbourhoods


@dataclass(frozen=True)
class Settings:
    preset: str = "auto"
    start: str = "direct"
    neighbourhoods: Sequence[str] | None = None
    recombine: bool | None = None
    iterations: int | None = None
    workers: int | None = None

    def __post_init__(self) -> None:
        choices = [("preset", self.preset, PRESETS), ("start", self.start, STARTS)]
        for what, name, known in choices + [
            ("neighbourhood", name, NEIGHBOURHOODS) for name in self.moves
        ]:
            if name not in known:
                raise InputError(unknown(what, name, known))
        if not self.moves:
            raise InputError(
                f"No neighbourhood is left. Name some of: {', '.join(NEIGHBOURHOODS)}."
            )
        for name, least, most in (("iterations", 0, 10**15), ("workers", 1, 1024)):
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                raise InputError(
                    f"{name} is {value}. Give a whole number from {least} to {most:,}."
                )

    @property
    def moves(self) -> list[str]:
        if self.neighbourhoods is None:
            return list(NEIGHBOURHOODS[: _PAPERS if self.preset == "paper" else None])
        names = (
            self.neighbourhoods.split(",")
            if isinstance(self.neighbourhoods, str)
            else self.neighbourhoods
        )
        return [name.strip().lower() for name in names if name.strip()]

    @property
    def recombines(self) -> bool:
        return self.preset != "paper" if self.recombine is None else self.recombine
