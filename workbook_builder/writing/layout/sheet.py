"""A sheet as plain data, ready to be written."""

import textwrap
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, NamedTuple

from calc_core.engine.model import Node
from calc_core.engine.plan import Plan
from calc_core.engine.slot_keys import Aspect
from calc_core.engine.units import DATE, FRACTION, WORDS, Unit
from workbook_builder.books.book import Book
from workbook_builder.books.markers import Anchor, text_mark
from workbook_builder.books.method import method_of
from workbook_builder.books.parts import kind_of
from workbook_builder.books.places import SlotId
from workbook_builder.version import WORKBOOK_FORMAT

MARKER_COLUMN = 0
PORTRAIT_WIDTH, LANDSCAPE_WIDTH = 108, 145
"""The widest pages, in digits, on which `SMALL_FONT` prints at 8 pt on both Letter and A4."""
SMALL_FONT = 9
LINE_HEIGHT = 12.75
"""Of a row with one line of text, in points."""
CHECK_WIDTH = 84
"""Of a Check column that stands to the right of the printed page."""
_INPUT_FORMAT = "[>=1000]#,##0;General"  # shows every digit of an ordinary entry
_DATE_FORMAT = "yyyy-mm-dd"


class Style(NamedTuple):
    role: str
    number_format: str = "General"
    bare: bool = False
    """Without the role's fill and border."""


@dataclass(frozen=True)
class Hyperlink:
    text: str
    sheet: str


class CellContent(NamedTuple):
    """What one cell holds. It is merged with the cells to its right, up to `last_column`."""

    row: int
    column: int
    content: str | float | SlotId | Hyperlink | None
    style: Style
    last_column: int | None = None


class Series(NamedTuple):
    """One series of a chart. Its points run from the first slot of each pair to the second."""

    name: str
    x: tuple[SlotId, SlotId] | None
    y: tuple[SlotId, SlotId]
    color: str
    points_only: bool = False


@dataclass(frozen=True)
class Chart:
    """`left` and `width` are shares of the printed page's width; `height` is in points.

    "signed" columns may go below zero.
    "steps" are columns that touch. A "line" has categories along x, or with `x_dates` a time
    scale. A "scatter" draws a series as points if it is `points_only`, and otherwise as a line.
    Excel plots empty text as zero, so in those two a spare row should repeat a filled row's x and
    y, which adds nothing to the picture.
    """

    kind: Literal["bar", "stacked", "column", "signed", "steps", "curve", "line", "scatter"]
    title: str
    description: str
    value_title: str
    series: tuple[Series, ...]
    x_title: str = ""
    x_format: str = "General"
    left: float = 0.0
    width: float = 1.0
    height: float = 190.0
    x_dates: bool = False
    value_format: str = "#,##0"


class Rows(NamedTuple):
    """Rows `first` to `last` of a table, and some of its columns."""

    first: int
    last: int
    columns: tuple[int, ...]


