"""How the annealer's inner loops are compiled."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCE_FILES = sorted(Path(__file__).parent.glob("*.py"))
_SOURCE_CHECKSUM = zlib.crc32(b"".join(path.read_bytes() for path in _SOURCE_FILES))


def compiled(function: Function) -> Function:
    """Compile a function with Numba on its first call, and cache the result on disk.

    The function releases the interpreter's lock, and must not allocate an array. Reference
    counting (`_nrt`) is off, because for our records of arrays it would cost more than the work.
    """
    # Numba's cache goes by name, and would miss a change to a callee in another file.
    function.__qualname__ += f"_{_SOURCE_CHECKSUM}"
    decorate = numba.njit(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True)
    return cast(Function, decorate(function))
