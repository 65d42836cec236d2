"""The exact method where the services are independent: every demand has a hub at one end, and S.2 gives every other
port to one service at most. Nothing can then be transshipped, and a network is a packing of sets of ports.

Each set, class and number of vessels gets a bound on its profit. Only those that the best packing picks are solved by
the model, until it picks nothing but solved ones.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, linprog, milp

from planning.errors import ToolError
from planning.network.cp_sat import QUICK, Outcome, run
from planning.network.feeder_bounds import profit_bounds
from planning.network.legs import Legs
from planning.network.model import NOTHING, Design, Model
from planning.network.scope import Opening, Ride, Scope
from planning.runtime.budget import Budget

MAX_SPOKES = 16
_BATCH = 200  # columns that join the linear program at a time
_BYTES_AN_ENTRY = 16
_LAST_SECONDS = 1.0  # for packing what is known, once the time is up


class Feeders(NamedTuple):
    hub: int
    spokes: list[int]


def feeders_of(legs: Legs, most_calls: dict[int, int]) -> Feeders | None:
    ports = sorted({port for ends in legs.ends for port in ends})
    hubs = [port for port in ports if most_calls.get(port) != 1]
    if (
        len(hubs) != 1
        or not all(hubs[0] in ends for ends in legs.ends)
        or not 2 < len(ports) <= MAX_SPOKES + 1
    ):
        return None
    # A port without demands could be called at for transshipment alone.
    if any(
        most_calls.get(port, 2) > 1 for port in range(len(legs.scenario.ports)) if port not in ports
    ):
        return None
    return Feeders(hubs[0], [port for port in ports if port != hubs[0]])


def solve_feeders(legs: Legs, feeders: Feeders, budget: Budget, workers: int) -> Outcome:
    scenario = legs.scenario
    columns = 2 ** len(feeders.spokes) * len(scenario.classes) * scenario.max_weeks
    budget.require_memory(
        _BYTES_AN_ENTRY * columns * (len(feeders.spokes) + len(scenario.classes)),
        "Use --method lns",
    )
    packing = _Packing(legs, feeders, budget)
    with ThreadPoolExecutor(workers) as pool:
        while not budget.is_spent:
            picked = packing.pick()
            budget.note(packing.best.cents / 100, packing.bound / 100)
            if packing.bound < packing.best.cents + 0.5:
                return Outcome(packing.best, packing.best.cents / 100, is_proved=True)
            for column, outcome in zip(picked, list(pool.map(packing.solve, picked)), strict=True):
                packing.learn(column, outcome)
    return Outcome(packing.finish(), packing.bound / 100 if packing.bound < np.inf else None)


class _Packing:
    """A *column* is a class, a number of vessels and a set of spokes. Its cents are a bound until it is solved."""

    def __init__(self, legs: Legs, feeders: Feeders, budget: Budget) -> None:
        self.legs, self.feeders, self.budget, scenario = legs, feeders, budget, legs.scenario
        bounds = profit_bounds(legs, feeders.hub, feeders.spokes)
        self.kinds, weeks, self.sets = np.nonzero(bounds > 0)
        self.vessels, self.values = weeks + 1, bounds[bounds > 0]
        members = self.sets >> np.arange(len(feeders.spokes))[:, None] & 1
        fleets = (self.kinds == np.arange(len(scenario.classes))[:, None]) * self.vessels
        self.uses = np.vstack([members, fleets, np.ones(len(self.sets))]).astype(np.float32)
        self.limits = np.array(
            [1] * len(members) + [each.count for each in scenario.classes] + [scenario.max_services]
        )
        self.designs: dict[int, Design] = {}
        self.unproved: dict[int, Design] = {}
        self.prices, self.best, self.bound = np.zeros(len(self.limits)), NOTHING, np.inf

    def solved_columns(self) -> np.ndarray:
        return np.array(sorted(self.designs), dtype=int)

    def pick(self) -> list[int]:
        """The unsolved columns of the best packing, fractional or else whole. This lowers the bound."""
        shares, gains, bound = self.relax()
        self.bound = min(self.bound, bound)
        if picked := [
            column for column in shares if column not in self.designs and self.values[column] > 0
        ]:
            return picked
        self.pack(self.solved_columns())
        chosen, most = self.pack(np.flatnonzero(bound + gains >= self.best.cents + 0.5))
        self.bound = min(self.bound, max(most, self.best.cents))
        return [column for column in chosen if column not in self.designs]

    def finish(self) -> Design:
        """The best network of all the services found. The columns' cents are no bounds after this."""
        for column, design in self.unproved.items():
            if column not in self.designs:
                self.designs[column], self.values[column] = design, design.cents
        self.pack(self.solved_columns())
        return self.best

    def relax(self) -> tuple[list[int], np.ndarray, float]:
        """The columns in the linear program's solution, every column's reduced profit, and the bound."""
        playing, shares = self.solved_columns(), list[int]()
        is_priced = False
        while True:
            gains = self.values - self.prices @ self.uses
            wanted = np.flatnonzero(gains > 0.01 if is_priced else self.values > 0)
            wanted = np.setdiff1d(wanted[np.argsort(-gains[wanted])[:_BATCH]], playing)
            if self.budget.is_spent or (not len(wanted) and (is_priced or not len(playing))):
                excess = max(0, gains.max(initial=0)) * self.legs.scenario.max_services
                return shares, np.minimum(gains, 0), float(self.prices @ self.limits + excess)
            playing, is_priced = np.r_[playing, wanted], True
            answer = linprog(-self.values[playing] / 100, self.uses[:, playing], self.limits)
            self.prices, shares = (
                -100 * np.minimum(answer.ineqlin.marginals, 0),
                playing[answer.x > 1e-6].tolist(),
            )

    def pack(self, columns: np.ndarray) -> tuple[list[int], float]:
        """The best packing of `columns`, and a bound on its value. If all of it is solved, it is a network."""
        if not len(columns := columns[self.values[columns] > 0]):
            return [], 0
        rule = LinearConstraint(self.uses[:, columns], ub=self.limits)
        options = {"mip_rel_gap": 0, "time_limit": max(self.budget.left, _LAST_SECONDS)}
        answer = milp(-self.values[columns] / 100, integrality=1, constraints=rule, options=options)
        if answer.status not in (0, 1):  # optimal, out of time
            raise ToolError(f"HiGHS could not pack the services: {answer.message}")
        chosen = [] if answer.x is None else columns[answer.x > 0.5].tolist()
        value = float(self.values[chosen].sum())
        if value > self.best.cents and all(column in self.designs for column in chosen):
            designs = list(enumerate(self.designs[column] for column in chosen))
            ways = {
                k: [(index, *way[0][1:])]
                for index, design in designs
                for k, way in design.ways.items()
            }
            self.best = Design(
                round(value), {index: design.services[0] for index, design in designs}, ways
            )
        return chosen, value if answer.success else np.inf

    def solve(self, column: int) -> Outcome:
        """The best service that calls at exactly these ports, with these vessels or fewer."""
        ports = [
            self.feeders.hub,
            *(port for bit, port in enumerate(self.feeders.spokes) if self.sets[column] >> bit & 1),
        ]
        rides = {
            k: {0: Ride([a], [b])}
            for k, (a, b) in enumerate(self.legs.ends)
            if a in ports and b in ports
        }
        kind = int(self.kinds[column])
        model = Model(
            self.legs,
            Scope([Opening([kind], list(permutations(ports, 2)))], rides, {}),
            ordered=False,
        )
        rotation = model.rotations[0]
        for port in ports:
            model.cp.add(rotation.calls.get(port, 0) == rotation.is_used)
        model.cp.add(rotation.vessels[kind] <= int(self.vessels[column]))
        return run(model, self.budget, self.budget.left, QUICK)

    def learn(self, column: int, outcome: Outcome) -> None:
        if not outcome.is_proved:
            self.unproved |= {column: outcome.design} if outcome.design.cents > 0 else {}
            return
        design, most = outcome.design, self.vessels[column]
        alike = np.flatnonzero(
            (self.kinds == self.kinds[column])
            & (self.sets == self.sets[column])
            & (self.vessels <= most)
        )
        self.values[alike] = np.minimum(self.values[alike], design.cents)
        for other in alike.tolist():
            if design.cents and self.vessels[other] >= design.services[0].vessels:
                self.designs[other], self.values[other] = design, design.cents
