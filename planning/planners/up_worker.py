"""Run as a script: a unified-planning engine on domain.pddl and problem.pddl.

Plans go to the files plan.1, plan.2, …, and the exit status says how the search ended.
unified-planning is imported inside the functions, as linerplan imports this module's constants.
Imports, parsing and conversion are setup: the SECONDS count from when the engine has its problem.

`up_worker.py solve ENGINE SECONDS [--final-value]` plans.
`up_worker.py describe` prints, as JSON, what each engine supports.
"""

import gc
import json
import math
import os
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import IO, Any

# Exit statuses.
REJECTED = 20
UNSUPPORTED = 21
UNSOLVABLE = 22
GAVE_UP = 23
OUT_OF_MEMORY = 24
OUT_OF_TIME = 25

NOTE = "linerplan note: "  # begins a line of the log that the result repeats
FINAL_VALUE = "--final-value"  # minimise total-cost as a fluent, not as action costs
METRIC_LEFT_OUT = "Left out: the metric, which this engine cannot take."
ENGINE_TIME = "Engine's own time: "  # begins a line of the log, and is followed by seconds
HELD_BACK = "The last plan was held back since: "  # likewise

_START_FILE = ".planner-start"  # as in supervisor.py, which this script cannot import
# The method with which an engine's wrapper converts the problem, by the wrapper's package.
_CONVERTERS = {"up_tamer": "_convert_problem", "up_aries": "_prepare_solving"}
_ARIES_SOLVED_DEPTH = b"==== Worker"  # heads its statistics, once it has a depth's best plan
_RELAY_PATIENCE = 0.5  # seconds to wait for the end of its log
_RECONNECT_OPTIONS = [("grpc.initial_reconnect_backoff_ms", 100)]
_ARIES_MIN_HORIZON = 5_000_000
_ARIES_MAX_HORIZON = 50_000_000  # it counts tenths in 32 bits, and keeps two of those
_METRIC_FEATURES = {"ACTIONS_COST", "FINAL_VALUE", "MAKESPAN", "PLAN_LENGTH"}
# Exit statuses by the status of the engine's last result. Any other is a success.
_EXITS = {
    "UNSOLVABLE_PROVEN": UNSOLVABLE,
    "UNSOLVABLE_INCOMPLETELY": GAVE_UP,
    "TIMEOUT": OUT_OF_TIME,
    "MEMOUT": OUT_OF_MEMORY,
    "UNSUPPORTED_PROBLEM": UNSUPPORTED,
    "INTERNAL_ERROR": 1,
}


class _UnsupportedError(Exception):
    """The engine cannot take this problem. The message says why."""


class _Clock:
    """The engine's time limit, which runs from the end of setup.

    Attributes:
        limit: The limit, in seconds.
        last_solved: The seconds at which Aries's log last showed that it had a plan.
    """

    def __init__(self, limit: float) -> None:
        self.limit = limit
        self.last_solved: float | None = None
        self._started = math.inf

    def start(self) -> None:
        """End the setup, and tell the supervisor so."""
        gc.freeze()  # The engine is not charged for collecting what the setup made.
        gc.enable()
        self._started = time.monotonic()
        _write_atomically(_START_FILE, json.dumps([self._started, time.process_time()]))

    @property
    def seconds(self) -> float:
        """The seconds since the end of setup."""
        return time.monotonic() - self._started


def is_aries(name: str) -> bool:
    """Whether the engine of this name is one of Aries's configurations."""
    return name.startswith("aries")


def describe() -> dict[str, list[str]]:
    """The features that each installed planning engine declares, by the engine's name."""
    factory = _factory()
    features = {}
    for name in factory.engines:
        if "[" in name:  # a meta-engine, wrapped around another
            continue
        engine = factory.engine(name)
        if engine.is_oneshot_planner() or engine.is_anytime_planner():
            features[name] = sorted(engine.supported_kind().features)
    return features


