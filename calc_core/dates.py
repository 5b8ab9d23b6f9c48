"""Dates as a sheet holds them: days since the end of 1899."""

from datetime import date, timedelta
from typing import TypeGuard

_EPOCH = date(1899, 12, 30)


def day_number(day: date) -> float:
    return float(day.toordinal() - _EPOCH.toordinal())


def date_of(number: float) -> date:
    return _EPOCH + timedelta(days=int(number))


def is_date(number: object) -> TypeGuard[float]:
    return isinstance(number, float) and 1 <= number < day_number(date.max)
