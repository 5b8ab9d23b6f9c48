"""Every calculator, by name and by group."""

from calc_core.calculators.air_flow import excess_air, openings, ventilation, warmer_air
from calc_core.calculators.base import Calculator, Measure
from calc_core.calculators.eclipse.makeup_air import MakeupAir
from calc_core.calculators.eclipse.oven_load import OvenLoad
from calc_core.calculators.efficiency_improvement import EfficiencyImprovement
from calc_core.calculators.manual import (
    combustion_air,
    enclosure,
    heat_exchanger,
    heat_recovery,
    heat_transfer,
    loads,
    losses,
)
from calc_core.calculators.workpaper.charge_preheat import AluminumPreheat, SteelPreheat
from calc_core.calculators.workpaper.fixture_replacement import FixtureReplacement
from calc_core.calculators.workpaper.moisture_reduction import MoistureReduction
from calc_core.calculators.workpaper.oxygen_enrichment import OxygenEnrichment
from calc_core.calculators.workpaper.wall_losses import WallLosses
from calc_core.errors import InputError, suggestion

__all__ = ["CALCULATORS", "GROUPS", "WORKPAPER_SIX", "Calculator", "Measure", "calculator_named"]

WORKPAPER_SIX: tuple[type[Measure], ...] = (
    OxygenEnrichment,
    MoistureReduction,
    WallLosses,
    AluminumPreheat,
    SteelPreheat,
    FixtureReplacement,
)

GROUPS: dict[str, tuple[type[Calculator], ...]] = {
    "Savings: the SoCalGas workpaper": WORKPAPER_SIX,
    "Savings: combustion and air flow": (
        EfficiencyImprovement,
        excess_air.ReduceExcessAir,
        excess_air.SealLeaks,
        warmer_air.PreheatCombustionAir,
        heat_recovery.RecuperatorRetrofit,
        warmer_air.ExhaustAsCombustionAir,
        warmer_air.OxidizerAirReuse,
        ventilation.ReduceVentilation,
        heat_recovery.RelocateAirIntake,
    ),
    "Savings: openings and insulation": (
        openings.FloorOpening,
        openings.LowerOpening,
        enclosure.OpeningLosses,
        enclosure.Reinsulation,
    ),
    "Assessing a furnace": (
        combustion_air.CombustionAir,
        combustion_air.FlueGasAnalysis,
        losses.FlueGasLoss,
        losses.DryerExhaustLoss,
        losses.HeatBalance,
        loads.ElectricInput,
    ),
    "Heat transfer": (
        heat_transfer.Conduction,
        heat_transfer.Convection,
        heat_transfer.Radiation,
        heat_exchanger.HeatExchanger,
    ),
    "Heat loads": (loads.MeltingLoad, loads.DryingLoad, OvenLoad, MakeupAir),
}

CALCULATORS = {each.key: each for group in GROUPS.values() for each in group}


def calculator_named(name: str) -> type[Calculator]:
    if name not in CALCULATORS:
        raise InputError(f"There is no calculator {name!r}. {suggestion(name, CALCULATORS)}")
    return CALCULATORS[name]
