import pytest

from planning.planners.outcomes import Outcome, diagnose
from planning.status import Status


@pytest.mark.parametrize(
    ("log", "code", "outcome", "evidence"),
    [
        ("syntax error in line 3\nunsolvable", 0, Outcome.REJECTED_INPUT, "syntax error in line 3"),
        ("ADL is not supported\nunsolvable", 0, Outcome.UNSUPPORTED_FEATURE, "ADL is not supported"),
        ("Segmentation fault\nunsolvable", 0, Outcome.CRASH, "Segmentation fault"),
        ("Warning: Undeclared requirement :typing\nunsolvable", 1, Outcome.CLAIMED_UNSOLVABLE, "unsolvable"),
        ("unsolvable", -11, Outcome.CRASH, "killed by SIGSEGV after: unsolvable"),
        ("std::bad_alloc\nbye", -6, Outcome.MEMORY_LIMIT, "std::bad_alloc"),
        ("Traceback\nKeyError: 'a'", 1, Outcome.CRASH, "KeyError: 'a'"),
        ("working", 7, Outcome.CRASH, "exit status 7 after: working"),
        ("No plan found\nbye", 0, Outcome.GAVE_UP, "No plan found"),
        ("", 0, Outcome.GAVE_UP, None),
    ],
)
def test_the_first_cause_wins(log, code, outcome, evidence):
    assert diagnose(log, code, False, (), {}) == (outcome, evidence)


def test_a_plan_outweighs_a_claim_but_not_a_crash():
    assert diagnose("Problem Unsolvable", 0, True, (), {}) == (Outcome.FINISHED, None)
    assert diagnose("", 10, True, (), {10: Outcome.CLAIMED_UNSOLVABLE}) == (Outcome.FINISHED, None)
    assert diagnose("", -11, True, (), {}) == (Outcome.CRASH, "killed by SIGSEGV")


def test_no_claim_of_a_planner_counts_as_a_proof():
    assert {outcome.status for outcome in Outcome}.isdisjoint({Status.INFEASIBLE, Status.OPTIMAL, Status.SOLVED})
