"""Every calculator, by name."""

from calc_core.calculators.base import Calculator, Measure
from calc_core.calculators.workpaper.charge_preheat import AluminumPreheat, SteelPreheat
from calc_core.calculators.workpaper.fixture_replacement import FixtureReplacement
from calc_core.calculators.workpaper.moisture_reduction import MoistureReduction
from calc_core.calculators.workpaper.oxygen_enrichment import OxygenEnrichment
from calc_core.calculators.workpaper.wall_losses import WallLosses
from calc_core.errors import InputError, suggestion

__all__ = ["CALCULATORS", "WORKPAPER_SIX", "Calculator", "Measure", "calculator_named"]

WORKPAPER_SIX: tuple[type[Measure], ...] = (
    OxygenEnrichment,
    MoistureReduction,
    WallLosses,
    AluminumPreheat,
    SteelPreheat,
    FixtureReplacement,
)

CALCULATORS: dict[str, type[Calculator]] = {each.key: each for each in WORKPAPER_SIX}


def calculator_named(name: str) -> type[Calculator]:
    if name not in CALCULATORS:
        raise InputError(f"There is no calculator {name!r}. {suggestion(name, CALCULATORS)}")
    return CALCULATORS[name]
