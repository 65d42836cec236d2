"""A suite as a user defines it, in a file of `kind: suite`. docs/benchmarks.md has the format."""

import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, fields, replace
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, PlainValidator

from planning.errors import InputError
from planning.experiments.number_ranges import NumberOption
from planning.formats.documents import SUFFIXES, Document, Model, Place, read_document
from planning.formats.field_types import FormatOne, Name
from planning.formats.files import PathLike
from planning.repositioning.generator import Shape, random_repositioning
from planning.repositioning.scenario import Scenario
from planning.runtime.limits import MAX_SEED
from planning.shipping.geography import MAX_PORTS, world_from

MAX_INSTANCES = 2_000

_SEED = NumberOption(0, MAX_SEED)
_DEFAULT_SEEDS = (1,)
_SHAPE_OPTIONS = [option.name for option in fields(Shape)]
_PREFIX_IN_NAMES = {
    "weeks": "w",
    "ports": "p",
    "sos": "s",
    "equipment": "e",
    "cabotage": "c",
    "tightness": "t",
}
_KEY_OF_INDEX = "tighten"  # A written suite's `suite.json` has it, and no definition does.

_Wholes = tuple[int, ...] | None
_Opportunities = Annotated[_Wholes, PlainValidator(NumberOption(0, 50).values)]
_Fractions = Annotated[
    tuple[float, ...] | None, PlainValidator(NumberOption(0, 1, is_whole=False).values)
]


class Recipe(NamedTuple):
    """How one scenario is generated.

    Attributes:
        name: The scenario's name.
        seed: The generator's seed.
        shape: The generator's options.
    """

    name: str
    seed: int
    shape: Shape


@dataclass(frozen=True)
class Suite:
    """A named set of generated scenarios.

    Attributes:
        name: What a user calls it by.
        description: A paragraph for its README.
        recipes: A recipe for each scenario, in order.
        linerlib: LINERLIB's folder, if the ports and ships are taken from it.
        shares_domains: Whether its problems share one domain in each lifted encoding.
    """

    name: str
    description: str
    recipes: Sequence[Recipe]
    linerlib: Path | None = None
    shares_domains: bool = True

    def scenarios(self) -> Iterator[Scenario]:
        """Generate the scenarios."""
        for recipe in self.recipes:
            scenario = random_repositioning(recipe.seed, recipe.shape, self.linerlib)
            yield scenario.model_copy(update={"name": recipe.name})


class Rung(Model):
    """The values of the generator's options. Each combination of them is an instance."""

    vessels: Annotated[_Wholes, PlainValidator(NumberOption(1, 200).values)] = None
    """The size of the fleet."""
    weeks: Annotated[_Wholes, PlainValidator(NumberOption(1, 250).values)] = None
    """The slots at each call of the goal service."""
    ports: Annotated[_Wholes, PlainValidator(NumberOption(3, MAX_PORTS).values)] = None
    """The number of ports."""
    sos: _Opportunities = None
    """The number of sail-on-services."""
    equipment: _Opportunities = None
    """The number of equipment runs."""
    cabotage: _Fractions = None
    """The chance that a vessel may not join a sail-on-service in a given port."""
    tightness: _Fractions = None
    """From 0 for a leisurely schedule, to 1 for one with no hour to spare."""
    seeds: Annotated[_Wholes, PlainValidator(_SEED.values)] = None
    """The generator's seeds themselves, not their number."""

    def given(self) -> dict[str, tuple[Any, ...]]:
        """The options that have values, the seeds among them."""
        values = {name: getattr(self, name) for name in Rung.model_fields}
        return {name: value for name, value in values.items() if value is not None}


class SuiteFile(Rung):
    """A suite. Its own options hold for every rung that does not give them."""

    format: FormatOne = 1
    """The version of this file's format."""
    kind: Literal["suite"] = "suite"
    """Tells this file from linerplan's other files."""
    name: Name
    """The suite's name in its README and in reports."""
    description: str = ""
    """A paragraph for its README."""
    linerlib: Name | None = None
    """LINERLIB's folder, relative to this file, to take ports, distances and ships from."""
    rungs: Annotated[tuple[Rung, ...], Field(min_length=1, max_length=MAX_INSTANCES)] | None = None
    """Groups of options, whose instances follow one another."""


