"""How a solver's or planner's run ended."""

from enum import StrEnum


class Status(StrEnum):
    """The `status` of a result. Each member equals its text.

    Attributes:
        OPTIMAL: A valid answer, which a native solver has proved the best.
        SOLVED: A valid answer.
        INFEASIBLE: A native solver has proved that there is no answer.
        NO_PLAN: The planner or solver ended without one.
        TIMEOUT: It reached the time limit without one.
        OUT_OF_MEMORY: It reached the memory limit without one.
        UNSUPPORTED: The planner could not read the PDDL, or lacks a feature of it.
        INVALID_PLAN: The plan or solution breaks a rule.
        DISPUTED: The validators disagree about the plan.
        CRASHED: The planner crashed, or no validator could judge the plan.
    """

    OPTIMAL = "optimal"
    SOLVED = "solved"
    INFEASIBLE = "infeasible"
    NO_PLAN = "no_plan"
    TIMEOUT = "timeout"
    OUT_OF_MEMORY = "out_of_memory"
    UNSUPPORTED = "unsupported"
    INVALID_PLAN = "invalid_plan"
    DISPUTED = "disputed"
    CRASHED = "crashed"
