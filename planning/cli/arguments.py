"""The commands and their options. This imports nothing heavy, so that `--help` is quick."""

import argparse
import re
from typing import Any, NoReturn

from planning.errors import InputError, suggestion
from planning.formats.text import listed
from planning.runtime.limits import DEFAULT_MEMORY_LIMIT, DEFAULT_OUTPUT_LIMIT, DEFAULT_TIME_LIMIT
from planning.solvers.catalog import method_names

ENCODINGS = ("forward", "reversed", "timetable", "graph", "process", "classical")
EXAMPLES = ("one-vessel", "two-vessels", "intra-wcsa", "atlantic-cargo", "north-sea-network")
_COSTS = "full, at-end, exact, constant or none"
_ENCODINGS = listed(ENCODINGS, "or")
_PLANNER = "a name from `linerplan planners`, or the YAML file of your own planner"
_EPILOG = """\
examples:
  linerplan plan intra-wcsa
  linerplan plan two-vessels --planner kairos --encoding forward --out run
  linerplan validate two-vessels run/plan.txt
  linerplan solve atlantic-cargo --picture paths.svg

exit status: 0 yes; 1 no (invalid plan, no plan, infeasible); 2 bad input; 3 could not tell, or disputed"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def error(self, message: str) -> NoReturn:
        hint = ""
        if wrong := re.search(r"invalid choice: '(.*?)' \(choose from (.*)\)", message):
            hint = suggestion(wrong[1], re.findall(r"[\w-]+", wrong[2]))
        raise InputError(f"{message}.{hint} See `{self.prog} --help`.")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from planning.runtime.programs import version_of

        print(f"linerplan {version_of('linerplan')}")
        parser.exit()


def parse(words: list[str]) -> argparse.Namespace:
    parser, commands = build()
    if not words:
        parser.print_help()
        parser.exit(2)
    if words[0] in commands:
        # Intermixed, so that an option may stand between the files.
        arguments, extra = commands[words[0]].parse_known_intermixed_args(words[1:])
        if extra:
            options = re.findall(r"--[\w-]+", commands[words[0]].format_usage())
            hint = (
                suggestion(extra[0].partition("=")[0], options) if extra[0].startswith("-") else ""
            )
            raise InputError(
                f"{words[0]} does not take {extra[0]!r}.{hint} See `linerplan {words[0]} --help`."
            )
        arguments.command = words[0]
        return arguments
    return parser.parse_args(words)


def build() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    description = (
        "Liner shipping problems as temporal PDDL, with validated plans and proven optima."
    )
    parser = _Parser(prog="linerplan", description=description, epilog=_EPILOG)
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    group = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    commands: dict[str, argparse.ArgumentParser] = {}
    for add in _COMMANDS:
        name, summary = add.__name__.lstrip("_"), add.__doc__ or ""
        commands[name] = command = group.add_parser(name, help=summary, description=summary)
        add(command)
        command.add_argument(
            "--json", action="store_true", help="print one JSON object and nothing else"
        )
    return parser, commands


def _scenario(command: argparse.ArgumentParser) -> None:
    examples = ", ".join(EXAMPLES)
    command.add_argument(
        "scenario", metavar="SCENARIO", help=f"a YAML or JSON file, or an example: {examples}"
    )


def _untightened(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--untightened",
        action="store_true",
        help="keep every call, slot and leg in the PDDL, useful or not",
    )


def _dialect(command: argparse.ArgumentParser) -> None:
    costs = f"the costs that the PDDL shows: {_COSTS} (default: the planner's, or full)"
    command.add_argument("--costs", metavar="DIALECT", help=costs)
    command.add_argument(
        "--metric", metavar="M", help="what to minimise: cost (the default) or makespan"
    )


def _validator(command: argparse.ArgumentParser) -> None:
    whose = "whose verdict counts: kairos or val (default: all that can tell, which must agree)"
    command.add_argument("--validator", metavar="NAME", help=whose)


def _limits(command: argparse.ArgumentParser) -> None:
    seconds = f"the planner's wall time (default: {DEFAULT_TIME_LIMIT:g})"
    command.add_argument("--time-limit", type=float, metavar="S", help=seconds)
    megabytes = f"of all its processes (default: {DEFAULT_MEMORY_LIMIT})"
    command.add_argument("--memory-limit", type=int, metavar="MB", help=megabytes)
    command.add_argument(
        "--run-to-limit", action="store_true", help="do not stop the planner at an optimal plan"
    )


def _plan(command: argparse.ArgumentParser) -> None:
    """run an external planner on a scenario or on any PDDL, and validate and cost its plan"""
    files = (
        f"SCENARIO (a YAML or JSON file, or an example: {', '.join(EXAMPLES)}), or DOMAIN PROBLEM"
    )
    command.add_argument("files", nargs="+", metavar="FILE", help=files)
    command.add_argument("--planner", metavar="P", help=f"{_PLANNER} (default: the best installed)")
    command.add_argument(
        "--encoding", metavar="E", help=f"{_ENCODINGS} (default: the planner's best)"
    )
    _dialect(command)
    _limits(command)
    command.set_defaults(time_limit=DEFAULT_TIME_LIMIT, memory_limit=DEFAULT_MEMORY_LIMIT)
    command.add_argument(
        "--seed", type=int, default=1, metavar="N", help="for planners that take one (default: 1)"
    )
    _untightened(command)
    _validator(command)
    command.add_argument(
        "--out", metavar="DIR", help="keep the PDDL, the log, the plans, the result and pictures"
    )


def _generate(command: argparse.ArgumentParser) -> None:
    """write a scenario as domain.pddl and problem.pddl"""
    _scenario(command)
    command.add_argument("--encoding", metavar="E", required=True, help=_ENCODINGS)
    command.add_argument(
        "--planner", metavar="P", help="write this planner's dialect (default: full PDDL)"
    )
    _dialect(command)
    _untightened(command)
    command.add_argument("--out", metavar="DIR", required=True, help="the folder to write to")


def _validate(command: argparse.ArgumentParser) -> None:
    """judge a plan, a planner's log or a solution, for a scenario or for any PDDL"""
    command.add_argument(
        "files", nargs="+", metavar="FILE", help="SCENARIO PLAN, or DOMAIN PROBLEM PLAN"
    )
    command.add_argument(
        "--encoding", metavar="E", help=f"{_ENCODINGS} (default: seen from the plan)"
    )
    command.add_argument(
        "--planner", metavar="P", help="the plan is in this planner's dialect, and has its epsilon"
    )
    separation = "the least separation of dependent steps, and the tolerance of durations (default: 0.001, not enforced)"
    command.add_argument("--epsilon", type=float, metavar="E", help=separation)
    _validator(command)
    command.add_argument(
        "--out", metavar="FILE", help="write the plan's route, at its best speeds, as a plan"
    )
    command.add_argument(
        "--as", dest="as_encoding", metavar="E", help="that plan's encoding (default: the same)"
    )
    command.add_argument(
        "--costs", metavar="DIALECT", help="that plan's dialect; only exact differs from full"
    )
    _picture(command)


