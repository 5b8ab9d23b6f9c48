"""No formula nests more than half as deep as the 64 levels that Excel allows."""

import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer

from calc_core.engine.functions import first_of
from calc_core.engine.notation import infix
from calc_core.engine.plan import plan_for
from calc_core.engine.units import SYSTEMS
from calc_core.engine.value import Expr, Ref, tracing
from workbook_builder.books.kinds import KINDS
from workbook_builder.books.sheet_formulas import sheet_formula

DEEPEST = 32


def nesting(tree):
    """Count functions within functions in a formula's text. Plain brackets are no level."""
    text = infix(tree, lambda leaf: "A1", {})
    if text.count("(") <= 1:
        return text.count("(")
    depth = deepest = 0
    for token in Tokenizer(f"={text}").items:
        if token.type == Token.FUNC:
            depth += 1 if token.subtype == Token.OPEN else -1
            deepest = max(deepest, depth)
    return deepest


def test_functions_are_levels_and_brackets_are_not():
    a = Ref("a")
    with tracing():
        assert nesting(abs(abs((a + a) * a) + abs(a))) == 2


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("kind", KINDS)
def test_no_formula_nests_deeper_than_32(kind, system):
    plans = {name: plan_for(form, system) for name, form in KINDS[kind].forms().items()}
    depths = {
        (name, key): nesting(sheet_formula(plan, key))
        for name, plan in plans.items()
        for key, slot in plan.slots.items()
        if slot.compute
    }
    assert depths
    assert {slot: depth for slot, depth in depths.items() if depth > DEEPEST} == {}


def as_a_sheet_would(tree, first_true):
    """Work out nested IFs, and fail on testing a condition after the one that holds."""
    if isinstance(tree, Ref):
        assert int(tree.key) <= first_true
        return int(tree.key) == first_true
    if not isinstance(tree, Expr):
        return tree
    first = as_a_sheet_would(tree.args[0], first_true)
    if tree.op == ">":
        return first > tree.args[1]
    assert tree.op == "IF"
    return as_a_sheet_would(tree.args[1 if first else 2], first_true)


@pytest.mark.parametrize("length", [24, 25, 49, 200])
def test_a_long_chain_stops_at_the_first_condition_that_holds(length):
    with tracing():
        tree = first_of([(Ref(str(n)), n) for n in range(length)], length)
    assert nesting(tree) <= DEEPEST
    assert [as_a_sheet_would(tree, n) for n in range(length + 1)] == list(range(length + 1))
