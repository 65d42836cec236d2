"""An experiment's folder: what is to be run, under which settings, and where each run lies."""

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import Field

from planning.errors import InputError
from planning.experiments.first_release import costs_of_stored_planner
from planning.formats.documents import Model, read_document, write_document
from planning.pddl.dialect import Costs, Metric
from planning.runtime.limits import (
    DEFAULT_MEMORY_LIMIT,
    DEFAULT_OUTPUT_LIMIT,
    DEFAULT_TIME_LIMIT,
    Limits,
)

MANIFEST = "manifest.json"
AS_GIVEN = "pddl"  # in place of an encoding, for an instance that is PDDL already


class Settings(Model):
    """What all the runs of an experiment have in common."""

    time_limit: float = DEFAULT_TIME_LIMIT
    memory_limit: int = DEFAULT_MEMORY_LIMIT
    output_limit: int = DEFAULT_OUTPUT_LIMIT
    tighten: bool = True
    stop_at_optimum: bool = True
    costs: Costs | None = None  # in place of each planner's own
    metric: Metric | None = None
    validator: str | None = None  # whose verdict alone counts

    @property
    def limits(self) -> Limits:
        return Limits(self.time_limit, self.memory_limit, self.output_limit)


class PlannerEntry(Model):
    name: str
    source: str  # its name or its file
    version: str | None = None
    fingerprint: str
    encodings: tuple[str, ...]  # that it reads
    costs: Costs | None = (
        None  # that it is shown; None only where the first release left no sign of them
    )
    metric: Metric = Metric.COST


class InstanceEntry(Model):
    group: str
    name: str
    is_scenario: bool
    maximises: bool = False
    source: str | None = None  # the file that it was copied from

    @property
    def folder(self) -> Path:
        return Path(slug(self.group), slug(self.name))


class Job(NamedTuple):
    instance: InstanceEntry
    planner: PlannerEntry
    encoding: str
    seed: int

    @property
    def folder(self) -> Path:
        return Path(
            "runs", self.instance.folder, f"{slug(self.planner.name)}.{self.encoding}.{self.seed}"
        )

    @property
    def label(self) -> str:
        return f"{self.instance.group}/{self.instance.name}, {self.planner.name}, {self.encoding}, seed {self.seed}"


class Manifest(Model):
    format: Literal[2] = 2
    kind: Literal["manifest"] = "manifest"
    name: str
    settings: Settings = Field(default_factory=Settings)
    planners: tuple[PlannerEntry, ...] = ()
    encodings: tuple[str, ...] = ()
    seeds: tuple[int, ...] = ()
    instances: tuple[InstanceEntry, ...] = ()
    machines: tuple[str, ...] = ()

    def jobs(self) -> Iterator[Job]:
        """Runs on one instance are neighbours, so that a worker can reuse its PDDL and its optimum."""
        for instance in self.instances:
            for encoding in self.encodings if instance.is_scenario else (AS_GIVEN,):
                for planner in self.planners:
                    if encoding == AS_GIVEN or encoding in planner.encodings:
                        yield from (Job(instance, planner, encoding, seed) for seed in self.seeds)


def read_manifest(folder: Path) -> Manifest:
    if not (folder / MANIFEST).is_file():
        raise InputError(
            f"{folder}: this is not an experiment's folder. Name the one that `compare --out` wrote."
        )
    document = read_document(folder / MANIFEST)
    data = document.of_kind("manifest", newest_format=2)
    if data.get("format") == 1:
        data = _from_format_1(data, folder)
    return document.parse(Manifest, data)


def _from_format_1(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Format 2 adds each planner's dialect."""
    planners = data.get("planners")
    if not isinstance(planners, list) or not all(isinstance(entry, dict) for entry in planners):
        return data | {"format": 2}
    labelled = []
    for entry in planners:
        results = sorted(folder.glob(f"runs/*/*/{slug(str(entry.get('name')))}.*/result.json"))
        labelled.append(entry | {"costs": costs_of_stored_planner(entry, results)})
    return data | {"format": 2, "planners": labelled}


def write_manifest(folder: Path, manifest: Manifest) -> None:
    write_document(folder / MANIFEST, manifest.model_dump(mode="json"))


def slug(name: str) -> str:
    """A file name for any text. It is distinct even where the file system ignores case."""
    plain = re.sub(r"[^a-z0-9_-]+", "-", name.lower()).strip("-")[:80]
    return (
        plain
        if plain and plain == name
        else f"{plain}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"
    )
