"""Running CP-SAT on a model."""

import re
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from planning.errors import InputError, ToolError
from planning.network.model import NOTHING, Design, Model
from planning.runtime.budget import Budget

# For a small model, whose presolve would otherwise take longer than its search.
QUICK = {
    "num_workers": 1,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "max_presolve_iterations": 1,
}


class Outcome(NamedTuple):
    design: Design
    bound: float | None = None  # dollars
    is_proved: bool = False
    iterations: int | None = None


def run(
    model: Model,
    budget: Budget,
    seconds: float,
    settings: dict[str, Any],
    note: Callable[..., None] | None = None,
) -> Outcome:
    """Search until `seconds` are up, or `budget` is spent. The empty network stands in if nothing is found."""
    solver, statuses = cp_model.CpSolver(), []
    for name, value in (
        {"max_time_in_seconds": seconds, "catch_sigint_signal": False} | settings
    ).items():
        setattr(solver.parameters, name, value)

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            if note:
                note(self.objective_value / 100, self.best_objective_bound / 100)

    if note:
        solver.best_bound_callback = lambda bound: note(bound=bound / 100)
    # In a thread of its own, as Python sees a signal only between its own steps.
    search = threading.Thread(
        target=lambda: statuses.append(solver.solve(model.cp, Listener())), daemon=True
    )
    search.start()
    while search.is_alive():
        search.join(0.1)
        if note:
            note()
        if budget.is_spent:
            solver.stop_search()
    if statuses == [cp_model.UNKNOWN]:
        return Outcome(NOTHING)
    if statuses == [cp_model.MODEL_INVALID] and re.search("overflow|domain", model.cp.validate()):
        raise InputError(
            "The costs are too large for whole cents in 64 bits. Give figures in hours, dollars and TEU."
        )
    if statuses not in ([cp_model.OPTIMAL], [cp_model.FEASIBLE]):
        raise ToolError(
            f"CP-SAT refused the model. Are the figures in hours, dollars and TEU? {model.cp.validate()[:200]}"
        )
    return Outcome(
        model.design(solver.value),
        solver.best_objective_bound / 100,
        statuses == [cp_model.OPTIMAL],
    )
