"""The errors and warnings that a workbook's entries raise, each at the cell to mend."""

from collections.abc import Iterator
from dataclasses import dataclass

from calc_core.engine.fields import Level
from calc_core.engine.limits import Fault
from calc_core.engine.model import Evaluation
from workbook_builder.books.places import Cell, SlotId
from workbook_builder.reading.parts import FoundBook
from workbook_builder.reading.typed import TypedEntries


@dataclass(frozen=True)
class EntryFault:
    slot: SlotId
    cell: Cell
    label: str
    level: Level
    text: str
    for_approval: bool = False


def entry_faults(found: FoundBook, typed: TypedEntries, python: Evaluation, case: int = 0) -> Iterator[EntryFault]:
    """A form or row in which nothing is typed raises none."""

    def fault(slot: SlotId, level: Level, text: str, for_approval: bool = False) -> EntryFault:
        part = found.parts[slot.node]
        keys = ((f"{slot.key}:typed", slot.row), (slot.key, slot.row))
        cell = next((part.cells[key] for key in keys if key in part.cells), part.at)
        label = python.model.plan(slot.node).label_in_case(slot.key)
        return EntryFault(slot, cell, label, level, text, for_approval)

    for slot, text in typed.doubts.items():
        yield fault(slot, "error", text)
    for node in (node for node in python.model.nodes if node.id in found.parts):
        for row, notice in python.raised(node.id, case):
            slot = SlotId(node.id, notice.key, row)
            if slot in typed.doubts and notice.flag.endswith(":fault"):
                continue
            text = notice.text
            if notice.flag.endswith(":fault") and notice.code > Fault.MISSING:
                entry = typed.as_on_sheet[node.id][row].get(notice.key)
                held = f"{entry:.15g}" if isinstance(entry, float) else repr(str(entry))
                text = f"It holds {held}. {text}"
            yield fault(slot, notice.level, text, notice.for_approval)
