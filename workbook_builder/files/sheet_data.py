"""Reads the cells of one sheet's XML. A row that is as in the last file is not parsed again.

Files that come from one blank have most of their rows in common, but for the values stored in them.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import lru_cache
from itertools import chain
from typing import TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from calc_core.engine.model import Typed, Unreadable
from workbook_builder.files.cells import Cell, column_number, new_cell
from workbook_builder.files.package import MAIN, shared_tree

_VALUE, _FORMULA, _TEXT, _RUN, _DATA = (f"{MAIN}{t}" for t in ("v", "f", "t", "r", "sheetData"))
_ROOT = re.compile(rb'(?:<\?xml [^<>]*\?>)?\s*<worksheet(?:\s+[\w:]+="[^"<>]*")*>')
_START, _END, _ROW_START, _ROW_END = b"<sheetData>", b"</sheetData>", b'<row r="', b"</row>"
_NO_ELEMENT = re.compile(rb"<[!?]")
_STORED_VALUE = re.compile(rb"<v>([^<]*)</v>")
_NOT_PLAIN = re.compile(rb"[^ -~]|[&\]]")  # what only a parser should read
_PIECE = 500_000  # bytes of XML, whose tree takes about 30 times as much memory


@dataclass(slots=True)
class Rows:
    """The contents of some rows, before shared strings and shared formulas are looked up."""

    attributes: dict[int, dict[str, str]] = field(default_factory=dict)
    values: dict[Cell, Typed] = field(default_factory=dict)
    formulas: dict[Cell, str] = field(default_factory=dict)
    styles: dict[Cell, str] = field(default_factory=dict)
    shared_texts: list[tuple[Cell, int]] = field(default_factory=list)
    shared_formulas: list[tuple[Cell, str | None]] = field(default_factory=list)
    """Each cell of a shared formula, with the id of its group.

    All but a group's first have only "=" in `formulas`.
    """
    run_fonts: list[tuple[Cell, list[Element]]] = field(default_factory=list)
    stored: list[tuple[Cell, str]] = field(default_factory=list)
    """Each cell that has a stored value, with the type that the XML gives it."""


_KnownRows: TypeAlias = dict[bytes, tuple[bytes, Rows]]
"""Each row's XML and its contents, by the start of that XML, which has its number."""


def sheet_data(
    xml: bytes, title: str, days_after_1900: int, *, remembered: bool
) -> tuple[Element, list[Rows]]:
    """Return a sheet's XML tree without its cells, and the rows that hold those cells.

    With `remembered`, rows that the last file also had are reused and not parsed again.
    """
    if remembered and (pieces := _split_rows(xml)):
        root, outside, texts = pieces
        tree = shared_tree(outside)
        if [len(each) for each in tree.findall(_DATA)] == [0]:
            last = _rows_of_last_file(root, title, days_after_1900)
            known = dict(last)  # another thread may be reading a like file
            rows = [_from_last_file(text, known, days_after_1900) for text in texts]
            new = [text for text, each in zip(texts, rows, strict=True) if not each]
            parsed = iter(_parse_rows(root, new, title, days_after_1900))
            found = [each or next(parsed) for each in rows]
            last.clear()
            last.update(zip(map(_start_of, texts), zip(texts, found, strict=True), strict=True))
            return tree, found
    outside, parts = in_pieces(xml)
    tree, found = ElementTree.fromstring(outside), []
    for each in chain([tree], map(ElementTree.fromstring, parts)):
        for data in each.findall(_DATA):
            found.append(_rows(data, title, days_after_1900))
            data.clear()
    return tree, found


def in_pieces(xml: bytes) -> tuple[bytes, Iterator[bytes]]:
    """Return a large sheet's XML without its rows, and small sheets that hold those rows in turn.

    A sheet that is small, or cannot be cut without parsing it, is returned whole.
    """
    cut = _cut_at_rows(xml) if len(xml) > _PIECE else None
    if not cut or xml.find(b"xmlns", cut[1], cut[2]) >= 0:
        return xml, iter(())
    root, first, last = cut

    def pieces() -> Iterator[bytes]:
        start = first
        while start < last:
            found = xml.find(_ROW_START, start + _PIECE, last)
            end = last if found < 0 else found
            yield root + _START + xml[start:end] + _END + b"</worksheet>"
            start = end

    return xml[:first] + xml[last:], pieces()


def rows_in(piece: bytes) -> bytes:
    """Return the XML of the rows in one of the small sheets of `in_pieces`."""
    return piece.partition(_START)[2].rpartition(_END)[0]


def with_rows(outside: bytes, rows: Iterable[bytes]) -> bytes:
    """Put rows back in a sheet that `in_pieces` took them from."""
    before, after = re.split(rb"<sheetData ?/>|<sheetData></sheetData>", outside, maxsplit=1)
    return b"".join([before, _START, *rows, _END, after])


@lru_cache(maxsize=48)
def _rows_of_last_file(_root: bytes, _title: str, _days_after_1900: int) -> _KnownRows:
    """Return the store of parsed rows for one sheet. The arguments only tell the stores apart."""
    return {}


def _start_of(row: bytes) -> bytes:
    return row[: len(_ROW_START) + 8]


