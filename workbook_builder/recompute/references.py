"""Lifts the references out of a formula, leaving a shape that many formulas share."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import NamedTuple, TypeAlias

from workbook_builder.files.cells import Cell, column_number, corners_of
from workbook_builder.files.formula_pieces import FORMULA_PIECE, cut_at_references
from workbook_builder.files.grid import Grid

LARGEST_RANGE = 50_000
_ONE_CELL = re.compile(r"([A-Z]{1,3})(\d+)")
_IN_ONE_ROW = re.compile(r"\$?[A-Za-z]+(\d+)(:\$?[A-Za-z]+\1)?")


class UnusableFormula(Exception):
    """A formula that will not be recomputed. The message completes "Its formula ..."."""


class Area(NamedTuple):
    """A rectangle of cells, whose rows and columns are counted from zero."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def size(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    def cells(self) -> list[Cell]:
        columns = range(self.left, self.right + 1)
        return [Cell(self.sheet, r, c) for r in range(self.top, self.bottom + 1) for c in columns]


def sheet_named_by(prefix: str) -> str:
    """Return the name in a prefix such as `Bills!` or `'Load Balance'!`."""
    return prefix[1:-2].replace("''", "'") if prefix[0] == "'" else prefix[:-1]


@lru_cache(maxsize=50_000)
def _reference(written: str) -> tuple[str, str, str]:
    """Return a reference's sheet, kind and text."""
    match = FORMULA_PIECE.fullmatch(written)
    assert match and match.lastgroup
    return match["sheet"] or "", match.lastgroup, match[match.lastgroup]


@lru_cache(maxsize=20_000)
def _with_signed_exponents(shape: str) -> str:
    """Write 1E6 as 1E+6, the only form that `formulas` reads."""
    if not re.search(r"\d[eE]\d", shape):
        return shape
    return FORMULA_PIECE.sub(lambda piece: piece[0] + "+" * bool(piece["number"]), shape)


def _shape_and_references(formula: str) -> tuple[str, list[str]]:
    pieces, numbers = cut_at_references(formula), count(1)
    written = pieces[1::3]
    pieces[1::3] = [each and f"A{next(numbers)}" for each in written]
    return _with_signed_exponents("".join(filter(None, pieces))), list(filter(None, written))


def split_references(formula: str) -> tuple[str, tuple[tuple[str, str, str], ...]]:
    """Return a formula with A1, A2, ... for its references, and each one's sheet, kind and text."""
    shape, written = _shape_and_references(formula)
    return shape, tuple(map(_reference, written))


@dataclass(eq=False, slots=True)
class Pattern:
    """What the formulas down a table have in common: all but the number of their own row."""

    shape: str
    areas: tuple[Area, ...]
    row: int
    """The row of the first of them, which refers to `areas`."""
    in_own_row: tuple[bool, ...]

    def areas_in(self, row: int) -> tuple[Area, ...]:
        """Return the ranges that the formula in this row refers to."""
        if row == self.row:
            return self.areas
        return tuple(
            Area(area.sheet, row, area.left, row, area.right) if moves else area
            for area, moves in zip(self.areas, self.in_own_row, strict=True)
        )


_Resolved: TypeAlias = tuple[Area, int]
"""A reference's range, and how often it writes the number of the one row that it lies in."""


class References:
    """Resolves references as a spreadsheet does: a sheet's own names before the workbook's.

    With `trimmed`, a range that is too large, such as a whole column, ends where its sheet's
    contents do. Otherwise it is refused.
    """

    def __init__(self, grid: Grid, *, trimmed: bool = False) -> None:
        self._last_filled = _last_filled(grid) if trimmed else None
        self._names = grid.names
        self._sheets = {name.upper(): name for name in grid.sheets}
        self._known: dict[tuple[str, str], _Resolved] = {}
        self._patterns: dict[tuple[str, str], Pattern] = {}

    def __getstate__(self) -> dict[str, object]:
        """Leave out what is quicker to find again than to load."""
        return vars(self) | {"_known": {}, "_patterns": {}}

    def pattern(self, cell: Cell, formula: str) -> Pattern:
        """Return a formula's pattern. Of those that share one, only the first is taken apart."""
        sheet, row, _ = cell
        text, known = formula.replace(str(row + 1), "\0"), self._known
        if pattern := self._patterns.get((sheet, text)):
            return pattern
        shape, written = _shape_and_references(formula)
        found = [known.get((sheet, each)) or self._first_sight(sheet, each) for each in written]
        moving = [numbers if area.top == row else 0 for area, numbers in found]
        pattern = Pattern(shape, tuple([area for area, _ in found]), row, tuple(map(bool, moving)))
        if sum(moving) == text.count("\0"):  # the row's number stands for nothing else
            self._patterns[sheet, text] = pattern
        return pattern

    def split(self, cell: Cell, formula: str) -> tuple[str, tuple[Area, ...]]:
        """Return the shape of a cell's formula, and the ranges that it refers to."""
        pattern = self.pattern(cell, formula)
        return pattern.shape, pattern.areas_in(cell.row)

    def area(self, sheet: str, reference: tuple[str, str, str]) -> Area:
        return self._resolved(sheet, *reference)

    def _first_sight(self, sheet: str, written: str) -> _Resolved:
        if plain := _ONE_CELL.fullmatch(written):  # as most are
            row, column = int(plain[2]) - 1, column_number(plain[1])
            found = Area(sheet, row, column, row, column), 1
        else:
            prefix, kind, text = _reference(written)
            in_one_row = _IN_ONE_ROW.fullmatch(text) if kind == "area" else None
            row_numbers = 1 + bool(in_one_row[2]) if in_one_row else 0
            found = self._resolved(sheet, prefix, kind, text), row_numbers
        self._known[sheet, written] = found
        return found

    def _resolved(self, sheet: str, prefix: str, kind: str, text: str) -> Area:
        if prefix:
            name = sheet_named_by(prefix)
            if name.upper() not in self._sheets:
                raise UnusableFormula(f"reaches outside this workbook, to {name}")
            sheet = self._sheets[name.upper()]
        if kind == "name":
            target = self._names.get((sheet, text.upper()), self._names.get(("", text.upper()), ""))
            shape, references = split_references(target.strip())
            if shape != "A1" or references[0][1] == "name":
                raise UnusableFormula(f"uses {text}, which is not the name of a cell")
            return self._resolved(sheet, *references[0])
        area = Area(sheet, *corners_of(text))
        is_too_large = kind == "whole" or area.size[0] * area.size[1] > LARGEST_RANGE
        if not is_too_large:
            return area
        if self._last_filled is not None:
            row, column = self._last_filled.get(sheet, (0, 0))
            area = area._replace(
                bottom=max(area.top, min(area.bottom, row)),
                right=max(area.left, min(area.right, column)),
            )
        elif kind == "whole":
            raise UnusableFormula("covers a whole column or row")
        if area.size[0] * area.size[1] > LARGEST_RANGE:
            raise UnusableFormula(f"covers more than {LARGEST_RANGE:,} cells")
        return area


def _last_filled(grid: Grid) -> dict[str, tuple[int, int]]:
    """Return the last row and the last column in which each sheet holds anything."""
    last: dict[str, tuple[int, int]] = {}
    for cell in (*grid.values, *grid.formulas):
        row, column = last.get(cell.sheet, (0, 0))
        last[cell.sheet] = max(row, cell.row), max(column, cell.column)
    return last
