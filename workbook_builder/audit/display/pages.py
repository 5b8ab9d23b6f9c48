"""Checks that what a sheet shows and prints is what its cells hold."""

from collections.abc import Iterator
from typing import NamedTuple

from calc_core.engine.dates import date_of, is_date
from calc_core.engine.model import Typed
from calc_core.engine.slot_keys import Aspect, FormSlot, RowSlot
from workbook_builder.audit.display.added_text import has_amount, has_figure
from workbook_builder.audit.display.legibility import Legibility
from workbook_builder.audit.display.matching import DisplayFault, SheetMatch, match_sheets
from workbook_builder.audit.display.number_formats import misleads
from workbook_builder.audit.display.screening import Pairs
from workbook_builder.audit.display.wording import (
    FORMULA_PREFIX,
    SLOT_PREFIX,
    ExpectedCell,
    ExpectedLabels,
    SheetLine,
)
from workbook_builder.audit.findings import Finding
from workbook_builder.books.markers import text_mark
from workbook_builder.books.parts import CALCULATOR, MEASURE
from workbook_builder.books.places import CONSTANTS, LOOKUP, SlotId
from workbook_builder.files.cells import Cell, column_letters
from workbook_builder.files.formats import Formats, is_on
from workbook_builder.files.package import MAIN
from workbook_builder.reading.filed import ShownValues, filed_value
from workbook_builder.reading.parts import FoundBook, Part

ALTERED_DISPLAY = "altered_display"
_ROW_NUMBER = SLOT_PREFIX + RowSlot.NUMBER
_REPORT = SLOT_PREFIX + FormSlot.REPORT
_MAY_BE_HIDDEN = ("links", CONSTANTS, LOOKUP, "proposal", "opportunities")
"""A part of each sheet that is built hidden, or that no total rests on."""
_SHORTEST_CUT_OFF = 10  # characters
_MOVE_IT = "Move it to Notes, or off the page."
_WORKBOOK_SETTINGS = (
    (
        "calcPr",
        "fullPrecision",
        'It rounds each value as it is shown. Turn off "Set precision as displayed".',
    ),
    ("workbookView", "showSheetTabs", 'Its tabs are out of sight. Turn on "Show sheet tabs".'),
)


class DisplayReview(NamedTuple):
    """What fails the audit, and what a reviewer should only know of."""

    findings: list[Finding]
    notes: list[Finding]


class DisplayCheck:
    """Compares files that have the same formulas and markers with one edition's labels."""

    def __init__(self, expected: ExpectedLabels) -> None:
        self._expected = expected
        self._wording: dict[Cell, Typed] = {}
        self._matches: dict[str, SheetMatch] = {}

    def findings(self, found: FoundBook, shown: ShownValues) -> list[Finding]:
        """Return every way in which the file shows or prints something other than it holds."""
        return self.review(found, shown).findings

    def review(self, found: FoundBook, shown: ShownValues) -> DisplayReview:
        """Return the `findings`, and the harmless changes that are worth a note."""
        grid, findings, notes = found.grid, list[Finding](), list[Finding]()
        if grid.package is None:
            return DisplayReview(findings, notes)
        formats = Formats(grid.package)
        for sheet, match in self._match_sheets(found, _sheets_in_use(found, shown)).items():
            check = _SheetCheck(found, shown, sheet, Legibility(grid, sheet, formats))
            faults = list(check.faults(match))
            findings += _one_finding_per_message([each for each in faults if not each.is_note])
            notes += _one_finding_per_message([each for each in faults if each.is_note])
            for text in filter(has_amount, grid.pages[sheet].margin_texts()):
                message = f'Its header or footer prints an amount: "{text}". Remove it.'
                findings.append(Finding(sheet, "", ALTERED_DISPLAY, message))
            if grid.pages[sheet].is_hidden and _counts(found, sheet):
                message = "This sheet is hidden, so another may be taken for it. Unhide it."
                findings.append(Finding(sheet, "", ALTERED_DISPLAY, message))
        for tag, setting, message in _WORKBOOK_SETTINGS:
            if not all(is_on(e.get(setting, "1")) for e in grid.package.index.iter(MAIN + tag)):
                findings.append(Finding("", "", ALTERED_DISPLAY, message))
        return DisplayReview(findings, notes)

    def _match_sheets(self, found: FoundBook, sheets: set[str]) -> dict[str, SheetMatch]:
        """Line up the sheets with the labels, reusing the last file's work if it reads the same."""
        slots = found.slot_at
        wording = {cell: value for cell, value in found.grid.values.items() if cell not in slots}
        if wording != self._wording:
            self._wording, self._matches = wording, {}
        if new := sheets - self._matches.keys():
            self._matches |= match_sheets(found, self._expected, new)
        return {sheet: self._matches[sheet] for sheet in found.grid.sheets if sheet in sheets}


