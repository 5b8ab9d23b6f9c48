"""Turns the formulas in a file's cells into the tokens of `books.method`, to compare the two.

Tokens name slots and not addresses. The fingerprints that the file claims play no part here.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from calc_core.engine.form import EACH_MEASURE
from calc_core.engine.slot_keys import Aspect, RowSlot
from calc_core.engine.surroundings import FRAMED
from workbook_builder.books.method import (
    Figures,
    Tokens,
    fingerprint,
    literal_token,
    slot_token,
    span_token,
)
from workbook_builder.books.parts import CALCULATOR, MEASURE
from workbook_builder.books.places import CONSTANTS, LOOKUP, SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.reading.links import BROKEN
from workbook_builder.reading.parts import FoundBook, Part
from workbook_builder.recompute.program import Program
from workbook_builder.recompute.references import Area, Pattern, split_references
from workbook_builder.recompute.shapes import Operand, is_parsed_as_written, steps_of

_UNUSABLE = ("unusable",)


@lru_cache(maxsize=20_000)
def _shape_tokens(shape: str) -> tuple[str | int, ...]:
    """Return the tokens of a formula's shape, with each reference left as its position."""
    if not is_parsed_as_written(shape):
        return _UNUSABLE
    return tuple(
        [step[0] if type(step) is Operand else _step_token(*step) for step in steps_of(shape)]
    )


@lru_cache(maxsize=5_000, typed=True)
def _step_token(name_or_value: Any, arity: int | None = None, _: object = None) -> str:
    if arity is None:
        return literal_token(name_or_value)
    return f"{'negate' if name_or_value == 'U-' else name_or_value}/{arity}"


@lru_cache(maxsize=5_000)
def _with_names(shape: str, names: tuple[str, ...]) -> Tokens:
    """Return a formula's tokens, given those of its references. A table's rows share them."""
    return tuple(names[t] if isinstance(t, int) else t for t in _shape_tokens(shape))


@dataclass
class FileMethod:
    """The method that a file's cells really hold.

    It depends only on formulas and markers, so files that have the same ones can share it.
    """

    columns: dict[tuple[str, str], list[Tokens]]
    """The formula of each slot, row by row, by node and key."""
    sources: dict[str, list[SlotId]]
    """The cells behind each token that names a constant or a look-up column."""
    by_node: dict[str, dict[str, Tokens] | None]
    """Each part's formulas by key, or None where a table's rows differ."""

    @classmethod
    def of(cls, found: FoundBook, program: Program) -> "FileMethod":
        """Read the formula of every slot that is not an input or a row's number."""
        namer = _ReferenceNamer(found)
        method = cls({}, namer.sources, {})
        for part in found.parts.values():
            formulas: dict[str, Tokens] = {}
            for key, row in part.cells:
                if not (row or Aspect.TYPED.matches(key) or key == RowSlot.NUMBER):
                    method.columns[part.node, key] = column = namer.column(program, part, key)
                    if column.count(column[0]) == len(column):
                        formulas[key] = column[0]
                    else:
                        method.by_node[part.node] = None
            method.by_node.setdefault(part.node, formulas)
        return method

    @cached_property
    def tokens(self) -> dict[SlotId, Tokens]:
        """The formula of each slot."""
        return {
            SlotId(node, key, row): tokens
            for (node, key), column in self.columns.items()
            for row, tokens in enumerate(column)
        }

    def figure_tokens(self, part: Part) -> set[str]:
        """Return the tokens of the constants and look-up columns that a part's formulas read."""
        formulas = self.by_node[part.node] or {}
        return {token for tokens in formulas.values() for token in tokens} & self.sources.keys()

    def fingerprint(self, found: FoundBook, part: Part) -> str | None:
        """Hash a part's formulas and the figures that they read.

        There is no fingerprint if a table's rows differ, or if a figure was replaced by a formula.
        """
        formulas = self.by_node[part.node]
        if formulas is None:
            return None
        figures: dict[str, Figures] = {}
        for token in self.figure_tokens(part):
            cells = [found.placement[slot] for slot in self.sources[token]]
            if any(cell in found.grid.formulas for cell in cells):
                return None
            figures[token] = tuple(found.grid.values.get(cell) for cell in cells)
        return fingerprint(formulas, figures)