def solve(name: str, seconds: float, *, final_value: bool) -> int:
    """Run an engine on the PDDL in the current folder, and write its plans there.

    Args:
        name: The engine's name in unified-planning.
        seconds: Its time limit.
        final_value: Whether to minimise total-cost as a fluent, not as action costs.

    Returns:
        The exit status.
    """
    gc.disable()  # The setup makes millions of objects, and little garbage.
    engine = _engine_named(name)
    reader = _pddl_reader()
    try:
        domain_text = _read_pddl("domain.pddl", final_value=final_value)
        problem_text = _read_pddl("problem.pddl", final_value=final_value)
        problem = reader.parse_problem_string(domain_text, problem_text)
    except Exception as error:  # Its parsers raise all kinds.
        reason = " ".join(str(error).split())
        print(f"unified-planning could not parse the PDDL: {reason[:250]}")
        return REJECTED

    try:
        _set_aries_horizon(problem, name)
        problem = _adapted(problem, engine, whole_numbers=is_aries(name))
        _require_support(problem, engine, name, final_value=final_value)
    except _UnsupportedError as error:
        print(error)
        return UNSUPPORTED

    return _search(engine, problem, name, _Clock(seconds))


def _search(engine: Any, problem: Any, name: str, clock: _Clock) -> int:
    """Write the plans that the engine finds within its time. Returns the exit status."""
    status = "UNSOLVABLE_INCOMPLETELY"
    last_plan = None
    for number, result in enumerate(_results(engine, problem, clock), start=1):
        if _is_late(result, clock, name):
            return OUT_OF_TIME
        status = result.status.name
        plan = None if result.plan is None else _plan_text(result.plan)
        if plan is not None and plan != last_plan:
            _write_atomically(f"plan.{number}", plan)
            last_plan = plan
            if status == "TIMEOUT" and clock.last_solved is not None:
                _say(f"{HELD_BACK}{clock.last_solved:.3f}")
        for message in result.log_messages or ():
            _say(message.message)
        seconds = _engine_seconds(result)
        if seconds is not None:
            _say(f"{ENGINE_TIME}{min(seconds, clock.limit):.6f}")
        _say(f"{name}: {status}")
    return _EXITS.get(status, 0)


def _say(line: str) -> None:
    """Print a line in one piece, as the engine may be printing too."""
    print(line + "\n", end="", flush=True)


def _engine_seconds(result: Any) -> float | None:
    """How long the engine says that it had run when it gave a result."""
    seconds = (result.metrics or {}).get("engine_internal_time")
    return None if seconds is None else float(seconds)


def _is_late(result: Any, clock: _Clock, name: str) -> bool:
    """Whether the engine found this result after its time limit.

    Aries dates the plans that it reports as it goes. Its last result comes after the limit, but
    holds the best plan from before it, which it may not have reported.
    """
    if clock.seconds <= clock.limit:
        return False
    if not is_aries(name):
        return True
    if result.status.name == "TIMEOUT":
        return False
    return (_engine_seconds(result) or math.inf) > clock.limit


def _pddl_reader() -> Any:
    """unified-planning's reader, without the parser's cache, which only slows its grammar down."""
    import pyparsing
    from unified_planning.io import PDDLReader

    reader = PDDLReader()
    pyparsing.ParserElement.disable_memoization()
    return reader


def _forget_other_engines(name: str) -> None:
    """Keep unified-planning from importing every planner that is installed, which takes seconds."""
    from unified_planning.engines.factory import DEFAULT_ENGINES

    packages = {each: module.partition(".")[0] for each, (module, _) in DEFAULT_ENGINES.items()}
    if name not in packages and name != "tempest":
        return  # It is from the user's settings, and may build on any other.
    for other, package in packages.items():
        if package not in ("unified_planning", packages.get(name)):
            del DEFAULT_ENGINES[other]


def _factory() -> Any:
    """unified-planning's registry of engines."""
    from unified_planning.environment import get_environment

    environment = get_environment()
    environment.credits_stream = None
    environment.error_used_name = False  # Benchmarks do give a type and a predicate one name.
    return environment.factory


def _engine_named(name: str) -> Any:
    """The class of an engine."""
    _forget_other_engines(name)
    factory = _factory()
    if name == "tempest":
        # It does not register itself. Its default optimal engine grounds the problem first, and
        # on our lifted domains the grounder of unified-planning 1.3 crashes.
        factory.add_engine(name, "tempest.engine", "TempestLiftedAbstractStep")
    return factory.engine(name)


