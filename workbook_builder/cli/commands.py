"""The list of commands."""

from collections.abc import Callable
from typing import Annotated

import typer

from workbook_builder.cli import auditing, billing, calculating, making, summing
from workbook_builder.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_COMMANDS: dict[str, Callable[..., None]] = {
    "build": making.build,
    "init": making.init,
    "calc": calculating.calc,
    "list": calculating.list_calculators,
    "bills": billing.bills,
    "verify": auditing.verify,
    "read": auditing.read,
    "upgrade": auditing.upgrade,
    "diff": auditing.diff,
    "rollup": summing.rollup,
    "report": making.report,
}
for _name, _command in _COMMANDS.items():
    app.command(_name)(_command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"furnace {__version__}")
        raise typer.Exit


@app.callback()
def _furnace(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Gas savings in furnaces, ovens and kilns, as verified workbooks with live formulas.

    Exit status: 0 fine (warnings allowed), 1 a check failed, 2 unusable input.
    """
