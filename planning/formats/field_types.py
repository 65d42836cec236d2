"""The field types that the file formats share."""

from collections.abc import Hashable, Iterable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from planning.formats.documents import FieldError

# Times are kept to a millionth of an hour, so any real difference is far above TIME_TOLERANCE, and float error below.
TIME_PLACES = 6
TIME_TOLERANCE = 1e-8
MAX_HOURS = 1e6
MAX_DOLLARS = 1e12
MAX_TEU = 1e6


def _not_a_truth_value(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"{str(value).lower()} is not a number. Write a number.")
    return value


def _on_grid(value: float) -> float:
    return round(value, TIME_PLACES)


def _known_format(value: int) -> int:
    if value != 1:
        raise ValueError(
            f"this linerplan reads format 1, not {value}. Upgrade linerplan, or correct the number."
        )
    return value


NUMERIC = BeforeValidator(_not_a_truth_value)
ANY_CASE = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)

Name = Annotated[str, Field(min_length=1)]
Hour = Annotated[float, Field(ge=0, le=MAX_HOURS), NUMERIC, AfterValidator(_on_grid)]
Duration = Annotated[
    float, Field(ge=10**-TIME_PLACES, le=MAX_HOURS), NUMERIC, AfterValidator(_on_grid)
]
Dollars = Annotated[float, Field(ge=-MAX_DOLLARS, le=MAX_DOLLARS), NUMERIC]
Price = Annotated[float, Field(ge=0, le=MAX_DOLLARS), NUMERIC]
Positive = Annotated[float, Field(gt=0, le=MAX_DOLLARS), NUMERIC]
Teu = Annotated[float, Field(ge=0, le=MAX_TEU), NUMERIC]
Count = Annotated[int, Field(ge=0), NUMERIC]
FormatOne = Annotated[int, NUMERIC, AfterValidator(_known_format)]


def require_distinct(values: Iterable[Hashable], key: str, what: str) -> None:
    """Refuse the first item of the list `key` that repeats an earlier one."""
    first: dict[Hashable, int] = {}
    for index, value in enumerate(values):
        if first.setdefault(value, index) != index:
            raise FieldError(
                f"has the same {what} as {key}[{first[value]}]. Change or remove one of them.",
                key,
                index,
            )
