import inspect
import json
import pickle

import numpy as np
import pytest

import planning
from planning.api.arguments import _EXPECTED

FUNCTIONS = [each for name in planning.__all__ if inspect.isfunction(each := getattr(planning, name))]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_argument_is_checked_and_the_function_can_go_to_a_process_pool(function):
    assert set(inspect.signature(function).parameters) - {"options"} <= set(_EXPECTED)
    assert function.__wrapped__
    assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize(
    ("name", "arguments", "options", "message"),
    [
        ("solve", ["north-sea-network"], {"limit_calls": "no"}, "limit_calls is 'no'. Give True or False"),
        ("solve", ["north-sea-network"], {"workers": 1.5}, "Give a whole number"),
        ("solve", ["one-vessel"], {"timelimit": 5}, "Did you mean 'time_limit'"),
        ("solve", ["one-vessel"], {"out": ""}, "out is ''. Give a path"),
        ("solve", ["one-vessel"], {"time_limit": True}, "Give a number"),
        ("plan", ["one-vessel"], {"seed": -1}, "from 0 to"),
        ("generate", ["one-vessel", None], {}, "encoding is None"),
        ("validate", ["one-vessel", 99], {}, "plan is 99. Give a path"),
        ("solve", ["format: 1\nkind: cargo\n"], {}, "Give a scenario, a path"),
        ("plan", [planning.Pddl("", "")], {}, "use `plan_pddl`"),
        ("random_scenario", [7], {}, "kind is 7"),
    ],
)
def test_misuse_is_named(name, arguments, options, message):
    with pytest.raises(planning.InputError, match=message):
        getattr(planning, name)(*arguments, **options)


def test_none_is_the_default_and_numpy_numbers_are_numbers():
    result = planning.plan("one-vessel", time_limit=None, seed=np.int64(3), memory_limit=np.int32(2000))
    assert json.loads(json.dumps(result.to_dict()))["status"] == "optimal"
    assert planning.random_scenario(seed=np.int64(3), vessels=None) == planning.random_scenario(seed=3)
