"""Planners by name, by file and by setting."""

import sys

import pytest

from planning.errors import InputError, LinerplanWarning
from planning.pddl.dialect import Costs, Dialect, Feature
from planning.planners.catalog import own_planners, planner_named
from planning.planners.outcomes import Outcome
from planning.planners.planner import Launch
from planning.runtime.limits import Limits
from planning.runtime.programs import setting
from tests.planners.ferry import PROBLEM, installed, route, run


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("LINERPLAN_PLANNERS", str(tmp_path / "planners"))
    return tmp_path / "planners"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"format: 1\nkind: planner\n{text}\n")
    return path


@pytest.mark.parametrize(
    "text",
    [
        "command: kairos {domain} {problem}",
        "command: [kairos, '{domain}', '{problem}', --output, '{plan}']",
        "command: kairos {domain} {problem} --output best\nplans: best*",
        "command: ./link {domain} {problem}",
        "like: Kairos",
        "like: kairos\ncommand: '{program} {domain} {problem} --seed {seed}'",
    ],
)
def test_a_planner_file_runs_a_real_planner(tmp_path, text):
    path = write(tmp_path / "my tools" / "mine.yaml", text)
    (path.parent / "link").symlink_to(installed("kairos").program())
    planner = planner_named(path)
    ended = run(planner, tmp_path, PROBLEM)
    assert (planner.name, ended.outcome) == ("mine", Outcome.FINISHED)
    assert "abc" in [route(offer.plan) for offer in ended.offers]


def test_placeholders_are_filled_and_nothing_else_is_expanded(tmp_path):
    text = "command: python {seed} -t={time_limit}s {memory_limit} {here}/a 'two words' $HOME *"
    planner = planner_named(write(tmp_path / "mine.yml", text))
    words = planner.command(planner.program(), Launch(Limits(2.5, 300), seed=7))
    assert words[1:] == ["7", "-t=2.5s", "300", f"{tmp_path}/a", "two words", "$HOME", "*"]
    assert planner.seeded


def test_a_file_changes_only_what_it_states(tmp_path):
    text = "name: Mine\nlike: lpg\nreads: [Durative-Actions]\ncosts: None\nintegers: yes\nepsilon: 1e-2"
    planner = planner_named(write(tmp_path / "a.yaml", text))
    assert (planner.name, planner.reads, planner.epsilon) == ("Mine", {Feature.DURATIVE_ACTIONS}, 0.01)
    assert planner.dialect == Dialect(Costs.NONE, integers=True)
    assert planner.plan_files == planner_named("lpg").plan_files
    assert planner_named(write(tmp_path / "b.yaml", "like: lpg\nplans: STDOUT")).plan_files is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "give the planner's own command"),
        ("command: '{program} x'", "line 3, command: .* add `like`"),
        ("comand: x", "line 3, comand: unknown key. Did you mean 'command'"),
        ("command: []", "this is empty"),
        ("command: x {domian}", "Did you mean 'domain'"),
        ("command: x 'y", "a quote is not closed"),
        ("command: x | tee log", "needs a shell"),
        ("command: x > {plan}", "needs a shell"),
        ("command: x >{plan}", "needs a shell"),
        ("command: x 2>&1", "needs a shell"),
        ("like: optik", "line 3, like: .* Did you mean 'optic'"),
        ("command: x\nplans: ../plan", "line 4, plans: .* within the folder"),
        ("command: x\nplans: /plan", "within the folder"),
        ("command: x\nreads: [tils]", "timed-initial-literals"),
        ("command: x\nepsilon: 0", "line 4, epsilon"),
    ],
)
def test_says_what_is_wrong_with_a_planner_file(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        planner_named(write(tmp_path / "mine.yaml", text))


def test_says_that_a_files_program_is_missing(tmp_path):
    with pytest.raises(InputError, match=r"mine is not installed. .*mine.yaml runs './gone'"):
        planner_named(write(tmp_path / "mine.yaml", "command: ./gone")).program()


def test_own_planners_are_found_by_name_and_faulty_files_only_warn(own_folder):
    write(own_folder / "Mine.yaml", "like: lpg")
    assert planner_named(" mine ").name == "Mine"
    for name, text in {"broken": "like: nothing", "kairos": "like: lpg", "twin": "name: MINE\nlike: lpg"}.items():
        write(own_folder / f"{name}.yaml", text)
    with pytest.warns(LinerplanWarning) as warned:
        assert [planner.name for planner in own_planners()] == ["Mine"]
    assert ["already named" in str(each.message) for each in warned] == [False, True, True]


def test_the_settings_folder_is_searched_and_the_current_one_is_not(tmp_path, monkeypatch):
    monkeypatch.delenv("LINERPLAN_PLANNERS")
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "here.yaml", "like: lpg")
    write(tmp_path / "linerplan" / "planners" / "there.yaml", "like: lpg")
    assert [planner.name for planner in own_planners()] == ["there"]


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(InputError, match=r"unknown planner 'kairo'. Did you mean 'kairos'.*YAML file"):
        planner_named("kairo")


def test_a_unified_planning_engine_runs_by_its_name(tmp_path):
    installed("tamer")
    planner = planner_named("UP:tamer")
    assert (planner.name, planner.dialect.costs) == ("up:tamer", Costs.NONE)
    assert Feature.TIMED_INITIAL_LITERALS in planner.reads
    assert [route(offer.plan) for offer in run(planner, tmp_path).offers] == ["abc"]


@pytest.mark.parametrize("name", ["popf", "optic", "tfd", "enhsp"])
def test_a_missing_planner_says_how_to_get_it(tmp_path, monkeypatch, name):
    monkeypatch.delenv(setting(name), raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("sysconfig.get_path", lambda _: str(tmp_path))
    with pytest.raises(InputError, match=f"{name} is not installed. (Build it from|Run `pip install)"):
        planner_named(name).program()


@pytest.mark.parametrize("name", ["kairos", "lpg", "fast-downward", "popf", "optic"])
def test_a_setting_names_the_program_and_a_wrong_one_is_refused(tmp_path, monkeypatch, name):
    variable = "LINERPLAN_" + name.upper().replace("-", "_")
    monkeypatch.setenv(variable, sys.executable)
    assert str(planner_named(name.upper()).program()) == sys.executable
    monkeypatch.setenv(variable, str(tmp_path))
    with pytest.raises(InputError, match=f"{variable} is .* not an executable file"):
        planner_named(name).program()
