"""Reads a saved sheet's layout: its sizes, merged cells, conditional formats and drawings."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from workbook_builder.files.cells import LAST_COLUMN, LAST_ROW, Cell, corners_of
from workbook_builder.files.formats import is_on, tag_of
from workbook_builder.files.package import MAIN, RELATIONSHIP, Package

EMU_PER_POINT = 12_700
ANCHORS = ("twoCellAnchor", "oneCellAnchor", "absoluteAnchor")
_POINTS_PER_DIGIT, _POINTS_PER_PIXEL = 5.25, 0.75
_WIDEST = 256  # columns, far more than any printed page has
_RANGE = re.compile(r"[A-Z]{1,3}\d+(?::[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+")
_DRAWING_KINDS = {"pic": "picture", "graphicFrame": "chart"}


class Box(NamedTuple):
    """A rectangle, measured in rows and columns with both ends included, or else in points."""

    top: float
    left: float
    bottom: float
    right: float

    def holds(self, cell: Cell) -> bool:
        return self.top <= cell.row <= self.bottom and self.left <= cell.column <= self.right

    def overlap(self, other: "Box") -> float:
        """Return the lesser of the width and the height that the two boxes share."""
        down = min(self.bottom, other.bottom) - max(self.top, other.top)
        return min(down, min(self.right, other.right) - max(self.left, other.left))


def text_in(element: Element | None) -> str:
    """Return the text of a shape, or of a chart's title."""
    paragraphs = [] if element is None else element.findall(".//{*}p")
    texts = ("".join(run.text or "" for run in each.iterfind(".//{*}t")) for each in paragraphs)
    return " ".join(filter(None, texts))


class Drawing(NamedTuple):
    """A picture, chart, shape, comment or control, with its place in points."""

    what: str
    box: Box
    element: Element

    @property
    def text(self) -> str:
        return text_in(self.element)

    @property
    def is_see_through(self) -> bool:
        """Whether it is a line, an arrow or an empty outline, and so hides no cell."""
        is_outline = self.element.find("{*}sp/{*}spPr/{*}noFill") is not None
        return not self.text and (is_outline or self.element.find("{*}cxnSp") is not None)


@lru_cache(maxsize=20_000)
def boxes_in(ranges: str) -> Sequence[Box]:
    """Return the rectangle of each range in a text such as "A1:B2 D:D"."""
    bare = re.sub(r"(?:'(?:[^']|'')+'|[\w.]+)!|\$", "", ranges)
    return [Box(*corners_of(each)) for each in _RANGE.findall(bare)]