def _one_finding_per_message(faults: list[DisplayFault]) -> list[Finding]:
    """Report each message at its first cell only, since a hidden row faults all its cells."""
    first_cell = {fault.text: fault.cell for fault in reversed(faults)}
    return [Finding.at(cell, ALTERED_DISPLAY, text) for text, cell in reversed(first_cell.items())]


def _sheets_in_use(found: FoundBook, shown: ShownValues) -> set[str]:
    """Return the sheets that were built, less hidden unused calculators and the hidden links."""
    parts, pages = found.parts.values(), found.grid.pages
    unseen = {
        part.at.sheet
        for part in parts
        if pages[part.at.sheet].is_hidden
        and (part.node == "links" or _is_unused(found, shown, part))
    }
    return {part.at.sheet for part in parts} - unseen


def _is_unused(found: FoundBook, shown: ShownValues, part: Part) -> bool:
    is_calculator = part.anchor.kind.startswith((MEASURE, CALCULATOR))
    return is_calculator and not filed_value(found, shown, SlotId(part.node, FormSlot.STARTED))


def _counts(found: FoundBook, sheet: str) -> bool:
    """Tell whether a sheet in use must be visible."""
    nodes = [part.node for part in found.parts.values() if part.at.sheet == sheet]
    if "billing" in nodes:
        typed = (cell for slot, cell in found.inputs.items() if slot.node in nodes)
        return any(cell in found.grid.values or cell in found.grid.formulas for cell in typed)
    return not any(node.startswith(_MAY_BE_HIDDEN) for node in nodes)


