"""linerplan: liner shipping problems as temporal PDDL, with validated plans and proven optima.

The names in `__all__` are the public interface; docs/python.md describes them. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from planning.cargo.scenario import CargoScenario
    from planning.errors import InputError, LinerplanError, LinerplanWarning, ToolError
    from planning.experiments.comparing import compare
    from planning.experiments.report import Report, report
    from planning.experiments.suites import write_suite
    from planning.jobs.exporting import unified_problem
    from planning.jobs.generating import generate
    from planning.jobs.importing import import_scenario
    from planning.jobs.launching import launch_service
    from planning.jobs.loading import load_scenario, save_scenario
    from planning.jobs.main_job import plan, plan_pddl
    from planning.jobs.pairing import PlannerInfo, list_planners
    from planning.jobs.randomising import random_scenario
    from planning.jobs.result import Result
    from planning.jobs.solving import solve
    from planning.jobs.validating import validate
    from planning.jobs.validating_pddl import validate_pddl
    from planning.network.scenario import NetworkScenario
    from planning.pddl.texts import Pddl
    from planning.repositioning.scenario import RepositioningScenario
    from planning.status import Status

__all__ = [
    "CargoScenario",
    "InputError",
    "LinerplanError",
    "LinerplanWarning",
    "NetworkScenario",
    "Pddl",
    "PlannerInfo",
    "Report",
    "RepositioningScenario",
    "Result",
    "Status",
    "ToolError",
    "compare",
    "generate",
    "import_scenario",
    "launch_service",
    "list_planners",
    "load_scenario",
    "plan",
    "plan_pddl",
    "random_scenario",
    "report",
    "save_scenario",
    "solve",
    "unified_problem",
    "validate",
    "validate_pddl",
    "write_suite",
]

# Each name is imported when first used, so that a command loads only the libraries that it needs.
_HOMES = {
    "pddl.texts": ("Pddl",),
    "cargo.scenario": ("CargoScenario",),
    "network.scenario": ("NetworkScenario",),
    "jobs.launching": ("launch_service",),
    "errors": ("InputError", "LinerplanError", "LinerplanWarning", "ToolError"),
    "experiments.comparing": ("compare",),
    "experiments.report": ("Report", "report"),
    "experiments.suites": ("write_suite",),
    "jobs.randomising": ("random_scenario",),
    "jobs.generating": ("generate",),
    "jobs.importing": ("import_scenario",),
    "jobs.main_job": ("plan", "plan_pddl"),
    "jobs.pairing": ("PlannerInfo", "list_planners"),
    "jobs.result": ("Result",),
    "jobs.solving": ("solve",),
    "jobs.validating": ("validate",),
    "jobs.validating_pddl": ("validate_pddl",),
    "jobs.exporting": ("unified_problem",),
    "jobs.loading": ("load_scenario", "save_scenario"),
    "repositioning.scenario": ("RepositioningScenario",),
    "status": ("Status",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"planning.{module}"), name)
        raise AttributeError(f"module 'planning' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
