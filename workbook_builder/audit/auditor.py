"""Audits workbooks. Files with the very same formulas are recomputed together, as cases."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Literal

from calc_core.engine.model import Entries, Evaluation, Typed, Unreadable
from calc_core.engine.slot_keys import Aspect
from workbook_builder.audit.display.pages import DisplayCheck
from workbook_builder.audit.findings import NOT_RUN, FileAudit, Finding, causes_first, value_text
from workbook_builder.audit.formulas.parity import (
    Column,
    Difference,
    columns_of,
    differences,
    stale_values,
)
from workbook_builder.audit.formulas.scenarios import scenarios
from workbook_builder.audit.formulas.structure import Structure, check_structure, claimed_editions
from workbook_builder.audit.older import faults_on_sheet, older_findings, older_notes
from workbook_builder.audit.shared_formulas import SharedFormulas
from workbook_builder.audit.terms import changed_terms
from workbook_builder.books.places import SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.reading.faults import EntryFault, entry_faults
from workbook_builder.reading.filed import filed_blockers, filed_value, is_ready_as_filed
from workbook_builder.reading.parts import FoundBook
from workbook_builder.reading.typed import TypedEntries, typed_entries
from workbook_builder.recompute.results import Case, Results

if TYPE_CHECKING:  # slow to import
    from workbook_builder.projects.theme import Theme

Engine = Literal["fast", "stock", "libreoffice"]
_VALUES_PER_RUN = 1_500_000  # cells × cases, which bounds memory
_NODES_WITH_A_VERDICT = ("application", "measured_savings", "check")


@dataclass(frozen=True)
class Options:
    scenarios: int = 0
    seed: int = 0
    engine: Engine = "fast"
    judge_entries: bool = True
    """Whether invalid or unapproved entries are findings."""
    judge_display: bool = True
    current: bool = False
    """Whether a released method that has since changed is a finding."""
    theme: "Theme | None" = None
    """The utility's own, whose terms a workbook must have."""


@dataclass
class FileUnderAudit:
    """One file on its way through the audit."""

    found: FoundBook
    formulas: SharedFormulas
    findings: list[Finding] = field(default_factory=list)
    cells_checked: int = 0
    outcome: tuple[Results, Evaluation | None, int] | None = None
    display_notes: list[Finding] = field(default_factory=list)
    engines_run: list[str] = field(default_factory=list)
    scenarios_run: int = 0
    not_run: list[Finding] = field(default_factory=list)
    """A note for each check that was asked for and could not be made."""

    @cached_property
    def typed(self) -> TypedEntries:
        return typed_entries(self.found)

    @cached_property
    def structure(self) -> Structure:
        return check_structure(self.found, self.formulas.method)

    @cached_property
    def not_comparable(self) -> frozenset[str]:
        """Return the nodes that Python cannot check: all, unless the whole file is current."""
        structure = self.structure
        is_todays = structure.complete and not (structure.older or structure.unknown)
        return frozenset() if is_todays else frozenset(self.found.parts)

    def label(self, slot: SlotId) -> str:
        return self.structure.label(self.found, slot)

    def shown(self, cell: Cell) -> Typed:
        """Return what the file's own formulas give in a cell."""
        assert self.outcome
        return self.outcome[0].value(cell, self.outcome[2])

    @cached_property
    def notes(self) -> list[Finding]:
        if not self.structure.older:
            return []
        return list(older_notes(self.found, self.structure, self.typed, self.shown))

    def own_case(self) -> Case:
        """Return the file's cells as they are, with its dates in its own date system."""
        return self._plain_values | self.typed.by_cell

    def case(self, entries: Entries) -> Case:
        """Return the file's cells, with `entries` typed in its inputs."""
        typed: dict[Cell, Typed | None] = {}
        for slot, cell in self._inputs:
            rows = entries.get(slot.node, ())
            known = rows[slot.row].get(slot.key) if slot.row < len(rows) else None
            typed[cell] = self.typed.unknown.get(slot, known)
        return self._plain_values | typed

    @cached_property
    def _plain_values(self) -> dict[Cell, Typed | None]:
        values = self.found.grid.values
        return {cell: values[cell] for cell in self.formulas.program.plain if cell in values}

    @cached_property
    def _inputs(self) -> list[tuple[SlotId, Cell]]:
        return list(self.found.inputs.items())

    def audit(self) -> FileAudit:
        findings = causes_first(self.findings)
        if not (self.cells_checked or findings):
            findings = [Finding("", "", "nothing_checked", "It has no formula to check.")]
        found, shown = self.found, self.shown
        verdicts = (filed_value(found, shown, SlotId(n, "verdict")) for n in _NODES_WITH_A_VERDICT)
        return FileAudit(
            str(found.grid.path),
            self.cells_checked,
            findings,
            self.notes + self.display_notes + self.not_run,
            verdict=next((str(verdict) for verdict in verdicts if verdict), None),
            blockers=filed_blockers(found, shown),
            ready=not findings and is_ready_as_filed(found, shown),
            engines=self.engines_run,
            scenarios=self.scenarios_run,
        )


