"""Turns values from a command line, a project file or a program into a form's entries."""

import math
import re
from collections.abc import Mapping
from datetime import date
from numbers import Real

from calc_core.engine.constants import YES_OR_NO
from calc_core.engine.dates import day_number
from calc_core.engine.errors import InputError, suggestion
from calc_core.engine.fields import Choice, Field, Text
from calc_core.engine.form import Form
from calc_core.engine.functions import number as as_value
from calc_core.engine.functions import shown_alike
from calc_core.engine.model import Entered, Row, Typed, is_empty
from calc_core.engine.plan import Plan, plan_for
from calc_core.engine.quantities import converted
from calc_core.engine.units import DATE, SYSTEMS, System, Unit

_NUMBER = re.compile(r"[-+]?([1-9]\d{0,2}(,\d{3})+(\.\d*)?|\d+(_\d+)*\.?\d*|\.\d+)([eE][-+]?\d+)?")
_LONGEST_TEXT = 32_767  # what a cell holds


def known_system(units: str) -> System:
    """Return the unit system of this name, or raise `InputError`."""
    for system in SYSTEMS:
        if units == system:
            return system
    raise InputError(f'units cannot be {units!r}. Choose "us" or "si".')


def convert_entries(form: type[Form], row: Row, old: System, new: System) -> Entered:
    """Return the same entries in another unit system."""
    fields, entries = plan_for(form, new).fields, dict(row)
    for key, value in row.items():
        if old != new and isinstance(value, float) and (unit := fields[key].unit).converts("si"):
            meant = _meant_by(value, fields[key], row, old)
            entries[key] = float(f"{unit.from_us(unit.to_us(meant, old), new):.14g}")
    return entries


def _meant_by(entry: float, field: Field, row: Row, system: System) -> float:
    """Return an entry, or the exact figure that it was retyped from, which other units show."""
    exact, decimals = row.get(field.stands_for or ""), field.unit.spelling(system).decimals
    if isinstance(exact, float) and float(shown_alike(as_value(entry), as_value(exact), decimals)):
        return exact
    return entry


def as_shown(field: Field, value: Typed) -> Typed:
    """Return an entry as a sheet's cell holds it, where a choice goes by its plain name."""
    if isinstance(field, Choice) and isinstance(value, str):
        return field.table.shown(value)
    return value


def as_stored(field: Field, value: Typed) -> Typed:
    """Return an entry as results and project files give it. This reverses `as_shown`."""
    if isinstance(field, Choice) and isinstance(value, str):
        return field.table.spelled(value)
    return value


def read_entries(
    plan: Plan, given: Mapping[str, object], heating_value: float | None = None
) -> dict[str, Typed]:
    """Check the keys and kinds of `given`. Limits are left to the form's own checks.

    `heating_value`, in Btu/ft³, is for any heat or price that is written by volume of gas.
    """
    filled = ((key, value) for key, value in given.items() if not is_empty(value))
    return {key: read_entry(plan, key, value, heating_value) for key, value in filled}


def read_entry(plan: Plan, key: str, value: object, heating_value: float | None = None) -> Typed:
    """Read one value as the kind that its input takes: text, a choice, a date or a number."""
    field = input_named(plan, key)
    if isinstance(field, Text):
        return _read_text(key, value)
    if isinstance(field, Choice):
        if isinstance(value, bool) and field.table is YES_OR_NO:
            return "Yes" if value else "No"
        return _read_choice(key, field, _read_text(key, value))
    if field.unit is DATE:
        return _read_date(key, value)
    return _read_number(key, value, field.unit, plan.system, heating_value)


def input_named(plan: Plan, key: str) -> Field:
    """Return the input `key`, or raise an `InputError` that suggests the nearest one."""
    field = plan.fields.get(key)
    if field and field.typed:
        return field
    if field:
        raise InputError(f"{key} is calculated, so it cannot be given. Remove it.", key)
    inputs = [name for name, candidate in plan.fields.items() if candidate.typed]
    raise InputError(f"There is no input {key!r}. {suggestion(key, inputs)}", key)


def _read_text(key: str, value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{key} must be text. Put it in quotes.", key)
    if len(str(value)) > _LONGEST_TEXT:
        raise InputError(f"{key} is longer than a cell's {_LONGEST_TEXT:,} characters.", key)
    if re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", str(value)):
        raise InputError(f"{key} holds a control character, which a cell cannot. Remove it.", key)
    return str(value).replace("\r\n", "\n").replace("\r", "\n")


def _read_date(key: str, value: object) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _read_number(key, value, DATE, "us")
    try:
        return day_number(value if isinstance(value, date) else date.fromisoformat(str(value)))
    except ValueError:
        raise InputError(f"{key} must be a date like 2025-01-31, not {value!r}.", key) from None


def _read_choice(key: str, field: Choice, text: str) -> str:
    def letters(name: str) -> str:
        return re.sub(r"[\W_]|\b(no|fuel|and)\b", "", name.casefold())

    def first_words(name: str) -> str:
        return letters(re.split(r"[/(]", name)[0])

    table = field.table
    for simplified in (letters, first_words):
        matches = [name for name in table.rows if simplified(name) == letters(table.shown(text))]
        if len(matches) == 1:
            return table.spelled(matches[0])
    spellings = [table.spelled(name) for name in table.rows]
    raise InputError(f"{key} cannot be {text!r}. {suggestion(text, spellings)}", key)


def _read_quantity(
    key: str, text: str, unit: Unit, system: System, heating_value: float | None
) -> float | None:
    """Read text such as "850 degC" in the units of `system`. Return None if it is no number."""
    text = text.strip().replace("\N{MINUS SIGN}", "-").removeprefix("$").lstrip()
    start = _NUMBER.match(text)
    written = text[start.end() :].strip() if start else ""
    if not start or re.match(r"[\d.,]", written):
        return None
    number = float(start[0].replace(",", ""))
    return converted(number, written, unit, system, key, heating_value) if written else number


def _read_number(
    key: str, value: object, unit: Unit, system: System, heating_value: float | None = None
) -> float:
    number = value
    if isinstance(value, str):
        number = _read_quantity(key, value, unit, system, heating_value)
    try:
        if isinstance(number, Real) and not isinstance(number, bool) and math.isfinite(number):
            return float(number)
    except OverflowError:
        raise InputError(f"{key} is too large to be a measurement.", key) from None
    raise InputError(f"{key} must be a number, not {value!r}.", key)
