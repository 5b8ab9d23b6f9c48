"""`furnace rollup`."""

from pathlib import Path
from typing import Annotated

import typer

import workbook_builder as api
from calc_core.authoring.method import METHODS
from workbook_builder.cli.options import Force, Jobs, OwnTheme, Units, Workbooks
from workbook_builder.cli.output import (
    FAILED,
    UNUSABLE,
    complain,
    dollars,
    print_table,
    progress_shown,
    warn_if_no_ledger,
)

_SHOWN = ["file", "account", "standing", "due", "reasons"]


def _first_reason(reasons: str) -> str:
    first, *more = reasons.split("\n")
    return f"{first} (And {len(more)} more.)" if more else first


def rollup(
    paths: Workbooks,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="An xlsx or CSV file to write.")
    ] = None,
    units: Units = "us",
    theme: OwnTheme = None,
    force: Force = False,
    jobs: Jobs = None,
    ledger: Annotated[
        Path | None, typer.Option(help="The ledger of what has been paid. It is only read.")
    ] = None,
    letters: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write a letter for each file there.")
    ] = None,
) -> None:
    """List what is due on many workbooks, with their measures, audits and totals."""
    warn_if_no_ledger(ledger)
    with progress_shown("Read") as progress:
        found = api.rollup(
            paths,
            output,
            units=units,
            theme=theme,
            force=force,
            jobs=jobs,
            progress=progress,
            ledger=ledger,
            letters=letters,
        )
    columns = {
        "calculator": "Calculator",
        "measures": "Measures",
        "filed_savings": "Savings as filed",
        "combined_savings": "Savings today",
        "audited_savings": "In files that pass",
        "payable_savings": "Payable savings",
        "filed_incentive": "Incentive as filed",
        "incentive": "Incentive today",
        "payable_incentive": "Payable incentive",
    }
    print_table("", [*columns.values()], found.totals[[*columns]].to_numpy(object).tolist())
    print_table(
        "",
        ["File", "Account", "Standing", "Due", "Why"],
        [
            (file, account, standing, f"{dollars(due):>14}", _first_reason(reasons))
            for file, account, standing, due, reasons in found.payments[_SHOWN].to_numpy(object)
        ],
    )
    for note in found.notes:
        print(note)
    for method, count in found.files["savings_method"].value_counts().items():
        print(f"Method: {METHODS.shown(str(method))}, in {count} of {len(found.files)} files.")
    for path, other, is_copy, reasons in zip(
        *(found.files[key] for key in ("path", "duplicate_of", "exact_copy")),
        found.payments["reasons"],
        strict=True,
    ):
        if is_copy:
            complain("warning", f"{path} is a copy of {other}, which alone is counted.")
        elif other:
            complain("warning", f"{path} is not payable: {reasons.splitlines()[0]}")
    if found.realization_rate is not None:
        counted = f"{found.measured['counted'].sum()} of {len(found.measured)}"
        print(f"Realization rate: {found.realization_rate:.1%}, from {counted} measured sites.")
    for path, audit, problem in found.files[["path", "audit", "problem"]].to_numpy(object):
        if audit != "pass":
            complain("error", problem if audit == "unreadable" else f"{path}: {problem}")
        elif isinstance(problem, str):
            complain("warning", f"{path}: {problem}")
    print(f"{(found.files['audit'] == 'pass').sum()} of {len(found.files)} files pass.", end=" ")
    print(f"Payable: {found.files['payable'].sum()}.")
    print(f"Due: {dollars(found.payments['due'].sum())}.")
    if output:
        print(f"Wrote {output}")
    if letters:
        count = len(found.payments)
        print(f"Wrote {count} letter{'s' * (count != 1)} in {letters}")
    none_read = (found.files["audit"] == "unreadable").all()
    raise typer.Exit(0 if found.ok else UNUSABLE if none_read else FAILED)


COMMAND = rollup
