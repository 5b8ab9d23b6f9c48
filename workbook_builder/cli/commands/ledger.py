"""`furnace ledger`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

import workbook_builder as api
from workbook_builder.cli.options import Decimal, Force, Jobs, OwnTheme, Workbooks
from workbook_builder.cli.output import (
    FAILED,
    complain,
    dollars,
    print_table,
    progress_shown,
    warn_if_no_ledger,
)

Ledger = Annotated[Path, typer.Option(help="The ledger's file. It is made on first use.")]
By = Annotated[str, typer.Option(metavar="NAME", help="Your name, for the record.")]
File = Annotated[Path, typer.Argument(help="An application or a Measured Savings Workbook.")]
Among = Annotated[
    list[Path] | None, typer.Option(help="Other workbooks, or their folder, to check against.")
]
_ONLY_THESE = (
    "Only the ledger and the files named were checked. To find a revision or a rival claim, "
    "name their folder with --among."
)


def ledger() -> None:
    """Record payments and holds, so that nothing is paid twice."""


def _report(outcomes: Sequence["api.Recorded"], done: str) -> None:
    """Print each outcome, and exit with 1 if any was refused."""
    for each in outcomes:
        if each.ok:
            print(done.format(file=each.file, amount=dollars(each.amount)))
        else:
            complain("error", f"{each.file} is refused. {' '.join(each.reasons)}")
    raise typer.Exit(0 if all(each.ok for each in outcomes) else FAILED)


def pay(
    paths: Workbooks,
    ledger: Ledger,
    by: By,
    among: Among = None,
    theme: OwnTheme = None,
    jobs: Jobs = None,
) -> None:
    """Record what is due on each file, and refuse whatever is not due."""
    warn_if_no_ledger(ledger)
    with progress_shown("Read") as progress:
        paid = api.pay(paths, ledger, by=by, among=among, theme=theme, jobs=jobs, progress=progress)
    if not among and not any(path.is_dir() for path in paths) and any(each.ok for each in paid):
        complain("warning", _ONLY_THESE)
    _report(paid, "Recorded {amount} for {file}")


def hold(
    path: File,
    ledger: Ledger,
    by: By,
    reason: Annotated[str, typer.Option(help="Why. The applicant's letter gives it.")],
) -> None:
    """Keep a file, and its revisions, from being paid."""
    warn_if_no_ledger(ledger)
    _report([api.hold(path, ledger, by=by, reason=reason)], "Held {file}")


def release(
    path: File,
    ledger: Ledger,
    by: By,
    reason: Annotated[str, typer.Option(help="Why.")] = "",
    among: Among = None,
) -> None:
    """Lift a hold, or accept a file that waits for a reviewer."""
    warn_if_no_ledger(ledger)
    _report([api.release(path, ledger, by=by, reason=reason, among=among)], "Released {file}")


def import_payments(
    table: Annotated[Path, typer.Argument(help="CSV or xlsx, with Account, Date and Amount.")],
    ledger: Ledger,
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Your name. Default: your login.")
    ] = None,
    decimal: Decimal = None,
) -> None:
    """Record the payments that were made before the ledger."""
    rows = api.import_payments(table, ledger, by=by, decimal=decimal)
    added = [row.amount for row in rows if row.ok]
    print(f"Recorded {len(added)} of {len(rows)} payments, {dollars(sum(added))} in all.")
    if len(added) < len(rows):
        print("The others were imported before.")


def show(
    ledger: Annotated[Path, typer.Option(help="The ledger's file.")],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="An xlsx or CSV file to write.")
    ] = None,
    force: Force = False,
) -> None:
    """List every entry."""
    table = api.read_ledger(ledger, output, force=force)
    if output:
        print(f"Wrote {output}")
    else:
        keys = ["entry", "when", "by", "action", "account", "file", "amount", "reason"]
        shown = table.assign(amount=[f"{dollars(each):>14}" for each in table["amount"]])[keys]
        print_table("", [key.capitalize() for key in keys], shown.to_numpy(object).tolist())
    print(f"Entries: {len(table)}. Paid: {dollars(table['amount'].sum())}.")


COMMAND = ledger
SUBCOMMANDS = {
    "pay": pay,
    "hold": hold,
    "release": release,
    "import": import_payments,
    "show": show,
}
