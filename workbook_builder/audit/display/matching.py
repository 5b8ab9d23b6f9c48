"""Pairs each cell of a file with the one that was built there, and finds changed wording."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from workbook_builder.audit.display.screening import Screening
from workbook_builder.audit.display.wording import (
    FORMULA_PREFIX,
    FREE_TEXT,
    SLOT_PREFIX,
    ExpectedCell,
    ExpectedLabels,
    SheetLine,
    lines_of,
)
from workbook_builder.books.places import CONSTANTS
from workbook_builder.files.cells import Cell
from workbook_builder.reading.parts import FoundBook


class DisplayFault(NamedTuple):
    """A cell that does not show what it should, and the sentence that says so."""

    cell: Cell
    text: str
    is_note: bool = False
    """Whether it is harmless, though a reviewer should know of it."""


@dataclass
class SheetMatch:
    """How one sheet's cells line up with those that were built.

    It depends only on wording and markers, so files that have the same ones can share it.
    """

    lines: list[tuple[SheetLine, list[tuple[Cell, ExpectedCell]]]] = field(default_factory=list)
    """Each line, with those of its cells that were paired with a built cell."""
    reworded: list[DisplayFault] = field(default_factory=list)
    """The labels that were changed or removed, and the values that were moved."""
    added: list[tuple[Cell, str]] = field(default_factory=list)
    """The cells that someone has added, with their text."""

    @cached_property
    def printed_slots(self) -> list[tuple[Cell, ExpectedCell]]:
        """The entries and results that were built to print."""
        pairs = (pair for _, pairs in self.lines for pair in pairs)
        return [(c, item) for c, item in pairs if item.is_printed and item.text[:1] == SLOT_PREFIX]

    @cached_property
    def screening(self) -> Screening:
        return Screening([pairs for _, pairs in self.lines])

    @cached_property
    def last_printed_column(self) -> int:
        columns = (
            cell.column for _, pairs in self.lines for cell, item in pairs if item.is_printed
        )
        return max(columns, default=0)


def match_sheets(
    found: FoundBook, expected: ExpectedLabels, sheets: set[str]
) -> dict[str, SheetMatch]:
    """Line up each of the given sheets with the expected labels, and return the result by sheet."""
    free_text = {item.text for item in expected[FREE_TEXT][""]}
    by_sheet = {sheet: SheetMatch() for sheet in sheets}
    for line in lines_of(found, sheets):
        kind = line.part.anchor.kind if line.part else FREE_TEXT
        built = expected.get(kind, {}).get(line.key) if line.part else None
        if not line.cells or kind not in expected or (kind == CONSTANTS and built is None):
            continue  # an unknown calculator, or what only a deleted one used
        match = by_sheet[line.cells[0][0].sheet]
        if built is None or line.wording_varies:
            slots = _slots_of(built or ())
            pairs = [(cell, slots[text]) for cell, text in line.cells if text in slots]
            match.added += [
                (cell, text)
                for cell, text in line.cells
                if not text.startswith(SLOT_PREFIX) and text not in free_text
            ]
        elif [item.text for item in built] == [text for _, text in line.cells]:
            pairs = [(cell, item) for (cell, _), item in zip(line.cells, built, strict=True)]
        else:
            pairs = _align_changed_line(line, built, match)
        match.lines.append((line, pairs))
    return by_sheet


def _slots_of(built: Sequence[ExpectedCell]) -> dict[str, ExpectedCell]:
    return {item.text: item for item in built if item.text[:1] == SLOT_PREFIX}


def _align_changed_line(
    line: SheetLine, built: Sequence[ExpectedCell], match: SheetMatch
) -> list[tuple[Cell, ExpectedCell]]:
    """Return the cells of a line that are still as built, and add its changes to `match`."""
    expected, actual = [item.text for item in built], [text for _, text in line.cells]
    slots, faults = _slots_of(built), match.reworded
    pairs = [(cell, slots[text]) for cell, text in line.cells if text in slots]
    matcher = SequenceMatcher(None, expected, actual, autojunk=False)
    for change, first, end, start, stop in matcher.get_opcodes():
        cells = line.cells[start:stop]
        if change == "equal":
            same = zip(cells, built[first:end], strict=True)
            pairs += [(cell, item) for (cell, text), item in same if text not in slots]
            continue
        new = [each for each in cells if not each[1].startswith(SLOT_PREFIX)]
        lost = [text for text in expected[first:end] if not text.startswith(SLOT_PREFIX)]
        near = line.cells[min(start, len(line.cells) - 1)][0]
        for (cell, text), was in zip(new, lost, strict=False):
            faults += [
                DisplayFault(
                    cell, f'It reads "{text.lstrip(FORMULA_PREFIX)}" and was built as "{was}".'
                )
            ]
        faults += [
            DisplayFault(near, f'The wording "{was}" is gone from here.')
            for was in lost[len(new) :]
        ]
        if any(text in slots for _, text in cells):
            faults += [DisplayFault(near, "This value was moved away from its label or heading.")]
        match.added += new[len(lost) :]
    return pairs
