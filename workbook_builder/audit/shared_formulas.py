"""What can be worked out from a file's formulas and markers, whatever is typed in it."""

from typing import Any

from workbook_builder.audit.display.pages import DisplayCheck
from workbook_builder.audit.formulas.file_method import FileMethod
from workbook_builder.audit.releases.editions import Edition
from workbook_builder.files.cells import Cell, cells_from, flattened
from workbook_builder.reading.parts import FoundBook
from workbook_builder.recompute.program import Program


class SharedFormulas:
    """A file's parsed formulas and markers, which every file that has the same can reuse."""

    def __init__(self, found: FoundBook, identity: tuple[object, ...] | None = None) -> None:
        """Parse a file's formulas. With an empty `identity`, no other file will fit them."""
        self.identity = self.identity_of(found) if identity is None else identity
        self.inputs = list(found.inputs.values())
        self.program = Program(found.grid, found.placement.values(), self.inputs)
        self.method = FileMethod.of(found, self.program)
        self.program.patterns.clear()
        self._unplaced = list(self.program.index)[len(found.slot_at) :]
        self._filled = self._filled_in(found)
        self.displays: dict[Edition, DisplayCheck] = {}

    def __getstate__(self) -> dict[str, Any]:
        """Leave out the labels, which are as quick to unpack again, and flatten the cells."""
        return vars(self) | {"displays": {}, "inputs": flattened(self.inputs)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, inputs=cells_from(state["inputs"]))

    @staticmethod
    def identity_of(found: FoundBook) -> tuple[object, ...]:
        """Return all that the parsed formulas depend on, in flat lists that are quick to store."""
        grid, formulas = found.grid, found.grid.formulas
        if typed := formulas.keys() & found.inputs.values():
            formulas = {cell: text for cell, text in formulas.items() if cell not in typed}
        cells, texts = flattened(formulas), list(formulas.values())
        return found.units, grid.sheets, grid.names, found.places.identity, cells, texts

    def _filled_in(self, found: FoundBook) -> list[Cell]:
        return [cell for cell in self._unplaced if cell in found.grid.values]

    def fits(self, found: FoundBook, identity: tuple[object, ...]) -> bool:
        """Compare in full, not by hash, so that no file is checked with another's formulas."""
        return identity == self.identity and self._filled_in(found) == self._filled
