"""Expands a form's declarations into slots: entries, values in force, checks and gates."""

from __future__ import annotations

import copy
from bisect import bisect_right
from collections import defaultdict

from calc_core.engine import verdicts
from calc_core.engine.constants import LookupColumn
from calc_core.engine.conversion import from_us, write_conversions
from calc_core.engine.fields import ApprovalGap, Check, Choice, Equation, Field, Level, Scalar, Text
from calc_core.engine.form import Form, Scope
from calc_core.engine.functions import (
    all_of,
    any_of,
    as_day,
    as_text,
    equals,
    first_of,
    given,
    is_blank,
    is_text,
    largest,
    only_where,
    or_else,
    pick,
    shown_alike,
    total_where,
    where,
)
from calc_core.engine.gates import EARLY, LAST, ORDINARY, UNGATED, Ranking
from calc_core.engine.limits import Bounds, Fault
from calc_core.engine.overrides import override_notes
from calc_core.engine.slot_keys import GATE, Aspect, RowSlot
from calc_core.engine.slots import Compute, Notice, Slot, SlotSet
from calc_core.engine.surroundings import Question
from calc_core.engine.units import DATE, WORDS, System, fill_quantities
from calc_core.engine.value import BLANK, Expr, Operand, Ref, Span, Value, leaves, tracing


