"""No text that a formula builds depends on the system's decimal separator."""

import pytest
from support import ROOT, Editor

from calc_core.engine.form import EACH_MEASURE
from calc_core.engine.functions import AS_TEXT, number
from calc_core.engine.text import figure_text, joined
from calc_core.engine.units import SYSTEMS
from calc_core.engine.value import Expr, Ref, Value, tracing
from workbook_builder.audit.auditor import Options
from workbook_builder.audit.batches import audit_files
from workbook_builder.audit.formulas.parity import stale_values
from workbook_builder.audit.releases.samples import sample_book
from workbook_builder.books.kinds import KINDS
from workbook_builder.books.parts import forms_by_kind

TAKE_TEXT = {"&": 2, "EXACT": 2, "FIND": 2, "HYPERLINK": 2, "SUBSTITUTE": 3}
TAKE_TEXT |= dict.fromkeys(("LEN", "LOWER", "MID", "UPPER"), 1)
"""How many of a function's first arguments a sheet turns into text."""
TEXT_OR_WHOLE = {*TAKE_TEXT, "ADDRESS", "CHAR", "INT", AS_TEXT} - {"EXACT"}
PASS_ON = {"IF": slice(1, None), "INDEX": slice(1)}
PASS_ON |= dict.fromkeys(("IFERROR", "+", "-", "*"), slice(None))


class Formulas:
    """Finds where a model's formulas could turn a fraction into text."""

    def __init__(self, model):
        self.model, self.known = model, {}

    def is_safe(self, tree, node):
        """Tell whether a value is surely text or a whole number."""
        if isinstance(tree, Ref):
            nodes = self.model.measures if tree.link == EACH_MEASURE else [tree.link or node]
            return all(self.slot_is_safe(n, tree.key) for n in nodes if n in self.model.by_id)
        if not isinstance(tree, Expr):
            if isinstance(tree, Value):  # a constant, or a column of a look-up table
                return getattr(tree, "column", None) == "name"
            return isinstance(tree, str) or float(tree).is_integer()
        if tree.op in PASS_ON:
            return all(self.is_safe(each, node) for each in tree.args[PASS_ON[tree.op]])
        return tree.op in TEXT_OR_WHOLE

    def slot_is_safe(self, node, key):
        plan = self.model.plan(node)
        key = plan.resolve(key)
        if (node, key) not in self.known:
            slot = plan.slots[key]
            self.known[node, key] = slot.role == "number" or (
                slot.role == "formula" and self.is_safe(plan.formula(key), node)
            )
        return self.known[node, key]

    def joins_a_fraction(self, tree, node):
        if not isinstance(tree, Expr):
            return False
        as_text = tree.args[: TAKE_TEXT.get(tree.op, 0)]
        return (
            tree.op in ("TEXT", "FIXED", "DOLLAR")
            or not all(self.is_safe(each, node) for each in as_text)
            or any(self.joins_a_fraction(each, node) for each in tree.args)
        )


def model_of(kind, system):
    return sample_book(kind, system, frozenset(forms_by_kind())).model


@pytest.mark.parametrize("system", ["us", pytest.param("si", marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", KINDS)
def test_no_formula_joins_a_fraction_to_text(kind, system):
    model = model_of(kind, system)
    formulas = Formulas(model)
    trees = {
        (node.id, key): model.plan(node.id).formula(key)
        for node in model.nodes
        for key, slot in model.plan(node.id).slots.items()
        if slot.compute
    }
    assert trees
    assert [slot for slot, tree in trees.items() if formulas.joins_a_fraction(tree, slot[0])] == []


def test_a_fraction_joined_to_text_would_be_found():
    formulas, rate = Formulas(model_of("savings", SYSTEMS[0])), Ref("incentive_rate")
    with tracing():
        assert formulas.joins_a_fraction(joined("Rate: ", rate), "terms")
        assert not formulas.joins_a_fraction(joined("Rate: ", figure_text(rate)), "terms")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *((0, "0"), (1.25, "1.25"), (0.05, "0.05"), (100, "100"), (10.1, "10.1")),
        *((0.001, "0.001"), (0.9996, "1"), (-2.5, "-2.5"), (250_000.1234, "250000.123")),
    ],
)
def test_a_figure_is_written_without_its_last_zeros(value, text):
    assert figure_text(number(value)).data.item() == text


def test_a_released_format_saved_with_a_decimal_comma_passes(tmp_path):
    editor = Editor(ROOT / "tests" / "fixtures" / "format_2.xlsx")
    path = editor.type("terms", incentive_rate=1.25).save(tmp_path / "a.xlsx")
    (subject,) = audit_files([path], Options(judge_display=False))
    cell = subject.found.placement["application", "departures", 0]
    assert "1.25" in subject.shown(cell)

    def is_stale(rate):
        subject.found.grid.values[cell] = subject.shown(cell).replace("1.25", rate)
        return cell in stale_values(subject.found, subject.outcome[0], 0, None)

    assert (is_stale("1,25"), is_stale("1,35")) == (False, True)
