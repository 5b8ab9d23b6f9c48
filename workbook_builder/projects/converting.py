"""Puts a project in the other unit system."""

from copy import deepcopy
from dataclasses import replace

from calc_core.engine.plan import plan_for
from calc_core.plant.bills import OWN_UNIT
from calc_core.units import System
from workbook_builder.books.book import savings_book
from workbook_builder.projects.project import Project


def converted(project: Project, units: System) -> Project:
    """A copy in `units`."""
    copy = replace(deepcopy(project), units=units)
    if units == project.units:
        return copy
    if copy.bills:
        copy.billing.setdefault("unit", OWN_UNIT[project.units])
    book = savings_book(copy)  # its entries are the copy's own rows
    for node in book.model.nodes:
        fields = plan_for(node.form, units).fields
        for row in book.entries.get(node.id, ()):
            assert isinstance(row, dict)
            for key, value in row.items():
                if isinstance(value, float) and fields[key].unit.converts("si"):
                    unit = fields[key].unit
                    row[key] = float(
                        f"{unit.from_us(unit.to_us(value, project.units), units):.14g}"
                    )
    return copy
