"""Reads a saved workbook's cells, with each one's formula and stored value, in one pass."""

import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers.expat import errors

from calc_core.engine.errors import InputError
from calc_core.engine.model import Typed
from workbook_builder.files.cells import ANCHOR, Cell, corners_of
from workbook_builder.files.formats import number_formats
from workbook_builder.files.formula_pieces import copied
from workbook_builder.files.memory import collector_paused
from workbook_builder.files.needed_sheets import has_marker, referred_to
from workbook_builder.files.number_codes import shows_a_date, shows_a_percent
from workbook_builder.files.package import LARGEST_FILE, MAIN, RELATIONSHIP, Package
from workbook_builder.files.pages import Page
from workbook_builder.files.safe import read_bytes
from workbook_builder.files.sheet_data import Rows, fonts_of_runs, in_pieces, sheet_data, text_of

MOST_CELLS = 2_000_000
_LARGEST_REMEMBERED = 10_000_000  # bytes of all sheets, of which the blank has about 7 million
_LARGEST_ALWAYS_READ = 1_000_000  # bytes of one sheet
_SHORTEST_CELL = len("<c/>")
_CELL_TAG = re.compile(rb"<(?:\w+:)?c[ >]")
_ERRORS_OF_DAMAGE = (ElementTree.ParseError, ValueError, LookupError)


@dataclass
class Grid:
    """The cells of a saved workbook.

    `values` holds what was typed and, for a formula, whatever result was stored with it.
    """

    path: Path
    sha256: str = ""
    sheets: list[str] = field(default_factory=list)
    values: dict[Cell, Typed] = field(default_factory=dict)
    formulas: dict[Cell, str] = field(default_factory=dict)
    names: dict[tuple[str, str], str] = field(default_factory=dict)
    """What each defined name stands for, by its sheet (or "") and its name in upper case."""
    percent_cells: set[Cell] = field(default_factory=set)
    date_cells: set[Cell] = field(default_factory=set)
    comments: list[tuple[str, str]] = field(default_factory=list)
    has_macros: bool = False
    days_after_1900: int = 0
    """What to add to a date, in a workbook that counts from 1904."""
    styles: dict[Cell, str] = field(default_factory=dict)
    """The index of each filled cell's format, for `Formats.of`."""
    run_fonts: dict[Cell, list[Element]] = field(default_factory=dict)
    """The fonts of each cell whose text has several."""
    pages: dict[str, Page] = field(default_factory=dict)
    package: Package | None = None


@collector_paused()
def load_grid(path: Path, data: bytes | None = None, *, method_only: bool = False) -> Grid:
    """Read the workbook at `path`, or from `data` if that is given.

    `method_only` leaves out the cells of a large sheet that has no marker and is read by no other.
    """
    data = read_bytes(path, LARGEST_FILE) if data is None else data
    try:
        grid = Grid(path, hashlib.sha256(data).hexdigest())
        return _Loader(Package(path, data), grid).load(method_only)
    except InputError:
        raise
    except _ERRORS_OF_DAMAGE as problem:
        if getattr(problem, "code", None) == errors.codes[errors.XML_ERROR_NO_MEMORY]:
            raise MemoryError from None
        raise InputError(f"{path} is damaged ({problem}). Ask for a new copy.") from None


