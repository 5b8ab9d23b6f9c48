"""The errors and warnings that a workbook's entries raise."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from calc_core.engine.fields import Level
from calc_core.engine.limits import Fault
from calc_core.engine.model import Entries, Evaluation, Typed
from calc_core.engine.slot_keys import Aspect
from workbook_builder.books.places import SlotId

_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d{2,4}")


@dataclass(frozen=True)
class EntryFault:
    """An error or a warning about one entry."""

    slot: SlotId
    label: str
    level: Level
    text: str
    for_approval: bool = False


def _is_ambiguous_date(text: str) -> bool:
    match = _YEAR_LAST.fullmatch(text.strip())
    return bool(match and int(match[1]) != int(match[2]) and max(map(int, match.groups())) <= 12)


def quoting_entry(entry: Typed | None, text: str) -> str:
    """Put what was typed in front of a message about it."""
    if isinstance(entry, str) and not entry.strip():
        return "It holds only a space, which this sheet takes for text. Clear the cell."
    if isinstance(entry, str) and _is_ambiguous_date(entry):
        text = f"The day or the month could come first. {text}"
    quoted = f"{entry:.15g}" if isinstance(entry, float) else repr(str(entry))
    return f"It holds {quoted}. {text}"


def entry_faults(
    python: Evaluation, case: int, entries: Entries, unusable_entries: Mapping[SlotId, str]
) -> Iterator[EntryFault]:
    """Yield one case's errors and warnings. A form or row with nothing typed raises none."""
    for slot, text in unusable_entries.items():
        yield EntryFault(slot, python.model.plan(slot.node).label_in_case(slot.key), "error", text)
    for node in python.model.nodes:
        for row, notice in python.raised(node.id, case):
            slot, text = SlotId(node.id, notice.key, row), notice.text
            if Aspect.FAULT.matches(notice.flag) and slot in unusable_entries:
                continue
            if Aspect.FAULT.matches(notice.flag) and notice.code > Fault.MISSING:
                text = quoting_entry(entries[node.id][row].get(notice.key), text)
            label = python.model.plan(node.id).label_in_case(notice.key)
            yield EntryFault(slot, label, notice.level, text, notice.audited)
