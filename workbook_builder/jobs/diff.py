"""Compares two workbooks by what their cells mean, not by where they are."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal, NamedTuple

from calc_core.authoring.method import METHODS, PUBLISHED
from calc_core.engine.dates import date_of, is_date
from calc_core.engine.errors import InputError
from calc_core.engine.slot_keys import Aspect
from calc_core.engine.units import DATE, FUEL_FACTOR
from calc_core.physics.emissions import EMITTED
from calc_core.physics.fuels import NATURAL_GAS
from calc_core.plant.program.terms import Terms
from calc_core.plant.site.furnace_readings import READINGS
from workbook_builder.audit.auditor import FileUnderAudit, Options
from workbook_builder.audit.batches import accepted, audit_files
from workbook_builder.audit.formulas.parity import RELATIVE_TOLERANCE
from workbook_builder.books.places import CONSTANTS, LOOKUP, SlotId
from workbook_builder.projects.project import unused_name
from workbook_builder.reading.filed import plain_value
from workbook_builder.reading.parts import FoundBook
from workbook_builder.reading.projects import calculator_nodes

Kind = Literal["sheet", "input", "constant", "formula", "result"]
_Key = tuple[Kind, str, str, object]
_ORDER = ("sheet", "input", "constant", "formula", "result")
_ALWAYS_COMPARED = {
    ("check", "verdict"),
    ("application", "verdict"),
    ("application", "annual_savings"),
    ("returns", "incentive"),
}


@dataclass(frozen=True)
class Change:
    """One difference. None is a blank, or something that the workbook does not have.

    A date is text, such as "2026-03-01".
    """

    kind: Kind
    sheet: str
    label: str
    before: float | str | None
    after: float | str | None


class _Item(NamedTuple):
    sheet: str
    label: str
    compared: object
    shown: float | str | None


def diff(first: str | PathLike[str], second: str | PathLike[str]) -> list[Change]:
    """The inputs, constants, formulas and results that differ between two workbooks.

    Results are what each file's own formulas give. Equipment is matched by name. A reading that
    only moved between a measure's page and its Equipment row is no change.

    Raises:
        InputError: A file cannot be read, or the two are in different units.
    """
    subjects = []
    for path in (first, second):
        (outcome,) = audit_files([Path(path)], Options(judge_entries=False, judge_display=False))
        subject = accepted(outcome)
        subjects.append(subject)
    if subjects[0].found.units != subjects[1].found.units:
        raise InputError(f"{first} and {second} are in different units. Compare two in the same.")
    names = _part_names(*subjects)
    before, after = (dict(_items(s, each)) for s, each in zip(subjects, names, strict=True))
    shared = set(names[0].values()) & set(names[1].values())
    moved = _readings_moved(subjects[0], names[0], before, after)
    moved |= _readings_moved(subjects[1], names[1], after, before)
    kept = [_keys_of(subject, each) for subject, each in zip(subjects, names, strict=True)]
    changes = []
    for key in (key for key in before | after if key not in moved):
        (kind, part, *_), old, new = key, before.get(key), after.get(key)
        item = new or old
        assert item
        only_in_one = part not in shared or (kind in ("formula", "constant") and not (old and new))
        if only_in_one and kind not in ("sheet", "input", "result"):
            continue
        if kind == "result" and part in shared and not all(key[1:3] in each for each in kept):
            continue  # one release has no such line
        if not _same(old and old.compared, new and new.compared):
            changes.append(
                Change(kind, item.sheet, item.label, old and old.shown, new and new.shown)
            )
    return sorted(changes, key=lambda change: _ORDER.index(change.kind))


def _keys_of(subject: FileUnderAudit, names: dict[str, str]) -> set[tuple[str, str]]:
    return {(names[slot.node], slot.key) for slot in subject.found.placement}


def _readings_moved(
    subject: FileUnderAudit, names: dict[str, str], own: dict[_Key, _Item], other: dict[_Key, _Item]
) -> set[_Key]:
    """Find the readings that one file has on a page, and the other on that page's Equipment row."""
    moved: set[_Key] = set()
    rows = [row["name"] for row in subject.typed.meant("equipment") if "name" in row]
    by_bare_name = {_bare(name): name for name in rows}
    for node in calculator_nodes(subject.found):
        equipment = by_bare_name.get(_bare(subject.typed.as_on_sheet[node][0].get("equipment")))
        for typed in map(Aspect.TYPED.of, READINGS):
            on_page: _Key = ("input", names[node], typed, 0)
            on_row: _Key = ("input", "equipment", typed, equipment)
            has_moved = on_page in own and on_row in other and on_page not in other
            if (
                has_moved
                and on_row not in own
                and _same(own[on_page].compared, other[on_row].compared)
            ):
                moved |= {on_page, on_row}
    return moved


