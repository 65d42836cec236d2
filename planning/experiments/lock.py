"""Locks that the system releases when their holder dies, however it dies."""

import errno
import fcntl
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from planning.errors import InputError

LOCK = ".lock"
_RETRY_SECONDS = 0.05


@contextmanager
def locked(folder: Path, patience: float) -> Iterator[None]:
    """Hold the folder's lock, waiting for it up to `patience` seconds."""
    with (folder / LOCK).open("a") as file:
        deadline = time.monotonic() + patience
        while not _try_to_lock(file, folder):
            if time.monotonic() > deadline:
                raise InputError(
                    f"{folder}: another `compare` is running there. Wait for it, or stop it."
                )
            time.sleep(_RETRY_SECONDS)
        yield


def _try_to_lock(file: TextIO, folder: Path) -> bool:
    """Take the lock, or return False if another process holds it."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            return False
        raise InputError(
            f"{folder}: cannot be locked ({error.strerror}). Use another file system."
        ) from None
    return True
