"""Locks that the system releases when their holder dies, however it dies."""

import errno
import fcntl
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from planning.errors import InputError

LOCK = ".lock"


@contextmanager
def locked(folder: Path, patience: float) -> Iterator[None]:
    """Hold the folder's lock, waiting for it up to `patience` seconds."""
    with (folder / LOCK).open("a") as file:
        deadline = time.monotonic() + patience
        while True:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except OSError as error:
                if error.errno not in (errno.EAGAIN, errno.EACCES):
                    raise InputError(
                        f"{folder}: cannot be locked ({error.strerror}). Use another file system."
                    ) from None
                if time.monotonic() > deadline:
                    raise InputError(
                        f"{folder}: another `compare` is running there. Wait for it, or stop it."
                    ) from None
                time.sleep(0.05)
        yield
