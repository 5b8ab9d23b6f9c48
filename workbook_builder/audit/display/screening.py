"""Picks out the few cells of a sheet that need the full check of what they show."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from workbook_builder.audit.display.legibility import Legibility
from workbook_builder.audit.display.wording import ExpectedCell
from workbook_builder.files.cells import Cell

Pairs = list[tuple[Cell, ExpectedCell]]


class Screening:
    """Screens one sheet in file after file, and looks again only at the cells that differ."""

    def __init__(self, lines: Sequence[Pairs]) -> None:
        self._pairs = [pair for pairs in lines for pair in pairs]
        self._cells = [cell for cell, _ in self._pairs]
        self._lines = [number for number, pairs in enumerate(lines) for _ in pairs]
        self._last: tuple[object, list[str | None], set[int]] = (None, [], set())
        """The last file's layout, the style of each cell in it, and the suspects among them."""

    def suspects(self, legibility: Legibility, styles: Mapping[Cell, str]) -> dict[int, Pairs]:
        """Return the cells that may mislead, by the number of their line."""
        identity, now = legibility.identity, list(map(styles.get, self._cells))
        last_identity, before, suspects = self._last
        if identity != last_identity:
            before, suspects = [None] * len(now), set()
        if now != before:
            changed = [n for n, style in enumerate(now) if style != before[n]]
            suspects = suspects.difference(changed)
            suspects.update([n for n in changed if legibility.may_mislead(*self._pairs[n])])
        self._last = identity, now, suspects
        by_line = defaultdict(list)
        for number in sorted(suspects):
            by_line[self._lines[number]].append(self._pairs[number])
        return by_line
