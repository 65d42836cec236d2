"""An experiment as a user asks for it, in options or in a file."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from planning.errors import InputError
from planning.experiments.suites import SUITES
from planning.formats.documents import SUFFIXES, Model, read_document
from planning.formats.field_types import ANY_CASE, NUMERIC, FormatOne, Name, Positive
from planning.pddl.dialect import Costs, Metric
from planning.runtime.limits import MAX_SEED
from planning.scenarios.examples import example_names
from planning.shipping.fleet import ONE_OR_MORE


def _commas(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else value


_Megabytes = Annotated[int, Field(gt=0, le=10**9), NUMERIC]
_LISTED = BeforeValidator(_commas)


class ExperimentFile(Model):
    format: FormatOne = 1
    kind: Literal["experiment"] = "experiment"
    name: Name
    inputs: Annotated[tuple[Name, ...], Field(min_length=1), ONE_OR_MORE]
    planners: Annotated[tuple[Name, ...] | None, _LISTED] = None
    encodings: Annotated[tuple[Name, ...] | None, _LISTED] = None
    seeds: Annotated[
        tuple[Annotated[int, Field(ge=0, le=MAX_SEED), NUMERIC], ...] | None, ONE_OR_MORE, _LISTED
    ] = None
    time_limit: Positive | None = None
    memory_limit: _Megabytes | None = None
    output_limit: _Megabytes | None = None
    costs: Annotated[Costs | None, ANY_CASE] = None
    metric: Annotated[Metric | None, ANY_CASE] = None
    validator: Name | None = None
    tighten: bool | None = None
    stop_at_optimum: bool | None = None


def unfolded(inputs: Sequence[Any], options: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
    """The inputs and the options that were given, with each experiment file replaced by what it says."""
    plain: list[Any] = []
    stated: dict[str, Any] = {}
    for source in inputs:
        if not (file := _experiment_in(source)):
            plain.append(source)
            continue
        if stated:
            raise InputError(
                f"{source}: a second experiment file. Give one at a time; the same --out adds them up."
            )
        here = Path(source).parent
        plain += [
            name if name in (*SUITES, *example_names()) else here / os.path.expanduser(name)
            for name in file.inputs
        ]
        stated |= file.model_dump(exclude={"format", "kind", "inputs"}, exclude_none=True)
        if file.planners:
            stated["planners"] = [
                here / os.path.expanduser(name) if name.lower().endswith(SUFFIXES) else name
                for name in file.planners
            ]
    return plain, stated | {key: value for key, value in options.items() if value is not None}


def _experiment_in(source: Any) -> ExperimentFile | None:
    if not isinstance(source, str | os.PathLike) or not os.path.isfile(source):
        return None
    if Path(source).suffix.lower() not in SUFFIXES:
        return None
    document = read_document(source)
    if (
        "inputs" not in document.data
        and str(document.data.get("kind")).strip().lower() != "experiment"
    ):
        return None
    return document.parse(ExperimentFile, document.of_kind("experiment"))
