"""The declarations a method is written with: inputs, lines, drop-downs, text and checks."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Literal, Protocol, Self, TypeAlias, Unpack, overload

from calc_core._moved import warn_of_old_name
from calc_core.engine.constants import Constant, Lookup, LookupColumn
from calc_core.engine.conversion import to_us
from calc_core.engine.functions import equals, pick
from calc_core.engine.limits import Limits
from calc_core.engine.reasons import Reason
from calc_core.engine.slot_keys import Aspect
from calc_core.engine.units import NUMBER, WORDS, System, Unit
from calc_core.engine.value import Value

Equation: TypeAlias = Callable[[Any], Value]
Level = Literal["error", "warning"]


class ApprovalGap(IntEnum):
    """What the check cell of an approval holds, where it applies."""

    GIVEN = -1
    NO_NAME = 1
    NO_REASON = 2


class Holder(Protocol):
    """The form that a field is read through."""

    @property
    def system(self) -> System: ...

    def slot(self, key: str) -> Value: ...

    def key_in_case(self, key: str) -> str: ...


class Field:
    """A named, labelled part of a form. `paired` gives it a `new_` twin for the measure."""

    unit: Unit = NUMBER
    typed = False
    required = False
    optional_if_given: tuple[tuple[str, ...], ...] = ()
    """Sets of inputs. Once all of any one set are typed, this one is no longer required."""
    replaces: tuple[str, ...] | None = None
    """The inputs that a value typed over this line leaves out of it. See `line`."""
    override_is_expected = False
    default: float | Constant | str | None = None
    equation: Equation | None = None
    final = False
    gated = True
    internal = False
    aside = False
    default_for: str | None = None
    """The input that takes this line's value while nothing is typed in it. See `line`."""
    prompt = ""
    """How that input asks for a value when this line has none either."""
    messages_beside: str | None = None
    """The line that shows this one's messages, for one of a long list that few people fill in."""
    is_reading = False
    stands_for: str | None = None
    """Another input, whose value is used in place of an entry that a sheet would show alike."""
    locked = False
    """Set by the build, so that staff cannot type in it and it starts no form."""

    def __init__(self, label: str, help: str = "", paired: bool = False) -> None:
        self.label = label
        self.help = help
        self.paired = paired

    def __set_name__(self, owner: type, name: str) -> None:
        self.key = name


class Scalar(Field):
    """A field that an equation reads as one value."""

    limits: Limits

    @overload
    def __get__(self, form: None, owner: type) -> Self: ...
    @overload
    def __get__(self, form: Holder, owner: type) -> Value: ...
    def __get__(self, form: Holder | None, owner: type) -> Self | Value:
        if form is None:
            return self
        return to_us(form.slot(form.key_in_case(self.key)), self.unit, form.system)


class Input(Scalar):
    """A number someone types.

    It is required unless it has a `default`, is `optional`, or all the keys in `unless` are typed.
    """

    typed = True

    def __init__(
        self,
        label: str,
        unit: Unit,
        *,
        default: float | Constant | None = None,
        optional: bool = False,
        unless: tuple[str, ...] = (),
        paired: bool = False,
        help: str = "",
        locked: bool = False,
        **limits: Unpack[Limits],
    ) -> None:
        super().__init__(label, help, paired)
        self.unit = unit
        self.default = default
        self.required = default is None and not optional
        self.optional_if_given = (unless,) if unless else ()
        self.limits = limits
        self.locked = locked


def line(
    label: str,
    unit: Unit,
    *,
    paired: bool = False,
    override: Limits | None = None,
    replaces: tuple[str, ...] | None = None,
    override_is_expected: bool = False,
    unless: tuple[tuple[str, ...], ...] = (),
    final: bool = False,
    gated: bool = True,
    internal: bool = False,
    default_for: str | None = None,
    is_reading: bool = False,
    ordinary: bool | None = None,
) -> Callable[[Equation], Scalar]:
    """Declare a calculated line. Its docstring's first paragraph is its note on the sheet.

    Args:
        label: What the sheet calls it.
        unit: The kind of quantity that the equation returns, in US units.
        paired: Calculate it for the measure too, if the measure changes anything it reads.
        override: Let a typed value within these limits take its place.
        replaces: The inputs that the line then ignores, if any. Notes beside the line and
            beside each of them say which is used. Left out, there are no notes.
        override_is_expected: Note a typed value only if one that it replaces is typed too.
        unless: Require that value, unless all the inputs in one of these sets are typed.
        final: Leave it blank while any error stands, not only those it depends on.
        gated: If false, calculate it whatever errors stand. The equation must then meet blanks.
        internal: Keep it out of results, because it only feeds a chart or another sheet.
        default_for: An input that, while blank, takes this line's value as if it were typed. For a
            drop-down the line gives a row's number. A blank, or row 0, leaves the input's own.
        is_reading: A value typed over it is a measurement that the heat balance cannot check, so
            in a project it needs approval.
        ordinary: The old name of `override_is_expected`.
    """
    if ordinary is not None:
        warn_of_old_name("line(ordinary=...)", "line(override_is_expected=...)", depth=1)
        override_is_expected = ordinary

    def declare(equation: Equation) -> Scalar:
        note = " ".join((inspect.getdoc(equation) or "").split("\n\n")[0].split())
        field = Scalar(label, note, paired)
        field.unit, field.equation, field.final, field.gated = unit, equation, final, gated
        field.internal, field.default_for, field.is_reading = internal, default_for, is_reading
        if override is not None:
            field.typed, field.limits = True, override
            field.required, field.optional_if_given = bool(unless), unless
            field.replaces, field.override_is_expected = replaces, override_is_expected
        return field

    return declare


