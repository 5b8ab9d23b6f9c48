from calc_core.calculators.base import Calculator
from calc_core.engine import Choice, Constant, Input, Section, Value, error, line, warning
from calc_core.engine.functions import given, or_else
from calc_core.physics.air import MINUTES_PER_HOUR, STANDARD_DENSITY
from calc_core.physics.common import BTU_PER_KBTU
from calc_core.physics.manual_tables import FUEL_AIR
from calc_core.sources import DEFINITION, MANUAL
from calc_core.units import (
    AIR_FLOW,
    EXCESS,
    FUEL_FLOW,
    HEAT_PER_VOLUME,
    LIQUID_FLOW,
    MASS_PER_HEAT,
    MASS_RATE,
    PERCENT,
    POWER,
)

_GALLONS = Constant("gallons_per_cubic_foot", 7.48051948051948, "gal/ft³", "US gallons", DEFINITION)
_KBTU_PER_MMBTU = Constant("kBtu_per_MMBtu", 1000, "kBtu/MMBtu", "In a million Btu", DEFINITION)
_OXYGEN_RATIO = Constant("oxygen_per_nitrogen", 0.2682, "", "In the Orsat equation", MANUAL)


class CombustionAir(Calculator):
    """The air that a burner needs, for checking its fan and ducts."""

    key = "combustion_air"
    title = "Combustion Air"
    source = f"{MANUAL}, Combustion Air System"
    result = "air_flow"
    own_sections = (
        Section.of("Fuel", "fuel fuel_flow liquid_flow heating_value heat_input"),
        Section.of("Air", "stoichiometric_air excess_air_pct air_mass_rate air_flow"),
    )
    example = {"fuel": "Natural gas", "fuel_flow": "150 m^3/h", "excess_air_pct": 10}

    fuel = Choice("Fuel", FUEL_AIR, default="Natural gas")
    fuel_flow = Input("Fuel flow", FUEL_FLOW, above=0, unless=("liquid_flow",))
    liquid_flow = Input("or flow of a liquid", LIQUID_FLOW, above=0, optional=True)
    excess_air_pct = Input("Excess air", EXCESS, typical=(0, 200), fraction_below=1)

    @line("Heating value", HEAT_PER_VOLUME, override={"above": 0})
    def heating_value(self) -> Value:
        """From Appendix C. Type the supplier's if it is known."""
        return self.fuel["heat"]

    @line("Heat input", POWER)
    def heat_input(self) -> Value:
        """Flow × heating value."""
        flow = or_else(self.fuel_flow, self.liquid_flow / _GALLONS)
        return flow * self.heating_value / BTU_PER_KBTU

    @line("Air with none to spare", MASS_PER_HEAT, override={"above": 0, "typical": (500, 900)})
    def stoichiometric_air(self) -> Value:
        """From Table 1."""
        return self.fuel["air"]

    @line("Combustion air by weight", MASS_RATE)
    def air_mass_rate(self) -> Value:
        needed = self.heat_input / _KBTU_PER_MMBTU * self.stoichiometric_air
        return needed * (1 + self.excess_air_pct / 100)

    @line("Combustion air by volume", AIR_FLOW, final=True)
    def air_flow(self) -> Value:
        """At {68 temperature} and sea level."""
        return self.air_mass_rate / STANDARD_DENSITY / MINUTES_PER_HOUR

    @error("fuel_flow", "Give one of the two flows, not both.")
    def both_flows_are_typed(self) -> Value:
        return given(self.fuel_flow) & given(self.liquid_flow)

    @warning("heating_value", "Far from the table's for this fuel. Check its unit.")
    def heating_value_is_odd(self) -> Value:
        return abs(self.heating_value / self.fuel["heat"] - 1) > 0.3

    @warning("excess_air_pct", "Below Table 1's least for this fuel, which may not all burn.")
    def too_little_air(self) -> Value:
        return self.excess_air_pct < self.fuel["least_excess"]


class FlueGasAnalysis(Calculator):
    """Excess air from an analysis of the dry flue gas, even with carbon monoxide in it.

    It takes all the nitrogen to come from air, so it does not suit blast-furnace gas or
    added oxygen.
    """

    key = "flue_gas_analysis"
    title = "Flue Gas Analysis"
    source = f"{MANUAL}, Determination of Excess Air"
    result = "excess_air_pct"
    own_sections = (
        Section.of("Dry flue gas, by volume", "flue_o2_pct flue_co2_pct flue_co_pct flue_n2_pct"),
        Section.of("Air", "spare_o2_pct excess_air_pct"),
    )
    example = {"flue_o2_pct": 9.8, "flue_co2_pct": 6.2, "flue_co_pct": 0}

    flue_o2_pct = Input("Oxygen", PERCENT, below=20.95, fraction_below=0.21)
    flue_co2_pct = Input("Carbon dioxide", PERCENT, at_most=35, typical=(1, 21))
    flue_co_pct = Input("Carbon monoxide", PERCENT, default=0, at_most=35, help="1% is 10,000 ppm.")

    @line("Nitrogen", PERCENT)
    def flue_n2_pct(self) -> Value:
        return 100 - self.flue_o2_pct - self.flue_co2_pct - self.flue_co_pct

    @line("Oxygen left if all burned", PERCENT)
    def spare_o2_pct(self) -> Value:
        return self.flue_o2_pct - self.flue_co_pct / 2

    @line("Excess air", EXCESS, final=True)
    def excess_air_pct(self) -> Value:
        return 100 * self.spare_o2_pct / (_OXYGEN_RATIO * self.flue_n2_pct - self.spare_o2_pct)

    @error("flue_n2_pct", "Too little for this much oxygen. Check the analysis.")
    def analysis_is_impossible(self) -> Value:
        return _OXYGEN_RATIO * self.flue_n2_pct - self.spare_o2_pct < 0.001

    @warning("flue_co_pct", "Fuel is going unburned: too little air, or poor mixing.")
    def combustion_is_incomplete(self) -> Value:
        return self.flue_co_pct > 0

    @warning("excess_air_pct", "Above 200% an analysis is too coarse. Measure the flow.")
    def too_dilute(self) -> Value:
        return self.excess_air_pct > 200
