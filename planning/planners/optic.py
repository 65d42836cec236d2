"""OPTIC, and POPF from which it derives. Users build both from source."""

from planning.pddl.dialect import TEMPORAL_FEATURES, Costs, Dialect
from planning.planners.planner import DOMAIN, PROBLEM, Planner
from planning.tools import configured, executable, how_to_build

POPF = Planner(
    "popf",
    lambda: configured("popf") or executable("popf", "popf-clp", "popf3-clp", "popf2"),
    lambda program, _: [str(program), DOMAIN, PROBLEM],
    TEMPORAL_FEATURES,
    Dialect(Costs.NONE),
    licence="GPL-2.0",
    how_to_get=how_to_build("popf", "github.com/fmrico/popf", "popf"),
)
OPTIC = Planner(
    "optic",
    lambda: configured("optic") or executable("optic-clp", "optic", "optic-cplex"),
    lambda program, launch: [str(program), *([] if launch.has_metric else ["-N"]), DOMAIN, PROBLEM],
    TEMPORAL_FEATURES,
    Dialect(Costs.AT_END),
    licence="GPL-2.0",
    how_to_get=how_to_build("optic", "github.com/KavrakiLab/optic", "optic-clp"),
)
