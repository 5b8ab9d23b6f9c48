"""An equation may use these functions besides arithmetic. Each also exists in a spreadsheet."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from typing import cast

import numpy as np

from calc_core.engine.slot_keys import RowSlot
from calc_core.engine.value import (
    BLANK,
    Entry,
    Expr,
    Numbers,
    Operand,
    Ref,
    Value,
    apply,
    as_numbers,
    is_tracing,
    leaves,
)

AS_DAY, AS_TEXT = "as_day", "as_text"
_LONGEST_CHAIN = 24
_JUST_OVER_HALF = 0.5000001  # 1.005 × 100 falls short of 100.5 in binary


def number(value: float) -> Value:
    """Wrap a plain number as a value, for calling an equation directly."""
    return cast(Value, value) if is_tracing() else as_numbers(value)


def fixed_text(text: str) -> Value:
    """Wrap plain text as a value."""
    return cast(Value, text) if is_tracing() else as_numbers(text)


def flag(condition: Value) -> Value:
    """Return 1 where `condition` holds, and otherwise 0."""
    return where(condition, 1, 0)


def where(condition: Value, then: Operand, otherwise: Operand) -> Value:
    """Return `then` where `condition` holds, and `otherwise` elsewhere, as a sheet's IF does."""
    return apply("IF", condition, then, otherwise)


def only_where(condition: Value, then: Callable[[], Operand], otherwise: float | str) -> Value:
    """Do as `where` does, but spare Python the work of `then` if no case needs it."""
    if is_tracing() or condition.numbers().data.any():
        return where(condition, then(), otherwise)
    return as_numbers(otherwise)


def first_of(choices: Sequence[tuple[Value, Operand]], otherwise: Operand) -> Value:
    """Return the value beside the first condition that holds, or else `otherwise`.

    A sheet tests no condition after one that holds, so each may rely on those before it. A long
    list is halved, which keeps the formula well within the depth that Excel can nest.
    """
    if len(choices) > _LONGEST_CHAIN and is_tracing():
        early, late = choices[: len(choices) // 2], choices[len(choices) // 2 :]
        is_early = _flag_any_in_turn([condition for condition, _ in early]) > 0
        return where(is_early, first_of(early[:-1], early[-1][1]), first_of(late, otherwise))
    result = otherwise
    for condition, then in reversed(choices):
        result = where(condition, then, result)
    return cast(Value, result)


def _flag_any_in_turn(conditions: Sequence[Value]) -> Value:
    """Return 1 if any condition holds. Unlike OR, this stops at the first that does."""
    if len(conditions) <= _LONGEST_CHAIN:
        return first_of([(condition, 1) for condition in conditions], 0)
    half = len(conditions) // 2
    return where(_flag_any_in_turn(conditions[:half]) > 0, 1, _flag_any_in_turn(conditions[half:]))


def any_of(conditions: Sequence[Value]) -> Value:
    return apply("OR", *conditions) if len(conditions) > 1 else conditions[0]


def all_of(conditions: Sequence[Value]) -> Value:
    return apply("AND", *conditions) if len(conditions) > 1 else conditions[0]


def add_up(terms: Sequence[Value]) -> Value:
    return reduce(Value.__add__, terms)


def equals(left: Operand, right: Operand) -> Value:
    """Tell whether two numbers are equal, or two texts without regard to case."""
    return apply("=", left, right)


def differs(left: Operand, right: Operand) -> Value:
    return apply("<>", left, right)


def join_text(left: Operand, right: Operand) -> Value:
    return apply("&", left, right)


def given(value: Value) -> Value:
    """Tell whether an optional input, or a line that may be blank, holds a number."""
    if isinstance(value, Expr) and value.op == "to_us":  # test the cell, not its conversion
        value = value.args[0]
    return apply("ISNUMBER", value)


def if_given(needed: Sequence[Value], then: Operand) -> Value:
    """Return `then` where all the `needed` values are numbers, and a blank elsewhere."""
    return where(all_of([given(value) for value in needed]), then, BLANK)


def or_else(value: Value, fallback: Operand) -> Value:
    """Return `value`, or `fallback` where it is blank."""
    return where(given(value), value, fallback)


def minimum(first: Operand, second: Operand, *more: Operand) -> Value:
    return apply("MIN", first, second, *more)


def maximum(first: Operand, second: Operand, *more: Operand) -> Value:
    return apply("MAX", first, second, *more)


def ln(value: Value) -> Value:
    return apply("LN", value)


def sqrt(value: Value) -> Value:
    return apply("SQRT", value)


def round_down(value: Value) -> Value:
    return apply("INT", value)


def shown_alike(first: Value, second: Value, decimals: int) -> Value:
    """Tell whether two numbers round to the same. A half rounds up, as a sheet shows it."""
    return equals(*(round_down(each * 10**decimals + _JUST_OVER_HALF) for each in (first, second)))


def interpolate(x: Value, points: Sequence[tuple[Value, Value]]) -> Value:
    """Interpolate linearly between (x, y) points in rising order. Beyond them, hold the end's y."""
    result = points[0][1]
    for (x0, y0), (x1, y1) in pairwise(points):
        result = result + (y1 - y0) * minimum(1, maximum(0, (x - x0) / (x1 - x0)))
    return result


def total(column: Value) -> Value:
    """Add up a column. Like the other column functions, this skips blanks."""
    return apply("SUM", column)


def count(column: Value) -> Value:
    """Count the numbers in a column."""
    return apply("COUNT", column)


def largest(column: Value) -> Value:
    return apply("MAX", column)


def smallest(column: Value) -> Value:
    return apply("MIN", column)


def kth_largest(column: Value, rank: Value | int) -> Value:
    return apply("LARGE", column, rank)


def total_where(condition: Value, *columns: Value) -> Value:
    """Sum the product of `columns` over the rows that meet `condition`; with none, count them.

    Join conditions with `*`, since a sheet's AND collapses a column. A sheet ranks a blank
    above every number, so a condition may meet a blank only in rows whose `columns` are blank.
    Use only operators on a column: not every program takes a function through one.
    """
    return apply("SUMPRODUCT", condition * 1, *columns)


def pick(column: Value, row_number: Value) -> Value:
    """Return a column's value in one row, counting from 1."""
    source = next(leaves(column)) if is_tracing() else None
    if isinstance(source, Ref):  # found by its number, so that an inserted row does no harm
        row_number = Expr("MATCH", (row_number, Ref(RowSlot.NUMBER, source.link, column=True), 0))
    return apply("INDEX", column, row_number)


def is_blank(entry: Value, *more: Value) -> Value:
    """Tell whether entries are all empty, or hold only spaces."""
    if is_tracing():
        return Expr("ISBLANK", (entry, *more))
    return Numbers(reduce(np.logical_and, (cast(Entry, each).blank for each in (entry, *more))))


def as_day(entry: Value) -> Value:
    """Return an entry's day number, or a blank if it is no date."""
    return Expr(AS_DAY, (entry,)) if is_tracing() else entry


def is_text(entry: Value) -> Value:
    return Expr("ISTEXT", (entry,)) if is_tracing() else Numbers(cast(Entry, entry).text)


def as_text(entry: Value) -> Value:
    """Return an entry as text, even if it is a number. A space or an error value is empty."""
    return Expr(AS_TEXT, (entry,)) if is_tracing() else Numbers(cast(Entry, entry).data)


def or_if_broken(link: Value, fallback: Operand) -> Value:
    """Read a figure from another sheet, or return `fallback` if that sheet was deleted."""
    return apply("IFERROR", link, fallback)
