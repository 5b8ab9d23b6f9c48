"""Links forms into a model, and evaluates it by calling their equations on arrays of cases."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TypeAlias

import numpy as np

from calc_core.engine.arithmetic import Array
from calc_core.engine.dates import day_in_text
from calc_core.engine.fields import Choice, Field, Text
from calc_core.engine.form import EACH_MEASURE, Form
from calc_core.engine.message_figures import filled_in
from calc_core.engine.plan import Plan, plan_for
from calc_core.engine.slot_keys import Aspect, FormSlot
from calc_core.engine.slots import Notice
from calc_core.engine.surroundings import Question, Surroundings
from calc_core.engine.units import DATE, System
from calc_core.engine.value import BLANK, Entry, Numbers, Ref, Value, as_numbers


@dataclass(frozen=True)
class Unreadable:
    """Stands for an entry that is neither a number nor text, such as a sheet's error value."""

    shown: str

    def __str__(self) -> str:
        return self.shown


Typed: TypeAlias = float | str | bool | Unreadable
Row: TypeAlias = Mapping[str, Typed]
Entered: TypeAlias = dict[str, Typed]
Entries: TypeAlias = Mapping[str, Sequence[Row]]
"""Holds what was typed, by node: one row for a form, and any number for a table."""


@dataclass(frozen=True)
class Node:
    """A node is one use of a form in a model. `rows` is 1 unless the form is a table."""

    id: str
    form: type[Form]
    rows: int = 1


@dataclass(frozen=True)
class Model:
    """A model is a set of forms that can read each other, in one unit system."""

    nodes: tuple[Node, ...]
    system: System = "us"
    measures: tuple[str, ...] = ()
    """Row n of a table of measures reads the nth of these nodes, or blanks if there is none."""
    surroundings: Surroundings = field(default_factory=Surroundings, compare=False)

    @cached_property
    def by_id(self) -> dict[str, Node]:
        return {node.id: node for node in self.nodes}

    def plan(self, node_id: str) -> Plan:
        return plan_for(self.by_id[node_id].form, self.system)


def _is_number(typed: Typed | None) -> bool:
    return isinstance(typed, int | float) and not isinstance(typed, bool)


def _text_of(typed: Typed | None) -> str:
    """Return the text that a sheet gets from `cell & ""`."""
    if isinstance(typed, str):
        return typed
    if isinstance(typed, bool):
        return str(typed).upper()
    return f"{typed:.15g}" if _is_number(typed) else ""


def is_empty(typed: object) -> bool:
    """Tell whether nothing was typed, or only spaces."""
    return typed is None or (isinstance(typed, str) and not typed.strip(" "))


def as_meant(declared: Field, typed: Typed | None) -> Typed | None:
    """Take spaces for nothing, and a date typed as text in the form 2026-03-01 for that date."""
    if is_empty(typed):
        return None
    day = day_in_text(typed) if declared.unit is DATE and isinstance(typed, str) else None
    return typed if day is None else day


def entry_of(declared: Field, typed: Sequence[Typed | None], shape: tuple[int, ...]) -> Entry:
    """Turn what was typed in one input, in every row and case, into arrays of this `shape`."""
    typed = [as_meant(declared, item) if isinstance(item, str) else item for item in typed]
    if isinstance(declared, Text | Choice):
        data = np.array([_text_of(item) for item in typed], dtype=object)
    else:
        data = np.array([item if _is_number(item) else np.nan for item in typed], dtype=float)
    blank = np.array([item is None for item in typed])
    text = np.array([isinstance(item, str) for item in typed])
    return Entry(data.reshape(shape), blank.reshape(shape), text.reshape(shape))


