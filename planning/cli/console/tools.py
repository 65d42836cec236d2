"""The planners and validators in words."""

from typing import Any

from planning.formats.text import decimal, table

_PLANNER_HEADER = ["planner", "version", "encodings, best first", "costs seen", "ε", "licence"]
_VALIDATOR_HEADER = ["validator", "version", "licence"]


def describe_tools(planners: list[dict[str, Any]], validators: list[dict[str, Any]]) -> str:
    """A table of each, and how to get those that are missing. The dicts are as in `--json`."""
    paragraphs = [
        table([_PLANNER_HEADER, *map(_planner_row, planners)]),
        table([_VALIDATOR_HEADER, *map(_validator_row, validators)]),
    ]
    missing = [tool for tool in planners + validators if not tool["installed"]]
    if missing:
        paragraphs.append("\n".join(f"{tool['name']}: {tool['how_to_get']}" for tool in missing))
    return "\n\n".join(paragraphs)


def _planner_row(planner: dict[str, Any]) -> list[str]:
    return [
        planner["name"],
        _version(planner),
        ", ".join(planner["encodings"]),
        planner["costs"],
        decimal(planner["epsilon"]),
        planner["licence"],
    ]


def _validator_row(validator: dict[str, Any]) -> list[str]:
    return [validator["name"], _version(validator), validator["licence"]]


def _version(tool: dict[str, Any]) -> str:
    if not tool["installed"]:
        return "missing"
    return str(tool["version"] or "installed")
