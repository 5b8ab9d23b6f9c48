"""Sheets and rows that were copied, deleted or added, which the workbook itself does not count."""

from collections.abc import Iterator
from typing import NamedTuple

from calc_core.engine.errors import InputError
from calc_core.engine.model import is_empty
from calc_core.engine.slot_keys import Aspect
from workbook_builder.books.parts import BY_MEASURE, FRAMED_TABLES
from workbook_builder.reading.parts import FoundBook, Part


class LayoutFault(NamedTuple):
    """A place where sheets or rows were copied, deleted or added. `cell` may be empty."""

    sheet: str
    cell: str
    kind: str
    message: str


def missing_parts(found: FoundBook) -> list[str]:
    """Name in words each part that the workbook was built with and no longer has."""
    missing = [
        f"The {name} sheet"
        for name, nodes in found.required_sheets.items()
        if set(nodes) - found.parts.keys()
    ]
    if "Links" in found.required_sheets:
        lengths = {found.parts[node].rows for node in BY_MEASURE if node in found.parts}
        links = found.parts.get("links")
        if len(lengths) > 1 or (links and links.rows < max(lengths, default=0)):
            missing.append("A row of the list of calculators")
    elif "results" in found.parts:
        rows = found.parts["results"].rows
        gone = [number for number in range(1, rows + 1) if f"m{number}" not in found.parts]
        missing += [f"The sheet of calculator {number}" for number in gone]
        lengths = {found.parts[node].rows for node in BY_MEASURE if node in found.parts}
        if f"m{rows + 1}" in found.parts or len(lengths) > 1:
            missing.append("A row of the list of calculators")
    return missing


def require_all_parts(found: FoundBook) -> None:
    if missing := missing_parts(found):
        fix = "Restore it, or run `furnace upgrade`."
        raise InputError(f"{found.grid.path}: {missing[0]} is missing. {fix}")


def layout_faults(found: FoundBook) -> Iterator[LayoutFault]:
    """Yield the missing parts, the cells outside any form, and the sheets that do not count."""
    for name in missing_parts(found):
        text = f"{name} is missing, or its hidden markers were deleted. Restore it."
        yield LayoutFault("", "", "missing_part", text)
    copies = {}
    for part in found.parts.values():
        if not found.is_counted(part):
            copies[part.at.sheet] = _not_counted_message(found, part)
        for cell in part.unmarked_cells:
            text = (
                "This is outside the form's own cells, so it is not counted. "
                "Move it to a blue cell, or to a sheet of your own."
            )
            yield LayoutFault(cell.sheet, cell.address, "added_cell", text)
    yield from (LayoutFault(sheet, "", "copied_sheet", text) for sheet, text in copies.items())


def _not_counted_message(found: FoundBook, part: Part) -> str:
    what = "A calculator's sheet"
    if part.is_copy:
        what = f"A copy of {found.parts[part.anchor.node].at.sheet!r}"
    if not part.is_read:
        fix = "Delete one."
    elif not found.linked:
        fix = "`furnace upgrade` makes it a measure of its own."
    else:
        fix = "Type its name in a spare row on the Summary, or delete it."
    return f"{what}, which the workbook does not count. {fix}"


def spare_row_faults(found: FoundBook) -> Iterator[LayoutFault]:
    """Yield the tab names typed on the Summary that add no measure, as its own checks do."""
    if not found.linked:
        return
    spares = found.parts["spares"]
    for row in range(spares.rows):
        cell, link = (
            spares.cells.get((Aspect.TYPED.of("sheet"), row)),
            len(found.linked) - spares.rows + row,
        )
        if cell is None or is_empty(found.grid.values.get(cell)):
            continue
        name, node = found.grid.values[cell], found.linked[link]
        if not node:
            text = f"No calculator's tab is named {name!r}, or its hidden top rows have moved."
            yield LayoutFault(cell.sheet, cell.address, "sheet", text)
        elif node in found.linked[:link]:
            text = f"{name!r} is listed already, and counts once. Clear this cell."
            yield LayoutFault(cell.sheet, cell.address, "sheet", text)


def uncounted(found: FoundBook) -> list[str]:
    """Describe what staff typed but the totals leave out. Any of it blocks an application."""
    parts = found.parts.values()
    blockers = [f"{each.sheet}!{each.cell}: {each.message}" for each in spare_row_faults(found)]
    for part in (part for part in parts if part.is_read and not found.is_counted(part)):
        blockers.append(f"{part.at.sheet}: {_not_counted_message(found, part)}")
    added = [cell for part in parts if part.node in FRAMED_TABLES for cell in part.unmarked_cells]
    added += [cell for (_, key), cell in found.inserted.items() if key != Aspect.TYPED.of("notes")]
    for sheet, row in sorted({(cell.sheet, cell.row + 1) for cell in added}):
        fix = "Retype it in a numbered row, and delete it."
        blockers.append(f"Row {row} of {sheet} was inserted, and is not counted. {fix}")
    return blockers