class Evaluation:
    """Computes the value of each of a model's slots when it is first asked for.

    `entry(node, key)` gives what was typed. With `track_scale`, values carry the size of their
    operands.
    """

    def __init__(
        self, model: Model, entry: Callable[[Node, str], Entry], track_scale: bool = False
    ) -> None:
        self.model = model
        self._entry = entry
        self._track_scale = track_scale
        self._known: dict[tuple[str, str], Numbers] = {}
        self._asking: set[tuple[str, str]] = set()
        """The known slots that depend on the model's surroundings."""
        self._asks = 0
        """How often the surroundings, or one of those slots, have been read."""
        self._raised: dict[str, dict[int, dict[int, list[Notice]]]] = {}

    @classmethod
    def of(cls, model: Model, cases: Sequence[Entries], track_scale: bool = False) -> Evaluation:
        """Evaluate a model for several cases at once."""

        def entry(node: Node, key: str) -> Entry:
            tables = [case.get(node.id, ()) for case in cases]
            typed = [
                table[row].get(key) if row < len(table) else None
                for row in range(node.rows)
                for table in tables
            ]
            shape = (node.rows, len(cases)) if node.form.is_table else (len(cases),)
            return entry_of(model.plan(node.id).fields[key], typed, shape)

        return cls(model, entry, track_scale)

    @cached_property
    def scaled(self) -> Evaluation:
        """Return this evaluation with `track_scale` on, which takes twice as long."""
        return self if self._track_scale else Evaluation(self.model, self._entry, True)

    def within(self, surroundings: Surroundings) -> Evaluation:
        """Return this evaluation in other surroundings, keeping the values that ignore them."""
        model = replace(self.model, surroundings=surroundings)
        moved = Evaluation(model, self._entry, self._track_scale)
        moved._known = {slot: v for slot, v in self._known.items() if slot not in self._asking}
        return moved

    def answer(self, question: Question, node_id: str, row: int) -> float | str | bool:
        """Answer an equation's question about where the model lies in a workbook."""
        self._asks += 1
        return self.model.surroundings.answer(question, node_id, row)

    def get(self, node_id: str, key: str) -> Numbers:
        """Return a slot's values in every row and case, as arrays that broadcast."""
        slot = (node_id, key)
        known = self._known.get(slot)
        if known is None:
            resolved, asks = self.model.plan(node_id).resolve(key), self._asks
            known = self._compute(node_id, key) if resolved == key else self.get(node_id, resolved)
            self._known[slot] = known
            if self._asks > asks:
                self._asking.add(slot)
        elif slot in self._asking:
            self._asks += 1
        return known

    def grid(self, node_id: str, key: str, cases: int) -> Array:
        """Return a slot's values by row and case."""
        return np.broadcast_to(self.get(node_id, key).data, (self.model.by_id[node_id].rows, cases))

    def rows(self, node_id: str, key: str) -> list[float | str | bool]:
        """Return a slot's value in each row, for a single case."""
        values: list[float | str | bool] = self.get(node_id, key).data.reshape(-1).tolist()
        return values * (self.model.by_id[node_id].rows // len(values))

    def value(self, node_id: str, key: str, row: int = 0, case: int = 0) -> float | str | None:
        """Return one value, or None for a blank."""
        data = np.atleast_2d(self.get(node_id, key).data)
        item = data[min(row, data.shape[0] - 1), min(case, data.shape[1] - 1)]
        if isinstance(item, str):
            return item or None
        return None if item != item else float(item)

    def notices(self, node_id: str, row: int = 0, case: int = 0) -> list[Notice]:
        """Return the messages that are raised in one row, errors first."""
        plan = self.model.plan(node_id)
        raised = [n for n in plan.notices if self.value(node_id, n.flag, row, case) == n.code]
        return [self._filled_in(n, node_id, row, case) for n in drop_duplicate_messages(raised)]

    def raised(self, node_id: str, case: int = 0) -> list[tuple[int, Notice]]:
        """Return each row number with a message raised in it, skipping rows not started."""
        if node_id not in self._raised:
            self._raised[node_id] = self._all_raised(node_id)
        by_row = self._raised[node_id].get(case, {})
        return [
            (row, self._filled_in(notice, node_id, row, case))
            for row in sorted(by_row)
            for notice in drop_duplicate_messages(by_row[row])
        ]

    def _filled_in(self, notice: Notice, node_id: str, row: int, case: int) -> Notice:
        plan, read = self.model.plan(node_id), partial(self.value, node_id, row=row, case=case)
        return replace(notice, text=filled_in(notice.text, plan.fields, plan.system, read))

    def _all_raised(self, node_id: str) -> dict[int, dict[int, list[Notice]]]:
        by_case: dict[int, dict[int, list[Notice]]] = {}
        for notice in self.model.plan(node_id).notices:
            started = np.atleast_2d(self.get(node_id, FormSlot.STARTED).data) > 0
            is_raised = started & (self.get(node_id, notice.flag).data == notice.code)
            for row, case in zip(*np.nonzero(is_raised), strict=True):
                by_case.setdefault(int(case), {}).setdefault(int(row), []).append(notice)
        return by_case

    def _compute(self, node_id: str, key: str) -> Numbers:
        node, plan = self.model.by_id[node_id], self.model.plan(node_id)
        role = plan.slots[key].role
        if role == "number":
            return Numbers(np.arange(1.0, node.rows + 1).reshape(-1, 1))
        if role == "typed":
            entry = self._entry(node, Aspect.TYPED.owner_of(key))
            if self._track_scale and entry.data.dtype.kind == "f":
                entry.scale = np.abs(entry.data)
            return entry
        slot = plan.slots[key]
        if slot.gate and not self.get(node_id, slot.gate).data.any():
            return as_numbers(slot.when_closed)
        with np.errstate(all="ignore"):  # both branches are computed; only one need be valid
            result = as_numbers(plan.value(key, _NodeScope(self, node, plan)))
        data = result.data
        if data.dtype.kind == "f" and np.isinf(data).any():
            data = np.where(np.isinf(data), np.nan, data)
        return Numbers(data, result.scale)


def drop_duplicate_messages(raised: Sequence[Notice]) -> list[Notice]:
    """Put errors first, and drop what the measure column only repeats from the baseline."""
    first: dict[str, Notice] = {}
    for notice in sorted(raised, key=lambda notice: notice.level != "error"):
        is_check = Aspect.CHECK.matches(notice.flag)
        first.setdefault(notice.flag.removeprefix("new_") if is_check else notice.flag, notice)
    return list(first.values())


@dataclass
class _NodeScope:
    """Answers the reads of one node's equations with computed values."""

    evaluation: Evaluation
    node: Node
    plan: Plan

    @property
    def system(self) -> System:
        return self.plan.system

    def has_twin(self, key: str) -> bool:
        return self.plan.has_twin(key)

    def ask(self, question: Question) -> Value:
        model = self.evaluation.model
        node = model.by_id[question.link or self.node.id]
        by_row = question.about == "address" and node.form.is_table
        rows = range(node.rows if by_row else 1)
        answers = [self.evaluation.answer(question, node.id, row) for row in rows]
        data = np.array(answers, dtype=object if question.about == "address" else None)
        return Numbers(data.reshape(-1, 1) if by_row else data)

    def get(self, ref: Ref) -> Value:
        evaluation = self.evaluation
        if not (ref.link or ref.column):
            return evaluation.get(self.node.id, ref.key)
        if ref.link == EACH_MEASURE:
            model, blank = evaluation.model, as_numbers(BLANK)
            nodes = [*model.measures, *[""] * (self.node.rows - len(model.measures))]
            parts = [evaluation.get(n, ref.key) if n in model.by_id else blank for n in nodes]
            return _reshaped(parts, lambda arrays: np.vstack(np.broadcast_arrays(*arrays)))
        target = evaluation.model.by_id[ref.link or self.node.id]
        value = evaluation.get(target.id, ref.key)
        if not ref.column and self.node.form.is_table and target.rows > self.node.rows:
            return _reshaped([value], lambda arrays: arrays[0][: self.node.rows])
        if not ref.column:
            return value

        def as_column(arrays: list[Array]) -> Array:
            rows = np.broadcast_to(arrays[0], (target.rows, arrays[0].shape[1]))
            return rows[:, None, :]

        return _reshaped([value], as_column)


def _reshaped(parts: list[Numbers], shape: Callable[[list[Array]], Array]) -> Numbers:
    data = shape([np.atleast_2d(part.data) for part in parts])
    if all(part.scale is None for part in parts):
        return Numbers(data)
    scales = [np.atleast_2d(0.0 if part.scale is None else part.scale) for part in parts]
    return Numbers(data, shape(scales))
