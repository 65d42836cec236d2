"""What a validator is, what it is asked, and what it answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from planning.pddl.plan import Plan, Step


@dataclass(frozen=True)
class Question:
    """Whether `plan`, which is in time order, solves the problem. `epsilon` is the tolerance of times and durations."""

    domain: str
    problem: str
    plan: Plan
    epsilon: float


@dataclass(frozen=True)
class Verdict:
    """One validator's answer.

    `valid` is None if it could not tell: it could not read or evaluate something, crashed, or took too long.
    """

    validator: str
    valid: bool | None
    metric: float | None = None
    message: str | None = None  # why it rejects or could not tell; with a valid plan, a warning
    step: Step | None = None  # that the message is about
    time: float | None = None  # at which the plan fails
    condition: str | None = None  # that does not hold
    values: Mapping[str, float | bool] = field(
        default_factory=dict
    )  # of the fluents in that condition
    too_close: bool = (
        False  # the message names two dependent steps that are less than epsilon apart
    )
    rejects_pddl: bool = False  # it cannot read the domain or the problem


@dataclass(frozen=True)
class Validator:
    """An external program that judges PDDL plans."""

    name: str
    installed: Callable[[], bool]
    check: Callable[
        [Question, Path], Verdict
    ]  # may write files into the empty folder that it is given
    distribution: str
    licence: str
    how_to_get: Callable[[], str]


class ValidatorFailed(Exception):
    """The validator crashed or hung."""