def _read_pddl(file_name: str, *, final_value: bool) -> str:
    text = Path(file_name).read_text(encoding="utf-8-sig")
    if final_value:
        # By this name it would be read as action costs, which Aries takes only if they are
        # plain numbers.
        return text.replace("(total-cost)", "(cost_so_far)")
    return text


def _set_aries_horizon(problem: Any, name: str) -> None:
    """Let Aries plan to twice the time of the last timed literal.

    Past its horizon, which by default is too short for hours in hundredths, it says "unsolvable".
    """
    horizon = _ARIES_MIN_HORIZON
    for timing in problem.timed_effects:
        horizon = max(horizon, 2 * math.ceil(timing.delay))
    if is_aries(name) and horizon > _ARIES_MAX_HORIZON:
        raise _UnsupportedError(f"Aries does not support times beyond {_ARIES_MAX_HORIZON // 2}")
    os.environ.setdefault("ARIES_PLANNING_HORIZON", str(horizon))


def _undeclared_features(problem: Any, engine: Any) -> set[str]:
    """The features that the problem uses and the engine does not declare."""
    return set(problem.kind.features) - set(engine.supported_kind().features)


def _require_support(problem: Any, engine: Any, name: str, *, final_value: bool) -> None:
    """Raise `_UnsupportedError` if the problem uses a feature that the engine lacks."""
    unsupported = _undeclared_features(problem, engine)
    if final_value:
        # Adding a static fluent to another counts as general numeric planning, which Aries does
        # not declare.
        unsupported.discard("GENERAL_NUMERIC_PLANNING")
    if unsupported and not engine.supports(problem.kind):
        raise _UnsupportedError(f"{name} does not support {', '.join(sorted(unsupported))}")


def _adapted(problem: Any, engine: Any, *, whole_numbers: bool) -> Any:
    """The problem without what the engine refuses and no valid plan depends on."""
    if "UNDEFINED_INITIAL_NUMERIC" in _undeclared_features(problem, engine):
        print("Undefined numbers are set to 0.")
        zero = problem.environment.expression_manager.Int(0)
        for fluent in problem.fluents:
            if not fluent.type.is_bool_type():
                problem.fluents_defaults[fluent] = zero

    refused = _refused_features(problem, engine, whole_numbers=whole_numbers)
    if any(_concerns_metric(feature) for feature in refused):
        print(NOTE + METRIC_LEFT_OUT)
        problem.clear_quality_metrics()

    # The protobuf form has no words for continuous change, which no retyping would make
    # acceptable.
    if whole_numbers and not any(_is_continuous(feature) for feature in refused):
        return _with_integer_types(problem)
    return problem


def _refused_features(problem: Any, engine: Any, *, whole_numbers: bool) -> set[str]:
    """The features that the engine cannot take, even once real types are made integers."""
    refused = _undeclared_features(problem, engine)
    if whole_numbers:
        refused = {feature for feature in refused if not feature.startswith("REAL_")}
        # Aries declares costs that are fluents, and fails on them.
        for feature in problem.kind.features:
            if feature.endswith("FLUENTS_IN_ACTIONS_COST"):
                refused.add(feature)
    return refused


def _concerns_metric(feature: str) -> bool:
    return feature in _METRIC_FEATURES or feature.endswith("ACTIONS_COST")


def _is_continuous(feature: str) -> bool:
    return "CONTINUOUS_EFFECTS" in feature or feature in ("PROCESSES", "EVENTS")


def _with_integer_types(problem: Any) -> Any:
    """The problem with integers for reals: PDDL has only real numbers, and Aries only whole ones.

    It goes through the protobuf form, in which every type can be changed at once.
    """
    from unified_planning.grpc.proto_reader import ProtobufReader
    from unified_planning.grpc.proto_writer import ProtobufWriter

    message = ProtobufWriter().convert(problem)
    _retype_as_integers(message)
    return ProtobufReader().convert(message)


def _retype_as_integers(message: Any) -> None:
    """Make an integer of every real constant and type in a protobuf message, in place."""
    for field, value in message.ListFields():
        if field.name == "real":
            if value.denominator != 1:
                fraction = value.numerator / value.denominator
                raise _UnsupportedError(f"Aries does not support fractions, such as {fraction}")
            message.int = value.numerator
        elif value == "up:real":
            setattr(message, field.name, "up:integer")
        elif field.message_type:
            for part in _messages_in(value):
                _retype_as_integers(part)


