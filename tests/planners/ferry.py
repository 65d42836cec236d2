"""A ferry goes from a to c: directly for 9, or by way of b for 2 + 3. Small enough for every real planner."""

import pytest

from planning.pddl.dialect import Feature
from planning.planners.catalog import planner_named
from planning.planners.planner import Launch
from planning.planners.run import run_planner
from planning.runtime.limits import Limits

CLASSICAL_DOMAIN = """\
(define (domain ferry)
  (:requirements :strips :typing :action-costs)
  (:types port)
  (:predicates (moored ?p - port) (route ?p ?q - port))
  (:functions (fare ?p ?q - port) (total-cost))
  (:action sail
    :parameters (?p ?q - port)
    :precondition (and (moored ?p) (route ?p ?q))
    :effect (and (not (moored ?p)) (moored ?q) (increase (total-cost) (fare ?p ?q)))))
"""
TEMPORAL_DOMAIN = """\
(define (domain ferry)
  (:requirements :strips :typing :durative-actions :fluents)
  (:types port)
  (:predicates (moored ?p - port) (route ?p ?q - port))
  (:functions (fare ?p ?q - port) (total-cost))
  (:durative-action sail
    :parameters (?p ?q - port)
    :duration (= ?duration 10)
    :condition (and (at start (moored ?p)) (at start (route ?p ?q)))
    :effect (and (at start (not (moored ?p))) (at end (moored ?q)) (at end (increase (total-cost) (fare ?p ?q))))))
"""
PROBLEM = """\
(define (problem crossing) (:domain ferry)
  (:objects a b c d - port)
  (:init (moored a) (route a b) (route b c) (route a c)
    (= (fare a b) 2) (= (fare b c) 3) (= (fare a c) 9) (= (total-cost) 0))
  (:goal (and (moored c)))
  (:metric minimize (total-cost)))
"""
# Any plan will do, and there is just one, of two steps.
ONE_WAY = PROBLEM.replace(" (route a c)", "").replace("(:metric minimize (total-cost))", "")
UNSOLVABLE = ONE_WAY.replace("(moored c)", "(moored d)")
ALREADY_THERE = ONE_WAY.replace("(moored c)", "(moored a)")


def installed(name):
    planner = planner_named(name)
    if planner.locate() is None:
        pytest.skip(f"{name} is not installed")
    return planner


def domain_for(planner):
    return TEMPORAL_DOMAIN if Feature.DURATIVE_ACTIONS in planner.reads else CLASSICAL_DOMAIN


def run(planner, folder, problem=ONE_WAY, domain=None, watch=None, **limits):
    """The log is left in `folder / "log"`."""
    launch = Launch(Limits(**limits), threads=1, has_metric=":metric" in problem)
    return run_planner(planner, domain or domain_for(planner), problem, folder / "run", folder / "log", launch, watch)


def route(plan):
    """The ports that a plan calls at, such as "abc"."""
    steps = sorted(plan, key=lambda step: step.time or 0)
    return "".join([step.arguments[0] for step in steps[:1]] + [step.arguments[1] for step in steps])
