"""Reads a workbook's sheets as lines of labels and slots, so that two can be compared.

A line is known by its slots and not by its address, so inserting a row or a column changes none.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeAlias

from workbook_builder.books.places import CONSTANTS, LOOKUP, SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.files.grid import Grid
from workbook_builder.reading.finding import find_parts
from workbook_builder.reading.parts import FoundBook, Part
from workbook_builder.writing.layout.sheet import Hyperlink, Sheet

SLOT_PREFIX, FORMULA_PREFIX = "\0", "\1"
"""These mark the text that stands for a slot's cell, and for any other formula's.

No cell can hold either character, so neither is mistaken for typed text.
"""
FREE_TEXT = "loose"
"""The key in `ExpectedLabels` for text that belongs to no line, such as a sheet's last notes.

The records of releases store this value.
"""
_CONTENTS = "contents"
"""The kind of the table on Start that lists a workbook's own calculators."""


class ExpectedCell(NamedTuple):
    """One cell as the builder wrote it. The records of releases store these fields in order."""

    text: str
    is_printed: bool
    number_format: str


ExpectedLabels: TypeAlias = dict[str, dict[str, Sequence[ExpectedCell]]]
"""The cells that the builder writes for each line, by kind of part and then by the line's key."""


class SheetLine(NamedTuple):
    """A row that holds slots, together with the headings and notes above it.

    Whatever follows a sheet's last slot makes one more line, which has no part.
    """

    part: Part | None
    key: str
    """The first of the row's slot keys in sorted order, or empty for a row of a table."""
    table_row: int
    sheet_row: int
    cells: list[tuple[Cell, str]]
    """Each cell with its text, in reading order."""

    @property
    def wording_varies(self) -> bool:
        """Whether its wording differs from one workbook to the next, so that no line records it."""
        is_listed_tab = self.part is not None and self.part.anchor.kind == _CONTENTS
        return self.table_row > 0 or (is_listed_tab and not self.key)


def lines_of(found: FoundBook, sheets: set[str]) -> Iterator[SheetLine]:
    """Split the given sheets into lines, leaving out the hidden markers."""
    grid, parts, slot_at = found.grid, found.parts.values(), found.slot_at
    anchors = {at[:2]: part for part in parts for at in (part.at, *part.resumed_at)}
    rows: dict[str, dict[int, list[Cell]]] = defaultdict(lambda: defaultdict(list))
    for cell in dict.fromkeys(chain(grid.formulas, grid.values, slot_at)):
        sheet, row, _ = cell
        if sheet in sheets:
            rows[sheet][row].append(cell)

    def text(cell: Cell) -> str:
        if slot := slot_at.get(cell):
            return SLOT_PREFIX + slot.key
        if cell in grid.formulas:
            return FORMULA_PREFIX + grid.formulas[cell]
        value = grid.values[cell]
        return f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())

    for sheet in (sheet for sheet in grid.sheets if sheet in rows):
        pending: list[tuple[Cell, str]] = []
        markers = {part.at.column for part in parts if part.at.sheet == sheet}
        for row, cells in sorted(rows[sheet].items()):
            if (sheet, row) in anchors:
                continue
            pending += [(c, text(c)) for c in sorted(cells) if c.column not in markers]
            if slots := list(filter(None, map(slot_at.get, cells))):
                part = found.parts[slots[0].node]
                key = "" if part.rows else min(slot.key for slot in slots)
                if part.anchor.kind == _CONTENTS and not slots[0].row:
                    above = _above_heading(pending, [c for c in cells if c in slot_at])
                    yield SheetLine(part, "above", 0, -1, above)
                    pending = pending[len(above) :]
                yield SheetLine(part, key, slots[0].row, row, pending)
                pending = []
        yield SheetLine(None, "", 0, -1, pending)


def _above_heading(cells: list[tuple[Cell, str]], first_row: list[Cell]) -> list[tuple[Cell, str]]:
    """Return the cells above a table's heading, which is the last wording over its columns."""
    columns, top = {cell.column for cell in first_row}, first_row[0].row
    heading = max((c.row for c, _ in cells if c.row < top and c.column in columns), default=top)
    return [(cell, text) for cell, text in cells if cell.row < heading]


def expected_labels_of(
    found: FoundBook, is_printed: Callable[[Cell], bool], format_of: Callable[[Cell], str]
) -> ExpectedLabels:
    """Record the lines of a freshly built workbook. A table's first row stands for all its rows."""
    labels: ExpectedLabels = defaultdict(dict)
    free_text: set[str] = set()
    for line in lines_of(found, set(found.grid.sheets)):
        part, key, table_row, row, cells = line
        if part is None or line.wording_varies:
            free_text |= {text for _, text in cells if not text.startswith(SLOT_PREFIX)}
        if part is None or table_row:
            continue
        kind = part.anchor.kind
        # Which constant or table comes first on its sheet depends on the workbook's calculators.
        top = row if kind == CONSTANTS else part.at.row if kind.startswith(LOOKUP) else 0
        kept = [
            ExpectedCell(text, is_printed(c), format_of(c)) for c, text in cells if c.row >= top
        ]
        labels[kind].setdefault(key, kept)
    return dict(labels) | {
        FREE_TEXT: {"": [ExpectedCell(text, False, "") for text in sorted(free_text)]}
    }


def expected_labels_of_layout(layout: Sequence[Sheet]) -> ExpectedLabels:
    """Record the lines of sheets that are laid out in memory, without writing a file."""
    sheets = {sheet.name: sheet for sheet in layout}
    grid, formats = Grid(Path(), sheets=list(sheets)), {}
    for sheet in sheets.values():
        for put in sheet.puts:
            cell, content = Cell(sheet.name, put.row, put.column), put.content
            formats[cell] = put.style.number_format
            if content not in (None, "") and not isinstance(content, SlotId):
                text = content.text if isinstance(content, Hyperlink) else content
                grid.values[cell] = text if isinstance(text, str) else float(text or 0)

    def is_printed(cell: Cell) -> bool:
        sheet = sheets[cell.sheet]
        is_on_page = cell.row <= sheet.last_printed_row and cell.column <= sheet.last_printed_column
        return is_on_page and cell.row not in sheet.hidden_rows

    return expected_labels_of(find_parts(grid), is_printed, formats.__getitem__)
