"""What is shipped: the wheel, the schema and shell completion."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import jsonschema
import pytest
import yaml

from planning.runtime import programs as tools
from planning.scenarios.examples import example_names, scenario_path
from planning.scenarios.schema import scenario_schema

ROOT = Path(__file__).parents[1]


def test_the_wheel_runs_the_main_job_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert {"py.typed", "scenario.schema.json", "report.html.j2", "LICENSE"} <= {
            Path(name).name for name in wheel.namelist()
        }
    code = "import planning; print(planning.__file__, planning.plan('two-vessels').status)"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment, text=True)
    assert said.split() == [str(tmp_path / "site/planning/__init__.py"), "optimal"]


@pytest.mark.parametrize(("example", "package"), [("atlantic-cargo", "highspy"), ("north-sea-network", "ortools")])
def test_a_missing_extra_gives_the_command_that_installs_it(cli, monkeypatch, example, package):
    find = tools.importlib.util.find_spec
    monkeypatch.setattr(tools.importlib.util, "find_spec", lambda name: None if name == package else find(name))
    code, _, err = cli("solve", example)
    assert code == 2
    assert f"Run `pip install '{package}>=" in err


def test_the_shipped_schema_has_the_keys_of_the_models(cli):
    def keys(schema):
        return {name: sorted(each.get("properties", ())) for name, each in schema["$defs"].items()}

    assert keys(json.loads(cli("schema")[1])) == keys(scenario_schema()), "run `make schema`"


@pytest.mark.parametrize("name", example_names())
def test_the_schema_accepts_an_example_and_refuses_a_wrong_one(cli, name):
    validator, text = (
        jsonschema.Draft202012Validator(json.loads(cli("schema")[1])),
        Path(scenario_path(name)).read_text(),
    )
    validator.validate(yaml.safe_load(text))
    validator.validate(yaml.safe_load(text.replace("[NLRTM]", "NLRTM").replace(f"name: {name}", "")))
    for old, new in (("name:", "nam:"), ("format: 1", "format: 2"), ("time: ", "time: -1")):
        assert not validator.is_valid(yaml.safe_load(text.replace(old, new)))


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("sol", "solve"), ("plan intr", "intra-wcsa"), ("plan --enc", "--encoding"), ("plan --encoding rev", "reversed")],
)
def test_bash_completes(cli, typed, offered):
    words = ["linerplan", *typed.split()]
    ask = f'COMP_WORDS=({" ".join(words)}); COMP_CWORD={len(words) - 1}; _shtab_linerplan; echo "${{COMPREPLY[@]}}"'
    script = f"{cli('completion', 'bash')[1]}\n{ask}"
    assert subprocess.run(["bash"], input=script, capture_output=True, text=True).stdout.split() == [offered]
