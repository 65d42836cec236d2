"""Ctrl-C and SIGTERM as a request to stop and return the best answer so far."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

_requested = threading.Event()


def interrupted() -> bool:
    return _requested.is_set()


@contextmanager
def interruptible() -> Iterator[None]:
    """Within this, the first signal only sets `interrupted()`. A second one raises KeyboardInterrupt."""

    def request(*_: object) -> None:
        if interrupted():
            raise KeyboardInterrupt
        _requested.set()

    with _handling(request, signal.SIGINT, signal.SIGTERM) as is_ours:
        try:
            yield
        finally:
            if is_ours:
                _requested.clear()


def terminating_as_ctrl_c() -> AbstractContextManager[bool]:
    """So that SIGTERM leaves no child process or temporary file behind."""
    return _handling(signal.default_int_handler, signal.SIGTERM)


@contextmanager
def _handling(handler: Callable[..., None], *numbers: int) -> Iterator[bool]:
    is_main = (
        threading.current_thread() is threading.main_thread()
    )  # Only that one may handle signals.
    before = {number: signal.signal(number, handler) for number in numbers if is_main}
    try:
        yield is_main
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)
