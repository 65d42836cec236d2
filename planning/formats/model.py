"""The base of the pydantic models that are read from files."""

from pydantic import BaseModel, ConfigDict

Place = tuple[str | int, ...]
"""The keys and list indices that lead to a value, such as `("vessels", 0, "name")`."""


class Model(BaseModel):
    """Base of everything that is read from a file: frozen; no unknown keys, NaN or infinity."""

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
    """Raised by a model's own check, so that the user is told the line at fault.

    Args:
        message: What is wrong, and how to fix it.
        *place: The keys and list indices that lead from that model to the value.
    """

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place = place
