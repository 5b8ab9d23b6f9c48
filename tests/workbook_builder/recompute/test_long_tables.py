"""What makes a long table quick to recompute changes no result."""

from functools import wraps
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from formulas.functions.operators import OPERATORS

from calc_core.engine.arithmetic import OPERATIONS
from calc_core.engine.model import Unreadable
from workbook_builder.files.cells import Cell
from workbook_builder.files.grid import Grid
from workbook_builder.recompute import program as program_module
from workbook_builder.recompute.calls import Values
from workbook_builder.recompute.program import Program
from workbook_builder.recompute.references import References, split_references
from workbook_builder.recompute.shapes import Call

ENTRIES = ["Oven", "OVEN", "oven ", "Straße", "STRASSE", "İ", "i", "1", "TRUE", "", None, 0.0, 1.0]
ENTRIES += [True, Unreadable("#N/A")]


@pytest.mark.parametrize("operator", ["=", "<>", "<", "&"])
def test_every_pair_at_once_gives_what_each_gives_alone(operator):
    values, call = Values(), Call(operator, 2)
    ids = np.array(values.ids_of_entries(ENTRIES))

    def applied(left, right):
        return values.apply(call, [left.reshape(-1, 1, 1, 1), right.reshape(1, 1, -1, 1)], [])

    alone = [[applied(left, right).item() for right in ids] for left in ids]
    assert applied(ids, ids)[:, 0, :, 0].tolist() == alone


def test_the_calls_to_find_namesakes_grow_with_the_rows_and_not_their_square(monkeypatch):
    names = [*(f"Oven {number}" for number in range(199)), "OVEN 7"]
    grid = Grid(Path(), sheets=["S"], values={Cell("S", r, 0): n for r, n in enumerate(names)})
    for row in range(200):
        grid.formulas[Cell("S", row, 1)] = f"=SUMPRODUCT(($A$1:$A$200=A{row + 1})*1)"
    asked, real = [], Values._result_of

    def counted(self, call, arguments):
        arguments = list(arguments)
        asked.append(arguments[0].size)
        return real(self, call, arguments)

    monkeypatch.setattr(Values, "_result_of", counted)
    results = Program(grid, grid.formulas).run([grid.values])
    counts = [results.value(cell) for cell in grid.formulas]
    assert counts == [2 if row in (7, 199) else 1 for row in range(200)]
    assert sum(asked) < 5 * 200


@pytest.mark.parametrize(
    "formula",
    [
        "=A#+$B#*'T 2'!C#-$D$12",
        "=A#*#",
        '=IF(A#>0,"A#","")',
        "=A$#+B#",
        "=SUM(A#:C#)+A1#",
        "=SUM(A1:A#)",
        "=A#+rate_#",
        "='T #'!A1",
    ],
)
def test_a_formula_is_split_the_same_after_the_one_above_it(formula):
    grid = Grid(Path(), sheets=["S", "T 2", "T 12", "T 13", "T 14"])
    grid.names = {("", f"RATE_{number}"): f"S!$Z${number * 2}" for number in (12, 13, 14)}
    references = References(grid)
    for number in (12, 13, 14):
        text = formula.replace("#", str(number))
        shape, found = split_references(text)
        alone = shape, tuple(References(grid).area("S", each) for each in found)
        assert references.split(Cell("S", number - 1, 9), text) == alone


def computed(formulas, rows):
    """Each column of `formulas`, with # for the row's number and ^ for the one above."""
    grid = Grid(Path(), sheets=["S"], values={Cell("S", r, 0): float(r) for r in range(rows + 1)})
    for column, formula in enumerate(formulas, 1):
        for row in range(1, rows + 1):
            text = formula.replace("#", str(row + 1)).replace("^", str(row))
            grid.formulas[Cell("S", row, column)] = text
    program = Program(grid, grid.formulas)
    results = program.run([grid.values])
    return program, [results.value(Cell("S", row, 1)) for row in range(1, rows + 1)]


def test_columns_that_wait_for_each_other_row_by_row_are_no_circle():
    program, totals = computed(["=C^+A#", "=B#*1"], 30)
    assert (program.refusals, totals) == ({}, [n * (n + 1) / 2 for n in range(1, 31)])


def test_a_circle_in_each_row_is_refused():
    program, _ = computed(["=C#+A#", "=B#*1", "=A#"], 30)
    assert {cell.column for cell in program.refusals} == {1, 2}


def test_a_table_too_long_for_one_array_is_run_in_pieces(monkeypatch):
    monkeypatch.setattr(program_module, "_MOST_ELEMENTS", 200)
    _, ranks = computed(["=SUMPRODUCT(($A$2:$A$31<A#)*1)+ROW(A#)+SUM(A#:A#)"], 30)
    assert ranks == [(n - 1) + (n + 1) + n for n in range(1, 31)]


@pytest.mark.parametrize("operator", ["+", "-", "*", "/", "^", "=", "<>", "<", "<=", ">", ">="])
def test_an_operator_gives_the_same_without_its_wrapping(operator):
    values, call = Values(), Call(operator, 2)
    ids = values.ids_of_entries([*ENTRIES, -8.0, 0.5, 3, 1e308, 1e-308])
    for pair in product(ids, repeat=2):
        columns = [np.array([each]) for each in pair]
        assert values._call_on(call, columns) == values._call_in_full(call, columns)


def test_an_operator_is_still_the_packages_own(monkeypatch):
    honest = OPERATORS["*"]
    monkeypatch.setitem(OPERATORS, "*", wraps(honest)(lambda x, y: 2 * honest(x, y)))
    assert computed(["=A#*3"], 2)[1] == [6, 12]


def test_python_compares_long_columns_of_names_as_it_does_short_ones():
    names = np.array(["Oven", "OVEN", "oven ", "", 1.0, np.nan] * 50, dtype=object)
    few = OPERATIONS["="](names[:6, None], names[:6])
    assert few.sum() == 7  # each but the blank equals itself, and two equal each other
    assert OPERATIONS["="](names[:, None], names).tolist() == np.tile(few, (50, 50)).tolist()
