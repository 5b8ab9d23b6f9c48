"""The two ways a measure saves gas: the furnace needs less heat, or keeps more of it."""

from typing import ClassVar, NamedTuple

from calc_core.authoring.air_supply import AirSupply, ChangedAirSupply
from calc_core.authoring.calculator import Measure
from calc_core.authoring.chart_lines import WITH_FLUE_LOSS, FlueChart, GasChart, HeatChart
from calc_core.engine import (
    BLANK,
    Constant,
    Held,
    Input,
    Scalar,
    Value,
    approval,
    line,
    prompt,
    warning,
)
from calc_core.engine.fields import Check, Equation
from calc_core.engine.functions import given, minimum, number, or_else, where
from calc_core.engine.sources import PROJECT
from calc_core.engine.units import ANNUAL_ENERGY, FRACTION, PERCENT, POWER, TEMPERATURE
from calc_core.physics.air import from_manual
from calc_core.physics.combustion.fired import AirFired, Fired
from calc_core.physics.heat_balance import share_of_gas_left
from calc_core.physics.readings import OVEN_OXYGEN, FurnaceReadings

_USUAL_BURNER = from_manual("usual_burner_air", 250, TEMPERATURE, "Air that many burners allow")
_STEEL_BURNER = from_manual("steel_burner_air", 400, TEMPERATURE, "Air that carbon steel allows")
ALLOY_LIMIT = from_manual("alloy_exchanger_gas", 900, TEMPERATURE, "Gas that alloy steel allows")
TOO_HOT_FOR_ALLOY = "Above {1652 temperature}, an exchanger needs ceramic or dilution air."
MORE_THAN_IT_HAS = "This loss is more than all the heat that the furnace has."
COUNTERFLOW = Constant(
    "counterflow_gap", 600, "°F", "Most that a flue is usually colder than a solid load", PROJECT
)
FLUE_IS_COLD = (
    "Over {600 temperature_rise} colder than the load leaves, which is unusual. "
    "Take it before any recuperator."
)


def cooler_flue_approval() -> Check:
    """Declare the check for a measure that only changes the air, yet has a cooler flue."""
    declare = approval("flue_temp", "Less air alone does not show that the flue will be cooler.")
    return declare(lambda form: form.after.flue_temp < form.flue_temp)


def smaller_exhaust_approval() -> Check:
    """Declare the check for a measure that may cut ventilation air, and knows no safe minimum.

    No burner needs the air that an oven's oxygen shows, so that is ventilation, fan or no fan.
    """
    text = "This cuts air that may carry off fumes. Reduce Ventilation checks that it is safe."

    def cuts_the_exhaust(form: "KeepsMoreHeat") -> Value:
        is_oven = or_else(form.flue_o2_pct, 0) > OVEN_OXYGEN
        is_cut = form.air_supply.resets_air() & (form.after.excess_air_pct < form.excess_air_pct)
        fan_air_is_cut = form.after.air_supply.other_air_pct < form.air_supply.other_air_pct
        return (form.air_supply.has_fixed_exhaust() & fan_air_is_cut) | (is_oven & is_cut)

    return approval("flue_o2_pct", text)(cuts_the_exhaust)


class HeatReduction(Measure, AirFired):
    """Cuts one hourly heat demand, `heat_rate`, which the fuel meets at its available heat."""

    air_supply = Held(AirSupply)
    gas_chart = Held(FlueChart)
    gas_flows = ("chart_addressed", *WITH_FLUE_LOSS)
    chart_flue: Scalar
    heat_rate: Scalar

    @line("This loss", ANNUAL_ENERGY, paired=True, final=True, internal=True)
    def chart_addressed(self) -> Value:
        """For the chart."""
        return minimum(self.over_the_year(self.heat_rate), self.annual_use - self.chart_flue)

    @line("Other heat", ANNUAL_ENERGY, paired=True, final=True, internal=True)
    def chart_used(self) -> Value:
        """For the chart."""
        return self.annual_use - self.chart_flue - self.chart_addressed

    def saved(self) -> Value:
        heat_saved = self.heat_rate - self.after.heat_rate
        return self.over_the_year(heat_saved / (self.available_heat_pct / 100))

    def gas_for_loss(self) -> Value:
        return self.over_the_year(self.heat_rate / (self.before.available_heat_pct / 100))

    def exceeds_available_heat(self) -> Value:
        """Tell whether this column's heat is more than all that the furnace gets."""
        received = self.before.annual_use * self.air_supply.furnace_heat_pct / 100
        return self.over_the_year(self.heat_rate) > received