class _ReferenceNamer:
    """Turns the addresses in a file's formulas into tokens that name slots."""

    def __init__(self, found: FoundBook) -> None:
        self.found = found
        self.sources: dict[str, list[SlotId]] = {}
        self._slots: dict[Area, list[SlotId]] = {}
        self._named: dict[tuple[str, int], dict[Area, str]] = defaultdict(dict)
        self._is_whole_column: dict[Area, bool] = {}
        self._strays = {cell for part in found.parts.values() for cell in part.unmarked_cells}
        self._framed_columns = {
            Area(cell.sheet, part.edges[0], cell.column, part.edges[-1], cell.column): slot_token(
                part.node, FRAMED + key, whole_column=True
            )
            for part in found.parts.values()
            if part.edges
            for (key, row), cell in part.cells.items()
            if not row
        }

    def column(self, program: Program, part: Part, key: str) -> list[Tokens]:
        """Return the tokens of a slot's formula in each of its rows."""
        column, linked = list[Tokens](), self.found.linked
        in_every_row: dict[Pattern, Tokens] = {}
        for row in range(max(1, part.rows)):
            cell = part.cells.get((key, row))
            if not (cell and (pattern := program.patterns.get(cell))):
                column.append(_UNUSABLE)
                continue
            if not (tokens := in_every_row.get(pattern)):
                owner = SlotId(part.node, key, row)
                named = self._named[part.node, row]
                names = [
                    named.get(area) or self._name(area, owner, cell, position)
                    for position, area in enumerate(pattern.areas_in(cell.row))
                ]
                tokens = _with_names(pattern.shape, tuple(names))
                if part.rows > 1 and self._reads_alike_in_every_row(pattern, part, cell.row):
                    in_every_row[pattern] = tokens
            if part.node == "links" and row < len(linked) and not linked[row]:
                absent = slot_token(EACH_MEASURE, key)  # a link that reaches no measure
                tokens = tuple(absent if t == literal_token(BROKEN) else t for t in tokens)
            column.append(tokens)
        return column

    def _name(self, area: Area, owner: SlotId, cell: Cell, position: int) -> str:
        """Name a reference, and keep the name for the other formulas of this form or row."""
        name = self._cell_in_own_row(area, owner) or self.token(area, owner, cell, position)
        depends_on_its_signs = self._is_whole_column.get(area) and len(self._slots[area]) == 1
        if not depends_on_its_signs:
            self._named[owner.node, owner.row][area] = name
        return name

    def _reads_alike_in_every_row(self, pattern: Pattern, part: Part, row: int) -> bool:
        """Tell whether a table's formula reads only its own row, whole columns and forms."""
        if part.node == CONSTANTS or part.node.startswith(LOOKUP):
            return False
        slot_at, parts = self.found.slot_at, self.found.parts
        for area, moves in zip(pattern.areas_in(row), pattern.in_own_row, strict=True):
            if moves:
                alike = all(
                    cell in slot_at and slot_at[cell].node == part.node for cell in area.cells()
                )
            elif area in self._framed_columns or self._is_whole_column.get(area):
                alike = area.top < area.bottom
            else:
                slot = slot_at.get(area.cells()[0]) if area.size == (1, 1) else None
                form = parts[slot.node] if slot else part
                alike = not (form.rows or form.anchor.kind.startswith((MEASURE, CALCULATOR)))
            if not alike:
                return False
        return True

    def _cell_in_own_row(self, area: Area, owner: SlotId) -> str | None:
        """Name the commonest reference, to one cell of the same form or row, or return None."""
        sheet, top, left, bottom, right = area
        slot = self.found.slot_at.get((sheet, top, left))  # type: ignore[call-overload]
        if not (slot and top == bottom and left == right and slot[::2] == owner[::2]):
            return None
        is_figure = slot.node == CONSTANTS or slot.node.startswith(LOOKUP)
        may_be_a_column = self.found.parts[slot.node].rows == 1
        return None if is_figure or may_be_a_column else slot_token("", slot.key)

    def token(self, area: Area, owner: SlotId, cell: Cell, position: int) -> str:
        """Name the reference at one `position` in the formula of `owner`, which is in `cell`."""
        if framed := self._framed_columns.get(area):
            return framed
        if area not in self._slots:
            self._slots[area] = self._slots_in(area)
            self._is_whole_column[area] = self._is_column(self._slots[area])
        slots = self._slots[area]
        first = slots[0]
        # In a table of one row, only its $ signs tell a column from a cell of the same row.
        if self._is_whole_column[area] and (len(slots) > 1 or self._is_fixed(cell, position)):
            token = slot_token("" if first.node == owner.node else first.node, first.key, True)
        else:
            token = span_token([self._cell_token(slot, owner) for slot in slots])
        if first.node == CONSTANTS or first.node.startswith(LOOKUP):
            self.sources[token] = slots
        return token

    def _is_fixed(self, cell: Cell, position: int) -> bool:
        _, _, text = split_references(self.found.grid.formulas[cell])[1][position]
        return text.startswith("$")

    def _slots_in(self, area: Area) -> list[SlotId]:
        """List the slots of a range, so that a row inserted in it changes nothing.

        Empty cells between its ends are skipped. So are stray cells, which are reported elsewhere.
        """
        found, grid, cells = self.found, self.found.grid, area.cells()
        ends = (cells[0], cells[-1])
        cells = [cell for cell in cells if cell in ends or cell not in self._strays]
        return [
            found.slot_at.get(cell) or SlotId("stray", str(cell))
            for cell in cells
            if cell in found.slot_at or cell in ends or cell in grid.values or cell in grid.formulas
        ]

    def _is_column(self, slots: list[SlotId]) -> bool:
        part = self.found.parts.get(slots[0].node) if slots else None
        if part is None or len(slots) != part.rows:
            return False
        return slots == [SlotId(part.node, slots[0].key, row) for row in range(part.rows)]

    def _cell_token(self, slot: SlotId, owner: SlotId) -> str:
        part, node = self.found.parts.get(slot.node), slot.node
        if node == owner.node:
            node = ""
        elif node == self.found.calculator_read_by(owner.node, owner.row):
            node = EACH_MEASURE
        other_row = part is not None and part.rows > 0 and slot.row != owner.row
        return slot_token(node, f"{slot.key}[{slot.row}]" if other_row else slot.key)