class Plan(SlotSet):
    """Everything about one form in one unit system, short of its place on a sheet.

    A field `x` has the slot `x`, its value in force. If it is typed it also has `x:typed` and
    `x:fault`; where nothing lies between the two, `x` is only an alias of `x:typed`, or of a date's
    `x:day`.
    """

    def __init__(self, form: type[Form], system: System) -> None:
        super().__init__(form, system)
        self.aliases: dict[str, str] = {}
        self.defaults: dict[str, Compute] = {}
        """For each field with an equation, that equation before any override."""
        self._formulas: dict[str, Operand] = {}
        self._traced: dict[str, Operand] = {}
        self._twins: dict[str, bool] = {}
        self._waiting: dict[str, float] = {}
        self._ranks: dict[str, float] = {}
        self._guards: dict[str, list[str]] = defaultdict(list)

        if form.is_table:
            self.add(Slot(RowSlot.NUMBER, "No.", "number"))
        for key, field in self._declared.items():
            self._add_field(key, field, measure=False)
            if self.has_twin(key) and f"new_{key}" not in self._declared:
                self._add_field(f"new_{key}", _twin(field), measure=True)
        for name, check in self.members.items():
            if isinstance(check, Check):
                self._add_check(name, check)
        for name, check in list(override_notes(self)):
            self._add_check(name, check)
        for key in form.approved_choices:
            self._add_check(f"{key}_is_changed", form.choice_check(key))
        self._add_gates()
        for key in form.answers():
            self._add_copy_on_top(key)
        verdicts.add_to(self)

    # A plan is also the scope in which its own equations are traced.
    def get(self, ref: Ref) -> Value:
        return ref

    def ask(self, question: Question) -> Value:
        return question.formula()

    def has_twin(self, key: str) -> bool:
        """Whether `new_<key>` exists."""
        if key not in self._twins:
            field = self._declared[key]
            if f"new_{key}" in self._declared or key in self.form.changes:
                self._twins[key] = True
            elif field.paired and field.equation:
                self._twins[key] = False  # while its equation, which may ask, is traced
                self._twins[key] = self._differs_with_measure(field.equation)
            else:
                self._twins[key] = field.paired
        return self._twins[key]

    def resolve(self, key: str) -> str:
        return self.aliases.get(key, key)

    def is_optional_alias(self, key: str) -> bool:
        """Tell whether `key` reads a number straight from its cell, which may be left blank."""
        field = self.fields[key] if key in self.aliases else None
        return bool(field and (not field.required or field.optional_if_given))

    def value(self, key: str, scope: Scope) -> Operand:
        """A formula slot's value, with its gate."""
        slot = self.slots[key]
        assert slot.compute
        result = slot.compute(scope)
        return where(scope.get(Ref(slot.gate)), result, slot.when_closed) if slot.gate else result

    def formula(self, key: str) -> Operand:
        """A formula slot's tree, with its gate and its conversions."""
        if key not in self._formulas:
            slot, tree = self.slots[key], self._ungated(key)
            gated = Expr("IF", (Ref(slot.gate), tree, slot.when_closed)) if slot.gate else tree
            self._formulas[key] = self.trace(lambda _: gated)
        return self._formulas[key]

    def trace(self, compute: Compute) -> Operand:
        with tracing():
            return compute(self) if self.system == "us" else write_conversions(compute(self))

    def _ungated(self, key: str) -> Operand:
        if key not in self._traced:
            compute = self.slots[key].compute
            assert compute
            with tracing():
                self._traced[key] = compute(self)
        return self._traced[key]

    def _differs_with_measure(self, equation: Equation) -> bool:
        with tracing():
            before, after = equation(self.form(self)), equation(self.form(self, measure=True))
        return _own_reads(before) != _own_reads(after)

    def _add_field(self, key: str, field: Field, measure: bool) -> None:
        self.fields[key] = field
        if equation := field.equation:
            self.defaults[key] = lambda scope: from_us(
                equation(self.form(scope, measure=measure)), field.unit, self.system
            )
        if not field.typed:
            self._add_line(key, field, self.defaults[key])
            return
        self.add(Slot(Aspect.TYPED.of(key), field.label, "typed", field.unit))
        if isinstance(field, Text):
            self._add_text(key, field)
            return
        baseline = key.removeprefix("new_") if measure and not field.equation else None
        rank = EARLY if key in self.form.early else ORDINARY
        self._ranks |= dict.fromkeys((key, Aspect.TYPED.of(key), Aspect.CHOICE_ROW.of(key)), rank)
        if isinstance(field, Choice):
            self._add_choice(key, field, baseline)
        elif isinstance(field, Scalar):
            self._add_number(key, field, baseline)

    def _add_text(self, key: str, field: Text) -> None:
        if field.in_formulas:
            self.add(Slot(key, field.label, "formula", WORDS, lambda s: as_text(_entry(s, key))))
        else:
            self.aliases[key] = Aspect.TYPED.of(key)

    def _add_line(self, key: str, field: Field, compute: Compute) -> None:
        self.add(
            Slot(
                key,
                field.label,
                "formula",
                field.unit,
                compute,
                when_closed="" if field.unit is WORDS else BLANK,
            )
        )
        if field.gated:
            self._waiting[key] = LAST if field.final else self._ranks.get(key, UNGATED)

    def _add_fault(self, key: str, compute: Compute, messages: dict[Fault, str]) -> None:
        flag = Aspect.FAULT.of(key)
        self.add(Slot(flag, self.label_in_case(key), "formula", compute=compute))
        self._ranks[flag] = self._ranks[key]
        self.error_flags.append(flag)
        for fault, text in messages.items():
            level: Level = "error" if fault > 0 else "warning"
            self.notices.append(
                Notice(flag, fault, level, key, text, False, fault == Fault.MISSING)
            )

    def _fault_if_blank(self, scope: Scope, key: str) -> Operand:
        field, form = self.fields[key], self.form(scope)
        if not field.required:
            return int(Fault.NONE)
        ways = [*field.optional_if_given, *[(key,)] * (key in form.default_lines())]
        is_given = [all_of([form.was_typed(each) for each in keys]) for keys in ways]
        return (
            where(any_of(is_given), int(Fault.NONE), int(Fault.MISSING))
            if ways
            else int(Fault.MISSING)
        )

    def _prompt_for(self, key: str) -> dict[Fault, str]:
        """Return the request for a missing entry, where a line that stands in for it has one."""
        default_line = self.form.default_lines().get(key)
        text = default_line and self._declared[default_line].prompt
        return {Fault.MISSING: text} if text and self.fields[key].required else {}

    def _add_number(self, key: str, field: Scalar, baseline: str | None) -> None:
        bounds = self.bounds[key] = Bounds.of(field.limits, field.unit, self.system)
        is_date = field.unit is DATE
        number = Aspect.DAY.of(key) if is_date else Aspect.TYPED.of(key)
        if is_date:
            label = f"{self.label_in_case(key)}, as read"
            self.add(Slot(number, label, "formula", DATE, lambda s: as_day(_entry(s, key))))
            self._ranks[number] = self._ranks[key]

        def fault(scope: Scope) -> Value:
            day = scope.get(Ref(number)) if is_date else None
            return bounds.fault(_entry(scope, key), self._fault_if_blank(scope, key), day)

        self._add_fault(key, fault, bounds.messages(field.required) | self._prompt_for(key))
        default_line = self.form.default_lines().get(key)

        def fallback(scope: Scope) -> Operand:
            if default_line and not field.equation:  # an equation reads it as an entry
                value = scope.get(Ref(default_line))
                return value if field.default is None else or_else(value, own_fallback(scope))
            return own_fallback(scope)

        def own_fallback(scope: Scope) -> Operand:
            if field.equation:
                return self.defaults[key](scope)
            if field.default is None and not baseline:
                return BLANK
            if baseline:
                return _or_blank(scope, baseline, self)
            if isinstance(field.default, Value):
                return from_us(field.default, field.unit, self.system)
            assert isinstance(field.default, int | float)
            return field.unit.rounded(field.default, self.system, digits=12)

        def in_force(scope: Scope) -> Value:
            entry, figure = _entry(scope, key), scope.get(Ref(number))
            meant = self._meant_by(figure, field, scope)
            if (field.equation and field.gated) or baseline:
                return where(given(figure), meant, fallback(scope))
            refused = scope.get(Ref(Aspect.FAULT.of(key))) > 0
            if field.required:  # so a blank is refused too
                return first_of([(is_blank(entry), fallback(scope)), (refused, BLANK)], meant)
            return first_of([(refused, BLANK), (given(figure), meant)], fallback(scope))

        if field.equation or baseline:
            self._add_line(key, field, in_force)
        elif (
            field.default is not None
            or default_line
            or field.stands_for
            or key in self.form.read_by_row
        ):
            self.add(Slot(key, field.label, "formula", field.unit, in_force))
        else:
            self.aliases[key] = number

    def _meant_by(self, entry: Value, field: Field, scope: Scope) -> Value:
        """Return an entry, or the exact figure that it was retyped from."""
        if not field.stands_for:
            return entry
        exact, decimals = (
            scope.get(Ref(field.stands_for)),
            field.unit.spelling(self.system).decimals,
        )
        return where(given(exact), where(shown_alike(entry, exact, decimals), exact, entry), entry)

    def _add_choice(self, key: str, field: Choice, baseline: str | None) -> None:
        names, numbers = (LookupColumn(field.table, c, self.system) for c in ("name", "number"))
        rows = {name: row for row, name in enumerate(field.table.rows, 1)}
        default = rows[str(field.default)] if field.default else 0
        other_spellings = [
            (spelling, rows[name])
            for spelling, name in field.table.spellings.items()
            if spelling != name.lower()
        ]

        def number(scope: Scope) -> Value:
            entry = _entry(scope, key)
            unset = scope.get(Ref(Aspect.CHOICE_ROW.of(baseline))) if baseline else default
            if default_line := self.form.default_lines().get(key):
                row = scope.get(Ref(default_line))
                unset = where(row > 0, row, unset) if default else row
            # Not MATCH, which would take * and ? in an entry for wildcards.
            found = total_where(equals(names, entry), numbers)
            spelled = [(equals(entry, spelling), row) for spelling, row in other_spellings]
            listed = first_of(spelled, found)
            return first_of([(is_blank(entry), unset), (is_text(entry), listed)], 0)

        def name(scope: Scope) -> Value:
            chosen = scope.get(Ref(Aspect.CHOICE_ROW.of(key)))
            return where(chosen > 0, pick(names, chosen), "")

        def fault(scope: Scope) -> Value:
            unset = self._fault_if_blank(scope, key)
            listed = scope.get(Ref(Aspect.CHOICE_ROW.of(key))) > 0
            tests = [(is_blank(_entry(scope, key)), unset), (listed, int(Fault.NONE))]
            return first_of(tests, int(Fault.OUT_OF_LIMITS))

        note = f"Its row in the table {field.table.title}; 0 if it is not there."
        label = f"{self.label_in_case(key)}: row"
        self.add(Slot(Aspect.CHOICE_ROW.of(key), label, "formula", compute=number, note=note))
        self.add(Slot(key, field.label, "formula", WORDS, name))
        messages = {Fault.MISSING: "Choose from the list."} if field.required else {}
        messages[Fault.OUT_OF_LIMITS] = (
            "This is not in the list, or has a stray space. Choose again."
        )
        self._add_fault(key, fault, messages)

    def _add_check(self, name: str, check: Check) -> None:
        if check.key is None:
            self._add_rule(Aspect.CHECK.of(name), check)
            return
        if check.kind == "approval" and self.form.takes_approvals:
            self._add_approval(Aspect.CHECK.of(name), check, check.key)
            return
        blocks = check.kind == "blocker" and self.form.in_project
        level: Level = "warning" if blocks else check.level
        twice = check.paired and self._differs_with_measure(check.condition)
        for measure in (False, True) if twice else (False,):
            flag = Aspect.CHECK.of(f"new_{name}") if measure else Aspect.CHECK.of(name)
            key = f"new_{check.key}" if measure and self.has_twin(check.key) else check.key
            if key not in self.fields:  # a `new_` value that this form does not change
                key = key.removeprefix("new_")
            text = fill_quantities(check.text, self.system)

            def raised(scope: Scope, measure: bool = measure) -> Value:
                return where(check.condition(self.form(scope, measure=measure)), 1, 0)

            label = self.label_in_case(key)
            self.add(Slot(flag, label, "formula", compute=raised, note=text, when_closed=0))
            kinds = (
                check.kind == "approval",
                check.kind == "prompt",
                blocks,
                check.kind == "override",
            )
            self.notices.append(Notice(flag, 1, level, key, text, *kinds, check.audited))
            self._waiting[flag] = UNGATED
            if level == "error" and check.kind != "error_keeping_results":
                self.error_flags.append(flag)
                self._guards[key].append(flag)
                if check.guards:
                    twin = measure and self.has_twin(check.guards)
                    self._guards[f"new_{check.guards}" if twin else check.guards].append(flag)

    def _add_rule(self, flag: str, check: Check) -> None:
        """Add a check that has no message of its own, since the verdict reports it."""

        def fails(scope: Scope) -> Value:
            return where(check.condition(self.form(scope)), 1, 0)

        text = fill_quantities(check.text, self.system)
        self.add(Slot(flag, "Rule", "formula", compute=fails, note=text, when_closed=0))
        self._waiting[flag] = UNGATED

    def _add_approval(self, flag: str, check: Check, key: str) -> None:
        def gap(scope: Scope) -> Value:
            form = self.form(scope)
            return only_where(check.condition(form), lambda: form.approval_gap(check), 0)

        text, label = fill_quantities(check.text, self.system), self.label_in_case(key)
        note = f"{text} 1 lacks a name, 2 lacks a reason, −1 is approved."
        self.add(Slot(flag, label, "formula", compute=gap, note=note, when_closed=0))
        self._waiting[flag], self.approvals[flag] = UNGATED, check
        asks = {ApprovalGap.NO_NAME: "Name an approver below, other than the preparer."}
        if check.needs_reason:
            asks[ApprovalGap.NO_REASON] = "Give the reason under Notes."
        for code, ask in asks.items():
            audited = check.audited and code == ApprovalGap.NO_NAME
            self.notices.append(
                Notice(flag, code, "warning", key, f"{text} {ask}", True, audited=audited)
            )

    def _add_copy_on_top(self, key: str) -> None:
        field = self.fields[key]

        def copied(scope: Scope) -> Value:
            value = scope.get(Ref(key))
            return value if field.unit is WORDS else or_else(value, BLANK)

        self.add(Slot(Aspect.ON_TOP.of(key), field.label, "formula", field.unit, copied))

    def _add_gates(self) -> None:
        reads = {key: _own_reads(self._ungated(key)) for key, s in self.slots.items() if s.compute}
        ranking = Ranking(reads, self._ranks | self._waiting, self._guards)
        ranks = {
            flag: self._ranks[flag] if flag in self._ranks else ranking.of_flag(flag)
            for flag in self.error_flags
        }
        self.error_flags.sort(key=ranks.__getitem__)
        in_order = sorted(ranks.values())
        sizes = {}  # of the run of flags that each waiting slot needs clear
        for key in self._waiting:
            sizes[key] = bisect_right(in_order, ranking.needed_by(key))
        for stage, size in enumerate(sorted(set(sizes.values()) - {0}), start=1):

            def clear(scope: Scope, size: int = size) -> Value:
                return largest(Span([scope.get(Ref(f)) for f in self.error_flags[:size]])) <= 0

            note = "TRUE when the error checks that this stage needs are clear."
            gate = Slot(f"{GATE}{stage}", f"Stage {stage} can run", "formula", note=note)
            gate.compute = clear
            self.add(gate)
            for key in (key for key, needed in sizes.items() if needed == size):
                self.slots[key].gate = gate.key

    def page_order(self) -> list[str]:
        """Every field: those of the page first, each followed by its twin."""
        sections = self.form.sections() + self.form.sections_below()
        order = [key.lstrip("+") for section in sections for key in section.keys]
        keys = (name for key in (*order, *self.fields) for name in (key, f"new_{key}"))
        return [key for key in dict.fromkeys(keys) if key in self.fields]


def _own_reads(tree: Operand) -> set[str]:
    return {r.key for r in leaves(tree) if isinstance(r, Ref) and not (r.link or r.column)}


def _entry(scope: Scope, key: str) -> Value:
    return scope.get(Ref(Aspect.TYPED.of(key)))


def _or_blank(scope: Scope, key: str, plan: Plan) -> Value:
    """The value of `key`, kept blank where a sheet would read its empty cell as zero."""
    value = scope.get(Ref(key))
    field = plan.fields[key]
    if (field.required and not field.optional_if_given) or key not in plan.aliases:
        return value
    return or_else(value, BLANK)


def _twin(field: Field) -> Field:
    twin = copy.copy(field)
    twin.key, twin.required, twin.default = f"new_{field.key}", False, None
    return twin


_PLANS: dict[tuple[type[Form], System], Plan] = {}


def plan_for(form: type[Form], system: System) -> Plan:
    if (form, system) not in _PLANS:
        _PLANS[form, system] = Plan(form, system)
    return _PLANS[form, system]
