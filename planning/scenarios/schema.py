"""The JSON Schema of scenario files, for editors. `make schema` writes it to planning/scenario.schema.json."""

from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from planning.cargo.scenario import CargoScenario
from planning.network.scenario import NetworkScenario
from planning.repositioning.shorthand import ScenarioFile

_MODELS: dict[str, type[BaseModel]] = {
    "repositioning": ScenarioFile,
    "cargo": CargoScenario,
    "network": NetworkScenario,
}


def scenario_schema() -> dict[str, Any]:
    """It has the keys and their types. Only linerplan checks how they fit together."""
    definitions = models_json_schema([(model, "validation") for model in _MODELS.values()])[1][
        "$defs"
    ]
    for model in _MODELS.values():
        required = definitions[model.__name__]["required"]
        required[:] = [key for key in required if key != "name"]
    definitions["Stop"] = {"anyOf": [{"type": "string"}, definitions["Stop"]]}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "linerplan scenario, format 1",
        "type": "object",
        "required": ["format", "kind"],
        "properties": {"format": {"const": 1}, "kind": {"enum": list(_MODELS)}},
        "allOf": [
            {
                "if": {"properties": {"kind": {"const": kind}}},
                "then": {"$ref": f"#/$defs/{model.__name__}"},
            }
            for kind, model in _MODELS.items()
        ],
        "$defs": definitions,
    }
