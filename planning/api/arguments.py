"""Checks the arguments of the public functions. A name means the same thing in all of them."""

import inspect
import os
import sys
from collections.abc import Callable, Collection, Mapping
from functools import wraps
from numbers import Integral, Real
from typing import Any, ParamSpec, TypeVar

from planning.errors import InputError
from planning.runs.sources import holds_domain_and_problem
from planning.runtime.limits import MAX_SEED

P = ParamSpec("P")
R = TypeVar("R")


class _IsScenario(type):
    def __instancecheck__(cls, value: object) -> bool:
        # No scenario exists before its base class is imported, and that import is slow.
        documents = sys.modules.get("planning.formats.documents")
        return documents is not None and isinstance(value, documents.Model)


class _Scenario(metaclass=_IsScenario):
    """Stands for every kind of scenario in `isinstance`."""


_TEXT, _PATH = (str,), (str, os.PathLike)
_KINDS: dict[str, tuple[tuple[Any, ...], str]] = {
    "a scenario, a path or the name of an example": ((_Scenario, *_PATH), "scenario"),
    "a path": (_PATH, "source path solution out picture folder linerlib"),
    "a name or a path": (_PATH, "planner"),
    "a name": (
        _TEXT,
        "validator encoding as_encoding costs metric method kind name service instance case like preset start executor",
    ),
    "a list": ((Collection, os.PathLike), "planners encodings origins neighbourhoods"),
    "a list of scenarios or paths": ((Collection, _Scenario, os.PathLike), "inputs"),
    "a list of whole numbers": ((Collection, Integral), "seeds"),
    "a whole number": (
        (Integral,),
        "seed memory_limit output_limit workers iterations vessels weeks ports sos equipment",
    ),
    "a number": ((Real,), "time_limit epsilon cabotage tightness"),
    "True or False": (
        (bool,),
        "tighten stop_at_optimum recombine limit_calls order_services revised_transit_times engines",
    ),
    "a function that takes a line of text": ((Callable,), "progress"),
    "a dict": ((Mapping,), "slurm"),
}
_EXPECTED = {
    name: (types, what) for what, (types, names) in _KINDS.items() for name in names.split()
}


def checks_arguments(function: Callable[P, R]) -> Callable[P, R]:
    """None stands for an option's default."""
    signature = inspect.signature(function)
    required = {name for name, each in signature.parameters.items() if each.default is each.empty}

    @wraps(function)
    def checking(*args: P.args, **kwargs: P.kwargs) -> R:
        signature.bind(*args, **kwargs)
        given: dict[str, Any] = dict(zip(signature.parameters, args, strict=False)) | kwargs
        call: Callable[..., R] = function
        stated = {
            name: value for name, value in given.items() if value is not None or name in required
        }
        return call(
            **{
                name: value if _is_task(name, value) else _checked(name, value)
                for name, value in stated.items()
            }
        )

    def _is_task(name: str, value: object) -> bool:
        """`validate` also takes PDDL in place of a scenario."""
        return (
            function.__name__ == "validate"
            and name == "scenario"
            and holds_domain_and_problem(value)
        )

    return checking


def _checked(name: str, value: Any) -> Any:
    if name not in _EXPECTED:
        return value
    types, what = _EXPECTED[name]
    is_no_name = isinstance(value, str) and (
        not value or ("\n" in value and not os.path.exists(value))
    )
    if (
        not isinstance(value, types)
        or (isinstance(value, bool) and bool not in types)
        or is_no_name
    ):
        raise InputError(f"{name} is {repr(value)[:60]}. Give {what}.")
    if name == "seed" and not 0 <= value <= MAX_SEED:
        raise InputError(f"The seed is {value}. Give a whole number from 0 to {MAX_SEED}.")
    if isinstance(value, Real) and not isinstance(value, bool):  # NumPy's numbers are not JSON
        return int(value) if isinstance(value, Integral) else float(value)
    return value
