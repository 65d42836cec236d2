"""Reading and writing scenario files of every kind."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from planning.api.arguments import checks_arguments
from planning.errors import InputError, suggestion, unknown, warn
from planning.formats.documents import Document, FieldError, Model, read_document, write_document
from planning.formats.files import PathLike, bundled, read_text
from planning.solvers.catalog import METHODS

if TYPE_CHECKING:
    from planning.cargo.scenario import CargoScenario
    from planning.network.scenario import NetworkScenario
    from planning.repositioning.scenario import Scenario

AnyScenario: TypeAlias = "Scenario | CargoScenario | NetworkScenario"

_SHOWN_WARNINGS = 8


def example_names() -> list[str]:
    """The bundled examples, which `load_scenario` takes by name."""
    return list(_examples())


def scenario_path(source: PathLike) -> PathLike:
    """The file that `source` stands for: itself if it exists, else the bundled example of that name."""
    name, examples = os.fspath(source), _examples()
    # A folder does not hide an example: `--out two-vessels` makes one.
    if name in examples and not os.path.isfile(name):
        return examples[name]
    if not os.path.exists(name):
        hint = suggestion(Path(name).stem, examples) or " Check the path."
        raise InputError(
            f"{name}: no such file or example.{hint} The examples are: {', '.join(examples)}."
        )
    return source


@checks_arguments
def load_scenario(source: PathLike) -> AnyScenario:
    """Read a YAML or JSON scenario, or the bundled example of that name."""
    return _load(source, quiet=False)


def _load(source: PathLike, *, quiet: bool) -> AnyScenario:
    document = read_document(scenario_path(source))
    kind = str(document.data.get("kind", "repositioning")).strip().lower()[:60]
    if kind not in METHODS:
        raise InputError(document.message(unknown("kind of scenario", kind, METHODS), ("kind",)))
    if kind == "cargo":
        from planning.cargo.scenario import CargoScenario

        return document.parse(CargoScenario, document.of_kind(kind))
    if kind == "network":
        from planning.network.scenario import NetworkScenario

        return document.parse(NetworkScenario, document.of_kind(kind))
    return _repositioning(document, quiet)


def is_scenario_file(path: PathLike) -> bool:
    try:
        return (
            os.path.isfile(path)
            and str(read_document(path).data.get("kind")).strip().lower() in METHODS
        )
    except InputError:
        return False


def example_text(name: str) -> str:
    """With its comments."""
    if name not in (examples := _examples()):
        raise InputError(unknown("example", name, examples))
    return read_text(examples[name])


def given_scenario(source: "AnyScenario | PathLike") -> AnyScenario:
    return source if isinstance(source, Model) else load_scenario(source)


def repositioning_scenario(source: "AnyScenario | PathLike", *, quiet: bool = False) -> "Scenario":
    scenario = source if isinstance(source, Model) else _load(source, quiet=quiet)
    if scenario.kind != "repositioning":
        name = scenario.name if scenario is source else source
        raise InputError(
            f"{name}: PDDL is written for repositioning scenarios, and this is a {scenario.kind} one. Use `solve`."
        )
    return scenario


@checks_arguments
def save_scenario(scenario: "AnyScenario | PathLike", path: PathLike) -> None:
    """Write a scenario with everything spelt out, as YAML if the file is named so and as JSON otherwise."""
    write_document(path, given_scenario(scenario).model_dump(mode="json", exclude_none=True))


def _repositioning(document: Document, quiet: bool) -> "Scenario":
    from planning.repositioning.expansion import expand
    from planning.repositioning.lint import suspicions
    from planning.repositioning.shorthand import ScenarioFile

    try:
        scenario = expand(document.parse(ScenarioFile, document.of_kind("repositioning")))
    except FieldError as error:
        raise InputError(document.message(str(error), error.place)) from None
    for suspicion in [] if quiet else suspicions(scenario)[:_SHOWN_WARNINGS]:
        warn(document.message(suspicion.message, document.find(suspicion.name, suspicion.keys)))
    return scenario


def _examples() -> dict[str, Path]:
    return {
        path.stem: path
        for path in sorted((bundled("problem_templates") / "examples").glob("*.yaml"))
    }
