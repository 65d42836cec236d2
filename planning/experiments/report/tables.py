"""The report's tables, in a form that the terminal, HTML and LaTeX all print."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

from planning.experiments.manifest import AS_GIVEN
from planning.experiments.report.runs import Run
from planning.formats.text import metric_text, money, percent
from planning.runs.result import Objective
from planning.status import Status

K = TypeVar("K", bound=Hashable)

_BLIND = "*"
_YES_OR_NO = {True: "yes", False: "no", None: ""}
_FAILURES = {
    "timeout": "–",
    "out_of_memory": "memory",
    "invalid_plan": "invalid",
    "no_plan": "no plan",
}


class Cell(NamedTuple):
    text: str
    runs: tuple[Run, ...] = ()


@dataclass(frozen=True)
class Table:
    title: str
    caption: str
    header: list[str]
    rows: list[list[Cell]]
    labels: int = 1  # the first so many columns are text, and the rest figures

    @property
    def links_runs(self) -> bool:
        return any(cell.runs for row in self.rows for cell in row)


def grouped(runs: Iterable[Run], key: Callable[[Run], K]) -> dict[K, list[Run]]:
    groups: dict[K, list[Run]] = defaultdict(list)
    for run in runs:
        groups[key(run)].append(run)
    return dict(groups)


def label(runs: Sequence[Run]) -> str:
    """The name of the configuration that made these runs, with what its planner was shown."""
    planner, encoding = runs[0].configuration
    if encoding == AS_GIVEN:
        return planner
    result = runs[0].result
    shown = [result["dialect"], "makespan" if result["objective"] == Objective.MAKESPAN else None]
    details = ", ".join(filter(None, shown))
    return (
        f"{planner} {encoding}"
        + (f" ({details})" if details else "")
        + ("" if sees_cost(runs) else _BLIND)
    )


def sees_cost(runs: Sequence[Run]) -> bool | None:
    """Whether the metric was the true cost in all these runs. None for plain PDDL."""
    answers = [run.result["sees_cost"] for run in runs]
    return None if None in answers else all(answers)


def caveats(runs: Sequence[Run]) -> str:
    """What a caption must add about how these runs were scored."""
    sentences = []
    if any(run.result["objective"] == Objective.ROUTE for run in runs):
        sentences.append(
            "Under exact costs a planner is asked for the route and not the speeds, "
            "so it is scored on its route at the best speeds."
        )
    if any(run.result["sees_cost"] is False for run in runs):
        sentences.append(
            f"{_BLIND} marks a planner that is scored on the true cost, but was not shown it."
        )
    return "".join(f" {sentence}" for sentence in sentences)


def summary(runs: list[Run]) -> list[dict[str, Any]]:
    """For each planner and encoding: sums over the instances, of means over the seeds."""
    return [
        {
            "planner": planner,
            "encoding": encoding,
            "instances": len({run.job.instance for run in own}),
            "solved": _total(own, _solved),
            "optimal": _total(own, lambda run: run.is_optimal),
            "quality": _total(own, lambda run: run.quality),
            "time_score": _total(own, lambda run: run.time_score),
            "dialect": own[0].result["dialect"],
            "objective": own[0].result["objective"],
            "sees_cost": sees_cost(own),
            "disputed": _total(own, lambda run: run.result["status"] == Status.DISPUTED),
        }
        for (planner, encoding), own in grouped(runs, lambda run: run.configuration).items()
    ]


def _solved(run: Run) -> bool:
    return bool(run.found)


def _total(runs: Iterable[Run], score: Callable[[Run], float]) -> float:
    means = (
        statistics.fmean(map(score, each))
        for each in grouped(runs, lambda run: run.job.instance).values()
    )
    return round(sum(means), 4)


def _count(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _plain(*texts: object) -> list[Cell]:
    return [Cell(str(text)) for text in texts]


def scores(runs: list[Run]) -> Table:
    rows = []
    for each in summary(runs):
        encoding = each["encoding"] + (
            ", makespan" if each["objective"] == Objective.MAKESPAN else ""
        )
        sees = _YES_OR_NO[each["sees_cost"]] + (_BLIND if each["sees_cost"] is False else "")
        labels = _plain(each["planner"], encoding, each["dialect"] or "", sees)
        counts = _plain(
            each["instances"], *(_count(each[key]) for key in ("solved", "disputed", "optimal"))
        )
        rows.append(labels + counts + _plain(f"{each['quality']:.2f}", f"{each['time_score']:.2f}"))
    caption = "Sums over the instances, of means over the seeds. An instance adds at most 1 to each score."
    if any(run.result["status"] == Status.DISPUTED for run in runs):
        caption += (
            " A disputed plan, on which the validators disagree, is neither solved nor invalid."
        )
    header = [
        "planner",
        "encoding",
        "dialect",
        "sees cost",
        "instances",
        "solved",
        "disputed",
        "optimal",
        "quality",
        "time",
    ]
    return Table("Scores", caption, header, rows, labels=4)


def coverage(runs: list[Run]) -> Table:
    by_group = grouped(runs, lambda run: run.job.instance.group)
    columns = grouped(runs, lambda run: run.configuration)
    rows = []
    for group, own in by_group.items():
        cells = grouped(own, lambda run: run.configuration)
        solved = (
            _count(_total(cells[column], _solved)) if column in cells else "" for column in columns
        )
        rows.append(_plain(f"{group} ({len({run.job.instance for run in own})})", *solved))
    return Table(
        "Coverage",
        "Instances with a valid plan, by group.",
        ["group", *map(label, columns.values())],
        rows,
    )


def reversal_pairs(runs: list[Run]) -> dict[str, list[tuple[Run, Run]]]:
    """For each planner, its forward and reversed run on each instance and seed."""
    backwards = {
        run.job._replace(encoding="forward"): run for run in runs if run.job.encoding == "reversed"
    }
    paired = grouped(
        (run for run in runs if run.job in backwards), lambda run: run.job.planner.name
    )
    return {planner: [(run, backwards[run.job]) for run in own] for planner, own in paired.items()}


def reversal(runs: list[Run]) -> Table:
    rows = []
    for planner, pairs in reversal_pairs(runs).items():
        both = [(ahead, back) for ahead, back in pairs if ahead.found and back.found]
        only = [sum(_solved(pair[side]) for pair in pairs) - len(both) for side in (0, 1)]
        better = [
            sum(pair[side].quality > pair[1 - side].quality + 1e-9 for pair in both)
            for side in (0, 1)
        ]
        ratios = [
            max(back.found[0].seconds, 0.01) / max(ahead.found[0].seconds, 0.01)
            for ahead, back in both
        ]
        name = label([ahead for ahead, _ in pairs]).replace(f"{planner} forward", planner, 1)
        rows.append(
            _plain(
                name, len(both), *only, *better, f"{statistics.median(ratios):.2f}" if both else ""
            )
        )
    header = [
        "planner",
        "both solve",
        "only forward",
        "only reversed",
        "forward cheaper",
        "reversed cheaper",
        "time",
    ]
    caption = "Runs paired by instance and seed. Time is the median of reversed over forward, to the first plan."
    return Table("Forward against reversed", caption, header, rows)


def spread(runs: list[Run]) -> Table:
    rows = []
    for own in grouped(runs, lambda run: run.configuration).values():
        if len(seeds := grouped(own, lambda run: run.job.seed).values()) > 1:
            cells = []
            for score in (_solved, lambda run: run.quality, lambda run: run.time_score):
                totals = [_total(each, score) for each in seeds]
                cells.append(
                    f"{statistics.fmean(totals):.2f} ({min(totals):.2f}–{max(totals):.2f})"
                )
            rows.append(_plain(label(own), len(seeds), *cells))
    header = ["configuration", "seeds", "solved", "quality", "time"]
    return Table(
        "Spread over seeds", "The mean over the seeds, and the least and greatest.", header, rows
    )


def instances(runs: list[Run]) -> list[Table]:
    """A table for each group, like Table 1 of the paper."""
    tables = []
    for group, own in grouped(runs, lambda run: run.job.instance.group).items():
        columns, rows = grouped(own, lambda run: run.configuration), []
        for instance, its in grouped(own, lambda run: run.job.instance).items():
            cells, best = grouped(its, lambda run: run.configuration), its[0].reference
            names = _plain(
                instance.name,
                "" if best is None else (money if instance.is_scenario else metric_text)(best),
            )
            rows.append(names + [_outcome(cells.get(column, [])) for column in columns])
        reference = (
            "optimum" if all(run.result["optimum"] is not None for run in own) else "best known"
        )
        caption = "Seconds to the best plan, and its gap in brackets; a dash for a timeout."
        if own[0].job.instance.is_scenario:
            caption += " Of two gaps, the first is the plan's as written, and the second its route's at best speeds."
        if len({run.job.seed for run in own}) > 1:
            caption += " The middle seed by quality is shown, or the worse of two; 1/2 counts the seeds with a plan."
        header = ["instance", reference, *map(label, columns.values())]
        tables.append(Table(f"Instances: {group}", caption, header, rows))
    return tables


def _outcome(runs: list[Run]) -> Cell:
    if not runs:
        return Cell("")
    ranked = sorted(
        runs,
        key=lambda run: (not run.found, -run.quality, run.found[-1].seconds if run.found else 0),
    )
    middle = ranked[len(ranked) // 2]
    if not middle.found:
        text = _FAILURES.get(middle.result["status"], middle.result["status"])
    else:
        best = middle.found[-1]
        gaps = " / ".join(
            dict.fromkeys(percent(gap) for gap in (best.cost_gap, best.gap) if gap is not None)
        )
        text = f"{best.seconds:.1f}" + (f" ({gaps})" if gaps else "")
    solved = sum(map(_solved, runs))
    return Cell(text + (f", {solved}/{len(runs)}" if 0 < solved < len(runs) else ""), tuple(runs))


def all_tables(runs: list[Run]) -> list[Table]:
    tables = [scores(runs), coverage(runs), reversal(runs), spread(runs), *instances(runs)]
    return [replace(table, caption=table.caption + caveats(runs)) for table in tables if table.rows]
