"""Which parts of PDDL a domain and problem use."""

from dataclasses import replace

import pytest

from planning.pddl.dialect import ESSENTIAL_FEATURES, Feature
from planning.pddl.features import features_used
from tests.planners.lamp import PLAIN, USING


def used(lamps):
    return features_used(lamps.domain, lamps.problem)


@pytest.mark.parametrize("feature", sorted(set(Feature) - ESSENTIAL_FEATURES))
def test_sees_each_feature_and_no_other(feature):
    needs_numbers = feature in (Feature.CONTINUOUS_EFFECTS, Feature.TIMED_INITIAL_FLUENTS)
    expected = {feature, Feature.NUMERIC_FLUENTS} if needs_numbers else {feature}
    assert used(USING[feature]) - ESSENTIAL_FEATURES == expected


def test_use_counts_and_requirements_do_not():
    assert used(replace(PLAIN, requirements=":adl :fluents :durative-actions")) == {Feature.SEQUENTIAL_PLANS}
    assert Feature.CONDITIONAL_EFFECTS in used(replace(USING["conditional-effects"], requirements=""))


def test_a_table_of_durations_is_not_numeric_planning():
    lamps = replace(PLAIN, durative=True, functions="(delay)", facts="(= (delay) 2)")
    domain = lamps.domain.replace("(= ?duration 2)", "(<= ?duration (delay))")
    assert features_used(domain, lamps.problem) == {Feature.DURATIVE_ACTIONS, Feature.DURATION_INEQUALITIES}


def test_a_bound_on_the_cost_is_numeric_planning():
    assert Feature.NUMERIC_FLUENTS in used(replace(USING["action-costs"], goal="(<= (total-cost) 4)"))


def test_text_that_cannot_be_parsed_still_shows_its_model_of_time():
    domain = replace(PLAIN, durative=True).domain.replace(":parameters", ":vars \0")[:-9]
    assert features_used(domain, PLAIN.problem) == {Feature.DURATIVE_ACTIONS}
