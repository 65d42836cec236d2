"""Run as a script: starts one command, holds its whole process tree to limits, and leaves nothing alive.

It is a process of its own so that it does this even if linerplan is killed: its standard input then closes.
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
from typing import Any

import psutil

_POLL = 0.05
_GRACE = 0.5  # seconds between SIGTERM and SIGKILL, in which a planner may write its plan
_PR_SET_CHILD_SUBREAPER = 36


def supervise(command: list[str], seconds: float, memory: int, disk: int) -> dict[str, Any]:
    if sys.platform == "linux":
        # A process that detaches itself becomes our child, not init's, and so stays in the tree.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    alarms = _wake_on(signal.SIGCHLD, signal.SIGTERM, signal.SIGINT, signal.SIGHUP)
    began, peak, stop = time.monotonic(), 0, None
    allowed_on_disk = disk + _bytes_on_disk()
    try:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, process_group=0)
    except OSError as error:
        print(f"cannot start {command[0]}: {error.strerror}", flush=True)
        return {"stop": None, "code": 127, "seconds": 0.0, "peak": 0}
    try:
        while stop is None and child.poll() is None:
            ready = select.select([sys.stdin, alarms], [], [], _POLL)[0]
            peak = max(peak, _resident_bytes())
            if sys.stdin in ready or (ready and set(os.read(alarms, 4096)) - {signal.SIGCHLD}):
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
    return {"stop": stop, "code": child.returncode, "seconds": elapsed, "peak": peak}


def _wake_on(*signals: int) -> int:
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    signal.set_wakeup_fd(writer, warn_on_full_buffer=False)
    for number in signals:
        signal.signal(number, lambda *_: None)
    return reader


def _tree() -> list[psutil.Process]:
    return psutil.Process().children(recursive=True)


def _resident_bytes() -> int:
    total = 0
    for process in _tree():
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def _bytes_on_disk() -> int:
    total = 0
    for folder, _, names in os.walk("."):
        for name in names:
            with suppress(OSError):
                total += os.lstat(os.path.join(folder, name)).st_size
    return total


def _end_tree(child: subprocess.Popen[bytes]) -> None:
    began = time.monotonic()
    _signal_tree(child, signal.SIGTERM)
    while _reap(child):
        if time.monotonic() - began > _GRACE:
            _signal_tree(child, signal.SIGKILL)
        time.sleep(0.01)
    _signal_tree(
        child, signal.SIGKILL
    )  # Without a subreaper, orphans are found only through their group.


def _signal_tree(child: subprocess.Popen[bytes], number: int) -> None:
    for process in _tree():
        with suppress(psutil.Error):
            process.send_signal(number)
    with suppress(OSError):
        os.killpg(child.pid, number)


def _reap(child: subprocess.Popen[bytes]) -> bool:
    """Collect the dead. True while any child of ours is left."""
    if child.poll() is None:
        return True
    try:
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass
    except ChildProcessError:
        return False
    return True


if __name__ == "__main__":
    report = supervise(**json.loads(sys.argv[2]))
    with suppress(OSError):  # linerplan may be gone
        os.write(int(sys.argv[1]), json.dumps(report).encode())
