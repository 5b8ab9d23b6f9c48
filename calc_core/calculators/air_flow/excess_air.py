from calc_core.calculators.air_flow.common import ALL_YEAR, CONDITIONS, EFFICIENCY, AirFlowMeasure
from calc_core.engine import Constant, Value, warning
from calc_core.sources import AIR_FLOW_PAPER, MANUAL

_LEAST_EXCESS = Constant("least_excess_air", 5, "%", "For natural gas", f"{MANUAL}, Table 1")


class LessExcessAir(AirFlowMeasure):
    changes = ("flue_temp", "flue_o2_pct", "excess_air_pct")
    own_sections = (CONDITIONS, EFFICIENCY)

    @warning("excess_air_pct", "Below 5%, the gas may not all burn. About 10% is usual.")
    def too_little_air(self) -> Value:
        return self.after.excess_air_pct < _LEAST_EXCESS


class ReduceExcessAir(LessExcessAir):
    """Gas saved by tuning burners down to about 10% excess air."""

    key = "reduce_excess_air"
    title = "Reduce Excess Air"
    source = f"{AIR_FLOW_PAPER}, Equations 5, 6 and 16"
    example = ALL_YEAR | {
        "flue_temp": 1465,
        "air_temp": 95,
        "excess_air_pct": 95,
        "new_excess_air_pct": 10,
    }


class SealLeaks(LessExcessAir):
    """Gas saved by sealing leaks or fitting a back-pressure damper, so less air is drawn in.

    The excess air here is all the air in the flue, the burners' and the leaks' together.
    """

    key = "seal_leaks"
    title = "Seal Leaks"
    source = f"{AIR_FLOW_PAPER}, Equations 12, 13 and 16"
    example = ALL_YEAR | {
        "flue_temp": 1700,
        "air_temp": 90,
        "excess_air_pct": 90,
        "new_excess_air_pct": 10,
    }
