"""Calls the functions of `formulas` once for each distinct set of arguments.

Each distinct value is given an integer id, and everything else works on arrays of those ids.
Nothing is calculated here: every operator and function is the package's own.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from math import isfinite, prod
from typing import Any, TypeAlias

import numpy as np
from formulas.tokens.operand import Error, XlError
from numpy.typing import NDArray
from schedula import EMPTY

from calc_core.engine.model import Typed, Unreadable
from workbook_builder.recompute.functions import function_named, operator_on_numbers
from workbook_builder.recompute.shapes import OPERATORS, Call

Ids: TypeAlias = NDArray[np.int64]
"""The ids of values, indexed by formula, case, and the row and column within a range."""

_NUMBERS = {float, int, np.float64}
_ON_NUMBERS = OPERATORS - {"&", "%", "U-", "U+"}
_MOST_FOR_A_DICT = 96  # up to here, a dictionary finds repeats faster than sorting does
_LONGEST_KEPT_WHOLE = 1000  # cells in a call's arguments, beyond which their hash saves memory
_MOST_AT_ONCE = 200_000  # sets of arguments in one call, which bounds memory


class Values:
    """Holds the distinct values of one run, and applies functions to them by their ids."""

    def __init__(self) -> None:
        self._ids: dict[tuple[type, Any], int] = {}
        self._items = np.empty(1024, dtype=object)
        self._results: dict[str, dict[tuple[int, ...], int]] = defaultdict(dict)
        self._range_results: dict[Any, dict[bytes, int]] = {}
        self._function, self._operator = cache(function_named), cache(operator_on_numbers)
        self.blank, self.zero, self.error = self.ids_of([EMPTY, 0.0, Error.errors["#VALUE!"]])

    def ids_of(self, items: Iterable[Any]) -> list[int]:
        """Return the id of each value, giving a new id to any that has not been seen."""
        known, ids = self._ids, []
        for item in items:
            key = (item.__class__, item)
            number = known.get(key)
            if number is None:
                number = known[key] = len(known)
                if number == len(self._items):
                    self._items = np.concatenate([self._items, self._items])
                self._items[number] = item
            ids.append(number)
        return ids

    def ids_of_entries(self, entries: Iterable[Typed | None]) -> list[int]:
        """Return the ids of cells' contents, with blanks and errors as `formulas` has them."""

        def native(entry: Typed | None) -> Any:
            if isinstance(entry, Unreadable):
                return Error.errors.get(entry.shown, Error.errors["#VALUE!"])
            return EMPTY if entry is None else entry

        return self.ids_of(map(native, entries))

    def decoded(self) -> tuple[NDArray[np.float64], NDArray[np.object_]]:
        """Return two arrays indexed by id: the values as numbers (or NaN), and as entries."""
        items = self._items[: len(self._ids)].tolist()
        entries = [x if type(x) is float and -1e308 < x < 1e308 else _as_entry(x) for x in items]
        numbers = [item if type(item) is float else np.nan for item in entries]
        return np.array(numbers), np.array(entries, dtype=object)

    def apply(self, call: Call, arguments: list[Ids], literal: Sequence[bool]) -> Ids:
        """Call a function for every formula and case.

        `literal` marks the arguments that are constants in the formula.
        """
        if call.elementwise and arguments:
            return self._elementwise(call, arguments)
        return self._on_whole_ranges(call, arguments, literal)

    def _elementwise(self, call: Call, arguments: list[Ids]) -> Ids:
        """Apply a function that works cell by cell, once for each distinct set of arguments."""
        shapes = {each.shape for each in arguments if each.size > 1} or {(1, 1, 1, 1)}
        if len(shapes) == 1 and prod(shape := shapes.pop()) <= _MOST_FOR_A_DICT:
            return self._on_a_few(call, arguments, shape)
        try:
            spread = np.broadcast_arrays(*arguments)
        except ValueError:  # ranges of different sizes
            return np.full((1, 1, 1, 1), self.error)
        if len(arguments) == 2 and _MOST_FOR_A_DICT < spread[0].size == prod(
            a.size for a in arguments
        ):
            return self._on_every_pair(call, *arguments)
        if spread[0].size <= _MOST_FOR_A_DICT:
            return self._on_a_few(call, spread, spread[0].shape)
        flat = [each.ravel() for each in spread]
        packed = flat[0]
        for position, each in enumerate(flat[1:]):
            if position:
                packed = np.unique(packed, return_inverse=True)[1]
            packed = packed * len(self._ids) + each
        _, first, inverse = np.unique(packed, return_index=True, return_inverse=True)
        results = np.array(self._call_on(call, [each[first] for each in flat]))
        return results[inverse].reshape(spread[0].shape)

    def _on_a_few(self, call: Call, arguments: Sequence[Ids], shape: tuple[int, ...]) -> Ids:
        """Apply a function to arguments that each have this shape or one id. Keep the results."""
        known, size = self._results[call.name], prod(shape)
        columns = [each.ravel().tolist() * (size // each.size) for each in arguments]
        keys = list(zip(*columns, strict=True))
        if new := [key for key in dict.fromkeys(keys) if key not in known]:
            known.update(zip(new, self._call_on(call, list(np.array(new).T)), strict=True))
        return np.array(list(map(known.__getitem__, keys))).reshape(shape)

    def _on_every_pair(self, call: Call, left: Ids, right: Ids) -> Ids:
        """Apply an operator to each id of one argument with each of the other.

        A table whose rows each scan a column has millions of pairs, but seldom many distinct ones.
        """
        (lefts, left_at), (rights, right_at) = self._distinct(left), self._distinct(right)
        table = np.empty((len(lefts), len(rights)), np.int64)
        asked = np.ones(table.shape, dtype=bool)
        if call.name in ("=", "<>") and (unlike := self._unlike_texts(lefts, rights)).any():
            row, column = np.unravel_index(unlike.argmax(), table.shape)
            table[:] = self._call_on(call, [lefts[[row]], rights[[column]]])[0]
            asked = ~unlike
        rows, columns = np.nonzero(asked)
        for start in range(0, len(rows), _MOST_AT_ONCE):
            down, across = (each[start : start + _MOST_AT_ONCE] for each in (rows, columns))
            table[down, across] = self._call_on(call, [lefts[down], rights[across]])
        return table[left_at, right_at]

    def _distinct(self, ids: Ids) -> tuple[Ids, Ids]:
        """Return the distinct ids, and the position of each of `ids` among them."""
        if ids.size < len(self._ids):
            distinct, positions = np.unique(ids, return_inverse=True)
            return distinct, positions.reshape(ids.shape)
        is_present = np.zeros(len(self._ids), dtype=bool)  # quicker than sorting so many
        is_present[ids] = True
        return np.flatnonzero(is_present), (np.cumsum(is_present) - 1)[ids]

    def _unlike_texts(self, lefts: Ids, rights: Ids) -> NDArray[np.bool_]:
        """Mark the pairs of texts that differ by more than case. One of them stands for all."""
        numbers: dict[str, int] = {}

        def numbered(ids: Ids) -> Ids:
            texts = (
                item.upper().casefold() if type(item) is str else None for item in self._items[ids]
            )
            return np.array([numbers.setdefault(t, len(numbers) + 1) if t else 0 for t in texts])

        left, right = numbered(lefts)[:, None], numbered(rights)
        unlike: NDArray[np.bool_] = (left != right) & (left > 0) & (right > 0)
        return unlike

    def _call_on(self, call: Call, columns: list[Ids]) -> list[int]:
        """Call a function on many sets of arguments at once, with a column for each argument."""
        if call.name not in _ON_NUMBERS:
            return self._call_in_full(call, columns)
        results = _on_numbers(
            self._operator(call.name), *(self._items[c].tolist() for c in columns)
        )
        if None not in results:
            return self.ids_of(results)
        is_left = np.array([each is None for each in results])
        ids = np.empty(len(results), np.int64)
        ids[~is_left] = self.ids_of([each for each in results if each is not None])
        ids[is_left] = self._call_in_full(call, [column[is_left] for column in columns])
        return list(ids.tolist())

    def _call_in_full(self, call: Call, columns: list[Ids]) -> list[int]:
        given = (self._items[column][:, None] for column in columns)
        result = self._result_of(call, given)
        if result.size == len(columns[0]):
            return self.ids_of(result.ravel().tolist())
        if len(columns[0]) == 1:
            return [self.error]
        # One bad element made the whole batch an error value.
        singles = ([c[n : n + 1] for c in columns] for n in range(len(columns[0])))
        return [self._call_in_full(call, single)[0] for single in singles]

    def _on_whole_ranges(self, call: Call, arguments: list[Ids], literal: Sequence[bool]) -> Ids:
        """Apply a function that takes whole ranges, such as SUM, once for each distinct call."""
        outer = [max([each.shape[axis] for each in arguments], default=1) for axis in (0, 1)]
        count, sizes = outer[0] * outer[1], [each.shape[2:] for each in arguments]
        flat = [_for_each_formula_and_case(each, *outer).reshape(count, -1) for each in arguments]
        if call.name == "SUMPRODUCT" and len(flat) == 1 and self._are_counted(flat[0]):
            flat = [np.sort(flat[0])]  # so that rows with the same count make one call
        table = np.concatenate([np.zeros((count, 1), np.int64), *flat], axis=1, dtype=np.int32)
        rows = np.ascontiguousarray(table).view(f"V{table.shape[1] * 4}").ravel().tolist()
        known = self._range_results.setdefault((call.name, *sizes, *literal), {})
        if table.shape[1] > _LONGEST_KEPT_WHOLE:
            rows = [hashlib.sha256(row).digest() for row in rows]
        for row, number in dict(zip(rows, range(count), strict=True)).items():
            if row not in known:
                given = [
                    self._items[each[number, 0] if plain else each[number].reshape(size)]
                    for each, size, plain in zip(flat, sizes, literal, strict=True)
                ]
                result = self._result_of(call, given).ravel().tolist()
                known[row] = self.ids_of(result)[0] if len(result) == 1 else self.error
        return np.array(list(map(known.__getitem__, rows))).reshape(*outer, 1, 1)

    def _are_counted(self, ids: Ids) -> bool:
        """Tell whether many sums have only ones and zeros to add, in which order plays no part."""
        return len(ids) > 1 and all(item in (0, 1) for item in self._items[self._distinct(ids)[0]])

    def _result_of(self, call: Call, arguments: Iterable[Any]) -> NDArray[np.object_]:
        """Call the package's function. Where it fails, the result is empty."""
        function = self._function(call.name)
        try:
            return np.asarray(_unwrapped(function(*arguments)), object)
        except Exception:  # it raises many kinds, on arguments that it did not foresee
            return np.empty(0, object)


def _on_numbers(
    operator: Callable[[float, float], Any], lefts: list[Any], rights: list[Any]
) -> list[float | bool | None]:
    """Apply an operator to pairs of numbers. None stands for any other pair, or an odd result."""
    try:
        results = [
            operator(float(x), float(y)) if type(x) in _NUMBERS and type(y) in _NUMBERS else None
            for x, y in zip(lefts, rights, strict=True)
        ]
    except ArithmeticError:
        return [None] * len(lefts)
    return [r if type(r) is bool or (type(r) is float and isfinite(r)) else None for r in results]


def _for_each_formula_and_case(ids: Ids, formulas: int, cases: int) -> Ids:
    whole = (formulas, cases, *ids.shape[2:])
    return ids if ids.shape == whole else np.broadcast_to(ids, whole)


def _unwrapped(result: Any) -> Any:
    return getattr(result, "value", result)  # INDEX answers with a range


def _as_entry(item: Any) -> Typed | None:
    if isinstance(item, XlError):
        return Unreadable(str(item))
    if item is EMPTY:
        return None
    if isinstance(item, bool | np.bool_):
        return bool(item)
    if isinstance(item, int | float | np.integer | np.floating):
        return float(item) if -1e308 < item < 1e308 else Unreadable("#NUM!")
    return str(item) if isinstance(item, str) else Unreadable("#NUM!")


def as_entry(result: Any) -> Typed | None:
    """Convert one result of the stock model to the form that `Values.decoded` gives."""
    return _as_entry(np.asarray(_unwrapped(result), object).ravel().tolist()[0])
