"""Finds the references in a formula's text, and moves them as copying the formula does."""

import re
from functools import lru_cache

from workbook_builder.files.cells import LAST_COLUMN, LAST_ROW, column_letters, column_number

_CELL = r"\$?[A-Za-z]{1,3}\$?\d+"
_TEXT_OR_ERROR = r"""(?:"[^"]*+")++ | \#[A-Z/0]+[!?]?"""
_REFERENCE = rf"""
    (?P<sheet>(?:'(?:[^']|'')+'|(?:\[\d+\])?[\w.]++)!)?       # a sheet, before one of these:
    (?: (?P<area>{_CELL}(?::{_CELL})?)(?![\w.(])
      | (?P<whole>\$?[A-Za-z]{{1,3}}:\$?[A-Za-z]{{1,3}}(?![\w(])|\$?\d+:\$?\d+)
      | (?P<name>[^\W\d][\w.]*+)(?!\() )
"""
FORMULA_PIECE = re.compile(
    rf"""
    {_TEXT_OR_ERROR} | {_REFERENCE}
    | (?P<number>\d*\.?\d+[eE])(?=\d)                         # 1E6, up to its exponent
    | [\w.]+                                                  # a function, or any other number
    | !                                                       # a sheet, before none of those
    """,
    re.VERBOSE,
)
"""Matches each piece of a formula. `area` is a cell or a range, and `whole` is columns or rows."""
_REFERENCE_OR_OTHER = re.compile(
    rf"""
    (?=[\w$'"\#.\[])
    (?: ( (?!(?i:TRUE|FALSE)(?![\w.!])) {re.sub(r"[?]P<[a-z]+>", "?:", _REFERENCE)} )
      | ( {_TEXT_OR_ERROR} | [\w.]+ ) )
    """,
    re.VERBOSE,
)
_COLUMN_OR_ROW = re.compile(r"(\$?)(?:([A-Za-z]+)|(\d+))")


def cut_at_references(formula: str) -> list[str]:
    """Cut a formula into pieces, of which `[1::3]` are its references. Some pieces are None."""
    return _REFERENCE_OR_OTHER.split(formula)


_cut_once = lru_cache(maxsize=2048)(cut_at_references)


@lru_cache(maxsize=30_000)
def copied(formula: str, down: int, across: int) -> str:
    """Return a formula as it reads when copied so many rows down and columns across.

    Raises:
        ValueError: A reference would lie off the sheet.
    """
    pieces = list(_cut_once(formula))
    pieces[1::3] = [each and _moved(each, down, across) for each in pieces[1::3]]
    return "".join(filter(None, pieces))


@lru_cache(maxsize=50_000)
def _moved(reference: str, down: int, across: int) -> str:
    def step(end: re.Match[str]) -> str:
        if end[1]:
            return end[0]
        place = column_number(end[2]) + across if end[2] else int(end[3]) - 1 + down
        if not 0 <= place < (LAST_COLUMN if end[2] else LAST_ROW):
            raise ValueError(f"{reference} is copied off the sheet")
        return column_letters(place) if end[2] else str(place + 1)

    match = FORMULA_PIECE.fullmatch(reference)
    assert match
    if match["name"]:
        return reference
    return (match["sheet"] or "") + _COLUMN_OR_ROW.sub(step, match["area"] or match["whole"])
