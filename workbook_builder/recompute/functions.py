"""Finds the functions of `formulas`, and imports only the parts of it that a file calls."""

import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from importlib import import_module
from typing import Any

from workbook_builder.recompute.shapes import OPERATORS

_MODULES = ("logic", "info", "math", "text", "look", "stat", "date", "financial", "comp")


class _LazyImport:
    """Stands for a module, or something in one, until it is used."""

    def __init__(self, find: Callable[[], Any]) -> None:
        self._find = find

    def __getattr__(self, name: str) -> Any:
        return getattr(self._find(), name)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return self._find()(*arguments, **options)


@contextmanager
def _scipy_deferred() -> Iterator[None]:
    """Keep SciPy, which takes a second to import, from loading until it is really used.

    In `formulas`, MIN and MAX share a module with the distributions that need it.
    """
    stand_ins = {name: type(sys)(name) for name in ("scipy", "scipy.interpolate")}
    if "scipy" in sys.modules:
        stand_ins = {}
    else:
        for name in ("stats", "linalg"):
            setattr(stand_ins["scipy"], name, _LazyImport(partial(import_module, f"scipy.{name}")))
        later = _LazyImport(lambda: import_module("scipy.interpolate").interp1d)
        vars(stand_ins["scipy.interpolate"])["interp1d"] = later
    sys.modules.update(stand_ins)
    try:
        yield
    finally:
        for name in stand_ins:
            del sys.modules[name]


@cache
def _functions_in(part: str) -> dict[str, Any]:
    with _scipy_deferred():
        functions: dict[str, Any] = import_module(f"formulas.functions.{part}").FUNCTIONS
    return functions


def function_named(name: str) -> Callable[..., Any]:
    """Return the package's own implementation of a spreadsheet function or operator."""
    if name in OPERATORS:
        found = import_module("formulas.functions.operators").OPERATORS[name]
    else:
        part = next((each for each in _MODULES if name in _functions_in(each)), "eng")
        found = _functions_in(part)[name]
    if isinstance(found, dict):
        return partial(found["function"], *found.get("extra_inputs", {}).values())
    return partial(found)


def operator_on_numbers(name: str) -> Callable[[float, float], Any]:
    """Return the package's own operator, without its wrapping for blanks, text, errors and arrays.

    That wrapping takes 30 times as long as the operator.
    """

    def is_not_its_wrapper(function: Callable[..., Any]) -> bool:
        return getattr(function, "__globals__", {}).get("__name__") != "formulas.functions"

    operator = import_module("formulas.functions.operators").OPERATORS[name]
    bare: Callable[[float, float], Any] = inspect.unwrap(operator, stop=is_not_its_wrapper)
    return bare
