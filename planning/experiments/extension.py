"""Adding to an experiment, without ever mixing runs that were made differently."""

import hashlib
import os
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from planning.api.list_planners import list_planners
from planning.api.scenario_files import save_scenario
from planning.encodings.base import Pddl
from planning.encodings.catalog import encoding_named
from planning.errors import InputError, UnsupportedPair, warn
from planning.experiments.first_release import FORMER_COSTS
from planning.experiments.inputs import Benchmark
from planning.experiments.manifest import InstanceEntry, Manifest, PlannerEntry, Settings
from planning.formats.documents import SUFFIXES
from planning.formats.files import PathLike
from planning.formats.text import listed
from planning.pddl.dialect import FULL_PDDL, Metric
from planning.pddl.texts import write_pddl
from planning.planners.catalog import planner_named
from planning.planners.planner import Launch, Planner
from planning.repositioning.scenario import Scenario
from planning.runs.pairing import encodings_for
from planning.runs.pddl_task import PddlTask
from planning.runtime.limits import MAX_SEED, Limits
from planning.scenarios.reader import repositioning_scenario
from planning.validators.panel import validator_named

T = TypeVar("T")

_USUAL_ENCODINGS = ("forward", "reversed")
_ELSEWHERE = "Runs that differ so are not mixed"


def extended(
    old: Manifest, benchmarks: list[Benchmark], options: dict[str, Any], out: Path
) -> Manifest:
    """The manifest with whatever is new. Nothing is written until all of it has been checked."""
    fresh = not old.instances
    if fresh and not benchmarks:
        raise InputError(
            f"{out} holds no experiment yet. Name scenarios, suites or folders of PDDL to run on."
        )
    usual: dict[str, Any] = {"encodings": _USUAL_ENCODINGS, "seeds": (1,)} if fresh else {}
    if fresh and "planners" not in options:
        usual["planners"] = [each.name for each in list_planners() if each.installed]
    planners, encodings, seeds = (
        _items(options.get(key, usual.get(key, ()))) for key in ("planners", "encodings", "seeds")
    )
    known = {(each.group, each.name): each for each in old.instances}
    for benchmark in benchmarks:
        if (entry := known.get((benchmark.group, benchmark.name))) and stored(
            out, entry
        ) != benchmark.content:
            source = benchmark.path or benchmark.name
            raise InputError(
                f"{source}: has changed since {out} was run on it. {_ELSEWHERE}: use another --out."
            )
    added = [each for each in benchmarks if (each.group, each.name) not in known]
    settings = _settings(old, options, fresh, out)
    manifest = Manifest(
        name=options.get("name", old.name),
        settings=settings,
        planners=_planners(old.planners, planners, settings),
        encodings=tuple(
            dict.fromkeys([*old.encodings, *(encoding_named(name).name for name in encodings)])
        ),
        seeds=tuple(dict.fromkeys([*old.seeds, *map(_seed, seeds)])),
        instances=(*old.instances, *map(_entry, added)),
        machines=old.machines,
    )
    _check_pairs(manifest, quietly=not {"planners", "encodings"} & set(options))
    for benchmark in added:
        folder = out / "instances" / _entry(benchmark).folder
        if isinstance(benchmark.content, Scenario):
            save_scenario(benchmark.content, folder / "scenario.json")
        else:
            write_pddl(benchmark.content, folder)
    return manifest


def stored(out: Path, entry: InstanceEntry) -> Scenario | Pddl:
    folder = out / "instances" / entry.folder
    if entry.is_scenario:
        return repositioning_scenario(folder / "scenario.json", quiet=True)
    return PddlTask(folder / "domain.pddl", folder / "problem.pddl").files


def planner_of(entry: PlannerEntry, settings: Settings) -> Planner:
    """The planner, if it is still the one that the experiment began with."""
    return _as_it_joined(entry, _shown(entry.source, settings))


def _shown(source: PathLike, settings: Settings) -> Planner:
    planner = planner_named(source)
    try:
        return planner.shown(costs=settings.costs, metric=settings.metric)
    except InputError as error:
        raise InputError(f"{planner.name}: {error}") from None


def _items(value: Any) -> list[Any]:
    items = (
        value.split(",")
        if isinstance(value, str)
        else [value]
        if isinstance(value, int | os.PathLike)
        else value
    )
    return [item for item in items if str(item).strip()]


def _seed(value: object) -> int:
    if not (
        str(value).strip().isdecimal() and len(str(value)) < 20 and int(str(value)) <= MAX_SEED
    ):
        raise InputError(
            f"The seed {value!r} is not a whole number from 0 to {MAX_SEED}. Write seeds like 1,2,3."
        )
    return int(str(value))


def _entry(benchmark: Benchmark) -> InstanceEntry:
    return InstanceEntry(
        group=benchmark.group,
        name=benchmark.name,
        is_scenario=isinstance(benchmark.content, Scenario),
        maximises=benchmark.maximises,
        source=str(benchmark.path) if benchmark.path else None,
    )


