"""The pieces of a plan. Each slot becomes one cell, or one column of a table."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from calc_core.engine.fields import Level
from calc_core.engine.form import Scope
from calc_core.engine.value import Operand
from calc_core.units import NUMBER, Unit

Compute: TypeAlias = Callable[[Scope], Operand]


@dataclass
class Slot:
    """A value with a place of its own: typed, a table's row number, or computed."""

    key: str
    label: str
    role: Literal["typed", "number", "formula"]
    unit: Unit = NUMBER
    compute: Compute | None = None
    note: str = ""
    gate: str | None = None
    """The slot that must be true for `compute` to be used."""
    when_closed: Operand = ""
    """The value while the gate is false."""


@dataclass(frozen=True)
class Notice:
    """A message, and the value of a flag slot that raises it."""

    flag: str
    code: int
    level: Level
    key: str
    text: str
    for_approval: bool = False
    is_prompt: bool = False
