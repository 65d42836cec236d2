"""The exact methods for cargo flows, on scenarios with the sizes of the paper's 44 instances."""

from benchmarks.common import ROOT, linerplan, markdown, remembered, write_results
from planning import random_scenario, save_scenario
from planning.cargo.graph import VisitGraph
from planning.cargo.shapes import SHAPES

MID_SIZED = [like for like, shape in SHAPES.items() if 120 <= shape.visits <= 220]
FORMS = {"profit": ".0f", "equipment": ".0f", "whole": ".1f", "megabytes": ".0f"}
FACTOR = 12  # the arc-flow models get so many times as long as colgen took


def solved(like, method="colgen", limit=240):
    def measure():
        scenario, path = random_scenario("cargo", like=like), ROOT / "build" / "benchmarks" / "cargo.json"
        save_scenario(scenario, path)
        run, graph = linerplan("solve", path, "--method", method, "--time-limit", limit, "--json"), VisitGraph(scenario)
        return {key: run.answer[key] for key in ("status", "profit", "gap", "seconds")} | {
            "sizes": [len(scenario.vessels), len(graph.visits), len(graph.tail), len(scenario.demands)],
            "whole": run.seconds,
            "megabytes": run.megabytes,
            "equipment": sum(each["equipment"] for each in run.answer["profits"].values()),
        }

    return remembered(f"cargo/{like}-{method}", measure)


def against(like):
    first = solved(like)
    cells = [like, f"{first['seconds']:.1f}"]
    for method in ("mip", "mip-tight"):
        run = solved(like, method, FACTOR * first["seconds"])
        ratio = f"{run['seconds']:.1f} ({run['seconds'] / first['seconds']:.1f}×)"
        assert run["status"] != "optimal" or abs(run["profit"] - first["profit"]) < 0.1
        cells.append(ratio if run["status"] == "optimal" else f"not proved in {ratio}")
    return cells


def main():
    linerplan("solve", "atlantic-cargo", "--method", "anneal")  # compiles, once
    runs = {like: solved(like) for like in SHAPES}
    rows = [
        [like, *run["sizes"], run["status"], *(f"{run[key]:,{form}}" for key, form in FORMS.items())]
        for like, run in runs.items()
    ]
    write_results(
        "cargo",
        "Exact methods for cargo flows",
        "The scenarios are `random --kind cargo --like ROW --seed 1`. They are not the paper's instances.",
        f"## `colgen`\n\nIt proves {sum(run['status'] == 'optimal' for run in runs.values())} of 44 optimal, "
        f"the slowest in {max(run['whole'] for run in runs.values()):.0f} s. Times are of the whole process.",
        markdown(
            ["like", "vessels", "visits", "arcs", "demands", "status", "profit", "of it, equipment", "s", "MB"], rows
        ),
        f"## Against the arc-flow models\n\nOn the shapes with 120 to 220 visits, in the solver's "
        "seconds. The others get "
        f"{FACTOR} times `colgen`'s.",
        markdown(["like", "colgen", "mip", "mip-tight"], map(against, MID_SIZED)),
    )


if __name__ == "__main__":
    main()
