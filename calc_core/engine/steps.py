"""The fast evaluator: a calculator's traced equations as one list of steps, run by one loop.

The list does the same arithmetic as the equations, in the same order, but does nothing twice.
`one_case` gives the loop floats, and `many_cases` gives it arrays. Workbooks and their audit never
use it: `model` calls the equations, so that a fault in tracing shows there as a difference.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cache, partial, reduce
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from calc_core.engine.arithmetic import OPERATIONS, Array
from calc_core.engine.functions import AS_DAY, AS_TEXT
from calc_core.engine.plan import Plan
from calc_core.engine.slot_keys import Aspect
from calc_core.engine.units import Unit
from calc_core.engine.value import Expr, Operand, Ref, Span, as_numbers, tracing

_PARTS_OF_AN_ENTRY = {"ISBLANK": "blank", "ISTEXT": "text", AS_DAY: "data", AS_TEXT: "data"}
_GIVES_TRUE_OR_FALSE = ("<", "<=", ">", ">=", "=", "<>", "AND", "OR", "NOT", "ISNUMBER")
_REDUCES_A_COLUMN = ("MIN", "MAX", "SUM", "COUNT", "SUMPRODUCT", "INDEX", "LARGE")


def _finite(values: Array) -> Array:
    if values.dtype.kind == "f" and np.isinf(values).any():
        return np.where(np.isinf(values), np.nan, values)
    return values


def _largest(*values: Array) -> Array:
    largest = reduce(np.fmax, sorted(values, key=np.size))
    return np.where(np.isnan(largest), 0.0, largest)


_OPERATIONS: dict[str, Callable[..., Any]] = OPERATIONS | {
    "finite": _finite,
    "largest": _largest,
    "span": lambda *items: np.stack(np.broadcast_arrays(*map(np.atleast_2d, items))),
}


class Step(NamedTuple):
    """One operation, which puts at position `target` the result of `op` on the values at `args`.

    Only a conversion has a `unit`. `reads_column` says that an argument is a whole column.
    """

    target: int
    op: str
    args: tuple[int, ...]
    unit: Unit | None
    reads_column: bool = False

    @property
    def function(self) -> Callable[..., Any]:
        """Return the operation as a function of arrays."""
        if self.unit:
            return partial(getattr(self.unit, self.op), system="si")
        return _OPERATIONS[self.op]


class Steps:
    """The operations that calculate the slots `keys` of a form with no links to other forms.

    Each constant, entry and result has a position in one list of `size` values.
    """

    def __init__(self, plan: Plan, keys: Iterable[str]) -> None:
        self.steps: list[Step] = []
        self.constants: dict[int, Array] = {}
        self.entries: dict[int, tuple[str, str]] = {}
        """Each position has an input's key and a part of its `Entry`: data, blank or text."""
        self._plan = plan
        self._positions: dict[Hashable, int] = {}
        self._slots: dict[str, int] = {}
        self._trees: dict[Expr, int] = {}
        self._finite: set[int] = set()  # these need no step that turns an overflow into a blank
        self._columns: set[int] = set()
        self.outputs = {key: self._slot(key) for key in keys}
        self.size = len(self._positions)

    def _position(self, identity: Hashable) -> int:
        return self._positions.setdefault(identity, len(self._positions))

    def _entry(self, slot: str, part: str) -> int:
        entry = (Aspect.TYPED.owner_of(self._plan.resolve(slot)), part)
        position = self._position(entry)
        self.entries[position] = entry
        self._finite.add(position)
        return position

    def _slot(self, key: str) -> int:
        key = self._plan.resolve(key)
        if key not in self._slots:
            if self._plan.slots[key].role == "typed":
                return self._entry(key, "data")
            with tracing():
                tree = self._plan.value(key, self._plan)
            value = self._tree(tree)
            self._slots[key] = value if value in self._finite else self._step("finite", (value,))
        return self._slots[key]

    def _tree(self, tree: Operand) -> int:
        if isinstance(tree, Ref):
            return self._slot(tree.key)
        if isinstance(tree, Span):
            return self._step("span", tuple(map(self._tree, tree.items)))
        if not isinstance(tree, Expr):
            data = as_numbers(tree).data
            position = self._position(repr(data.tolist()))
            self.constants[position] = data
            if data.ndim == 3:
                self._columns.add(position)
            self._finite.add(position)
            return position
        if tree not in self._trees:
            self._trees[tree] = self._operation(tree.op, tree.args)
        return self._trees[tree]

    def _operation(self, op: str, args: tuple[Any, ...]) -> int:
        if op in _PARTS_OF_AN_ENTRY:
            parts = tuple(self._entry(each.key, _PARTS_OF_AN_ENTRY[op]) for each in args)
            return reduce(lambda left, right: self._step("AND", (left, right)), parts)
        if op in ("to_us", "from_us"):
            return self._step(op, (self._tree(args[0]),), args[1])
        if op == "MAX" and isinstance(args[0], Span):  # a gate, which needs no stack of arrays
            return self._step("largest", tuple(map(self._tree, args[0].items)))
        return self._step(op, tuple(map(self._tree, args)))

    def _step(self, op: str, args: tuple[int, ...], unit: Unit | None = None) -> int:
        is_new = (op, args, unit) not in self._positions
        target = self._position((op, args, unit))
        if is_new:
            reads_column = not self._columns.isdisjoint(args)
            self.steps.append(Step(target, op, args, unit, reads_column))
            if op == "span" or (reads_column and op not in _REDUCES_A_COLUMN):
                self._columns.add(target)
            chooses_finite = op == "IF" and self._finite.issuperset(args[1:])
            if chooses_finite or op in ("finite", *_GIVES_TRUE_OR_FALSE):
                self._finite.add(target)
        return target


@cache
def steps_of(plan: Plan) -> Steps:
    """Return the steps for every value of a result, and every flag that raises a message."""
    keys = [key for key, field in plan.fields.items() if not field.internal]
    return Steps(plan, [*keys, *(notice.flag for notice in plan.notices)])


Instruction: TypeAlias = tuple[int, Callable[..., Any], Callable[[list[Any]], Any]]
"""A step that is ready to run has a target, a function, and a reader of its arguments."""


def instruction(target: int, function: Callable[..., Any], args: tuple[int, ...]) -> Instruction:
    """Make the instruction that puts at `target` the `function` of the values at `args`."""
    if len(args) == 1:  # for one position, `itemgetter` would give a bare value and no sequence
        return target, function, itemgetter(slice(args[0], args[0] + 1))
    return target, function, itemgetter(*args)


def run_instructions(instructions: Iterable[Instruction], values: list[Any]) -> None:
    """Fill in `values`, which holds only constants and entries at first."""
    with np.errstate(all="ignore"):  # both branches are computed; only one need be valid
        for target, function, read_arguments in instructions:
            values[target] = function(*read_arguments(values))
