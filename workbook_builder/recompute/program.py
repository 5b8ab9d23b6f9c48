"""Orders a file's formulas and runs those of one shape together, over many cases at once."""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from workbook_builder.files.cells import Cell, cells_from, flattened
from workbook_builder.files.grid import Grid
from workbook_builder.recompute.calls import Values
from workbook_builder.recompute.groups import Group, Runner
from workbook_builder.recompute.ordering import Ordering
from workbook_builder.recompute.references import Area, Pattern, References
from workbook_builder.recompute.results import Case, Results
from workbook_builder.recompute.shapes import POSITIONAL, Call, Operand, Step, keep_shapes, steps_of

_ASKS_FOR_A_POSITION = re.compile("ROW|COLUMN|SHEET")
_MOST_ELEMENTS = 500_000  # in one array, which bounds memory however large the table


class Parsed(NamedTuple):
    """A formula as its shape and the ranges that it refers to."""

    shape: str
    areas: tuple[Area, ...]


class _ParsedFormulas(Mapping[Cell, Parsed]):
    """Takes a formula apart when asked, since a long table has many and few are asked for."""

    def __init__(self, references: References, formulas: dict[Cell, str]) -> None:
        self._references, self._formulas = references, formulas

    def __getitem__(self, cell: Cell) -> Parsed:
        return Parsed(*self._references.split(cell, self._formulas[cell]))

    def __contains__(self, cell: object) -> bool:
        return cell in self._formulas

    def __iter__(self) -> Iterator[Cell]:
        return iter(self._formulas)

    def __len__(self) -> int:
        return len(self._formulas)


class Program:
    """The formulas in `targets` and all that they read, in an order in which they can run.

    Other formulas are never looked at. The cells in `inputs` count as typed values, which each case
    supplies, even if they hold a formula. `trimmed` allows whole columns, as far as they are filled
    in this one file.
    """

    def __init__(
        self,
        grid: Grid,
        targets: Iterable[Cell],
        inputs: Iterable[Cell] = (),
        *,
        trimmed: bool = False,
    ) -> None:
        formulas = dict(grid.formulas)
        for cell in inputs:
            formulas.pop(cell, None)
        self._references = References(grid, trimmed=trimmed)
        self._tabs = {name: number for number, name in enumerate(grid.sheets, 1)}
        ordering = Ordering(self._references, formulas, targets)
        keep_shapes()
        self.index = ordering.index
        self.patterns: dict[Cell, Pattern] = ordering.patterns
        """The pattern of each formula that was parsed, for a caller to use once and clear."""
        self._groups = ordering.groups()
        self.refusals = ordering.refusals
        """The reason for each formula that cannot be recomputed. Its result is an error value."""
        self.plain = [cell for cell in self.index if cell not in formulas]
        for cell in [cell for cell in formulas if cell not in self.patterns]:
            del formulas[cell]
        self._formulas, cells = formulas, list(self.index)
        for group in self._groups:
            if _ASKS_FOR_A_POSITION.search(group.shape.upper()):
                own = [cells[number] for number in group.targets]
                group.positions = self._position_answers(steps_of(group.shape), own)

    def __getstate__(self) -> dict[str, Any]:
        """Store only plain data, which takes a tenth of the time."""
        formulas = {self.index[cell]: text for cell, text in self._formulas.items()}
        plain = [self.index[cell] for cell in self.plain]
        flat = {"index": flattened(self.index), "_formulas": formulas, "plain": plain}
        return vars(self) | flat | {"_groups": [g.as_data() for g in self._groups]}

    def __setstate__(self, state: dict[str, Any]) -> None:
        cells = cells_from(state["index"])
        vars(self).update(state)
        self.index = dict(zip(cells, count()))
        self._formulas = {cells[number]: text for number, text in state["_formulas"].items()}
        self.plain = [cells[number] for number in state["plain"]]
        self._groups = list(map(Group.from_data, state["_groups"]))

    @property
    def parsed(self) -> Mapping[Cell, Parsed]:
        return _ParsedFormulas(self._references, self._formulas)

    def reads(self, cell: Cell) -> list[Cell]:
        """List the cells that a cell's formula refers to directly."""
        areas = self.parsed[cell].areas if cell in self.parsed else ()
        return [each for area in dict.fromkeys(areas) for each in area.cells()]

    def sources(self, cell: Cell) -> list[Cell]:
        """List the cells that a cell's formula rests on, nearest first, itself only in a cycle."""
        found = list(dict.fromkeys(self.reads(cell)))
        seen: set[Cell | Area] = set(found)
        for source in found:
            for area in self.parsed[source].areas if source in self.parsed else ():
                if area not in seen:
                    new = [each for each in area.cells() if each not in seen]
                    seen.update([area, *new])
                    found += new
        return found

    def resting_on(self, cells: Iterable[Cell]) -> set[Cell]:
        """Return every cell whose formula reads one of these, directly or through others."""
        given, rests = np.zeros((2, len(self.index)), dtype=bool)
        given[[self.index[cell] for cell in cells if cell in self.index]] = True
        for group in self._groups:
            for operand in group.operands:
                read = np.array(given[operand] | rests[operand], ndmin=3)
                rests[group.targets] |= read.any(axis=(1, 2))
        return {cell for cell, number in self.index.items() if rests[number]}

    def _position_answers(
        self, steps: tuple[Step, ...], cells: list[Cell]
    ) -> dict[int, list[float]]:
        """Answer each call of ROW, COLUMN, SHEET or SHEETS from the file's layout."""

        def answer(name: str, before: Step, cell: Cell) -> int:
            if name in ("SHEET", "SHEETS"):
                return self._tabs[cell.sheet] if name == "SHEET" else len(self._tabs)
            assert isinstance(before, Operand)
            area = self.parsed[cell].areas[before.position]
            return 1 + (area.top if name == "ROW" else area.left)

        return {
            number: [float(answer(step.name, steps[number - 1], cell)) for cell in cells]
            for number, step in enumerate(steps)
            if isinstance(step, Call) and step.name in POSITIONAL - {"HYPERLINK"}
        }

    def run(self, cases: Sequence[Case], values: Values | None = None) -> Results:
        """Recompute every formula for each case."""
        values = values or Values()
        ids = np.full((len(self.index), len(cases)), values.error, dtype=np.int64)
        plain = [self.index[cell] for cell in self.plain]
        for number, case in enumerate(cases):
            ids[plain, number] = values.ids_of_entries(map(case.get, self.plain))
        runner = Runner(values, ids)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for group in self._groups:
                for some, per_run in group.in_pieces(_MOST_ELEMENTS):
                    for start in range(0, len(cases), per_run):
                        runner.run(some, slice(start, start + per_run))
        return Results(self.index, ids, *values.decoded())
