"""YAML and JSON files as typed models, with errors that name the line.

YAML scalars are read as text and the model decides their type, so the port `NO` stays a port.
"""

import json
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from planning.errors import InputError, suggestion
from planning.formats.files import PathLike, read_text, write_text

SUFFIXES = (".yaml", ".yml", ".json")
MAX_DEPTH = 30
MAX_ALIASED_VALUES = 2_000_000
_SHOWN_ERRORS = 8
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_PDDL = re.compile(r"(?:\s|;[^\n]*\n)*(?:[\d.]+\s*:\s*)?\(\s*(define\b)?", re.IGNORECASE)
_MISPLACED_PDDL = "this is PDDL. Only `compare` and `validate DOMAIN PROBLEM PLAN` take that."
_MISPLACED_PLAN = "this is a PDDL plan, where YAML or JSON belongs. A plan comes after its repositioning scenario."

Place = tuple[str | int, ...]


class Model(BaseModel):
    """Base of everything that is read from a file: frozen, with no unknown keys, NaN or infinity."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        validate_by_name=True,
        serialize_by_alias=True,
        str_strip_whitespace=True,
        coerce_numbers_to_str=True,
        defer_build=True,
        use_attribute_docstrings=True,
    )


class FieldError(ValueError):
    """Raised by a model's own check, with the place relative to that model."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place = place


M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class Document:
    path: str
    text: str
    data: dict[str, Any]

    def parse(self, model: type[M], data: dict[str, Any] | None = None) -> M:
        """The document, or `data` derived from it, as `model`."""
        try:
            return model.model_validate(self.data if data is None else data, by_name=False)
        except ValidationError as error:
            faults = _causes(error.errors())
            lines = [self.message(*_explain(fault, model)) for fault in faults[:_SHOWN_ERRORS]]
            if len(faults) > _SHOWN_ERRORS:
                lines.append(f"… and {len(faults) - _SHOWN_ERRORS} more.")
            raise InputError("\n".join(lines)) from None

    def of_kind(self, kind: str, *, newest_format: int = 1) -> dict[str, Any]:
        """The data, if the file says that it is of `kind`, in a known format. Its name defaults to the file's."""
        if missing := [key for key in ("format", "kind") if key not in self.data]:
            lacks = " or ".join(f"`{key}`" for key in missing)
            raise InputError(
                f"{self.path}: states no {lacks}. Begin the file with `format: 1` and `kind: {kind}`."
            )
        version, stated = (str(self.data[key]).strip()[:60] for key in ("format", "kind"))
        known = [str(number) for number in range(1, newest_format + 1)]
        if version.removesuffix(".0") not in known:
            readable = " or ".join(known)
            mend = f"this linerplan reads format {readable}, not {version}. Upgrade linerplan, or correct the number."
            raise InputError(self.message(mend, ("format",)))
        if stated.casefold() != kind:
            mend = suggestion(stated, [kind]) or " Check that it is the right file."
            raise InputError(
                self.message(
                    f"this needs a file of kind {kind!r}, not {stated!r}.{mend}", ("kind",)
                )
            )
        return (
            {"name": Path(self.path).stem.strip() or kind}
            | self.data
            | {"format": int(float(version)), "kind": kind}
        )

    def find(self, name: str, keys: Collection[str]) -> Place:
        """The first place where `name` is written under one of `keys`, or the whole file."""
        return next(
            (place for place, key, text in _scalars(self.data) if key in keys and text == name), ()
        )

    def message(self, text: str, place: Place) -> str:
        key = "".join(
            f"[{part}]" if isinstance(part, int) else f".{part}" for part in place
        ).lstrip(".")
        line = _line_of(self._tree, place)
        return (
            self.path
            + (f", line {line}" if line else "")
            + (f", {key}" if key else "")
            + f": {text}"
        )

    @cached_property
    def _tree(self) -> Any:
        """The text parsed again, with lines, once a message needs them."""
        try:
            return yaml.compose(self.text, _LOADER)
        except yaml.YAMLError:
            return None


def read_document(path: PathLike) -> Document:
    text = read_text(path, errors="replace")
    if pddl := _PDDL.match(text[:10_000]):
        raise InputError(f"{path}: {_MISPLACED_PDDL if pddl[1] else _MISPLACED_PLAN}")
    if not text.lstrip().startswith("{"):
        # Text pasted from a web page has no-break spaces, which look like spaces but do not separate or indent.
        text = text.replace("\N{NO-BREAK SPACE}", " ")
    try:
        data = _load(text, str(path))
    except InputError:
        read_text(path)  # A wrong code page is the likelier cause.
        raise
    # Bytes of a Windows code page do no harm in a comment.
    if "\N{REPLACEMENT CHARACTER}" in text and "\N{REPLACEMENT CHARACTER}" in repr(data):
        read_text(path)
    if not isinstance(data, dict):
        found = "is empty" if data is None else "holds no keys and values"
        raise InputError(
            f"{path}: the file {found}. It should be YAML or JSON that begins with `format: 1`."
        )
    return Document(str(path), text, data)


