"""unified-planning's problems and plans as PDDL text.

The library is an extra. It is imported only once a caller has given one of its objects.

Its `PDDLWriter` is made for planners, and drops or rounds some things that a verdict depends on.
Here each of those is either kept, or refused with an `InputError`.
"""

import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple, TextIO

from planning.errors import InputError
from planning.formats.text import decimal, listed

# Features of a `ProblemKind` that the writer would leave out, or write in something other than
# PDDL, and what a message calls each.
_BEYOND_PDDL = {
    "HIERARCHICAL": "hierarchical tasks",
    "CONTINGENT": "sensing or an uncertain initial state",
    "ACTION_BASED_MULTI_AGENT": "agents",
    "SCHEDULING": "scheduling activities",
    "TAMP": "motion constraints",
    "SIMULATED_EFFECTS": "simulated effects",
    "DISCRETE_TIME": "discrete time",
    "OVERSUBSCRIPTION": "an oversubscription metric",
    "TEMPORAL_OVERSUBSCRIPTION": "an oversubscription metric",
}
# Keywords of PDDL that the writer avoids only in some kinds of problem, or in none.
_ALWAYS_RESERVED = frozenset(
    {"assign", "duration", "preference", "is-violated"}
    | {"always", "always-within", "at-most-once", "hold-after", "hold-during"}
    | {"sometime", "sometime-after", "sometime-before", "within"}
)
# `_full_precision` changes a class of the library, which all threads share.
_NUMBER_FORMAT_LOCK = threading.Lock()
# A message quotes this many characters of a value of the wrong type.
_QUOTED_LENGTH = 60

_Renamer = Callable[[Any], str]
"""Gives the PDDL name of an action or an object."""


class _TimedAction(NamedTuple):
    """A step: an `ActionInstance`, with its start and duration where the plan has them."""

    start: Fraction | None
    instance: Any
    duration: Fraction | None


class _Name(NamedTuple):
    """The name of an action or of an object. One of each may have the same text."""

    is_object: bool
    text: str


def is_unified_problem(value: object) -> bool:
    """Whether `value` is a problem of unified-planning. This does not import the library."""
    return _inherits(value, "AbstractProblem")


def is_unified_plan(value: object) -> bool:
    """Whether `value` is a plan of unified-planning, or a planner's result.

    This does not import the library.
    """
    return _inherits(value, "Plan") or _inherits(value, "PlanGenerationResult")


def epsilon_of(problem: Any) -> float | None:
    """The least time between two events that a `Problem` asks for, if any. PDDL cannot state it."""
    epsilon = getattr(problem, "epsilon", None)
    return None if epsilon is None else float(epsilon)


def pddl_texts(problem: Any) -> tuple[str, str]:
    """The texts of the PDDL domain and the PDDL problem for a unified-planning `Problem`.

    Names become lower case, and those that PDDL does not allow are changed, as `PDDLWriter` does
    it. Numbers keep a double's precision. The bounds of a numeric type become conditions of the
    actions and of the goal.

    Raises:
        InputError: PDDL cannot state the problem.
    """
    with _refusing("problem"):
        writer = _writer_for(problem)
        _declare_constants(writer)
        with _full_precision():
            return writer.get_domain(), writer.get_problem()


def plan_text_of(plan: Any, problem: Any = None) -> str:
    """A unified-planning plan in the competition's format. Step n of the plan is on line n.

    Args:
        plan: A `Plan`, or the `PlanGenerationResult` that holds one. A partial-order plan gives
            one of its orders, an STN plan its earliest schedule, and a hierarchical plan its
            actions. Times keep a double's precision.
        problem: The `Problem` whose `pddl_texts` the plan is to be judged against, so that both
            use the same names. Leave it out for PDDL from anywhere else, such as the files that
            the problem was read from.

    Raises:
        InputError: There is no plan, or PDDL cannot state it.
    """
    if not is_unified_plan(plan):
        quoted = repr(plan)[:_QUOTED_LENGTH]
        raise InputError(f"The plan is {quoted}. Give a plan of unified-planning.")
    if problem is None:
        rename = _plain_names()
    else:
        with _refusing("problem"):
            rename = _names_in(_writer_for(problem))
    with _refusing("plan"):
        lines = [_step_text(action, rename) for action in _timed_actions(plan, problem)]
    return "".join(f"{line}\n" for line in lines)


