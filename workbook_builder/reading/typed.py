"""What was typed in a workbook's inputs. A formula typed in one must give what it shows."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from calc_core._moved import renamed_attribute
from calc_core.engine.model import Entered, Typed, Unreadable, as_meant
from calc_core.engine.slot_keys import Aspect
from calc_core.engine.units import DATE, EXCESS, PERCENT, WORDS
from workbook_builder.books.places import SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.reading.parts import FoundBook


@dataclass
class TypedEntries:
    """Everything that was typed in one workbook's inputs."""

    as_on_sheet: dict[str, list[Entered]] = field(default_factory=dict)
    """The entries as the sheet's formulas take them, by node and row."""
    unusable_entries: dict[SlotId, str] = field(default_factory=dict)
    """Why an entry cannot be counted, where its value alone does not show it."""
    placeholders: dict[SlotId, str] = field(default_factory=dict)
    """What a rebuilt workbook shows in place of an unusable number."""
    unknown: dict[SlotId, Typed] = field(default_factory=dict)
    """Entries for which today's methods have no input."""
    by_cell: dict[Cell, Typed] = field(default_factory=dict)
    """What each filled input cell holds, whatever today's methods make of it."""
    meanings: dict[SlotId, Typed | None] = field(default_factory=dict)
    """What an entry means, where it is only spaces, or a date typed as text."""

    doubts = renamed_attribute("doubts", "unusable_entries")
    questions = renamed_attribute("questions", "placeholders")

    def meant(self, node: str) -> list[Entered]:
        """Return a node's entries without the spaces, and with every date as a date."""
        rows = [dict(row) for row in self.as_on_sheet.get(node, ())]
        for (_, key, row), value in (
            each for each in self.meanings.items() if each[0].node == node
        ):
            if value is None:
                del rows[row][key]
            else:
                rows[row][key] = value
        return rows

    def counted(self, node: str) -> list[Entered]:
        """Return a node's entries, with each unusable one replaced so that it raises an error."""
        rows = self.meant(node)
        for slot in (slot for slot in self.unusable_entries if slot.node == node):
            entry = str(rows[slot.row].get(slot.key))
            rows[slot.row][slot.key] = Unreadable(self.placeholders.get(slot, entry))
        return rows


def typed_entries(found: FoundBook) -> TypedEntries:
    """Read each input cell, and recompute any formula that was typed in one."""
    grid, model, inputs = found.grid, found.model, found.inputs
    values = {cell: grid.values[cell] for cell in inputs.values() if cell in grid.values}
    faults: Mapping[Cell, tuple[str, str]] = {}
    if with_formulas := [cell for cell in inputs.values() if cell in grid.formulas]:
        from workbook_builder.recompute.input_formulas import input_results  # slow to import

        results, faults = input_results(grid, with_formulas)
        values |= results
    typed = TypedEntries(
        defaultdict(list, {n.id: [{} for _ in range(n.rows)] for n in model.nodes})
    )
    typed.by_cell = values
    for slot, cell in inputs.items():
        if cell not in values:
            continue
        value = values[cell]
        declared = model.plan(slot.node).fields.get(slot.key) if slot.node in model.by_id else None
        if not (declared and declared.typed):
            typed.unknown[slot] = value
            continue
        typed.as_on_sheet[slot.node][slot.row][slot.key] = value
        if cell in faults:
            typed.unusable_entries[slot], typed.placeholders[slot] = faults[cell]
        elif (meant := as_meant(declared, value)) is not value:
            typed.meanings[slot] = meant
            is_read_as_date = (Aspect.DAY.of(slot.key), slot.row) in found.parts[slot.node].cells
            if grid.days_after_1900 and is_read_as_date and isinstance(meant, float):
                values[cell] = meant - grid.days_after_1900  # `formulas` counts DATE from 1900
        elif not isinstance(value, float) or declared.unit is WORDS:
            continue
        elif declared.unit in (PERCENT, EXCESS) and cell in grid.percent_cells and value:
            shown = f"{value * 100:.10g}"
            typed.placeholders[slot] = f"{shown} percent?"
            typed.unusable_entries[slot] = (
                f"It shows {shown}% but holds {value:.10g}. "
                f"Clear the cell's percent format and type {shown}."
            )
        elif declared.unit is DATE:
            typed.as_on_sheet[slot.node][slot.row][slot.key] = value + grid.days_after_1900
    return typed
