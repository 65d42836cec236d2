"""A real one-node Slurm on loopback. Opt in with LINERPLAN_TEST_SLURM=1, as root, with Debian's Slurm installed."""

import os
import socket
import subprocess
import time
from contextlib import ExitStack

import psutil
import pytest

import planning
from planning.errors import ToolError

pytestmark = pytest.mark.skipif(not os.environ.get("LINERPLAN_TEST_SLURM"), reason="LINERPLAN_TEST_SLURM is not set")

CONFIGURATION = """\
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
StateSaveLocation={folder}
SlurmdSpoolDir={folder}
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=short Nodes={host} Default=YES State=UP
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


@pytest.fixture
def slurm(tmp_path_factory, monkeypatch):
    folder, host = tmp_path_factory.mktemp("slurm"), socket.gethostname().partition(".")[0]
    if not socket.gethostbyname(host).startswith("127."):
        pytest.skip("Slurm listens on the host name's address without authentication, so that must be loopback")
    (folder / "slurm.conf").write_text(CONFIGURATION.format(host=host, folder=folder, ports=(free_port(), free_port())))
    monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
    daemons = []
    with ExitStack() as stack:
        for name in ("slurmctld", "slurmd"):
            log = stack.enter_context((folder / f"{name}.log").open("w"))
            daemons.append(stack.enter_context(subprocess.Popen([name, "-D"], stdout=log, stderr=log)))
            stack.callback(daemons[-1].terminate)
        deadline = time.monotonic() + 30
        while subprocess.run(["sinfo", "-h", "-o", "%t"], capture_output=True, text=True).stdout.strip() != "idle":
            assert time.monotonic() < deadline, f"Slurm did not start: see {folder}"
            time.sleep(0.2)
        listeners = [each for daemon in daemons for each in psutil.Process(daemon.pid).net_connections("tcp")]
        assert all(each.laddr.ip.startswith("127.") for each in listeners)
        yield


def test_an_experiment_runs_as_a_job_array(slurm, tmp_path):
    options = {"planners": ["kairos"], "encodings": ["graph"], "executor": "slurm", "out": tmp_path}
    with pytest.raises(ToolError, match=r"(?s)Slurm refused.*partition"):
        planning.compare(["one-vessel", "two-vessels"], slurm={"partition": "absent"}, **options)
    report = planning.compare(seeds=[2], slurm={"partition": "short"}, **options)
    assert (report.runs, report.unfinished, report.scores[0]["optimal"]) == (4, 0, 2)
    assert len(list(tmp_path.glob("slurm/*_[0-3]_0_log.out"))) == 4
    assert planning.compare(seeds=[3], inputs=[], **options).runs == 6
