"""Checks a file's formulas, constants and tables against one edition, without computing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from calc_core.engine.model import Typed
from calc_core.engine.slot_keys import RowSlot
from workbook_builder.audit.findings import Finding, label_of, value_text
from workbook_builder.audit.formulas.file_method import FileMethod
from workbook_builder.audit.releases.editions import Edition, editions, released_in
from workbook_builder.audit.releases.part_method import PartMethod
from workbook_builder.audit.releases.plug_ins import is_plug_in
from workbook_builder.books.method import literal_token
from workbook_builder.books.places import CONSTANTS, LOOKUP, SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.reading.parts import FoundBook, Part
from workbook_builder.reading.soundness import layout_faults, missing_parts
from workbook_builder.reading.unknown import form_parts, unknown_text

_NOT_RECORDED = (
    "Its plug-in gives another method now, and has no record of this one, so this sheet cannot be "
    "checked. Ask the plug-in's maker for that record, or rebuild it with `furnace upgrade`."
)


@dataclass
class Structure:
    """The result of comparing a file's formulas, constants and tables with one edition."""

    findings: list[Finding] = field(default_factory=list)
    older: set[str] = field(default_factory=set)
    """The nodes whose method was released, and has changed since."""
    altered: dict[Cell, tuple[str, str]] = field(default_factory=dict)
    """The kind of finding, and what is wrong, for each cell that is not as generated."""
    complete: bool = True
    """Whether the file has every part that its kind of workbook needs."""
    edition: Edition = field(default_factory=lambda: Edition("us"))
    methods: dict[str, PartMethod] = field(default_factory=dict)
    """The method that each node was compared with."""
    unknown: set[str] = field(default_factory=set)
    """The nodes of a kind that the edition does not have."""

    def label(self, found: FoundBook, slot: SlotId) -> str:
        """Return a slot's label as it was worded in this edition."""
        method = self.methods.get(slot.node)
        if method is None or slot.key not in method.labels:
            return label_of(found, slot)
        label = method.labels[slot.key]
        return f"{label}, row {slot.row + 1}" if found.parts[slot.node].rows else label


def claimed_editions(found: FoundBook) -> list[Edition]:
    """Return the editions that match the most fingerprints in the file's markers.

    A marker is not trusted: it only chooses the edition that the formulas are compared with.
    """
    claims = [(part.anchor.kind, part.anchor.method) for part in form_parts(found)]
    votes = {
        edition: sum(edition.fingerprint(kind) == claimed for kind, claimed in claims)
        for edition in editions(found.units)
    }
    best = [edition for edition, count in votes.items() if count == max(votes.values())]
    return [each for edition in best for each in edition.with_plug_ins(dict(claims))]


def check_structure(found: FoundBook, file: FileMethod) -> Structure:
    """Compare a file with the editions that it claims, and return the closest result.

    The whole file is compared with one edition at a time, so parts cannot be picked from several.
    """
    tried = []
    for edition in claimed_editions(found):  # they may differ in figures that no formula reads
        tried.append(structure := _compare_with_edition(edition, found, file))
        if not structure.altered:
            return structure
    return min(tried, key=lambda structure: len(structure.altered))


def _compare_with_edition(edition: Edition, found: FoundBook, file: FileMethod) -> Structure:
    structure = Structure(complete=not missing_parts(found), edition=edition)
    structure.findings += [Finding(*each) for each in layout_faults(found)]
    for part in form_parts(found):
        method = edition.method(part.anchor.kind)
        if method is None:
            structure.unknown.add(part.node)
            structure.findings.append(_unknown_part_finding(part, edition))
            continue
        if is_plug_in(part.anchor.kind) and part.anchor.method != method.fingerprint:
            structure.unknown.add(part.node)
            structure.findings.append(Finding(part.at.sheet, "", "unknown_method", _NOT_RECORDED))
            continue
        structure.methods[part.node] = method
        if method.fingerprint != Edition(found.units).fingerprint(part.anchor.kind):
            structure.older.add(part.node)
        _check_row_numbers(found, part, structure)
        _compare_part(found, part, method, file, structure)
        if part.anchor.method != method.fingerprint:
            structure.findings.append(_wrong_fingerprint_finding(part, edition))
    for slot, expected in dict.fromkeys(_expected_figures(found, structure.methods.values())):
        _check_figure(found, slot, expected, structure)
    return structure


