"""XlsxWriter, set up so that nothing fails quietly and the same input gives the same bytes."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from workbook_builder.files import SEAL

_CREATED = datetime(2026, 1, 1)
_OPTIONS = {"strings_to_formulas": False, "strings_to_urls": False}


class _Worksheet(Worksheet):  # type: ignore[misc]
    def _xml_formula_element(self, formula: str, result: object, attributes: Any = ()) -> None:
        # XlsxWriter would store "" as no value, and the text "#N/A" as that error.
        if isinstance(result, str):
            attributes = [*(pair for pair in attributes if pair[0] != "t"), ("t", "str")]
        super()._xml_formula_element(formula, result, attributes)


class _Workbook(xlsxwriter.Workbook):  # type: ignore[misc]
    worksheet_class = _Worksheet


@contextmanager
def new_workbook(
    target: io.BytesIO, properties: dict[str, str], streamed: bool = False
) -> Iterator[Any]:
    """A workbook that is written to `target` on leaving, ready for `files.sealed`.

    One that is `streamed` takes its rows in order and does not keep them in memory.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("error", module="xlsxwriter")
        workbook = _Workbook(
            target, _OPTIONS | {"constant_memory" if streamed else "in_memory": True}
        )
        workbook.set_properties(properties | {"created": _CREATED})
        workbook.set_custom_property("Seal", SEAL)
        yield workbook
        workbook.close()


def checked(status: int | None) -> None:
    if status is not None and status < 0:
        raise ValueError(f"XlsxWriter refused part of a sheet, with status {status}.")
