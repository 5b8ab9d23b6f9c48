"""Defines each operation on NumPy arrays. This is the Python side of every parity check."""

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from calc_core.engine.text_arithmetic import TEXT_OPERATIONS

Array: TypeAlias = NDArray[Any]

_LONG_COLUMN = 200  # rows, beyond which it is quicker to number texts than to compare each pair
_upper = np.frompyfunc(lambda item: item.upper() if isinstance(item, str) else item, 1, 1)


def _equal(left: Array, right: Array) -> Any:
    if object not in (left.dtype, right.dtype):
        return left == right
    left, right = _upper(left), _upper(right)  # sheets compare text without regard to case
    if (
        np.size(left) > _LONG_COLUMN and np.size(right) > _LONG_COLUMN
    ):  # every row against every other
        numbers: dict[object, int] = {}
        numbered = np.vectorize(lambda item: numbers.setdefault(item, len(numbers)))
        return (numbered(left) == numbered(right)) & (left == left)
    return np.asarray(np.equal(left, right, dtype=object), dtype=bool)


def _zero_blanks(values: Array) -> Array:
    is_blank = np.isnan(values)
    return np.where(is_blank, 0.0, values) if values.dtype != float or is_blank.any() else values


def _extreme(of_two: np.ufunc, skipping_blanks: np.ufunc) -> Callable[..., Any]:
    """Make MIN or MAX, which takes either several values or one column."""

    def extreme(*values: Array) -> Any:
        if len(values) == 1:
            return _zero_blanks(skipping_blanks.reduce(values[0], axis=0))
        return reduce(of_two, values)

    return extreme


def _sum_of_products(*columns: Array) -> Any:
    return reduce(np.multiply, map(_zero_blanks, columns)).sum(axis=0)


def _pick(column: Array, number: Array) -> Any:
    # A row number out of range is always in a branch that is not taken.
    index = np.clip(_zero_blanks(number), 1, len(column)).astype(int) - 1
    if column[0].size == 1:
        return column.reshape(-1)[index]
    column, index = column[:, 0, :], np.atleast_2d(index)
    return column[index, np.arange(column.shape[1])]


def _kth_largest(column: Array, rank: Array) -> Any:
    return _pick(-np.sort(-column, axis=0), rank)  # blanks sort last


OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negate": np.negative,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "=": _equal,
    "<>": lambda left, right: ~_equal(left, right),
    "AND": lambda *conditions: reduce(np.logical_and, conditions),
    "OR": lambda *conditions: reduce(np.logical_or, conditions),
    "NOT": np.logical_not,
    "IF": np.where,
    "ISNUMBER": lambda values: ~np.isnan(values),
    "ABS": np.abs,
    "LN": np.log,
    "SQRT": np.sqrt,
    "INT": np.floor,
    "MIN": _extreme(np.minimum, np.fmin),
    "MAX": _extreme(np.maximum, np.fmax),
    "SUM": _sum_of_products,
    "COUNT": lambda column: (~np.isnan(column)).sum(axis=0).astype(float),
    "SUMPRODUCT": _sum_of_products,
    "INDEX": _pick,
    "LARGE": _kth_largest,
    "IFERROR": lambda value, fallback: np.where(value != value, fallback, value),
    **TEXT_OPERATIONS,
}


def _magnitude(values: Array) -> Array:
    return np.abs(values) if values.dtype.kind in "fb" else np.asarray(0.0)


def operand_scale(op: str, result: Array, data: list[Array], known: list[Array | None]) -> Array:
    """Return the size of the numbers that went into `result`, carried through one operation.

    1,000,000 - 999,999.9 is small, but holds the rounding error of a million.
    """
    sizes = [_magnitude(values) * 1.0 for values in data]
    scales = [size if scale is None else scale for size, scale in zip(sizes, known, strict=True)]
    scale: Any
    if op in ("+", "-", "negate", "ABS", "MIN", "MAX"):
        scale = reduce(np.fmax, scales)
        if len(data) == 1 and op in ("MIN", "MAX"):
            scale = OPERATIONS["MAX"](scale)
    elif op == "*":
        scale = np.fmax(scales[0] * sizes[1], sizes[0] * scales[1])
    elif op == "/":
        scale = np.fmax(scales[0], _magnitude(result) * scales[1]) / sizes[1]
    elif op == "IFERROR":
        scale = scales[0]
    elif op == "IF":
        scale = np.where(data[0], scales[1], scales[2])
    elif op in ("SUM", "SUMPRODUCT"):
        scale = _sum_of_products(*scales)
    elif op == "INDEX":
        scale = _pick(np.broadcast_to(scales[0], data[0].shape), data[1])
    else:
        scale = _magnitude(result)
    return np.asarray(scale)
