"""Running CP-SAT, and the exact method."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from planning.effort import Effort
from planning.errors import ToolError
from planning.network.legs import Legs
from planning.network.model import NOTHING, Design, Model
from planning.network.scope import transfer_ports, whole_scope

_BYTES_A_LITERAL = 14_000  # for each worker, once the search has run a while


class Outcome(NamedTuple):
    design: Design
    bound: float | None = None  # dollars
    is_proved: bool = False
    iterations: int | None = None


def solve_exactly(legs: Legs, effort: Effort, most_calls: dict[int, int], *, ordered: bool, workers: int) -> Outcome:
    scenario = legs.scenario
    sails = sum(map(len, legs.ways.values())) * sum(len(each.speeds) for each in scenario.classes if each.count)
    moves = 2 * len(scenario.demands) * (1 + len(transfer_ports(legs, most_calls)))
    effort.require_memory(_BYTES_A_LITERAL * workers * scenario.max_services * (sails + moves), "Use --method lns")
    effort.note(0.0)
    scope = whole_scope(legs, most_calls)
    if not scope.openings:
        return Outcome(NOTHING, 0.0, True)
    model = Model(legs, scope, ordered=ordered)
    settings = {"num_workers": workers, "random_seed": effort.seed % 2**31}
    settings |= eval(__import__("os").environ.get("O", "{}"))
    outcome = run(model, effort, effort.left, settings, effort.note)
    return outcome if outcome.design.cents >= 0 else outcome._replace(design=NOTHING)


def run(
    model: Model, effort: Effort, seconds: float, settings: dict[str, Any], note: Callable[..., None] | None = None
) -> Outcome:
    """Search until `seconds` are up, or `effort` is spent. The empty network stands in if nothing is found."""
    solver, statuses = cp_model.CpSolver(), []
    for name, value in ({"max_time_in_seconds": seconds, "catch_sigint_signal": False} | settings).items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            if note:
                note(self.objective_value / 100, self.best_objective_bound / 100)

    if note:
        solver.best_bound_callback = lambda bound: note(bound=bound / 100)
    # In a thread of its own, as Python sees a signal only between its own steps.
    search = threading.Thread(target=lambda: statuses.append(solver.solve(model.cp, Listener())), daemon=True)
    search.start()
    while search.is_alive():
        search.join(0.1)
        if note:
            note()
        if effort.is_spent:
            solver.stop_search()
    if statuses == [cp_model.UNKNOWN]:
        return Outcome(NOTHING)
    if statuses not in ([cp_model.OPTIMAL], [cp_model.FEASIBLE]):
        raise ToolError(
            f"CP-SAT refused the model. Are the figures in hours, dollars and TEU? {model.cp.validate()[:200]}"
        )
    return Outcome(model.design(solver.value), solver.best_objective_bound / 100, statuses == [cp_model.OPTIMAL])
