"""Names a cell and spells its address."""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache, partial
from itertools import chain
from typing import Any, NamedTuple

ANCHOR = "furnace-part;"
"""The text that starts each hidden marker in furnace's own workbooks."""
LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
_END = re.compile(r"\$?([A-Za-z]{0,3})\$?(\d*)")


class Cell(NamedTuple):
    """The place of a cell in a workbook. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    def __str__(self) -> str:
        return f"{sheet_prefix(self.sheet)}{self.address}"


new_cell: Callable[[tuple[str, int, int]], Cell] = partial(tuple.__new__, Cell)
"""Makes a `Cell` in half the time, for the loops that go through all of a workbook."""


def flattened(cells: Iterable[tuple[Any, ...]]) -> list[Any]:
    """List each cell's sheet, row and column in turn, which is quick to compare and to store."""
    return list(chain.from_iterable(cells))


def cells_from(flat: list[Any]) -> list[Cell]:
    """Undo `flattened`."""
    return list(map(new_cell, zip(flat[::3], flat[1::3], flat[2::3], strict=True)))


@cache
def column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


@cache
def column_number(letters: str) -> int:
    """Return a column's place, counting from 0."""
    if not (len(letters) <= 3 and letters.isascii() and letters.isalpha()):
        raise ValueError(f"there is no column {letters}")
    higher = column_number(letters[:-1]) + 1 if len(letters) > 1 else 0
    return 26 * higher + ord(letters[-1].upper()) - ord("A")


@lru_cache(maxsize=20_000)
def corners_of(address: str) -> tuple[int, int, int, int]:
    """Return the top, left, bottom and right of a cell or range, such as B2, B2:C3, B:C or 2:3.

    Raises:
        ValueError: It is no address.
    """
    rows, columns = list[int](), list[int]()
    for end in address.split(":"):
        if not (end and (match := _END.fullmatch(end))):
            raise ValueError(f"{address} is no cell's address")
        columns += [column_number(match[1])] if match[1] else [0, LAST_COLUMN - 1]
        rows += [int(match[2]) - 1] if match[2] else [0, LAST_ROW - 1]
    return min(rows), min(columns), max(rows), max(columns)


@cache
def sheet_prefix(name: str) -> str:
    """Return what stands before an address on another sheet, such as `'Wall Losses'!`."""
    plain = re.fullmatch(r"[A-Za-z]{4,}", name)
    return f"{name}!" if plain else "'" + name.replace("'", "''") + "'!"
