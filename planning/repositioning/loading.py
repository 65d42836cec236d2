"""Reading and writing scenario files."""

from planning.documents import read_document, write_document
from planning.files import PathLike
from planning.repositioning.scenario import Scenario


def load_scenario(source: PathLike) -> Scenario:
    """Read a YAML or JSON scenario, or the bundled example of that name."""
    return read_document(source).parse(Scenario)


def save_scenario(scenario: Scenario, path: PathLike) -> None:
    """Write a scenario with explicit legs, as YAML if the file is named so and as JSON otherwise."""
    write_document(path, scenario.model_dump(mode="json", exclude_none=True))
