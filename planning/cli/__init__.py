"""The command line: parse, call the library, print."""

import io
import json
import os
import sys
import traceback
import warnings
from collections.abc import Sequence
from typing import Any

from planning.cli.answers import BAD_INPUT, COULD_NOT_TELL, INTERRUPTED, Answer, harmless, say
from planning.cli.arguments import parse
from planning.errors import InputError, LinerplanError, LinerplanWarning, UnsupportedPair
from planning.runtime.interruption import terminating_as_ctrl_c


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    # Starting a pool of BLAS threads takes longer than most commands, and nothing here multiplies large matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    warned: list[str] = []

    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if issubclass(category, LinerplanWarning) and str(message) not in warned:
            warned.append(str(message))
            say(f"warning: {message}")

    with warnings.catch_warnings(), terminating_as_ctrl_c():
        warnings.simplefilter("always", LinerplanWarning)
        warnings.showwarning = show
        answer = _answer(words)
    try:
        if "--json" in words:
            print(json.dumps(answer.data | {"warnings": warned}, indent=1), flush=True)
        elif answer.text:
            print(harmless(answer.text), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return answer.code


def _answer(words: list[str]) -> Answer:
    try:
        arguments = parse(words)
        from planning.cli.commands import run

        return run(arguments)
    except UnsupportedPair as error:
        return _failure(str(error), BAD_INPUT, status="unsupported")
    except LinerplanError as error:
        return _failure(str(error), BAD_INPUT if isinstance(error, InputError) else COULD_NOT_TELL)
    except KeyboardInterrupt:
        return _failure("interrupted.", INTERRUPTED)
    except MemoryError:
        return _failure(
            "linerplan itself ran out of memory. Try a smaller scenario.", COULD_NOT_TELL
        )
    except OSError as error:
        return _failure(
            f"{error.filename or 'the system'}: {error.strerror or error}.", COULD_NOT_TELL
        )
    except Exception as error:
        # Python's own exit status for this would be 1, which scripts read as "the plan is invalid".
        traceback.print_exc()
        return _failure(
            f"a bug in linerplan ({error!r}). Please report it with the lines above.",
            COULD_NOT_TELL,
        )


def _failure(message: str, code: int, **keys: str) -> Answer:
    say(f"error: {message}")
    return Answer({"error": message, **keys}, "", code)
