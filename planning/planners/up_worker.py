"""Run as a script: a unified-planning engine on domain.pddl and problem.pddl, with plans to plan.1, plan.2, …

`up_worker.py solve ENGINE SECONDS [--final-value]` plans.
`up_worker.py describe` prints, as JSON, what each engine supports.
"""

import json
import math
import os
import sys
import time
import warnings
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

REJECTED, UNSUPPORTED, UNSOLVABLE, GAVE_UP, OUT_OF_MEMORY, OUT_OF_TIME = range(20, 26)
NOTE = "linerplan note: "  # begins a line of the log that the result repeats
FINAL_VALUE = "--final-value"  # minimise total-cost as a fluent, not as action costs
METRIC_LEFT_OUT = "Left out: the metric, which this engine cannot take."
_ARIES_HORIZON = 50_000_000  # it counts tenths in 32 bits, and keeps two of those
_EXITS = {
    "UNSOLVABLE_PROVEN": UNSOLVABLE,
    "UNSOLVABLE_INCOMPLETELY": GAVE_UP,
    "TIMEOUT": OUT_OF_TIME,
    "MEMOUT": OUT_OF_MEMORY,
    "UNSUPPORTED_PROBLEM": UNSUPPORTED,
    "INTERNAL_ERROR": 1,
}


def describe() -> dict[str, list[str]]:
    factory = _factory()
    engines = {name: factory.engine(name) for name in factory.engines if "[" not in name}
    planners = {
        name: each
        for name, each in engines.items()
        if each.is_oneshot_planner() or each.is_anytime_planner()
    }
    return {name: sorted(engine.supported_kind().features) for name, engine in planners.items()}


def solve(name: str, deadline: float, *, final_value: bool) -> int:
    from unified_planning.io import PDDLReader

    factory = _factory()
    if name == "tempest":
        # It does not register itself. Its default optimal engine grounds the problem first, and on our lifted
        # domains the grounder of unified-planning 1.3 crashes.
        factory.add_engine(name, "tempest.engine", "TempestLiftedAbstractStep")
    engine = factory.engine(name)
    try:
        texts = [
            Path(file).read_text(encoding="utf-8-sig") for file in ("domain.pddl", "problem.pddl")
        ]
        if final_value:
            # By this name it would be read as action costs, which Aries takes only if they are plain numbers.
            texts = [text.replace("(total-cost)", "(cost_so_far)") for text in texts]
        problem = PDDLReader().parse_problem_string(*texts)
    except Exception as error:  # Its parsers raise all kinds.
        print(f"unified-planning could not parse the PDDL: {' '.join(str(error).split())[:250]}")
        return REJECTED
    # Past its horizon, which by default is too short for hours in hundredths, Aries says "unsolvable".
    horizon = max([5_000_000, *(2 * math.ceil(timing.delay) for timing in problem.timed_effects)])
    if name.startswith("aries") and horizon > _ARIES_HORIZON:
        print(f"Aries does not support times beyond {_ARIES_HORIZON // 2}")
        return UNSUPPORTED
    os.environ.setdefault("ARIES_PLANNING_HORIZON", str(horizon))
    problem = _adapted(problem, engine, whole_numbers=name.startswith("aries"))
    # Adding a static fluent to another counts as general numeric planning, which Aries does not declare.
    unsupported = _beyond(problem, engine) - (
        {"GENERAL_NUMERIC_PLANNING"} if final_value else set()
    )
    if unsupported and not engine.supports(problem.kind):
        print(f"{name} does not support {', '.join(sorted(unsupported))}")
        return UNSUPPORTED
    status = "UNSOLVABLE_INCOMPLETELY"
    for number, result in enumerate(_results(engine, problem, deadline), start=1):
        if result.plan is not None:
            Path("draft").write_text("".join(_lines(result.plan)), encoding="utf-8")
            Path("draft").replace(f"plan.{number}")
        status = result.status.name
        for message in result.log_messages or ():
            print(message.message)
        print(f"{name}: {status}", flush=True)
    return _EXITS.get(status, 0)


def _factory() -> Any:
    from unified_planning.environment import get_environment

    environment = get_environment()
    environment.credits_stream = None
    environment.error_used_name = False  # Benchmarks do give a type and a predicate one name.
    return environment.factory


