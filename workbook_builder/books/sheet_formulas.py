"""Spells out how a sheet reads a typed cell, which may hold only spaces, or a date as text.

Python sorts that out as it takes an entry in. A sheet must do it in each formula that reads one.
"""

from functools import cache, reduce

from calc_core.calculators import WORKPAPER_SIX
from calc_core.engine.form import EACH_MEASURE
from calc_core.engine.functions import (
    AS_DAY,
    AS_TEXT,
    equals,
    first_of,
    given,
    is_text,
    join_text,
    where,
)
from calc_core.engine.plan import Plan, plan_for
from calc_core.engine.text import joined, part_of, replaced
from calc_core.engine.value import BLANK, Expr, Operand, Ref, Value, apply, tracing
from workbook_builder.books.parts import MEASURE, forms_by_kind

_TAKE_TEXT_FOR_NO_NUMBER = {"ISNUMBER", "SUM", "COUNT"}
_Slots = frozenset[tuple[str | None, str]]


def _plan_reached(plan: Plan, ref: Ref) -> Plan:
    if not ref.link:
        return plan
    # The lines that a table takes from each measure are the same in all of them.
    kind = MEASURE + WORKPAPER_SIX[0].key if ref.link == EACH_MEASURE else ref.link
    return plan_for(forms_by_kind()[kind], plan.system)


def linked_key(plan: Plan, ref: Ref) -> str:
    """Return the slot that a reference reaches, once aliases are followed."""
    return _plan_reached(plan, ref).resolve(ref.key)


@cache
def sheet_formula(plan: Plan, key: str) -> Operand:
    """Return a formula slot's tree, as a sheet holds it."""
    tree = plan.formula(key)
    with tracing():
        return _spelled(plan, tree, frozenset())


def _spelled(plan: Plan, tree: Operand, numbers: _Slots) -> Operand:
    """Rewrite a tree, inside an IF that has found the entries `numbers` to be numbers."""
    if isinstance(tree, Ref):
        is_safe = tree.column or (tree.link, tree.key) in numbers
        # SUM makes a space 0, as an empty cell is. Bare, it would rank above any number.
        is_in_doubt = not is_safe and _plan_reached(plan, tree).is_optional_alias(tree.key)
        return Expr("SUM", (tree,)) if is_in_doubt else tree
    if not isinstance(tree, Expr):
        return tree
    op, args = tree.op, tree.args
    if op == "ISBLANK":
        return _are_blank(args)
    if op == AS_DAY:
        return _day_number(args[0])
    if op == AS_TEXT:
        return _text(args[0])
    if op in _TAKE_TEXT_FOR_NO_NUMBER and isinstance(args[0], Ref):
        return tree
    if_true = numbers | _found_numbers(args[0]) if op == "IF" else numbers
    known = (if_true if position == 1 else numbers for position in range(len(args)))
    return Expr(op, tuple(map(_spelled, [plan] * len(args), args, known)))


def _found_numbers(condition: Operand) -> _Slots:
    """Return the slots that are numbers if `condition` holds."""
    if isinstance(condition, Expr) and condition.op == "AND":
        return frozenset().union(*map(_found_numbers, condition.args))
    if isinstance(condition, Expr) and condition.op == "ISNUMBER":
        return frozenset((ref.link, ref.key) for ref in condition.args if isinstance(ref, Ref))
    return frozenset()


def _are_blank(entries: tuple[Value, ...]) -> Value:
    """Tell whether cells hold nothing but spaces. An error value is something."""
    return equals(apply("IFERROR", replaced(reduce(join_text, entries), " ", ""), "?"), "")


def _text(entry: Value) -> Value:
    """Return an entry as the same text on every system, whatever its decimal sign or language."""
    tests: list[tuple[Value, Operand]] = [
        (equals(replaced(entry, " ", ""), ""), ""),
        (is_text(entry), entry),
        (given(entry), replaced(entry, ",", ".")),
    ]
    return apply("IFERROR", first_of(tests, where(entry, "TRUE", "FALSE")), "")


def _day_number(entry: Value) -> Value:
    """Return a date, even one that is text in the form 2026-03-01, or else a blank."""
    day = apply("DATE", part_of(entry, 1, 4), part_of(entry, 6, 2), part_of(entry, 9, 2))
    month, of_month = (part_of(100 + apply(part, day), 2, 2) for part in ("MONTH", "DAY"))
    # DATE takes 30 February for 2 March, so the date is written back and compared.
    is_as_typed = equals(
        joined(apply("YEAR", day), "-", month, "-", of_month), replaced(entry, " ", "")
    )
    from_text = apply("IFERROR", where(is_as_typed, day, BLANK), BLANK)
    return where(is_text(entry), from_text, where(given(entry), entry, BLANK))
