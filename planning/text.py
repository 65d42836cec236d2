"""Numbers as people read them and as PDDL tools accept them."""

from decimal import Decimal


def decimal(value: float, places: int | None = None) -> str:
    """`value` as a plain decimal: no exponent, no trailing zeros, no negative zero."""
    text = f"{Decimal(repr(float(value))):f}" if places is None else f"{value:.{places}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def hours(value: float) -> str:
    return decimal(value, 6)


def money(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.2f}".removesuffix(".00")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
