"""Ctrl-C and SIGTERM as a request to stop and return the best answer so far."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

_requested = threading.Event()


def interrupted() -> bool:
    """Whether the user has asked the work in progress to stop."""
    return _requested.is_set()


@contextmanager
def interruptible() -> Iterator[None]:
    """A context in which the first signal only sets `interrupted()`.

    A second one raises KeyboardInterrupt.
    """

    def request(*_: object) -> None:
        if interrupted():
            raise KeyboardInterrupt
        _requested.set()

    with _handling(request, signal.SIGINT, signal.SIGTERM) as is_handled:
        try:
            yield
        finally:
            if is_handled:
                _requested.clear()


def terminating_as_ctrl_c() -> AbstractContextManager[bool]:
    """A context in which SIGTERM raises KeyboardInterrupt.

    Clean-up code then runs, and leaves no child process or temporary file behind.
    """
    return _handling(signal.default_int_handler, signal.SIGTERM)


@contextmanager
def _handling(handler: Callable[..., None], *signals: int) -> Iterator[bool]:
    """Handle `signals` for a while. Yields whether it does so: only the main thread may."""
    if threading.current_thread() is not threading.main_thread():
        yield False
        return
    previous_handlers = {}
    for number in signals:
        previous_handlers[number] = signal.signal(number, handler)
    try:
        yield True
    finally:
        for number, previous in previous_handlers.items():
            signal.signal(number, previous)
