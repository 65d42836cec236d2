"""Asking a planner's program for its version."""

import re
import subprocess
import tempfile
from functools import cache

_TIME_LIMIT = 20  # seconds


@cache
def printed_version(pattern: str, *command: str) -> str | None:
    """The group of `pattern` in what a command prints. None if it fails to print that."""
    try:
        with tempfile.TemporaryDirectory(prefix="linerplan-") as folder:
            answer = subprocess.run(
                command,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=_TIME_LIMIT,
            )
    except (OSError, subprocess.TimeoutExpired):
        return None
    match = re.search(pattern, answer.stdout, re.MULTILINE)
    return match[1] if match else None
