"""An experiment's folder: what is to be run, under which settings, and where each run lies."""

import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import Field

from planning.documents import Model, read_document, write_document
from planning.errors import InputError
from planning.limits import DEFAULT_MEMORY_LIMIT, DEFAULT_OUTPUT_LIMIT, DEFAULT_TIME_LIMIT, Limits
from planning.quantities import FormatOne

MANIFEST = "manifest.json"
AS_GIVEN = "pddl"  # in place of an encoding, for an instance that is PDDL already


class Settings(Model):
    """What all the runs of an experiment have in common."""

    time_limit: float = DEFAULT_TIME_LIMIT
    memory_limit: int = DEFAULT_MEMORY_LIMIT
    output_limit: int = DEFAULT_OUTPUT_LIMIT
    tighten: bool = True
    stop_at_optimum: bool = True

    @property
    def limits(self) -> Limits:
        return Limits(self.time_limit, self.memory_limit, self.output_limit)


class PlannerEntry(Model):
    name: str
    source: str  # its name or its file
    version: str | None = None
    fingerprint: str
    encodings: tuple[str, ...]  # that it reads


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
        return Path("runs", self.instance.folder, f"{slug(self.planner.name)}.{self.encoding}.{self.seed}")

    @property
    def label(self) -> str:
        return f"{self.instance.group}/{self.instance.name}, {self.planner.name}, {self.encoding}, seed {self.seed}"


class Manifest(Model):
    format: FormatOne = 1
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
        raise InputError(f"{folder}: this is not an experiment's folder. Name the one that `compare --out` wrote.")
    document = read_document(folder / MANIFEST)
    return document.parse(Manifest, document.of_kind("manifest"))


def write_manifest(folder: Path, manifest: Manifest) -> None:
    write_document(folder / MANIFEST, manifest.model_dump(mode="json"))


def slug(name: str) -> str:
    """A file name for any text. It is distinct even where the file system ignores case."""
    plain = re.sub(r"[^a-z0-9_-]+", "-", name.lower()).strip("-")[:80]
    return plain if plain and plain == name else f"{plain}~{hashlib.sha256(name.encode()).hexdigest()[:8]}"
