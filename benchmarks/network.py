"""Network design on LINERLIB, beside the times of El Ghazi, Habet and Terrioux (2023)."""

from benchmarks.common import DATA, ROOT, linerplan, markdown, remembered, write_results
from planning import import_scenario, save_scenario
from planning.network.exact import solve_exactly, solve_whole
from planning.network.legs import Legs
from planning.network.scope import call_limits
from planning.runtime.budget import Budget

PAPER = {("Baltic", 10): "126", ("Baltic", None): "3,385", ("WAF", 12): "600", ("WAF", 15): "5,365"}
GAIN_SECONDS, LNS_SECONDS = 30, 300


def solved(instance, ports, *options):
    def measure():
        path = ROOT / "build" / "benchmarks" / "network.json"
        save_scenario(import_scenario(DATA / "linerlib", instance=instance, ports=ports), path)
        run = linerplan("solve", path, *options, "--json")
        said, carried = run.answer, len(run.answer["solution"]["shipments"])
        bound = "" if said["bound"] is None else f"{said['bound']:,.0f}"
        return {
            "cells": [
                said["status"],
                f"{said['profit']:,.0f}",
                bound,
                carried,
                f"{run.seconds:.1f}",
                f"{run.megabytes:.0f}",
            ]
        }

    return remembered(f"network/{instance}-{ports}{''.join(map(str, options))}", measure)["cells"]


def gains(ports):
    legs = Legs(import_scenario(DATA / "linerlib", instance="Baltic", ports=ports))
    variants = {
        "neither": (solve_whole, {}, False),
        "S.1": (solve_whole, {}, True),
        "S.1 and S.2": (solve_whole, call_limits(legs), True),
        "S.2, by packing": (solve_exactly, call_limits(legs), True),
    }
    for name, (solve, limits, ordered) in variants.items():
        budget = Budget(GAIN_SECONDS)
        outcome = solve(legs, budget, limits, ordered=ordered, workers=2)
        figures = f"{outcome.design.cents / 100:,.0f}", f"{outcome.bound:,.0f}", f"{budget.seconds:.1f}"
        yield [name, "yes" if outcome.is_proved else "no", *figures]


def main():
    columns = ["status", "profit", "bound", "demands carried", "s", "MB"]
    exact = [
        [instance, ports or "all", *solved(instance, ports, "--limit-calls", "--time-limit", 600), seconds]
        for (instance, ports), seconds in PAPER.items()
    ]
    large = [
        [instance, method, *solved(instance, None, "--method", method, "--time-limit", LNS_SECONDS)]
        for instance in ("WAF", "Mediterranean")
        for method in ("exact", "lns")
    ]
    write_results(
        "network",
        "Network design",
        "Four services, one transshipment and twelve weeks, as in the paper. Its port times were random and its rules "
        "[differ a little](../docs/network.md#departures-from-the-paper), so profits cannot be compared.",
        "## Proofs under S.2\n\n`solve --limit-calls`, as a whole process. These instances have one hub, so they are "
        "solved by packing. The last column is the paper's time with two threads, on another machine.",
        markdown(["instance", "ports", *columns, "paper, s"], exact),
        f"## What S.1 and S.2 gain\n\nBaltic with 5 ports, for up to {GAIN_SECONDS} s.",
        markdown(["constraints", "proved", "profit", "bound", "s"], gains(5)),
        f"## `lns` against the exact model\n\nWhole instances, without S.2, for {LNS_SECONDS} s each.",
        markdown(["instance", "method", *columns], large),
    )


if __name__ == "__main__":
    main()
