"""TemPEST, an optimal temporal planner that encodes plans of growing length for the SMT solver Z3.

It offers no plan until it has proved one optimal, which takes seconds even for a single vessel.
"""

from planning.pddl.dialect import TEMPORAL_FEATURES, Costs, Dialect
from planning.planners.unified import engine_planner
from planning.tools import how_to_install

TEMPEST = engine_planner(
    name="tempest",
    engine="tempest",
    package="tempest",
    reads=TEMPORAL_FEATURES,
    dialect=Dialect(Costs.EXACT),
    distribution="up-tempest",
    licence="GPL-3.0",
    how_to_get=how_to_install("tempest"),
)
