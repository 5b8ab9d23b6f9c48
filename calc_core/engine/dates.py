"""Converts dates to and from the numbers that a sheet holds: days since the end of 1899."""

import re
from datetime import date, datetime, timedelta
from typing import TypeGuard

_EPOCH = date(1899, 12, 30)


def day_number(day: date) -> float:
    return float(day.toordinal() - _EPOCH.toordinal())


def day_in_text(text: str) -> float | None:
    """Return the day number of text in the form 2026-03-01, the one form that is never unclear."""
    match = re.fullmatch(r"([12]\d{3})-(\d\d)-(\d\d) *", text, re.ASCII)
    if not match:
        return None
    try:
        day = date(*map(int, match.groups()))
    except ValueError:
        return None
    return day_number(day) if day.year > 1900 else None


def date_of(number: float) -> date:
    return _EPOCH + timedelta(days=int(number))


def moment_of(number: float) -> datetime:
    """Return the date and time of a day number, to the nearest second."""
    return midnight(_EPOCH) + timedelta(seconds=round(number * 86_400))


def midnight(day: date) -> datetime:
    return datetime(day.year, day.month, day.day)


def is_date(number: object) -> TypeGuard[float]:
    """Tell whether a cell's value is a day number that Python can turn into a date."""
    return isinstance(number, float) and 1 <= number < day_number(date.max)
