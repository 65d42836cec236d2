"""Writing all the files of a report."""

from pathlib import Path

from planning.experiments.manifest import Manifest
from planning.experiments.report.columns import RunRow
from planning.experiments.report.duels import Duel
from planning.experiments.report.formats.csv import runs_csv
from planning.experiments.report.formats.html import report_html
from planning.experiments.report.formats.latex import tables_latex
from planning.experiments.report.runs import Run
from planning.experiments.report.tables import all_tables
from planning.formats.files import write_text


def write_files(
    out: Path,
    manifest: Manifest,
    runs: list[Run],
    unfinished: int,
    duels: list[Duel],
    rows: list[RunRow],
) -> dict[str, str]:
    """Write the report into the experiment's folder. Returns the paths, as in `Report.files`."""
    tables = all_tables(runs, manifest.settings, duels)
    files = {
        "csv": str(out / "runs.csv"),
        "latex": str(out / "tables.tex"),
        "html": str(out / "report.html"),
    }
    write_text(files["csv"], runs_csv(rows))
    write_text(files["latex"], tables_latex(tables, unfinished))
    write_text(files["html"], report_html(manifest, runs, unfinished, tables))
    return files
