"""TemPEST, an optimal temporal planner that runs as a unified-planning engine.

It encodes plans of growing length for the SMT solver Z3. It offers no plan until it has proved one
optimal, which takes seconds even for a single vessel.
"""

import re

from planning.pddl.dialect import Costs, Dialect, Feature
from planning.planners.unified import COMMON_ENGINE_FEATURES, engine_planner
from planning.runtime.programs import how_to_install, version_of

_INITIAL_COST = re.compile(r"\(=\s*\(total-cost\)\s*-?[\d.]+\s*\)", re.IGNORECASE)


def without_initial_cost(problem: str) -> str:
    """The same problem with `total-cost` starting at zero.

    This changes every plan's metric by the same sum. TemPEST minimises action costs only, and
    unified-planning recognises those only if `total-cost` starts at zero.
    """
    return _INITIAL_COST.sub("(= (total-cost) 0)", problem)


TEMPEST = engine_planner(
    name="tempest",
    engine="tempest",
    package="tempest",
    reads=COMMON_ENGINE_FEATURES | {Feature.CONDITIONAL_EFFECTS},
    dialect=Dialect(costs=Costs.EXACT),
    distribution="up-tempest",
    licence="GPL-3.0",
    how_to_get=how_to_install("tempest"),
    reorder_problem=without_initial_cost,
    optimal=True,
    find_version=lambda folder: version_of("up-tempest"),  # The package is the planner itself.
)