class _SheetCheck:
    """Finds the display faults of one sheet of one file."""

    def __init__(
        self, found: FoundBook, shown: ShownValues, sheet: str, legibility: Legibility
    ) -> None:
        self.found, self.shown, self.sheet, self.legibility = found, shown, sheet, legibility

    def faults(self, match: SheetMatch) -> Iterator[DisplayFault]:
        yield from match.reworded
        yield from self._added_cells(match)
        yield from self._drawn_text()
        by_line = match.screening.suspects(self.legibility, self.found.grid.styles)
        for line, suspects in by_line.items():
            yield from self._illegible_cells(*match.lines[line], suspects)
        yield from self._cut_off_text(match)
        printed = match.printed_slots
        if printed and not any(self.legibility.prints(cell) for cell, _ in printed):
            text = "The print area holds nothing of the form. Set it on the form again."
            yield DisplayFault(printed[0][0], text)

    def _illegible_cells(
        self, line: SheetLine, pairs: Pairs, suspects: Pairs
    ) -> Iterator[DisplayFault]:
        """Check a line's suspect cells in full. A line with no value may be hidden whole."""
        for cell, item in suspects:
            value, is_on_line = self._value(cell, item), cell.row == line.sheet_row
            is_wording = not item.text.startswith(SLOT_PREFIX)
            if value == "" or (is_wording and is_on_line and not self._has_printed_value(pairs)):
                continue
            caption = self._caption(line, cell, pairs)
            # Some tables of results are built longer than their printed page.
            is_on_page = not line.table_row or Aspect.TYPED.matches(item.text)
            if is_wording and item.is_printed and self.legibility.is_in_hidden_column(cell):
                text = f"Column {column_letters(cell.column)} is hidden, with its wording."
                yield DisplayFault(cell, text, is_note=True)
            elif fault := self.legibility.fault(cell, item, value, caption, is_on_line):
                yield DisplayFault(cell, fault)
            elif item.is_printed and is_on_page and not self.legibility.prints(cell):
                text = "The print area leaves out part of the page, from here."
                yield DisplayFault(cell, text, is_note=True)

    def _cut_off_text(self, match: SheetMatch) -> Iterator[DisplayFault]:
        """Note each typed text, and each box of messages, that is too long to print whole."""
        grid = self.found.grid
        reports = [(c, str(self._value(c, i))) for c, i in match.printed_slots if i.text == _REPORT]
        typed = [
            (cell, text)
            for cell, _ in match.printed_slots
            if isinstance(text := grid.values.get(cell), str) and cell not in grid.formulas
        ]
        for cell, text in (*typed, *reports):
            if len(text) < _SHORTEST_CUT_OFF or not self.legibility.is_cut_off(cell, text):
                continue
            whole = " ".join(text.split())
            if not any(
                whole in " ".join(report.split()) for other, report in reports if other != cell
            ):
                note = f'This text may print cut off. In full: "{whole}"'
                yield DisplayFault(cell, note, is_note=True)

    def _has_printed_value(self, pairs: Pairs) -> bool:
        return any(
            self._value(cell, built) != ""
            for cell, built in pairs
            if built.text.startswith(SLOT_PREFIX) and built.is_printed
        )

    def _value(self, cell: Cell, item: ExpectedCell) -> Typed:
        """Return a cell's value. A row's number counts as blank, since an empty row hides it."""
        if item.text == _ROW_NUMBER:
            return ""
        value = self.shown(cell) if cell in self.found.grid.formulas else None
        return self.found.grid.values.get(cell, "") if value is None else value

    def _caption(self, line: SheetLine, cell: Cell, pairs: Pairs) -> str:
        """Return a cell's unit, and the label of its line or the heading of its column."""
        slot = self.found.slot_at.get(cell)
        if slot and line.part and line.part.rows:
            top = line.part.cells[slot.key, 0]
            words = [str(self.found.grid.values.get(top._replace(row=top.row - 1), ""))]
        else:
            words = [
                i.text for c, i in pairs if c.row == line.sheet_row and i.text[:1] != SLOT_PREFIX
            ][:3]
        model = self.found.model
        if slot and slot.node in model.by_id and slot.key in model.plan(slot.node).slots:
            words.append(model.plan(slot.node).slots[slot.key].unit.spelling(model.system).label)
        return " ".join(words)

    def _added_cells(self, match: SheetMatch) -> Iterator[DisplayFault]:
        """Judge the added cells that print. Only words and dates, off the form, are harmless."""
        if not match.added:
            return
        parts = [part for part in self.found.parts.values() if part.at.sheet == self.sheet]
        stray_rows = {cell.row for part in parts for cell in part.unmarked_cells}
        listed = {mark for part in parts for mark in part.anchor.texts.split(",")}
        form_rows = {cell.row for cell, _ in match.printed_slots}
        for cell, text in match.added:
            if cell.row in stray_rows or not self.legibility.prints(cell):
                continue
            value = self.found.grid.values.get(cell, "")
            codes = self.legibility.number_formats(cell)
            if is_date(value) and not any(misleads(c, "yyyy-mm-dd", value) for c in codes):
                text = str(date_of(value + self.found.grid.days_after_1900))
            elif any(misleads(code, "General", value) for code in codes):
                text = f"{text} {' '.join(sorted(codes))}"
            # Wording such as a list of tabs differs between workbooks, so no release records it.
            elif text_mark(str(value)) in listed and not (
                has_amount(text) or text.startswith(FORMULA_PREFIX)
            ):
                continue
            is_on_form = cell.row in form_rows and cell.column <= match.last_printed_column
            yield _added(cell, text, is_on_form)

    def _drawn_text(self) -> Iterator[DisplayFault]:
        page = self.found.grid.pages[self.sheet]
        for drawn in page.drawn:
            if drawn.text and self.legibility.prints_any_of(drawn.box):
                corner = Cell(self.sheet, *page.cell_at(*drawn.box[:2]))
                yield _added(corner, drawn.text, is_on_form=False)


def _added(cell: Cell, text: str, is_on_form: bool) -> DisplayFault:
    """Judge a text that someone put on the printed page."""
    added = f'"{text.lstrip(FORMULA_PREFIX)}" was added to the printed page'
    if has_figure(text) or text.startswith(FORMULA_PREFIX):
        return DisplayFault(cell, f"{added}, and is not the method's figure. {_MOVE_IT}")
    if is_on_form:
        return DisplayFault(cell, f"{added}, on a line of the form. {_MOVE_IT}")
    return DisplayFault(cell, f"{added}.", is_note=True)
