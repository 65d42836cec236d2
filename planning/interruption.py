"""Ctrl-C and SIGTERM as a request to stop and return the best answer so far."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_requested = threading.Event()


def interrupted() -> bool:
    return _requested.is_set()


@contextmanager
def interruptible() -> Iterator[None]:
    """Within this, the first signal only sets `interrupted()`. A second one raises KeyboardInterrupt."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def request(*_: object) -> None:
        if interrupted():
            raise KeyboardInterrupt
        _requested.set()

    before = {number: signal.signal(number, request) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        _requested.clear()
