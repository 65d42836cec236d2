"""A user's own planner, from a few lines of YAML. No shell is involved."""

import os
import re
import shlex
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from planning.errors import InputError, unknown, warn
from planning.formats.documents import Model, read_document
from planning.formats.field_types import ANY_CASE, FormatOne, Name, Positive
from planning.formats.files import PathLike
from planning.formats.text import decimal
from planning.pddl.dialect import Costs, Feature, Metric
from planning.planners.adapters import ADAPTERS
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
_SHELL_WORDS = re.compile(r"[\d&]?>\S*|<[^\s>]*|\|\|?|&&?|;")
_OUTPUT = "stdout"


def _words(value: Any) -> Any:
    try:
        return shlex.split(value) if isinstance(value, str) else value
    except ValueError:
        raise ValueError(
            "a quote is not closed. Close it, or write the command as a list of words."
        ) from None


def _checked_command(words: tuple[str, ...]) -> tuple[str, ...]:
    for word in words:
        if _SHELL_WORDS.fullmatch(word):
            raise ValueError(
                f"{word!r} needs a shell, and none is used. Remove it, or call a script of your own."
            )
        for name in _PLACEHOLDER.findall(word):
            if name not in _PLACEHOLDERS:
                raise ValueError(unknown("placeholder", name, _PLACEHOLDERS))
    return words


def _checked_pattern(pattern: str) -> str:
    pattern = pattern.replace("{plan}", "plan")
    if (
        PurePath(pattern).is_absolute()
        or ".." in PurePath(pattern).parts
        or "**" in pattern
        or pattern == "."
    ):
        raise ValueError(
            f"write `{_OUTPUT}`, or a name such as plan.* within the folder where the planner runs."
        )
    return pattern


class PlannerFile(Model):
    format: FormatOne = 1
    kind: Literal["planner"] = "planner"
    name: Name
    like: Annotated[Name | None, ANY_CASE] = None
    command: Annotated[
        tuple[str, ...] | None,
        Field(min_length=1),
        BeforeValidator(_words),
        AfterValidator(_checked_command),
    ] = None
    plans: Annotated[Name, AfterValidator(_checked_pattern)] | None = None
    reads: tuple[Annotated[Feature, ANY_CASE], ...] | None = None
    costs: Annotated[Costs | None, ANY_CASE] = None
    metric: Annotated[Metric | None, ANY_CASE] = None
    integers: bool | None = None
    epsilon: Positive | None = None


def load_planner(path: PathLike) -> Planner:
    document = read_document(path)
    stated = document.parse(PlannerFile, document.of_kind("planner"))
    if stated.like and stated.like not in ADAPTERS:
        raise InputError(document.message(unknown("planner", stated.like, ADAPTERS), ("like",)))
    if not stated.like and (not stated.command or "{program}" in " ".join(stated.command)):
        mend = "give the planner's own command, such as `./my-planner {domain} {problem}`, or add `like`."
        raise InputError(document.message(mend, ("command",)))
    here = Path(path).absolute().parent
    base = ADAPTERS[stated.like] if stated.like else _plain(stated.name)
    planner = _commanded(base, stated.command, here, str(path)) if stated.command else base
    dialect = replace(
        base.dialect,
        **stated.model_dump(include={"costs", "metric", "integers"}, exclude_none=True),
    )
    if dialect.integers and dialect.costs.depend_on_duration:
        if stated.costs:
            raise InputError(
                document.message(
                    "with whole numbers, costs are `exact`, `constant` or `none`.", ("costs",)
                )
            )
        dialect = replace(dialect, costs=Costs.EXACT)
    plans = (
        planner.plan_files
        if stated.plans is None
        else None
        if stated.plans.lower() == _OUTPUT
        else stated.plans
    )
    reads = base.reads if stated.reads is None else frozenset(stated.reads)
    epsilon = stated.epsilon or base.epsilon
    return replace(
        planner, name=stated.name, dialect=dialect, plan_files=plans, reads=reads, epsilon=epsilon
    )


def _plain(name: str) -> Planner:
    return Planner(name, lambda: None, lambda *_: [], frozenset(Feature), licence="your own")


def _commanded(base: Planner, words: tuple[str, ...], here: Path, source: str) -> Planner:
    for word in (
        word for word in words[1:] if not os.path.isabs(word) and os.path.isfile(here / word)
    ):
        warn(
            f"{source}: the planner runs in a folder of its own, and will not find {word}. Write {{here}}/{word}."
        )
    used = {name for word in words for name in _PLACEHOLDER.findall(word)}

    def command(program: Path, launch: Launch) -> list[str]:
        values = {
            "domain": DOMAIN,
            "problem": PROBLEM,
            "plan": "plan",
            "here": str(here),
            "program": str(program),
        }
        values |= {"seed": str(launch.seed), "time_limit": decimal(launch.limits.time)}
        values |= {"memory_limit": str(launch.limits.memory)}
        filled = [_PLACEHOLDER.sub(lambda match: values[match[1]], word) for word in words]
        return filled if "program" in used else [str(program), *filled[1:]]

    def locate() -> Path | None:
        first = os.path.expanduser(words[0].replace("{here}", str(here)))
        return executable(str(here / first) if os.sep in first else first)

    planner = replace(base, command=command, seeded="seed" in used, claims_optimal=None)
    if "plan" in used:
        planner = replace(planner, plan_files="plan*")
    if "program" in used:
        return planner
    mend = f"{source} runs {words[0]!r}, which is not an executable on PATH or, with a slash, relative to that file."
    if os.path.isfile(beside := here / words[0].replace("{here}", str(here))) and not os.access(
        beside, os.X_OK
    ):
        mend = f"{source} runs {beside}, which is not executable. Run `chmod +x` on it."
    return replace(planner, locate=locate, distribution=None, how_to_get=mend)
