"""Sheets and rows that were copied, deleted or added, which the workbook itself does not count."""

from collections.abc import Iterator
from typing import NamedTuple

from workbook_builder.reading.parts import FoundBook

_NEEDED = {"site": "Load Balance", "equipment": "Equipment"}


class Unsound(NamedTuple):
    sheet: str
    cell: str
    kind: str
    message: str


def missing_parts(found: FoundBook) -> list[str]:
    """The parts that the workbook was built with and no longer has, in words."""
    needed = {"check": "Start"} | ({} if found.kind == "toolkit" else _NEEDED)
    if found.kind != "balance":
        needed["results"] = "Summary" if found.kind == "savings" else "Status"
    missing = [f"The {name} sheet" for node, name in needed.items() if node not in found.parts]
    if "results" in found.parts:
        rows = found.parts["results"].rows
        gone = [number for number in range(1, rows + 1) if f"m{number}" not in found.parts]
        missing += [f"The sheet of calculator {number}" for number in gone]
        if f"m{rows + 1}" in found.parts:
            missing.append("A row of the list of calculators")
    return missing


def unsound_places(found: FoundBook) -> Iterator[Unsound]:
    for name in missing_parts(found):
        text = f"{name} is missing, or its hidden markers were deleted. Restore it."
        yield Unsound("", "", "missing_part", text)
    copies = {}
    for part in found.parts.values():
        if part.is_copy:
            original = found.parts[part.anchor.node].at.sheet
            fix = (
                "`furnace upgrade` makes it a measure of its own."
                if part.is_read
                else "Delete one."
            )
            copies[part.at.sheet] = (
                f"A copy of {original!r}, which the workbook does not count. {fix}"
            )
        for cell in part.strays:
            text = (
                "This is outside the form's own cells, so it is not counted. "
                "Move it to a blue cell, or to a sheet of your own."
            )
            yield Unsound(cell.sheet, cell.address, "added_cell", text)
    yield from (Unsound(sheet, "", "copied_sheet", text) for sheet, text in copies.items())
