"""Seeded scenarios of every kind."""

from dataclasses import fields
from typing import Any

from planning.errors import InputError, unknown
from planning.files import PathLike
from planning.repositioning.generator import Shape, random_repositioning
from planning.repositioning.scenario import Scenario

_KINDS = ("repositioning",)


def random_scenario(
    kind: str = "repositioning", *, seed: int = 1, linerlib: PathLike | None = None, **options: Any
) -> Scenario:
    """The same scenario for the same arguments, on every machine. The options are those of `linerplan random`."""
    if kind.lower() not in _KINDS:
        raise InputError(unknown("kind", kind, _KINDS))
    known = [each.name for each in fields(Shape)]
    for name in (name for name in options if name not in known):
        raise InputError(unknown(f"option for {kind}", name, known))
    return random_repositioning(seed, Shape(**options), linerlib)
