"""Helps a chart name its data."""

from calc_core.engine.model import Node
from workbook_builder.books.places import SlotId


def column_of(table: Node, key: str) -> tuple[SlotId, SlotId]:
    return SlotId(table.id, key), SlotId(table.id, key, table.rows - 1)
