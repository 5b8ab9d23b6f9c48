"""The slots that speak to the user: each line's message and the form's status."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from calc_core.engine import reports
from calc_core.engine.fields import Choice
from calc_core.engine.form import Scope
from calc_core.engine.functions import (
    all_of,
    any_of,
    equals,
    first_of,
    is_blank,
    largest,
    smallest,
    where,
)
from calc_core.engine.limits import Fault
from calc_core.engine.message_figures import with_figures
from calc_core.engine.slot_keys import Aspect, FormSlot, RowSlot
from calc_core.engine.slots import Notice, Slot, SlotSet
from calc_core.engine.units import WORDS
from calc_core.engine.value import Operand, Ref, Span, Value

NOT_STARTED = "Not started"
HAS_ERRORS = "Has errors"
NOT_READY = "Not ready"
NEEDS_APPROVAL = "Needs approval"
HAS_WARNINGS = "Has warnings"
OK = "OK"


def add_to(plan: SlotSet) -> None:
    if not plan.notices:
        return
    _add_status(plan)
    if plan.form.is_table:
        _add_row_message(plan)
    else:
        _add_line_messages(plan)
        reports.add_to(plan, list(_notices_by_line(plan)))


def _add_status(plan: SlotSet) -> None:
    entries = [
        Aspect.TYPED.of(key)
        for key, field in plan.fields.items()
        if field.typed and not (field.locked or field.aside)
    ]

    def started(scope: Scope) -> Operand:
        blanks = [is_blank(*(scope.get(Ref(entry)) for entry in entries))] if entries else []
        blanks += [scope.get(Ref(key)) <= 0 for key in plan.form.started_by]
        return where(all_of(blanks), 0, 1) if blanks else 1

    def flag(
        wanted: Callable[[Notice], bool], on_errors: Callable[[Value], Value] | None = None
    ) -> Callable[[Scope], Operand]:
        others = [n.flag for n in plan.notices if wanted(n) and n.flag not in plan.error_flags]

        def raised(scope: Scope) -> Operand:
            tests = [scope.get(Ref(other)) > 0 for other in others]
            if on_errors and plan.error_flags:
                tests.append(on_errors(Span([scope.get(Ref(f)) for f in plan.error_flags])))
            return where(any_of(tests), scope.get(Ref(FormSlot.STARTED)), 0) if tests else 0

        return raised

    def status(scope: Scope) -> Value:
        words = {FormSlot.HAS_ERROR: HAS_ERRORS, FormSlot.IS_BLOCKED: NOT_READY}
        words |= {FormSlot.NEEDS_APPROVAL: NEEDS_APPROVAL, FormSlot.HAS_WARNING: HAS_WARNINGS}
        raised = [(scope.get(Ref(k)) > 0, text) for k, text in words.items() if k in plan.slots]
        return first_of([(equals(plan.form(scope).started, 0), NOT_STARTED), *raised], OK)

    errors = flag(lambda n: n.level == "error", lambda flags: largest(flags) > 0)
    warnings = flag(
        lambda n: n.level == "warning" and not (n.for_approval or n.blocks),
        lambda flags: smallest(flags) < 0,
    )
    holds_up = any(notice.blocks or notice.for_approval for notice in plan.notices)
    reports_both = plan.form.in_project and (holds_up or not plan.form.is_table)
    used = {
        FormSlot.IS_BLOCKED: False,
        FormSlot.NEEDS_APPROVAL: any(notice.for_approval for notice in plan.notices),
    }
    for key, label, compute in (
        (FormSlot.STARTED, "Has entries", started),
        (FormSlot.HAS_ERROR, "Has an error", errors),
        (FormSlot.IS_BLOCKED, "Something holds up the application", flag(lambda n: n.blocks)),
        (FormSlot.NEEDS_APPROVAL, "An approval is missing", flag(lambda n: n.for_approval)),
        (FormSlot.HAS_WARNING, "Has a warning", warnings),
    ):
        if reports_both or used.get(key, True):
            plan.add(Slot(key, label, "formula", compute=compute, note="1 for yes, 0 for no."))
    if not plan.form.is_table:
        plan.add(Slot(FormSlot.STATUS, "Status", "formula", WORDS, status))


def _heading(notice: Notice) -> str:
    kinds = {NOT_READY: notice.blocks, "Approval": notice.for_approval, "Note": notice.is_override}
    return next((word for word, holds in kinds.items() if holds), notice.level.capitalize())


def _gravest_first(notices: list[Notice]) -> list[Notice]:
    return sorted(
        notices,
        key=lambda n: (
            n.level != "error",
            not n.blocks,
            not n.for_approval,
            not n.is_override,
            n.code < 0,
        ),
    )


def _line_of(plan: SlotSet, notice: Notice, placed: set[str]) -> str:
    """Return the line that a message stands by. A `new_` value may have a line of its own."""
    if other := plan.fields[notice.key].messages_beside:
        return other
    shares_a_line = plan.is_twin(notice.key) and notice.key not in placed
    return notice.key.removeprefix("new_") if shares_a_line else notice.key


@cache
def _notices_by_line(plan: SlotSet) -> dict[str, list[Notice]]:
    by_line: dict[str, list[Notice]] = {}
    placed = plan.form.placed_keys()
    for notice in plan.notices:
        by_line.setdefault(_line_of(plan, notice, placed), []).append(notice)
    return by_line


def _shown(plan: SlotSet, key: str) -> list[tuple[Notice, str]]:
    shown = []
    for notice in _gravest_first(_notices_by_line(plan).get(key, [])):
        about = plan.fields[notice.key]
        which = about.label if about.messages_beside else "measure"
        is_named = about.messages_beside or (notice.key != key and plan.fields[key].typed)
        text = f"{_heading(notice)}{f' ({which})' if is_named else ''}: {notice.text}"
        shown.append((notice, notice.text if notice.is_prompt else text))
    return shown


@cache
def message_texts(plan: SlotSet, key: str) -> list[str]:
    """Everything that the message beside a line can say."""
    return [text for _, text in _shown(plan, key)]


def _first_message(plan: SlotSet, scope: Scope, cases: list[tuple[Value, str]]) -> Value:
    """Return the text of the first case that holds."""
    figures = (plan.fields, plan.system, plan.form(scope).slot)
    return first_of([(holds, with_figures(text, *figures)) for holds, text in cases], "")


def _add_line_messages(plan: SlotSet) -> None:
    for key in _notices_by_line(plan):
        shown = _shown(plan, key)

        def message(scope: Scope, shown: list[tuple[Notice, str]] = shown) -> Value:
            cases = [(equals(scope.get(Ref(n.flag)), int(n.code)), text) for n, text in shown]
            return _first_message(plan, scope, cases)

        plan.add(Slot(Aspect.MESSAGE.of(key), "Check", "formula", WORDS, message))


def _add_row_message(plan: SlotSet) -> None:
    """A row has one message cell, so an input's faults share a text, unless it is typed as text."""
    shown: dict[tuple[str, str], str] = {}
    for notice in _gravest_first(plan.notices):
        field, text, test = plan.fields[notice.key], notice.text, "above 0"
        if Aspect.FAULT.matches(notice.flag):
            if isinstance(field, Choice):
                text = "Choose from the list."
            elif notice.code == Fault.NOT_A_NUMBER:
                test = "text"
            elif notice.code > 0:
                allowed = plan.bounds[notice.key].allowed(with_ceiling=False)
                text = f"Enter {allowed if allowed.startswith('a ') else f'a number {allowed}'}."
            else:
                test = "below 0"
            text = f"{field.label}: {text[0].lower()}{text[1:]}"
        shown[notice.flag, test] = f"{_heading(notice)}: {text}"

    def message(scope: Scope) -> Value:
        tests = [(equals(plan.form(scope).started, 0), "")]
        for (flag, test), text in shown.items():
            code = scope.get(Ref(flag))
            is_text = equals(code, int(Fault.NOT_A_NUMBER))
            tests.append(({"text": is_text, "above 0": code > 0, "below 0": code < 0}[test], text))
        return _first_message(plan, scope, tests)

    if shown:
        plan.add(Slot(RowSlot.MESSAGE, "Check", "formula", WORDS, message))
        if plan.form.in_project:
            reports.add_to_table(plan)
