"""Numbers, lists and tables as people read them, and numbers as PDDL tools accept them."""

from collections.abc import Container, Iterable, Sequence
from decimal import Decimal


def decimal(value: float, places: int | None = None) -> str:
    """`value` as a plain decimal: no exponent, no trailing zeros, no negative zero.

    It is rounded to `places` decimals. With None it has as many as it needs to be read back.
    """
    if places is None:
        shortest = Decimal(repr(float(value)))
        text = f"{shortest:f}"
    else:
        text = f"{value:.{places}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def significant(value: float) -> float:
    """`value` without floating-point noise: to six decimals, or to nine digits if it is small."""
    return round(value, 6) if abs(value) >= 1 else float(f"{value:.9g}")


def metric_text(value: float) -> str:
    """A PDDL metric, which may be of any size: to three decimals, or in full if it is small."""
    return decimal(value, places=3) if abs(value) >= 1 else decimal(significant(value))


def hours(value: float) -> str:
    """A time in hours, to the millionth to which times are kept."""
    return decimal(value, places=6)


def money(value: float) -> str:
    """A sum with thousands separators, and with cents only if it has any."""
    rounded = round(value, 2) + 0.0  # Adding zero turns -0.0 into 0.0.
    return f"{rounded:,.2f}".removesuffix(".00")


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 plan" or "1,200 plans"."""
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """Words as a sentence lists them, such as "a, b and c"."""
    items = list(words)
    if not items:
        return ""
    if len(items) == 1:
        return items[0]
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def percent(share: float) -> str:
    """A share as a percentage. Never 0.00% for one above zero, which would read as optimal."""
    return "<0.01%" if 0 < share < 0.00005 else f"{share:.2%}"


def table(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> str:
    """Rows as aligned columns. The columns whose indices are in `right` align to the right."""
    columns = zip(*rows, strict=True)
    widths = [max(map(len, column)) for column in columns]
    lines = []
    for row in rows:
        cells = []
        for index, cell in enumerate(row):
            width = widths[index]
            cells.append(cell.rjust(width) if index in right else cell.ljust(width))
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)
