"""Decides which errors must be clear before each line is calculated.

Every error flag has a rank, and the gate of a rank is open when no flag up to it is raised.
A line waits for the gate of its inputs, and for any check on a line it reads, so a sheet
never divides by an available heat that a check has already refused.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

EARLY, ORDINARY, LAST = 0.0, 100.0, math.inf
"""These are the ranks of a form's `early` inputs, its other inputs, and its `final` lines."""
UNGATED = -1.0
"""A slot of this rank waits for no gate."""


@dataclass
class Ranking:
    """Works out the rank of each slot and error flag.

    `reads` has the slots that each slot reads, `fixed` has the ranks that are set beforehand, and
    `guards` has the error flags that protect each slot.
    """

    reads: Mapping[str, set[str]]
    fixed: Mapping[str, float]
    guards: Mapping[str, list[str]]
    _needed: dict[str, float] = field(default_factory=dict)
    _upstream: dict[str, set[str]] = field(default_factory=dict)

    def needed_by(self, key: str) -> float:
        """Return the rank that must be free of errors before `key` can be calculated."""
        if key not in self._needed:
            is_guard = key in self._guard_flags
            ranks = [self.fixed.get(key, UNGATED)]
            for read in self.reads.get(key, ()):
                ranks.append(self.needed_by(read))
                if not is_guard:  # checks run side by side, so that each fault gets its message
                    guards = self.guards.get(read, ())
                    ranks += [self.of_flag(g) for g in guards if key not in self._dependencies(g)]
            self._needed[key] = max(ranks)
        return self._needed[key]

    @cached_property
    def _guard_flags(self) -> set[str]:
        return {flag for flags in self.guards.values() for flag in flags}

    def of_flag(self, flag: str) -> float:
        """Return an error flag's rank, which is just above that of everything it reads."""
        return self.needed_by(flag) + 1

    def _dependencies(self, key: str) -> set[str]:
        """Return every slot that `key` reads, directly or through others."""
        if key not in self._upstream:
            reads = self.reads.get(key, set())
            self._upstream[key] = reads.union(*map(self._dependencies, reads))
        return self._upstream[key]
