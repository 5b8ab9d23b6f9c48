"""XlsxWriter, set up so that nothing fails quietly and the same input gives the same bytes."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from functools import lru_cache
from html import escape
from typing import Any

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from workbook_builder.files.safe import SEAL, scratch_folder, sealed

_CREATED = datetime(2026, 1, 1)
_OPTIONS = {"strings_to_formulas": False, "strings_to_urls": False}
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_ESCAPED = re.compile(rb"_x005F_x[0-9A-Fa-f]{4}_(?=(x[0-9A-Fa-f]{4}_)?)")
_NUMBERED_FORMULA = re.compile(rb"#(?<=<f>#)(\d+)")
_EMPTY_RESULT = re.compile(rb'"><f>([^<]*)</f><v></v>')


class StoredFormulaSheet(Worksheet):  # type: ignore[misc]
    """A worksheet whose formulas are given as a file spells them, with any `_xlfn.` in place.

    XlsxWriter is given only a number for each, since it would search and compress their text to no
    purpose. `new_workbook` puts the text in.
    """

    def __init__(self) -> None:
        super().__init__()
        self._texts: list[bytes] = []

    def write_formula(self, row: int, col: int, formula: str, *rest: Any, **named: Any) -> Any:
        self._texts.append(escape(formula.removeprefix("="), False).encode())
        return super().write_formula(row, col, f"=#{len(self._texts) - 1}", *rest, **named)

    def with_formulas(self, xml: bytes) -> bytes:
        """Return this sheet's XML with each formula's text in place of its number."""
        pieces = _NUMBERED_FORMULA.split(xml)
        pieces[1::2] = [self._texts[int(number)] for number in pieces[1::2]]
        self._texts = []
        return b"".join(pieces)

    def _prepare_formula(self, formula: str, *_: object, **__: object) -> str:
        """Skip XlsxWriter's slow search for newer functions. Without this, only speed is lost."""
        return formula.removeprefix("=")


@contextmanager
def new_workbook(
    target: io.BytesIO, properties: dict[str, str], streamed: bool = False
) -> Iterator[Any]:
    """Open a workbook that is sealed and written to `target` when the `with` block ends.

    One that is `streamed` takes its rows in order, does not keep them in memory, and has no
    formulas.
    """
    with warnings.catch_warnings(), ExitStack() as cleanup:
        warnings.filterwarnings("error", module="xlsxwriter")
        options: dict[str, object] = {
            **_OPTIONS,
            "constant_memory" if streamed else "in_memory": True,
        }
        if streamed:
            options["tmpdir"] = str(cleanup.enter_context(scratch_folder()))
        packed = io.BytesIO()
        workbook = xlsxwriter.Workbook(packed, options)
        cleanup.callback(_close_temporary_files, workbook)
        workbook.set_properties(properties | {"created": _CREATED})
        workbook.set_custom_property("Seal", SEAL)
        yield workbook
        workbook.close()
    with zipfile.ZipFile(packed) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for name in parts:
        is_sheet = name.startswith("xl/worksheets/sheet")
        if name == "xl/sharedStrings.xml" or (is_sheet and streamed):
            parts[name] = _fully_escaped(parts[name])
        elif is_sheet:
            parts[name] = _with_text_results(parts[name])
    for number, page in enumerate(workbook.worksheets(), 1):
        page.table.clear()  # its cells are written, and the formulas need the memory
        if isinstance(page, StoredFormulaSheet):
            name = f"xl/worksheets/sheet{number}.xml"
            parts[name] = page.with_formulas(parts[name])
    target.write(sealed(parts))


def _close_temporary_files(workbook: Any) -> None:
    """XlsxWriter leaves them open when it fails, and Windows cannot then remove them."""
    for page in workbook.worksheets():
        for file in filter(None, (page.row_data_fh, page.fh)):
            with suppress(OSError):
                file.close()


def _fully_escaped(texts: bytes) -> bytes:
    """XlsxWriter misses the second escape of _x0041_x0042_, where two share an underscore."""
    return _ESCAPED.sub(lambda found: found[0] + b"x005F_" if found[1] else found[0], texts)


def _with_text_results(sheet: bytes) -> bytes:
    """XlsxWriter stores a formula's result "" as no result, and the text "#N/A" as that error."""
    sheet = _EMPTY_RESULT.sub(rb'" t="str"><f>\1</f><v></v>', sheet)
    return sheet.replace(b' t="e"><f>', b' t="str"><f>')


def stored_result(value: object) -> object:
    """Return a formula's result with its text escaped, which XlsxWriter does only for a cell's."""
    return _escaped(value) if isinstance(value, str) else value


@lru_cache(maxsize=1024)  # a table's rows repeat the same few texts
def _escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def require_success(status: int | None) -> None:
    """Raise an error where XlsxWriter reports a failure only by its return value."""
    if status is not None and status < 0:
        raise ValueError(f"XlsxWriter refused part of a sheet, with status {status}.")
