"""linerplan: liner shipping problems as temporal PDDL, with validated plans and proven optima.

The names in `__all__` are the public interface; docs/python.md describes them. Everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from planning.api.generate import generate
    from planning.api.import_scenario import import_scenario
    from planning.api.launch_service import launch_service
    from planning.api.plan import plan, plan_pddl
    from planning.api.random_scenario import random_scenario
    from planning.api.solve import solve
    from planning.api.unified_problem import unified_problem
    from planning.api.validate import validate
    from planning.api.validate_pddl import validate_pddl
    from planning.cargo.scenario import CargoScenario
    from planning.errors import InputError, LinerplanError, LinerplanWarning, ToolError
    from planning.experiments.compare import compare
    from planning.experiments.report import Report, report
    from planning.experiments.suites import write_suite
    from planning.network.scenario import NetworkScenario
    from planning.pddl.texts import Pddl
    from planning.repositioning.scenario import RepositioningScenario
    from planning.runs.pairing import PlannerInfo, list_planners
    from planning.runs.result import Result
    from planning.scenarios.reader import load_scenario, save_scenario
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
    "api.launch_service": ("launch_service",),
    "errors": ("InputError", "LinerplanError", "LinerplanWarning", "ToolError"),
    "experiments.compare": ("compare",),
    "experiments.report": ("Report", "report"),
    "experiments.suites": ("write_suite",),
    "api.random_scenario": ("random_scenario",),
    "api.generate": ("generate",),
    "api.import_scenario": ("import_scenario",),
    "api.plan": ("plan", "plan_pddl"),
    "runs.pairing": ("PlannerInfo", "list_planners"),
    "runs.result": ("Result",),
    "api.solve": ("solve",),
    "api.validate": ("validate",),
    "api.validate_pddl": ("validate_pddl",),
    "api.unified_problem": ("unified_problem",),
    "scenarios.reader": ("load_scenario", "save_scenario"),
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