@dataclass
class Sheet:
    """A sheet's contents and page setup. It is filled from the top, a row at a time."""

    name: str
    widths: dict[int, float]
    last_printed_column: int
    last_printed_row: int = 0
    landscape: bool = False
    one_page: bool = True
    """Squeeze a sheet that is a little too long onto one page, if it stays legible."""
    frozen: tuple[int, int] = (0, 0)
    repeated_rows: tuple[int, int] | None = None
    logo_row: int | None = None
    row: int = 0
    """The next free row."""
    puts: list[CellContent] = field(default_factory=list)
    heights: dict[int, float] = field(default_factory=dict)
    page_breaks: list[int] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    charts: list[tuple[int, Chart]] = field(default_factory=list)
    signals: list[tuple[int, int, int]] = field(default_factory=list)
    """First row, last row and column of cells that take the color of their message."""
    hidden: bool = False
    """A hidden tab, which is also left out when the whole workbook is printed."""
    tab_color: str | None = None
    hidden_columns: list[int] = field(default_factory=list)
    kept_with_next: set[int] = field(default_factory=set)
    """Rows, such as headings, that must not end a page."""
    quiet: list[Rows] = field(default_factory=list)
    """Rows that are ruled only while one of their columns shows something."""
    flagged: list[Rows] = field(default_factory=list)
    """Rows whose number, in the first column, is marked while the second holds a message."""

    def put(
        self,
        column: int,
        content: str | float | SlotId | Hyperlink | None,
        style: Style | str,
        last_column: int | None = None,
    ) -> None:
        chosen = Style(style) if isinstance(style, str) else style
        self.puts.append(CellContent(self.row, column, content, chosen, last_column))

    def next_row(self, height: float | None = None) -> None:
        if height:
            self.heights[self.row] = height
        self.row += 1

    def width_of(self, first: int, last: int) -> float:
        return sum(self.widths[column] for column in range(first, last + 1))

    def paragraph(self, text: str, role: str = "text") -> None:
        """Write text across the printed page."""
        last = self.last_printed_column
        self.put(1, text, role, last)
        height = {"title": 28, "heading": 20}.get(role)
        if height:
            self.kept_with_next.add(self.row)
        self.next_row(
            height or height_for(text, self.width_of(1, last), 9 if role == "note" else 10)
        )

    def add_charts(self, charts: list[Chart]) -> None:
        """Add charts, each one at the left edge starting a single tall row that no page cuts."""
        rows: list[list[Chart]] = []
        for chart in charts:
            if not rows or not chart.left:
                rows.append([])
            rows[-1].append(chart)
        for abreast in rows:
            self.kept_with_next.add(self.row)
            self.next_row(6)
            self.charts += [(self.row, chart) for chart in abreast]
            self.next_row(max(chart.height for chart in abreast) + 4)

    def end_page(self) -> None:
        self.last_printed_row = self.row - 1

    def unmerge_inputs(self) -> None:
        """Give each entry one cell, since Excel will not paste into a merged one.

        Text runs on over the empty cells that follow, which are drawn as the rest of its box.
        """
        for number, put in enumerate(self.puts[:]):
            if put.last_column is None or put.style.role not in ("input", "input_text"):
                continue
            self.puts[number] = put._replace(last_column=None)
            if put.style.role == "input_text":
                self.puts[number] = CellContent(*put[:3], put.style._replace(role="input_start"))
                for column in range(put.column + 1, put.last_column + 1):
                    role = "input_end" if column == put.last_column else "input_middle"
                    self.puts.append(CellContent(put.row, column, None, Style(role)))

    def mark_wording(self) -> None:
        """Record the finished sheet's fixed text in its first anchor."""
        contents = [put.content for put in self.puts if put.style.role != "marker"]
        texts = [each.text if isinstance(each, Hyperlink) else each for each in contents]
        marks = ",".join(sorted({text_mark(text) for text in texts if isinstance(text, str)}))
        first = next(n for n, put in enumerate(self.puts) if put.column == MARKER_COLUMN)
        anchor = replace(Anchor.parse(str(self.puts[first].content)), texts=marks)
        self.puts[first] = self.puts[first]._replace(content=anchor.text())

    def start_part(self, anchor: Anchor, columns: dict[int, str]) -> None:
        for column, key in ({MARKER_COLUMN: anchor.text()} | columns).items():
            self.put(column, key, "marker")
        self.hidden_rows.append(self.row)
        self.kept_with_next.add(self.row)
        self.next_row()


def anchor_for(book: Book, node: Node | str) -> Anchor:
    """Return the anchor of a form or, given a node's name, of constants or a look-up table."""
    common = (book.kind.name, book.model.system, str(WORKBOOK_FORMAT))
    if isinstance(node, str):
        return Anchor(node, node, *common)
    method = method_of(book.model.plan(node.id))
    return Anchor(node.id, kind_of(node.form), *common, method.fingerprint)


@lru_cache(maxsize=8192)
def height_for(text: str, width: float, font_size: float = 10) -> float:
    """Return the row height, in points, that fits wrapped text in a column `width` digits wide."""
    per_line = max(4, int((width - 1.5) * 11.5 / font_size))
    lines = sum(len(textwrap.wrap(part, per_line)) or 1 for part in text.split("\n"))
    return min(400, max(LINE_HEIGHT, lines * font_size * 1.25 + 0.25))


def number_format(unit: Unit, plan: Plan) -> str:
    if unit is DATE:
        return _DATE_FORMAT
    decimals = unit.spelling(plan.system).decimals
    return "General" if unit is WORDS else "#,##0" + ("." + "0" * decimals if decimals else "")


def without_long_tail(style: Style, number: float) -> Style:
    """Hide the many decimals of a figure that was converted from other units."""
    if "General" not in style.number_format or float(f"{number:.6g}") == number:
        return style
    decimals = "" if abs(number) >= 1000 else ".0#" if abs(number) >= 10 else ".0####"
    return style._replace(number_format=f"#,##0{decimals}")


def _entry_format(unit: Unit, plan: Plan) -> str:
    return number_format(unit, plan) if unit in (DATE, FRACTION) else _INPUT_FORMAT


def slot_style(plan: Plan, key: str, calculated_role: str = "calculated") -> Style:
    slot = plan.slots[key]
    if slot.role == "typed" and plan.fields[Aspect.TYPED.owner_of(key)].locked:
        if slot.unit is WORDS:
            return Style("calculated_text", "@")
        return Style("calculated", _entry_format(slot.unit, plan))
    if slot.role == "typed":
        if slot.unit is WORDS:
            return Style("input_text", "@")
        return Style("input", _entry_format(slot.unit, plan))
    if Aspect.MESSAGE.matches(key):
        return Style("message")
    if slot.unit is WORDS:
        return Style("calculated_text")
    # A thousands format would show TRUE as 1 in some programs.
    is_flag = ":" in Aspect.ON_TOP.owner_of(key) and slot.unit is not DATE
    return Style(calculated_role, "General" if is_flag else number_format(slot.unit, plan))
