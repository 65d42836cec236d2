"""Any text as LaTeX that pdflatex sets without packages, and an estimate of its width."""

import re
import unicodedata
from functools import cache

FONT_POINTS = 8  # of a table's cells

_SYMBOLS = {
    "&": r"\&",
    "%": r"\%",
    "$": r"\$",
    "#": r"\#",
    "_": r"\_",
    "{": r"\{",
    "}": r"\}",
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "`": r"\`{}",
    # After a row's end, these three would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "×": r"$\times$",
    "‘": "{`}",
    "’": "{'}",
    "“": "{``}",
    "”": "{''}",
    "ß": r"\ss{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
    "ı": r"\i{}",
}
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING MACRON}": "=",
    "\N{COMBINING BREVE}": "u",
    "\N{COMBINING DOT ABOVE}": ".",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING RING ABOVE}": "r",
    "\N{COMBINING DOUBLE ACUTE ACCENT}": "H",
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_GREEK = {
    letter: f"$\\{name}$"
    for letter, name in zip("αβγδεζηθικλμνξπρστυφχψω", _GREEK_NAMES.split(), strict=True)
}

# Upper bounds in ems, for Computer Modern at 8 pt. Times is narrower.
_WIDTHS = {
    **dict.fromkeys("il.,:;'![]|", 0.3),
    **dict.fromkeys(" -fj", 0.36),
    **dict.fromkeys("rst()I", 0.42),
    **dict.fromkeys("cez", 0.48),
    **dict.fromkeys('0123456789ago/*–$"`{}\\~^', 0.54),
    **dict.fromkeys("bdhknpquvxy_", 0.6),
    **dict.fromkeys("ABCDEFGHJKLNOPQRSTUVXYZw<>=+&", 0.84),
    **dict.fromkeys("m%#", 0.89),
}
_WIDEST = 1.1
_BOLD_FACTOR = 1.2
_LONG_WORD = re.compile(r"\S{25,}")


def settable(text: str) -> str:
    """The text in characters that we can set. Any other is spelled as its code point."""
    return "".join(map(_settable_character, unicodedata.normalize("NFC", text)))


def escape(text: str) -> str:
    """LaTeX that prints the text, and does nothing else."""
    # Two hyphens or apostrophes in a row would become one dash or quotation mark.
    pieces = re.split(r"(?<=-)(?=-)|(?<=')(?=')", settable(text))
    return "{}".join("".join(_latex_of(character) or "" for character in piece) for piece in pieces)


def escape_paragraph(text: str) -> str:
    """As `escape`, but a line may end anywhere in a word that could be too long for a column."""
    words = []
    for word in settable(text).split(" "):
        parts = list(word) if _LONG_WORD.match(word) else [word]
        words.append(r"\hspace{0pt}".join(map(escape, parts)))
    return " ".join(words)


def text_width(text: str, *, bold: bool = False) -> float:
    """The most points that `settable` text takes in a cell."""
    ems = sum(_WIDTHS.get(character, _WIDEST) for character in text)
    return ems * FONT_POINTS * (_BOLD_FACTOR if bold else 1)


@cache
def _settable_character(character: str) -> str:
    if character.isspace() or unicodedata.category(character) == "Cc":
        return " "
    return character if _latex_of(character) else f"[U+{ord(character):04X}]"


@cache
def _latex_of(character: str) -> str | None:
    """The LaTeX for a printable character. None if the standard fonts lack it."""
    if known := _SYMBOLS.get(character) or _GREEK.get(character):
        return known
    if character.isascii():
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        base = r"\i" if letter == "i" else letter
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return None
