"""`report.html`: the problems, tables and charts on one page that needs no other file."""

from pathlib import Path
from urllib.parse import quote

import jinja2

from planning.experiments.manifest import Manifest
from planning.experiments.report.charts import all_charts
from planning.experiments.report.problems import runs_with_problems
from planning.experiments.report.runs import Run
from planning.experiments.report.tables.table import Table


def report_html(manifest: Manifest, runs: list[Run], unfinished: int, tables: list[Table]) -> str:
    """The text of the file. Tables that link to single runs come last, after the charts."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["link"] = _link
    return environment.get_template("report.html.j2").render(
        manifest=manifest,
        runs=len(runs),
        unfinished=unfinished,
        problems=runs_with_problems(runs),
        overviews=[table for table in tables if not table.links_runs],
        details=[table for table in tables if table.links_runs],
        charts=all_charts(runs, manifest.settings.time_limit),
    )


def _link(run: Run, file_name: str) -> str:
    """The address of a file in the run's folder, relative to the page."""
    return quote((run.job.folder / file_name).as_posix())
