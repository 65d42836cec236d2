"""Shell completion, by shtab."""

import shtab

from planning.cargo.anneal.settings import PRESETS, STARTS
from planning.cli.arguments import ENCODINGS, EXAMPLES, build
from planning.planners.adapters import ADAPTERS
from planning.solvers.catalog import method_names

_WORDS = {
    "encoding": ENCODINGS,
    "encodings": ENCODINGS,
    "planner": ADAPTERS,
    "planners": ADAPTERS,
    "method": dict.fromkeys(method for each in method_names().values() for method in each),
    "kind": ("repositioning", "cargo"),
    "name": ("paper", "ladder"),
    "preset": PRESETS,
    "start": STARTS,
}
_PATHS = ("SOLUTION", "SOURCE", "FILE", "FILE.svg", "DIR")
_PREAMBLE = {"bash": f'_linerplan_scenarios() {{ compgen -f -W "{" ".join(EXAMPLES)}" -- "$1"; }}'}


def completion_script(shell: str) -> str:
    parser, commands = build()
    for action in (action for command in commands.values() for action in command._actions):
        if action.dest in _WORDS and not action.choices:
            action.choices = list(_WORDS[action.dest])
        elif action.metavar in ("SCENARIO", "INPUT"):
            vars(action)["complete"] = shtab.FILE | {"bash": "_linerplan_scenarios"}
        elif action.metavar in _PATHS:
            vars(action)["complete"] = shtab.DIRECTORY if action.metavar == "DIR" else shtab.FILE
    return str(shtab.complete(parser, shell, preamble=_PREAMBLE.get(shell, "")))