def audit_together(subjects: Sequence[FileUnderAudit], options: Options) -> None:
    """Audit files that share their `formulas` and the nodes that cannot be compared."""
    first = subjects[0]
    columns = columns_of(first.found, set(first.not_comparable))
    entries = [subject.typed.as_on_sheet for subject in subjects]
    python = None if first.not_comparable else Evaluation.of(first.found.model, entries)
    cases = [
        subject.case(each) if python else subject.own_case()
        for subject, each in zip(subjects, entries, strict=True)
    ]
    engine: Engine = "stock" if options.engine == "stock" else "fast"
    results = _recompute(first, cases, engine)
    by_case: list[list[Difference]] = [[] for _ in subjects]
    for difference in differences(columns, python, results) if python else ():
        by_case[difference.case].append(difference)
    for number, subject in enumerate(subjects):
        subject.outcome, subject.engines_run = (results, python, number), [engine]
        subject.cells_checked = sum(
            len(column.cells) for column in columns
        ) or _cells_compared_with_release(subject)
        subject.findings += subject.structure.findings
        if options.current:
            subject.findings += older_findings(subject.found, subject.structure)
        subject.findings += _altered_cell_findings(subject, by_case[number])
        subject.findings += _mismatch_findings(subject, by_case[number], "")
        subject.findings += _stale_value_findings(subject, results, number, python)
        if options.judge_display and subject.structure.complete:
            subject.findings += _display_findings(subject)
        if options.judge_entries and subject.structure.complete:
            subject.findings += _entry_findings(subject, python, number)
        if options.theme:
            terms = changed_terms(subject.found, subject.structure, subject.shown, options.theme)
            subject.findings += terms
        if columns:
            _check_scenarios_and_second_engine(subject, columns, options)
        else:
            _check_without_python(subject, options)


def _cells_compared_with_release(subject: FileUnderAudit) -> int:
    """Count the formula cells that were checked against a release's record, not against Python."""
    structure, parts = subject.structure, subject.found.parts
    cells = ((key, method) for n, method in structure.methods.items() for key, _ in parts[n].cells)
    return sum(key in method.formulas for key, method in cells)


def _recompute(subject: FileUnderAudit, cases: Sequence[Case], engine: Engine) -> Results:
    program = subject.formulas.program
    if engine == "fast":
        return program.run(cases)
    from workbook_builder.recompute import libreoffice, stock

    recompute: Callable[..., Results] = (stock if engine == "stock" else libreoffice).recompute
    cells = [cell for cell in program.index if cell not in program.refusals]
    results = recompute(subject.found.grid, cells, cases, subject.formulas.inputs)
    return results.with_errors(list(program.refusals))


