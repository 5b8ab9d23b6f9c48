"""Opens an xlsx package within set limits, or says what the file is instead."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from calc_core.engine.errors import InputError
from workbook_builder.files.thinning import without_empty_cells

LARGEST_FILE = 50_000_000
LARGEST_UNPACKED = 200_000_000
MOST_PARTS = 5_000
_LARGEST_WITH_EMPTY_CELLS = 1_000_000_000
_CHUNK = 4_000_000
_LARGEST_SHARED = 100_000  # bytes

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONSHIP = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": MAIN[1:-1].encode(),
    b"http://purl.oclc.org/ooxml/officeDocument/relationships": RELATIONSHIP[1:-1].encode(),
}
_NO_PART = ElementTree.Element("none")
OLE_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PLAIN_PROLOG = re.compile(
    rb'<\?xml version="1.0" encoding="UTF-8"( standalone="yes")?\?>\s*<[a-zA-Z]'
)
_SAVE_AS = "Open it in Excel and save it as .xlsx."


def _is_large_sheet(entry: zipfile.ZipInfo) -> bool:
    return posixpath.dirname(entry.filename) == "xl/worksheets" and entry.file_size > _CHUNK


def _too_large(path: Path) -> InputError:
    limits = f"{LARGEST_UNPACKED // 1_000_000} MB or {MOST_PARTS:,} parts"
    return InputError(
        f"{path} unpacks to more than the limit of {limits}. Send only what is needed."
    )


def open_zip(path: Path, data: bytes, *, thinning: bool = False) -> zipfile.ZipFile:
    """Open a zip file, and refuse one that is damaged, encrypted or too large to unpack.

    With `thinning`, large sheets are left out of the size. The caller must count them as it drops
    their empty cells.
    """
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(f"{path} {_why_not_a_workbook(data)}") from None
    entries = archive.infolist()
    kept = sum(entry.file_size for entry in entries if not (thinning and _is_large_sheet(entry)))
    whole = sum(entry.file_size for entry in entries)
    if len(entries) > MOST_PARTS or kept > LARGEST_UNPACKED or whole > _LARGEST_WITH_EMPTY_CELLS:
        raise _too_large(path)
    if any(entry.flag_bits & 1 for entry in entries):
        raise InputError(f"{path} is encrypted. Save a copy without the password.")
    return archive


def unpacked(path: Path, archive: zipfile.ZipFile, name: str) -> bytes:
    """Return the bytes of one member of a zip file."""
    with _opened(path, archive, name) as part:  # never more than the size that the limit counted
        return part.read(archive.getinfo(name).file_size + 1)


@contextmanager
def _opened(path: Path, archive: zipfile.ZipFile, name: str) -> Iterator[IO[bytes]]:
    try:
        with archive.open(name) as part:
            yield part
    except InputError:
        raise
    except (KeyError, zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
        raise InputError(
            f"{path} is damaged: {name} cannot be unpacked. Ask for a new copy."
        ) from None


def _why_not_a_workbook(data: bytes) -> str:
    if not data:
        return "is empty. Ask for a new copy."
    if data.startswith(b"PK"):
        return "is truncated or damaged. Ask for a new copy."
    if not data.startswith(OLE_SIGNATURE):
        return "is not an Excel workbook. Give an .xlsx or .xlsm file."
    if "EncryptedPackage".encode("utf-16-le") in data:
        return "is encrypted. Save a copy without the password."
    return "is an old .xls workbook, which cannot hold the longer formulas. Ask for the original."


class _RootReached(Exception):
    pass


class _Prolog:
    """A parser target that stops at the first element."""

    def start(self, *_: object) -> None:
        raise _RootReached


def refuse_entities(path: Path, xml: bytes) -> None:
    """Refuse XML that declares entities or a document type, so that any parser is safe on it.

    Only the prolog is read, since they can be declared nowhere else.
    """
    if _PLAIN_PROLOG.match(xml):
        return
    target: Any = _Prolog()
    try:
        DefusedXMLParser(target=target, forbid_dtd=True).feed(xml)
    except _RootReached:
        return
    except DefusedXmlException:
        advice = "No genuine download or workbook does. Ask for a new copy."
        raise InputError(f"{path} declares XML entities or a document type. {advice}") from None


_remembered_tree = lru_cache(maxsize=256)(ElementTree.fromstring)


def shared_tree(xml: bytes) -> ElementTree.Element:
    """Parse XML that is only to be read. Files with the same small part get the very same tree."""
    return _remembered_tree(xml) if len(xml) <= _LARGEST_SHARED else ElementTree.fromstring(xml)


def links_part(name: str) -> str:
    """Return the name of the part that lists the links of the part `name`."""
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


class Package:
    """The parts of an xlsx file. Strict OOXML is read as if it were the usual kind."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path = path
        if data.startswith(OLE_SIGNATURE):  # such a file may hold a zip of its theme
            raise InputError(f"{path} {_why_not_a_workbook(data)}")
        self._archive = open_zip(path, data, thinning=True)
        self._sizes_of_large_sheets: dict[str, int] = {}
        names = self._names = set(self._archive.namelist())
        if "content.xml" in names or "xl/workbook.bin" in names:
            kind = "an OpenDocument" if "content.xml" in names else "a binary .xlsb"
            raise InputError(f"{path} is {kind} file. {_SAVE_AS}")
        documents = self.related("")
        main = [part for kind, part in documents.values() if kind == "officeDocument"]
        self.index = self.tree(main[0]) if main else ElementTree.Element("none")
        if self.index.tag != f"{MAIN}workbook":
            raise InputError(f"{path} {_why_not_a_workbook(b'?')}")
        self.links = self.related(main[0])

    def content(self, name: str) -> bytes:
        """Return a part's bytes. A large sheet comes without its empty cells."""
        if name not in self._names or not _is_large_sheet(self._archive.getinfo(name)):
            return unpacked(self.path, self._archive, name)
        pieces, sizes = [], self._sizes_of_large_sheets
        sizes[name] = 0
        with _opened(self.path, self._archive, name) as part:
            for piece in without_empty_cells(iter(lambda: part.read(_CHUNK), b"")):
                pieces.append(piece)
                sizes[name] += len(piece)
                if sum(sizes.values()) > LARGEST_UNPACKED:
                    raise _too_large(self.path)
        return b"".join(pieces)

    def xml(self, name: str) -> bytes:
        """Return a part's XML, checked for entities and with the usual namespaces."""
        data = self.content(name)
        refuse_entities(self.path, data)
        if b"purl.oclc.org" in data[:4000]:
            for strict, usual in _STRICT.items():
                data = data.replace(strict, usual)
        return data

    def tree(self, name: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.xml(name))

    def tree_to_read(self, name: str) -> ElementTree.Element:
        """Return a part's tree, which other files may share and nothing may change."""
        return shared_tree(self.xml(name))

    def related(self, name: str) -> dict[str, tuple[str, str]]:
        """Return the kind and name of each part that the part `name` links to, by link id."""
        folder, links = posixpath.dirname(name), links_part(name)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:],
            )
            for link in (self.tree_to_read(links) if links in self._names else ())
        }

    def link_list(self, name: str) -> ElementTree.Element:
        """Return the XML of a part's links, which is empty if it has none."""
        links = links_part(name)
        return self.tree(links) if links in self._names else ElementTree.Element("none")

    def targets(self, name: str) -> dict[str, str]:
        """Return the target of each of a part's links as it is written, such as a web address."""
        return {link.get("Id", ""): link.get("Target", "") for link in self.link_list(name)}

    def part_of_kind(self, kind: str, *, to_read: bool = False) -> ElementTree.Element:
        """Return the workbook's part of a kind such as "styles", or an empty element."""
        names = [name for each, name in self.links.values() if each == kind]
        if not names:
            return _NO_PART if to_read else ElementTree.Element("none")
        return self.tree_to_read(names[0]) if to_read else self.tree(names[0])
