"""How tables and charts name a configuration, and say what its planner was shown."""

from collections.abc import Sequence

from planning.experiments.manifest import AS_GIVEN
from planning.experiments.report.runs import Run
from planning.runs.result import Objective

COST_NOT_SEEN = "*"  # marks a planner that was not shown the true cost


def configuration_label(runs: Sequence[Run]) -> str:
    """The name of the configuration that made these runs, such as "lpg forward (constant)*"."""
    planner, encoding = runs[0].configuration
    if encoding == AS_GIVEN:
        return planner
    result = runs[0].result
    details = [result.dialect] if result.dialect else []
    if result.objective == Objective.MAKESPAN:
        details.append("makespan")
    label = f"{planner} {encoding}"
    if details:
        label += f" ({', '.join(details)})"
    if not sees_cost(runs):
        label += COST_NOT_SEEN
    return label


def sees_cost(runs: Sequence[Run]) -> bool | None:
    """Whether the metric was the true cost in all these runs. None for plain PDDL."""
    answers = [run.result.sees_cost for run in runs]
    return None if None in answers else all(answers)


def caveats(runs: Sequence[Run]) -> str:
    """What a caption must add about how these runs were scored. Each sentence follows a space."""
    text = ""
    if any(run.result.objective == Objective.ROUTE for run in runs):
        text += (
            " Under exact costs a planner is asked for the route and not the speeds, "
            "so it is scored on its route at the best speeds."
        )
    if any(run.result.sees_cost is False for run in runs):
        text += (
            f" {COST_NOT_SEEN} marks a planner that is scored on the true cost, "
            "but was not shown it."
        )
    return text
