"""How a solver's or planner's run ended."""

from enum import StrEnum


class Status(StrEnum):
    """The `status` of a result. `OPTIMAL` and `INFEASIBLE` are given only on a native solver's proof."""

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