def _picture(command: argparse.ArgumentParser) -> None:
    command.add_argument("--picture", metavar="FILE.svg", help="draw the answer")


def _solve(command: argparse.ArgumentParser) -> None:
    """run a native solver on a scenario of any kind"""
    _scenario(command)
    methods = (
        "; ".join(f"{kind}: {', '.join(names)}" for kind, names in method_names().items())
        + " (default: the first)"
    )
    command.add_argument("--method", metavar="M", help=methods)
    command.add_argument(
        "--time-limit", type=float, metavar="S", help="then give the best so far (default: none)"
    )
    too_large = f"refuse a model that would need more (default: {DEFAULT_MEMORY_LIMIT})"
    command.add_argument(
        "--memory-limit", type=int, default=DEFAULT_MEMORY_LIMIT, metavar="MB", help=too_large
    )
    command.add_argument(
        "--seed", type=int, default=1, metavar="N", help="for methods that make random choices"
    )
    command.add_argument(
        "--out", "--plan-out", metavar="FILE", help="write the solution, or the PDDL plan"
    )
    command.add_argument(
        "--encoding", metavar="E", help=f"of that plan: {_ENCODINGS} (default: forward)"
    )
    command.add_argument(
        "--costs", metavar="DIALECT", help="that plan's dialect; only exact differs from full"
    )
    _picture(command)
    command.add_argument(
        "--workers",
        type=int,
        metavar="N",
        help="for anneal and networks (default: one for each core)",
    )
    anneal = command.add_argument_group("anneal")
    anneal.add_argument(
        "--preset",
        metavar="P",
        help="auto (the default), or paper for the paper's tuned parameters",
    )
    anneal.add_argument("--start", metavar="S", help="direct (the default), shortest or greedy")
    moves = "of add, remove, swap, random-path, demand-destination, reroute, cross (default: the preset's)"
    anneal.add_argument("--neighbourhoods", metavar="A,B", help=moves)
    anneal.add_argument(
        "--recombine",
        action=argparse.BooleanOptionalAction,
        help="the paths seen (default: with auto)",
    )
    anneal.add_argument("--iterations", type=int, metavar="N", help="stop after so many in all")
    network = command.add_argument_group("network")
    limit = "S.2: no more services in a port than it has demands. Faster, but it may lose the best network"
    network.add_argument("--limit-calls", action="store_true", default=None, help=limit)
    order = "S.1: sort the services by duration (default: on)"
    network.add_argument("--order-services", action=argparse.BooleanOptionalAction, help=order)


