"""A user's own planner, from a few lines of YAML or from Python. No shell is involved."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from pathlib import Path, PurePath
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from planning.errors import InputError, unknown, warn
from planning.formats.documents import Document, FieldError, Model, read_document
from planning.formats.field_types import ANY_CASE, FormatOne, Name, Positive
from planning.formats.files import PathLike
from planning.formats.text import decimal
from planning.pddl.dialect import Costs, Dialect, Feature, Metric
from planning.planners.adapters import ADAPTERS
from planning.planners.measures import pattern_fault
from planning.planners.planner import DOMAIN, PROBLEM, Launch, Planner
from planning.runtime.programs import executable

_PLACEHOLDER = re.compile(r"\{([\w-]+)\}")
_PLACEHOLDERS = (
    "domain",
    "problem",
    "plan",
    "seed",
    "time_limit",
    "memory_limit",
    "here",
    "program",
)
_SHELL_WORDS = re.compile(r"[\d&]?>\S*|<[^\s>]*|\|\|?|&&?|;")  # redirections, pipes and lists
_STDOUT = "stdout"  # the value of `plans` for a planner that prints its plans


def _split_command(value: Any) -> Any:
    """A command that is written as one text, as its words. Any other value is left as it is."""
    if not isinstance(value, str):
        return value
    try:
        return shlex.split(value)
    except ValueError:
        raise ValueError(
            "a quote is not closed. Close it, or write the command as a list of words."
        ) from None


def _checked_command(words: tuple[str, ...]) -> tuple[str, ...]:
    """The words of a command, if they need no shell and hold only known placeholders."""
    for word in words:
        if _SHELL_WORDS.fullmatch(word):
            raise ValueError(
                f"{word!r} needs a shell, and none is used. "
                "Remove it, or call a script of your own."
            )
        for name in _PLACEHOLDER.findall(word):
            if name not in _PLACEHOLDERS:
                raise ValueError(unknown("placeholder", name, _PLACEHOLDERS))
    return words


def _checked_pattern(pattern: str) -> str:
    """The glob pattern of the plan files, if it stays within the folder where the planner runs."""
    pattern = pattern.replace("{plan}", "plan")
    path = PurePath(pattern)
    leaves_folder = path.is_absolute() or ".." in path.parts
    if leaves_folder or "**" in pattern or pattern == ".":
        raise ValueError(
            f"write `{_STDOUT}`, or a name such as plan.* within the folder where the planner runs."
        )
    return pattern


def _checked_log_patterns(patterns: dict[str, str]) -> dict[str, str]:
    for name, pattern in patterns.items():
        fault = pattern_fault(name, pattern)
        if fault:
            raise FieldError(fault, name)
    return patterns


_Regex = Annotated[str, StringConstraints(strip_whitespace=False)]


class PlannerFile(Model):
    """A file of `kind: planner`. A key that it leaves out keeps the value of the `like` planner."""

    format: FormatOne = 1
    """The version of the file format."""
    kind: Literal["planner"] = "planner"
    """What the file describes."""
    name: Name
    """The planner's name in commands and reports. By default, the file's name."""
    like: Annotated[Name | None, ANY_CASE] = None
    """The built-in planner to start from."""
    command: Annotated[
        tuple[str, ...] | None,
        Field(min_length=1),
        BeforeValidator(_split_command),
        AfterValidator(_checked_command),
    ] = None
    """The command line, as one text or a list of words. It may hold the placeholders {domain},
    {problem}, {plan}, {seed}, {time_limit} (seconds), {memory_limit} (megabytes), {here} (this
    file's folder) and {program} (the program of the `like` planner)."""
    plans: Annotated[Name, AfterValidator(_checked_pattern)] | None = None
    """Where plans appear: `stdout`, or a pattern of file names such as `plan.*`."""
    reads: tuple[Annotated[Feature, ANY_CASE], ...] | None = None
    """The features of PDDL that the planner supports. Without `like`, all by default."""
    costs: Annotated[Costs | None, ANY_CASE] = None
    """How costs are written in the PDDL that is generated for it."""
    metric: Annotated[Metric | None, ANY_CASE] = None
    """What that PDDL asks it to minimise."""
    integers: bool | None = None
    """Whether it takes whole numbers only."""
    epsilon: Positive | None = None
    """The least separation of dependent steps in its plans."""
    optimal: bool | None = None
    """Whether its plans are meant to be optimal. With a `command`, `like` does not decide this."""
    patterns: Annotated[dict[str, _Regex], AfterValidator(_checked_log_patterns)] | None = None
    """Columns to read from its log: for each name, a regular expression with one group."""


@dataclass(frozen=True)
class Configuration:
    """A planner and its options, as a planner file would state them.

    A field that is None keeps the value of the `like` planner.

    Attributes:
        name: Its name in commands and reports.
        like: The built-in planner to start from.
        command: The command line, as one text or a list of words. No shell runs it. It may hold
            {domain}, {problem}, {plan}, {seed}, {time_limit} (seconds), {memory_limit}
            (megabytes), {program} (the program of the `like` planner) and {here} (the folder
            that was current when the configuration was made).
        plans: Where plans appear: "stdout", or a pattern of file names such as "plan.*".
        reads: The features of PDDL that it supports, such as "durative-actions".
        costs: How costs are written in the PDDL that is generated for it, such as "exact".
        metric: What that PDDL asks it to minimise: "cost" or "makespan".
        integers: Whether it takes whole numbers only.
        epsilon: The least separation of dependent steps in its plans.
        optimal: Whether its plans are meant to be optimal. With a `command`, it is not inherited.
        patterns: Columns to read from its log: for each name, a regular expression with one
            group. The last match counts.

    Raises:
        InputError: If a field is faulty.
    """

    name: str
    _: KW_ONLY
    like: str | None = None
    command: str | Sequence[str] | None = None
    plans: str | None = None
    reads: Sequence[str] | None = None
    costs: str | None = None
    metric: str | None = None
    integers: bool | None = None
    epsilon: float | None = None
    optimal: bool | None = None
    patterns: Mapping[str, str] | None = field(default=None, hash=False)

    def __post_init__(self) -> None:
        given = self._given()
        if isinstance(self.command, list | tuple):
            given["command"] = [
                os.fspath(word) if isinstance(word, os.PathLike) else word for word in self.command
            ]
        document = self._document(given)
        stated = document.parse(PlannerFile)
        _planner_of(stated, document, here=Path.cwd())  # for the faults that span several keys

        # The fields become checked copies, which no longer depend on the current folder.
        for key, value in stated.model_dump(mode="json", include=set(given)).items():
            object.__setattr__(self, key, tuple(value) if isinstance(value, list) else value)
        if stated.command:
            object.__setattr__(self, "command", _anchored(stated.command, Path.cwd()))

    def to_dict(self) -> dict[str, Any]:
        """The plain data of the equivalent planner file, which may be kept in any folder."""
        return PlannerFile(**self._given()).model_dump(mode="json", exclude_none=True)

    def _given(self) -> dict[str, Any]:
        """The fields that are not None, by name."""
        values = {key.name: getattr(self, key.name) for key in fields(self)}
        return {name: value for name, value in values.items() if value is not None}

    def _document(self, data: dict[str, Any]) -> Document:
        """`data` as if from a file, with this configuration's name for a path in messages."""
        return Document(path=f"Configuration {self.name!r}", text="", data=data)


def _anchored(words: tuple[str, ...], here: Path) -> tuple[str, ...]:
    """A command with `here` in the place of {here}, and before a program's relative path."""
    program, *arguments = (word.replace("{here}", str(here)) for word in words)
    if os.sep in program and not program.startswith(("~", "{program}")):
        program = str(here / program)
    return (program, *arguments)


def configured_planner(configuration: Configuration) -> Planner:
    """The planner that a configuration describes."""
    document = configuration._document(configuration.to_dict())
    return _planner_of(document.parse(PlannerFile), document, here=Path.cwd())


def load_planner(path: PathLike) -> Planner:
    """The planner that a file describes. Raises `InputError`, with the line, if it is faulty."""
    document = read_document(path)
    stated = document.parse(PlannerFile, document.of_kind("planner"))
    return _planner_of(stated, document, here=Path(path).absolute().parent)


def _planner_of(stated: PlannerFile, document: Document, here: Path) -> Planner:
    """The planner that `document` states, with its paths taken from the folder `here`."""
    planner = _base_planner(stated, document)
    if stated.command:
        command = _CommandTemplate(stated.command, here=here, source=document.path)
        command.warn_of_relative_paths()
        planner = _with_command(planner, command)
    if stated.plans is not None:
        plan_files = None if stated.plans.lower() == _STDOUT else stated.plans
        planner = replace(planner, plan_files=plan_files)
    if stated.reads is not None:
        planner = replace(planner, reads=frozenset(stated.reads))
    if stated.optimal is not None:
        planner = replace(planner, optimal=stated.optimal, satisfices_on=frozenset())
    if stated.patterns:
        planner = replace(
            planner,
            patterns={**planner.patterns, **stated.patterns},
            in_milliseconds=planner.in_milliseconds.difference(stated.patterns),
        )
    return replace(
        planner,
        name=stated.name,
        dialect=_changed_dialect(planner.dialect, stated, document),
        epsilon=stated.epsilon or planner.epsilon,
    )


def _base_planner(stated: PlannerFile, document: Document) -> Planner:
    """The planner that the file changes: the one named by `like`, or one that reads everything."""
    if stated.like:
        if stated.like not in ADAPTERS:
            message = unknown("planner", stated.like, ADAPTERS)
            raise InputError(document.message(message, ("like",)))
        return ADAPTERS[stated.like]
    if not stated.command or "{program}" in " ".join(stated.command):
        message = (
            "give the planner's own command, such as `./my-planner {domain} {problem}`, "
            "or add `like`."
        )
        raise InputError(document.message(message, ("command",)))
    # The file's command takes the place of both `locate` and `command`.
    return Planner(
        name=stated.name,
        locate=lambda: None,
        command=lambda program, launch: [],
        reads=frozenset(Feature),
        licence="your own",
    )


def _changed_dialect(base: Dialect, stated: PlannerFile, document: Document) -> Dialect:
    """`base` with the file's changes. With whole numbers, no cost may depend on a duration."""
    changes = stated.model_dump(include={"costs", "metric", "integers"}, exclude_none=True)
    dialect = replace(base, **changes)
    if dialect.integers and dialect.costs.depend_on_duration:
        if stated.costs:
            message = "with whole numbers, costs are `exact`, `constant` or `none`."
            raise InputError(document.message(message, ("costs",)))
        return replace(dialect, costs=Costs.EXACT)
    return dialect


@dataclass(frozen=True)
class _CommandTemplate:
    """The command of a planner file, with its placeholders not yet filled.

    Attributes:
        words: The program and its arguments.
        here: The folder of the planner file.
        source: The path of the planner file, for messages.
    """

    words: tuple[str, ...]
    here: Path
    source: str

    def uses(self, placeholder: str) -> bool:
        """Whether any word holds the placeholder of this name."""
        return any(placeholder in _PLACEHOLDER.findall(word) for word in self.words)

    def fill(self, program: Path, launch: Launch) -> list[str]:
        """The command line of one run."""
        values = {
            "domain": DOMAIN,
            "problem": PROBLEM,
            "plan": "plan",
            "seed": str(launch.seed),
            "time_limit": decimal(launch.limits.time),
            "memory_limit": str(launch.limits.memory),
            "here": str(self.here),
            "program": str(program),
        }
        filled = [_PLACEHOLDER.sub(lambda match: values[match[1]], word) for word in self.words]
        if self.uses("program"):
            return filled
        return [str(program), *filled[1:]]

    def locate(self) -> Path | None:
        """The program that the first word names: on PATH or, with a slash, from `here`."""
        program = os.path.expanduser(self._first_word)
        if os.sep in program:
            program = str(self.here / program)
        return executable(program)

    def why_not_found(self) -> str:
        """What to tell the user if `locate` finds nothing."""
        beside = self.here / self._first_word
        if os.path.isfile(beside) and not os.access(beside, os.X_OK):
            return f"{self.source} runs {beside}, which is not executable. Run `chmod +x` on it."
        return (
            f"{self.source} runs {self.words[0]!r}, which is not an executable on PATH or, "
            "with a slash, relative to that file."
        )

    def warn_of_relative_paths(self) -> None:
        """Warn of each argument that names a file by its path from the planner file."""
        for word in self.words[1:]:
            if not os.path.isabs(word) and os.path.isfile(self.here / word):
                warn(
                    f"{self.source}: the planner runs in a folder of its own, "
                    f"and will not find {word}. Write {{here}}/{word}."
                )

    @property
    def _first_word(self) -> str:
        return self.words[0].replace("{here}", str(self.here))


def _with_command(base: Planner, command: _CommandTemplate) -> Planner:
    """`base`, started by the file's command."""
    planner = replace(
        base,
        command=command.fill,
        seeded=command.uses("seed"),
        optimal=False,
        # The claim of an optimal configuration rests on the options that the command replaces.
        claims_optimal=None if base.optimal else base.claims_optimal,
        # Another program, such as a script around the planner, may not take these options.
        log_options=base.log_options if command.words[0] == "{program}" else (),
        has_setup=False,
        handover=0.0,
    )
    if command.uses("plan"):
        planner = replace(planner, plan_files="plan*")
    if command.uses("program"):
        return planner
    return replace(
        planner,
        locate=command.locate,
        distribution=None,
        find_version=lambda program: None,
        how_to_get=command.why_not_found(),
    )
