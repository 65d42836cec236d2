"""What the first release did and did not store: it recorded no dialect, and some planners were shown another."""

import json
from pathlib import Path
from typing import Any

from planning.pddl.dialect import Costs
from planning.planners.planner import Planner

_COSTS = {
    **dict.fromkeys(("kairos", "lpg", "aries", "fast-downward"), Costs.CONSTANT),
    **dict.fromkeys(("tamer", "popf", "tfd"), Costs.NONE),
    "optic": Costs.AT_END,
    "enhsp": Costs.FULL,
}
# What a planner was shown then, by what it is shown today.
FORMER_COSTS = {Costs.EXACT: Costs.CONSTANT, Costs.FULL: Costs.AT_END}
_COSTS_BY_NOTE = {
    "Left out: hotel cost": Costs.CONSTANT,
    "Left out: all costs": Costs.NONE,
    "Restated: costs that grow": Costs.AT_END,
}


def costs_in_first_release(planner: Planner) -> Costs:
    own = Costs.CONSTANT if planner.dialect.costs is Costs.EXACT else planner.dialect.costs
    return _COSTS.get(planner.name, own)


def costs_of_stored_planner(entry: dict[str, Any], results: list[Path]) -> Costs | None:
    """The dialect of a planner in a manifest of format 1, whose runs left `results`.

    None if nothing shows it. Then the planner has run only on encodings in which all the dialects with costs are alike.
    """
    if entry.get("source") in _COSTS:
        return _COSTS[entry["source"]]
    for path in results:
        try:
            result = json.loads(path.read_bytes())
        except (OSError, ValueError):
            continue
        notes = " ".join(result.get("notes", ()))
        for note, costs in _COSTS_BY_NOTE.items():
            if note in notes:
                return costs
        if result.get("command") and result.get("encoding") in ("forward", "reversed"):
            return Costs.FULL
    return None
