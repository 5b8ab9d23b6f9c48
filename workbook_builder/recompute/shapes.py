"""Parses each shape of formula into steps, once, with the parser of `formulas`.

A shape is a formula with its references taken out, so that a column of like formulas shares one.
"""

import lzma
import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from formulas import Parser, __version__
from formulas.errors import FormulaError
from formulas.tokens.function import Function
from formulas.tokens.operand import Error, Range, XlError
from formulas.tokens.operator import Operator

from workbook_builder.files.cache import cached, keep
from workbook_builder.files.packed_json import packed, unpacked
from workbook_builder.recompute.references import UnusableFormula

_CACHE_KEY = f"tokens of shapes, format 4, by formulas {__version__}"
_MOST_CACHED = 10_000
SHIPPED = Path(__file__).with_name("parsed_shapes.json.xz")
"""The parser's tokens for the shapes in furnace's own workbooks, which spare a first run."""
OPERATORS = {"+", "-", "*", "/", "^", "%", "&", "=", "<>", "<", "<=", ">", ">=", "U-", "U+"}
_ELEMENTWISE = OPERATORS | {"IF", "IFERROR", "NOT", "ISNUMBER", "ISTEXT", "ISBLANK"}
_ELEMENTWISE |= {"ABS", "LN", "EXP", "SQRT", "INT"}
_ELEMENTWISE |= {"CHAR", "EXACT", "FIND", "LEN", "LOWER", "MID", "SUBSTITUTE", "UPPER"}
_ELEMENTWISE |= {"CEILING", "CEILING.MATH", "FLOOR", "FLOOR.MATH", "TRUNC", "EVEN", "ODD", "SIGN"}
_ELEMENTWISE |= {"ROUND", "ROUNDUP", "ROUNDDOWN", "MROUND", "MOD", "POWER", "LOG", "LOG10"}
_ELEMENTWISE |= {"SIN", "COS", "TAN", "RADIANS", "YEAR", "MONTH", "DAY", "WEEKDAY"}
_ELEMENTWISE |= {"LEFT", "RIGHT", "TRIM", "PROPER", "VALUE", "IFNA", "ISNA", "ISERROR"}
POSITIONAL = {"SHEET", "SHEETS", "ROW", "COLUMN", "HYPERLINK"}
"""The functions that are answered from the file's layout, and not from its values."""
# Nothing volatile, indirect or able to grow without bound.
_OTHER_ALLOWED = """
    AND OR MIN MAX SUM COUNT SUMPRODUCT INDEX MATCH LARGE SMALL PV PMT NPV IRR CHOOSE AVERAGE MEDIAN
    PRODUCT SUMIF SUMIFS COUNTIF COUNTIFS COUNTA VLOOKUP HLOOKUP PI CONVERT DATE DATEVALUE EDATE
    EOMONTH CONCATENATE NA ADDRESS AVERAGEIF AVERAGEIFS MAXIFS MINIFS LOOKUP XLOOKUP IFS SWITCH
    SUMSQ STDEV STDEV.S SLOPE INTERCEPT FORECAST FV DAYS CONCAT TEXTJOIN
"""
_NEGATED_TWICE = "--"
_VOLATILE = {"TODAY", "NOW", "RAND", "RANDBETWEEN"}
_ALLOWED = _ELEMENTWISE | POSITIONAL | set(_OTHER_ALLOWED.split())
_ORDINARY = _ALLOWED - POSITIONAL - {"U-", "U+"}
_WRITTEN = re.compile(
    r"""
    (?P<text>"(?:[^"]|"")*")
    | (?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]\d+)?)
    | \#[A-Z/0]+[!?]? | [\w.]+ | <> | [<>]= | [^\s()]
    """,
    re.VERBOSE,
)
_PREFIX_OF_SHEET = re.compile(r"^_XLFN\w*\.(?=SHEETS?$)")


class Literal(NamedTuple):
    """A step that pushes a constant."""

    value: Any


class Operand(NamedTuple):
    """A step that pushes one of the formula's references, counted from 0."""

    position: int


class Call(NamedTuple):
    """A step that applies a function or an operator to the last `arity` values."""

    name: str
    arity: int
    token: Any = None

    @property
    def elementwise(self) -> bool:
        return self.name in _ELEMENTWISE


Step = Literal | Operand | Call
_operand, _call = cache(Operand), cache(Call)  # quicker than making each anew


class _Recorder:
    """Takes the place of the parser's graph builder, and keeps its tokens in the order given."""

    def __init__(self, match: object = None) -> None:
        self.tokens: list[Any] = []
        self._stack: list[Any] = []

    def __len__(self) -> int:
        return len(self._stack)

    def pop(self) -> Any:
        return self._stack.pop()

    def append(self, token: Any) -> None:
        if isinstance(token, Operator | Function):
            if token.get_n_args > len(self._stack):
                raise FormulaError
            del self._stack[len(self._stack) - token.get_n_args :]
        self._stack.append(token)
        self.tokens.append(token)

    def finish(self) -> None:
        """There is no graph to complete."""


class _Parser(Parser):  # type: ignore[misc]
    ast_builder = _Recorder


_Token = tuple[str, Any, int]
"""A token's kind, its name or value, and how many arguments it takes."""


