"""Faulty planners end with the right outcome, keep their plans and leave no process."""

import json
import math
import os
import signal
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress

import psutil
import pytest

from planning.errors import InputError
from planning.planners.outcomes import Outcome
from planning.planners.planner import Planner
from planning.runtime.limits import MEGABYTE, Limits
from tests.planners.ferry import PROBLEM, installed, route, run

PATIENCE = 30  # seconds; only a failing test waits this long
PRELUDE = "import os, signal, sys, time\n"
HANG = "time.sleep(300)"
DEAF = "signal.signal(signal.SIGTERM, signal.SIG_IGN)\n"
DAEMON = f"if not os.fork():\n os.setsid()\n os.fork() and os._exit(0)\n os.closerange(0, 3)\n {HANG}\n"
DIRECT = "; plan 1\n0: (sail a c) [10]\n"
VIA_B = "; plan 2\n0: (sail a b) [10]\n11: (sail b c) [10]\n"
FAULTS = {
    "hangs": (HANG, Outcome.TIME_LIMIT),
    "stops": ("os.kill(os.getpid(), signal.SIGSTOP)", Outcome.TIME_LIMIT),
    "closes its output": (f"os.closerange(0, 3); {HANG}", Outcome.TIME_LIMIT),
    "forks and ignores SIGTERM": (f"{DEAF}os.fork(); os.fork(); {HANG}", Outcome.TIME_LIMIT),
    "daemonises": (DEAF + DAEMON + HANG, Outcome.TIME_LIMIT),
    "leaves a daemon": (DAEMON, Outcome.GAVE_UP),
    "waits for input": ("input()", Outcome.CRASH),
    "floods": (f"{DEAF}while True: print('searching\\n' * 999)", Outcome.OUTPUT_LIMIT),
    "floods one line": ("while True: os.write(2, b'\\xff' * 9999)", Outcome.OUTPUT_LIMIT),
    "fills the disk": (f"os.mkdir('a'); open('a/b', 'wb').write(bytes(20 << 20)); {HANG}", Outcome.OUTPUT_LIMIT),
    "eats memory": (f"{DEAF}a = b'x' * (150 << 20); {HANG}", Outcome.MEMORY_LIMIT),
    "eats memory in children": (f"os.fork(); os.fork(); a = b'x' * (40 << 20); {HANG}", Outcome.MEMORY_LIMIT),
}


def faulty(code, **declared):
    command = [sys.executable, "-S", "-c", PRELUDE + code]
    return Planner("faulty", lambda: sys.executable, lambda *_: command, frozenset(), **declared)


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.fixture
def alive(monkeypatch):
    """Lists the processes that this test began, wherever in the tree they now are."""
    mark = uuid.uuid4().hex
    monkeypatch.setenv("TEST_MARK", mark)

    def marked():
        everyone = psutil.process_iter(["environ"])
        return [each for each in everyone if (each.info["environ"] or {}).get("TEST_MARK") == mark]

    yield marked
    for process in marked():
        with suppress(psutil.Error):
            process.kill()


@contextmanager
def linerplan(folder, *words):
    command = [sys.executable, "-m", "planning", "plan", "two-vessels", "--json", "--time-limit", "200", *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(folder)}, process_group=0, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_ends_with_its_outcome_and_no_process(tmp_path, alive, fault):
    code, outcome = FAULTS[fault]
    if sys.platform != "linux" and DAEMON in code:
        pytest.skip("only Linux hands a daemon back to the supervisor")
    began = time.monotonic()
    ended = run(faulty(code), tmp_path, time=0.5 if outcome is Outcome.TIME_LIMIT else PATIENCE, memory=100, output=1)
    assert (ended.outcome, ended.offers, alive()) == (outcome, (), [])
    assert time.monotonic() - began < PATIENCE
    assert (tmp_path / "log").stat().st_size <= MEGABYTE


def test_a_program_that_cannot_start_has_crashed(tmp_path):
    ended = run(Planner("gone", lambda: tmp_path, lambda *_: [str(tmp_path / "gone")], frozenset()), tmp_path)
    assert ended.outcome is Outcome.CRASH
    assert ended.evidence.startswith("cannot start")


