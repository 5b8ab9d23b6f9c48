"""What the commands print: exit statuses, tables and progress."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from calc_core.engine.results import Message

FAILED, UNUSABLE = 1, 2


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2))


def complain(level: str, text: str) -> None:
    """Print an error or a warning. An indented line gets no prefix, so that it can be copied."""
    for line in text.split("\n"):
        print(line if line.startswith(" ") else f"{level}: {line}", file=sys.stderr)


def print_messages(messages: Iterable[Message]) -> None:
    for message in messages:
        complain(message.level, message.text)


def figure(value: object) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:,.5g}"


def dollars(amount: float) -> str:
    return f"{'-' if round(amount, 2) < 0 else ''}${abs(amount):,.2f}"


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    rows = list(rows)
    table = Table(title=Text(title) if title else None, title_justify="left", box=box.SIMPLE_HEAD)
    for column, heading in enumerate(headings):
        numeric = any(isinstance(row[column], int | float) for row in rows)
        table.add_column(Text(heading), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(figure(value)) for value in row))  # as Text, [east] is not markup
    Console(width=None if sys.stdout.isatty() else 170).print(table)


@contextmanager
def progress_shown(action: str) -> Iterator[Callable[[int, int], None]]:
    """Show progress on standard error: a bar on a terminal, or else a line now and then."""
    if not sys.stderr.isatty():

        def report(done: int, total: int) -> None:
            if done and total > 10:
                print(f"{action} {done} of {total}", file=sys.stderr)

        yield report
        return
    from rich.console import Console
    from rich.progress import Progress

    # No refresh thread: workers are forked, and a thread's locks would be copied held.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(action)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def warn_if_no_ledger(path: Path | None) -> None:
    """Say that a ledger is new, since a mistyped name would otherwise let a file be paid twice."""
    if path and not path.exists():
        text = f"There is no ledger {path} yet, so nothing counts as paid. Check its name."
        complain("warning", text)