def _settings(manifest: Manifest, options: dict[str, Any], fresh: bool, out: Path) -> Settings:
    old = manifest.settings
    given = {key: options[key] for key in Settings.model_fields if key in options}
    dialect = FULL_PDDL.changed(costs=given.get("costs"), metric=given.get("metric"))
    given |= {key: getattr(dialect, key) for key in ("costs", "metric") if key in given}
    if "validator" in given:
        given["validator"] = validator_named(given["validator"]).name
    Limits(
        **{
            key.removesuffix("_limit"): value
            for key, value in given.items()
            if key.endswith("_limit")
        }
    )
    for key, value in given.items():
        every_planner_has_it = all(
            getattr(planner, key, None) == value for planner in manifest.planners
        )
        if not fresh and value != getattr(old, key) and not every_planner_has_it:
            before = "at its default" if getattr(old, key) is None else getattr(old, key)
            was = f"{out} was run with {key.replace('_', ' ')} {before}, not {value}"
            raise InputError(f"{was}. {_ELSEWHERE}: leave the option out, or use another --out.")
    return Settings.model_validate(old.model_dump() | given)


def _planners(
    old: Sequence[PlannerEntry], sources: Sequence[PathLike], settings: Settings
) -> tuple[PlannerEntry, ...]:
    entries = {entry.name: entry for entry in old}
    for source in sources:
        planner = _shown(source, settings)
        if planner.name in entries:
            planner = _as_it_joined(entries[planner.name], planner)
        is_file = os.fspath(source).strip().lower().endswith(SUFFIXES)
        entries[planner.name] = PlannerEntry(
            name=planner.name,
            source=os.path.abspath(os.fspath(source).strip()) if is_file else planner.name,
            version=planner.version(),
            fingerprint=_fingerprint(planner),
            encodings=tuple(encodings_for(planner)),
            costs=planner.dialect.costs,
            metric=planner.dialect.metric,
        )
    return tuple(entries.values())


def _as_it_joined(entry: PlannerEntry, planner: Planner) -> Planner:
    """A planner that joined under the first release goes on in the dialect that it had then."""
    formerly = planner.shown(costs=FORMER_COSTS.get(planner.dialect.costs))
    for candidate in (planner, formerly):
        if _fingerprint(candidate) == entry.fingerprint:
            return candidate
    what = "program or settings"
    if planner.version() != entry.version:
        what = f"version ({entry.version}, now {planner.version()})"
    raise InputError(
        f"The planner {entry.name} has another {what} than when it joined the experiment. {_ELSEWHERE}: "
        "put it back, give it another name in a planner file, or use another --out."
    )


def _fingerprint(planner: Planner) -> str:
    """Of how it is run, and of the user's programs in its command. Not of where they lie."""
    program = planner.program()
    words = [_identity(word) for word in planner.command(program, Launch(threads=1))]
    dialect = planner.dialect
    facts = [
        planner.version(),
        words,
        dialect.costs.value,
        dialect.integers,
        planner.epsilon,
        planner.plan_files,
    ]
    if dialect.metric is not Metric.COST:
        facts.append(dialect.metric.value)
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def _identity(word: str) -> str:
    if not (os.path.isabs(word) and os.path.exists(word)):
        return word
    path, package = Path(word), Path(__file__).parents[1]
    if word == sys.executable:
        return "python"
    # Our workers, installed packages' launchers and Java differ between machines without changing the planner.
    if (
        not path.is_file()
        or path.is_relative_to(package)
        or path.name == "java"
        or _is_launcher(path)
    ):
        return path.name
    status = path.stat()
    return _digest(path, status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _digest(path: Path, *stamp: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_launcher(path: Path) -> bool:
    return path.name == "kairos" and path.is_relative_to(sys.prefix)


def _check_pairs(manifest: Manifest, *, quietly: bool) -> None:
    if not (manifest.planners and manifest.seeds and manifest.encodings):
        raise InputError(
            "An experiment needs a planner, an encoding and a seed. Name at least one of each."
        )
    if not any(each.is_scenario for each in manifest.instances):
        return
    for planner in manifest.planners:
        for name in set(manifest.encodings) & set(planner.encodings):
            encoding_named(name).check_dialect(FULL_PDDL.changed(metric=planner.metric))
    unreadable = [
        f"{planner.name} cannot read {listed(missing, 'or')}; it works with {listed(planner.encodings) or 'none'}"
        for planner in manifest.planners
        if (missing := [name for name in manifest.encodings if name not in planner.encodings])
    ]
    if next(manifest.jobs(), None) is None:
        raise UnsupportedPair(
            f"Nothing can run: {'. '.join(unreadable)}. Name others with --encodings."
        )
    for pair in () if quietly else unreadable:
        warn(f"left out of the experiment: {pair}.")
