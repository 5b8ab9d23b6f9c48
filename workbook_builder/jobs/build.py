"""Builds the workbooks."""

import gc
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from calc_core.authoring.method import BALANCE, PUBLISHED
from calc_core.calculators import CALCULATORS
from calc_core.engine.entries import known_system
from calc_core.engine.errors import InputError
from calc_core.engine.results import Message
from calc_core.engine.units import System
from workbook_builder.audit.findings import Audit, FileAudit
from workbook_builder.books.book import Book
from workbook_builder.books.checking import checked_messages
from workbook_builder.books.kinds.balance import balance_book
from workbook_builder.books.kinds.savings import savings_book
from workbook_builder.books.kinds.toolkit import toolkit_book
from workbook_builder.files.folders import LARGE_FILE
from workbook_builder.files.safe import check_writable, write_files
from workbook_builder.files.templates import template
from workbook_builder.projects.converting import converted
from workbook_builder.projects.example import example_project, toolkit_examples
from workbook_builder.projects.project import LoadedProject, MeasureEntry, Project
from workbook_builder.projects.theme import Theme, load_theme
from workbook_builder.reading.project_files import load_project
from workbook_builder.writing.xlsx import workbook_bytes


@dataclass(frozen=True)
class Build:
    """What a build gave.

    Attributes:
        paths: The workbooks written. Empty if they failed verification.
        messages: What the workbooks' own checks say about the project.
        audit: The verification, unless it was skipped.
    """

    paths: list[Path]
    messages: list[Message]
    audit: Audit | None

    @property
    def ok(self) -> bool:
        """Whether the workbooks verified and show no error."""
        verified = self.audit is None or self.audit.ok
        return verified and all(message.level != "error" for message in self.messages)


def build(
    project: str | PathLike[str] | None = None,
    output: str | PathLike[str] = "output",
    *,
    blank: bool = False,
    toolkit: bool = False,
    units: System | None = None,
    theme: str | PathLike[str] | None = None,
    verify: bool = True,
    force: bool = False,
) -> Build:
    """Write the Furnace Savings Workbook and the Load Balance Tool, or nothing at all.

    Args:
        project: A project file. Without one, the example plant.
        output: The folder to write to.
        blank: Write empty forms.
        toolkit: Write the Process Heating Toolkit instead, with every calculator on its example.
        units: The workbooks' units. A project in the other system is converted.
        theme: A theme file, for a program's name, logo, colors, terms and paper.
        verify: Recompute every formula and compare it with Python before writing.
        force: Replace workbooks that someone has edited.

    Raises:
        InputError: The project or the theme is unusable, or a workbook cannot be replaced.
    """
    if project is not None and (blank or toolkit):
        raise InputError("--blank and --toolkit take no project file. Leave it out.")
    chosen_theme = load_theme(None if theme is None else Path(theme))
    books, messages = _books(project, chosen_theme, units, blank=blank, toolkit=toolkit)
    paths = [Path(output) / book.file_name for book in books]
    for path in paths:
        check_writable(path, force=force)
    contents = {}
    for path in paths:
        contents[path] = workbook_bytes(books.pop(0), chosen_theme)
        if len(contents[path]) > LARGE_FILE:
            gc.collect()  # what wrote it is large too, and held in cycles
    audit = audit_of(contents) if verify else None
    if audit and not audit.ok:
        return Build([], messages, audit)
    write_files(contents, force=force)
    return Build(paths, messages, audit)


def _books(
    project: str | PathLike[str] | None,
    chosen_theme: Theme,
    units: System | None,
    *,
    blank: bool,
    toolkit: bool,
) -> tuple[list[Book], list[Message]]:
    system = known_system(units or "us")
    if toolkit:
        empty = Project(system, measures=[MeasureEntry(key, {}) for key in CALCULATORS])
        return [toolkit_book(empty if blank else toolkit_examples(system))], []
    if project is not None:
        loaded = load_project(Path(project), chosen_theme.heating_value())
    else:
        loaded = LoadedProject(Project(system) if blank else example_project(system))
        loaded.project.billing |= chosen_theme.billing_in(system)
        loaded.usual_method = BALANCE if blank else PUBLISHED
    loaded.fill_in_terms(chosen_theme.terms_in(loaded.project.units))
    chosen_theme.impose_on(loaded.project)
    savings = savings_book(loaded.project)
    messages, entered = checked_messages(loaded, savings), loaded.project
    if units and units != entered.units:
        entered = converted(entered, units)
        savings = savings_book(entered)
    return [savings, balance_book(entered)], messages


def audit_of(contents: dict[Path, bytes]) -> Audit:
    """Audit workbooks before they are written, leaving their entries to the project's checks."""
    from workbook_builder.audit.auditor import Options  # slow to import
    from workbook_builder.audit.batches import audit_files

    options, audits = Options(judge_entries=False, judge_display=False), list[FileAudit]()
    for path in contents:
        if audits:
            gc.collect()  # what audited the last one is large, and held in cycles
        audits.append(audit_files([path], options, contents)[0].audit())
    return Audit(audits)


def init_project(path: str | PathLike[str] = "project.toml", *, force: bool = False) -> Path:
    """Write a commented starter project.

    Raises:
        InputError: The file exists and `force` is not set, or it cannot be written.
    """
    target = Path(path) / "project.toml" if Path(path).is_dir() else Path(path)
    write_files({target: template("project.toml").read_bytes()}, force=force)
    return target
