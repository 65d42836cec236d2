"""A job may wait in a cluster's queue while linerplan is upgraded, and must still run."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

from planning.errors import ToolError
from planning.experiments.executors.slurm import run_on_slurm
from planning.experiments.manifest import read_manifest

submitit = pytest.importorskip("submitit")

STORED = Path(__file__).parents[1] / "stored"
RUN = "runs/examples/one-vessel/kairos.graph.1"


@pytest.fixture
def experiment(tmp_path, monkeypatch):
    """An experiment of the first release, in the working folder, with one run left to do."""
    monkeypatch.chdir(tmp_path)
    folder = shutil.copytree(STORED / "format-1" / "experiment", tmp_path / "experiment")
    shutil.rmtree(folder / RUN)
    return folder


def stored_result(experiment):
    return json.loads((experiment / RUN / "result.json").read_text())


def test_a_job_that_the_first_release_queued_still_runs(experiment):
    # The first release pickled this for RUN, with the relative path `experiment` as its folder.
    submission = pickle.loads((STORED / "release-1-slurm" / "job.pkl").read_bytes())
    submission.result()
    result = stored_result(experiment)
    assert (result["status"], result["dialect"]) == ("optimal", "constant")


def test_a_new_job_holds_nothing_of_ours_but_a_command(experiment, monkeypatch):
    pickles = []

    def keep_and_refuse(_, function, arguments):
        pickles.extend(pickle.dumps((function, argument)) for argument in arguments)
        raise submitit.core.utils.FailedJobError("no cluster")

    monkeypatch.setattr(submitit.SlurmExecutor, "affinity", classmethod(lambda _: 2))
    monkeypatch.setattr(submitit.SlurmExecutor, "map_array", keep_and_refuse)
    manifest = read_manifest(experiment)
    with pytest.raises(ToolError, match="no cluster"):
        next(run_on_slurm(experiment, manifest.settings, [next(manifest.jobs())], None, {}))

    assert b"planning." not in pickles[0]
    function, argument = pickle.loads(pickles[0])
    function(argument)
    assert stored_result(experiment)["status"] == "optimal"


def test_a_job_for_a_run_that_the_experiment_lacks_is_refused(experiment, cli):
    code, _, error = cli("run-job", experiment, "runs/absent")
    assert code == 2
    assert "has no run runs/absent" in error
    assert not (experiment / "runs" / "absent").exists()
