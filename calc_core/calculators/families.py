"""The two ways a measure saves gas: the furnace needs less heat, or keeps more of it."""

from calc_core.calculators.base import Measure
from calc_core.calculators.combustion import AirFired, Fired
from calc_core.engine import Scalar, Value, error
from calc_core.physics.common import ROUNDING


class NeedsLessHeat(Measure):
    """Removes its own share of the furnace's gas use."""

    @error("annual_savings", "The savings would exceed the annual use. Check the inputs.")
    def saves_more_than_it_uses(self) -> Value:
        return self.saved() > self.annual_use * (1 + ROUNDING)


class HeatReduction(NeedsLessHeat, AirFired):
    """Cuts one hourly heat demand, `heat_rate`, which the fuel meets at its available heat."""

    heat_rate: Scalar

    def saved(self) -> Value:
        heat_saved = self.heat_rate - self.after.heat_rate
        return self.over_the_year(heat_saved / (self.available_heat_pct / 100))

    def exceeds_available_heat(self) -> Value:
        return self.heat_rate > self.connected_load * self.available_heat_pct / 100


class KeepsMoreHeat(Measure, Fired):
    """Raises available heat, so the same heat to the furnace takes less fuel."""

    def saved(self) -> Value:
        return self.annual_use * (1 - self.available_heat_pct / self.after.available_heat_pct)