class _Loader:
    """Fills a `Grid` from a package.

    openpyxl's own loader reads formulas or values, never both, and is several times slower.
    """

    def __init__(self, package: Package, grid: Grid) -> None:
        self.package = package
        self.grid = grid
        items = package.part_of_kind("sharedStrings")
        self.strings = [text_of(item) for item in items]
        has_runs = items.find(f"*/{MAIN}r") is not None
        fonts = (list(fonts_of_runs(item)) for item in (items if has_runs else ()))
        self.run_fonts = {number: each for number, each in enumerate(fonts) if each}
        self.marked_styles = self._percent_and_date_styles(
            package.part_of_kind("styles", to_read=True)
        )

    def load(self, method_only: bool) -> Grid:
        grid, index = self.grid, self.package.index
        grid.package, parts, hidden = self.package, {}, set()
        for sheet in index.iter(f"{MAIN}sheet"):
            grid.sheets.append(sheet.get("name", ""))
            kind, name = self.package.links[sheet.get(f"{RELATIONSHIP}id", "")]
            if kind == "worksheet":
                parts[grid.sheets[-1]] = name
            if sheet.get("state", "visible") != "visible":
                hidden.add(grid.sheets[-1])
        for defined in index.iter(f"{MAIN}definedName"):
            owner = defined.get("localSheetId")
            scope = grid.sheets[int(owner)] if owner else ""
            grid.names[scope, defined.get("name", "").upper()] = defined.text or ""
        if any(each.get("date1904") in ("1", "true") for each in index.iter(f"{MAIN}workbookPr")):
            grid.days_after_1900 = 1462
        texts, size, counts = {}, 0, list[int]()
        for title, name in parts.items():
            texts[title] = self.package.xml(name)
            size += len(texts[title])
            if size > MOST_CELLS * _SHORTEST_CELL:
                counts += map(_cells_in, list(texts.values())[len(counts) :])
            if sum(counts) > MOST_CELLS:
                limit = f"more than the limit of {MOST_CELLS:,} cells"
                raise InputError(f"{grid.path} has {limit}. Delete unused rows or sheets.")
        grid.has_macros = any(kind == "vbaProject" for kind, _ in self.package.links.values())
        unread = {
            title: texts[title]
            for title in (parts if method_only else ())
            if len(texts[title]) > _LARGEST_ALWAYS_READ
            and not has_marker(texts[title], self.strings)
        }
        texts |= {title: in_pieces(xml)[0] for title, xml in unread.items()}
        is_small = sum(map(len, texts.values())) <= _LARGEST_REMEMBERED

        def read(title: str, xml: bytes, remembered: bool) -> None:
            tree, pieces = sheet_data(xml, title, grid.days_after_1900, remembered=remembered)
            grid.pages[title] = Page(self.package, parts[title], title in hidden, tree, {})
            self._add_rows(title, pieces)

        for title in parts:
            self._read_comments(title, parts[title])
            read(title, texts.pop(title), is_small)
        while unread and (needed := referred_to(unread, grid.formulas.values(), grid.names)):
            for title in needed:
                read(title, unread.pop(title), False)
        marked = self.marked_styles
        for cell in [cell for cell, style in grid.styles.items() if style in marked]:
            marked[grid.styles[cell]].add(cell)
        return grid

    def _read_comments(self, title: str, part: str) -> None:
        for kind, name in self.package.related(part).values():
            if kind != "comments":
                continue
            for comment in self.package.tree(name).iter(f"{MAIN}comment"):
                text = "".join(map(text_of, comment))
                self.grid.comments.append((f"{title}!{comment.get('ref')}", text))

    def _percent_and_date_styles(self, styles: Element) -> dict[str, set[Cell]]:
        """Map each percent or date style to the grid's set that its cells belong in."""
        codes = number_formats(styles)
        marked = {}
        for number, style in enumerate(styles.iterfind(f"{MAIN}cellXfs/*")):
            code = codes.get(style.get("numFmtId", ""), "")
            if shows_a_percent(code):
                marked[str(number)] = self.grid.percent_cells
            elif shows_a_date(code):
                marked[str(number)] = self.grid.date_cells
        return marked

    def _add_rows(self, title: str, pieces: list[Rows]) -> None:
        """Add a sheet's rows to the grid, looking up their shared strings and formulas."""
        grid, strings = self.grid, self.strings
        attributes = grid.pages[title].rows
        firsts: dict[str | None, tuple[str, Cell]] = {}
        for rows in pieces:
            attributes |= rows.attributes
            grid.values |= rows.values
            grid.formulas |= rows.formulas
            grid.styles |= rows.styles
            for cell, number in rows.shared_texts:
                if strings[number] or cell in rows.formulas:
                    grid.values[cell] = strings[number]
                if number in self.run_fonts and cell not in rows.formulas:
                    grid.run_fonts[cell] = self.run_fonts[number]
            for cell, group in rows.shared_formulas:
                if rows.formulas[cell] != "=":
                    firsts[group] = rows.formulas[cell], cell
                else:
                    text, (_, row, column) = firsts[group]
                    grid.formulas[cell] = copied(text, cell.row - row, cell.column - column)
            if rows.run_fonts:
                grid.run_fonts.update(rows.run_fonts)


def _cells_in(xml: bytes) -> int:
    plain = xml.count(b"<c ") + xml.count(b"<c>")
    return plain or _CELL_TAG.subn(b"", xml, MOST_CELLS + 1)[1]


def shared_formula_at(address: str, formula: str, origin: str) -> str:
    """Move a formula from `origin` to `address`.

    Excel stores only the first of a run of like formulas.
    """
    (row, column, *_), (first_row, first_column, *_) = corners_of(address), corners_of(origin)
    return copied(formula, row - first_row, column - first_column)


def has_parts(grid: Grid) -> bool:
    """Tell whether a workbook has furnace's hidden markers, and so is one of its own."""
    return any(isinstance(text, str) and text.startswith(ANCHOR) for text in grid.values.values())
