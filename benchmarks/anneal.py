"""The annealer against the optima of benchmarks.cargo, its speed, and the paper's ablation."""

import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import cache

from benchmarks.cargo import solved
from benchmarks.common import ROOT, linerplan, markdown, remembered, write_results
from planning import random_scenario, save_scenario
from planning.cargo.anneal.arrays import net_of
from planning.cargo.anneal.chain import Chain
from planning.cargo.anneal.schedule import schedule_for
from planning.cargo.anneal.settings import NEIGHBOURHOODS, Settings
from planning.cargo.anneal.solver import solve_by_annealing
from planning.cargo.generator import random_cargo
from planning.cargo.graph import VisitGraph
from planning.cargo.problem import Problem
from planning.cargo.shapes import SHAPES
from planning.cargo.starts import starting_paths
from planning.runtime.budget import Budget
from planning.solvers.cargo import solve_by_simulated_annealing
from planning.solvers.request import Request

SECONDS, SEEDS = 10, (1, 2, 3)
ABLATED = ("repos13p", "repos22p", "repos29p", "repos32p", "repos36p", "repos44p")
PAPERS = NEIGHBOURHOODS[:5]


@dataclass
class UntilOptimal(Budget):
    optimum: float = 0.0

    @property
    def is_spent(self):
        return super().is_spent or self.profit > self.optimum - 0.1


@cache
def scenario(like):
    return random_scenario("cargo", like=like)


def attempt(like, seed):
    def measure():
        budget = UntilOptimal(SECONDS, seed=seed, optimum=solved(like)["profit"])
        result = solve_by_simulated_annealing(Request(scenario(like), "anneal", budget))
        assert result.profit < budget.optimum + 0.1 or solved(like)["status"] != "optimal"
        return {
            "gap": max(0, budget.optimum - 0.1 - result.profit) / abs(budget.optimum),
            "seconds": result.history[-1]["seconds"],
        }

    return remembered(f"anneal/{like}-{seed}", measure)


def speed(like, seconds=2.0):
    """Iterations a second of one chain, and the share of them that needed a linear program."""
    problem = Problem(VisitGraph(scenario(like)))
    chain, budget = Chain(problem, net_of(problem), [1], 20), Budget()
    chain.begin(starting_paths(problem, "direct"), schedule_for(problem, Settings()), NEIGHBOURHOODS)
    chain.run(1, budget)
    began, step = time.process_time(), 500 if os.environ.get("NUMBA_DISABLE_JIT") else 50_000
    while time.process_time() - began < seconds:
        chain.run(step, budget)
    return chain.iterations / (time.process_time() - began), chain.linear_programs / chain.iterations


def speed_row(like):
    code = f"from benchmarks.anneal import speed; print(speed({like!r})[0])"
    slow = float(subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}))
    fast, share = speed(like)
    return [like, f"{fast:,.0f}", f"{slow:,.0f}", f"{fast / slow:.0f}", f"{share:.4%}"]


def ablation_row(label, moves, recombine=False):
    """The mean share of the way from the start's profit to the optimum."""
    cells = []
    for like in ABLATED:
        problem, shares = Problem(VisitGraph(scenario(like))), []
        for seed in SEEDS:
            budget = Budget(seed=seed)
            profit = solve_by_annealing(
                problem, budget, Settings("auto", "direct", moves, recombine, 300_000, 2)
            ).profit
            shares.append((profit - budget.history[0][1]) / (solved(like)["profit"] - budget.history[0][1]))
        cells.append(f"{statistics.fmean(shares):.0%}")
    return [label, *cells]


def tenfold():
    shape, path = SHAPES["repos44p"], ROOT / "build" / "benchmarks" / "tenfold.json"
    save_scenario(random_cargo(1, "repos44p", shape._replace(demands=10 * shape.demands)), path)
    run = linerplan("solve", path, "--method", "anneal", "--time-limit", SECONDS, "--json")
    profits = [f"{point['profit']:,.0f}" for point in (run.answer["history"][0], run.answer)]
    return [f"{10 * shape.demands:,}", run.answer["valid"], *profits, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


def main():
    runs = {like: [attempt(like, seed) for seed in SEEDS] for like in SHAPES}
    by_seed = [
        [seed, sum(run["gap"] == 0 for run in own), f"{max(run['gap'] for run in own):.2%}"]
        + [f"{function(run['seconds'] for run in own):.1f}" for function in (statistics.median, max)]
        for seed, own in zip(SEEDS, zip(*runs.values(), strict=True), strict=True)
    ]
    missed = [
        f"{like} ({', '.join(format(run['gap'], '.2%') for run in own)})"
        for like, own in runs.items()
        if any(run["gap"] for run in own)
    ]
    ablations = [
        ("add, remove, swap", PAPERS[:3]),
        ("… and random-path", PAPERS[:4]),
        ("… and demand-destination", (*PAPERS[:3], PAPERS[4])),
        ("… and both: the paper's five", PAPERS),
        ("all seven", NEIGHBOURHOODS),
        ("all seven, recombined: the default", NEIGHBOURHOODS, True),
    ]
    write_results(
        "anneal",
        "The annealer",
        "## Against the optima\n\nThe 44 scenarios of [cargo.md](cargo.md), by default, "
        f"stopped at the optimum or after {SECONDS} s.",
        markdown(["seed", "optima found", "worst gap", "median s to the best", "most s"], by_seed),
        f"Missed by some seed: {'; '.join(missed) or 'none'}.",
        "## Speed\n\nOne chain on one core. As in the paper, an iteration is one draw of a "
        "neighbourhood, whether or not "
        "it finds a change.",
        markdown(
            ["like", "iterations a second", "uncompiled", "ratio", "with an LP"],
            map(speed_row, ("repos1p", "repos44p")),
        ),
        "## Neighbourhoods\n\nHow much of the way from the direct routes to the optimum is made in 300,000 iterations; "
        "the mean of three seeds.",
        markdown(["neighbourhoods", *ABLATED], (ablation_row(*each) for each in ablations)),
        f"## Ten times the demands of repos44p\n\nThe whole process, with `--time-limit {SECONDS}`.",
        markdown(["demands", "valid", "first profit", "last profit", "s", "MB"], [tenfold()]),
    )


if __name__ == "__main__":
    main()
