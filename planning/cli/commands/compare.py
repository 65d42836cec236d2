"""`linerplan compare`: start, resume or add to an experiment."""

from argparse import ArgumentParser, Namespace

import planning
from planning.cli import options
from planning.cli.answers import INTERRUPTED, YES, Answer, say
from planning.cli.console.report import describe_report
from planning.cli.options import given_options
from planning.experiments.executors import EXECUTORS
from planning.experiments.tracks import Track
from planning.runtime.limits import DEFAULT_OUTPUT_LIMIT


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "inputs",
        nargs="*",
        metavar="INPUT",
        help="scenarios, suites ({suites}), PDDL problems, folders of those, or an experiment file",
    )
    parser.add_argument(
        "--planners", metavar="A,B", help="names or planner files (default: all that are installed)"
    )
    parser.add_argument(
        "--encodings", metavar="E,F", help="of {encodings} (default: {default encodings})"
    )
    options.add_dialect(parser)
    parser.add_argument(
        "--seeds", metavar="1,2", help="the seeds themselves, not their number (default: 1)"
    )
    parser.add_argument(
        "--track",
        choices=[track.value for track in Track],
        help="use the limits and the ranking of one of the competitions' tracks",
    )
    options.add_planner_limits(parser)
    parser.add_argument(
        "--output-limit",
        type=int,
        metavar="MB",
        help=f"of its log (default: {DEFAULT_OUTPUT_LIMIT})",
    )
    options.add_untightened(parser)
    options.add_validator(parser)
    parser.add_argument(
        "--references",
        metavar="FILE.csv",
        help="known values for PDDL problems, in the columns instance, and optimum or cost",
    )
    options.add_questions(parser)
    parser.add_argument(
        "--workers", type=int, metavar="N", help="runs at a time (default: one for each core)"
    )
    parser.add_argument("--executor", choices=EXECUTORS, default="local", help="(default: local)")
    parser.add_argument(
        "--slurm",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="an option of sbatch, such as partition=short; may be repeated",
    )
    parser.add_argument("--out", metavar="DIR", required=True, help="the experiment's folder")


def run(arguments: Namespace) -> Answer:
    report = planning.compare(
        arguments.inputs,
        out=arguments.out,
        # Without the flag, None keeps what the experiment has stored.
        tighten=False if arguments.untightened else None,
        stop_at_optimum=False if arguments.run_to_limit else None,
        slurm=_sbatch_options(arguments.slurm),
        progress=say,
        **given_options(arguments, "planners", "encodings", "seeds"),
        **given_options(arguments, "time_limit", "memory_limit", "output_limit"),
        **given_options(arguments, "costs", "metric", "validator", "workers", "executor"),
        **given_options(arguments, "track", "references", "versus", "columns"),
    )
    code = INTERRUPTED if report.unfinished else YES
    return Answer(report.to_dict(), describe_report(report), code)


def _sbatch_options(assignments: list[str]) -> dict[str, str]:
    """The values by key, from words like `partition=short` or `--partition=short`."""
    values = {}
    for assignment in assignments:
        key, _, value = assignment.partition("=")
        values[key.lstrip("-")] = value
    return values
