from calc_core.calculators.air_flow.common import ALL_YEAR
from calc_core.calculators.families import HeatSavedAsFuel
from calc_core.engine import Constant, Input, Scalar, Section, Value, error, line, warning
from calc_core.engine.functions import or_else, sqrt
from calc_core.physics.air import LEAK_CP, MINUTES_PER_HOUR, air_density
from calc_core.physics.common import BTU_PER_KBTU, RANKINE_OFFSET
from calc_core.sources import AIR_FLOW_PAPER
from calc_core.units import AREA, DENSITY, PERCENT, POWER, TEMPERATURE, VELOCITY

_STOPPED = Constant("leak_stopped", 80, "%", "Leak that a floor opening stops", AIR_FLOW_PAPER)


class LeakingOpening(HeatSavedAsFuel):
    leak_area = Input("Area leaking out", AREA, above=0, help="About half of the openings.")
    leak_velocity: Scalar = Input("Mean velocity out", VELOCITY, typical=(20, 1500))
    oven_temp = Input("Oven air at the opening", TEMPERATURE, typical=(120, 1400))
    ambient_temp = Input("Ambient temperature", TEMPERATURE, typical=(30, 120))

    @line("Density of the leaking air", DENSITY, paired=True)
    def leak_density(self) -> Value:
        """An ideal gas at the oven's temperature."""
        return air_density(self.oven_temp)

    @line("Heat leaking out", POWER, paired=True)
    def leak_heat(self) -> Value:
        """Equation 21, per full-load hour."""
        mass_rate = self.leak_velocity * MINUTES_PER_HOUR * self.leak_area * self.leak_density
        return mass_rate * LEAK_CP * (self.oven_temp - self.ambient_temp) / BTU_PER_KBTU

    def heat_saved(self) -> Value:
        return self.leak_heat - self.after.leak_heat

    @error("oven_temp", "The oven must be warmer than the ambient air.", paired=True)
    def oven_is_cold(self) -> Value:
        return self.oven_temp - self.ambient_temp < 0.001

    @warning("leak_heat", "More than the connected load. Check the area and velocity.")
    def leak_exceeds_load(self) -> Value:
        return self.leak_heat > or_else(self.connected_load, self.leak_heat)


class FloorOpening(LeakingOpening):
    """Gas saved by moving a raised oven's openings to its floor, where hot air cannot spill out."""

    key = "floor_opening"
    title = "Floor Opening"
    source = f"{AIR_FLOW_PAPER}, Equations 21 and 22"
    own_sections = (
        Section.of("Opening", "leak_area leak_velocity oven_temp ambient_temp leak_density"),
        Section.of("Heat", "leak_stopped_pct leak_heat new_leak_heat available_heat_pct"),
    )
    example = ALL_YEAR | {
        "connected_load": 2300,
        "leak_velocity": 100,
        "leak_area": 50,
        "oven_temp": 435,
        "ambient_temp": 70,
    }

    leak_stopped_pct = Input(
        "Share of the leak stopped", PERCENT, default=_STOPPED, typical=(50, 90), fraction_below=1
    )

    @line("Heat leaking with the measure", POWER)
    def new_leak_heat(self) -> Value:
        return self.leak_heat * (1 - self.leak_stopped_pct / 100)


class LowerOpening(LeakingOpening):
    """Gas saved by lowering an oven's openings to where its air is cooler."""

    key = "lower_opening"
    title = "Lower Opening"
    source = f"{AIR_FLOW_PAPER}, Equations 25 and 26"
    changes = ("oven_temp",)
    own_sections = (
        Section.of(
            "Opening", "leak_area ambient_temp oven_temp leak_velocity leak_density leak_heat"
        ),
        Section.of("Heat to fuel", "available_heat_pct"),
    )
    example = ALL_YEAR | {
        "leak_velocity": 450,
        "leak_area": 8.5,
        "oven_temp": 450,
        "new_oven_temp": 350,
        "ambient_temp": 70,
    }

    def _buoyancy(self) -> Value:
        return 1 / (self.ambient_temp + RANKINE_OFFSET) - 1 / (self.oven_temp + RANKINE_OFFSET)

    @line("Mean velocity out", VELOCITY)
    def new_leak_velocity(self) -> Value:
        """Equation 25."""
        return self.leak_velocity * sqrt(self.after._buoyancy() / self._buoyancy())