def _bare(name: object) -> str:
    return "".join(str(name).upper().split())


def _same(old: object, new: object) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return abs(old - new) <= RELATIVE_TOLERANCE * max(abs(old), abs(new))
    return old == new


def _part_names(*subjects: FileUnderAudit) -> list[dict[str, str]]:
    """Name each part the same in both files. Measures are paired by id, and then by order."""

    def identities(subject: FileUnderAudit) -> dict[str, tuple[str, object]]:
        found, typed = subject.found, subject.typed.as_on_sheet
        return {
            n: (found.parts[n].anchor.kind, typed[n][0].get("id")) for n in calculator_nodes(found)
        }

    both = [identities(subject) for subject in subjects]
    shared = set(both[0].values()) & set(both[1].values())
    names = []
    for subject, measures in zip(subjects, both, strict=True):
        taken: set[str] = set()
        paired = {
            n: unused_name(str(key if key in shared else key[0]), taken)
            for n, key in measures.items()
        }
        names.append({node: node for node in subject.found.parts} | paired)
    return names


def _items(subject: FileUnderAudit, names: dict[str, str]) -> Iterator[tuple[_Key, _Item]]:
    assert subject.outcome
    found, (results, _, case) = subject.found, subject.outcome
    for node in calculator_nodes(found):
        sheet = found.parts[node].at.sheet
        yield ("sheet", names[node], "", 0), _Item(sheet, "Calculator", True, "present")
    for term, used in _unstated_terms(found).items():
        label, sheet = getattr(Terms, term).label, found.parts["terms"].at.sheet
        yield ("input", "terms", Aspect.TYPED.of(term), 0), _Item(sheet, label, used, used)
    for slot, cell in found.placement.items():
        label, value = subject.label(slot), plain_value(results.value(cell, case))
        place: tuple[str, str, object] = (names[slot.node], slot.key, slot.row)
        if slot.node == CONSTANTS or slot.node.startswith(LOOKUP):
            yield ("constant", *place), _Item(cell.sheet, label, value, value)
            continue
        if slot in subject.formulas.method.tokens:
            text = found.grid.formulas.get(cell) or plain_value(found.grid.values.get(cell))
            yield (
                ("formula", *place),
                _Item(cell.sheet, label, subject.formulas.method.tokens[slot], text),
            )
        kind = _kind_of_value(subject, slot)
        if kind == "input":
            entry = slot._replace(key=Aspect.TYPED.owner_of(slot.key))
            value = None if subject.typed.meanings.get(entry, value) is None else value
        if kind and value is not None:
            rows = subject.typed.as_on_sheet[slot.node]
            if slot.node == "equipment" and (name := rows[slot.row].get("name")):
                place, label = (*place[:2], name), f"{name}: {label.rpartition(', row')[0]}"
            value = _with_dates_as_text(subject, slot, value)
            yield (kind, *place), _Item(cell.sheet, label, value, value)


def _unstated_terms(found: FoundBook) -> dict[str, float | str]:
    """Return the terms that an older workbook was worked with, though it has no cell for them."""
    factor = FUEL_FACTOR.from_us(EMITTED[NATURAL_GAS].value, found.units)
    terms: dict[str, float | str] = {"method": METHODS.shown(PUBLISHED), "gas_co2_factor": factor}
    return {
        term: value
        for term, value in terms.items()
        if "terms" in found.parts and SlotId("terms", Aspect.TYPED.of(term)) not in found.placement
    }


def _with_dates_as_text(subject: FileUnderAudit, slot: SlotId, value: float | str) -> float | str:
    """Spell a date as 2026-03-01, whichever year its workbook counts days from."""
    declared = subject.found.model.plan(slot.node).slots.get(slot.key)
    if not (declared and declared.unit is DATE and is_date(value)):
        return value
    counts_as_filed = bool(subject.not_comparable)  # any other is recomputed from 1900
    return str(date_of(value + subject.found.grid.days_after_1900 * counts_as_filed))


def _kind_of_value(subject: FileUnderAudit, slot: SlotId) -> Kind | None:
    """Say whether a slot is an input or a printed result. Any other slot is not compared."""
    if (slot.node, slot.key) in _ALWAYS_COMPARED:
        return "result"
    node = subject.found.model.by_id.get(slot.node)
    if slot.node == "contents":  # Start only repeats the tabs' names and savings
        return None
    if node is None or Aspect.TYPED.matches(slot.key):
        return "input" if node else None
    field = subject.found.model.plan(slot.node).fields.get(slot.key)
    printed = node.form.page_keys()
    is_own = bool(subject.found.model.plan(slot.node).notices) and slot.node != "results"
    is_printed = slot.key.removeprefix("new_") in printed or slot.key in printed
    return "result" if field and field.equation and is_printed and is_own else None
