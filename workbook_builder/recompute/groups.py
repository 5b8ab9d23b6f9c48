"""Runs the steps of one shape for a group of formulas, over many cases at once.

What is the same for every formula or every case is worked out once. A branch of IF that none of
them takes is skipped, so a calculator that is not in use costs next to nothing.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, TypeAlias

import numpy as np

from workbook_builder.recompute.calls import Ids, Values
from workbook_builder.recompute.shapes import Call, Operand, Step, steps_of

IdsOrOne: TypeAlias = Ids | int
"""An array of ids, or a single id where every formula and case has the same value."""
_IF = Call("IF", 3)
_FEW = 100  # ids, up to which plain Python is quicker than NumPy


@dataclass
class Group:
    """Formulas of one shape, none of which depends on another, so that they can run together."""

    shape: str
    targets: list[int]
    operands: list[IdsOrOne]
    """For each reference, the one cell that all read, or its cells by formula, row and column."""
    positions: dict[int, list[float]]
    """The answer for each formula, by step, to the calls of ROW, COLUMN, SHEET and SHEETS."""

    def in_pieces(self, most_elements: int) -> Iterator[tuple["Group", int]]:
        """Yield its formulas, a few at a time if need be, with how many cases to run at once."""
        widest = max([1, *[o.size // len(o) for o in self.operands if not isinstance(o, int)]])
        at_once = max(1, most_elements // widest)
        if at_once >= len(self.targets):
            yield self, at_once // len(self.targets)
            return
        for start in range(0, len(self.targets), at_once):
            some = slice(start, start + at_once)
            operands = [o if isinstance(o, int) or len(o) == 1 else o[some] for o in self.operands]
            positions = {step: answers[some] for step, answers in self.positions.items()}
            yield Group(self.shape, self.targets[some], operands, positions), 1

    def as_data(self) -> tuple[Any, ...]:
        arrays = [o if isinstance(o, int) else (o.shape, o.tobytes()) for o in self.operands]
        return self.shape, self.targets, arrays, self.positions

    @classmethod
    def from_data(cls, data: tuple[Any, ...]) -> "Group":
        shape, targets, arrays, positions = data
        operands = [o if isinstance(o, int) else np.ndarray(o[0], np.int64, o[1]) for o in arrays]
        return cls(shape, targets, operands, positions)


@lru_cache(maxsize=20_000)
def _branches(shape: str) -> dict[int, tuple[int, int]]:
    """Find the branches of each IF, so that one that is not taken can be skipped.

    The key is a branch's first step. The value is 1 for "then" or 2 for "else", and the step that
    follows the branch.
    """
    starts: list[int] = []
    branches = {}
    for number, step in enumerate(steps_of(shape)):
        if not (type(step) is Call and step.arity):
            starts.append(number)
            continue
        if step == _IF:
            branches[starts[-2]], branches[starts[-1]] = (1, starts[-1]), (2, number)
        del starts[len(starts) - step.arity + 1 :]
    return branches


def _collapsed(ids: Ids) -> IdsOrOne:
    """Drop the repeats, where all the cases or all the formulas have the same ids."""
    if ids.shape[2:] == (1, 1) and ids.size <= _FEW:
        if len(distinct := set(ids.ravel().tolist())) == 1:
            return int(distinct.pop())
        if 1 in ids.shape[:2]:
            return ids
    if ids.shape[1] > 1 and (ids == ids[:, :1]).all():
        ids = ids[:, :1]
    if ids.shape[0] > 1 and (ids == ids[:1]).all():
        ids = ids[:1]
    return int(ids.item()) if ids.size == 1 else ids


def _as_array(ids: IdsOrOne) -> Ids:
    return np.array(ids, ndmin=4) if isinstance(ids, int) else ids


class Runner:
    """Fills in `ids`, which has a row for each cell and a column for each case."""

    def __init__(self, values: Values, ids: Ids) -> None:
        self.values, self.ids = values, ids
        self._results: dict[tuple[object, ...], int] = {}
        self._branch_ids: list[IdsOrOne] = [*values.ids_of(["then", "else"])]
        self._branch_of = cache(self._ask_if)
        self._last_condition: tuple[IdsOrOne, IdsOrOne] = (0, 0)

    def run(self, group: Group, cases: slice) -> None:
        """Evaluate a group's formulas for some of the cases, and store the results in `ids`."""
        steps, branches, ids = steps_of(group.shape), _branches(group.shape), self.ids[:, cases]
        stack: list[IdsOrOne] = []
        literal: list[bool] = []
        number = 0
        while number < len(steps):
            step: Step = steps[number]
            if number in branches and self._is_branch_skipped(stack, branches[number][0]):
                number = branches[number][1]
                stack.append(self.values.zero)
                literal.append(True)
                continue
            if type(step) is Call:
                first = len(stack) - step.arity
                if number in group.positions:
                    answers = self.values.ids_of(group.positions[number])
                    result = _collapsed(np.array(answers).reshape(-1, 1, 1, 1))
                else:
                    result = self._call(step, stack[first:], literal[first:])
                stack[first:], literal[first:] = [result], [False]
            elif type(step) is Operand:
                stack.append(_operand_ids(ids, group.operands[step.position]))
                literal.append(False)
            else:
                stack.append(self.values.ids_of(step)[0])
                literal.append(True)
            number += 1
        shown = self._zero_for_blank(stack[0])  # a sheet shows =A1 of a blank as 0
        if _is_range(shown):  # which of its cells a sheet shows depends on the program
            shown = self.values.error
        ids[group.targets] = shown if isinstance(shown, int) else shown[:, :, 0, 0]

    def _is_branch_skipped(self, stack: list[IdsOrOne], branch: int) -> bool:
        """Tell whether every formula and case takes the other branch of the IF on the stack."""
        taken = self._branch_taken(stack[-branch])
        return isinstance(taken, int) and taken == self._branch_ids[2 - branch]

    def _branch_taken(self, condition: IdsOrOne) -> IdsOrOne:
        """Ask the package's own IF for the id of "then", "else" or an error value."""
        if isinstance(condition, int):
            return self._branch_of(condition)
        if condition is not self._last_condition[0]:  # an IF asks three times
            ids = condition.ravel()
            ids, places = np.unique(ids, return_inverse=True) if ids.size > _FEW else (ids, ...)
            taken = np.array(list(map(self._branch_of, ids.tolist())))[places]
            self._last_condition = condition, _collapsed(taken.reshape(condition.shape))
        return self._last_condition[1]

    def _ask_if(self, condition: int) -> IdsOrOne:
        return self._apply_cached(_IF, [condition, *self._branch_ids], [False, True, True])

    def _call(self, call: Call, arguments: list[IdsOrOne], literal: list[bool]) -> IdsOrOne:
        if call.name == "HYPERLINK":
            return arguments[-1]
        if call != _IF or any(map(_is_range, arguments)):
            return self._apply_cached(call, arguments, literal)
        taken, (then, otherwise) = self._branch_taken(arguments[0]), self._branch_ids
        if isinstance(taken, int):
            chosen = {then: arguments[1], otherwise: arguments[2]}.get(taken, taken)
        else:
            others = np.where(taken == otherwise, arguments[2], taken)
            chosen = _collapsed(np.where(taken == then, arguments[1], others))
        return self._zero_for_blank(chosen)

    def _apply_cached(self, call: Call, arguments: list[IdsOrOne], literal: list[bool]) -> IdsOrOne:
        if np.ndarray in map(type, arguments):
            return _collapsed(self.values.apply(call, list(map(_as_array, arguments)), literal))
        key = (call.name, *arguments, *literal)
        if key not in self._results:
            result = self.values.apply(call, list(map(_as_array, arguments)), literal)
            self._results[key] = int(result.item())
        return self._results[key]

    def _zero_for_blank(self, ids: IdsOrOne) -> IdsOrOne:
        blank, zero = self.values.blank, self.values.zero
        if isinstance(ids, int):
            return zero if ids == blank else ids
        return np.where(ids == blank, zero, ids)


def _is_range(ids: IdsOrOne) -> bool:
    return not isinstance(ids, int) and ids.shape[2:] != (1, 1)


def _operand_ids(ids: Ids, operand: IdsOrOne) -> IdsOrOne:
    if not isinstance(operand, int):
        return _collapsed(ids[operand].transpose(0, 3, 1, 2))
    if ids.shape[1] == 1:
        return int(ids[operand, 0])
    return _collapsed(ids[operand].reshape(1, -1, 1, 1))
