"""unified-planning's problems and plans as PDDL text.

The library is an extra. It is imported only once a caller has given one of its objects.

Its `PDDLWriter` is made for planners, and drops or rounds some things that a verdict depends on. Here each of those
is either kept, or refused with an `InputError`.
"""

import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TextIO

from planning.errors import InputError
from planning.formats.text import decimal, listed

# Features of a `ProblemKind` that the writer would leave out, or write in a language other than PDDL.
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
_NUMBER_FORMAT_LOCK = threading.Lock()


def is_unified_problem(value: object) -> bool:
    """Whether `value` is one of unified-planning's problems. This does not import the library."""
    return _inherits(value, "AbstractProblem")


def is_unified_plan(value: object) -> bool:
    """Whether `value` is one of unified-planning's plans, or a planner's result. This does not import the library."""
    return _inherits(value, "Plan") or _inherits(value, "PlanGenerationResult")


def epsilon_of(problem: Any) -> float | None:
    """The least time between two events that a unified-planning `Problem` asks for, if any. PDDL cannot state it."""
    epsilon = getattr(problem, "epsilon", None)
    return None if epsilon is None else float(epsilon)


def pddl_texts(problem: Any) -> tuple[str, str]:
    """The texts of the PDDL domain and the PDDL problem for a unified-planning `Problem`.

    Names become lower case, and those that PDDL does not allow are changed, as `PDDLWriter` does it. Numbers keep a
    double's precision. The bounds of a numeric type become conditions of the actions and of the goal.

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
        plan: A `Plan`, or the `PlanGenerationResult` that holds one. A partial-order plan gives one of its orders,
            an STN plan its earliest schedule, and a hierarchical plan its actions. Times keep a double's precision.
        problem: The `Problem` whose `pddl_texts` the plan is to be judged against, so that both use the same names.
            Leave it out for PDDL from anywhere else, such as the files that the problem was read from.

    Raises:
        InputError: There is no plan, or PDDL cannot state it.
    """
    if not is_unified_plan(plan):
        raise InputError(f"The plan is {repr(plan)[:60]}. Give a plan of unified-planning.")
    if problem is None:
        rename = _plain_names()
    else:
        with _refusing("problem"):
            rename = _names_in(_writer_for(problem))
    lines = []
    with _refusing("plan"):
        for start, instance, duration in _timed_actions(plan, problem):
            line = _action_text(instance, rename)
            if start is not None:
                line = f"{_number_text(start)}: {line}"
            if duration is not None:
                line = f"{line} [{_number_text(duration)}]"
            lines.append(f"{line}\n")
    return "".join(lines)


def _inherits(value: object, class_name: str) -> bool:
    bases = type(value).__mro__
    return any(
        base.__name__ == class_name and base.__module__.startswith("unified_planning.")
        for base in bases
    )


@contextmanager
def _refusing(what: str) -> Iterator[None]:
    """Turns the library's refusals into ours. It raises all kinds, from its own exceptions to failed assertions."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        reason = " ".join(" ".join(map(str, error.args)).split()) or type(error).__name__
        raise InputError(f"unified-planning cannot write this {what} as PDDL: {reason}") from error


def _writer_for(problem: Any) -> Any:
    """A `PDDLWriter` that has named the actions and objects already, so plans can share them without any writing."""
    if not is_unified_problem(problem):
        raise InputError(
            f"The problem is {repr(problem)[:60]}. Give a `Problem` of unified-planning."
        )
    features = problem.kind.features
    if beyond := sorted({words for feature, words in _BEYOND_PDDL.items() if feature in features}):
        raise InputError(
            f"The problem has {listed(beyond)}, which PDDL cannot state. Give a problem without that."
        )
    if "BOUNDED_TYPES" in features:
        problem = _with_bounds_as_conditions(problem)
    writer = _writer_class()(
        problem,
        rewrite_bool_assignments=_can_rewrite_assignments(problem),
        empty_preconditions=True,  # VAL misreads an action without its `:precondition` or `:condition`.
    )
    writer.pddl_keywords = writer.pddl_keywords | _ALWAYS_RESERVED
    for item in (*problem.actions, *problem.all_objects):
        writer._get_mangled_name(item)
    return writer


def _writer_class() -> Any:
    from unified_planning.io import PDDLWriter

    class Writer(PDDLWriter):  # type: ignore[misc]
        def _write_untimed_effects(
            self, item: Any, converter: Any, out: TextIO, costs: dict[Any, Any]
        ) -> None:
            """An action without effects still has its cost, which `PDDLWriter` leaves out."""
            if item.effects:
                super()._write_untimed_effects(item, converter, out, costs)
            else:
                cost = (
                    f"(increase (total-cost) {converter.convert(costs[item])})"
                    if item in costs
                    else ""
                )
                out.write(f"\n  :effect (and {cost})")

    return Writer


def _with_bounds_as_conditions(problem: Any) -> Any:
    """The writer ignores a type's bounds, so a plan that oversteps them would be called valid."""
    from unified_planning.engines import CompilationKind
    from unified_planning.engines.compilers import BoundedTypesRemover

    return BoundedTypesRemover().compile(problem, CompilationKind.BOUNDED_TYPES_REMOVING).problem


