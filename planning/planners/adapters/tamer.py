"""Tamer, a temporal planner that runs as a unified-planning engine."""

from planning.pddl.dialect import Costs, Dialect
from planning.planners.unified import COMMON_ENGINE_FEATURES, engine_planner
from planning.runtime.programs import how_to_install, version_of

TAMER = engine_planner(
    name="tamer",
    engine="tamer",
    package="up_tamer",
    reads=COMMON_ENGINE_FEATURES,
    dialect=Dialect(costs=Costs.NONE),
    distribution="up-tamer",
    licence="free for educational use only",
    how_to_get=how_to_install("tamer"),
    find_version=lambda folder: version_of("pytamer"),  # the package of the planner's own library
)
