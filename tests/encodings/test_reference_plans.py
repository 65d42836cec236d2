"""The solver's answer, written in each encoding, passes the real validators at the native cost."""

import pytest

from planning.jobs.instance import Instance
from planning.repositioning.itinerary import Kind
from planning.status import Status
from tests.support.encodings import (
    EPSILON,
    every_encoding,
    feasible_instances,
    needs_val,
    reference_plan,
    task_for,
    val_verdict,
)
from tests.support.scenarios import PUBLIC_OPTIMA, SHARED, needs_shared

COUNT = 24


def assert_accepted(task, epsilon=EPSILON):
    result = task.check(reference_plan(task), epsilon)
    optimum = task.instance.solution.optimum
    assert result.status is Status.OPTIMAL, (task.instance.scenario.name, result.errors, result.notes)
    assert result.cost == pytest.approx(optimum, abs=0.005)
    for check in result.validators:
        assert check.valid, check
        assert check.metric == pytest.approx(optimum, abs=task.encoding.metric_bound())


def test_the_random_scenarios_use_every_kind_of_move_and_a_finer_clock():
    instances = feasible_instances(COUNT)
    kinds = {step.kind for each in instances for route in each.solution.itinerary.values() for step in route}
    assert kinds == set(Kind)
    assert len({task_for(each, "forward").encoding.clock.scale for each in instances}) > 1


@every_encoding
def test_tightened_pddl_keeps_the_optimal_plan(encoding):
    for instance in feasible_instances(COUNT):
        assert_accepted(task_for(instance, encoding, tighten=True))


@needs_val
@every_encoding
def test_untightened_pddl_takes_the_same_plan_at_the_largest_epsilon(encoding):
    for instance in feasible_instances(COUNT):
        task = task_for(instance, encoding)
        verdict = val_verdict(task.encoding.render(tighten=False), reference_plan(task), 0.01)
        assert verdict.valid, (instance.scenario.name, verdict)
        assert verdict.metric == pytest.approx(instance.solution.optimum, abs=task.encoding.metric_bound())


@every_encoding
@pytest.mark.parametrize("name", ["one-vessel", "two-vessels", "intra-wcsa"])
def test_examples(name, encoding):
    assert_accepted(task_for(Instance(name), encoding, tighten=True))


@needs_shared
@every_encoding
@pytest.mark.parametrize("file", ["worked-example.yaml", *(f"{name}.json" for name in PUBLIC_OPTIMA)])
def test_public_instances(file, encoding):
    assert_accepted(task_for(Instance(SHARED / file), encoding, tighten=True))
