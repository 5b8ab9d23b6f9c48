"""The commands for returned workbooks: verify, read, upgrade and diff."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import workbook_builder as api
from calc_core.errors import InputError
from calc_core.units import ANNUAL_ENERGY
from workbook_builder.cli.options import Force, Jobs, Json, ThemeFile, Workbooks
from workbook_builder.cli.output import (
    FAILED,
    UNUSABLE,
    complain,
    figure,
    print_json,
    print_messages,
    print_table,
    progress_shown,
)

_FINDINGS_SHOWN = 25


def print_audit(audit: "api.Audit") -> None:
    for file in audit.files:
        counts = f"{file.cells_checked:,} formula cells checked, {len(file.findings)} findings"
        print(f"{'PASS' if file.ok else 'FAIL'} {file.path}: {counts}")
        for each in file.findings[:_FINDINGS_SHOWN]:
            place = "!".join(filter(None, (each.sheet, each.cell)))
            print(f"  [{each.kind}] {place}{': ' * bool(place)}{each.message}")
        if len(file.findings) > _FINDINGS_SHOWN:
            print(f"  and {len(file.findings) - _FINDINGS_SHOWN} more: use --json or --report.")
    if len(audit.files) > 2:
        print(f"{sum(file.ok for file in audit.files)} of {len(audit.files)} files pass.")


def verify(
    paths: Workbooks,
    scenarios: Annotated[int, typer.Option(min=0, help="Also compare on N random inputs.")] = 0,
    seed: Annotated[int, typer.Option(help="Chooses those inputs.")] = 0,
    engine: Annotated[
        Literal["fast", "stock", "libreoffice"],
        typer.Option(help="stock: the slow ExcelModel. libreoffice: add a second opinion."),
    ] = "fast",
    report: Annotated[Path | None, typer.Option(help="Write a record to this xlsx.")] = None,
    force: Force = False,
    jobs: Jobs = None,
    as_json: Json = False,
) -> None:
    """Audit workbooks: formulas, constants, stored values and entries."""
    with progress_shown("Verified") as progress:
        audit = api.verify(
            paths,
            scenarios=scenarios,
            seed=seed,
            engine=engine,
            report=report,
            force=force,
            jobs=jobs,
            progress=progress,
        )
    if as_json:
        print_json(audit.to_dict())
    else:
        print_audit(audit)
    none_read = all(any(f.kind == "unreadable" for f in file.findings) for file in audit.files)
    raise typer.Exit(0 if audit.ok else UNUSABLE if none_read else FAILED)


def read(
    path: Annotated[Path, typer.Argument(help="A filled-in workbook.")],
    project: Annotated[
        Path | None,
        typer.Option("-o", "--project", help="Write a project file that builds the same workbook."),
    ] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Read a workbook's entries, and recompute its results in Python."""
    from workbook_builder.files import write_files

    if project and project.suffix.lower() != ".toml":
        raise InputError(f"The project file {project} must be named .toml.")
    reading = api.read_workbook(path)
    if project:
        write_files({project: reading.to_project().encode()}, force=force)
    if as_json:
        print_json(reading.to_dict())
    else:
        _print_reading(reading)
        print(f"Wrote {project}\n" * bool(project), end="")
    raise typer.Exit(0 if reading.ok else UNUSABLE)


def _print_reading(reading: "api.Reading") -> None:
    unit, site = ANNUAL_ENERGY.spelling(reading.units).label, reading.site
    if site:
        use = figure(site["metered_use"]) or "no"
        print(f"{site['name'] or 'Unnamed site'}: {use} {unit} metered\n")
    if reading.bills:
        annual = figure(reading.billing["annual_use"]) or "no"
        print(f"{len(reading.bills)} bills give {annual} {unit}\n")
    if reading.equipment:
        keys: tuple[str, ...] = (
            "name",
            "type",
            "quantity",
            "balanced_use",
            "balanced_load_factor",
            "notes",
        )
        headings = ("Equipment", "Type", "Quantity", f"Use, {unit}", "Load factor", "Notes")
        print_table("", headings, [[row[key] for key in keys] for row in reading.equipment])
    if reading.measures:
        keys = ("equipment", "annual_savings", "approver", "notes")
        rows = [(m["id"], m["status"], *map(m["values"].get, keys)) for m in reading.measures]
        headings = ("Measure", "Status", "Equipment", f"Savings, {unit}", "Approved by", "Notes")
        print_table("", headings, rows)
    if reading.application:
        totals = reading.totals
        savings, incentive = figure(totals["annual_savings"]), figure(totals["incentive"])
        print(f"Combined savings: {savings} {unit}" if savings else "No total can be given.")
        print(f"Incentive: ${incentive}\n" * bool(incentive) + totals["verdict"])
    print_messages(reading.messages)


def upgrade(
    old: Annotated[Path, typer.Argument(help="A workbook, or a folder of them.")],
    new: Annotated[Path, typer.Option("-o", "--output", help="The new workbook, or a folder.")],
    theme: ThemeFile = None,
    force: Force = False,
    jobs: Jobs = None,
    as_json: Json = False,
) -> None:
    """Rebuild workbooks with today's methods, keeping every entry."""
    with progress_shown("Upgraded") as progress:
        upgrades = api.upgrade(old, new, theme=theme, force=force, jobs=jobs, progress=progress)
    if as_json:
        print_json({"files": [each.to_dict() for each in upgrades]})
    for each in upgrades:
        if each.error:
            complain("error", each.error)
        elif not as_json:
            print(f"Wrote {each.target}")
            rows = [(r.sheet, r.label, r.before, r.after) for r in each.results]
            print_table("", ("Sheet", "Result", "Before", "After"), rows)
            print("".join(f"Not carried over: {t}\n" for t in each.not_carried_over), end="")
    failed = sum(bool(each.error) for each in upgrades)
    raise typer.Exit(UNUSABLE if failed == len(upgrades) else FAILED if failed else 0)


def diff(
    first: Annotated[Path, typer.Argument(help="A workbook.")],
    second: Annotated[Path, typer.Argument(help="The one to compare it with.")],
    as_json: Json = False,
) -> None:
    """Show the inputs, constants, formulas and results that differ."""
    changes = api.diff(first, second)
    if as_json:
        print_json({"changes": [asdict(change) for change in changes]})
    elif changes:
        rows = [(c.kind, c.sheet, c.label, *_told_apart(c.before, c.after)) for c in changes]
        print_table("", ("Kind", "Sheet", "Label", "Before", "After"), rows)
    else:
        print("No differences.")


def _told_apart(*values: object) -> list[str]:
    """Rounded, unless rounding would hide the difference."""
    texts = [figure(value) for value in values]
    return texts if texts[0] != texts[1] else [repr(value) for value in values]
