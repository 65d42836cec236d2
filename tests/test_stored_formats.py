"""Files as the first release stored them. They are never edited: every later release must open them, whole."""

import json
import shutil
from pathlib import Path

import pytest

import planning
from planning.encodings.catalog import ENCODINGS

STORED = Path(__file__).parent / "stored" / "format-1"


@pytest.mark.parametrize("name", ["repositioning.yaml", "repositioning.json"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_repositioning_scenario_and_its_plans(name, encoding):
    result = planning.validate(STORED / name, STORED / f"{encoding}.plan")
    assert (result.status, result.encoding, result.cost) == ("optimal", encoding, pytest.approx(405_271.85))


@pytest.mark.parametrize(("kind", "profit"), [("cargo", 2_246_411.01), ("network", 924_439.52)])
@pytest.mark.parametrize("answer", ["solution.yaml", "result.json"])
def test_a_scenario_with_its_solution_and_its_result(kind, profit, answer):
    result = planning.validate(STORED / f"{kind}.yaml", STORED / f"{kind}-{answer}")
    assert result.profit == pytest.approx(profit)
    assert set(json.loads((STORED / f"{kind}-result.json").read_text())) - {"warnings"} <= set(result.to_dict())


def test_an_experiment_file_with_a_planner_file(tmp_path):
    report = planning.compare(STORED / "experiment.yaml", out=tmp_path)
    assert [(each["planner"], each["encoding"], each["optimal"]) for each in report.scores] == [("own", "graph", 1)]


@pytest.mark.filterwarnings("ignore::planning.errors.LinerplanWarning")
def test_an_experiment_folder_reports_the_same_and_resumes(tmp_path):
    folder = shutil.copytree(STORED / "experiment", tmp_path / "experiment")
    assert planning.report(folder).runs == 2
    assert (folder / "runs.csv").read_text() == (STORED / "experiment" / "runs.csv").read_text()
    planning.compare(out=folder)
    assert planning.report(folder).unfinished == 0


def test_a_suite_folder(tmp_path):
    report = planning.compare(STORED / "suite", out=tmp_path, planners=["kairos"], encodings=["graph"])
    assert report.scores[0]["optimal"] == 1
