"""The exact method."""

from planning.network.cp_sat import Outcome, run
from planning.network.feeders import feeders_of, solve_feeders
from planning.network.legs import Legs
from planning.network.model import NOTHING, Model
from planning.network.scope import transfer_ports, whole_scope
from planning.runtime.budget import Budget

_BYTES_A_LITERAL = 6_000  # for each worker, once the search has run a while


def solve_exactly(
    legs: Legs, budget: Budget, most_calls: dict[int, int], *, ordered: bool, workers: int
) -> Outcome:
    budget.note(0.0)
    if feeders := feeders_of(legs, most_calls):
        return solve_feeders(legs, feeders, budget, workers)
    return solve_whole(legs, budget, most_calls, ordered=ordered, workers=workers)


def solve_whole(
    legs: Legs, budget: Budget, most_calls: dict[int, int], *, ordered: bool, workers: int
) -> Outcome:
    scenario = legs.scenario
    sails = sum(map(len, legs.ways.values())) * sum(
        len(each.speeds) for each in scenario.classes if each.count
    )
    moves = 2 * len(scenario.demands) * (1 + len(transfer_ports(legs, most_calls)))
    budget.require_memory(
        _BYTES_A_LITERAL * workers * scenario.max_services * (sails + moves), "Use --method lns"
    )
    scope = whole_scope(legs, most_calls)
    if not scope.openings:
        return Outcome(NOTHING, 0.0, True)
    settings = {
        "num_workers": workers,
        "random_seed": budget.seed % 2**31,
        "cp_model_probing_level": 0,
    }
    outcome = run(Model(legs, scope, ordered=ordered), budget, budget.left, settings, budget.note)
    return outcome if outcome.design.cents >= 0 else outcome._replace(design=NOTHING)
