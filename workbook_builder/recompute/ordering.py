"""Finds the formulas that some cells rest on, and an order in which they can run.

The formulas down a table's column share a pattern, and are ordered as one.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from workbook_builder.files.cells import Cell, new_cell
from workbook_builder.recompute.groups import Group, IdsOrOne
from workbook_builder.recompute.references import Area, Pattern, References, UnusableFormula
from workbook_builder.recompute.shapes import steps_of

_MOST_CELLS_REACHED = 1_000_000


class _Range(NamedTuple):
    """The cells behind one reference: the same for all of some formulas, or each one's in turn."""

    members: list[int]
    size: tuple[int, int]
    formulas: int = 1


class _Run(NamedTuple):
    """Formulas of one pattern, with the number of the range behind each reference."""

    pattern: Pattern
    cells: list[Cell]
    ranges: list[int]


def _last_met(met: list[int], waiting_for: list[list[int]], unmet: list[int]) -> list[int]:
    """Count off what has been met, and return whatever now waits for nothing more."""
    freed = []
    for each in met:
        for waiting in waiting_for[each]:
            unmet[waiting] -= 1
            if not unmet[waiting]:
                freed.append(waiting)
    return freed


class Ordering:
    """Numbers the cells in `targets` and every cell that they reach, and groups their formulas."""

    def __init__(
        self, references: References, formulas: Mapping[Cell, str], targets: Iterable[Cell]
    ) -> None:
        self._cells = list(dict.fromkeys(targets))
        self.index: dict[Cell, int] = dict(zip(self._cells, count()))
        self.patterns: dict[Cell, Pattern] = {}
        self.refusals: dict[Cell, str] = {}
        self._runs: list[_Run] = []
        self._ranges: list[_Range] = []
        self._range_numbers: dict[object, int] = {}
        self._reached = done = 0
        while new := self._cells[done:]:  # to which each round adds the cells that it reaches
            done += len(new)
            alike = defaultdict(list)
            for cell in filter(formulas.__contains__, new):
                try:
                    alike[references.pattern(cell, formulas[cell])].append(cell)
                except UnusableFormula as reason:
                    self.refusals[cell] = str(reason)
            for pattern, cells in alike.items():
                self._add_run(pattern, cells)

    def groups(self) -> list[Group]:
        """Group the formulas that have the same depth, shape and sizes of range, in run order."""
        depths = self._depths()
        if len(depths) < len(self._runs):  # two columns may wait for each other, but no two cells
            stuck = [run for number, run in enumerate(self._runs) if number not in depths]
            self._runs = [self._runs[number] for number in depths]
            for run in stuck:
                for cell in run.cells:
                    self._add_run(run.pattern, [cell])
            depths = self._depths()
        alike: dict[tuple[object, ...], list[_Run]] = defaultdict(list)
        sizes = [each.size for each in self._ranges]
        for number, depth in depths.items():
            run = self._runs[number]
            alike[depth, run.pattern.shape, *map(sizes.__getitem__, run.ranges)].append(run)
        for run in (run for number, run in enumerate(self._runs) if number not in depths):
            self.refusals |= dict.fromkeys(run.cells, "is circular, or rests on one that is")
        return list(map(self._group, alike.values()))

    def _add_run(self, pattern: Pattern, cells: list[Cell]) -> None:
        known = self._range_numbers
        try:
            steps_of(pattern.shape)
            if len(cells) == 1:
                areas = pattern.areas_in(cells[0].row)
                ranges = [known.get(area) or self._range(area) for area in areas]
            else:
                rows = tuple([cell.row for cell in cells])
                ranges = [
                    self._range(area, rows if moves else ())
                    for area, moves in zip(pattern.areas, pattern.in_own_row, strict=True)
                ]
        except UnusableFormula as reason:
            self.refusals |= dict.fromkeys(cells, str(reason))
        else:
            self._runs.append(_Run(pattern, cells, ranges))
            self.patterns |= dict.fromkeys(cells, pattern)

    def _range(self, area: Area, rows: tuple[int, ...] = ()) -> int:
        """Return the number of a range or, given `rows`, of its columns in each of them."""
        sheet, top, left, bottom, right = area
        key = (sheet, left, right, rows) if rows else area
        if key in self._range_numbers:
            return self._range_numbers[key]
        down, across = rows or range(top, bottom + 1), range(left, right + 1)
        self._reached += len(down) * len(across)
        if self._reached > _MOST_CELLS_REACHED:
            raise UnusableFormula("reaches too many cells")
        if rows and left < right:  # most of its columns are numbered already
            columns = [self._range(Area(sheet, top, c, top, c), rows) for c in across]
            by_row = zip(*(self._ranges[each].members for each in columns), strict=True)
            return self._added(key, _Range([*chain(*by_row)], (1, len(across)), len(rows)))
        index: dict[tuple[str, int, int], int] = self.index  # type: ignore[assignment]
        members = [
            index.get(place := (sheet, row, column)) or self._number(new_cell(place))
            for row in down
            for column in across
        ]
        return self._added(key, _Range(members, (bottom - top + 1, len(across)), len(rows) or 1))

    def _added(self, key: object, new: _Range) -> int:
        self._ranges.append(new)
        return self._range_numbers.setdefault(key, len(self._ranges) - 1)

    def _number(self, cell: Cell) -> int:
        if cell not in self.index:
            self.index[cell] = len(self._cells)
            self._cells.append(cell)
        return self.index[cell]

    def _depths(self) -> dict[int, int]:
        """Return how many formulas deep each run is, leaving out those in or after a cycle."""
        run_of = [-1] * len(self._cells)
        readers: list[list[int]] = [[] for _ in self._ranges]
        unmet_ranges = []
        for number, run in enumerate(self._runs):
            for cell in run.cells:
                run_of[self.index[cell]] = number
            unmet_ranges.append(len(read := set(run.ranges)))
            for each in read:
                readers[each].append(number)
        holders: list[list[int]] = [[] for _ in self._runs]
        unmet_runs = []
        for number, each_range in enumerate(self._ranges):
            held = set(map(run_of.__getitem__, each_range.members))
            held.discard(-1)
            unmet_runs.append(len(held))
            for each in held:
                holders[each].append(number)
        depths: dict[int, int] = {}
        ready = [number for number, unmet in enumerate(unmet_ranges) if not unmet]
        complete = [number for number, unmet in enumerate(unmet_runs) if not unmet]
        for depth in count():
            ready += _last_met(complete, readers, unmet_ranges)
            if not ready:
                break
            depths |= dict.fromkeys(ready, depth)
            complete, ready = _last_met(ready, holders, unmet_runs), []
        return depths

    def _group(self, runs: list[_Run]) -> Group:
        operands: list[IdsOrOne] = []
        for numbers in zip(*[run.ranges for run in runs], strict=True):
            members, size, formulas = self._ranges[numbers[0]]
            if formulas > 1 or len(set(numbers)) > 1:
                members = []
                for run, number in zip(runs, numbers, strict=True):
                    own, _, formulas = self._ranges[number]
                    members += own * (len(run.cells) // formulas)
            is_one = len(members) == 1
            operands.append(
                members[0] if is_one else np.array(members, np.int64).reshape(-1, *size)
            )
        targets = [self.index[cell] for cell in chain.from_iterable(run.cells for run in runs)]
        return Group(runs[0].pattern.shape, targets, operands, {})
