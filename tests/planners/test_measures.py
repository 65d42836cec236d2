"""Columns from logs, own versions, and configurations from Python."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from planning.errors import InputError
from planning.pddl.dialect import Feature
from planning.planners import measures, measures_worker
from planning.planners.catalog import planner_named
from planning.planners.custom import Configuration
from planning.planners.measures import RESERVED_NAMES, read_measures
from planning.planners.planner import Launch
from planning.runs.result import Result
from planning.status import Status
from tests.planners.ferry import PROBLEM, installed, run

ALL_THREE = {"expansions", "evaluations", "search_time"}


def measured(folder, log, **patterns):
    (folder / "log").write_bytes(log)
    return read_measures(replace(planner_named("tfd"), patterns=patterns), folder / "log")


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("kairos", ALL_THREE),
        ("fast-downward", ALL_THREE),
        ("enhsp", ALL_THREE),
        ("optic", {"evaluations", "search_time"}),
        ("popf", {"search_time"}),
        ("lpg", {"search_time"}),
        ("tamer", {"search_time"}),
    ],
)
def test_a_built_in_planner_gives_its_columns(tmp_path, name, columns):
    ended = run(installed(name), tmp_path, PROBLEM, watch=lambda _, new: name == "lpg" and new)
    assert set(ended.measures) == columns
    assert not any(isinstance(value, str) for value in ended.measures.values())


def test_milliseconds_become_seconds_unless_the_pattern_is_the_users(tmp_path):
    (tmp_path / "log").write_text("Search Time (msec): 52\n")
    own = Configuration("own", like="enhsp", patterns={"search_time": r"msec\): (\d+)"})
    assert read_measures(planner_named("enhsp"), tmp_path / "log").values == {"search_time": 0.052}
    assert read_measures(planner_named(own), tmp_path / "log").values == {"search_time": 52}


@pytest.mark.parametrize(
    ("text", "value"),
    [("12", 12), ("-1.5e3", -1500.0), *((text, text) for text in ["nan", "1e999", "1_0", "<b>"])],
)
def test_the_last_match_counts_and_only_numbers_become_numbers(tmp_path, text, value):
    log = f"h: 1\r\n\x1b[01;31mh: {text}\x1b[00m\r\n".encode() + b"\xff"
    assert measured(tmp_path, log, h=r"^h: (\S+)$", absent="g: (.)").values == {"h": value}


def test_all_of_a_long_log_is_read(tmp_path):
    filler = (b"." * 99 + b"\n") * (measures_worker.BLOCK // 100)
    log = b"first 1\nlast 1\n" + filler + b"last 2\n" + filler[:500_000]
    found = measured(tmp_path, log, first=r"first (\d)", last=r"last (\d)")
    assert found.values == {"first": 1, "last": 2}


def test_a_pattern_that_backtracks_without_end_loses_only_its_own_column(tmp_path, monkeypatch):
    monkeypatch.setattr(measures, "PATTERN_TIME_LIMIT", 0.3)
    found = measured(tmp_path, b"a" * 99 + b"! 7", slow="(a+)+$", quick=r"(\d)")
    assert found.values == {"quick": 7}
    assert "The pattern of slow took too long" in found.notes[0]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("h: '(a'", "not a regular expression"),
        ("h: '(a{99999999999999999999})'", "not a regular expression"),
        ("h: a", "no group"),
        ("h: (a)(b)", "2 groups"),
        ("h-max: (a)", "cannot name a column"),
        ("cost: (a)", "has a column 'cost' of its own"),
        ("quality: (a)", "has a column 'quality' of its own"),
        ("h: [a]", "string"),
    ],
)
def test_a_bad_pattern_is_refused_with_its_line(tmp_path, entry, message):
    path = tmp_path / "mine.yaml"
    path.write_text(f"format: 1\nkind: planner\nlike: lpg\npatterns:\n  good: (a)\n  {entry}\n")
    with pytest.raises(InputError, match=f"mine.yaml, line 6, patterns.*{message}"):
        planner_named(path)


def test_no_pattern_may_take_a_key_of_a_result():
    assert set(Result(status=Status.SOLVED).to_dict()) <= RESERVED_NAMES


@pytest.mark.parametrize("name", ["kairos", "fast-downward", "lpg", "tamer", "aries"])
def test_a_planner_tells_its_own_version(name):
    planner = installed(name)
    assert re.match(r"\d+\.\d+", planner.own_version())
    assert (planner.own_version() == planner.version()) is (name in ("kairos", "aries"))


def test_a_command_of_ones_own_inherits_patterns_but_is_not_optimal():
    plain = Configuration("plain", like="fast-downward")
    own = replace(plain, command="{program} {domain} {problem}", patterns={"h": " (h) "})
    assert planner_named(plain).optimal
    assert not planner_named(own).optimal
    assert planner_named(replace(own, optimal=True)).optimal
    assert planner_named(own).patterns == {**planner_named(plain).patterns, "h": " (h) "}


def test_enhsp_is_not_optimal_on_processes():
    assert not planner_named("enhsp").is_optimal_on(frozenset({Feature.PROCESSES}))


def test_a_configuration_runs_with_its_own_column(tmp_path):
    installed("kairos")
    configuration = Configuration(
        "ff",
        like="kairos",
        command="{program} {domain} {problem} --search ff",
        patterns={"atoms": r"(\d+) atoms"},
    )
    assert set(run(planner_named(configuration), tmp_path).measures) == {*ALL_THREE, "atoms"}


def test_a_configurations_file_means_the_same_in_another_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine").touch(mode=0o755)
    configuration = Configuration("Mine", command=["./mine", "{here}/a", Path("b")], costs="EXACT")
    Path("other").mkdir()
    monkeypatch.chdir("other")
    Path("kept.json").write_text(json.dumps(configuration.to_dict()))
    for planner in (planner_named(configuration), planner_named("kept.json")):
        words = planner.command(planner.program(), Launch())
        assert words == [str(tmp_path / "mine"), str(tmp_path / "a"), "b"]
        assert (planner.name, planner.dialect.costs) == ("Mine", "exact")
        assert planner.own_version() is None


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "command: give the planner's own command"),
        ({"like": "kairo"}, "like: unknown planner"),
        ({"like": "lpg", "epsilon": -1}, "epsilon"),
        ({"like": "lpg", "reads": ["time-travel"]}, "reads"),
        ({"like": "lpg", "patterns": {"h": "a"}}, "patterns.h: the pattern has no group"),
        ({"command": "plan > log"}, "command: '>' needs a shell"),
    ],
)
def test_a_bad_configuration_is_refused_when_it_is_made(given, message):
    with pytest.raises(InputError, match=f"Configuration 'mine', {message}"):
        Configuration("mine", **given)
