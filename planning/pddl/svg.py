"""SVG elements, and text fitted to a number of monospaced columns."""

import unicodedata
from html import escape

from planning.formats.text import decimal

_TOOLTIP_COLUMNS = 300


def element(tag: str, content: str = "", /, **attributes: object) -> str:
    """The markup of one element.

    Args:
        tag: The element's name.
        content: Markup, in which any text has been escaped.
        **attributes: They are not escaped, so none may be a user's text. `font_size` stands for
            `font-size`, and `class_` for `class`.
    """
    words = [tag]
    for keyword, value in attributes.items():
        name = keyword.rstrip("_").replace("_", "-")
        text = decimal(value, places=1) if isinstance(value, float) else value
        words.append(f'{name}="{text}"')
    return f"<{' '.join(words)}>{content}</{tag}>"


def tooltip(text: str) -> str:
    """The element that a viewer shows when the pointer rests on its parent."""
    return element("title", escape(fitted(text, _TOOLTIP_COLUMNS), quote=False))


def fitted(text: str, columns: int) -> str:
    """The text in at most `columns`.

    A longer text loses its middle, as ground actions often differ only in their last words.
    """
    if len(text) > 2 * columns:
        # Only the ends can stay, so the rest need not be measured.
        text = text[:columns] + text[-columns:]
    text = _printable(text)
    if width_of(text) <= columns:
        return text
    half = (columns - 1) // 2
    return f"{_head(text, half)}…{_tail(text, half)}"


def width_of(text: str) -> int:
    """How many columns the text takes. An East Asian letter takes two."""
    if text.isascii():
        return len(text)
    wide_letters = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide_letters


def _head(text: str, columns: int) -> str:
    """As much of the text's beginning as fits in `columns`."""
    text = text[:columns]
    while width_of(text) > columns:
        text = text[:-1]
    return text


def _tail(text: str, columns: int) -> str:
    """As much of the text's end as fits in `columns`."""
    backwards = _head(text[::-1], columns)
    return backwards[::-1]


def _printable(text: str) -> str:
    """The text with Python's escapes for control characters. XML cannot hold most of those."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