def _inherits(value: object, class_name: str) -> bool:
    """`isinstance` for the library's class of this name, without importing the library."""
    for base in type(value).__mro__:
        if base.__name__ == class_name and base.__module__.startswith("unified_planning."):
            return True
    return False


@contextmanager
def _refusing(what: str) -> Iterator[None]:
    """Turn the library's errors into an `InputError` about `what`, the problem or the plan.

    The library raises all kinds, from its own exceptions to failed assertions.
    """
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        message = " ".join(str(argument) for argument in error.args)
        reason = " ".join(message.split()) or type(error).__name__
        raise InputError(f"unified-planning cannot write this {what} as PDDL: {reason}") from error


def _check_expressible(problem: Any) -> None:
    """Raise `InputError` unless this is a `Problem` that PDDL can state."""
    if not is_unified_problem(problem):
        quoted = repr(problem)[:_QUOTED_LENGTH]
        raise InputError(f"The problem is {quoted}. Give a `Problem` of unified-planning.")
    features = problem.kind.features
    beyond_pddl = {words for feature, words in _BEYOND_PDDL.items() if feature in features}
    if beyond_pddl:
        raise InputError(
            f"The problem has {listed(sorted(beyond_pddl))}, which PDDL cannot state. "
            "Give a problem without that."
        )


def _writer_for(problem: Any) -> Any:
    """A `PDDLWriter` that has already named the actions and objects.

    A plan can then use the same names, without the problem being written.
    """
    _check_expressible(problem)
    if "BOUNDED_TYPES" in problem.kind.features:
        problem = _with_bounds_as_conditions(problem)
    writer_class = _writer_class()
    writer = writer_class(
        problem,
        rewrite_bool_assignments=_can_rewrite_assignments(problem),
        # VAL misreads an action without its `:precondition` or `:condition`.
        empty_preconditions=True,
    )
    writer.pddl_keywords = writer.pddl_keywords | _ALWAYS_RESERVED
    for item in (*problem.actions, *problem.all_objects):
        writer._get_mangled_name(item)
    return writer


def _writer_class() -> Any:
    """Our subclass of `PDDLWriter`. It is defined here because the library is imported late."""
    from unified_planning.io import PDDLWriter

    class Writer(PDDLWriter):  # type: ignore[misc]
        def _write_untimed_effects(
            self, item: Any, converter: Any, out: TextIO, costs: dict[Any, Any]
        ) -> None:
            """An action without effects still has its cost, which `PDDLWriter` leaves out."""
            if item.effects:
                super()._write_untimed_effects(item, converter, out, costs)
                return
            cost = ""
            if item in costs:
                cost = f"(increase (total-cost) {converter.convert(costs[item])})"
            out.write(f"\n  :effect (and {cost})")

    return Writer


def _with_bounds_as_conditions(problem: Any) -> Any:
    """The problem with the bounds of its numeric types restated as conditions.

    The writer ignores a type's bounds, so a plan that oversteps them would be called valid.
    """
    from unified_planning.engines import CompilationKind
    from unified_planning.engines.compilers import BoundedTypesRemover

    result = BoundedTypesRemover().compile(problem, CompilationKind.BOUNDED_TYPES_REMOVING)
    return result.problem


def _can_rewrite_assignments(problem: Any) -> bool:
    """Whether the writer can be trusted to turn `p := formula` into two conditional effects.

    It garbles those of durative actions, and makes `p` true where the formula simplifies to false.
    """
    if problem.kind.has_continuous_time():
        return False
    for action in problem.actions:
        for effect in action.effects:
            if effect.value.simplify().is_false() and not effect.value.is_false():
                return False
    return True


def _declare_constants(writer: Any) -> None:
    """Make constants of the objects that action costs name, or neither file would declare them."""
    from unified_planning.io.pddl_writer import ObjectsExtractor

    extractor = ObjectsExtractor()
    writer._populate_domain_objects(extractor)
    for metric in writer.problem.quality_metrics:
        if not metric.is_minimize_action_costs():
            continue
        for action in writer.problem.actions:
            cost = metric.get_action_cost(action)
            if cost is None:
                raise InputError(
                    f"The action {action.name} has no cost. Give `MinimizeActionCosts` a default."
                )
            for user_type, objects in extractor.get(cost).items():
                writer.domain_objects.setdefault(user_type, set()).update(objects)


