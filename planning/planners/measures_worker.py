"""Run as a script: the last match of each of some regular expressions in a log.

It reads the arguments of `search_log` as JSON from standard input, and prints `Matches` as JSON.
It is a process of its own because only a signal can stop a match that backtracks without end.
"""

import json
import re
import signal
import sys
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

BLOCK = 1 << 24  # characters of the log that are searched at once
_MAX_TEXT = 300  # characters of a match that are kept
_COLOURS = re.compile(r"\x1b\[[\d;]*m")


class Matches(NamedTuple):
    """What the patterns found.

    Attributes:
        found: The text of the group in each pattern's last match, by the pattern's name.
        abandoned: The names of the patterns that took too long.
    """

    found: dict[str, str]
    abandoned: list[str]


def search_log(log: str, patterns: dict[str, str], seconds: float) -> Matches:
    """Search the whole file `log`. Each pattern may take `seconds` of CPU time for each block."""
    signal.signal(signal.SIGVTALRM, _raise_timeout)
    matches = Matches(found={}, abandoned=[])
    for block in _blocks(log):
        for name, pattern in patterns.items():
            if name in matches.abandoned:
                continue
            try:
                text = _last_match(pattern, block, seconds)
            except (TimeoutError, MemoryError):
                matches.abandoned.append(name)
                matches.found.pop(name, None)
                continue
            if text is not None:
                matches.found[name] = text.strip()[:_MAX_TEXT]
    return matches


def _blocks(log: str) -> Iterator[str]:
    """The text of a log without colours, in blocks that end with a line."""
    with open(log, encoding="utf-8", errors="replace") as file:
        while block := file.read(BLOCK):
            yield _COLOURS.sub("", block + file.readline(BLOCK))


def _last_match(pattern: str, block: str, seconds: float) -> str | None:
    """The group of the last match in which it takes part. Raises `TimeoutError` after `seconds`."""
    text = None
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        for match in re.finditer(pattern, block, re.MULTILINE):
            if match[1] is not None:
                text = match[1]
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return text


def _raise_timeout(*_: object) -> NoReturn:
    raise TimeoutError


if __name__ == "__main__":
    print(json.dumps(search_log(**json.load(sys.stdin))._asdict()))
