"""The commands for one calculator: calc and list."""

from dataclasses import asdict
from typing import Annotated

import typer

import calc_core
from calc_core.calculators import calculator_named
from calc_core.engine.plan import plan_for
from calc_core.errors import InputError
from calc_core.units import System
from workbook_builder.cli.output import UNUSABLE, Json, Units, complain, print_json, print_table


def calc(
    calculator: Annotated[str, typer.Argument(help="A name from `furnace list`.")],
    inputs: Annotated[
        list[str] | None, typer.Argument(help='key=value, such as "flue_temp=850 degC".')
    ] = None,
    units: Units = "us",
    as_json: Json = False,
) -> None:
    """Run one calculator."""
    result = calc_core.calculate(calculator, _pairs(inputs or []), units=units)
    if as_json:
        print_json(result.to_dict())
    else:
        _print_result(result, units)
    raise typer.Exit(0 if result.ok else UNUSABLE)


def _pairs(arguments: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for argument in arguments:
        key, equals, value = argument.partition("=")
        if not equals:
            raise InputError(f'{argument!r} is not key=value. Quote any spaces: "area=55 m^2".')
        if key.strip() in pairs:
            raise InputError(f"{key} is given twice. Remove one.", key)
        pairs[key.strip()] = value
    return pairs


def _print_result(result: calc_core.Result, units: System) -> None:
    plan = plan_for(calculator_named(result.calculator), units)
    keys = [key.lstrip("+") for section in plan.form.sections() for key in section.keys]
    rows = []
    for key in keys:
        field, values = plan.fields[key], result.values
        after = None if f"new_{key}" in keys else values.get(f"new_{key}")
        if values[key] is not None or after is not None:
            rows.append((field.label, key, values[key], after, field.unit.spelling(units).label))
    if result.ok:
        print_table(plan.form.title, ("Line", "Key", "Value", "With the measure", "Unit"), rows)
    for message in result.messages:
        complain(message.level, f"{message.key}: {message.text}")


def list_calculators(
    calculator: Annotated[str | None, typer.Argument(help="List this one's inputs.")] = None,
    units: Units = "us",
    as_json: Json = False,
) -> None:
    """List the calculators, or one's inputs with their units and limits."""
    if calculator is None:
        every = calc_core.list_calculators(units=units)
        if as_json:
            print_json([asdict(each) for each in every])
        else:
            print_table("", ("Calculator", "What it gives"), [(c.name, c.purpose) for c in every])
        return
    info = calc_core.describe(calculator, units=units)
    if as_json:
        print_json(asdict(info))
        return
    print(f"{info.title}: {info.purpose}\nSource: {info.source}")
    rows = [
        (i.key, i.label, i.unit, "required" if i.required else i.default, i.allowed, i.typical)
        for i in info.inputs
    ]
    print_table("", ("Key", "Input", "Unit", "If left out", "Allowed", "Typical"), rows)