class Text(Scalar):
    """Free text. An `aside`, such as a note, does not make a blank form count as started.

    `offers` names a table and its column whose entries make a drop-down for this field. Text that
    is not `in_formulas` is only for people to read, which spares each row of a table a formula.
    """

    typed = True

    unit = WORDS

    def __init__(
        self,
        label: str,
        *,
        help: str = "",
        aside: bool = False,
        offers: tuple[str, str] | None = None,
        locked: bool = False,
        in_formulas: bool = True,
    ) -> None:
        super().__init__(label, help)
        self.in_formulas = in_formulas
        self.aside = aside
        self.offers = offers
        self.locked = locked


@dataclass(frozen=True)
class Picked:
    """The row chosen from a drop-down. `number` is 0 when none is."""

    table: Lookup
    number: Value
    name: Value
    system: System

    def is_(self, name: str) -> Value:
        if self.table.shown(name) not in self.table.rows:
            raise KeyError(f"{self.table.key} has no choice {name!r}")
        return equals(self.name, self.table.shown(name))

    @property
    def chosen(self) -> Value:
        return self.number > 0

    def __getitem__(self, column: str) -> Value:
        entry = pick(LookupColumn(self.table, column, self.system), self.number)
        return to_us(entry, self.table.unit(column), self.system)


class Choice(Field):
    """A drop-down over the rows of a look-up table."""

    typed = True
    unit = WORDS

    def __init__(
        self,
        label: str,
        table: Lookup,
        *,
        default: str | None = None,
        optional: bool = False,
        unless: tuple[str, ...] = (),
        paired: bool = False,
        help: str = "",
        aside: bool = False,
    ) -> None:
        super().__init__(label, help, paired)
        self.table = table
        self.aside = aside
        self.default = default and table.shown(default)
        self.required = default is None and not optional
        self.optional_if_given = (unless,) if unless else ()

    @overload
    def __get__(self, form: None, owner: type) -> Self: ...
    @overload
    def __get__(self, form: Holder, owner: type) -> Picked: ...
    def __get__(self, form: Holder | None, owner: type) -> Self | Picked:
        if form is None:
            return self
        key = form.key_in_case(self.key)
        return Picked(self.table, form.slot(Aspect.CHOICE_ROW.of(key)), form.slot(key), form.system)


@dataclass(eq=False)
class Check:
    """A condition that, when it holds, puts `text` beside the field `key`."""

    kind: Literal[
        "error", "prompt", "error_keeping_results", "blocker", "approval", "override", "warning"
    ]
    key: str | None
    text: str
    condition: Equation
    paired: bool
    guards: str | None = None
    needs_reason: bool = False
    audited: bool = False
    reason: Reason | None = None
    """What the verdict says of it, where that is not the usual for its kind."""

    @overload
    def __get__(self, form: None, owner: type) -> Self: ...
    @overload
    def __get__(self, form: Holder, owner: type) -> Value: ...
    def __get__(self, form: Holder | None, owner: type) -> Self | Value:
        """Read through a form, a check is above zero while it fails."""
        return self if form is None else form.slot(Aspect.CHECK.of(self.name))

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @property
    def level(self) -> Level:
        return "warning" if self.kind in ("approval", "override", "warning") else "error"


def error(
    key: str, text: str, *, paired: bool = False, guards: str | None = None
) -> Callable[[Equation], Check]:
    """An impossible case. Lines that depend on `key` or `guards`, and final lines, stay blank."""
    return lambda condition: Check("error", key, text, condition, paired, guards)


def prompt(key: str, text: str, *, guards: str | None = None) -> Callable[[Equation], Check]:
    """An error that only asks for an entry, so a blank form shows it without alarm."""
    return lambda condition: Check("prompt", key, text, condition, False, guards)


def error_keeping_results(
    key: str, text: str, *, reason: Reason | None = None
) -> Callable[[Equation], Check]:
    """An error that leaves the figures on show, because they are needed to mend it."""
    return lambda condition: Check(
        "error_keeping_results", key, text, condition, False, reason=reason
    )


def blocker(
    key: str | None, text: str, *, paired: bool = False, reason: Reason | None = None
) -> Callable[[Equation], Check]:
    """A case that nothing can be paid on, whoever approves it.

    On a calculator alone it is an error. In a project the figures stay, and it is not ready.
    With no `key` it concerns no one line, and shows only in the Summary's Readiness list.
    """
    return lambda condition: Check("blocker", key, text, condition, paired, reason=reason)


def in_use(key: str, text: str, *, paired: bool = False) -> Callable[[Equation], Check]:
    """A warning that says which of two entries counts. The sheet's status repeats it."""
    return lambda condition: Check("override", key, text, condition, paired)


def approval(
    key: str,
    text: str,
    *,
    needs_reason: bool = False,
    audited: bool = False,
    reason: Reason | None = None,
) -> Callable[[Equation], Check]:
    """A warning that, in a project, holds the application up until someone approves the entry.

    `text` says only what needs approval. An `audited` one without a name also fails the audit.
    """
    return lambda condition: Check(
        "approval",
        key,
        text,
        condition,
        False,
        needs_reason=needs_reason,
        audited=audited,
        reason=reason,
    )


def warning(key: str, text: str, *, paired: bool = False) -> Callable[[Equation], Check]:
    """A possible but unusual case. The calculation goes on."""
    return lambda condition: Check("warning", key, text, condition, paired)
