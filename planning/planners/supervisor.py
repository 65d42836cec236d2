"""Run as a script: holds one command's whole process tree to limits, and leaves nothing alive.

`supervisor.py DESCRIPTOR JOB` takes the arguments of `supervise` as JSON, and writes a `Report` as
JSON to the file descriptor. It stops the command when its own standard input closes. It is a
process of its own so that it does this even if linerplan is killed.
"""

import ctypes
import json
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

_POLL = 0.05  # seconds between two checks of the limits
_GRACE = 0.5  # seconds between SIGTERM and SIGKILL, in which a planner may write its plan
_PR_SET_CHILD_SUBREAPER = 36  # from <linux/prctl.h>
_CANNOT_START = 127  # the exit status that a shell gives


class Report(NamedTuple):
    """How the command ended.

    Attributes:
        stop: Why it was stopped: "asked", "memory", "time" or "disk". None if it ended by itself.
        code: Its exit status, or minus the number of the signal that killed it.
        seconds: The wall-clock time that it ran.
        peak: The most memory that its process tree was seen to hold, in bytes.
    """

    stop: str | None
    code: int
    seconds: float
    peak: int


def supervise(command: list[str], seconds: float, memory: int, disk: int) -> Report:
    """Run a command in the current folder until it ends, passes a limit or is asked to stop.

    Args:
        command: The words of the command line.
        seconds: The limit on wall-clock time.
        memory: The limit on the resident memory of the process tree, in bytes.
        disk: The limit on what it adds to the current folder, in bytes.
    """
    _adopt_orphans()
    signal_pipe = _pipe_signals(signal.SIGCHLD, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
    began = time.monotonic()
    allowed_on_disk = disk + _bytes_on_disk()
    try:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, process_group=0)
    except OSError as error:
        print(f"cannot start {command[0]}: {error.strerror}", flush=True)
        return Report(stop=None, code=_CANNOT_START, seconds=0.0, peak=0)

    peak = 0
    stop = None
    try:
        while stop is None and child.poll() is None:
            asked_to_stop = _wait_for_stop_request(signal_pipe)
            peak = max(peak, _resident_bytes())
            if asked_to_stop:
                stop = "asked"
            elif peak > memory:
                stop = "memory"
            elif time.monotonic() - began > seconds:
                stop = "time"
            elif _bytes_on_disk() > allowed_on_disk:
                stop = "disk"
        elapsed = time.monotonic() - began
    finally:
        _end_tree(child)
    return Report(stop=stop, code=child.returncode, seconds=elapsed, peak=peak)


def _adopt_orphans() -> None:
    """Make a process that detaches itself our child, not init's, so that it stays in the tree."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _pipe_signals(*signals: int) -> int:
    """Catch these signals. Returns a descriptor from which each can be read, as one byte."""
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer, warn_on_full_buffer=False)
    for number in signals:
        signal.signal(number, lambda *_: None)
    return reader


def _wait_for_stop_request(signal_pipe: int) -> bool:
    """Wait briefly. Returns whether standard input closed, or a signal to stop arrived.

    SIGCHLD is no request to stop. It only ends the wait, so that an exit is noticed at once.
    """
    ready, _, _ = select.select([sys.stdin, signal_pipe], [], [], _POLL)
    if sys.stdin in ready:
        return True
    if not ready:
        return False
    received = os.read(signal_pipe, 4096)
    return any(number != signal.SIGCHLD for number in received)


def _descendants() -> list[psutil.Process]:
    return psutil.Process().children(recursive=True)


def _resident_bytes() -> int:
    """The memory that all descendants hold."""
    total = 0
    for process in _descendants():
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def _bytes_on_disk() -> int:
    """The size of all files in and below the current folder."""
    total = 0
    for folder, _, names in os.walk("."):
        for name in names:
            with suppress(OSError):
                total += os.lstat(os.path.join(folder, name)).st_size
    return total


def _end_tree(child: subprocess.Popen[bytes]) -> None:
    """End every descendant: with SIGTERM, and after a grace period with SIGKILL."""
    began = time.monotonic()
    _signal_tree(child, signal.SIGTERM)
    while _reap(child):
        if time.monotonic() - began > _GRACE:
            _signal_tree(child, signal.SIGKILL)
        time.sleep(0.01)
    # Without a subreaper, orphans are found only through their group.
    _signal_tree(child, signal.SIGKILL)


def _signal_tree(child: subprocess.Popen[bytes], number: int) -> None:
    """Send a signal to every descendant, and to the child's process group."""
    for process in _descendants():
        with suppress(psutil.Error):
            process.send_signal(number)
    with suppress(OSError):
        os.killpg(child.pid, number)


def _reap(child: subprocess.Popen[bytes]) -> bool:
    """Collect the children that have exited. Returns True while any child is left."""
    if child.poll() is None:
        return True
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


if __name__ == "__main__":
    report_descriptor = int(sys.argv[1])
    report = supervise(**json.loads(sys.argv[2]))
    with suppress(OSError):  # linerplan may be gone
        os.write(report_descriptor, json.dumps(report._asdict()).encode())
