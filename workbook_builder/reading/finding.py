"""Finds a workbook's parts by their hidden markers, wherever they have been moved."""

from collections import defaultdict
from dataclasses import replace
from itertools import filterfalse

from calc_core.engine.errors import InputError
from calc_core.engine.model import Typed
from calc_core.engine.slot_keys import Aspect
from calc_core.engine.units import SYSTEMS
from workbook_builder.books.kinds import KINDS
from workbook_builder.books.markers import TABLE_EDGE, TABLE_ROW, Anchor, parse_pairs
from workbook_builder.books.parts import MEASURE
from workbook_builder.files.cells import ANCHOR, Cell, new_cell
from workbook_builder.files.grid import Grid
from workbook_builder.importing.limits import check_table
from workbook_builder.reading.links import follow_links, mark_key
from workbook_builder.reading.older_formats import convert_layout
from workbook_builder.reading.parts import FoundBook, Part, Places
from workbook_builder.version import WORKBOOK_FORMAT

_MOST_CELLS_REMEMBERED = 100_000  # the blank has about half as many
_FORM_VALUE_COLUMNS = ("left", "right", "override", "new_override")


def find_parts(grid: Grid) -> FoundBook:
    """Find every form and table in a saved workbook, or raise `InputError`."""
    last = next(iter(_LAST_LAYOUT), None)
    if not (last and last.fits(grid)):
        last = _Layout(grid)
        _LAST_LAYOUT[:] = [last] if len(grid.values) <= _MOST_CELLS_REMEMBERED else []
    found = _assemble_book(grid, [replace(part) for part in last.parts])
    nodes = tuple((part.node, part.at) for part in found.parts.values())
    found.places = last.places.setdefault(nodes, found.places)
    return found


class _Layout:
    """A file's parts, with all that they were found by. Files from one blank share them."""

    def __init__(self, grid: Grid) -> None:
        self.parts = _parts_in(grid)
        self.places: dict[object, Places] = {}
        self._slots = {cell for part in self.parts for cell in part.cells.values()}
        self.wording, self._other_formulas = self._outside_slots(grid)

    def _outside_slots(self, grid: Grid) -> tuple[dict[Cell, Typed], list[Cell]]:
        slots = self._slots
        wording = {
            cell: value
            for cell, value in grid.values.items()
            if cell not in slots or (type(value) is str and value.startswith(ANCHOR))
        }
        return wording, list(filterfalse(slots.__contains__, grid.formulas))

    def fits(self, grid: Grid) -> bool:
        return self._outside_slots(grid) == (self.wording, self._other_formulas)


_LAST_LAYOUT: list[_Layout] = []


def _parts_in(grid: Grid) -> list[Part]:
    anchors: dict[str, list[Cell]] = defaultdict(list)
    rows: dict[str, dict[int, dict[int, Typed]]] = defaultdict(lambda: defaultdict(dict))
    for cell, value in grid.values.items():
        sheet, row, column = cell
        rows[sheet][row][column] = value
        if isinstance(value, str) and value.startswith(ANCHOR):
            anchors[sheet].append(cell)
    for cell in grid.formulas.keys() - grid.values.keys():
        rows[cell.sheet][cell.row][cell.column] = ""
    parts = []
    for sheet, found in anchors.items():
        ends = [cell.row for cell in sorted(found)[1:]] + [max(rows[sheet]) + 1]
        on_sheet: dict[str, Part] = {}
        for at, end in zip(sorted(found), ends, strict=True):
            part = _read_part(at, end, rows[sheet])
            if part.anchor.resumes and (begun := on_sheet.get(part.node)):
                begun.cells = part.cells | begun.cells
                begun.unmarked_cells += part.unmarked_cells
                begun.resumed_at.append(at)
            else:
                on_sheet[part.node] = part
                parts.append(part)
    return parts


