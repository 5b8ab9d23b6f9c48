"""Defines what equations work with: numbers when computing, and a formula tree when tracing."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from calc_core.engine import arithmetic
from calc_core.engine.arithmetic import Array

BLANK = math.nan
"""A missing value is NaN in Python, and empty text in a sheet."""

Operand: TypeAlias = "Value | float | str"

_TRACING = ContextVar("tracing", default=False)


@contextmanager
def tracing() -> Iterator[None]:
    """Within this block, equations build formula trees instead of computing."""
    token = _TRACING.set(True)
    try:
        yield
    finally:
        _TRACING.reset(token)


class Value:
    """An equation calculates with values. `&`, `|` and `~` mean and, or and not."""

    __slots__ = ()
    __array_ufunc__ = None  # makes `array * value` defer to the operators below

    def numbers(self) -> Numbers:
        raise TypeError(
            "An equation cannot use float() or `math`, which a sheet lacks: use **, ln() or sqrt()."
        )

    def __add__(self, other: Operand) -> Value:
        return apply("+", self, other)

    def __radd__(self, other: float) -> Value:
        return apply("+", other, self)

    def __sub__(self, other: Operand) -> Value:
        return apply("-", self, other)

    def __rsub__(self, other: float) -> Value:
        return apply("-", other, self)

    def __mul__(self, other: Operand) -> Value:
        return apply("*", self, other)

    def __rmul__(self, other: float) -> Value:
        return apply("*", other, self)

    def __truediv__(self, other: Operand) -> Value:
        return apply("/", self, other)

    def __rtruediv__(self, other: float) -> Value:
        return apply("/", other, self)

    def __pow__(self, other: Operand) -> Value:
        return apply("^", self, other)

    def __rpow__(self, other: float) -> Value:
        return apply("^", other, self)

    def __neg__(self) -> Value:
        return apply("negate", self)

    def __lt__(self, other: Operand) -> Value:
        return apply("<", self, other)

    def __le__(self, other: Operand) -> Value:
        return apply("<=", self, other)

    def __gt__(self, other: Operand) -> Value:
        return apply(">", self, other)

    def __ge__(self, other: Operand) -> Value:
        return apply(">=", self, other)

    def __eq__(self, other: object) -> bool:
        """Compare by identity, but refuse in an equation, where `equals` is what was meant."""
        if _TRACING.get():
            raise TypeError("An equation cannot use == or !=: use equals(a, b) or ~equals(a, b).")
        return self is other

    __hash__ = object.__hash__

    def __and__(self, other: Value) -> Value:
        return apply("AND", self, other)

    def __or__(self, other: Value) -> Value:
        return apply("OR", self, other)

    def __invert__(self) -> Value:
        return apply("NOT", self)

    def __abs__(self) -> Value:
        return apply("ABS", self)

    def __float__(self) -> float:
        return float(self.numbers().data.item())

    def __bool__(self) -> bool:
        raise TypeError("An equation cannot branch with `if`, `and` or `or`: use where(), & and |.")


class Numbers(Value):
    """Holds computed values for one case or many.

    Arrays broadcast over three axes: a whole column, the rows of a table, and cases. `scale`, where
    tracked, is the size of the operands behind each value, which sets how much rounding a
    difference may hold.
    """

    __slots__ = ("data", "scale")

    def __init__(self, data: Array, scale: Array | None = None) -> None:
        self.data = data
        self.scale = scale

    def numbers(self) -> Numbers:
        return self


class Entry(Numbers):
    """Holds what was typed in an input, which may be nothing or the wrong kind of thing."""

    __slots__ = ("blank", "text")

    def __init__(self, data: Array, blank: Array, text: Array) -> None:
        super().__init__(data)
        self.blank = blank
        self.text = text


class Expr(Value):
    """Applies an operator or a spreadsheet function to its arguments, in a formula tree."""

    __slots__ = ("args", "op")

    def __init__(self, op: str, args: tuple[Any, ...]) -> None:
        self.op = op
        self.args = args


class Ref(Value):
    """Refers to a slot of this form or a linked one. With `column`, it means every row's slot."""

    __slots__ = ("column", "key", "link")

    def __init__(self, key: str, link: str | None = None, column: bool = False) -> None:
        self.key = key
        self.link = link
        self.column = column


class Span(Value):
    """Refers to neighboring slots of one form, which a sheet reaches as one range."""

    __slots__ = ("items",)

    def __init__(self, items: list[Value]) -> None:
        self.items = items

    def numbers(self) -> Numbers:
        parts = [item.numbers().data for item in self.items]
        shape = np.broadcast_shapes((1, 1), *{part.shape for part in parts})
        stacked = np.empty((len(parts), *shape), np.result_type(*{part.dtype for part in parts}))
        for position, part in enumerate(parts):
            stacked[position] = part
        return Numbers(stacked)


def leaves(tree: object) -> Iterator[Value]:
    """Yield every slot, constant and look-up column that a formula tree reads."""
    waiting = [tree]
    while waiting:
        part = waiting.pop()
        if type(part) is Expr:
            waiting += part.args[::-1]
        elif type(part) is Span:
            yield from part.items
        elif isinstance(part, Value):
            yield part


def is_tracing() -> bool:
    return _TRACING.get()


@lru_cache(maxsize=4096)
def _literal(value: float | str) -> Numbers:
    data = np.array(value, dtype=object if isinstance(value, str) else float)
    data.flags.writeable = False  # since it is shared
    return Numbers(data)


def as_numbers(operand: Operand) -> Numbers:
    if isinstance(operand, Value):
        return operand.numbers()
    if type(operand) in (int, float, str):
        return _literal(operand)
    return Numbers(np.asarray(operand, dtype=object if isinstance(operand, str) else float))


def apply(op: str, *args: Operand) -> Value:
    """Compute one operation, or record it when tracing."""
    if _TRACING.get():
        first = args[0]
        if op in ("AND", "OR") and isinstance(first, Expr) and first.op == op:
            return Expr(op, first.args + args[1:])
        return Expr(op, args)
    data, is_scaled = [], False
    for arg in args:  # a plain loop, since an audit comes here 100,000 times
        operand = arg if type(arg) is Numbers else as_numbers(arg)
        data.append(operand.data)
        is_scaled = is_scaled or operand.scale is not None
    result = np.asarray(arithmetic.OPERATIONS[op](*data))
    if is_scaled and result.dtype.kind != "b":
        scales = [as_numbers(arg).scale for arg in args]
        return Numbers(result, arithmetic.operand_scale(op, result, data, scales))
    return Numbers(result)
