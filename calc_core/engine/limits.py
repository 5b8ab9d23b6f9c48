"""States what a numeric input accepts, both as a test and in words."""

from dataclasses import dataclass
from enum import IntEnum
from typing import TypedDict

from calc_core.engine.dates import date_of
from calc_core.engine.functions import (
    any_of,
    differs,
    first_of,
    given,
    is_blank,
    is_text,
    round_down,
)
from calc_core.engine.units import DATE, FRACTION, PERCENT, System, Unit, figure
from calc_core.engine.value import Entry, Operand, Value, as_numbers

_NOT_A_NUMBER = "This is not a number, but text or an error. Delete it, or type digits."
_NOT_A_DATE = "This is text that is no clear date. Type year, month and day: 2025-01-31."
_SMALLEST = 1e-9  # stands for "above zero", so that dividing by an input cannot overflow


class Fault(IntEnum):
    """An input's check cell holds one of these codes. Any above zero stops the calculation."""

    MAY_BE_A_FRACTION = -2
    UNUSUAL = -1
    NONE = 0
    MISSING = 1
    NOT_A_NUMBER = 2
    OUT_OF_LIMITS = 3
    LOOKS_LIKE_A_FRACTION = 4


class Limits(TypedDict, total=False):
    """An input declares these limits, in US units.

    A value outside `typical` gets a warning, and one outside the others an error. A percentage
    between 0 and `fraction_below` is taken for a mistyped fraction.
    """

    above: float
    at_least: float
    at_most: float
    below: float
    whole: bool
    typical: tuple[float, float]
    fraction_below: float


@dataclass(frozen=True)
class Bounds:
    """Holds an input's limits in one unit system."""

    unit: Unit
    system: System
    low: float
    high: float
    low_excluded: bool
    high_excluded: bool
    whole: bool
    typical: tuple[float, float] | None
    fraction_below: float | None

    @classmethod
    def of(cls, limits: Limits, unit: Unit, system: System) -> "Bounds":
        def shown(number: float, digits: int = 4) -> float:
            return unit.rounded(number, system, digits)

        typical = limits.get("typical")
        return cls(
            unit,
            system,
            low=shown(limits.get("above", limits.get("at_least", unit.least))),
            high=shown(limits.get("below", limits.get("at_most", unit.most))),
            low_excluded="above" in limits,
            high_excluded="below" in limits,
            whole=limits.get("whole", False),
            typical=(shown(typical[0], 2), shown(typical[1], 2)) if typical else None,
            fraction_below=limits.get("fraction_below"),
        )

    def _may_be_a_fraction(self) -> bool:
        """Tell whether this is a percentage that is allowed below 1, but is not usual there."""
        is_unusual = self.typical is not None and self.typical[0] >= 1
        return self.unit is PERCENT and is_unusual and not self.fraction_below

    def fault(self, entry: Value, if_blank: Operand, day: Value | None = None) -> Value:
        """Return the `Fault` of an entry, or `if_blank` where nothing is typed.

        A date is judged by its `day` number.
        """
        if isinstance(entry, Entry) and entry.blank.all():  # as most are
            return as_numbers(if_blank)
        tests: list[tuple[Value, Operand]] = [(is_blank(entry), if_blank)]
        is_no_number = is_text(entry) | ~given(entry) if day is None else ~given(day)
        entry = entry if day is None else day
        if self.low_excluded:
            outside = [entry <= self.low if self.low else entry < _SMALLEST]
        else:
            outside = [entry < self.low]
        outside.append(entry >= self.high if self.high_excluded else entry > self.high)
        if self.whole:
            outside.append(differs(entry, round_down(entry)))
        tests += [
            (is_no_number, int(Fault.NOT_A_NUMBER)),
            (any_of(outside), int(Fault.OUT_OF_LIMITS)),
        ]
        if self.fraction_below:
            mistyped = (entry > 0) & (entry < self.fraction_below)
            tests.append((mistyped, int(Fault.LOOKS_LIKE_A_FRACTION)))
        if self._may_be_a_fraction():
            tests.append(((entry > 0) & (entry < 1), int(Fault.MAY_BE_A_FRACTION)))
        if self.typical:
            unusual = (entry < self.typical[0]) | (entry > self.typical[1])
            tests.append((unusual, int(Fault.UNUSUAL)))
        return first_of(tests, int(Fault.NONE))

    def allowed(self, with_ceiling: bool = True) -> str:
        """Put the limits in words. A ceiling that only guards against overflow may be left out."""
        if self.unit is DATE:
            return f"a date from {date_of(self.low).year} to {date_of(self.high).year}"
        low, high = figure(self.low), self.unit.with_label(figure(self.high), self.system)
        if not with_ceiling and self.unit.to_us(self.high, self.system) > 9e8:
            return f"above {low}" if self.low_excluded else f"{low} or more"
        if not (self.low_excluded or self.high_excluded):
            return f"{'a whole number ' if self.whole else ''}from {low} to {high}"
        start = f"above {low}" if self.low_excluded else f"at least {low}"
        return f"{start} and {'below' if self.high_excluded else 'at most'} {high}"

    def usual(self) -> str | None:
        """Put the typical range in words, if there is one."""
        if not self.typical:
            return None
        low, high = map(figure, self.typical)
        return self.unit.with_label(f"{low} to {high}", self.system)

    def messages(self, required: bool) -> dict[Fault, str]:
        """Return the message for each fault that this input can have."""
        hint = " Type 0.85 for 85%." if self.unit is FRACTION else ""
        texts = {
            Fault.NOT_A_NUMBER: _NOT_A_NUMBER,
            Fault.OUT_OF_LIMITS: f"Must be {self.allowed()}.{hint}",
        }
        if self.unit is DATE:
            texts[Fault.NOT_A_NUMBER] = _NOT_A_DATE
        if required:
            texts = {Fault.MISSING: "Enter a value."} | texts
        if self.fraction_below:
            texts[Fault.LOOKS_LIKE_A_FRACTION] = "This looks like a fraction. Type 3 for 3%."
        if self._may_be_a_fraction():
            texts[Fault.MAY_BE_A_FRACTION] = f"Outside the usual {self.usual()}. Type 3 for 3%."
        if self.typical:
            texts[Fault.UNUSUAL] = f"Outside the usual {self.usual()}. Check it."
        return texts
