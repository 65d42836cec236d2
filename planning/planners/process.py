"""One command under limits, with its output passed on as it comes.

The command runs under `supervisor.py`, which enforces the limits on time, memory and disk. The
limit on output is enforced here.
"""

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

_POLL = 0.05  # seconds to wait for output
_READ_SIZE = 1 << 16  # bytes
_SUPERVISOR = Path(__file__).with_name("supervisor.py")
# The outcome for each limit, by its name in the supervisor's report.
_LIMIT_OUTCOMES = {
    "time": Outcome.TIME_LIMIT,
    "memory": Outcome.MEMORY_LIMIT,
    "disk": Outcome.OUTPUT_LIMIT,
}

Listener = Callable[[bytes, float], Outcome | None]
"""Takes new output, or none every so often, and the seconds so far. May return a reason to stop."""


@dataclass(frozen=True)
class Exit:
    """How a command ended.

    Attributes:
        stopped: Why linerplan stopped it. None if it ended by itself.
        code: Its exit status, or minus the number of the signal that killed it.
        seconds: The wall-clock time that it ran.
        peak_memory: The most memory that its process tree held, in megabytes.
    """

    stopped: Outcome | None
    code: int | None
    seconds: float
    peak_memory: float


def run_limited(command: list[str], folder: Path, limits: Limits, listen: Listener) -> Exit:
    """Run `command` in `folder` under `limits`, and pass all that it prints to `listen`."""
    with ExitStack() as cleanup:
        # On a terminal a planner flushes each line, so its plans are not lost in a buffer when it
        # is killed.
        output, terminal = pty.openpty()
        cleanup.callback(os.close, output)
        report_reader, report_writer = os.pipe()
        cleanup.callback(os.close, report_reader)
        try:
            tty.setraw(terminal)
            supervisor = _start_supervisor(command, folder, limits, terminal, report_writer)
        finally:
            os.close(terminal)
            os.close(report_writer)

        began = time.monotonic()
        try:
            stopped = _relay_output(supervisor, output, limits, listen, began)
        finally:
            _stop_and_wait(supervisor, output)
        report = os.read(report_reader, 4096)

    if report:
        return _reported_exit(report, stopped)
    # The supervisor was itself killed, so its planner may still run.
    _kill_session(supervisor.pid)
    seconds = time.monotonic() - began
    return Exit(stopped=stopped, code=supervisor.returncode, seconds=seconds, peak_memory=0.0)


def _start_supervisor(
    command: list[str], folder: Path, limits: Limits, terminal: int, report_writer: int
) -> subprocess.Popen[bytes]:
    """Start the supervisor in a session of its own, with its output on `terminal`."""
    job = {
        "command": command,
        "seconds": limits.time,
        "memory": limits.memory * MEGABYTE,
        "disk": limits.disk * MEGABYTE,
    }
    return subprocess.Popen(
        [sys.executable, "-P", str(_SUPERVISOR), str(report_writer), json.dumps(job)],
        cwd=folder,
        env=_environment(folder),
        stdin=subprocess.PIPE,
        stdout=terminal,
        stderr=terminal,
        pass_fds=[report_writer],
        start_new_session=True,
    )


def _environment(folder: Path) -> dict[str, str]:
    """The environment variables of a planner that runs in `folder`."""
    # Planners' own scripts ask for `python`, which a machine may have only in this environment.
    path = os.pathsep.join([os.environ.get("PATH", os.defpath), sysconfig.get_path("scripts")])
    changes = {"PATH": path, "TERM": "dumb", "NO_COLOR": "1", "PWD": str(folder.absolute())}
    return os.environ | changes


def _relay_output(
    supervisor: subprocess.Popen[bytes], output: int, limits: Limits, listen: Listener, began: float
) -> Outcome | None:
    """Pass output to `listen` until it ends. Returns the first reason to stop that came up."""
    bytes_left = limits.output * MEGABYTE
    stopped = None
    while (data := _read(output)) is not None:
        has_ended = supervisor.poll() is not None
        within_limit = data[: max(bytes_left, 0)]
        request = listen(within_limit, time.monotonic() - began)
        bytes_left -= len(data)
        if stopped is None:
            stopped = Outcome.OUTPUT_LIMIT if bytes_left < 0 else request
        if stopped:
            _ask_to_stop(supervisor)
        # If the supervisor failed, its planner may go on writing for ever.
        if has_ended and (not data or supervisor.returncode != 0):
            break
    return stopped


def _read(output: int) -> bytes | None:
    """What has been written, which may be nothing; None once every writer has gone."""
    ready, _, _ = select.select([output], [], [], _POLL)
    if not ready:
        return b""
    try:
        return os.read(output, _READ_SIZE) or None
    except OSError:
        return None


def _ask_to_stop(supervisor: subprocess.Popen[bytes]) -> None:
    """Close the supervisor's standard input, on which it ends the command."""
    if supervisor.stdin:
        supervisor.stdin.close()


def _stop_and_wait(supervisor: subprocess.Popen[bytes], output: int) -> None:
    """End the command. Its last output is discarded, so that it cannot block on a full terminal."""
    _ask_to_stop(supervisor)
    while supervisor.poll() is None:
        if _read(output) is None:
            break
    supervisor.wait()


def _reported_exit(text: bytes, stopped: Outcome | None) -> Exit:
    """The exit that the supervisor reports. A limit that it enforced overrides `stopped`."""
    report = json.loads(text)
    if report["stop"] in _LIMIT_OUTCOMES:
        stopped = _LIMIT_OUTCOMES[report["stop"]]
    elif report["stop"] and stopped is None:
        stopped = Outcome.INTERRUPTED
    return Exit(
        stopped=stopped,
        code=report["code"],
        seconds=report["seconds"],
        peak_memory=report["peak"] / MEGABYTE,
    )


def _kill_session(leader: int) -> None:
    """Kill every process in the session that the process `leader` started."""
    for process in psutil.process_iter():
        with suppress(OSError, psutil.Error):
            if os.getsid(process.pid) == leader:
                process.kill()