def _can_rewrite_assignments(problem: Any) -> bool:
    """Whether the writer can be trusted to turn `p := formula` into two conditional effects.

    It garbles those of durative actions, and makes `p` true where the formula simplifies to false.
    """
    if problem.kind.has_continuous_time():
        return False
    values = (effect.value for action in problem.actions for effect in action.effects)
    return not any(value.simplify().is_false() and not value.is_false() for value in values)


def _declare_constants(writer: Any) -> None:
    """Makes constants of the objects that action costs name. The writer would declare them in neither file."""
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
    """Has the writer print numbers as `_number_text` does.

    By itself it rounds to ten digits, and prints `1e-05`, which is not PDDL. It offers no option for either.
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


def _timed_actions(plan: Any, problem: Any) -> list[tuple[Fraction | None, Any, Fraction | None]]:
    """The start, `ActionInstance` and duration of each step."""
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
        return [
            (None, instance, None)
            for instance in plan.convert_to(PlanKind.SEQUENTIAL_PLAN, problem).actions
        ]
    if plan.kind is PlanKind.STN_PLAN and not plan.is_consistent():
        raise InputError(
            "The constraints of the STN plan contradict each other, so it has no schedule."
        )
    if plan.kind in (PlanKind.TIME_TRIGGERED_PLAN, PlanKind.STN_PLAN):
        return list(plan.convert_to(PlanKind.TIME_TRIGGERED_PLAN, problem).timed_actions)
    raise InputError(
        f"A {type(plan).__name__} cannot be written as a PDDL plan. "
        "Give a sequential, time-triggered, partial-order or STN plan."
    )


def _action_text(instance: Any, rename: Callable[[Any], str]) -> str:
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


def _names_in(writer: Any) -> Callable[[Any], str]:
    """Gives each action or object the name that `writer` has for it.

    They are matched by name, as a plan may come from a copy of the problem.
    """
    names: dict[tuple[bool, str], str] = {
        _identity(item): name for item, name in writer.otn_renamings.items()
    }
    taken = set(names.values())

    def rename(item: Any) -> str:
        if (name := names.get(_identity(item))) is not None:
            return name
        # The problem lacks it. The validator will say so, provided that the name is not something else's.
        name = _legal_name(item)
        while name in taken:
            name += "_"
        return name

    return rename


def _plain_names() -> Callable[[Any], str]:
    """Gives each action or object its own name, as far as PDDL allows it."""
    owners: dict[tuple[bool, str], str] = {}

    def rename(item: Any) -> str:
        is_object, own_name = _identity(item)
        name = _legal_name(item)
        owner = owners.setdefault((is_object, name), own_name)
        if owner != own_name:
            raise InputError(
                f"{owner!r} and {own_name!r} are both {name!r} in PDDL. Give the plan's `Problem` too."
            )
        return name

    return rename


def _identity(item: Any) -> tuple[bool, str]:
    """Whether it is an object rather than an action, and its name."""
    return _inherits(item, "Object"), item.name


def _legal_name(item: Any) -> str:
    """The writer's rule for a name that is no keyword, and clashes with no other."""
    name = re.sub(r"[^0-9a-z_-]", "_", item.name.lower())
    if name[:1].isalpha():
        return name
    return f"o_{name}" if _inherits(item, "Object") else f"a_{name}"
