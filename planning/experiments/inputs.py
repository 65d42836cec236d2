"""What an experiment runs on: scenarios, suites, and folders of PDDL benchmarks."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from planning.documents import SUFFIXES, read_document
from planning.encodings.base import Pddl
from planning.errors import InputError, suggestion, warn
from planning.experiments.manifest import MANIFEST
from planning.experiments.suites import INDEX, SUITES, suite_scenarios
from planning.files import PathLike, read_text
from planning.jobs.tasks import PddlTask, pddl_part
from planning.repositioning.loading import example_names, load_scenario
from planning.repositioning.scenario import Scenario


@dataclass(frozen=True)
class Benchmark:
    group: str
    name: str
    content: Scenario | Pddl
    path: Path | None = None
    maximises: bool = False


def find_benchmarks(inputs: Sequence[Scenario | PathLike]) -> list[Benchmark]:
    """Each once. Those that would share a group and a name are told apart by their paths."""
    found = list(dict.fromkeys(each for source in inputs for each in _from(source)))
    for longer in (_by_file_name, _by_longer_group):
        shared = _shared(found)
        found = [longer(each, each.path) if each.path and (each.group, each.name) in shared else each for each in found]
    for group, name in _shared(found):
        raise InputError(f"Several inputs are named {group}/{name}. Rename or leave out all but one.")
    return found


def _shared(found: list[Benchmark]) -> set[tuple[str, str]]:
    return {key for key, count in Counter((each.group, each.name) for each in found).items() if count > 1}


def _by_file_name(benchmark: Benchmark, path: Path) -> Benchmark:
    return replace(benchmark, name=path.stem)


def _by_longer_group(benchmark: Benchmark, path: Path) -> Benchmark:
    return replace(benchmark, group="/".join(_home(path).parts[1:][-3:]))


def _home(path: Path) -> Path:
    """The folder that gives an instance's group its name."""
    return path.parent.parent if path.parent.name in ("instances", "problems", "scenarios") else path.parent


def _from(source: Scenario | PathLike) -> Iterator[Benchmark]:
    if isinstance(source, Scenario):
        yield Benchmark("scenarios", source.name, source)
        return
    name, path = os.fspath(source), Path(os.path.abspath(source))
    if path.is_file():
        yield _problem(path) if _may_be_pddl(path) else _scenario(path)
    elif path.is_dir() and (found := list(_in_folder(path))):
        yield from found
    elif name in SUITES:
        yield from (Benchmark(name, scenario.name, scenario) for scenario in suite_scenarios(name))
    elif name in example_names():
        yield Benchmark("examples", name, load_scenario(name))
    elif path.is_dir():
        raise InputError(f"{name}: holds no repositioning scenario and no PDDL problem. Check the path.")
    else:
        hint = suggestion(name, [*SUITES, *example_names()]) or " Check the path."
        raise InputError(f"{name}: no such file, folder, suite or example.{hint}")


def _in_folder(folder: Path) -> Iterator[Benchmark]:
    if (folder / MANIFEST).is_file() and (folder / "runs").is_dir():
        return
    if (folder / INDEX).is_file() and (folder / "scenarios").is_dir():
        folder /= "scenarios"
    for path in sorted((path for path in folder.iterdir() if not path.name.startswith(".")), key=_naturally):
        if path.is_dir():
            if not (path.is_symlink() and folder.resolve().is_relative_to(path.resolve())):
                yield from _in_folder(path)
        elif _may_be_pddl(path):
            if (part := pddl_part(read_text(path, errors="replace"))) == "problem":
                yield _problem(path)
            elif part is None:
                warn(f"{path}: left out, as it is neither a PDDL domain nor a problem.")
        elif path.suffix.lower() in SUFFIXES:
            data = read_document(path).data
            if str(data.get("kind")).strip().lower() == "repositioning" or ("phase_in" in data and "kind" not in data):
                yield _scenario(path)


def _naturally(path: Path) -> list[tuple[str, int]]:
    return [(text, int(digits or 0)) for text, digits in re.findall(r"(\D*)(\d*)", path.name)]


def _may_be_pddl(path: Path) -> bool:
    return path.suffix.lower() == ".pddl" or bool(re.fullmatch(r"pfile\d+", path.name))


def _scenario(path: Path) -> Benchmark:
    scenario = load_scenario(path)
    return Benchmark(_home(path).name, scenario.name, scenario, path)


def _problem(path: Path) -> Benchmark:
    if pddl_part(read_text(path, errors="replace")) != "problem":
        raise InputError(
            f"{path}: this is not a PDDL problem. Name problems or their folder; domains are found beside."
        )
    task = PddlTask(_domain_of(path), path)
    return Benchmark(_home(path).name, path.stem, task.files, path, task.maximises)


def _domain_of(problem: Path) -> Path:
    """By the layouts of the competitions, Downward Lab and potassco/pddl-instances; else the folder's only domain."""
    stem = problem.stem
    own = [f"{stem}-domain", f"{stem}_domain", f"domain-{stem}", f"domain_{stem}", f"{stem[:3]}-domain"]
    own.append(re.sub(r"^(instance|problem)", "domain", stem))
    folders = (problem.parent, problem.parent.parent / "domains")
    likely = [folder / f"{name}.pddl" for folder in folders for name in own if name != stem]
    likely += [problem.parent / "domain.pddl", _home(problem) / "domain.pddl"]
    if found := next((path for path in likely if path.is_file()), None):
        return found
    beside = [path for path in problem.parent.iterdir() if _may_be_pddl(path) and path.is_file()]
    domains = [path for path in beside if pddl_part(read_text(path, errors="replace")) == "domain"]
    if len(domains) != 1:
        raise InputError(f"{problem}: cannot tell its domain. Put it beside, as domain.pddl or {stem}-domain.pddl.")
    return domains[0]
