"""Finds how far a result moves when its inputs are off by their measurement tolerances."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from calc_core.calculators import calculator_named
from calc_core.cases import evaluation_of
from calc_core.engine import units as kinds
from calc_core.engine.arithmetic import Array
from calc_core.engine.entries import known_system, read_entries
from calc_core.engine.errors import InputError, suggestion
from calc_core.engine.model import Model, Node, Typed
from calc_core.engine.plan import Plan
from calc_core.engine.units import System
from calc_core.engine.value import Entry

DRAWS = 4000
_USUAL_RELATIVE_TOLERANCE = 0.05
_RELATIVE_TOLERANCES = dict.fromkeys(
    (kinds.FRACTION, kinds.EXCESS, kinds.VELOCITY, kinds.AIR_FLOW, kinds.HEAT_FLUX), 0.10
)
_NOT_MEASURED = (kinds.MONEY, kinds.ENERGY_PRICE, kinds.MASS_PRICE, kinds.NUMBER)


@dataclass(frozen=True)
class Effect:
    """Holds the result with one input `tolerance` below its `value`, and as far above.

    `low` or `high` is None where that case is impossible. `swing` is the result's whole spread.
    """

    key: str
    label: str
    unit: str
    value: float
    tolerance: float
    low: float | None
    high: float | None
    swing: float


@dataclass(frozen=True)
class Sensitivity:
    """Says how sure a result is.

    Attributes:
        key: The result, which for a measure is `annual_savings`.
        value: Its value on the inputs as given.
        effects: One for each measured input, the largest swing first.
        p10: The 10th percentile, with each input drawn evenly from within its tolerance.
        p90: The 90th percentile.
        impossible_pct: The share of those draws that gave an error, and were left out.
    """

    key: str
    value: float
    effects: list[Effect]
    p10: float
    p90: float
    impossible_pct: float

    def to_dict(self) -> dict[str, Any]:
        """Return the sensitivity as data that is ready for JSON."""
        return asdict(self)


def sensitivity(
    calculator: str,
    inputs: Mapping[str, object],
    *,
    units: System = "us",
    tolerances: Mapping[str, float] | None = None,
    seed: int = 0,
) -> Sensitivity:
    """Rank the given inputs by their effect on the result, and give its likely range.

    Args:
        calculator: The calculator's name.
        inputs: As for `calculate`.
        units: The units of bare numbers, tolerances and results.
        tolerances: Plus or minus, by key, in place of those that docs/methods.md states.
        seed: Chooses the draws.

    Raises:
        InputError: The inputs give no result, or a tolerance is unusable.
    """
    form = calculator_named(calculator)
    model = Model((Node(calculator, form),), known_system(units))
    plan = model.plan(calculator)
    typed = read_entries(plan, inputs)
    given = {key: value for key, value in typed.items() if isinstance(value, float)}
    # A value that the measure leaves as it is was measured once, so the two move together.
    tied = {k for k in given if plan.is_twin(k) and given.get(k.removeprefix("new_")) == given[k]}
    spread = {key: _tolerance(plan, key, value) for key, value in given.items() if key not in tied}
    for key, tolerance in (tolerances or {}).items():
        if key not in spread:
            raise InputError(
                f"{key} is not among the measured inputs. {suggestion(key, spread)}", key
            )
        if not 0 <= tolerance < 1e12:
            raise InputError(f"The tolerance of {key} must be 0 or more.", key)
        spread[key] = float(tolerance)
    keys = sorted(key for key, tolerance in spread.items() if tolerance)

    offsets = np.hstack([np.zeros((len(keys), 1)), -np.eye(len(keys)), np.eye(len(keys))])
    offsets = np.hstack(
        [offsets, np.random.default_rng(abs(seed)).uniform(-1, 1, (len(keys), DRAWS))]
    )
    moved = {key: given[key] + spread[key] * row for key, row in zip(keys, offsets, strict=True)}
    moved |= {f"new_{key}": values for key, values in moved.items() if f"new_{key}" in tied}
    results = np.broadcast_to(_results(model, form.result, moved, typed), offsets.shape[1])
    as_given = evaluation_of(model, {}, typed)
    if as_given.value(calculator, form.result) is None:
        first = as_given.notices(calculator)[0]
        raise InputError(f"There is no result to vary. {first.key}: {first.text}", first.key)

    effects = []
    for number, key in enumerate(keys, 1):
        ends = results[[number, number + len(keys), 0]]
        low, high = (float(each) if each == each else None for each in ends[:2])
        label, unit = plan.label_in_case(key), plan.fields[key].unit.spelling(units).label
        swing = float(np.nanmax(ends) - np.nanmin(ends))
        effects.append(Effect(key, label, unit, given[key], spread[key], low, high, swing))
    drawn = results[-DRAWS:]
    p10, p90 = np.nanpercentile(np.append(drawn, results[0]), (10, 90)).tolist()
    ranked = sorted(effects, key=lambda effect: -float(f"{effect.swing:.9g}"))
    impossible = float(100 * np.isnan(drawn).mean())
    return Sensitivity(form.result, float(results[0]), ranked, p10, p90, impossible)


def _tolerance(plan: Plan, key: str, value: float) -> float:
    """Return the usual measurement tolerance of an input, as docs/methods.md states it."""
    unit, name = plan.fields[key].unit, key.removeprefix("new_")
    is_analysis = name.startswith(("fuel_", "oil_")) and unit is kinds.PERCENT
    if unit in _NOT_MEASURED or is_analysis:
        return 0
    if unit is kinds.TEMPERATURE:
        degrees_f = max(5, 0.02 * abs(unit.to_us(value, plan.system)))
        return kinds.TEMPERATURE_RISE.from_us(degrees_f, plan.system)
    if name == "oxygen_pct":
        return 1 if value > 21 else 0  # plain air needs no measuring
    return (
        0.5
        if name.endswith("_o2_pct")
        else abs(value) * _RELATIVE_TOLERANCES.get(unit, _USUAL_RELATIVE_TOLERANCE)
    )


def _results(
    model: Model, result: str, moved: Mapping[str, Array], typed: Mapping[str, Typed]
) -> Array:
    """Calculate the result for each set of `moved` inputs, which are kept within their limits."""
    (node,), entries = model.nodes, {}
    for key, values in moved.items():
        bounds, never = model.plan(node.id).bounds[key], np.zeros(1, bool)
        entries[key] = Entry(np.clip(values, bounds.low, bounds.high), never, never)
    return evaluation_of(model, entries, typed).get(node.id, result).data.reshape(-1)