def _from_last_file(text: bytes, known: _KnownRows, days_after_1900: int) -> Rows | None:
    """Return a row's contents, if the last file's row differs at most in its stored values."""
    last_text, last = known.get(_start_of(text), (b"", None))
    if last is None or text == last_text:
        return last
    pieces, last_pieces = _STORED_VALUE.split(text), _STORED_VALUE.split(last_text)
    # Only if every value is a plain <v> of its own cell do the two lists line up.
    counts = {len(pieces) // 2, len(last.stored), text.count(b"<v") + text.count(b":v")}
    if len(counts) > 1 or pieces[::2] != last_pieces[::2]:
        return None
    values, numbers = dict(last.values), dict(last.shared_texts)
    for (cell, kind), new, old in zip(last.stored, pieces[1::2], last_pieces[1::2], strict=True):
        if new == old:
            continue
        if _NOT_PLAIN.search(new) or kind == "inlineStr" or (kind != "str" and not (new and old)):
            return None
        if kind == "s":
            numbers[cell] = int(new)
        elif (value := _value(kind, new.decode(), days_after_1900)) != "" or cell in last.formulas:
            values[cell] = "" if value is None else value
        else:
            return None
    return replace(last, values=values, shared_texts=list(numbers.items()))


def _cut_at_rows(xml: bytes) -> tuple[bytes, int, int] | None:
    """Return a sheet's opening tag, and where its rows start and end.

    Return None if the XML is not plain enough to be cut without parsing it.
    """
    root = _ROOT.match(xml)
    if not root:
        return None
    if _NO_ELEMENT.search(xml, root.end()) or xml.count(b"sheetData") != 2:
        return None
    start, end = xml.find(_START), xml.rfind(_END)
    return (root[0], start + len(_START), end) if 0 <= start < end else None


def _split_rows(xml: bytes) -> tuple[bytes, bytes, list[bytes]] | None:
    """Cut a sheet's XML into its opening tag, everything but the rows, and each row, if it can."""
    if not (cut := _cut_at_rows(xml)):
        return None
    root, start, end = cut
    *closed, last = xml[start:end].split(_ROW_END)
    texts = [text + _ROW_END for text in closed] + ([last] if last else [])
    if not all(text.startswith(_ROW_START) for text in texts):
        return None
    return root, xml[:start] + xml[end:], texts


def _parse_rows(root: bytes, texts: list[bytes], title: str, days: int) -> list[Rows]:
    wrapped = b"".join(_START + text + _END for text in texts)
    groups = ElementTree.fromstring(root + wrapped + b"</worksheet>")
    return [_rows(rows, title, days, to_reuse=True) for _, rows in zip(texts, groups, strict=True)]


def _rows(
    elements: Iterable[Element], title: str, days_after_1900: int, *, to_reuse: bool = False
) -> Rows:
    rows, row = Rows(), -1
    for element in elements:
        row, column = int(element.get("r") or row + 2) - 1, -1
        rows.attributes[row] = element.attrib
        for item in element:
            if address := item.get("r"):
                letters = address.rstrip("0123456789")
                column, number = column_number(letters), int(address[len(letters) :]) - 1
                row = row if number == row else number  # one object for the row, to save memory
            else:
                column += 1
            if not len(item):
                continue
            cell, formula = new_cell((title, row, column)), item.find(_FORMULA)
            kind, text = item.get("t", "n"), item.findtext(_VALUE)
            rows.styles[cell] = sys.intern(item.get("s", "0"))
            if formula is not None:
                rows.formulas[cell] = f"={formula.text or ''}"
                if formula.get("t") == "shared":
                    rows.shared_formulas.append((cell, formula.get("si")))
            if to_reuse and text is not None:
                rows.stored.append((cell, kind))
            value: Typed | None = None
            if kind == "s" and text:
                rows.shared_texts.append((cell, int(text)))
            elif kind == "inlineStr":
                value = "".join(map(text_of, item.iterfind(f"{MAIN}is")))
                if formula is None and (fonts := list(fonts_of_runs(item))):
                    rows.run_fonts.append((cell, fonts))
            else:
                value = _value(kind, text, days_after_1900)
            if value is not None and (value != "" or formula is not None):
                rows.values[cell] = value
    return rows


def _value(kind: str, text: str | None, days_after_1900: int) -> Typed | None:
    if kind == "str":
        return _unescaped(text) if text and "_x" in text else text
    if not text:
        return None
    if kind == "n":
        number = float(text)
        return number if abs(number) < float("inf") else Unreadable("#NUM!")
    if kind == "d":
        from openpyxl.utils.datetime import from_ISO8601, to_excel  # slow to import

        moment = from_ISO8601(text)
        shift = days_after_1900 if isinstance(moment, date | datetime) else 0
        return float(to_excel(moment)) - shift  # type: ignore[no-untyped-call]
    return text in ("1", "true") if kind == "b" else Unreadable(text)


def _unescaped(text: str) -> str:
    """Put back each character that XML cannot hold, which a file spells as in `_x000D_`."""
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text)


def text_of(item: Element) -> str:
    """Return the text of a string element, with its formatted runs joined."""
    text = item.findtext(_TEXT, "")
    for run in item.findall(_RUN):
        text += run.findtext(_TEXT, "")
    return _unescaped(text) if "_x" in text else text


def fonts_of_runs(item: Element) -> Iterator[Element]:
    """Yield the font of each formatted run of a string that is not blank."""
    for run in item.iter(_RUN):
        if run.findtext(_TEXT, "").strip():
            yield from run.findall(f"{MAIN}rPr")
