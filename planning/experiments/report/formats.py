"""The report as CSV, LaTeX and HTML. In each, names stay text."""

import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

import jinja2

from planning.experiments.manifest import Manifest
from planning.experiments.report.charts import all_charts
from planning.experiments.report.runs import Run, with_problems
from planning.experiments.report.tables import Table
from planning.formats.tables import csv_text

_COPIED = (
    "status",
    "outcome",
    "valid",
    "metric",
    "cost",
    "retimed_cost",
    "optimum",
    "gap",
    "seconds",
    "peak_memory",
)
_ADDED = (
    "cost_gap",
    "sees_cost",
    "dialect",
    "objective",
    "disputed",
    "makespan",
    "steps",
)  # after the columns of the first release
_LATEX = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{
        sign: f"{{{sign}}}" for sign in "[]*"
    },  # after a row's end, these would be read as its options
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "–": "--",
}


def runs_csv(runs: list[Run]) -> str:
    header = ["group", "instance", "planner", "encoding", "seed", *_COPIED]
    header += [
        "plans",
        "first_plan_seconds",
        "best_plan_seconds",
        "quality",
        "time_score",
        "problem",
        "folder",
    ]
    header += _ADDED
    rows = [
        [
            *(run.job.instance.group, run.job.instance.name, *run.configuration, run.job.seed),
            *(run.result[key] for key in (*_COPIED, "plans")),
            *((run.found[0].seconds, run.found[-1].seconds) if run.found else (None, None)),
            *(round(run.quality, 6), round(run.time_score, 6), run.problem and run.problem.kind),
            run.job.folder.as_posix(),
            *(run.result[key] for key in _ADDED),
        ]
        for run in runs
    ]
    return csv_text([header, *rows])


def tables_latex(tables: list[Table], unfinished: int) -> str:
    if unfinished:
        tables = [
            replace(each, caption=f"{each.caption} PARTIAL: {unfinished} runs are unfinished.")
            for each in tables
        ]
    return "% Needs \\usepackage{booktabs}.\n" + "".join(map(_latex_table, tables))


def _latex_table(table: Table) -> str:
    rows = [table.header, *([cell.text for cell in row] for row in table.rows)]
    header, *body = (" & ".join(map(_latex, row)) + r" \\" for row in rows)
    columns = "l" * table.labels + "r" * (len(table.header) - table.labels)
    lines = [
        "",
        r"\begin{table}",
        r"\centering",
        f"\\caption{{{_latex(f'{table.title}. {table.caption}')}}}",
    ]
    lines += [
        f"\\begin{{tabular}}{{{columns}}}",
        r"\toprule",
        header,
        r"\midrule",
        *body,
        r"\bottomrule",
    ]
    return "\n".join([*lines, r"\end{tabular}", r"\end{table}", ""])


def _latex(text: str) -> str:
    return "".join(_LATEX.get(sign, sign) for sign in re.sub(r"[\x00-\x1f\x7f]", " ", text))


def report_html(manifest: Manifest, runs: list[Run], unfinished: int, tables: list[Table]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["link"] = lambda run, name: quote((run.job.folder / name).as_posix())
    return environment.get_template("report.html.j2").render(
        manifest=manifest,
        runs=len(runs),
        unfinished=unfinished,
        problems=with_problems(runs),
        overviews=[table for table in tables if not table.links_runs],
        details=[table for table in tables if table.links_runs],
        charts=all_charts(runs, manifest.settings.time_limit),
    )