class HeatSavedAsFuel(Measure):
    """Counts heat saved as fuel saved, as its source does, unless an available heat is typed.

    On the heat balance, the available heat follows from the furnace's flue readings.
    """

    flue_readings = Held(FurnaceReadings)
    gas_chart = Held(GasChart)
    gas_flows = ("chart_used", "chart_saved")
    needs_load = False
    connected_load = Input(
        "Connected load",
        POWER,
        above=0,
        optional=True,
        typical=(50, 500_000),
        help="Of one unit. Optional: it gives the share saved.",
    )
    load_factor = Input(
        "Load factor", FRACTION, default=1, above=0, help="The heat below is per full-load hour."
    )
    available_heat_pct = Input(
        "Available heat",
        PERCENT,
        default=100,
        at_least=1,
        fraction_below=1.01,
        help="On the heat balance, the furnace's. As published 100, which understates the savings.",
    )

    @line("Available heat by the method", PERCENT, internal=True, default_for="available_heat_pct")
    def method_heat_pct(self) -> Value:
        """The furnace's; 100% as published. This cell is then blank."""
        return where(self.uses_balance(), self.flue_readings.last_therm_heat_pct, BLANK)

    @prompt("available_heat_pct", "Give the flue temperature, its oxygen and the air temperature.")
    def lacks_flue_readings(self) -> Value:
        return self.uses_balance() & ~self.was_typed("available_heat_pct")

    def changes_flame(self) -> Value | None:
        """Tell whether the measure counts as warmer combustion air. None means never."""
        return None

    def heat_saved(self) -> Value:
        """Return the heat that the measure saves, in kBtu per full-load hour."""
        raise NotImplementedError

    def heat_lost(self) -> Value:
        """Return this column's loss in kBtu per full-load hour. By default, all of it is saved."""
        return number(0) if self.is_measure else self.heat_saved()

    def saved(self) -> Value:
        return self.over_the_year(self.heat_saved() / (self.available_heat_pct / 100))

    def gas_for_loss(self) -> Value:
        return self.over_the_year(self.heat_lost() / (self.available_heat_pct / 100))

    def exceeds_available_heat(self) -> Value:
        """Tell whether the loss exceeds the furnace's heat, if a connected load is given."""
        available = or_else(self.before.annual_use, 0) * self.available_heat_pct / 100
        return given(self.connected_load) & (self.over_the_year(self.heat_lost()) > available)


class RegeneratorBeds(NamedTuple):
    """The share of the flue gas that regenerative burners cool, and to what temperature."""

    share_pct: Value
    outlet_temp: Value


class KeepsMoreHeat(Measure, Fired):
    """Raises available heat, so the same heat to the furnace takes less fuel."""

    flue_heats_air: ClassVar[bool | None] = None
    """Whether this flue gives the heat for any warmer air. None means that it does above 200 °F."""

    air_supply = Held(ChangedAirSupply)
    heat_chart = Held(HeatChart)
    gas_chart = Held(FlueChart)
    gas_flows = WITH_FLUE_LOSS

    def saved(self) -> Value:
        return self.annual_use * (1 - self.share_of_gas_left())

    def regenerator_beds(self) -> RegeneratorBeds | None:
        """Return the beds by which the measure raises available heat, if it has any."""
        return None

    def share_of_gas_left(self) -> Value:
        """Return new use ÷ today's, for the same heat to the furnace."""
        new = (self.after.air_supply.other_air_loss_pct, self.after.available_heat_pct)
        return share_of_gas_left(self.air_supply.furnace_heat_pct, *new)

    def gas_for_loss(self) -> Value:
        """Return the therms a year that go up the flue, for the same heat to the furnace."""
        return self.annual_use - self.before.annual_use * self.air_supply.furnace_heat_pct / 100


def burner_limits(key: str, air_temp: Equation) -> tuple[Check, Check]:
    """Declare the two warnings on air that is hot for its burner, beside the line `key`."""
    usual = warning(key, "Many burners allow air of only {482 temperature}. Ask the maker.")
    alloy = warning(key, "Above {752 temperature}, burners and ducts need alloy steel.")
    return (
        usual(lambda form: (air_temp(form) > _USUAL_BURNER) & (air_temp(form) <= _STEEL_BURNER)),
        alloy(lambda form: air_temp(form) > _STEEL_BURNER),
    )


class PreheatsAir(KeepsMoreHeat):
    """Warns of the Canadian manual's limits on burners and exchangers."""

    flue_heats_air = True

    def burner_air(self) -> Value:
        """Return the air's temperature at the burner if the measure raises it, or else 0."""
        return where(self.after.air_temp > self.air_temp, self.after.air_temp, 0)

    air_may_be_too_hot, air_needs_alloy = burner_limits(
        "new_air_temp", lambda form: form.burner_air()
    )

    @warning("flue_temp", TOO_HOT_FOR_ALLOY)
    def exchanger_needs_ceramic(self) -> Value:
        return (self.burner_air() > 0) & (self.flue_temp > ALLOY_LIMIT)