@dataclass
class Page:
    """The layout of one saved sheet. Rows and columns count from 0, and sizes are in points."""

    package: Package
    part: str
    is_hidden: bool
    around: Element
    """The sheet's XML without its cells."""
    rows: dict[int, dict[str, str]]
    """The attributes of each row that is listed."""

    @cached_property
    def links(self) -> dict[str, tuple[str, str]]:
        return self.package.related(self.part)

    @cached_property
    def _defaults(self) -> dict[str, str]:
        return next((e.attrib for e in self.around.iterfind(f"{MAIN}sheetFormatPr")), {})

    @cached_property
    def _columns(self) -> list[tuple[int, int, float]]:
        usual = self._defaults.get("defaultColWidth", 9)
        return [
            (
                int(each.get("min", 1)) - 1,
                int(each.get("max", 1)) - 1,
                0 if is_on(each.get("hidden")) else float(each.get("width", usual)),
            )
            for each in self.around.iterfind(f"{MAIN}cols/*")
        ]

    def width(self, column: int) -> float:
        """Return a column's width, which is 0 if it is hidden."""
        widths = (width for first, last, width in self._columns if first <= column <= last)
        return next(widths, float(self._defaults.get("defaultColWidth", 9))) * _POINTS_PER_DIGIT

    def height(self, row: int) -> float:
        """Return a row's height, which is 0 if it is hidden."""
        own = self.rows.get(row, {})
        usual = self._defaults.get("defaultRowHeight", 15)
        return 0 if is_on(own.get("hidden")) else float(own.get("ht", usual))

    def grows(self, row: int) -> bool:
        """Tell whether a row takes the height of its text, and has none set."""
        return not is_on(self.rows.get(row, {}).get("customHeight"))

    @cached_property
    def _edges(self) -> tuple[list[float], list[float]]:
        return [0.0], [0.0]

    def corner(self, row: int, column: int) -> tuple[float, float]:
        """Return how far down and across the sheet a cell starts."""
        row, column = min(row, LAST_ROW), min(column, LAST_COLUMN)
        tops, lefts = self._edges
        for edges, size, wanted in ((tops, self.height, row), (lefts, self.width, column)):
            while len(edges) <= wanted:
                edges.append(edges[-1] + size(len(edges) - 1))
        return tops[row], lefts[column]

    def cell_at(self, top: float, left: float) -> tuple[int, int]:
        """Return the row and column at a point.

        `corner` must have measured that far already, as it has for any drawing.
        """
        tops, lefts = self._edges
        return max(0, bisect_right(tops, top) - 1), max(0, bisect_right(lefts, left) - 1)

    @cached_property
    def merges(self) -> dict[int, list[Box]]:
        """The merged ranges that cross each row, down to the last row that has cells."""
        by_row: dict[int, list[Box]] = {}
        last = max(self.rows, default=0)
        for each in self.around.iterfind(f"{MAIN}mergeCells/*"):
            for box in boxes_in(each.get("ref", "")):
                for row in range(int(box.top), min(last, int(box.bottom)) + 1):
                    by_row.setdefault(row, []).append(box)
        return by_row

    @cached_property
    def merged_away(self) -> set[tuple[int, int]]:
        """The row and column of each cell that a merge hides, among the first columns."""
        return {
            (row, column)
            for row, boxes in self.merges.items()
            for top, left, _, right in boxes
            for column in range(int(left) + (row == top), min(int(right) + 1, _WIDEST))
        }

    def span(self, cell: Cell) -> Box:
        """Return the merged range that a cell is in, or else the cell alone."""
        merged = (box for box in self.merges.get(cell.row, ()) if box.holds(cell))
        return next(merged, Box(cell.row, cell.column, cell.row, cell.column))

    def place(self, cell: Cell) -> Box:
        """Return the rectangle in points that a cell, or its merged range, takes up."""
        top, left, bottom, right = map(int, self.span(cell))
        return Box(*self.corner(top, left), *self.corner(bottom + 1, right + 1))

    def rules(self) -> Iterator[tuple[Sequence[Box], list[Element]]]:
        """Yield each set of conditional formats, as the ranges it applies to and its rules."""
        for each in self.around.iterfind(".//{*}conditionalFormatting"):
            ranges = each.get("sqref") or each.findtext("{*}sqref", "")
            yield boxes_in(ranges), each.findall("{*}cfRule")

    def margin_texts(self) -> list[str]:
        """Return each section of the headers and footers, without its formatting codes."""
        texts = [each.text or "" for each in self.around.iterfind(f"{MAIN}headerFooter/*")]
        sections = [s for t in texts for s in re.split("&[LCR]", t.replace("&&", "\0"))[1:] or [t]]
        bare = [re.sub(r'&"[^"]*"|&K.{6}|&\d+|&.', "", section) for section in sections]
        return [text.replace("\0", "&") for text in bare]

    @cached_property
    def drawing(self) -> str | None:
        """The name of the part that holds the sheet's drawings, if it has one."""
        links = [e.get(f"{RELATIONSHIP}id", "") for e in self.around.iterfind(f"{MAIN}drawing")]
        return next((self.links[link][1] for link in links if link in self.links), None)

    @cached_property
    def drawn(self) -> list[Drawing]:
        """The sheet's pictures, charts and shapes, in the order of their XML."""
        tree = self.package.tree_to_read(self.drawing) if self.drawing else Element("none")
        anchors = [each for each in tree.iter() if tag_of(each) in ANCHORS]
        kinds = [
            [_DRAWING_KINDS[tag_of(e)] for e in each if tag_of(e) in _DRAWING_KINDS]
            for each in anchors
        ]
        return [
            Drawing(kind[0] if kind else "text box or shape", self._box_of(each), each)
            for each, kind in zip(anchors, kinds, strict=True)
        ]

    def _box_of(self, anchor: Element) -> Box:
        def point(name: str, down: str, across: str) -> tuple[float, float]:
            each = anchor.find(f"{{*}}{name}")
            given = {} if each is None else each.attrib | {tag_of(e): e.text or "0" for e in each}
            top, left = self.corner(int(given.get("row", 0)), int(given.get("col", 0)))
            y, x = (float(given.get(key, 0)) / EMU_PER_POINT for key in (down, across))
            return top + y, left + x

        is_free = tag_of(anchor) == "absoluteAnchor"
        top, left = point("pos", "y", "x") if is_free else point("from", "rowOff", "colOff")
        if tag_of(anchor) == "twoCellAnchor":
            return Box(top, left, *point("to", "rowOff", "colOff"))
        height, width = point("ext", "cy", "cx")
        return Box(top, left, top + height, left + width)

    def legacy_drawn(self) -> Iterator[Drawing]:
        """Yield the form controls, and any comments that print where they lie."""
        prints_notes = self.around.find(f"{MAIN}pageSetup[@cellComments='asDisplayed']") is not None
        for kind, name in self.links.values():
            # Excel's VML is not always well-formed XML.
            text = self.package.content(name).decode("latin-1") if kind == "vmlDrawing" else ""
            for what, body in re.findall(r'(?s)ObjectType="(\w+)"(.*?)ClientData>', text):
                at = re.search(r"Anchor>([\d,\s]+)<", body)
                numbers = [int(number) for number in re.findall(r"\d+", at[1])] if at else []
                if len(numbers) == 8 and (what != "Note" or (prints_notes and "Visible" in body)):
                    ends = []
                    for column, across, row, down in (numbers[:4], numbers[4:]):
                        top, left = self.corner(row, column)
                        ends += [top + down * _POINTS_PER_PIXEL, left + across * _POINTS_PER_PIXEL]
                    yield Drawing(
                        "comment" if what == "Note" else "control", Box(*ends), Element("")
                    )