def _import(command: argparse.ArgumentParser) -> None:
    """turn a MiniZinc Challenge or LINERLIB instance into a scenario"""
    command.add_argument(
        "source",
        metavar="SOURCE",
        help="a .mzn file of liner-sf-repositioning, or LINERLIB's folder",
    )
    _scenario_out(command)
    command.add_argument_group(".mzn").add_argument(
        "--vessels", type=int, metavar="N", help="keep only the first N"
    )
    linerlib = command.add_argument_group("LINERLIB")
    linerlib.add_argument("--instance", metavar="NAME", help="such as Baltic or WAF")
    linerlib.add_argument("--ports", type=int, metavar="N", help="keep only the N busiest")
    linerlib.add_argument(
        "--case", metavar="C", help="the fleet's capacity: base (the default), high or low"
    )
    linerlib.add_argument(
        "--revised-transit-times", action="store_true", help="those of LINERLIB 1.2's revision"
    )


def _scenario_out(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--out", metavar="FILE", required=True, help="the scenario to write: .yaml or .json"
    )


def _launch(command: argparse.ArgumentParser) -> None:
    """make a designed service the goal of a repositioning scenario"""
    command.add_argument("scenario", metavar="SCENARIO", help="a network scenario")
    command.add_argument("solution", metavar="SOLUTION", help="a solution of it")
    command.add_argument("--service", metavar="NAME", help="(default: the first)")
    origins = "the ports where its vessels wait (default: ports that it does not call at)"
    command.add_argument("--origins", metavar="A,B", action="append", help=origins)
    _scenario_out(command)


def _example(command: argparse.ArgumentParser) -> None:
    """copy a bundled example, to edit it"""
    command.add_argument("name", choices=EXAMPLES, metavar="NAME", help=listed(EXAMPLES, "or"))
    command.add_argument("--out", metavar="FILE", required=True, help="the YAML file to write")


