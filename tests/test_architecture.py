"""The direction of imports, and the public names."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import planning

PACKAGE = Path(planning.__file__).parent
MODELS = {"repositioning", "cargo", "network"}
# From the bottom up. Each part may import those of earlier layers, and none beside it.
LAYERS = [
    {"formats"},
    {"runtime"},
    {"shipping", "pddl"},
    {"planners", "validators", *MODELS},
    {"encodings", "scenarios"},
    {"runs"},
    {"solvers"},
    {"api"},
    {"experiments"},
    {"cli"},
]
MAY_IMPORT = {part: set().union(*LAYERS[:height]) for height, layer in enumerate(LAYERS) for part in layer}
for part in MODELS:
    MAY_IMPORT[part] -= {"pddl"}
for part in ("planners", "validators"):
    MAY_IMPORT[part] -= {"shipping"}


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [f"{prefix}{alias.name}".split(".") for alias in node.names]
            yield from (name[1] for name in names if name[0] == "planning" and name[1:])


def test_imports_run_one_way():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(MAY_IMPORT)
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py", PACKAGE / "__main__.py"}:
        part = path.relative_to(PACKAGE).parts[0]
        assert set(imported_parts(path)) & set(MAY_IMPORT) <= {part, *MAY_IMPORT.get(part, ())}, path


@pytest.mark.parametrize("name", planning.__all__)
def test_every_public_name_and_its_arguments_are_documented(name):
    page, public = (PACKAGE.parent / "docs" / "python.md").read_text(), getattr(planning, name)
    row = next(line for line in page.splitlines() if line.startswith("|") and re.search(rf"`{name}[`(]", line))
    if inspect.isfunction(public):
        named = (each.name for each in inspect.signature(public).parameters.values() if each.kind != each.VAR_KEYWORD)
        assert set(named) <= set(re.findall(r"\w+", row))


def test_every_key_of_a_result_is_documented():
    page = (PACKAGE.parent / "docs" / "commands.md").read_text()
    assert set(planning.Result(status=planning.Status.SOLVED).to_dict()) <= set(re.findall(r"`(\w+)", page))
