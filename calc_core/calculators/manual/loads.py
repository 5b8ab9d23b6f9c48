from calc_core.calculators.base import Calculator
from calc_core.engine import BLANK, Choice, Constant, Input, Section, Value, error, line
from calc_core.engine.functions import given, where
from calc_core.physics.common import BTU_PER_KBTU, fitted
from calc_core.physics.manual_tables import CHARGE_MATERIALS, LIQUIDS
from calc_core.sources import DEFINITION, MANUAL
from calc_core.units import (
    CURRENT,
    DURATION,
    FRACTION,
    HEAT_PER_MASS,
    MASS,
    MASS_RATE,
    PERCENT,
    POWER,
    VOLTAGE,
)

_THREE_PHASE = Constant("three_phase_factor", 1.732, "", "Square root of 3", MANUAL)
_WATT = Constant(
    "Btu_per_watt_hour", fitted(POWER.to_us(1, "si")), "Btu/Wh", "A watt-hour", DEFINITION
)


class ElectricInput(Calculator):
    """The heat input of a three-phase electric furnace, from a clamp-on ammeter."""

    key = "electric_input"
    title = "Electric Input"
    source = f"{MANUAL}, Energy Management Potential"
    result = "heat_input"
    own_sections = (Section.of("Supply", "voltage current power_factor heat_input"),)
    example = {"voltage": 550, "current": 200, "power_factor": 1}

    voltage = Input("Voltage", VOLTAGE, above=0, typical=(200, 15_000), help="Between phases.")
    current = Input("Current", CURRENT, help="The mean of the three phases.")
    power_factor = Input(
        "Power factor", FRACTION, default=1, above=0, help="1 for resistance heat."
    )

    @line("Heat input", POWER, final=True)
    def heat_input(self) -> Value:
        watts = _THREE_PHASE * self.voltage * self.current * self.power_factor
        return watts * _WATT / BTU_PER_KBTU


class MeltingLoad(Calculator):
    """The heat that melting a cold charge takes."""

    key = "melting_load"
    title = "Melting Load"
    source = f"{MANUAL}, Table 4"
    result = "useful_heat"
    own_sections = (Section.of("Charge", "feed_rate material melting_heat useful_heat"),)
    example = {"material": "Aluminum", "feed_rate": "4000 kg/h"}

    feed_rate = Input("Melting rate", MASS_RATE)
    material = Choice("Material", CHARGE_MATERIALS, unless=("melting_heat",))

    @line("Heat to melt", HEAT_PER_MASS, override={"above": 0, "typical": (20, 1200)})
    def melting_heat(self) -> Value:
        """From Table 4, starting at {32 temperature}."""
        return where(self.material.is_("Glass"), BLANK, self.material["melting"])

    @line("Useful heat", POWER, final=True)
    def useful_heat(self) -> Value:
        return self.feed_rate * self.melting_heat / BTU_PER_KBTU

    @error("melting_heat", "Glass has no definite melting point. Type a heat.")
    def has_no_melting_heat(self) -> Value:
        return ~given(self.melting_heat)


class DryingLoad(Calculator):
    """The heat that evaporating water or solvent from a batch takes."""

    key = "drying_load"
    title = "Drying Load"
    source = f"{MANUAL}, Table 5"
    result = "useful_heat"
    own_sections = (
        Section.of("Batch", "batch_mass moisture_pct final_moisture_pct dry_mass evaporated_mass"),
        Section.of("Heat", "liquid vaporization_heat batch_time useful_heat"),
    )
    example = {
        "batch_mass": "3000 kg",
        "moisture_pct": 60,
        "final_moisture_pct": 20,
        "batch_time": 10,
    }

    batch_mass = Input("Wet batch", MASS, above=0)
    moisture_pct = Input(
        "Moisture at the start", PERCENT, below=100, fraction_below=1, help="Of wet weight."
    )
    final_moisture_pct = Input("Moisture at the end", PERCENT, below=100, typical=(1, 60))
    batch_time = Input("Drying time", DURATION, above=0)
    liquid = Choice("Liquid", LIQUIDS, default="Water")

    @line("Dry weight", MASS)
    def dry_mass(self) -> Value:
        return self.batch_mass * (1 - self.moisture_pct / 100)

    @line("Evaporated", MASS)
    def evaporated_mass(self) -> Value:
        return self.batch_mass - self.dry_mass / (1 - self.final_moisture_pct / 100)

    @line("Heat of vaporization", HEAT_PER_MASS, override={"above": 0, "typical": (50, 1200)})
    def vaporization_heat(self) -> Value:
        """From Table 5."""
        return self.liquid["heat"]

    @line("Useful heat", POWER, final=True)
    def useful_heat(self) -> Value:
        return self.evaporated_mass * self.vaporization_heat / self.batch_time / BTU_PER_KBTU

    @error("final_moisture_pct", "Wetter than at the start.")
    def gets_wetter(self) -> Value:
        return self.final_moisture_pct > self.moisture_pct
