"""Arguments that several commands share. `name_lists` fills in the `{…}` of their help."""

from argparse import ArgumentParser, Namespace
from typing import Any

from planning.runtime.limits import DEFAULT_MEMORY_LIMIT, DEFAULT_TIME_LIMIT


def given_options(arguments: Namespace, *names: str) -> dict[str, Any]:
    """Those of the named options that have a value, to pass on as keyword arguments."""
    values = {name: getattr(arguments, name) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def add_scenario(parser: ArgumentParser) -> None:
    """Add the scenario to read."""
    parser.add_argument(
        "scenario", metavar="SCENARIO", help="a YAML or JSON file, or an example: {examples}"
    )


def add_scenario_out(parser: ArgumentParser) -> None:
    """Add `--out`, for a command that makes a scenario."""
    parser.add_argument(
        "--out", metavar="FILE", required=True, help="the scenario to write: .yaml or .json"
    )


def add_pddl_output(parser: ArgumentParser) -> None:
    """Add the options of a command that writes PDDL into a folder."""
    parser.add_argument(
        "--planner", metavar="P", help="write this planner's dialect (default: full PDDL)"
    )
    add_dialect(parser)
    add_untightened(parser)
    parser.add_argument("--out", metavar="DIR", required=True, help="the folder to write to")


def add_dialect(parser: ArgumentParser) -> None:
    """Add `--costs` and `--metric`."""
    parser.add_argument(
        "--costs",
        metavar="DIALECT",
        help="the costs that the PDDL shows: {costs} (default: the planner's, or full)",
    )
    parser.add_argument("--metric", metavar="M", help="what to minimise: {metrics}")


def add_plan_dialect(parser: ArgumentParser) -> None:
    """Add `--costs`, for a command that writes a plan."""
    parser.add_argument(
        "--costs", metavar="DIALECT", help="that plan's dialect; only exact differs from full"
    )


def add_untightened(parser: ArgumentParser) -> None:
    """Add `--untightened`."""
    parser.add_argument(
        "--untightened",
        action="store_true",
        help="keep every call, slot and leg in the PDDL, useful or not",
    )


def add_validator(parser: ArgumentParser) -> None:
    """Add `--validator`."""
    parser.add_argument(
        "--validator",
        metavar="NAME",
        help="whose verdict counts: {validators} (default: all that can tell, which must agree)",
    )


def add_planner_limits(parser: ArgumentParser) -> None:
    """Add the options that say when a planner is stopped."""
    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"the planner's wall time (default: {DEFAULT_TIME_LIMIT:g})",
    )
    parser.add_argument(
        "--memory-limit",
        type=int,
        metavar="MB",
        help=f"of all its processes (default: {DEFAULT_MEMORY_LIMIT})",
    )
    parser.add_argument(
        "--run-to-limit", action="store_true", help="do not stop the planner at an optimal plan"
    )


def add_questions(parser: ArgumentParser) -> None:
    """Add the options that set two configurations against each other in a report."""
    parser.add_argument(
        "--versus",
        metavar="A,B",
        help="set two configurations against each other, each as PLANNER or PLANNER/ENCODING",
    )
    parser.add_argument(
        "--columns",
        metavar="X,Y",
        help="the columns of runs.csv on which they are compared (default: first_plan_seconds)",
    )


def add_picture(parser: ArgumentParser) -> None:
    """Add `--picture`."""
    parser.add_argument("--picture", metavar="FILE.svg", help="draw the answer")