def _random(command: argparse.ArgumentParser) -> None:
    """generate a seeded scenario"""
    command.add_argument(
        "--kind", metavar="K", default="repositioning", help="repositioning (the default) or cargo"
    )
    command.add_argument("--seed", type=int, default=1, metavar="N", help="(default: 1)")
    command.add_argument(
        "--linerlib", metavar="DIR", help="take ports, distances and ships from LINERLIB"
    )
    _scenario_out(command)
    shape = command.add_argument_group("repositioning")
    shape.add_argument("--vessels", type=int, metavar="N", help="(default: 3)")
    shape.add_argument(
        "--weeks", type=int, metavar="N", help="slots at each goal call (default: vessels + 2)"
    )
    shape.add_argument("--ports", type=int, metavar="N", help="(default: 8)")
    shape.add_argument("--sos", type=int, metavar="N", help="sail-on-services (default: 2)")
    shape.add_argument("--equipment", type=int, metavar="N", help="equipment runs (default: 1)")
    shape.add_argument(
        "--cabotage", type=float, metavar="P", help="the chance of each ban, 0 to 1 (default: 0.25)"
    )
    shape.add_argument(
        "--tightness", type=float, metavar="T", help="0 is leisurely, 1 full speed (default: 0.5)"
    )
    like = (
        "a row of the paper's Table 3, repos1p to repos44p, whose sizes to take (default: repos1p)"
    )
    command.add_argument_group("cargo").add_argument("--like", metavar="ROW", help=like)


def _suite(command: argparse.ArgumentParser) -> None:
    """write a benchmark set, with optima and reference plans"""
    command.add_argument("name", metavar="NAME", help="paper or ladder")
    encodings = f"of {_ENCODINGS} (default: forward,reversed)"
    command.add_argument(
        "--encodings", "--encoding", metavar="E,F", default="forward,reversed", help=encodings
    )
    command.add_argument(
        "--planner", metavar="P", help="write this planner's dialect (default: full PDDL)"
    )
    _dialect(command)
    _untightened(command)
    command.add_argument("--out", metavar="DIR", required=True, help="the folder to write to")


def _compare(command: argparse.ArgumentParser) -> None:
    """run planners on many instances, or resume or add to such an experiment"""
    inputs = (
        "scenarios, suites (paper, ladder), PDDL problems, folders of those, or an experiment file"
    )
    command.add_argument("inputs", nargs="*", metavar="INPUT", help=inputs)
    command.add_argument(
        "--planners", metavar="A,B", help="names or planner files (default: all that are installed)"
    )
    command.add_argument(
        "--encodings", metavar="E,F", help=f"of {_ENCODINGS} (default: forward,reversed)"
    )
    _dialect(command)
    command.add_argument(
        "--seeds", metavar="1,2", help="the seeds themselves, not their number (default: 1)"
    )
    _limits(command)
    command.add_argument(
        "--output-limit",
        type=int,
        metavar="MB",
        help=f"of its log (default: {DEFAULT_OUTPUT_LIMIT})",
    )
    _untightened(command)
    _validator(command)
    command.add_argument(
        "--workers", type=int, metavar="N", help="runs at a time (default: one for each core)"
    )
    command.add_argument(
        "--executor", choices=("local", "slurm"), default="local", help="(default: local)"
    )
    sbatch = "an option of sbatch, such as partition=short; may be repeated"
    command.add_argument("--slurm", action="append", default=[], metavar="KEY=VALUE", help=sbatch)
    command.add_argument("--out", metavar="DIR", required=True, help="the experiment's folder")


def _report(command: argparse.ArgumentParser) -> None:
    """rebuild an experiment's report without running anything"""
    command.add_argument("folder", metavar="DIR", help="the experiment's folder")


def _planners(command: argparse.ArgumentParser) -> None:
    """show what is installed, what each can read, and how to get the rest"""
    command.add_argument(
        "--engines", action="store_true", help="also list unified-planning's installed engines"
    )


def _schema(command: argparse.ArgumentParser) -> None:
    """print the JSON Schema of scenario files, for an editor"""


def _completion(command: argparse.ArgumentParser) -> None:
    """print a script that completes these commands in a shell"""
    command.add_argument("shell", choices=("bash", "zsh", "tcsh"))


_COMMANDS = (
    _plan,
    _generate,
    _validate,
    _solve,
    _import,
    _launch,
    _example,
    _random,
    _suite,
    _compare,
    _report,
    _planners,
    _schema,
    _completion,
)