def write_document(path: PathLike, data: dict[str, Any]) -> None:
    """Write YAML if the file is named so, else JSON."""
    if Path(path).suffix.lower() in (".yaml", ".yml"):
        # Only as an escape does a no-break space survive reading.
        plain = "\N{NO-BREAK SPACE}" not in json.dumps(data, ensure_ascii=False)
        write_text(
            path,
            yaml.safe_dump(
                data, sort_keys=False, default_flow_style=None, allow_unicode=plain, width=140
            ),
        )
    else:
        write_text(path, json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def _load(text: str, path: str) -> Any:
    if text.lstrip().startswith("{"):
        try:
            return json.loads(text, object_pairs_hook=_distinct_keys)
        except json.JSONDecodeError as error:
            if path.lower().endswith(".json"):
                mend = (
                    _syntax_mend(text, error.lineno)
                    or "Check for a comma too many or too few, here and just above."
                )
                raise InputError(
                    f"{path}, line {error.lineno}: not valid JSON: {error.msg}. {mend}"
                ) from None
        except RecursionError:
            raise InputError(
                f"{path}: nested deeper than the limit of {MAX_DEPTH} levels."
            ) from None
        except ValueError:
            pass  # JSON is YAML too, and that reader can name the line.
    try:
        return _YamlReader(text, path).document()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        began = (
            f" ({error.context}, line {error.context_mark.line + 1})" if error.context_mark else ""
        )
        line = mark.line + 1 if mark else 1
        mend = _syntax_mend(text, line) or "Check the brackets, quotes and indentation."
        raise InputError(
            f"{path}, line {line}: not valid YAML: {error.problem}{began}. {mend}"
        ) from None
    except yaml.YAMLError:
        raise InputError(
            f"{path}: holds control characters, so it is not YAML or JSON text."
        ) from None


def _syntax_mend(text: str, line: int) -> str | None:
    """The usual causes of a syntax error. A parser often notices them a line or two late."""
    for nearby in reversed(text.split("\n")[max(0, line - 3) : line]):
        if nearby.lstrip().startswith("```"):
            return "Remove the ``` lines of the Markdown fence."
        if nearby.lstrip().startswith(("//", "/*")):
            return "Remove the comment: JSON has none, and YAML's begin with #."
        if nearby.lstrip(" ").startswith("\t") and not text.lstrip().startswith("{"):
            return "Indent with spaces, not tabs."
    return None


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = {key.strip().lower(): value for key, value in pairs}
    if len(mapping) < len(pairs):
        raise ValueError("repeated key")
    return {key: value for key, value in mapping.items() if value is not None}


class _YamlReader:
    """Builds plain data from the parser's events, so that limits apply before anything grows."""

    def __init__(self, text: str, path: str) -> None:
        self.events: Iterator[Any] = yaml.parse(text, _LOADER)
        self.path = path
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0
        self.aliased = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                if data is not None:
                    raise self.error(event, "a second document begins here. Keep one to a file.")
                data = self.value(event, 0)
        return data

    def value(self, event: Any, depth: int) -> Any:
        if depth > MAX_DEPTH:
            raise self.error(
                event, f"nested deeper than the limit of {MAX_DEPTH} levels. Check the brackets."
            )
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event)
        before = self.values
        self.values += 1
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in ("", "~", "null") else event.value
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, depth + 1) for item in self.children()]
        else:
            value = self.mapping(depth + 1, braced=bool(event.flow_style))
        if event.anchor:
            self.anchors[event.anchor] = (value, self.values - before)
        return value

    def children(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise self.error(
                event, f"*{event.anchor} refers to nothing. Define &{event.anchor} above it."
            )
        value, size = self.anchors[event.anchor]
        self.values += size
        self.aliased += size
        if self.aliased > MAX_ALIASED_VALUES:
            raise self.error(
                event, f"aliases expand past the limit of {MAX_ALIASED_VALUES:,} values. Use fewer."
            )
        return value

    def mapping(self, depth: int, *, braced: bool) -> dict[str, Any]:
        own: dict[str, Any] = {}
        for event in self.children():
            if not isinstance(event, yaml.ScalarEvent):
                raise self.error(event, "a key must be a word. Check the brackets.")
            key = event.value.strip().lower()
            if key in own:
                raise self.error(
                    event, f"the key {key!r} is given twice. Remove one, or join them."
                )
            following = next(self.events)
            # YAML reads {cost: 7,500} as a cost of 7 and a key 500 with no value, and {uses:1} as a key alone.
            if (
                braced
                and isinstance(following, yaml.ScalarEvent)
                and not following.style
                and not following.value
            ):
                mend = (
                    "Write `key: value` with a space, and quote text that holds a comma or braces."
                )
                if key[:1].isdigit():
                    mend = "A comma ends a number: write it like 1234.5."
                raise self.error(
                    event, f"{event.value[:60]!r} stands alone between the braces. {mend}"
                )
            own[key] = self.value(following, depth)
            if key == "<<" and not all(isinstance(base, dict) for base in _listed(own[key])):
                raise self.error(event, "`<<` merges mappings only.")
        for base in _listed(own.pop("<<", [])):
            own = base | own
        return {key: value for key, value in own.items() if value is not None}

    def error(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.path}, line {event.start_mark.line + 1}: {message}")


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _scalars(value: Any, place: Place = (), key: str = "") -> Iterator[tuple[Place, str, str]]:
    if isinstance(value, dict):
        for inner, item in value.items():
            yield from _scalars(item, (*place, inner), inner)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _scalars(item, (*place, index), key)
    else:
        yield place, key, str(value).strip()


def _line_of(node: Any, place: Place) -> int | None:
    """The line of `place`, or of the nearest thing around it that the file has."""
    line = None
    for part in place:
        if isinstance(node, yaml.SequenceNode) and isinstance(part, int) and part < len(node.value):
            marked = node = node.value[part]
        elif isinstance(node, yaml.MappingNode) and (
            found := [pair for pair in node.value if pair[0].value.strip().lower() == part]
        ):
            marked, node = found[0]
        else:
            break
        line = marked.start_mark.line + 1
    return line


def _causes(faults: list[ErrorDetails]) -> list[ErrorDetails]:
    """Leave out faults that follow from others: a list emptied by its bad items, a key missing because misspelt."""
    parents = {fault["loc"][:length] for fault in faults for length in range(len(fault["loc"]))}
    misspelt = {fault["loc"][:-1] for fault in faults if fault["type"] == "extra_forbidden"}
    return [
        fault
        for fault in faults
        if not (fault["type"] == "too_short" and fault["loc"] in parents)
        and not (fault["type"] == "missing" and fault["loc"][:-1] in misspelt)
    ]


def _explain(fault: ErrorDetails, model: type[BaseModel]) -> tuple[str, Place]:
    place, given = fault["loc"], repr(fault["input"])[:60]
    cause = fault.get("ctx", {}).get("error")
    if cause is not None:
        return str(cause), place + getattr(cause, "place", ())
    match fault["type"]:
        case "extra_forbidden":
            keys = _keys_at(model, place[:-1])
            return (
                f"unknown key.{suggestion(str(place[-1]), keys)} The keys here are: {', '.join(keys)}.",
                place,
            )
        case "missing":
            return "this key is missing or empty. Add it.", place
        case "too_short" | "string_too_short":
            return "this is empty. Fill it in.", place
        case "float_parsing" | "float_type" | "finite_number":
            return (
                f"{given} is not a number. Write it like 1234.5, with no unit, comma or colon.",
                place,
            )
        case "int_parsing" | "int_from_float" | "int_type":
            return (
                f"{given} is not a whole number. Write it like 1234, with no unit or separator.",
                place,
            )
        case "too_long":
            return (
                f"has {fault['ctx']['actual_length']:,} items, past the limit of {fault['ctx']['max_length']:,}.",
                place,
            )
        case "tuple_type":
            return (
                f"{given} is not a list. Put it in [brackets], or begin each item with a dash.",
                place,
            )
        case "model_type":
            return f"{given} should be keys and values: {', '.join(_keys_at(model, place))}.", place
    return f"{fault['msg'].replace('Input should', 'should')}, not {given}.", place


def _keys_at(model: type[BaseModel], place: Place) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    names = [part for part in place if isinstance(part, str)]
    if not names:
        return list(fields)
    pending = [fields[names[0]].annotation] if names[0] in fields else []
    while pending:
        annotation = pending.pop()
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return _keys_at(annotation, tuple(names[1:]))
        pending.extend(get_args(annotation))
    return []
