"""The most that one project may hold, whichever kind of file it comes from."""

from pathlib import Path

from calc_core.engine.errors import InputError

MOST_BILLS = 1000
MOST_EQUIPMENT = 2000
MOST_MEASURES = 200
_MOST_SPARE_ROWS = 20


def check_bills(path: Path, count: int) -> None:
    _check(path, count, MOST_BILLS, "bills. Keep the latest")


def check_equipment(path: Path, count: int) -> None:
    _check(path, count, MOST_EQUIPMENT, "rows of equipment. Give like units one row and a quantity")


def check_measures(path: Path, count: int) -> None:
    _check(path, count, MOST_MEASURES, "measures. Share them among several projects")


def check_survey(path: Path, modifications: int, losses: int) -> None:
    fix = "Share them among several surveys"
    _check(path, modifications, MOST_MEASURES, f"modifications. {fix}")
    _check(path, losses, MOST_EQUIPMENT, "charges and losses. Give like ones a single entry")


def check_table(path: Path, sheet: str, rows: int, *, of_bills: bool) -> None:
    """Refuse a workbook's table that is longer than any that is built, as after copying rows."""
    most = MOST_BILLS if of_bills else MOST_EQUIPMENT
    _check(path, rows - _MOST_SPARE_ROWS, most, f"rows on {sheet}. Delete those that were added")


def _check(path: Path, count: int, most: int, what_and_fix: str) -> None:
    if count > most:
        raise InputError(f"{path} has more than the limit of {most:,} {what_and_fix}.")
