"""Names for what a cell holds and for where it is."""

import re
from functools import cache
from typing import NamedTuple, TypeAlias

CONSTANTS = "constants"
LOOKUP = "lookup:"
"""With a table's key, the node of its cells. `CONSTANTS` is the node of every constant."""


class SlotId(NamedTuple):
    node: str
    key: str
    row: int = 0


class Cell(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    def __str__(self) -> str:
        return f"{sheet_prefix(self.sheet)}{self.address}"


Placement: TypeAlias = dict[SlotId, Cell]


@cache
def column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


@cache
def sheet_prefix(name: str) -> str:
    plain = re.fullmatch(r"[A-Za-z]{4,}", name)
    return f"{name}!" if plain else "'" + name.replace("'", "''") + "'!"
