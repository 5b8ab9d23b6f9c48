"""A filled-in workbook's entries, with its results recomputed in Python."""

from collections import defaultdict
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from calc_core.engine.errors import InputError
from calc_core.engine.model import Evaluation
from calc_core.engine.reasons import Reason
from calc_core.engine.results import Message, result_of
from calc_core.engine.slot_keys import Aspect, FormSlot
from calc_core.engine.surroundings import Surroundings
from calc_core.engine.units import System
from calc_core.plant.application.opportunities import opportunities_of
from calc_core.plant.program.terms import PROGRAM
from calc_core.plant.program.verdict import Verdict
from workbook_builder.books.book import Book
from workbook_builder.books.parts import BY_MEASURE
from workbook_builder.books.places import SlotId
from workbook_builder.files.cells import Cell
from workbook_builder.projects.dumping import project_text
from workbook_builder.reading.faults import entry_faults
from workbook_builder.reading.furnaces import furnaces_of
from workbook_builder.reading.parts import FoundBook
from workbook_builder.reading.projects import recover_project
from workbook_builder.reading.recovered import RecoveredProject
from workbook_builder.reading.soundness import (
    layout_faults,
    missing_parts,
    require_all_parts,
    spare_row_faults,
    uncounted,
)
from workbook_builder.reading.typed import TypedEntries, typed_entries
from workbook_builder.reading.unknown import unknown_calculators, unknown_text

_EQUIPMENT_RESULTS = (
    "estimated_use",
    "balanced_use",
    "balanced_load_factor",
    "share_pct",
    "last_therm_heat_pct",
    "furnace_heat_pct",
)
_BILL_RESULTS = ("days", "heat", "daily_use", "days_in_year")