def _check_scenarios_and_second_engine(
    subject: FileUnderAudit, columns: list[Column], options: Options
) -> None:
    """Recompute the file's own inputs in LibreOffice if asked to, and then run the scenarios."""
    model, own = subject.found.model, subject.typed.as_on_sheet

    def check(batch: list[Entries], engine: Engine, first: int | None) -> None:
        python = Evaluation.of(model, batch)
        results = _recompute(subject, [subject.case(entries) for entries in batch], engine)
        by_case: dict[int, list[Difference]] = {}
        for difference in differences(columns, python, results):
            by_case.setdefault(difference.case, []).append(difference)
        reported = {(finding.sheet, finding.cell) for finding in subject.findings}
        for case, found in sorted(by_case.items()):
            when = " in LibreOffice" * (engine == "libreoffice")
            when += "" if first is None else f" in scenario {first + case}"
            for finding in _mismatch_findings(subject, found, when):
                if (finding.sheet, finding.cell) not in reported:
                    reported.add((finding.sheet, finding.cell))
                    subject.findings.append(finding)

    engines: list[Engine] = (
        ["fast", "libreoffice"] if options.engine == "libreoffice" else [options.engine]
    )
    if options.engine == "libreoffice":
        check([own], "libreoffice", None)
        subject.engines_run.append("libreoffice")
    made = scenarios(model, own, options.seed)
    size = max(1, _VALUES_PER_RUN // len(subject.formulas.program.index))
    for start in range(0, options.scenarios, size):
        batch: list[Entries] = list(islice(made, min(size, options.scenarios - start)))
        for engine in engines:
            check(batch, engine, start + 1)
        subject.scenarios_run = start + len(batch)


def _check_without_python(subject: FileUnderAudit, options: Options) -> None:
    """Ask LibreOffice about a file that today's Python cannot check, and note what is not run."""
    if options.engine == "libreoffice":
        assert subject.outcome
        found, (results, _, case) = subject.found, subject.outcome
        second = _recompute(subject, [subject.own_case()], "libreoffice")
        values = {cell: second.value(cell) for cell in second.index}
        as_saved_there = replace(found, grid=replace(found.grid, values=values))
        reads = subject.formulas.program.reads
        wrong = stale_values(as_saved_there, results, case, None, reads)
        for cell in (cell for cell in sorted(wrong) if wrong.keys().isdisjoint(reads(cell))):
            there, here = value_text(wrong[cell]), value_text(subject.shown(cell))
            text = f"{subject.label(found.slot_at[cell])}: LibreOffice gives {there}, not {here}."
            subject.findings.append(Finding.at(cell, "mismatch", text))
        subject.engines_run.append("libreoffice")
    if options.scenarios:
        structure = subject.structure
        why = (
            "a part of this file is missing or unknown"
            if structure.unknown or not structure.complete
            else "this file has an earlier method. `furnace upgrade` gives one on which they run"
        )
        text = f"No scenarios were run: they compare a workbook with today's Python, and {why}."
        subject.not_run = [Finding("", "", NOT_RUN, text)]


def _both_values(difference: Difference) -> str:
    return (
        f"the sheet gives {value_text(difference.sheet)} and Python {value_text(difference.python)}"
    )


def _altered_cell_findings(subject: FileUnderAudit, found: list[Difference]) -> Iterator[Finding]:
    by_cell = {difference.cell: difference for difference in found}
    for cell, (kind, text) in subject.structure.altered.items():
        text = f"{subject.label(subject.found.slot_at[cell])}: {text}"
        if cell in subject.formulas.program.refusals:
            text += f", which {subject.formulas.program.refusals[cell]}"
        elif cell in by_cell:
            text += f"; {_both_values(by_cell[cell])}"
        yield Finding.at(cell, kind, f"{text}.")


def _mismatch_findings(
    subject: FileUnderAudit, found: list[Difference], when: str
) -> Iterator[Finding]:
    """Report where a difference starts, and where it reaches a calculator's result."""
    book, altered = subject.found, subject.structure.altered
    wrong = {difference.cell for difference in found}
    starts = {cell for cell in wrong if wrong.isdisjoint(subject.formulas.program.reads(cell))}
    for difference in sorted(found, key=lambda each: each.cell not in starts):
        cell, slot = difference.cell, book.slot_at[difference.cell]
        is_result = slot.key == getattr(book.model.by_id[slot.node].form, "result", None)
        if cell not in altered and (is_result or cell in starts):
            text = f"{subject.label(slot)}{when}: {_both_values(difference)}."
            yield Finding.at(cell, "mismatch", text)


def _stale_value_findings(
    subject: FileUnderAudit, results: Results, case: int, python: Evaluation | None
) -> Iterator[Finding]:
    book = subject.found
    if book.grid.days_after_1900 and python:  # it was recomputed with dates counted from 1900
        results, case, python = subject.formulas.program.run([subject.own_case()]), 0, None
    stale = stale_values(book, results, case, python, subject.formulas.program.reads)
    reads = subject.formulas.program.reads
    for cell in sorted(stale, key=lambda cell: (not stale.keys().isdisjoint(reads(cell)), cell)):
        stored, recomputed = stale[cell], results.value(cell, case)
        values = f"it shows {value_text(stored)} but its formula gives {value_text(recomputed)}"
        text = f"{subject.label(book.slot_at[cell])}: {values}. Recalculate and save the workbook."
        yield Finding.at(cell, "stale_value", text)


def _display_findings(subject: FileUnderAudit) -> list[Finding]:
    """Check the wording and formats. Any release that has the file's methods may supply them."""
    found, known, tried = subject.found, subject.formulas.displays, []
    kinds = frozenset(part.anchor.kind for part in found.parts.values())
    # A record is much quicker to unpack than today's sheets are to lay out.
    for edition in sorted(claimed_editions(found), key=lambda each: each.version is None):
        if edition not in known:
            known[edition] = DisplayCheck(edition.looks(found.kind.name, kinds))
        tried.append(known[edition].review(found, subject.shown))
        if not tried[-1].findings:
            break
    findings, subject.display_notes = min(tried, key=lambda each: len(each.findings))
    unusable = {
        (c.sheet, c.address) for c in map(found.inputs.__getitem__, subject.typed.unusable_entries)
    }
    unknown = {found.parts[node].at.sheet for node in subject.structure.unknown}
    return [f for f in findings if (f.sheet, f.cell) not in unusable and f.sheet not in unknown]


def _entry_findings(
    subject: FileUnderAudit, python: Evaluation | None, case: int
) -> Iterator[Finding]:
    typed = subject.typed
    if python:
        faults = entry_faults(python, case, typed.as_on_sheet, typed.unusable_entries)
    else:
        faults = faults_on_sheet(subject.found, subject.structure, typed, subject.shown)
    failing = [fault for fault in faults if fault.level == "error" or fault.for_approval]
    for fault in _by_cause(subject, failing):
        node, key, row = fault.slot
        part = subject.found.parts[node]
        cell = part.cells.get((Aspect.TYPED.of(key), row)) or part.cells.get((key, row), part.at)
        kind = "unapproved_override" if fault.for_approval else "invalid_input"
        yield Finding.at(cell, kind, f"{fault.label}: {fault.text}")


def _by_cause(subject: FileUnderAudit, faults: list[EntryFault]) -> list[EntryFault]:
    """Put last the faults that can follow from another.

    Leave out those that can follow from an input's formula whose result is not known.
    """
    if len(faults) < 2:
        return faults
    typed, program = subject.typed, subject.formulas.program
    unusable = {subject.found.inputs[slot] for slot in typed.unusable_entries}
    in_doubt = program.resting_on(c for c in unusable if isinstance(typed.by_cell[c], Unreadable))
    checks = {fault: set(_checks_that_raise(subject, fault)) for fault in faults}
    wrong = {subject.found.inputs.get(fault.slot) for fault in faults if not checks[fault]}
    following = program.resting_on(set(filter(None, wrong)).union(*checks.values()))
    kept = [fault for fault in faults if checks[fault].isdisjoint(in_doubt)]
    return sorted(kept, key=lambda fault: not checks[fault].isdisjoint(following))


def _checks_that_raise(subject: FileUnderAudit, fault: EntryFault) -> Iterator[Cell]:
    """Yield the cells that raise a fault. One that quotes its entry has no other cause, so none."""
    node, key, row = fault.slot
    method, cells = subject.structure.methods.get(node), subject.found.parts[node].cells
    for notice in method.notices if method else ():
        if (notice.key, notice.text) == (key, fault.text) and (notice.flag, row) in cells:
            yield cells[notice.flag, row]
