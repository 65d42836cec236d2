"""Run as a script: the three stages of Temporal Fast Downward, in the current folder.

`tfd_worker.py HOME` takes the programs from HOME, the `downward` folder of its installation. Its
own script works inside that folder, so two runs at once would read each other's files.
"""

import os
import subprocess
import sys
from pathlib import Path

# Anytime search with the context-enhanced additive heuristic and preferred operators, as in its
# own script.
_SEARCH = ["y", "Y", "a", "e", "r", "O", "1", "C", "1", "b", "p", "plan"]


def solve(home: Path) -> int:
    """Translate, preprocess and search. Returns the status of the first stage that fails, or 0."""
    translate = [str(home / "translate" / "translate.py"), "domain.pddl", "problem.pddl"]
    preprocess = [str(home / "preprocess" / "preprocess")]
    search = [str(home / "search" / "search"), *_SEARCH]

    status = _run_stage(translate, input_file=os.devnull)
    if status == 0:
        status = _run_stage(preprocess, input_file="output.sas")
    if status == 0:
        status = _run_stage(search, input_file="output")
    return status


def _run_stage(command: list[str], *, input_file: str) -> int:
    """The command's exit status. As in a shell, death by a signal is 128 plus its number."""
    with open(input_file, "rb") as file:
        code = subprocess.run(command, stdin=file).returncode
    return code if code >= 0 else 128 - code


if __name__ == "__main__":
    sys.exit(solve(Path(sys.argv[1])))