@dataclass(frozen=True)
class Reading:
    """A workbook's contents, as JSON-ready data that docs/commands.md describes.

    Attributes:
        units: "us" or "si".
        site: The site's values in force, with `inputs`, `cells` and `messages`.
        equipment: Each listed row's inputs, balanced use and available heat, with `cells`.
        measures: Each calculator's result, with `id`, `status`, `cells` and `summary`.
        totals: The combined savings, the money and the Summary's verdict.
        application: The Summary's entries and the incentive's terms, with `inputs` and `cells`.
        billing: What the bills add up to, with `inputs`, `cells` and `messages`.
        bills: Each listed bill, with `cells` and `messages`.
        spare_bills: The `cells` of each empty row of bills.
        spare_equipment: The `cells` of each empty equipment row.
        messages: Every error and warning, each naming its cell.
        kind: Which workbook it is.
        parts: For a standalone workbook, each form's or table's rows, with `cells`.
        spare_measures: The `cells` of each empty spare row of the Summary.
        filed: The keys of `totals`, as the file's own formulas give them.
        opportunities: The screening of the largest furnaces, best first. It is in no total.
        furnaces: Each furnace's gas and heat before and after, with its `measures`' flue draws.
    """

    units: System
    site: dict[str, Any]
    equipment: list[dict[str, Any]]
    measures: list[dict[str, Any]]
    totals: dict[str, Any]
    application: dict[str, Any]
    billing: dict[str, Any]
    bills: list[dict[str, Any]]
    spare_bills: list[dict[str, list[str]]]
    spare_equipment: list[dict[str, list[str]]]
    messages: list[Message]
    _project_text: str = field(repr=False)
    kind: str = "savings"
    parts: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    spare_measures: list[dict[str, list[str]]] = field(default_factory=list)
    filed: dict[str, Any] = field(default_factory=dict)
    opportunities: list[dict[str, Any]] = field(default_factory=list)
    furnaces: list[dict[str, Any]] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        """Whether it is free of errors. Warnings and blank calculators are allowed."""
        return all(message.level != "error" for message in self.messages)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as JSON-ready data."""
        return {key: value for key, value in asdict(self).items() if not key.startswith("_")}

    def to_project(self) -> str:
        """The text of a project file that builds the same workbook."""
        if not self.site:
            raise InputError("This workbook has no load balance, so it makes no project file.")
        for message in (each for each in self.messages if each.key == "unknown_method"):
            raise InputError(f"A project file would lose a measure. {message.text}")
        return self._project_text


@dataclass
class OpenedWorkbook:
    """A saved file, together with the book that today's methods make of its entries."""

    found: FoundBook
    typed: TypedEntries
    recovered: RecoveredProject
    book: Book

    @classmethod
    def of(
        cls, found: FoundBook, typed: TypedEntries | None = None, *, with_copies: bool = False
    ) -> "OpenedWorkbook":
        """Open a file. `with_copies` also counts the copied sheets that its Summary leaves out."""
        typed = typed or typed_entries(found)
        recovered = recover_project(found, typed)
        project = recovered.project
        for measure in project.measures if with_copies else ():
            measure.is_listed = True
        book = found.kind.book(project)
        if found.linked and not with_copies:  # so that the Summary's rule counts tabs
            other_tabs = len(found.grid.sheets) - len(set(found.linked) - {""})
            other_tabs += found.tabs_added_since
            around = Surroundings(tab_count=other_tabs + len(book.model.measures))
            book = replace(book, model=replace(book.model, surroundings=around))
        opened = cls(found, typed, recovered, book)
        if found.kind.has_application:
            opened._match_result_rows()
        return opened

    def _match_result_rows(self) -> None:
        """Record which row of the file's tables of results has each of the book's measures."""
        book, origins = self.book, self.recovered.origins
        for node in book.model.measures[: len(self.recovered.project.measures)]:
            row = in_file = book.row_of(node)
            part = self.found.parts[self.origin(node)[0]]
            if part.node in self.found.fixed_rows:
                in_file = self.found.fixed_rows[part.node]
            elif not (
                self.found.is_counted(part) and book.evaluation.value(node, FormSlot.STARTED)
            ):
                in_file = -1
            origins |= {(table, row): (table, in_file) for table in BY_MEASURE}
            if "listing" in self.found.parts and 0 <= in_file < self.found.parts["listing"].rows:
                origins["results", row] = ("listing", in_file)

    def origin(self, node: str, row: int = 0) -> tuple[str, int]:
        """Return the node and row in the file that one of the book's came from."""
        return self.recovered.origins.get((node, row), (node, row))

    def cell(self, slot: SlotId) -> Cell | None:
        """Return the file's cell in which a field of the book is typed or, failing that, shown."""
        node, row = self.origin(slot.node, slot.row)
        at = self.found.parts[node].cells if node in self.found.parts else {}
        return at.get((Aspect.TYPED.of(slot.key), row)) or at.get((slot.key, row))

    def messages(self, python: Evaluation, case: int = 0) -> dict[tuple[str, int], list[Message]]:
        """Return the messages by the book's node and row, with the whole file's under ("", 0)."""
        by_row = defaultdict(list)
        for sheet, address, kind, text in (
            *layout_faults(self.found),
            *spare_row_faults(self.found),
        ):
            place = f"{sheet}!{address}" if address else sheet or self.found.grid.path.name
            level: Any = "error" if kind in ("missing_part", "sheet") else "warning"
            by_row["", 0].append(Message(level, kind, f"{place}: {text}"))
        for part in unknown_calculators(self.found):
            text = f"{part.at.sheet}: {unknown_text(part)}"
            by_row["", 0].append(Message("error", "unknown_method", text))
        for text in self.recovered.left_behind:
            by_row["", 0].append(Message("warning", "left_behind", text))
        here = {old: new for new, old in self.recovered.origins.items()}
        unusable = {}
        for slot, text in self.typed.unusable_entries.items():
            node, row = here.get((slot.node, slot.row), (slot.node, slot.row))
            unusable[SlotId(node, slot.key, row)] = text
        for fault in entry_faults(python, case, self.book.entries, unusable):
            cell = self.cell(fault.slot)
            place = f"{cell.sheet}!{cell.address}, " if cell else ""
            message = Message(fault.level, fault.slot.key, f"{place}{fault.label}: {fault.text}")
            by_row[fault.slot.node, fault.slot.row].append(message)
        return by_row

    def reading(self) -> Reading:
        book, project = self.book, self.recovered.project
        messages = self.messages(book.evaluation)

        def described(node: str, name: str = "", row: int = 0) -> dict[str, Any]:
            rows = book.entries.get(node, ())
            typed = rows[row] if row < len(rows) else {}
            typed = {key: value for key, value in typed.items() if not key.startswith(PROGRAM)}
            result = result_of(book.evaluation, node, name, typed, row).to_dict()
            cells = {key: self.cell(SlotId(node, key, row)) for key in result["values"]}
            result["cells"] = {key: [c.sheet, c.address] for key, c in cells.items() if c}
            return result | {"messages": [asdict(each) for each in messages.get((node, row), ())]}

        def flat(node: str, row: int = 0, only: tuple[str, ...] | None = None) -> dict[str, Any]:
            result, fields = described(node, row=row), book.model.plan(node).fields
            keys = [k for k in result["values"] if only is None or fields[k].typed or k in only]
            extras = {key: result[key] for key in ("inputs", "cells", "messages")}
            return {key: result["values"][key] for key in keys} | extras

        measures: list[dict[str, Any]] = []
        for number, measure in enumerate(project.measures, 1):
            status = book.evaluation.value(f"m{number}", FormSlot.STATUS)
            name = measure.entries.get("id", measure.calculator)
            measures.append(
                {"id": name, "status": status} | described(f"m{number}", measure.calculator)
            )
            if book.kind.has_application:
                row, own = book.row_of(f"m{number}"), measures[-1]
                summary = described("economics", row=row)["values"] | flat("results", row)
                for part in ("inputs", "cells"):
                    summary[part] |= {k: v for k, v in own[part].items() if k == "include"}
                own["summary"] = summary
        application: dict[str, Any] = {}
        if book.kind.has_application:
            own, terms = flat("application", only=()), flat("terms")
            merged = {key: own[key] | terms[key] for key in ("inputs", "cells")}
            application = own | terms | merged | {"messages": own["messages"] + terms["messages"]}
        has_site = book.kind.has_load_balance
        everything = [message for each in messages.values() for message in each]
        unfinished = any(message.level == "error" for message in everything)
        return Reading(
            project.units,
            flat("site") if has_site else {},
            [flat("equipment", row, _EQUIPMENT_RESULTS) for row in range(len(project.equipment))],
            measures,
            self.totals(),
            application,
            flat("billing") if has_site else {},
            [flat("bills", row, _BILL_RESULTS) for row in range(len(project.bills))],
            self._spare_cells("bills"),
            self._spare_cells("equipment"),
            sorted(everything, key=lambda message: message.level != "error"),
            project_text(project, unfinished=unfinished),
            book.kind.name,
            {
                node.id: [flat(node.id, row) for row in range(node.rows)]
                for node in (book.model.nodes if book.kind.is_standalone else ())
            },
            self._spare_cells("spares"),
            opportunities=opportunities_of(book.evaluation) if book.kind.has_application else [],
            furnaces=furnaces_of(book),
        )

    def totals(self) -> dict[str, Any]:
        """Return the workbook's totals by today's methods."""
        kind = self.book.kind
        if kind.is_standalone:
            require_all_parts(self.found)
        totals = kind.totals(self.book.evaluation)
        if not kind.has_application:
            return {"annual_savings": None} | totals
        missing = missing_parts(self.found)
        missing += [f"The calculator of {p.at.sheet!r}" for p in unknown_calculators(self.found)]
        if missing:
            blocker = f"{missing[0]} is missing."
            return dict.fromkeys(totals) | {
                "ready": False,
                "verdict": f"Not ready: {blocker}",
                "blockers": [blocker],
            }
        verdict = Verdict.of(self.book.evaluation)
        return totals | verdict.with_blockers(Reason.NOT_COUNTED, uncounted(self.found)).to_dict()

    def _spare_cells(self, node: str) -> list[dict[str, list[str]]]:
        """Return the input cells of each empty row of a table."""
        if node not in self.found.parts:
            return []
        at, rows = self.found.parts[node].cells, self.typed.meant(node)
        keys = [key for key, row in at if Aspect.TYPED.matches(key) and not row]
        return [
            {Aspect.TYPED.owner_of(key): [at[key, n].sheet, at[key, n].address] for key in keys}
            for n, row in enumerate(rows)
            if not row
        ]
