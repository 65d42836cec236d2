"""The kinds of scenario, and what reading each involves.

Each function imports its model when it is called, so that one kind does not load the others.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from planning.formats.documents import Document, Model

if TYPE_CHECKING:
    from planning.cargo.scenario import CargoScenario
    from planning.network.scenario import NetworkScenario
    from planning.repositioning.scenario import Scenario
    from planning.repositioning.shorthand import ScenarioFile

AnyScenario: TypeAlias = "Scenario | CargoScenario | NetworkScenario"

_SHOWN_WARNINGS = 8


@dataclass(frozen=True)
class ScenarioKind:
    """One value of a scenario file's `kind`.

    Attributes:
        file_model: Gives the model of the file as users write it.
        expand: Spells out that model's shorthand, and gives the scenario.
        lint: Gives warnings about a scenario that is legal but probably not what was meant. The
            document supplies their lines.
    """

    file_model: Callable[[], type[Model]]
    expand: Callable[[Any], Any] = lambda stated: stated
    lint: Callable[[Any, Document], Sequence[str]] = lambda scenario, document: ()


def _repositioning_file() -> type[Model]:
    from planning.repositioning.shorthand import ScenarioFile

    return ScenarioFile


def _expand_repositioning(stated: "ScenarioFile") -> "Scenario":
    from planning.repositioning.expansion import expand

    return expand(stated)


def _lint_repositioning(scenario: "Scenario", document: Document) -> list[str]:
    from planning.repositioning.lint import lint

    findings = lint(scenario)[:_SHOWN_WARNINGS]
    return [
        document.message(finding.message, document.find(finding.name, finding.keys))
        for finding in findings
    ]


def _cargo_file() -> type[Model]:
    from planning.cargo.scenario import CargoScenario

    return CargoScenario


def _network_file() -> type[Model]:
    from planning.network.scenario import NetworkScenario

    return NetworkScenario


KINDS = {
    "repositioning": ScenarioKind(
        _repositioning_file, expand=_expand_repositioning, lint=_lint_repositioning
    ),
    "cargo": ScenarioKind(_cargo_file),
    "network": ScenarioKind(_network_file),
}
