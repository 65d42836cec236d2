"""Seeded scenarios."""

from collections.abc import Collection
from dataclasses import fields
from typing import Any

from planning.api.arguments import checks_arguments
from planning.errors import InputError, unknown
from planning.formats.files import PathLike
from planning.scenarios.reader import AnyScenario

_KINDS = ("repositioning", "cargo")


@checks_arguments
def random_scenario(
    kind: str = "repositioning", *, seed: int = 1, linerlib: PathLike | None = None, **options: Any
) -> AnyScenario:
    """The same scenario for the same arguments, on every machine. The options are those of `linerplan random`."""
    if (kind := kind.lower()) not in _KINDS:
        raise InputError(unknown("kind of random scenario", kind, _KINDS))
    if kind == "cargo":
        from planning.cargo.generator import random_cargo
        from planning.cargo.shapes import shape_named

        _require_known(kind, options, ["like"])
        like = options.get("like", "repos1p").strip().lower()
        return random_cargo(seed, like, shape_named(like), linerlib)
    from planning.repositioning.generator import Shape, random_repositioning

    _require_known(kind, options, [each.name for each in fields(Shape)])
    return random_repositioning(seed, Shape(**options), linerlib)


def _require_known(kind: str, options: Collection[str], known: Collection[str]) -> None:
    for name in (name for name in options if name not in known):
        raise InputError(unknown(f"option for {kind}", name, known))