def _unknown_part_finding(part: Part, edition: Edition) -> Finding:
    if any(each.fingerprint(part.anchor.kind) for each in editions(edition.units)):
        return _wrong_fingerprint_finding(part, edition)
    return Finding(part.at.sheet, "", "unknown_method", unknown_text(part))


def _wrong_fingerprint_finding(part: Part, edition: Edition) -> Finding:
    kind, claimed = part.anchor.kind, part.anchor.method
    version = released_in(kind, edition.units, claimed)
    if version or claimed == Edition(edition.units).fingerprint(kind):
        its, others = (f"version {v}" if v else "today" for v in (version, edition.version))
        text = f"It claims the method of {its}, but the rest of the workbook is of {others}."
    else:
        text = f"Its fingerprint {claimed!r} is that of no released method."
    return Finding.at(part.at, "unknown_method", text)


def _compare_part(
    found: FoundBook, part: Part, method: PartMethod, file: FileMethod, structure: Structure
) -> None:
    """Add to `structure` the formulas of a part that are altered, missing or added."""
    in_every_row = file.by_node[part.node] or {}
    for key, expected in method.formulas.items():
        if in_every_row.get(key) is expected:
            continue
        if in_every_row.get(key) == expected:
            in_every_row[key] = expected  # which the next file that shares these finds at once
            continue
        for row in range(max(1, part.rows)):
            cell = part.cells.get((key, row))
            if cell is not None and file.columns[part.node, key][row] != expected:
                structure.altered[cell] = _alteration(found, cell)
    if missing := [key for key in method.slots if (key, 0) not in part.cells]:
        labels = "; ".join(method.labels[key] for key in missing[:5])
        text = f"Lines or columns are missing: {labels}. `furnace upgrade` restores them."
        structure.findings.append(Finding(part.at.sheet, "", "missing_part", text))
    slots = set(method.slots)
    for (key, _), cell in part.cells.items():
        if key not in slots and (cell in found.grid.values or cell in found.grid.formulas):
            structure.findings.append(Finding.at(cell, "added_cell", f"The method has no {key}."))


def _alteration(found: FoundBook, cell: Cell) -> tuple[str, str]:
    """Return the kind of finding and its words, for a cell that lacks the method's formula."""
    formulas, values = found.grid.formulas, found.grid.values
    if cell in formulas:
        text = f"the formula is not the method's. It reads {formulas[cell][:300]}"
        return "altered_formula", text
    if cell in values:
        return "hardcoded_value", f"the formula was replaced by {value_text(values[cell])}"
    return "missing_formula", "the formula was deleted"


def _check_row_numbers(found: FoundBook, part: Part, structure: Structure) -> None:
    for row in range(part.rows):
        cell = part.cells.get((RowSlot.NUMBER, row))
        if cell and (cell in found.grid.formulas or found.grid.values.get(cell) != row + 1):
            structure.altered[cell] = ("changed_table", f"this row's number should be {row + 1}")


def _expected_figures(
    found: FoundBook, methods: Iterable[PartMethod]
) -> Iterator[tuple[SlotId, Typed | None]]:
    """Yield what each cell of the constants and tables that `methods` use should hold."""
    tables: list[tuple[str, dict[str, list[Typed | None]]]] = []
    for method in methods:
        tables += [each for each in method.tables.items() if each not in tables]
        for name, value in method.constants.items():
            yield SlotId(CONSTANTS, name), value
    for key, table in tables:
        rows = found.parts[LOOKUP + key].rows if LOOKUP + key in found.parts else 0
        for column, entries in table.items():
            for row, entry in enumerate(entries + [None] * (rows - len(entries))):
                yield SlotId(LOOKUP + key, column, row), entry


def _check_figure(
    found: FoundBook, slot: SlotId, expected: Typed | None, structure: Structure
) -> None:
    kind = "changed_constant" if slot.node == CONSTANTS else "changed_table"
    cell = found.placement.get(slot)
    if cell is None:
        if slot.node == CONSTANTS or slot.key == "name":
            sheet = found.parts[slot.node].at.sheet if slot.node in found.parts else ""
            text = f"{label_of(found, slot)} is missing."
            structure.findings.append(Finding(sheet, "", kind, text))
        return
    actual = found.grid.formulas.get(cell, found.grid.values.get(cell))
    if actual != expected and literal_token(actual) != literal_token(expected):
        structure.altered[cell] = (
            kind,
            f"it is {value_text(actual)} and should be {value_text(expected)}",
        )