@contextmanager
def _full_precision() -> Iterator[None]:
    """Have the writer print numbers as `_number_text` does.

    By itself it rounds to ten digits, and prints `1e-05`, which is not PDDL. It offers no option
    for either.
    """
    from unified_planning.io.pddl_writer import ConverterToPDDLString

    with _NUMBER_FORMAT_LOCK:
        original = ConverterToPDDLString.convert_fraction
        ConverterToPDDLString.convert_fraction = staticmethod(_number_text)
        try:
            yield
        finally:
            ConverterToPDDLString.convert_fraction = original


def _number_text(number: Fraction) -> str:
    """The nearest double, which is all that a validator keeps of a number, as a plain decimal."""
    return decimal(float(number))


def _timed_actions(plan: Any, problem: Any) -> list[_TimedAction]:
    """The steps of any kind of plan that PDDL can state, or of a planner's result."""
    from unified_planning.plans import PlanKind

    if _inherits(plan, "PlanGenerationResult"):
        if plan.plan is None:
            raise InputError(
                f"The result of {plan.engine_name} holds no plan: its status is {plan.status.name}."
            )
        plan = plan.plan
    if plan.kind is PlanKind.HIERARCHICAL_PLAN:
        plan = plan.action_plan
    if plan.kind in (PlanKind.SEQUENTIAL_PLAN, PlanKind.PARTIAL_ORDER_PLAN):
        sequential = plan.convert_to(PlanKind.SEQUENTIAL_PLAN, problem)
        return [_TimedAction(None, instance, None) for instance in sequential.actions]
    if plan.kind is PlanKind.STN_PLAN and not plan.is_consistent():
        raise InputError(
            "The constraints of the STN plan contradict each other, so it has no schedule."
        )
    if plan.kind in (PlanKind.TIME_TRIGGERED_PLAN, PlanKind.STN_PLAN):
        timed = plan.convert_to(PlanKind.TIME_TRIGGERED_PLAN, problem)
        return [_TimedAction(*action) for action in timed.timed_actions]
    raise InputError(
        f"A {type(plan).__name__} cannot be written as a PDDL plan. "
        "Give a sequential, time-triggered, partial-order or STN plan."
    )


def _step_text(action: _TimedAction, rename: _Renamer) -> str:
    """A step in the competition's format, such as `2.5: (sail a b) [10]`."""
    text = _action_text(action.instance, rename)
    if action.start is not None:
        text = f"{_number_text(action.start)}: {text}"
    if action.duration is not None:
        text = f"{text} [{_number_text(action.duration)}]"
    return text


def _action_text(instance: Any, rename: _Renamer) -> str:
    """An `ActionInstance` in brackets, such as `(sail a b)`."""
    if instance.agent is not None:
        raise InputError(
            f"The step {instance} belongs to an agent, which a PDDL plan cannot state."
        )
    words = [rename(instance.action)]
    for argument in instance.actual_parameters:
        if not argument.is_object_exp():
            raise InputError(
                f"The step {instance} has the argument {argument}. In PDDL, arguments are objects."
            )
        words.append(rename(argument.object()))
    return f"({' '.join(words)})"


def _names_in(writer: Any) -> _Renamer:
    """A function that gives each action or object the name that `writer` has for it.

    They are matched by name, as a plan may come from a copy of the problem.
    """
    pddl_names: dict[_Name, str] = {
        _name_of(item): name for item, name in writer.otn_renamings.items()
    }
    taken = set(pddl_names.values())

    def rename(item: Any) -> str:
        name = pddl_names.get(_name_of(item))
        if name is not None:
            return name
        # The problem lacks it. The validator will say so, unless something else has that name.
        name = _legal_name(item)
        while name in taken:
            name += "_"
        return name

    return rename


def _plain_names() -> _Renamer:
    """A function that gives each action or object its own name, as far as PDDL allows it."""
    original_names: dict[_Name, str] = {}  # by their names in PDDL

    def rename(item: Any) -> str:
        original = _name_of(item)
        name = _legal_name(item)
        owner = original_names.setdefault(_Name(original.is_object, name), original.text)
        if owner != original.text:
            raise InputError(
                f"{owner!r} and {original.text!r} are both {name!r} in PDDL. "
                "Give the plan's `Problem` too."
            )
        return name

    return rename


def _name_of(item: Any) -> _Name:
    return _Name(is_object=_inherits(item, "Object"), text=item.name)


def _legal_name(item: Any) -> str:
    """The writer's rule for a name that is no keyword, and clashes with no other."""
    name = re.sub(r"[^0-9a-z_-]", "_", item.name.lower())
    if name[:1].isalpha():
        return name
    return f"o_{name}" if _inherits(item, "Object") else f"a_{name}"
