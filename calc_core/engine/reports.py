"""The slots that gather a form's messages, for its printed page and for the reviewer's list."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from calc_core.engine.fields import Check
from calc_core.engine.form import Form, Scope
from calc_core.engine.functions import any_of, differs, first_of, given, only_where, where
from calc_core.engine.slot_keys import Aspect, FormSlot, RowSlot
from calc_core.engine.slots import Slot, SlotSet
from calc_core.engine.text import (
    first_line,
    from_line,
    joined,
    length,
    line_count,
    new_line,
    part_of,
    position,
    replaced,
)
from calc_core.engine.units import WORDS, fill_quantities
from calc_core.engine.value import BLANK, Operand, Ref, Value

APPROVED = "Approved by "
_NOTES, _LONGEST_IN_ITS_CELL = "notes", 55  # characters
_GRAVEST_FIRST = ("Error", "Enter", "Choose", "Give", "Not ready", "Approval")
"""How messages start, after their line's label."""
_Item: TypeAlias = tuple[Value, Callable[[], Value], str]
"""A line of the report: whether it stands, what makes its text, and its field."""


def _cell_of(plan: SlotSet, key: str) -> str:
    return Aspect.TYPED.of(key) if plan.fields[key].typed else key


def add_to(plan: SlotSet, keys: list[str]) -> None:
    """`keys` are the lines that can have a message beside them."""
    keys = sorted(keys, key=[*plan.form.page_keys(), *plan.fields].index)

    def items(scope: Scope) -> list[_Item]:
        form, found = plan.form(scope), list[_Item]()
        for key in keys:
            message = scope.get(Ref(Aspect.MESSAGE.of(key)))
            text = partial(joined, f"{plan.fields[key].label}. ", message)
            found.append((differs(message, ""), text, key))
        for flag, check in plan.approvals.items():
            text = partial(_approved, plan, form, check)
            found.append((scope.get(Ref(flag)) < 0, text, str(check.key)))
        return found + _long_reason(plan, scope)

    def lines(scope: Scope, text_of: Callable[[_Item], Value]) -> Value:
        def line(item: _Item) -> Value:
            return only_where(item[0], lambda: joined(text_of(item), new_line()), "")

        return only_where(
            plan.form(scope).started > 0, lambda: joined(*map(line, items(scope))), ""
        )

    def report(scope: Scope) -> Value:
        return lines(scope, lambda item: item[1]())

    def cells(scope: Scope) -> Value:
        at = plan.form(scope).address_of
        return lines(scope, lambda item: joined("!", at(_cell_of(plan, item[2]))))

    def remark(scope: Scope) -> Operand:
        notes = [
            (scope.get(Ref(each.flag)) > 0, f"{plan.fields[each.key].label}: {each.text}")
            for each in plan.notices
            if each.is_override
        ]
        return first_of([*plan.form(scope).remarks(), *notes], "")

    def gravest(scope: Scope) -> Value:
        report = plan.form(scope).report
        places = [position(report, f". {word}") for word in _GRAVEST_FIRST]
        start = first_of([(given(place), place) for place in places], 1)
        return line_count(part_of(report, 1, start)) + 1

    def first_message(scope: Scope) -> Value:
        form = plan.form(scope)
        message = first_line(from_line(form.report, scope.get(Ref(FormSlot.GRAVEST_LINE))))
        return first_of([*form.remarks(), (differs(form.report, ""), message)], "")

    plan.add(Slot(FormSlot.REPORT, "Messages", "formula", WORDS, report))
    if plan.form.in_project:
        plan.add(Slot(FormSlot.REPORT_CELLS, "Cells of the messages", "formula", WORDS, cells))
    if plan.form.answers():
        note = "Errors come first, then what holds the application up."
        plan.add(
            Slot(
                FormSlot.GRAVEST_LINE,
                "Line of the first message",
                "formula",
                compute=gravest,
                note=note,
            )
        )
        plan.add(Slot(FormSlot.REMARK, "First message", "formula", WORDS, first_message))
    elif plan.form.in_project or any(notice.is_override for notice in plan.notices):
        plan.add(Slot(FormSlot.REMARK, "Remark on the status", "formula", WORDS, remark))


def _long_reason(plan: SlotSet, scope: Scope) -> list[_Item]:
    """Return the line that prints an approval's reason, where its own cell may cut it off."""
    flags = [flag for flag, check in plan.approvals.items() if check.needs_reason]
    if not flags:
        return []
    notes, is_approved = scope.get(Ref(_NOTES)), any_of([scope.get(Ref(f)) < 0 for f in flags])
    text = partial(
        joined, f"{plan.fields[_NOTES].label}. In full: ", replaced(notes, new_line(), " ")
    )
    return [(is_approved & (length(notes) > _LONGEST_IN_ITS_CELL), text, _NOTES)]


def _approved(plan: SlotSet, form: Form, check: Check) -> Value:
    what = f"{plan.fields[str(check.key)].label}. {fill_quantities(check.text, plan.system)} "
    return joined(what, APPROVED, form.approver_name(check), ".")


def add_to_table(plan: SlotSet) -> None:
    first = _cell_of(plan, (plan.form.page_keys() or list(plan.fields))[0])

    def has_message(scope: Scope) -> Value:
        return differs(scope.get(Ref(RowSlot.MESSAGE)), "")

    def flagged(scope: Scope) -> Value:
        return where(has_message(scope), plan.form(scope).number, BLANK)

    def cell(scope: Scope) -> Value:
        return where(has_message(scope), plan.form(scope).address_of(first), "")

    plan.add(Slot(RowSlot.FLAGGED, "No., if it has a message", "formula", compute=flagged))
    plan.add(Slot(RowSlot.MESSAGE_CELL, "Cell of the message", "formula", WORDS, cell))
