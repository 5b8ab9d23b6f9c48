"""Defines named constants and look-up tables. A workbook lists those that it uses, with sources."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from calc_core.engine.sources import PROJECT
from calc_core.engine.units import NUMBER, System, Unit
from calc_core.engine.value import BLANK, Numbers, Value, as_numbers


class Constant(Value):
    """Holds a figure with its source. Formulas refer to it by `name`, and so read as words."""

    __slots__ = ("label", "name", "source", "unit", "value")

    def __init__(self, name: str, value: float, unit: str, label: str, source: str) -> None:
        if float(f"{value:.15g}") != value or round(value, 15) != value:
            raise ValueError(f"{name}: spreadsheets keep 15 digits and 15 decimals; rescale it.")
        self.name = name
        self.value = value
        self.unit = unit
        self.label = label
        self.source = source

    def numbers(self) -> Numbers:
        return as_numbers(self.value)


@dataclass(frozen=True, eq=False)
class Lookup:
    """Holds the choices of a drop-down, with any figures that go with each, in US units."""

    key: str
    title: str
    source: str
    columns: Mapping[str, tuple[str, Unit]]
    rows: Mapping[str, Sequence[float | None]]
    spellings: Mapping[str, str] = field(default_factory=dict)
    """Maps a spelling in programs and project files to the name on a sheet, where they differ."""

    @classmethod
    def of_names(
        cls, key: str, title: str, source: str, names: Sequence[str] | Mapping[str, str]
    ) -> "Lookup":
        """Make a list without figures. If `names` is a mapping, it is also the `spellings`."""
        if isinstance(names, Mapping):
            return cls(key, title, source, {}, dict.fromkeys(names.values(), ()), names)
        return cls(key, title, source, {}, dict.fromkeys(names, ()))

    def shown(self, name: str) -> str:
        """Return a choice as a sheet names it."""
        return self.spellings.get(name.lower(), name)

    def spelled(self, name: str) -> str:
        """Return a choice as programs and project files spell it."""
        by_name = {shown.lower(): spelling for spelling, shown in self.spellings.items()}
        return by_name.get(name.lower(), name)

    def row_of(self, name: str) -> int:
        """Return a choice's row, counted from 1, or 0 if the table lacks it."""
        names = list(self.rows)
        return names.index(self.shown(name)) + 1 if self.shown(name) in names else 0

    def unit(self, column: str) -> Unit:
        return self.columns[column][1] if column in self.columns else NUMBER

    def entries(self, column: str, system: System) -> list[float | str | None]:
        """Return one column as a sheet holds it. Every table also has `number` and `name`."""
        if column == "number":
            return [float(number) for number in range(1, len(self.rows) + 1)]
        if column == "name":
            return list(self.rows)
        position, unit = list(self.columns).index(column), self.unit(column)
        figures = (row[position] for row in self.rows.values())
        return [
            None if figure is None else round(float(f"{unit.from_us(figure, system):.12g}"), 15)
            for figure in figures
        ]


YES_OR_NO = Lookup.of_names("yes_or_no", "Yes or no", PROJECT, ("Yes", "No"))


class LookupColumn(Value):
    """Stands for one whole column of a look-up table in an equation."""

    __slots__ = ("column", "system", "table")

    def __init__(self, table: Lookup, column: str, system: System) -> None:
        self.table = table
        self.column = column
        self.system = system

    def numbers(self) -> Numbers:
        entries = [BLANK if e is None else e for e in self.table.entries(self.column, self.system)]
        kind = object if self.column == "name" else float
        return Numbers(np.array(entries, dtype=kind).reshape(-1, 1, 1))
