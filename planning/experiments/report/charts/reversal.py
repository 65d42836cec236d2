"""The scatter plot of times to the first plan, in `forward` against `reversed`."""

from planning.experiments.report.charts.drawing import Chart
from planning.experiments.report.charts.scatter import Pair, Scatter, scatter_chart
from planning.experiments.report.labels import configuration_label
from planning.experiments.report.runs import Run, reversal_pairs

_CAPTION = (
    "Seconds to the first plan, for each instance and seed. Below the diagonal, reversed is "
    "faster. A run with no plan lies on the edge, at “none”."
)


def reversal_chart(runs: list[Run]) -> Chart:
    """The chart of those runs that have a partner in the other encoding."""
    series: dict[str, list[Pair]] = {}
    for pairs in reversal_pairs(runs).values():
        label = configuration_label([pair.forward for pair in pairs], short=True)
        series[label] = [(_seconds(pair.forward), _seconds(pair.reversed)) for pair in pairs]
    scatter = Scatter(series, "forward, seconds", "reversed, seconds")
    return scatter_chart("reversal", "Forward against reversed", _CAPTION, scatter)


def _seconds(run: Run) -> float | None:
    return run.first_plan.seconds if run.is_solved else None
