"""The reader's own few helpers agree with openpyxl's, which are slow to import."""

import pytest
from openpyxl.formula.translate import Translator
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import range_boundaries

from workbook_builder.files.cells import corners_of
from workbook_builder.files.formula_pieces import copied
from workbook_builder.files.grid import load_grid
from workbook_builder.files.number_codes import BUILT_IN, shows_a_date


@pytest.mark.parametrize(
    "formula",
    [
        "=A1+$B2*C$3-$D$4",
        '=IF(Z9>0,"Z9 ""A1""",LOG10(Z9))&#N/A',
        "=SUM('My A1''s'!A1:$B2,Bills!C:C,$D:E,2:$3)",
        "=rate_1*1E6+TRUE+_xlfn.SHEETS()",
    ],
)
def test_a_copied_formula(formula):
    assert copied(formula, 2, 1) == Translator(formula, "C3").translate_formula("D5")


def test_every_formula_of_a_workbook(small_balance_tool):
    for formula in set(load_grid(small_balance_tool).formulas.values()):
        assert copied(formula, 3, 0) == Translator(formula, "A1").translate_formula("A4")


def test_a_formula_cannot_be_copied_off_the_sheet():
    with pytest.raises(ValueError, match="off the sheet"):
        copied("=B1", -1, 0)


@pytest.mark.parametrize("address", ["A1", "$Z$9:AA10", "XFD1048576"])
def test_the_corners_of_a_range(address):
    left, top, right, bottom = range_boundaries(address)
    assert corners_of(address) == (top - 1, left - 1, bottom - 1, right - 1)


def test_the_built_in_number_formats():
    differing = [number for number, code in BUILTIN_FORMATS.items() if BUILT_IN[number] != code]
    assert differing == [44]  # for which openpyxl leaves out the semicolons
    assert BUILT_IN[44].replace(";", "") == BUILTIN_FORMATS[44]
    for code in (*BUILT_IN.values(), '0 "days"', "[Red]0.0", r"0\d", "[$-409]mmmm\\ d", "[hh]"):
        assert shows_a_date(code) == is_date_format(code)
