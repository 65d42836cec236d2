"""The sizes of the 44 public instances in Table 3 of Tierney, Áskelsdóttir, Jensen and Pisinger (2014)."""

from typing import NamedTuple

from planning.errors import InputError


class Shape(NamedTuple):
    vessels: int
    visits: int
    arcs: int  # inflexible
    flexible_arcs: int
    demands: int
    equipment_visits: int
    sos: int


_TABLE = """
3 36 150 0 28 0 1, 3 36 150 0 28 0 2, 3 38 151 0 24 0 2, 3 42 185 0 20 0 3
3 51 270 0 22 0 3, 3 51 270 0 22 0 3, 3 54 196 0 46 0 4, 3 108 1185 126 50 6 3
3 108 1185 126 50 10 3, 4 58 499 0 125 0 0, 4 62 499 38 125 6 0, 4 74 603 0 145 0 2
4 80 632 0 155 0 4, 4 80 632 0 155 24 4, 5 71 355 0 173 0 0, 5 106 420 0 320 0 5
6 102 1198 0 75 0 0, 6 135 1439 0 87 0 9, 6 135 1439 0 87 33 9, 6 142 1865 0 80 0 4
6 142 1865 0 80 13 4, 6 142 1865 0 80 37 4, 6 153 1598 159 89 71 9, 7 75 482 0 154 0 3
7 77 496 0 156 0 0, 7 77 496 0 156 16 0, 7 79 571 0 188 0 0, 7 90 618 0 189 0 4
7 90 618 0 189 19 4, 8 126 1450 0 265 0 0, 8 130 1362 0 152 0 0, 8 144 1501 0 170 0 3
8 212 2227 433 179 50 3, 9 304 10577 0 344 0 0, 9 357 11284 35 874 118 4, 9 364 11972 0 1048 0 4
9 371 11371 0 1023 114 7, 9 373 11972 35 1048 126 4, 9 379 11666 0 1109 0 7, 9 379 11666 0 1109 118 7
10 249 8051 0 375 0 0, 11 279 6596 0 1423 0 5, 11 320 13058 0 1013 0 0, 11 328 13705 0 1108 0 4
"""
SHAPES = {
    f"repos{number}p": Shape(*map(int, row.split()))
    for number, row in enumerate(_TABLE.strip().replace("\n", ",").split(","), start=1)
}


def shape_named(name: str) -> Shape:
    if (shape := SHAPES.get(name.strip().lower())) is None:
        raise InputError(f"unknown shape {name!r}. Give one from repos1p to repos44p.")
    return shape
