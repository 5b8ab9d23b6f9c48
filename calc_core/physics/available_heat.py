"""Available heat: the percentage of a fuel's higher heating value that stays in the furnace."""

from calc_core.engine import Constant, Value
from calc_core.sources import WORKPAPER

_APPENDIX_A = f"{WORKPAPER}, Appendix A"
_INTERCEPT = Constant("heat_intercept", 95, "%", "Available heat line at 0 °F", _APPENDIX_A)
_SLOPE = Constant("heat_slope", 0.025, "%/°F", "Its fall with flue temperature", _APPENDIX_A)
_AIR_HEAT = Constant("air_heat", 0.02, "%/°F", "Heat in the stoichiometric air", _APPENDIX_A)
_AIR_DATUM = Constant("air_datum", 100, "°F", "Base combustion air temperature", _APPENDIX_A)
AIR_OXYGEN = Constant("air_oxygen", 21, "%", "Oxygen in air", f"{WORKPAPER}, Table 1")
_ENRICHMENT = Constant(
    "enrichment_factor",
    1.00564,
    "",
    "Scales the heat of the nitrogen left out",
    f"Calibrated: {WORKPAPER}, Table 1",
)


def stoichiometric_heat(flue_temp: Value) -> Value:
    """The workpaper's line for natural gas with no excess air: 95 - 0.025 Tf."""
    return _INTERCEPT - _SLOPE * flue_temp


def workpaper_heat(flue_temp: Value, air_temp: Value, excess_air_pct: Value) -> Value:
    """The workpaper's Appendix A: that line, less excess air's heat, plus preheated air's.

    >>> round(float(workpaper_heat(number(1200), number(100), number(15.56))), 2)
    61.58
    """
    excess = excess_air_pct / 100
    return (
        stoichiometric_heat(flue_temp)
        - _AIR_HEAT * (flue_temp - _AIR_DATUM) * excess
        + _AIR_HEAT * (air_temp - _AIR_DATUM) * (1 + excess)
    )


def workpaper_enriched_heat(flue_temp: Value, oxygen_pct: Value) -> Value:
    """That line plus the heat of the nitrogen left out. A reconstruction from Table 1.

    >>> round(float(workpaper_enriched_heat(number(2000), number(45))), 1)
    65.4
    """
    air_left_out = 1 - AIR_OXYGEN / oxygen_pct
    return (
        stoichiometric_heat(flue_temp)
        + _ENRICHMENT * _AIR_HEAT * (flue_temp - _AIR_DATUM) * air_left_out
    )
