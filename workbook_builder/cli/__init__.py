"""The `furnace` command. Each subcommand is a thin call into a public function."""

import io
import os
import sys

import calc_core
from workbook_builder.cli.one_case import pairs_of, show
from workbook_builder.cli.output import FAILED, UNUSABLE, complain, print_json


def _run(arguments: list[str]) -> None:
    plain = [each for each in arguments if each != "--json"]
    if arguments[:1] == ["calc"] and plain[1:] and not any(a.startswith("-") for a in plain):
        result = calc_core.calculate(plain[1], pairs_of(plain[2:]))
        sys.exit(show(result, "us", as_json=plain != arguments))
    from workbook_builder.cli.commands import app  # slow to import

    app(arguments, prog_name="furnace")


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks some unit signs
            stream.reconfigure(errors="replace")
    try:
        _run(arguments)
    except calc_core.InputError as problem:
        complain("error", str(problem))
        if "--json" in arguments:
            message = {"level": "error", "key": problem.key or "", "text": str(problem)}
            print_json(
                {"ok": False, "inputs": {}, "values": {}, "units": {}, "messages": [message]}
            )
        sys.exit(UNUSABLE)
    except BrokenPipeError:  # as when piped to `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(FAILED)
