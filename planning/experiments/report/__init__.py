"""An experiment's report, built from its stored runs alone."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from planning.api.arguments import checks_arguments
from planning.experiments.manifest import read_manifest
from planning.experiments.report.runs import read_runs, with_problems
from planning.experiments.report.tables import all_tables, summary
from planning.formats.files import PathLike, write_text


@dataclass(frozen=True)
class Report:
    """What an experiment shows. docs/comparing.md explains each field."""

    runs: int
    unfinished: int
    scores: list[dict[str, Any]]
    problems: list[dict[str, str]]
    files: dict[str, str]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@checks_arguments
def report(folder: PathLike) -> Report:
    """Write runs.csv, tables.tex and report.html into an experiment's folder. No planner is needed."""
    # Here, so that matplotlib is not loaded into the workers that `compare` forks.
    from planning.experiments.report.formats import report_html, runs_csv, tables_latex

    out = Path(folder)
    manifest = read_manifest(out)
    runs, unfinished = read_runs(out, manifest)
    tables = all_tables(runs)
    files = {
        "csv": str(out / "runs.csv"),
        "latex": str(out / "tables.tex"),
        "html": str(out / "report.html"),
    }
    write_text(files["csv"], runs_csv(runs))
    write_text(files["latex"], tables_latex(tables, unfinished))
    write_text(files["html"], report_html(manifest, runs, unfinished, tables))
    problems = [
        {
            "kind": problem.kind,
            "run": run.job.label,
            "detail": problem.detail,
            "folder": str(out / run.job.folder),
        }
        for run, problem in with_problems(runs)
    ]
    return Report(len(runs), unfinished, summary(runs), problems, files)
