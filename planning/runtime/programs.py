"""Finding external programs, without importing the packages that carry them."""

import importlib.util
import os
import re
import shutil
import sysconfig
from functools import cache
from pathlib import Path

from planning.errors import InputError


def setting(name: str) -> str:
    """The environment variable that names a tool's executable."""
    return "LINERPLAN_" + name.upper().replace("-", "_")


def configured(name: str) -> Path | None:
    if not (value := os.environ.get(setting(name), "").strip()):
        return None
    if not (path := executable(os.path.expanduser(value))):
        raise InputError(
            f"{setting(name)} is {value!r}, which is not an executable file. Correct it or unset it."
        )
    return path


def executable(*names: str) -> Path | None:
    """The first of `names` in this Python's own scripts folder, which need not be activated, or on PATH."""
    folders = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
    found = next(filter(None, (shutil.which(name, path=folders) for name in names)), None)
    return Path(found).absolute() if found else None


def packaged(package: str, *parts: str) -> Path | None:
    """A file inside an installed package, or the package's folder."""
    spec = importlib.util.find_spec(package)
    paths = (Path(folder, *parts) for folder in (spec and spec.submodule_search_locations) or ())
    return next((path for path in paths if path.exists()), None)


def version_of(distribution: str) -> str | None:
    import importlib.metadata  # It takes longer to import than VAL takes to judge a plan.

    try:
        return importlib.metadata.version(distribution)
    except importlib.metadata.PackageNotFoundError:
        return None


def how_to_install(extra: str) -> str:
    """By the extra's own packages, as that works however linerplan itself was installed."""
    import shlex

    wanted = [
        each.partition(";")[0].strip()
        for each in _requirements()
        if re.search(f"extra == .{extra}[\"']", each)
    ]
    return (
        f"Run `pip install {shlex.join(wanted or [f'.[{extra}]'])}` (linerplan's extra `{extra}`)."
    )


def how_to_build(name: str, source: str, program: str) -> str:
    """For a tool that has no package."""
    return f"Build it from {source}; put `{program}` on PATH, or its path in {setting(name)}."


@cache
def _requirements() -> list[str]:
    import importlib.metadata

    try:
        return importlib.metadata.requires("linerplan") or []
    except importlib.metadata.PackageNotFoundError:
        return []


def require_extra(extra: str, package: str, purpose: str) -> None:
    if importlib.util.find_spec(package) is None:
        raise InputError(
            f"{purpose} needs {package}, which is not installed. {how_to_install(extra)}"
        )


def cores() -> int:
    """That this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def hardware() -> str:
    import platform

    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next(
        (line.partition(":")[2].strip() for line in lines if "model name" in line),
        platform.machine(),
    )
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{model}, {cores()} cores, {memory:.0f} GB"
