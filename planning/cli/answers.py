"""What a command hands back to be printed."""

import re
import sys
from typing import Any, NamedTuple

YES, NO, BAD_INPUT, COULD_NOT_TELL, INTERRUPTED = 0, 1, 2, 3, 130


class Answer(NamedTuple):
    data: dict[str, Any]
    text: str
    code: int = YES


def say(message: str) -> None:
    """Progress, warnings and errors go to standard error, so that standard output is the answer alone."""
    print(harmless(message), file=sys.stderr, flush=True)


def harmless(text: str) -> str:
    """Names and log lines must not steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "\N{REPLACEMENT CHARACTER}", text)
