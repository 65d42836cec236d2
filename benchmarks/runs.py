"""One planner on one scenario, with one thread, as a cell of a table."""

from planning.encodings.catalog import ENCODINGS
from planning.formats.text import percent
from planning.planners.adapters import ADAPTERS
from planning.planners.planner import Launch
from planning.runs.instance import Instance
from planning.runs.run import run_task
from planning.runs.scenario_task import ScenarioTask
from planning.runtime.limits import Limits


def measure_run(scenario, planner_name, encoding, *, seconds, costs=None, tighten=True):
    planner = ADAPTERS[planner_name].shown(costs=costs)
    task = ScenarioTask(Instance(scenario), ENCODINGS[encoding], tighten=tighten, dialect=planner.dialect)
    result = run_task(task, planner, Launch(Limits(seconds), threads=1))
    valid = [each for each in result.plans if each.valid]
    best = next((each for each in valid if (each.cost, each.retimed_cost) == (result.cost, result.retimed_cost)), None)
    return {
        "status": result.status.value,
        "gap": result.gap,
        "seconds": best.seconds if best else None,
        "sees_cost": result.sees_cost,
        "claim": result.false_claim,
        "invalid": sum(each.valid is False for each in result.plans),
    }


def cell(run):
    if run["seconds"] is None:
        text = run["status"].replace("_", " ")
    else:
        text = f"{percent(run['gap'])}, {run['seconds']:.1f} s"
    return text + (f" (says {run['claim']})" if run["claim"] else "")
