"""Aries, a temporal planner on whole numbers that runs as a unified-planning engine."""

from planning.pddl.dialect import Costs, Dialect
from planning.planners.unified import COMMON_ENGINE_FEATURES, engine_planner
from planning.runtime.programs import how_to_install, version_of

ARIES = engine_planner(
    name="aries",
    engine="aries",
    package="up_aries",
    reads=COMMON_ENGINE_FEATURES,
    dialect=Dialect(costs=Costs.EXACT, integers=True),
    distribution="up-aries",
    licence="MIT",
    how_to_get=how_to_install("aries"),
    # The package is built from Aries's own repository, and has the number of its release.
    find_version=lambda folder: version_of("up-aries"),
)
