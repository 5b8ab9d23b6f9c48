"""Checks that a cell can be read, on the screen and on paper, and shows the value that it holds."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import ceil

from calc_core.engine.model import Typed
from workbook_builder.audit.display.harmless import SMALLEST_FONT, harm_in
from workbook_builder.audit.display.number_formats import misleads
from workbook_builder.audit.display.wording import SLOT_PREFIX, ExpectedCell
from workbook_builder.files.cells import Cell, column_letters
from workbook_builder.files.formats import CellFormat, Formats, is_on
from workbook_builder.files.grid import Grid
from workbook_builder.files.pages import Box, Drawing, boxes_in

_LEAST_HEIGHT, _LEAST_WIDTH, _LEAST_OVERLAP, _INDENT_STEP = 6, 8, 5, 7  # points
# These are shares of a font's size.
_DIGIT_WIDTH, _LETTER_WIDTH, _DIGIT_HEIGHT, _LINE_HEIGHT = 0.5, 0.43, 0.8, 1.2
_TALLEST_ROW = 409.0
_DIGITS_TO_FIT = 6  # no column is built for a figure of any length


class Legibility:
    """Checks the cells of one sheet for formats, sizes and drawings that hide or disguise them."""

    def __init__(self, grid: Grid, sheet: str, formats: Formats) -> None:
        self._grid, self._page, self._formats = grid, grid.pages[sheet], formats
        self._print_areas = boxes_in(grid.names.get((sheet, "_XLNM.PRINT_AREA"), ""))
        self._rules = list(self._page.rules())
        self._rule_formats: dict[tuple[int, CellFormat], set[CellFormat]] = {}
        self._is_as_built: dict[tuple[object, ...], bool] = {}
        self._visible_rows: dict[int, bool] = {}
        self._columns: dict[int, tuple[bool, list[tuple[float, float, int]]]] = {}
        self._heights: dict[int, float] = {}

    @property
    def identity(self) -> tuple[object, ...]:
        """All that `may_mislead` depends on, besides a cell's style."""
        page, covered = self._page, [each.box for each in self._opaque_drawings]
        mixed = list(self._grid.run_fonts)
        return self._formats.identity, page.around, page.rows, self._print_areas, covered, mixed

    def may_mislead(self, cell: Cell, built: ExpectedCell) -> bool:
        """Tell quickly, without its value, whether a cell needs the full check of `fault`.

        False means that the cell has no fault and is inside the print area.
        """
        style = self._grid.styles.get(cell)
        if style is None:  # it is empty
            return False
        key: tuple[object, ...] = (style, built.number_format)
        if built.is_printed:
            _, row, column = cell
            is_visible, rule_spans = self._columns.get(column) or self._measure_column(column)
            if not (is_visible and (self._visible_rows.get(row) or self._measure_row(row))):
                return True
            if cell in self._grid.run_fonts or (row, column) in self._page.merged_away:
                return True
            rules = [number for top, bottom, number in rule_spans if top <= row <= bottom]
            key += (column, self._heights[row], built.text.startswith(SLOT_PREFIX), *rules)
        if key not in self._is_as_built:
            digits = _DIGITS_TO_FIT if built.text.startswith(SLOT_PREFIX) else 1
            self._is_as_built[key] = all(
                each.number_format == built.number_format
                and not (built.is_printed and self._why_unreadable(cell, each, digits, alone=True))
                for each, _ in self._possible_formats(cell, built.is_printed)
            )
        return not self._is_as_built[key]

    def _measure_column(self, column: int) -> tuple[bool, list[tuple[float, float, int]]]:
        """Note whether a column is wide enough and printed, and where its conditional formats are.

        Each conditional format is given as its top row, its bottom row and its index.
        """
        is_visible = self._page.width(column) >= _LEAST_WIDTH and all(
            box.left <= column <= box.right for box in self._print_areas
        )
        boxes = ((box, n) for n, (each, _) in enumerate(self._rules) for box in each)
        rule_spans = [
            (box.top, box.bottom, n) for box, n in boxes if box.left <= column <= box.right
        ]
        self._columns[column] = is_visible, rule_spans
        return is_visible, rule_spans

    def _measure_row(self, row: int) -> bool:
        """Note and return whether a row is high enough and printed, with nothing drawn over it."""
        rows = [row, *(int(box.bottom) for box in self._page.merges.get(row, ()))]
        (top, _), (bottom, _) = self._page.corner(row, 0), self._page.corner(max(rows) + 1, 0)
        self._heights[row] = self._height_for_text(row)
        self._visible_rows[row] = (
            self._page.height(row) >= _LEAST_HEIGHT
            and all(box.top <= row <= box.bottom for box in self._print_areas)
            and not any(
                each.box.top < bottom and top < each.box.bottom for each in self._opaque_drawings
            )
        )
        return self._visible_rows[row]

    def prints(self, cell: Cell) -> bool:
        """Tell whether a cell is inside the print area. With none set, every cell is."""
        return not self._print_areas or any(box.holds(cell) for box in self._print_areas)

    def prints_any_of(self, place: Box) -> bool:
        """Tell whether a rectangle, in points, reaches into the print area."""
        first, last = self._page.cell_at(*place[:2]), self._page.cell_at(*place[2:])
        cells = Box(*first, *last)
        return not self._print_areas or any(box.overlap(cells) >= 0 for box in self._print_areas)

    def is_in_hidden_column(self, cell: Cell) -> bool:
        place = self._page.place(cell)
        return place.right - place.left < _LEAST_WIDTH

    def is_cut_off(self, cell: Cell, text: str) -> bool:
        """Estimate whether a text is too long for its cell and the empty ones beside it."""
        look = self._formats.of(self._grid.styles.get(cell, "0"))
        width, letter = self._width_for_text(cell, look), look.size * _LETTER_WIDTH
        if look.setting("wrapText"):
            lines = sum(ceil(len(each) * letter / width) or 1 for each in text.strip().split("\n"))
            height = self._height_for_text(cell.row)
            return lines > max(1, round(height / (look.size * _LINE_HEIGHT)))
        runs_on = look.setting("horizontal") in ("", "general", "left")
        needed, beside = len(text) * letter, cell._replace(column=cell.column + 1)
        while runs_on and width < needed and self._is_free(beside):
            width += self._page.width(beside.column) or _LEAST_WIDTH
            beside = beside._replace(column=beside.column + 1)
        return width < needed

    def _is_free(self, cell: Cell) -> bool:
        is_filled = cell in self._grid.values or cell in self._grid.formulas
        return self.prints(cell) and not (is_filled or cell[1:] in self._page.merged_away)

    def fault(
        self, cell: Cell, built: ExpectedCell, value: Typed, caption: str, is_on_line: bool
    ) -> str | None:
        """Return a sentence on why the cell is unreadable or misleading, or None if it is neither.

        `is_on_line` is false for a title or heading, which may have a logo over its empty end.
        """
        usual = built.number_format
        if not built.is_printed and usual in ("", "General"):
            # It may be rounded: LibreOffice gives it the format of a cell that it reads.
            usual = "0"
        for cell_format, cause in self._possible_formats(cell, built.is_printed):
            if misleads(cell_format.number_format, usual, value, caption):
                held = f"{value:,.10g}" if isinstance(value, float) else f'"{value}"'
                return (
                    f"{cause} shows {held} through the number format {cell_format.number_format}."
                )
        if not built.is_printed:
            return None
        if hidden := self._why_hidden(cell):
            return hidden
        is_figure = built.text.startswith(SLOT_PREFIX) and isinstance(value, float)
        digits = min(len(f"{value:,.0f}"), _DIGITS_TO_FIT) if is_figure else 1
        for cell_format, cause in self._possible_formats(cell, with_rules=True):
            if reason := self._why_unreadable(cell, cell_format, digits):
                return f"{cause} {reason}."
        return self._why_covered(cell) if is_on_line else None

    def _why_unreadable(
        self, cell: Cell, look: CellFormat, digits: int, *, alone: bool = False
    ) -> str | None:
        """Return the end of a sentence on why so many digits cannot be read here, or None.

        With `alone`, the cell is taken without any that are merged with it.
        """
        if harm := harm_in(look):
            return harm
        if self._height_for_text(cell.row) < look.size * _DIGIT_HEIGHT:
            return f"has text of {look.size:g} pt, which its row cuts off. Make the row higher"
        size = SMALLEST_FONT if look.setting("shrinkToFit") else look.size
        if self._width_for_text(cell, look, alone=alone) < digits * size * _DIGIT_WIDTH:
            return "is too narrow for what it holds. Widen its column"
        return None

    def _height_for_text(self, row: int) -> float:
        return _TALLEST_ROW if self._page.grows(row) else self._page.height(row)

    def _width_for_text(self, cell: Cell, look: CellFormat, *, alone: bool = False) -> float:
        place = self._page.place(cell)
        width = self._page.width(cell.column) if alone else place.right - place.left
        return max(1.0, width - float(look.setting("indent") or 0) * _INDENT_STEP)

    def number_formats(self, cell: Cell) -> set[str]:
        """Return each number format that a cell can take."""
        return {each.number_format for each, _ in self._possible_formats(cell, with_rules=True)}

    def _possible_formats(self, cell: Cell, with_rules: bool) -> Iterator[tuple[CellFormat, str]]:
        """Yield each format that the cell or part of its text can take, and its cause in words."""
        name, cell_format = (
            f"Cell {cell.address}",
            self._formats.of(self._grid.styles.get(cell, "0")),
        )
        yield cell_format, name
        for font in self._grid.run_fonts.get(cell, ()):
            yield self._formats.with_font(cell_format, font), name
        for number, (boxes, _) in enumerate(self._rules if with_rules else ()):
            if any(box.holds(cell) for box in boxes):
                if (number, cell_format) not in self._rule_formats:
                    self._rule_formats[number, cell_format] = set(
                        self._formats_under_rules(number, cell_format)
                    )
                for each in self._rule_formats[number, cell_format]:
                    yield each, f"Under a conditional format, {cell.address}"

    def _formats_under_rules(self, number: int, cell_format: CellFormat) -> Iterator[CellFormat]:
        """Yield the formats that one range's conditional rules can give a cell.

        The conditions are ignored, since they may be met on another day or machine.
        """
        for rule in self._rules[number][1]:
            yield self._formats.under_rule(cell_format, rule)
            for color in rule.iterfind("{*}colorScale/{*}color"):
                yield replace(cell_format, fill=self._formats.color(color, cell_format.fill))
            if not all(is_on(each.get("showValue", "1")) for each in rule):
                yield replace(cell_format, number_format=";;;")

    def _why_hidden(self, cell: Cell) -> str | None:
        span, place = self._page.span(cell), self._page.place(cell)
        if (span.top, span.left) != cell[1:]:
            return f"Cell {cell.address} is merged into another, so it does not show."
        if place.bottom - place.top < _LEAST_HEIGHT:
            return f"Row {cell.row + 1} is hidden, or too low to read. Unhide it."
        if self.is_in_hidden_column(cell):
            letters = column_letters(cell.column)
            return f"Column {letters} is hidden, or too narrow to read. Unhide it."
        return None

    @cached_property
    def _opaque_drawings(self) -> list[Drawing]:
        drawn = [*self._page.drawn, *self._page.legacy_drawn()]
        return [each for each in drawn if not each.is_see_through]

    def _why_covered(self, cell: Cell) -> str | None:
        place: Box = self._page.place(cell)
        for each in self._opaque_drawings:
            if each.box.overlap(place) >= _LEAST_OVERLAP:
                return f"A {each.what} lies over row {cell.row + 1}. Move it to free space."
        return None
