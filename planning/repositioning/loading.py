"""Reading and writing scenario files."""

import os
from pathlib import Path

from planning.documents import Mistake, read_document, write_document
from planning.errors import InputError, suggestion, warn
from planning.files import PathLike, bundled
from planning.repositioning.expansion import expand
from planning.repositioning.scenario import Scenario
from planning.repositioning.shorthand import ScenarioFile
from planning.repositioning.suspicions import suspicions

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
        raise InputError(f"{name}: no such file or example.{hint} The examples are: {', '.join(examples)}.")
    return source


def load_scenario(source: PathLike, *, quiet: bool = False) -> Scenario:
    """Read a YAML or JSON scenario, or the bundled example of that name, and expand its shorthand."""
    document = read_document(scenario_path(source))
    try:
        scenario = expand(document.parse(ScenarioFile, document.of_kind("repositioning")))
    except Mistake as mistake:
        raise InputError(document.message(str(mistake), mistake.place)) from None
    for suspicion in [] if quiet else suspicions(scenario)[:_SHOWN_WARNINGS]:
        warn(document.message(suspicion.message, document.find(suspicion.name, suspicion.keys)))
    return scenario


def save_scenario(scenario: Scenario, path: PathLike) -> None:
    """Write a scenario with explicit legs, as YAML if the file is named so and as JSON otherwise."""
    write_document(path, scenario.model_dump(mode="json", exclude_none=True))


def _examples() -> dict[str, Path]:
    return {path.stem: path for path in sorted((bundled("problem_templates") / "examples").glob("*.yaml"))}
