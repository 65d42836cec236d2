"""An experiment's report, built from its stored runs alone.

`reader` turns the stored results into `Run`s. Each module of `tables` and `charts` makes one table
or chart of those, and each module of `formats` writes one file.
"""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from planning.api.arguments import checks_arguments
from planning.experiments.manifest import read_manifest
from planning.experiments.report.problems import runs_with_problems
from planning.experiments.report.reader import read_runs
from planning.experiments.report.runs import Run
from planning.experiments.report.scores import configuration_scores
from planning.experiments.report.tables import all_tables
from planning.formats.files import PathLike, write_text


@dataclass(frozen=True)
class Report:
    """What an experiment shows. docs/comparing.md defines the scores.

    Attributes:
        runs: The number of finished runs.
        unfinished: The number of runs that are still to do. They count in no score.
        scores: A dict for each planner and encoding. `planner` and `encoding` name it, and
            `instances` counts those that it ran on. `solved`, `optimal`, `disputed`, `quality` and
            `time_score` are sums over the instances, of means over the seeds. `dialect`,
            `objective` and `sees_cost` say which costs the planner was shown, what it was asked
            for, and whether its metric was the true cost; they are None for plain PDDL.
        problems: A dict for each run with an invalid or disputed plan, a false claim or an
            unexplained failure, invalid plans first. It has the `kind` of problem, the name of the
            `run`, a `detail` in words, and the run's `folder`.
        files: The paths of the files that were written, under "csv", "latex" and "html".
    """

    runs: int
    unfinished: int
    scores: list[dict[str, Any]]
    problems: list[dict[str, str]]
    files: dict[str, str]

    def to_dict(self) -> dict[str, Any]:
        """The report as plain data, as `--json` prints it."""
        return asdict(self)


@checks_arguments
def report(folder: PathLike) -> Report:
    """Write runs.csv, tables.tex and report.html into an experiment's folder.

    Nothing is run, so no planner is needed.

    Args:
        folder: The folder that `compare` wrote.

    Returns:
        The scores and problems of the finished runs, and the paths of the three files.

    Raises:
        InputError: If the folder holds no experiment.
    """
    # Here, so that matplotlib is not loaded into the workers that `compare` forks.
    from planning.experiments.report.formats.csv import runs_csv
    from planning.experiments.report.formats.html import report_html
    from planning.experiments.report.formats.latex import tables_latex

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
    return Report(
        runs=len(runs),
        unfinished=unfinished,
        scores=[asdict(score) for score in configuration_scores(runs)],
        problems=_problem_records(runs, out),
        files=files,
    )


def _problem_records(runs: list[Run], out: Path) -> list[dict[str, str]]:
    return [
        {
            "kind": problem.kind,
            "run": run.job.label,
            "detail": problem.detail,
            "folder": str(out / run.job.folder),
        }
        for run, problem in runs_with_problems(runs)
    ]
