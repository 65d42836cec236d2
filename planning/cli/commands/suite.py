"""`linerplan suite`: a benchmark set, with optima and reference plans."""

from argparse import ArgumentParser, Namespace

import planning
from planning.cli.answers import Answer, say
from planning.cli.options import add_pddl_output, given_options
from planning.formats.text import counted


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME|FILE", help="a suite file, or {one of the suites}")
    parser.add_argument("--seeds", metavar="1,2", help="in place of those in the suite's file")
    parser.add_argument(
        "--encodings",
        "--encoding",
        metavar="E,F",
        help="of {encodings} (default: {default encodings})",
    )
    add_pddl_output(parser)


def run(arguments: Namespace) -> Answer:
    given = given_options(arguments, "encodings", "planner", "costs", "metric", "seeds")
    if "encodings" in given:
        given["encodings"] = given["encodings"].split(",")
    optima = planning.write_suite(
        arguments.name, arguments.out, tighten=not arguments.untightened, progress=say, **given
    )
    text = f"Wrote {counted(len(optima), 'instance')} to {arguments.out}. See its README.md."
    return Answer({"suite": arguments.name, "folder": arguments.out, "optima": optima}, text)