def _token(token: Any) -> _Token:
    if isinstance(token, Range):
        if wrapper := re.match(r"(?:_xlfn\.)?(\w+)\(", token.source, re.I):
            return "call", wrapper[1].upper(), 1  # the parser takes INDIRECT("A1") for A1
        return "cell", int(token.name.upper().removeprefix("A")) - 1, 0
    if (
        token.name == "u+"
        and isinstance(token, Operator)
        and "-" in token.source[: token.end_match]
    ):
        return "call", _NEGATED_TWICE, 1  # the parser drops --, which makes a number of TRUE
    if isinstance(token, Operator | Function):
        return "call", re.sub(r"^_XLFN\w*\.", "", token.name.upper()), token.get_n_args
    value = token.compile()
    return ("error", str(value), 0) if isinstance(value, XlError) else ("value", value, 0)


def _parsed(shape: str) -> list[_Token]:
    return list(map(_token, _Parser().ast(shape)[1].tokens))


def packed_shapes(shapes: Iterable[str]) -> bytes:
    """Parse these shapes afresh, and return the content of `SHIPPED`."""
    tokens = {shape: _parsed(shape) for shape in shapes}
    sound = {shape: each for shape, each in tokens.items() if _spells(each, shape)}
    return packed({_CACHE_KEY: None} | sound)


@cache
def _shipped() -> Mapping[str, Any]:
    """Return each shipped shape's tokens, or none if another parser made them."""
    try:
        shipped = unpacked(SHIPPED.read_bytes())
    except (OSError, lzma.LZMAError, ValueError):
        return {}
    return shipped if _CACHE_KEY in shipped else {}


class _TokenCache:
    """Keeps the tokens of any other shape between runs, since the parser takes 4 ms for one."""

    def __init__(self) -> None:
        self._tokens: dict[str, list[_Token]] = cached(_CACHE_KEY) or {}
        self._unsaved = False

    def tokens(self, shape: str) -> list[_Token]:
        if shape not in self._tokens:
            self._tokens[shape] = _parsed(shape)
            self._unsaved = True
        return self._tokens[shape]

    def save(self) -> None:
        if self._unsaved:
            keep(_CACHE_KEY, dict(list(self._tokens.items())[-_MOST_CACHED:]))
            self._unsaved = False


_token_cache = cache(_TokenCache)


def keep_shapes() -> None:
    """Save the shapes parsed so far, so that later runs need not parse them."""
    _token_cache().save()


@lru_cache(maxsize=20_000)
def steps_of(shape: str) -> tuple[Step, ...]:
    """Return a shape's steps in reverse Polish order, or raise `UnusableFormula`."""
    steps: list[Step] = []
    try:
        for kind, name, arity in _shipped().get(shape) or _token_cache().tokens(shape):
            _add_step(steps, kind, name, arity)
    except UnusableFormula:
        raise
    except Exception:  # the parser raises many kinds
        raise UnusableFormula("cannot be parsed") from None
    return tuple(steps)


def is_parsed_as_written(shape: str) -> bool:
    """Tell whether spelling out a shape's tokens gives its text again, apart from parentheses.

    The parser passes over some things, such as a plus sign in front or a missing comma.
    """
    return shape in _shipped() or _spells(_token_cache().tokens(shape), shape)


def _spells(tokens: list[_Token], shape: str) -> bool:
    written = [
        float(match[0])
        if match["number"]
        else match["text"] or _PREFIX_OF_SHEET.sub("", match[0].upper())
        for match in _WRITTEN.finditer(shape, 1)
    ]
    stack: list[list[object]] = []
    for kind, name, arity in tokens:
        first = len(stack) - arity
        stack[first:] = [_spelled(kind, name, stack[first:])]
    return [written] == stack


def _spelled(kind: str, name: Any, arguments: list[list[object]]) -> list[object]:
    """Put a token among its arguments, in the order in which a formula writes them."""
    if kind == "cell":
        return [f"A{name + 1}"]
    if kind == "value" and isinstance(name, str):
        return ['"' + name.replace('"', '""') + '"']
    if kind != "call":
        return [str(name).upper() if isinstance(name, bool) else name]
    if name in OPERATORS and len(arguments) == 2:
        return [*arguments[0], name, *arguments[1]]
    listed = [word for argument in arguments for word in (",", *argument)][1:]
    return [*listed, name] if name == "%" else ["-" if name == "U-" else name, *listed]


def _has_simple_arguments(name: str, arity: int, steps: list[Step]) -> bool:
    if name in ("ROW", "COLUMN"):
        return arity == 1 and isinstance(steps[-1], Operand)
    return arity == (2 if name == "HYPERLINK" else 0)


def _is_positive(value: Any) -> bool:
    return type(value) in (int, float) and value > 0


def _add_step(steps: list[Step], kind: str, name: Any, arity: int) -> None:
    if kind == "cell":
        steps.append(_operand(name))
    elif kind != "call":
        steps.append(Literal(Error.errors[name] if kind == "error" else name))
    elif name in _ORDINARY:
        steps.append(_call(name, arity))
    elif name in ("TRUE", "FALSE") and not arity:
        steps.append(Literal(name == "TRUE"))
    elif name == _NEGATED_TWICE:
        steps += [Call("U-", 1)] * 2
    elif name in _VOLATILE:
        raise UnusableFormula(f"uses {name}, which changes each time the workbook is opened")
    elif name not in _ALLOWED or (
        name in POSITIONAL and not _has_simple_arguments(name, arity, steps)
    ):
        raise UnusableFormula(f"uses {name}, which is not recomputed")
    elif name == "U-" and isinstance(last := steps[-1], Literal) and _is_positive(last.value):
        steps[-1] = Literal(-last.value)
    elif name != "U+":
        steps.append(_call(name, arity))
