"""Compares recomputed formula cells with Python's own arithmetic."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calc_core.engine.model import Evaluation, Typed
from workbook_builder.books.places import SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.reading.parts import FoundBook
from workbook_builder.recompute.results import Results

_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
RELATIVE_TOLERANCE = 1e-9
OPERAND_TOLERANCE = 1e-12
"""The error allowed as a share of a value's operands, for a difference that should be zero."""


class Difference(NamedTuple):
    """A cell whose recomputed value is not Python's, in one case."""

    case: int
    cell: Cell
    python: Typed
    sheet: Typed


@dataclass(frozen=True)
class Column:
    """One slot of the method, and the cells of those rows that the file has."""

    node: str
    key: str
    rows: list[int]
    cells: list[Cell]


def columns_of(found: FoundBook, skipped: set[str]) -> list[Column]:
    """List the formula cells to compare, by slot, leaving out the nodes in `skipped`."""
    columns = []
    for node in (node for node in found.model.nodes if node.id not in skipped):
        at = found.parts[node.id].cells
        for key, slot in found.model.plan(node.id).slots.items():
            if slot.role != "formula":
                continue
            cells = [at.get((key, row)) for row in range(node.rows)]
            if rows := [row for row, cell in enumerate(cells) if cell]:
                columns.append(Column(node.id, key, rows, list(filter(None, cells))))
    return columns


def within_tolerance(
    expected: NDArray[np.float64], actual: NDArray[np.float64], scale: object
) -> NDArray[np.bool_]:
    """Tell which values agree. `scale` is the size of the operands that each was computed from."""
    floor = OPERAND_TOLERANCE * np.nan_to_num(np.asarray(scale, dtype=float), posinf=0.0)
    agree: NDArray[np.bool_] = abs(actual - expected) <= np.maximum(
        RELATIVE_TOLERANCE * abs(expected), floor
    )
    return agree


def differences(
    columns: Sequence[Column], python: Evaluation, sheet: Results
) -> Iterator[Difference]:
    """Yield every cell and case in which the recomputed sheet disagrees with Python."""
    cases = sheet.ids.shape[1]
    is_blank = np.array([entry is None or entry == "" for entry in sheet.entries.tolist()])
    for column in columns:
        computed = python.get(column.node, column.key).data
        size = (python.model.by_id[column.node].rows, cases)
        all_rows = np.empty(size, computed.dtype)
        all_rows[:] = computed
        expected = all_rows[column.rows]
        ids = sheet.ids[[sheet.index[cell] for cell in column.cells]]
        if expected.dtype.kind in "fi":
            actual = sheet.numbers[ids]
            agree = (actual == expected) | (np.isnan(expected) & is_blank[ids])
            if not agree.all():
                agree |= within_tolerance(expected, actual, 0)
            if not agree.all():
                scale = python.scaled.get(column.node, column.key).scale
                sizes = np.broadcast_to(0 if scale is None else scale, size)[column.rows]
                agree |= within_tolerance(expected, actual, sizes)
        else:  # the test for a number tells TRUE from 1
            same = (sheet.entries[ids] == expected) & np.isnan(sheet.numbers[ids])
            agree = same | (is_blank[ids] & (expected.astype(object) == ""))
        for row, case in () if agree.all() else zip(*np.nonzero(~agree), strict=True):
            cell = column.cells[row]
            yield Difference(int(case), cell, expected[row].tolist()[case], sheet.value(cell, case))


def stale_values(
    found: FoundBook,
    sheet: Results,
    case: int,
    python: Evaluation | None,
    reads: Callable[[Cell], list[Cell]] = lambda _: [],
) -> Mapping[Cell, Typed]:
    """Return the results stored in the file that its formulas do not give.

    A cell with no stored result is not stale. `reads` lists the cells that a formula refers to.
    """
    grid, stale = found.grid, {}
    recomputed = sheet.entries[sheet.ids[:, case]].tolist()
    sizes: dict[Cell, float] = {}

    def largest_operand(cell: Cell) -> float:
        """Estimate the size of a value's operands, where Python has not tracked it."""
        if cell not in sizes:
            value = recomputed[sheet.index[cell]] if cell in sheet.index else None
            sizes[cell] = abs(value) if isinstance(value, float) else 0.0
            if isinstance(value, float):
                sizes[cell] = max([sizes[cell], *map(largest_operand, reads(cell))])
        return sizes[cell]

    for cell, position in sheet.index.items():
        stored, actual = grid.values.get(cell), recomputed[position]
        if stored is None or (stored == actual and type(stored) is type(actual)):
            continue
        if not (slot := found.slot_at.get(cell)) or cell not in grid.formulas:
            continue
        # The methods of formats 1 and 2 wrote figures in text with the system's separator.
        if not python and _differ_by_decimal_commas(stored, actual):
            continue
        if isinstance(stored, int | float) and isinstance(actual, int | float):
            if abs(stored - actual) <= RELATIVE_TOLERANCE * abs(
                actual
            ):  # some programs store TRUE as 1
                continue
            scale = _tracked_scale(slot, python, case) if python else largest_operand(cell)
            if within_tolerance(np.array(actual, float), np.array(stored, float), scale):
                continue
        stale[cell] = stored
    return stale


def _differ_by_decimal_commas(stored: Typed, actual: Typed) -> bool:
    if not (isinstance(stored, str) and isinstance(actual, str)):
        return False
    return _DECIMAL_COMMA.sub(".", stored) == _DECIMAL_COMMA.sub(".", actual)


def _tracked_scale(slot: SlotId, python: Evaluation, case: int) -> float:
    """Return the size of a slot's operands, as Python tracked it while calculating."""
    if slot.node not in python.model.by_id or slot.key not in python.model.plan(slot.node).slots:
        return 1.0
    scales = python.scaled.get(slot.node, slot.key).scale
    table = np.atleast_2d(0.0 if scales is None else scales)
    return float(table[min(slot.row, len(table) - 1), min(case, table.shape[1] - 1)])
