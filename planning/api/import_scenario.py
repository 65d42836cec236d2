"""Public instances as scenarios."""

import os

from planning.api.arguments import checks_arguments
from planning.errors import InputError
from planning.formats.files import PathLike
from planning.scenarios.reader import AnyScenario, is_scenario_file


@checks_arguments
def import_scenario(
    source: PathLike,
    *,
    vessels: int | None = None,
    instance: str | None = None,
    ports: int | None = None,
    case: str | None = None,
    revised_transit_times: bool = False,
) -> AnyScenario:
    """A MiniZinc Challenge file as a repositioning scenario, or an `instance` in LINERLIB's folder as a network one."""
    if os.path.isdir(source) or instance is not None:
        if vessels is not None:
            raise InputError("--vessels cuts a .mzn instance. For LINERLIB, use --ports or --case.")
        from planning.network.importer import import_linerlib

        return import_linerlib(source, instance, ports, case or "base", revised_transit_times)
    if ports is not None or case or revised_transit_times:
        raise InputError(
            f"{source}: is not LINERLIB's folder. For a .mzn file, the only option is --vessels."
        )
    if not str(source).lower().endswith(".mzn") and is_scenario_file(source):
        raise InputError(
            f"{source}: this is a scenario already. Give it to `plan` or `solve` as it is."
        )
    from planning.repositioning.minizinc import import_minizinc

    return import_minizinc(source, vessels)