def test_nothing_outlives_a_killed_supervisor(tmp_path, alive):
    ended = run(faulty(f"os.kill(os.getppid(), signal.SIGKILL); {HANG}"), tmp_path)
    assert ended.outcome is Outcome.CRASH
    assert eventually(lambda: not alive())


def test_nothing_outlives_a_watcher_that_raises(tmp_path, alive):
    with pytest.raises(ZeroDivisionError):
        run(faulty(HANG), tmp_path, watch=lambda *_: 1 / 0)
    assert alive() == []


def test_plans_outlive_a_crash_and_a_cut_off_one_is_marked(tmp_path):
    ended = run(faulty(f"os.write(1, {(DIRECT + VIA_B[:-9]).encode()}); os.kill(os.getpid(), 9)"), tmp_path)
    assert ended.outcome is Outcome.CRASH
    assert [(route(offer.plan), offer.whole) for offer in ended.offers] == [("ac", True), ("ab", False)]


def test_a_plan_that_is_never_flushed_or_is_written_on_sigterm_is_kept(tmp_path):
    last_words = f"signal.signal(signal.SIGTERM, lambda *_: print({VIA_B!r}))"
    ended = run(faulty(f"{last_words}; print({DIRECT!r}); {HANG}"), tmp_path, watch=lambda _, offers: bool(offers))
    assert [route(offer.plan) for offer in ended.offers] == ["ac", "abc"]
    assert ended.offers[0].seconds <= ended.offers[1].seconds <= ended.seconds


def test_a_plan_outlives_the_overwriting_of_its_file(tmp_path):
    def watch(_, offers):
        if offers:
            (tmp_path / "run" / "seen").touch()

    wait = "while not os.path.exists('seen'): time.sleep(0.01)"
    code = f"open('plan', 'w').write({VIA_B!r})\n{wait}\nopen('plan', 'w').write({DIRECT!r})"
    ended = run(faulty(code, plan_files="plan"), tmp_path, watch=watch)
    assert [route(offer.plan) for offer in ended.offers] == ["abc", "ac"]


def test_an_empty_file_is_no_plan_if_its_planner_was_stopped(tmp_path):
    ended = run(faulty(f"open('plan', 'w'); {HANG}", plan_files="plan"), tmp_path, time=0.3)
    assert (ended.outcome, ended.offers) == (Outcome.TIME_LIMIT, ())


def test_an_anytime_planners_plans_outlive_a_timeout(tmp_path, alive):
    ended = run(installed("lpg"), tmp_path, PROBLEM, time=3)
    assert (ended.outcome, route(ended.offers[-1].plan), alive()) == (Outcome.TIME_LIMIT, "abc", [])


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
def test_an_anytime_planners_plans_outlive_an_interruption(tmp_path, alive, number):
    installed("lpg")
    with linerplan(tmp_path, "--planner", "lpg", "--run-to-limit") as process:
        assert any("a plan of cost" in line for line in process.stderr)
        os.killpg(process.pid, number)  # as a terminal does
        result = json.loads(process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, result["outcome"], result["valid"], alive()) == (0, "interrupted", True, [])


def test_nothing_outlives_kill_9_of_linerplan(tmp_path, alive):
    code = f"{PRELUDE}{DEAF}{DAEMON if sys.platform == 'linux' else ''}open(sys.argv[1], 'w'); {HANG}"
    stated = {"format": 1, "kind": "planner", "command": [sys.executable, "-c", code, "{here}/began"]}
    (tmp_path / "faulty.json").write_text(json.dumps(stated))
    with linerplan(tmp_path, "--planner", tmp_path / "faulty.json"):
        assert eventually((tmp_path / "began").exists)
        assert len(alive()) >= 3
    assert eventually(lambda: not alive())


@pytest.mark.parametrize("name", ["time", "memory", "output"])
@pytest.mark.parametrize("value", [0, -1, math.nan, math.inf])
def test_refuses_a_senseless_limit(name, value):
    with pytest.raises(InputError, match=f"The {name} limit is"):
        Limits(**{name: value})
