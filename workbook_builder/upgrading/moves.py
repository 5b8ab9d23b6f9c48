"""Where the cells of an old workbook are in the new, and what a formula must say to reach them."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from calc_core.engine.slot_keys import Aspect
from workbook_builder.books.places import SlotId
from workbook_builder.files.cells import Cell, column_letters, sheet_prefix
from workbook_builder.files.formula_pieces import FORMULA_PIECE
from workbook_builder.files.pages import boxes_in
from workbook_builder.reading.opened import OpenedWorkbook
from workbook_builder.recompute.references import LARGEST_RANGE, sheet_named_by
from workbook_builder.upgrading.readings import SharedReading
from workbook_builder.writing.layout.sheet import Hyperlink, Sheet
from workbook_builder.writing.xlsx import placement_of


class CannotCarry(Exception):
    """A formula reads something that the new workbook does not have."""


class CellMoves:
    """Finds each cell of an old workbook in the new one."""

    def __init__(
        self,
        opened: OpenedWorkbook,
        sheets: Sequence[Sheet],
        own: Mapping[str, str],
        lifted: Sequence[SharedReading] = (),
    ) -> None:
        """`own` has the new name of each of the user's sheets that comes along."""
        self._lifted = {
            SlotId(node, Aspect.TYPED.of(each.key)): SlotId(
                "equipment", Aspect.TYPED.of(each.key), each.row
            )
            for each in lifted
            for node in each.measures
        }
        self._opened, self._found, self._own = opened, opened.found, own
        self._placement = placement_of(list(sheets))
        self._slot_at = {cell: slot for slot, cell in self._placement.items()}
        self._tabs = {name.upper(): name for name in opened.found.grid.sheets}
        self.layout = {sheet.name: sheet for sheet in sheets}
        self.lost_names: set[str] = set()
        """The defined names, in upper case, that the new workbook lacks."""

    @cached_property
    def _new_cells(self) -> dict[Cell, Cell]:
        origins, parts, moved = self._opened.recovered.origins, self._found.parts, {}
        # A row that was closed up outranks the spare one that now has its old number.
        for slot in sorted(self._placement, key=lambda slot: (slot.node, slot.row) in origins):
            node, row = self._opened.origin(slot.node, slot.row)
            if node in parts and (old := parts[node].cells.get((slot.key, row))):
                moved[old] = self._placement[self._lifted.get(slot, slot)]
        return moved

    @cached_property
    def sheets(self) -> dict[str, str]:
        """Return the new name of each built sheet, which is wherever its first cell goes."""
        return {
            old.sheet: self._new_cells[old].sheet for old in sorted(self._new_cells, reverse=True)
        }

    @cached_property
    def _rows(self) -> dict[str, dict[int, int]]:
        rows: dict[str, dict[int, int]] = defaultdict(dict)
        for old, new in self._new_cells.items():
            if new.sheet == self.sheets[old.sheet]:
                rows[old.sheet].setdefault(old.row, new.row)
        return rows

    def near(self, old: Cell) -> Cell:
        """Return the cell in the same column that is as far from the nearest line as `old` was."""
        rows = self._rows[old.sheet]
        nearest = min(rows, key=lambda row: abs(row - old.row))
        return Cell(self.sheets[old.sheet], max(0, rows[nearest] + old.row - nearest), old.column)

    def cell(self, old: Cell) -> Cell | None:
        """Return the new cell that has the same entry, result or wording, if there is one."""
        text = self._found.grid.values.get(old)
        if old in self._found.slot_at or old.sheet not in self.sheets or text is None:
            return self._new_cells.get(old)
        near = self.near(old)
        same = [
            Cell(near.sheet, put.row, put.column)
            for put in self.layout[near.sheet].puts
            if (put.content.text if isinstance(put.content, Hyperlink) else put.content) == text
        ]
        return min(same, key=lambda cell: abs(cell.row - near.row), default=None)

    def formula(self, text: str) -> str:
        """Rewrite a formula on one of the user's sheets to read the same things as before.

        Raises:
            CannotCarry: It cannot be made to read the same things.
        """
        return FORMULA_PIECE.sub(self._moved_piece, text)

    def _moved_piece(self, match: re.Match[str]) -> str:
        prefix = match["sheet"]
        if prefix is None:
            if match[0] == "!" or (match["name"] or "").upper() in self.lost_names:
                raise CannotCarry
            return match[0]
        if prefix[0] != "'" and match.string[: match.start()].endswith(":"):  # First:Last!A1
            raise CannotCarry
        sheet = self._tabs.get(sheet_named_by(prefix).upper(), "")
        if sheet in self._own:
            return sheet_prefix(self._own[sheet]) + match[0].removeprefix(prefix)
        if not (sheet and match["area"]):
            raise CannotCarry
        return self._moved_area(sheet, match["area"].upper())

    def _moved_area(self, sheet: str, area: str) -> str:
        top, left, bottom, right = map(int, boxes_in(area)[0])
        height, width = bottom - top + 1, right - left + 1
        first = self.cell(Cell(sheet, top, left))
        if first is None or not 0 < height * width <= LARGEST_RANGE:
            raise CannotCarry
        for down, across in (divmod(n, width) for n in range(1, height * width)):
            old = self._found.slot_at.get(Cell(sheet, top + down, left + across))
            new = self._slot_at.get(Cell(first.sheet, first.row + down, first.column + across))
            if (old and old.key) != (new and new.key) or new in self._lifted:
                raise CannotCarry
        if not self._keeps_its_rows(Cell(sheet, top, left), first, height):
            raise CannotCarry
        ends = iter([first[1:], (first.row + height - 1, first.column + width - 1)])

        def moved(end: re.Match[str]) -> str:
            row, column = next(ends)
            return f"{end[1]}{column_letters(column)}{end[2]}{row + 1}"

        return sheet_prefix(first.sheet) + re.sub(r"(\$?)[A-Z]+(\$?)\d+", moved, area)

    def _keeps_its_rows(self, old: Cell, new: Cell, height: int) -> bool:
        """Tell whether a range gains no filled row when the table's empty rows are closed up."""
        slots = (self._slot_at.get(new._replace(row=new.row + n)) for n in range(height))
        before = (self._found.slot_at.get(old._replace(row=old.row + n)) for n in range(height))
        origins = self._opened.recovered.origins
        came_from = {origins.get((slot.node, slot.row), ("", -1))[1] for slot in slots if slot}
        return height == 1 or came_from <= {-1, *(slot.row for slot in before if slot)}
