"""The one list of bundled suites, and how each one's scenarios are generated.

These are published benchmarks: a change to any of their scenarios needs a new suite name.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from planning.errors import InputError, unknown
from planning.repositioning.generator import Shape, random_repositioning
from planning.repositioning.scenario import Scenario

SUITE_INDEX = "suite.json"  # the file that marks a suite's folder
DEFAULT_ENCODINGS = ("forward", "reversed")  # of a suite, and of an experiment


class Recipe(NamedTuple):
    """How one scenario is generated.

    Attributes:
        label: The end of its name, after its number in the suite.
        seed: The generator's seed.
        shape: The generator's options.
    """

    label: str
    seed: int
    shape: Shape


@dataclass(frozen=True)
class Suite:
    """A named set of generated scenarios.

    Attributes:
        name: What a user calls it by.
        description: A paragraph for its README.
        recipes: Gives a recipe for each scenario, in order.
    """

    name: str
    description: str
    recipes: Callable[[], list[Recipe]]

    def scenarios(self) -> list[Scenario]:
        """Generate the scenarios, named p01-LABEL, p02-LABEL and so on."""
        scenarios = []
        for number, recipe in enumerate(self.recipes(), start=1):
            scenario = random_repositioning(recipe.seed, recipe.shape)
            scenarios.append(scenario.model_copy(update={"name": f"p{number:02}-{recipe.label}"}))
        return scenarios


_PAPER_SEED = 6  # the first that gives the eleven different optima


def _paper_recipes() -> list[Recipe]:
    """The rows of Table 1 in Tierney, Coles, Coles and Jensen (2012)."""
    return [
        _paper_row("1_0", vessels=1, sos=0, equipment=0, cabotage=0.0),
        _paper_row("2_0", vessels=2, sos=0, equipment=0, cabotage=0.0),
        _paper_row("3_0", vessels=3, sos=0, equipment=0, cabotage=0.0),
        _paper_row("1_1e", vessels=1, sos=1, equipment=1, cabotage=0.0),
        _paper_row("2_2ce", vessels=2, sos=2, equipment=1, cabotage=0.5),
        _paper_row("3_2c", vessels=3, sos=2, equipment=0, cabotage=0.5),
        _paper_row("3_2e", vessels=3, sos=2, equipment=1, cabotage=0.0),
        _paper_row("3_2ce1", vessels=3, sos=2, equipment=1, cabotage=0.25),
        _paper_row("3_2ce2", vessels=3, sos=2, equipment=1, cabotage=0.5),
        _paper_row("3_2ce3", vessels=3, sos=2, equipment=1, cabotage=0.75),
        _paper_row("3_3", vessels=3, sos=3, equipment=0, cabotage=0.0),
    ]


def _paper_row(row: str, *, vessels: int, sos: int, equipment: int, cabotage: float) -> Recipe:
    shape = Shape(
        vessels=vessels, weeks=5, ports=8, sos=sos, equipment=equipment, cabotage=cabotage
    )
    return Recipe(f"like-AC3_{row}", _PAPER_SEED, shape)


_LADDER_VESSELS = (
    *(1, 1, 2, 2, 3, 3, 4, 4, 5, 5),
    *(6, 7, 8, 9, 10, 12, 14, 16, 18, 20),
    *(24, 28, 32, 36, 40, 48, 56, 64, 72, 80),
)


def _ladder_recipes() -> list[Recipe]:
    """Scenarios that grow in every dimension with their rung, which is also their seed."""
    recipes = []
    for rung, vessels in enumerate(_LADDER_VESSELS, start=1):
        shape = Shape(
            vessels=vessels,
            weeks=vessels + 1 + rung // 6,
            ports=3 + rung // 2,
            sos=rung // 3,
            equipment=rung // 5,
            cabotage=0.25 if rung > 5 else 0,
        )
        recipes.append(Recipe(f"{vessels}v", seed=rung, shape=shape))
    return recipes


_PAPER = Suite(
    name="paper",
    description=(
        "Eleven instances with the shapes of Table 1 in Tierney, Coles, Coles and Jensen, A PDDL "
        "Domain for the Liner Shipping Fleet Repositioning Problem (2012). The originals are not "
        "public: these are generated, and their costs and solving times cannot be compared with "
        "the paper's."
    ),
    recipes=_paper_recipes,
)
_LADDER = Suite(
    name="ladder",
    description="Thirty generated instances, from one vessel to eighty.",
    recipes=_ladder_recipes,
)
SUITES = {suite.name: suite for suite in (_PAPER, _LADDER)}


def suite_named(name: str) -> Suite:
    """The bundled suite of this name."""
    if name not in SUITES:
        raise InputError(unknown("suite", name, SUITES))
    return SUITES[name]


def suite_scenarios(name: str) -> list[Scenario]:
    """The scenarios of the bundled suite of this name."""
    return suite_named(name).scenarios()
