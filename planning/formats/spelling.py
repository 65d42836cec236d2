"""Names that are nearly the same, and so probably meant to be."""

import difflib
import unicodedata
from collections.abc import Iterable, Iterator

# One wrong letter in a five-letter port code.
_VERY_SIMILAR = 0.8


def folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def very_similar(name: str, known: Iterable[str]) -> list[str]:
    """The closest of `known`, or none."""
    names = {folded(each): each for each in known}
    return [
        names[each]
        for each in difflib.get_close_matches(folded(name), names, n=1, cutoff=_VERY_SIMILAR)
    ]


def twins(what: str, names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """A warning, and the name, for each that differs from an earlier one only in case or Unicode form."""
    first: dict[str, str] = {}
    for name in names:
        if (twin := first.setdefault(folded(name), name)) != name:
            how = (
                "case"
                if name.casefold() == twin.casefold()
                else "the Unicode form of their letters"
            )
            yield (
                f"{name!r} and {twin!r} differ only in {how}, yet are not the same {what}. Spell them alike.",
                name,
            )