def _messages_in(value: Any) -> list[Any]:
    """The messages in a protobuf field, which holds one, a map of them or a list of them."""
    if hasattr(value, "ListFields"):
        return [value]
    parts = value.values() if hasattr(value, "values") else value
    return [part for part in parts if hasattr(part, "ListFields")]


def _results(engine: Any, problem: Any, clock: _Clock) -> Iterator[Any]:
    """The engine's results as they come: several from an anytime search, else one."""
    with engine() as planner, ExitStack() as cleanup:
        planner.skip_checks = True  # The problem's kind has been checked.
        options = {}
        if is_aries(planner.name):
            _reconnect_quickly()
            log = cleanup.enter_context(_aries_log(clock))
            options = {"output_stream": log, "timeout": clock.limit}
        wants_anytime = problem.quality_metrics or not engine.is_oneshot_planner()
        _start_after_conversion(planner, clock)
        if engine.is_anytime_planner() and wants_anytime:
            yield from planner.get_solutions(problem, **options)
        else:
            yield planner.solve(problem, **options)


@contextmanager
def _aries_log(clock: _Clock) -> Iterator[IO[bytes]]:
    """A stream for Aries's output, which is copied to ours and sets `clock.last_solved`.

    Aries solves the problem with ever more copies of each action. If the end of one such depth
    overtakes the news of its best plan, it reports that plan only when its whole search ends.
    Its log still shows when the depth was solved.
    """
    reader, writer = os.pipe()

    def relay() -> None:
        with open(reader, "rb") as lines:
            for line in lines:
                if line.startswith(_ARIES_SOLVED_DEPTH):
                    clock.last_solved = clock.seconds
                os.write(sys.stdout.fileno(), line)

    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    try:
        with open(writer, "wb") as stream:
            yield stream
    finally:
        thread.join(_RELAY_PATIENCE)


def _reconnect_quickly() -> None:
    """Have gRPC try again soon, not after a second, if Aries's server is not yet listening."""
    import grpc  # type: ignore[import-untyped]

    grpc.insecure_channel = partial(grpc.insecure_channel, options=_RECONNECT_OPTIONS)


def _start_after_conversion(planner: Any, clock: _Clock) -> None:
    """Start the clock once the engine's wrapper has converted the problem.

    If we do not know where it does that, the clock starts now.
    """
    package = type(planner).__module__.partition(".")[0]
    method = _CONVERTERS.get(package)
    if method is None or not hasattr(planner, method):
        clock.start()
        return
    convert = getattr(planner, method)

    def convert_and_start(*arguments: Any, **options: Any) -> Any:
        setattr(planner, method, convert)  # The clock starts only once.
        converted = convert(*arguments, **options)
        clock.start()
        return converted

    setattr(planner, method, convert_and_start)


def _plan_text(plan: Any) -> str:
    """A temporal or sequential plan, as its file has it."""
    if hasattr(plan, "timed_actions"):
        lines = [_step_line(action, start, length) for start, action, length in plan.timed_actions]
    else:
        lines = [_step_line(action, start=None, duration=None) for action in plan.actions]
    return "".join(lines)


def _write_atomically(file_name: str, text: str) -> None:
    """Write a file that linerplan may read at any moment."""
    draft = Path("draft")
    draft.write_text(text, encoding="utf-8")
    draft.replace(file_name)


def _step_line(action: Any, start: Fraction | None, duration: Fraction | None) -> str:
    """One line of a plan: `start: (name arguments) [duration]`."""
    words = [action.action.name, *map(str, action.actual_parameters)]
    line = f"({' '.join(words)})"
    if start is not None:
        line = f"{_decimal(start)}: {line}"
    if duration is not None:
        line = f"{line} [{_decimal(duration)}]"
    return line + "\n"


def _decimal(number: Fraction) -> str:
    return f"{Decimal(number.numerator) / Decimal(number.denominator):.8f}"


def main(arguments: list[str]) -> int:
    """Carry out the command line that the module's docstring gives. Returns the exit status."""
    warnings.simplefilter("ignore")
    if arguments[0] == "describe":
        print(json.dumps(describe()))
        return 0
    _, name, seconds, *options = arguments
    return solve(name, float(seconds), final_value=FINAL_VALUE in options)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
