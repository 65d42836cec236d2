"""Run as a script: the three stages of Temporal Fast Downward, from its `downward` folder, in the current one.

Its own script works inside its installation, so two runs at once would read each other's files.
"""

import os
import subprocess
import sys
from pathlib import Path

# Anytime search with the context-enhanced additive heuristic and preferred operators, as in its own script.
_SEARCH = ["y", "Y", "a", "e", "r", "O", "1", "C", "1", "b", "p", "plan"]


def solve(home: Path) -> int:
    stages = [
        ([str(home / "translate" / "translate.py"), "domain.pddl", "problem.pddl"], os.devnull),
        ([str(home / "preprocess" / "preprocess")], "output.sas"),
        ([str(home / "search" / "search"), *_SEARCH], "output"),
    ]
    for command, source in stages:
        with open(source, "rb") as file:
            if code := subprocess.run(command, stdin=file).returncode:
                return code if code > 0 else 128 - code
    return 0


if __name__ == "__main__":
    sys.exit(solve(Path(sys.argv[1])))