def _beyond(problem: Any, engine: Any) -> set[str]:
    return set(problem.kind.features) - set(engine.supported_kind().features)


def _adapted(problem: Any, engine: Any, *, whole_numbers: bool) -> Any:
    """The problem without what the engine refuses and no valid plan depends on."""
    if "UNDEFINED_INITIAL_NUMERIC" in _beyond(problem, engine):
        print("Undefined numbers are set to 0.")
        zero = problem.environment.expression_manager.Int(0)
        problem.fluents_defaults.update(
            {each: zero for each in problem.fluents if not each.type.is_bool_type()}
        )
    metrics = {"ACTIONS_COST", "FINAL_VALUE", "MAKESPAN", "PLAN_LENGTH"}
    beyond = {
        each
        for each in _beyond(problem, engine)
        if not (whole_numbers and each.startswith("REAL_"))
    }
    if whole_numbers:  # Aries declares costs that are fluents, and fails on them.
        beyond |= {
            each for each in problem.kind.features if each.endswith("FLUENTS_IN_ACTIONS_COST")
        }
    if any(each in metrics or each.endswith("ACTIONS_COST") for each in beyond):
        print(NOTE + METRIC_LEFT_OUT)
        problem.clear_quality_metrics()
    # The protobuf form has no words for continuous change, which no retyping would make acceptable.
    continuous = any(
        "CONTINUOUS_EFFECTS" in each or each in ("PROCESSES", "EVENTS") for each in beyond
    )
    return _with_integer_types(problem) if whole_numbers and not continuous else problem


def _with_integer_types(problem: Any) -> Any:
    """PDDL has only real numbers, and Aries only whole ones. The protobuf form lets every type be changed at once."""
    from unified_planning.grpc.proto_reader import ProtobufReader
    from unified_planning.grpc.proto_writer import ProtobufWriter

    def retype(message: Any) -> None:
        for field, value in message.ListFields():
            if field.name == "real" and value.denominator != 1:
                print(
                    f"Aries does not support fractions, such as {value.numerator / value.denominator}"
                )
                sys.exit(UNSUPPORTED)
            elif field.name == "real":
                message.int = value.numerator
            elif value == "up:real":
                setattr(message, field.name, "up:integer")
            elif field.message_type:
                parts = (
                    [value]
                    if hasattr(value, "ListFields")
                    else value.values()
                    if hasattr(value, "values")
                    else value
                )
                for part in parts:
                    if hasattr(part, "ListFields"):
                        retype(part)

    message = ProtobufWriter().convert(problem)
    retype(message)
    return ProtobufReader().convert(message)


def _results(engine: Any, problem: Any, deadline: float) -> Iterator[Any]:
    with engine() as planner:
        planner.skip_checks = True  # The problem's kind has been checked.
        options: dict[str, Any] = {}
        if planner.name.startswith("aries"):
            # Its server often holds plans back until the search ends, so that must be before it is killed.
            left = deadline - time.monotonic()
            options = {
                "output_stream": sys.stdout,
                "timeout": max(0.1, left - min(1 + left / 10, 10)),
            }
        if engine.is_anytime_planner() and (
            problem.quality_metrics or not engine.is_oneshot_planner()
        ):
            yield from planner.get_solutions(problem, **options)
        else:
            yield planner.solve(problem, **options)


def _lines(plan: Any) -> Iterator[str]:
    steps = (
        plan.timed_actions
        if hasattr(plan, "timed_actions")
        else [(None, each, None) for each in plan.actions]
    )
    for start, action, duration in steps:
        words = " ".join([action.action.name, *map(str, action.actual_parameters)])
        moment = "" if start is None else f"{_decimal(start)}: "
        yield f"{moment}({words})" + ("" if duration is None else f" [{_decimal(duration)}]") + "\n"


def _decimal(number: Fraction) -> str:
    return f"{Decimal(number.numerator) / Decimal(number.denominator):.8f}"


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.argv[1] == "describe":
        print(json.dumps(describe()))
    else:
        sys.exit(
            solve(
                sys.argv[2],
                time.monotonic() + float(sys.argv[3]),
                final_value=FINAL_VALUE in sys.argv[4:],
            )
        )