def is_suite_file(path: Path) -> bool:
    """Whether a file says that it is of `kind: suite`."""
    if path.suffix.lower() not in SUFFIXES:
        return False
    data = read_document(path).data
    return str(data.get("kind")).strip().lower() == "suite" or "rungs" in data


def read_suite_file(path: PathLike, seeds: Sequence[int] | None = None) -> Suite:
    """Read a suite file, and check every one of its instances' options.

    Args:
        path: The YAML or JSON file.
        seeds: Seeds for every rung, in place of the file's.

    Raises:
        InputError: If the file is wrong. The message names the line.
    """
    document = read_document(path)
    data = document.of_kind("suite")
    if _KEY_OF_INDEX in data and (Path(path).parent / "scenarios").is_dir():
        raise InputError(
            f"{path}: this is the index of a written suite, not a suite's definition. "
            "To run planners on that suite, give its folder to `compare`."
        )
    file = document.parse(SuiteFile, data)
    recipes = _recipes(document, file, {"seeds": tuple(seeds)} if seeds else {})
    suite = Suite(file.name, file.description, recipes)
    if file.linerlib is None:
        return suite
    linerlib = Path(path).parent / os.path.expanduser(file.linerlib)
    try:
        world_from(linerlib, seed=0)
    except InputError as error:
        raise InputError(document.message(str(error), ("linerlib",))) from None
    return replace(suite, linerlib=linerlib)


def checked_seeds(seeds: Any) -> list[int]:
    """The seeds that a caller gave: numbers, one number, or text such as "1,2" or "1..5"."""
    is_collection = isinstance(seeds, Iterable) and not isinstance(seeds, str)
    try:
        return [int(seed) for seed in _SEED.values(list(seeds) if is_collection else seeds)]
    except ValueError as error:
        raise InputError(f"seeds: {error}") from None


def instance_name(shape: Shape, seed: int | None = None) -> str:
    """A name such as `v4-w7-c50-seed1`: the vessels, the options not at their default, the seed.

    It depends on nothing else in a suite. So an instance keeps its name, and its runs in an
    experiment, when the suite's file gains others.
    """
    values = asdict(shape) | {"weeks": shape.slots}
    usual = Shape(vessels=shape.vessels)
    defaults = asdict(usual) | {"weeks": usual.slots}
    parts = [f"v{shape.vessels}"]
    for option, prefix in _PREFIX_IN_NAMES.items():
        value = values[option]
        if value != defaults[option]:
            number = 100 * value if option in ("cabotage", "tightness") else value
            parts.append(f"{prefix}{number:g}".replace(".", "_"))
    if seed is not None:
        parts.append(f"seed{seed}")
    return "-".join(parts)


def _recipes(document: Document, file: SuiteFile, overrides: dict[str, Any]) -> list[Recipe]:
    """A recipe for each combination of each rung's values."""
    recipes: dict[str, Recipe] = {}
    for index, rung in enumerate(file.rungs or [Rung()]):
        options = {"seeds": _DEFAULT_SEEDS} | file.given() | rung.given() | overrides
        place: Place = ("rungs", index) if file.rungs else ()

        count = len(recipes) + math.prod(len(values) for values in options.values())
        if count > MAX_INSTANCES:
            longest = max(options, key=lambda name: len(options[name]))
            text = (
                f"this brings the suite to {count:,} instances, past the limit of "
                f"{MAX_INSTANCES:,}. Every combination of values is one: give fewer."
            )
            raise InputError(document.message(text, place or (longest,)))

        try:
            combinations = list(_combinations(options))
        except InputError as error:  # Only too few weeks for the vessels can be wrong by now.
            raise InputError(document.message(str(error), place or ("weeks",))) from None
        for recipe in combinations:
            if recipe.name in recipes:
                text = f"this repeats the instance {recipe.name}. Change its options or its seeds."
                raise InputError(document.message(text, place))
            recipes[recipe.name] = recipe
    return list(recipes.values())


def _combinations(options: dict[str, tuple[Any, ...]]) -> Iterator[Recipe]:
    """The vessels vary slowest, and the seeds fastest."""
    names = [name for name in _SHAPE_OPTIONS if name in options]
    for values in product(*(options[name] for name in names)):
        shape = Shape(**dict(zip(names, values, strict=True)))
        for seed in options["seeds"]:
            yield Recipe(instance_name(shape, seed), seed, shape)
