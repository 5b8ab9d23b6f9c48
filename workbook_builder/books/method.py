"""A form's method in a shape that no layout affects, and its fingerprint.

A formula is a tuple of tokens in reverse Polish order, with slot names for cell addresses. The
audit brings a file's formulas to the same shape, so the two can be compared and hashed alike.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TypeAlias

from calc_core.engine.constants import Constant, Lookup, LookupColumn
from calc_core.engine.plan import Plan
from calc_core.engine.value import Expr, Operand, Ref, Span, leaves
from workbook_builder.books.places import CONSTANTS, LOOKUP
from workbook_builder.books.sheet_formulas import linked_key, sheet_formula

Tokens: TypeAlias = tuple[str, ...]
Figures: TypeAlias = tuple[object, ...]


def literal_token(value: object) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).upper()
    return f"{value + 0.0:.15g}" if value == value else '""'


def slot_token(node: str, key: str, whole_column: bool = False) -> str:
    """Spell a reference to a slot. `node` is empty for a slot of the formula's own form."""
    return f"@{node}.{key}{'[*]' if whole_column else ''}"


def span_token(slot_tokens: list[str]) -> str:
    return slot_tokens[0] if len(slot_tokens) == 1 else f"[{' '.join(slot_tokens)}]"


def fingerprint(formulas: Mapping[str, Tokens], figures: Mapping[str, Figures]) -> str:
    """Return a hash of formulas, and of the constants and look-up columns that they use."""
    lines = [f"{key} {' '.join(tokens)}" for key, tokens in formulas.items()]
    for token, values in figures.items():
        lines.append(f"{token} {' '.join(map(literal_token, values))}")
    return hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Method:
    """One form's formulas as tokens, with the constants and look-up tables that they use."""

    formulas: dict[str, Tokens]
    constants: dict[str, Constant]
    lookups: dict[str, Lookup]
    figures: dict[str, Figures]
    """The values behind each token that names a constant or a look-up column."""

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.formulas, self.figures)


@cache
def method_of(plan: Plan) -> Method:
    method = Method({}, {}, {}, {})
    for key, slot in plan.slots.items():
        if slot.role != "formula":
            continue
        tree = sheet_formula(plan, key)
        method.formulas[key] = _tokens(plan, tree)
        for leaf in leaves(tree):
            if isinstance(leaf, Constant):
                method.constants[leaf.name] = leaf
                method.figures[_leaf_token(plan, leaf)] = (leaf.value,)
            elif isinstance(leaf, LookupColumn):
                method.lookups[leaf.table.key] = leaf.table
                entries = leaf.table.entries(leaf.column, plan.system)
                method.figures[_leaf_token(plan, leaf)] = tuple(entries)
    return method


def _tokens(plan: Plan, tree: Operand) -> Tokens:
    backwards, waiting = [], [tree]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Expr):
            backwards.append(f"{part.op}/{len(part.args)}")
            waiting += part.args
        else:
            backwards.append(_leaf_token(plan, part))
    return tuple(reversed(backwards))


def _leaf_token(plan: Plan, leaf: Operand) -> str:
    if isinstance(leaf, Ref):
        return slot_token(leaf.link or "", linked_key(plan, leaf), leaf.column)
    if isinstance(leaf, Span):
        return span_token([_leaf_token(plan, item) for item in leaf.items])
    if isinstance(leaf, Constant):
        return slot_token(CONSTANTS, leaf.name)
    if isinstance(leaf, LookupColumn):
        return slot_token(LOOKUP + leaf.table.key, leaf.column, whole_column=True)
    return literal_token(leaf)