def _read_part(at: Cell, end: int, rows: dict[int, dict[int, Typed]]) -> Part:
    """Read the part whose anchor is `at`, down to the row before `end`."""
    heading = rows[at.row]
    anchor = Anchor.parse(str(heading[at.column]))
    part = Part(anchor, at, anchor.node)
    columns: dict[str, int] = {}
    for column, key in sorted(heading.items()):
        if column != at.column:
            columns.setdefault(str(key), column)
    typed = [column for key, column in columns.items() if Aspect.TYPED.matches(key)]
    watched = typed or [columns[key] for key in _FORM_VALUE_COLUMNS if key in columns]
    for row in sorted(number for number in rows if at.row < number < end):
        marker, used = rows[row].get(at.column), set()
        if marker == TABLE_EDGE:
            part.edges.append(row)
        if marker == TABLE_ROW:
            part.cells |= {(k, part.rows): new_cell((at.sheet, row, c)) for k, c in columns.items()}
            part.rows += 1
            continue
        for name, key in parse_pairs(marker).items() if isinstance(marker, str) else ():
            if name in columns and (key, 0) not in part.cells:
                part.cells[key, 0] = Cell(at.sheet, row, columns[name])
                used.add(columns[name])
        filled = [column for column in watched if column in rows[row] and column not in used]
        numbers = [c for c in filled if not isinstance(rows[row][c], str) or rows[row][c] == ""]
        part.unmarked_cells += [Cell(at.sheet, row, column) for column in numbers[:1]]
    return part


def _assemble_book(grid: Grid, parts: list[Part]) -> FoundBook:
    if not parts:
        raise InputError(
            f"{grid.path} was not built by furnace, or its hidden column A was deleted. "
            "Give a Furnace Savings Workbook, a Load Balance Tool or a toolkit."
        )
    for part in parts:
        anchor = part.anchor
        if not (anchor.format.isdecimal() and anchor.units in SYSTEMS and anchor.book in KINDS):
            raise InputError(f"{grid.path}: the hidden marker in {part.at} is damaged. Restore it.")
        if int(anchor.format) > WORKBOOK_FORMAT:
            raise InputError(f"{grid.path} has format {anchor.format}. Install a newer furnace.")
        check_table(grid.path, part.at.sheet, part.rows, of_bills=anchor.kind == "bills")
        if anchor.units != parts[0].anchor.units:
            sheets = f"{parts[0].at.sheet!r} and {part.at.sheet!r}"
            raise InputError(f"{grid.path}: sheets {sheets} are in different units. Remove one.")
    named = {part.anchor.book for part in parts}
    kind = next(each for each in KINDS.values() if each.name in named)
    units = next(each for each in SYSTEMS if each == parts[0].anchor.units)
    found = FoundBook(grid, kind, units, _with_unique_nodes(grid, parts))
    if {"links", "spares"} <= found.parts.keys():
        measures = (part for part in parts if part.anchor.kind.startswith(MEASURE))
        links, spares = (found.parts[node].cells for node in ("links", "spares"))
        mark = (mark_key(links), 0)
        marks = {part.cells[mark]: part.node for part in measures if mark in part.cells}
        found.linked = follow_links(grid, links, spares, marks)
    convert_layout(found)
    return found


def _with_unique_nodes(grid: Grid, parts: list[Part]) -> dict[str, Part]:
    """Rename the copies of a part. The original is the one that other sheets' formulas reach."""
    by_node = defaultdict(list)
    for part in parts:
        by_node[part.node].append(part)

    def mentions(part: Part) -> int:
        sheet = part.at.sheet
        plain, quoted = f"{sheet}!", "'" + sheet.replace("'", "''") + "'!"
        texts = [text for cell, text in grid.formulas.items() if cell.sheet != sheet]
        return sum(plain in text or quoted in text for text in [*texts, *grid.names.values()])

    for namesakes in (each for each in by_node.values() if len(each) > 1):
        for number, part in enumerate(sorted(namesakes, key=mentions, reverse=True)[1:], 2):
            part.node = f"{part.node}~{number}"
    return {part.node: part for part in sorted(parts, key=lambda part: part.is_copy)}
