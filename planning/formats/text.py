"""Numbers as people read them and as PDDL tools accept them."""

from collections.abc import Container, Iterable, Sequence
from decimal import Decimal


def decimal(value: float, places: int | None = None) -> str:
    """`value` as a plain decimal: no exponent, no trailing zeros, no negative zero."""
    text = f"{Decimal(repr(float(value))):f}" if places is None else f"{value:.{places}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def significant(value: float) -> float:
    """`value` without floating-point noise: to six decimals, or to nine digits if it is small."""
    return round(value, 6) if abs(value) >= 1 else float(f"{value:.9g}")


def metric_text(value: float) -> str:
    """A PDDL metric, which may be of any size: to three decimals, or in full if it is small."""
    return decimal(value, 3) if abs(value) >= 1 else decimal(significant(value))


def hours(value: float) -> str:
    return decimal(value, 6)


def money(value: float) -> str:
    return f"{round(value, 2) + 0.0:,.2f}".removesuffix(".00")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *first, last = list(words) or [""]
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def percent(share: float) -> str:
    """Never 0.00% for a share above zero, which would read as optimal."""
    return "<0.01%" if 0 < share < 0.00005 else f"{share:.2%}"


def table(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> str:
    """Aligned columns; those in `right` are aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(
            cell.rjust(widths[i]) if i in right else cell.ljust(widths[i])
            for i, cell in enumerate(row)
        )
        for row in rows
    )
    return "\n".join(line.rstrip() for line in lines)
