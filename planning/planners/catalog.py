"""Planners by name: the adapters, the user's own, and unified-planning's engines."""

import os
from pathlib import Path

from planning.errors import InputError, unknown, warn
from planning.formats.documents import SUFFIXES
from planning.planners.adapters import ADAPTERS
from planning.planners.custom import load_planner
from planning.planners.planner import Planner
from planning.planners.unified import PREFIX, installed_engines
from planning.runtime.programs import packaged


def planner_named(name: str | os.PathLike[str]) -> Planner:
    """A planner by its name, or by the path of its file."""
    name = os.fspath(name).strip()
    if name.lower().endswith(SUFFIXES):
        return load_planner(name)
    if name.lower() in ADAPTERS:
        return ADAPTERS[name.lower()]
    own = {planner.name.lower(): planner for planner in own_planners()}
    if planner := own.get(name.lower()) or installed_engines().get(
        name.lower().removeprefix(PREFIX)
    ):
        return planner
    if name.lower().startswith(PREFIX) and not packaged("unified_planning"):
        raise InputError(
            f"{name} needs unified-planning. Run `pip install unified-planning`, and the engine's package."
        )
    known = [*ADAPTERS, *own, *(planner.name for planner in installed_engines().values())]
    raise InputError(
        f"{unknown('planner', name, known)} For your own, give the path of its YAML file."
    )


def own_planners() -> list[Planner]:
    """Those in the user's folder of planner files. The current folder is never searched: these files run commands."""
    settings = Path(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config"))
    folder = Path(os.environ.get("LINERPLAN_PLANNERS") or settings / "linerplan" / "planners")
    planners: dict[str, Planner] = {}
    for path in sorted(path for path in folder.glob("*") if path.suffix.lower() in SUFFIXES):
        try:
            planner = load_planner(path)
        except InputError as error:
            warn(str(error))
            continue
        if (
            planner.name.lower() in ADAPTERS
            or planners.setdefault(planner.name.lower(), planner) is not planner
        ):
            warn(
                f"{path}: another planner is already named {planner.name}. Give this one another `name`."
            )
    return list(planners.values())
