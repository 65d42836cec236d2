"""The report's charts, a module each. A new one is added to `all_charts`."""

from planning.experiments.report.charts.cactus import cactus_chart
from planning.experiments.report.charts.drawing import Chart
from planning.experiments.report.charts.gap_over_time import gap_over_time_chart
from planning.experiments.report.charts.reversal import reversal_chart
from planning.experiments.report.labels import caveats
from planning.experiments.report.runs import Run, reversal_pairs

_SHORTEST_AXIS_SECONDS = 0.1


def all_charts(runs: list[Run], time_limit: float) -> list[Chart]:
    """Every chart that has something to show, with the caveats added to its caption."""
    if not runs:
        return []
    limit = max(time_limit, _SHORTEST_AXIS_SECONDS)
    charts = [cactus_chart(runs, limit), gap_over_time_chart(runs, limit)]
    if reversal_pairs(runs):
        charts.append(reversal_chart(runs, limit))
    ending = caveats(runs)
    return [chart._replace(caption=chart.caption + ending) for chart in charts]
