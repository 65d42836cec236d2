"""One command under limits, with its output passed on as it comes."""

import json
import os
import pty
import select
import subprocess
import sys
import sysconfig
import time
import tty
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from planning.planners.outcomes import Outcome
from planning.runtime.limits import MEGABYTE, Limits

_POLL = 0.05
_STOPS = {"time": Outcome.TIME_LIMIT, "memory": Outcome.MEMORY_LIMIT, "disk": Outcome.OUTPUT_LIMIT}

# Called with new output, or with none every so often, and the seconds so far. It returns a reason to stop, if any.
Listener = Callable[[bytes, float], Outcome | None]


@dataclass(frozen=True)
class Exit:
    stopped: Outcome | None  # why we ended it, if we did
    code: int | None
    seconds: float
    peak_memory: float  # megabytes


def run_limited(command: list[str], folder: Path, limits: Limits, listen: Listener) -> Exit:
    with ExitStack() as cleanup:
        # On a terminal a planner flushes each line, so its plans are not lost in a buffer when it is killed.
        output, terminal = pty.openpty()
        reports, reporter = os.pipe()
        for descriptor in (output, reports):
            cleanup.callback(os.close, descriptor)
        try:
            tty.setraw(terminal)
            supervisor = _start(command, folder, limits, terminal, reporter)
        finally:
            os.close(terminal)
            os.close(reporter)
        began = time.monotonic()
        try:
            stopped = _pump(supervisor, output, limits, listen, began)
        finally:
            _finish(supervisor, output)
        if not (text := os.read(reports, 4096)):
            _kill_session(supervisor.pid)
            return Exit(stopped, supervisor.returncode, time.monotonic() - began, 0.0)
    report = json.loads(text)
    if report["stop"] in _STOPS:
        stopped = _STOPS[report["stop"]]
    elif report["stop"]:
        stopped = stopped or Outcome.INTERRUPTED
    return Exit(stopped, report["code"], report["seconds"], report["peak"] / MEGABYTE)


def _start(
    command: list[str], folder: Path, limits: Limits, terminal: int, reporter: int
) -> subprocess.Popen[bytes]:
    job = {
        "command": command,
        "seconds": limits.time,
        "memory": limits.memory * MEGABYTE,
        "disk": limits.disk * MEGABYTE,
    }
    # Planners' own scripts ask for `python`, which a machine may have only in this environment.
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), sysconfig.get_path("scripts")])
    return subprocess.Popen(
        [
            sys.executable,
            "-P",
            str(Path(__file__).with_name("supervisor.py")),
            str(reporter),
            json.dumps(job),
        ],
        cwd=folder,
        env=os.environ
        | {"PATH": path, "TERM": "dumb", "NO_COLOR": "1", "PWD": str(folder.absolute())},
        stdin=subprocess.PIPE,
        stdout=terminal,
        stderr=terminal,
        pass_fds=[reporter],
        start_new_session=True,
    )


def _pump(
    supervisor: subprocess.Popen[bytes], output: int, limits: Limits, listen: Listener, began: float
) -> Outcome | None:
    room, stopped = limits.output * MEGABYTE, None
    while (data := _read(output)) is not None:
        ended = supervisor.poll() is not None
        reason = listen(data[: max(room, 0)], time.monotonic() - began)
        room -= len(data)
        stopped = stopped or (Outcome.OUTPUT_LIMIT if room < 0 else reason)
        if stopped and supervisor.stdin:
            supervisor.stdin.close()
        if ended and (not data or supervisor.returncode):
            break
    return stopped


def _read(output: int) -> bytes | None:
    """What has been written, which may be nothing; None once every writer has gone."""
    if not select.select([output], [], [], _POLL)[0]:
        return b""
    try:
        return os.read(output, 1 << 16) or None
    except OSError:
        return None


def _finish(supervisor: subprocess.Popen[bytes], output: int) -> None:
    if supervisor.stdin:
        supervisor.stdin.close()
    while supervisor.poll() is None and _read(output) is not None:
        pass
    supervisor.wait()


def _kill_session(leader: int) -> None:
    """The supervisor was itself killed, so its planner may still run."""
    for process in psutil.process_iter():
        with suppress(OSError, psutil.Error):
            if os.getsid(process.pid) == leader:
                process.kill()
