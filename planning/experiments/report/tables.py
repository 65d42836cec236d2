"""The report's tables, in a form that the terminal, HTML and LaTeX all print."""

import statistics
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from planning.experiments.manifest import AS_GIVEN
from planning.experiments.report.runs import Run
from planning.jobs.result import gap_between
from planning.text import money, percent

K = TypeVar("K", bound=Hashable)

_FAILURES = {"timeout": "–", "out_of_memory": "memory", "invalid_plan": "invalid", "no_plan": "no plan"}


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


def label(configuration: tuple[str, str]) -> str:
    planner, encoding = configuration
    return planner if encoding == AS_GIVEN else f"{planner} {encoding}"


def summary(runs: list[Run]) -> list[dict[str, Any]]:
    """For each planner and encoding: sums over the instances, of means over the seeds."""
    return [
        {
            "planner": planner,
            "encoding": encoding,
            "instances": len({run.job.instance for run in own}),
            "solved": _total(own, _solved),
            "optimal": _total(own, lambda run: run.result["status"] == "optimal"),
            "quality": _total(own, lambda run: run.quality),
            "time_score": _total(own, lambda run: run.time_score),
        }
        for (planner, encoding), own in grouped(runs, lambda run: run.configuration).items()
    ]


def _solved(run: Run) -> bool:
    return bool(run.found)


def _total(runs: Iterable[Run], score: Callable[[Run], float]) -> float:
    means = (statistics.fmean(map(score, each)) for each in grouped(runs, lambda run: run.job.instance).values())
    return round(sum(means), 4)


def _count(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _plain(*texts: object) -> list[Cell]:
    return [Cell(str(text)) for text in texts]


def scores(runs: list[Run]) -> Table:
    rows = [
        _plain(each["planner"], each["encoding"], each["instances"], _count(each["solved"]), _count(each["optimal"]))
        + _plain(f"{each['quality']:.2f}", f"{each['time_score']:.2f}")
        for each in summary(runs)
    ]
    caption = "Sums over the instances, of means over the seeds. An instance adds at most 1 to each score."
    return Table(
        "Scores", caption, ["planner", "encoding", "instances", "solved", "optimal", "quality", "time"], rows, 2
    )


def coverage(runs: list[Run]) -> Table:
    by_group = grouped(runs, lambda run: run.job.instance.group)
    columns = list(grouped(runs, lambda run: run.configuration))
    rows = []
    for group, own in by_group.items():
        cells = grouped(own, lambda run: run.configuration)
        solved = (_count(_total(cells[column], _solved)) if column in cells else "" for column in columns)
        rows.append(_plain(f"{group} ({len({run.job.instance for run in own})})", *solved))
    return Table("Coverage", "Instances with a valid plan, by group.", ["group", *map(label, columns)], rows)


def reversal_pairs(runs: list[Run]) -> dict[str, list[tuple[Run, Run]]]:
    """For each planner, its forward and reversed run on each instance and seed."""
    backwards = {run.job._replace(encoding="forward"): run for run in runs if run.job.encoding == "reversed"}
    paired = grouped((run for run in runs if run.job in backwards), lambda run: run.job.planner.name)
    return {planner: [(run, backwards[run.job]) for run in own] for planner, own in paired.items()}


def reversal(runs: list[Run]) -> Table:
    rows = []
    for planner, pairs in reversal_pairs(runs).items():
        both = [(ahead, back) for ahead, back in pairs if ahead.found and back.found]
        only = [sum(_solved(pair[side]) for pair in pairs) - len(both) for side in (0, 1)]
        better = [sum(pair[side].quality > pair[1 - side].quality + 1e-9 for pair in both) for side in (0, 1)]
        ratios = [max(back.found[0].seconds, 0.01) / max(ahead.found[0].seconds, 0.01) for ahead, back in both]
        rows.append(_plain(planner, len(both), *only, *better, f"{statistics.median(ratios):.2f}" if both else ""))
    header = ["planner", "both solve", "only forward", "only reversed", "forward cheaper", "reversed cheaper", "time"]
    caption = "Runs paired by instance and seed. Time is the median of reversed over forward, to the first plan."
    return Table("Forward against reversed", caption, header, rows)


def spread(runs: list[Run]) -> Table:
    rows = []
    for configuration, own in grouped(runs, lambda run: run.configuration).items():
        if len(seeds := grouped(own, lambda run: run.job.seed).values()) > 1:
            cells = []
            for score in (_solved, lambda run: run.quality, lambda run: run.time_score):
                totals = [_total(each, score) for each in seeds]
                cells.append(f"{statistics.fmean(totals):.2f} ({min(totals):.2f}–{max(totals):.2f})")
            rows.append(_plain(*configuration, len(seeds), *cells))
    header = ["planner", "encoding", "seeds", "solved", "quality", "time"]
    return Table("Spread over seeds", "The mean over the seeds, and the least and greatest.", header, rows, 2)


def instances(runs: list[Run]) -> list[Table]:
    """A table for each group, like Table 1 of the paper."""
    tables = []
    for group, own in grouped(runs, lambda run: run.job.instance.group).items():
        columns, rows = list(grouped(own, lambda run: run.configuration)), []
        for instance, its in grouped(own, lambda run: run.job.instance).items():
            cells, best = grouped(its, lambda run: run.configuration), its[0].reference
            names = _plain(instance.name, "" if best is None else money(best))
            rows.append(names + [_outcome(cells.get(column, [])) for column in columns])
        reference = "optimum" if all(run.result["optimum"] is not None for run in own) else "best known"
        caption = "Seconds to the best plan, and its gap in brackets; a dash for a timeout."
        if own[0].job.instance.is_scenario:
            caption += " The second gap is that of its route at the best speeds, if that is less."
        if len({run.job.seed for run in own}) > 1:
            caption += " The middle seed by quality is shown, or the worse of two; 1/2 counts the seeds with a plan."
        tables.append(Table(f"Instances: {group}", caption, ["instance", reference, *map(label, columns)], rows))
    return tables


def _outcome(runs: list[Run]) -> Cell:
    if not runs:
        return Cell("")
    ranked = sorted(runs, key=lambda run: (not run.found, -run.quality, run.found[-1].seconds if run.found else 0))
    middle = ranked[len(ranked) // 2]
    if not middle.found:
        text = _FAILURES.get(middle.result["status"], middle.result["status"])
    else:
        best = middle.found[-1]
        own_gap = gap_between(best.value, middle.result["optimum"]) if best.value is not None else None
        gaps = " / ".join(dict.fromkeys(percent(gap) for gap in (own_gap, best.gap) if gap is not None))
        text = f"{best.seconds:.1f}" + (f" ({gaps})" if gaps else "")
    solved = sum(map(_solved, runs))
    return Cell(text + (f", {solved}/{len(runs)}" if 0 < solved < len(runs) else ""), tuple(runs))


def all_tables(runs: list[Run]) -> list[Table]:
    return [
        each for each in (scores(runs), coverage(runs), reversal(runs), spread(runs), *instances(runs)) if each.rows
    ]
