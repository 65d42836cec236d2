"""Linear programs for HiGHS, built from arrays."""

from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csc_array

from planning.cargo.graph import Floats, Ints
from planning.errors import ToolError

_STATUS = highspy.HighsModelStatus
_COLUMNWISE, _MAXIMISE = 1, -1


class Program:
    """Maximise. Each method takes many columns, rows or coefficients at once, with NumPy's broadcasting."""

    def __init__(self) -> None:
        self.width = self.height = 0
        self._columns: list[Floats] = [np.empty((3, 0))]
        self._rows: list[Floats] = [np.empty((2, 0))]
        self._terms: list[Floats] = [np.empty((3, 0))]

    def columns(
        self, gains: ArrayLike, upper: ArrayLike = np.inf, *, integer: bool = False
    ) -> Ints:
        """Columns from 0 to `upper`."""
        self._columns.append(block := _stacked(gains, upper, integer))
        self.width += block.shape[1]
        return np.arange(self.width - block.shape[1], self.width)

    def rows(self, count: int, lower: ArrayLike = -np.inf, upper: ArrayLike = 0.0) -> Ints:
        self._rows.append(_stacked(np.zeros(count) + np.asarray(lower), upper))
        self.height += count
        return np.arange(self.height - count, self.height)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        self._terms.append(_stacked(rows, columns, values))

    def load(self, highs: Any = None) -> Any:
        highs = highs or quiet_highs()
        gains, upper, integer = np.concatenate(self._columns, axis=1)
        rows, columns, values = np.concatenate(self._terms, axis=1)
        matrix = csc_array(
            (values, (rows.astype(np.int32), columns.astype(np.int32))), (self.height, self.width)
        )
        matrix.eliminate_zeros()
        sizes = self.width, self.height, matrix.nnz
        bounds = np.zeros(self.width), upper, *np.concatenate(self._rows, axis=1)
        entries = matrix.indptr, matrix.indices, matrix.data
        if (
            highs.passModel(*sizes, _COLUMNWISE, _MAXIMISE, 0, gains, *bounds, *entries, integer)
            == highspy.HighsStatus.kError
        ):
            raise ToolError(
                "HiGHS refused the model. Are the scenario's figures in hours, dollars and TEU?"
            )
        return highs


def _stacked(*parts: ArrayLike) -> Floats:
    return np.array(np.broadcast_arrays(*parts), dtype=float).reshape(len(parts), -1)


def quiet_highs(**options: object) -> Any:
    highs: Any = highspy.Highs()
    for name, value in ({"output_flag": False} | options).items():
        highs.setOptionValue(name, value)
    return highs


def solved(highs: Any) -> bool:
    """Run: True at the optimum, and False if there is no solution. Every program here is bounded."""
    for _ in range(2):
        highs.run()
        status = highs.getModelStatus()
        if status in (_STATUS.kOptimal, _STATUS.kModelEmpty):
            return True
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
            return False
        highs.clearSolver()  # A warm start can go numerically astray.
    raise ToolError(
        f"HiGHS ended with {highs.modelStatusToString(status)!r}, so there is no answer. Try --method mip-tight."
    )


def values_of(highs: Any) -> Floats:
    return np.array(highs.getSolution().col_value)
