"""The furnace conditions that set available heat, shared by every calculator that burns fuel."""

from calc_core.calculators.base import Calculator
from calc_core.engine import Input, Scalar, Value, error, line, warning
from calc_core.physics.available_heat import workpaper_heat
from calc_core.physics.excess_air import methane_excess_air, workpaper_factor
from calc_core.units import PERCENT, RATIO, TEMPERATURE


class Fired(Calculator):
    """Anything with a flue temperature and an available heat."""

    flue_temp: Scalar = Input(
        "Flue gas temperature", TEMPERATURE, typical=(200, 3000), help="Leaving the furnace."
    )
    available_heat_pct: Scalar

    @error("available_heat_pct", "No heat is left. Check the flue conditions.", paired=True)
    def no_heat_available(self) -> Value:
        return self.available_heat_pct <= 0

    @error("available_heat_pct", "Above 100%. Check the two temperatures.", paired=True)
    def too_much_heat_available(self) -> Value:
        return self.available_heat_pct > 100


class AirFired(Fired):
    """A furnace whose excess air is known from its flue oxygen."""

    flue_o2_pct = Input(
        "Oxygen in dry flue gas", PERCENT, below=20.95, typical=(0.5, 15), fraction_below=0.21
    )
    air_temp = Input(
        "Combustion air temperature", TEMPERATURE, typical=(30, 1200), help="At the burner."
    )

    @line("Workpaper's excess air factor", RATIO, paired=True)
    def excess_air_factor(self) -> Value:
        """Reconstructed: linear between the four known values, and held outside them."""
        return workpaper_factor(self.flue_o2_pct)

    @line("Excess air", PERCENT, paired=True)
    def excess_air_pct(self) -> Value:
        """From the flue oxygen. Reconstructed from the workpaper's figures."""
        return methane_excess_air(self.flue_o2_pct) * self.excess_air_factor

    @line("Available heat", PERCENT, paired=True)
    def available_heat_pct(self) -> Value:
        """The workpaper's Appendix A, from the flue and air temperatures and the excess air."""
        return workpaper_heat(self.flue_temp, self.air_temp, self.excess_air_pct)

    @warning("air_temp", "The air is hotter than the flue gas. Check both.", paired=True)
    def air_hotter_than_flue(self) -> Value:
        return self.air_temp > self.flue_temp
