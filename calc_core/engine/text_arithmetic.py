"""Defines each operation on text for NumPy arrays. A sheet's error value is NaN here."""

from collections.abc import Callable
from typing import Any

import numpy as np


def _elementwise(function: Callable[..., object], kind: type = object) -> Callable[..., Any]:
    by_arity = {arity: np.frompyfunc(function, arity, 1) for arity in (1, 2, 3, 4)}

    def over_arrays(*arrays: Any) -> Any:
        return np.asarray(by_arity[len(arrays)](*arrays), dtype=kind)

    return over_arrays


def _text(item: object) -> str:
    if isinstance(item, str):
        return item
    return f"{item:.15g}" if item == item else ""


def _substitute(text: object, old: str, new: str, instance: float = 0) -> str:
    if not instance >= 1:
        return _text(text).replace(old, new)
    *before, rest = _text(text).split(old, int(instance))
    return old.join(before) + new + rest if len(before) == instance else _text(text)


def _mid(text: object, start: float, length: float) -> str:
    if not (start >= 1 and length >= 0):  # always in a branch that is not taken
        return ""
    return _text(text)[int(start) - 1 : int(start) - 1 + int(length)]


TEXT_OPERATIONS: dict[str, Callable[..., Any]] = {
    "&": _elementwise(lambda left, right: _text(left) + _text(right)),
    "CHAR": _elementwise(lambda code: chr(int(code))),
    "EXACT": _elementwise(lambda left, right: _text(left) == _text(right), bool),
    "FIND": _elementwise(lambda part, text: _text(text).find(_text(part)) + 1 or np.nan, float),
    "HYPERLINK": lambda target, text: text,
    "LEN": _elementwise(lambda text: len(_text(text)), float),
    "LOWER": _elementwise(lambda text: _text(text).lower()),
    "MID": _elementwise(_mid),
    "SUBSTITUTE": _elementwise(_substitute),
    "UPPER": _elementwise(lambda text: _text(text).upper()),
}
