"""What an experiment runs on: scenarios, suites, and folders of PDDL benchmarks."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from planning.encodings.base import Pddl
from planning.encodings.catalog import ENCODINGS
from planning.errors import InputError, suggestion, warn
from planning.experiments.domains import DomainFinder, MissingDomain, may_be_pddl, set_folder
from planning.experiments.manifest import MANIFEST, InstanceEntry
from planning.experiments.suites import INDEX, SUITES, suite_scenarios
from planning.formats.documents import SUFFIXES, read_document
from planning.formats.files import PathLike, read_text
from planning.pddl.features import pddl_part
from planning.planners.adapters import ADAPTERS
from planning.repositioning.scenario import Scenario
from planning.runs.pddl_task import PddlTask
from planning.scenarios.examples import example_names
from planning.scenarios.reader import repositioning_scenario


@dataclass(frozen=True)
class Benchmark:
    group: str
    name: str
    content: Scenario | Pddl
    path: Path | None = None
    maximises: bool = False


def find_benchmarks(
    inputs: Sequence[Scenario | PathLike], known: Sequence[InstanceEntry] = ()
) -> list[Benchmark]:
    """Each once. One that is `known` keeps its name, and newcomers that would share one are told apart by path."""
    by_path = {entry.source: entry for entry in known}
    old, new = [], []
    for each in _load(inputs):
        if each.path and (entry := by_path.get(str(each.path))):
            old.append(replace(each, group=entry.group, name=entry.name))
        else:
            new.append(each)
    # A known instance whose file is gone may have moved, and is then matched by its name.
    taken = [
        (entry.group, entry.name)
        for entry in known
        if entry.source and os.path.exists(entry.source)
    ]
    for longer in (_by_file_name, _by_longer_group):
        shared = _shared(new, taken)
        new = [
            longer(each, each.path) if each.path and (each.group, each.name) in shared else each
            for each in new
        ]
    for group, name in _shared(new, taken):
        raise InputError(
            f"Several inputs are named {group}/{name}. Rename or leave out all but one."
        )
    first: dict[Scenario | Pddl, Benchmark] = {}
    for each in old + new:
        if (twin := first.setdefault(each.content, each)) is not each:
            warn(
                f"{each.group}/{each.name} is the same as {twin.group}/{twin.name}, and both will count."
            )
    return old + new


def _load(inputs: Sequence[Scenario | PathLike]) -> list[Benchmark]:
    """Each benchmark once. A problem without a domain is left out with a warning, unless nothing else is left."""
    finder = DomainFinder()
    benchmarks = []
    left_out = []
    for found in dict.fromkeys(each for source in inputs for each in _from(source)):
        try:
            benchmarks.append(found if isinstance(found, Benchmark) else _problem(found, finder))
        except MissingDomain as error:
            left_out.append(error)
    if left_out and not benchmarks:
        raise left_out[0]
    for reason in left_out:
        warn(f"left out: {reason}")
    return benchmarks


def _shared(found: list[Benchmark], taken: list[tuple[str, str]]) -> set[tuple[str, str]]:
    return {
        key
        for key, count in Counter([*taken, *((each.group, each.name) for each in found)]).items()
        if count > 1
    }


def _by_file_name(benchmark: Benchmark, path: Path) -> Benchmark:
    return replace(benchmark, name=path.stem)


def _by_longer_group(benchmark: Benchmark, path: Path) -> Benchmark:
    return replace(benchmark, group="/".join(set_folder(path).parts[1:][-3:]))


def _from(source: Scenario | PathLike) -> Iterator[Benchmark | Path]:
    """The scenarios that `source` stands for, and the paths of its PDDL problems."""
    if not isinstance(source, str | os.PathLike):
        yield Benchmark("scenarios", source.name, repositioning_scenario(source))
        return
    name, path = os.fspath(source), Path(os.path.abspath(source))
    if path.is_file():
        yield path if may_be_pddl(path) else _scenario(path)
    elif path.is_dir() and (found := list(_in_folder(path))):
        yield from found
    elif name in SUITES:
        yield from (Benchmark(name, scenario.name, scenario) for scenario in suite_scenarios(name))
    elif name in example_names():
        yield Benchmark("examples", name, repositioning_scenario(name))
    elif path.is_dir():
        raise InputError(
            f"{name}: holds no repositioning scenario and no PDDL problem. Check the path."
        )
    elif name in ENCODINGS or name in ADAPTERS:
        raise InputError(
            f"{name}: no such input. Join planners or encodings by commas, with no space: A,{name}."
        )
    else:
        hint = suggestion(name, [*SUITES, *example_names()]) or " Check the path."
        raise InputError(f"{name}: no such file, folder, suite or example.{hint}")


def _in_folder(folder: Path) -> Iterator[Benchmark | Path]:
    if (folder / MANIFEST).is_file() and (folder / "runs").is_dir():
        return
    if (folder / INDEX).is_file() and (folder / "scenarios").is_dir():
        folder /= "scenarios"
    for path in sorted(
        (path for path in folder.iterdir() if not path.name.startswith(".")), key=_naturally
    ):
        if path.is_dir():
            if not (path.is_symlink() and folder.resolve().is_relative_to(path.resolve())):
                yield from _in_folder(path)
        elif may_be_pddl(path):
            if (part := pddl_part(read_text(path, errors="replace"))) == "problem":
                yield path
            elif part is None:
                warn(f"{path}: left out, as it is neither a PDDL domain nor a problem.")
        elif path.suffix.lower() in SUFFIXES and _is_scenario(path):
            yield _scenario(path)


def _is_scenario(path: Path) -> bool:
    try:
        data = read_document(path).data
    except InputError as error:
        if "phase_in" in read_text(path, errors="replace"):
            raise
        warn(f"left out: {error}")
        return False
    return str(data.get("kind")).strip().lower() == "repositioning" or (
        "phase_in" in data and "kind" not in data
    )


def _naturally(path: Path) -> list[tuple[str, int]]:
    return [(text, int(digits or 0)) for text, digits in re.findall(r"(\D*)(\d*)", path.name)]


def _scenario(path: Path) -> Benchmark:
    scenario = repositioning_scenario(path)
    return Benchmark(set_folder(path).name, scenario.name, scenario, path)


def _problem(path: Path, finder: DomainFinder) -> Benchmark:
    if pddl_part(read_text(path, errors="replace")) != "problem":
        raise InputError(
            f"{path}: this is not a PDDL problem. Name problems or their folder; domains are found beside."
        )
    task = PddlTask(finder.domain_of(path), path)
    return Benchmark(set_folder(path).name, path.stem, task.files, path, task.maximises)
