"""The readings that describe a furnace, and its combustion from first principles."""

from calc_core.engine import Choice, Constant, Form, Input, Part, Value, error, line
from calc_core.engine.constants import YES_OR_NO
from calc_core.engine.functions import all_of, flag, given, if_given, or_else, where
from calc_core.engine.sources import PROJECT
from calc_core.engine.units import EXCESS, NUMBER, PERCENT, RATIO, TEMPERATURE
from calc_core.engine.value import BLANK
from calc_core.physics import heat_balance
from calc_core.physics.enthalpy_balance import OXYGEN_IN_AIR, above_datum, stoichiometric_excess_air
from calc_core.physics.fuels import FUELS, NATURAL_GAS
from calc_core.physics.heat_balance import NO_AIR_FOLLOWS, ROOM_TEMP, ListedFuel

OVEN_OXYGEN = Constant("oven_oxygen", 14, "%", "Flue oxygen that suggests a fan", PROJECT)
BURNER_ABOVE_FLUE = "The burner's oxygen cannot be above the flue's, since leaks only add air."
NO_HEAT_LEFT = "These flue readings leave the furnace no heat. Check them."


def burner_o2_input() -> Input:
    """Declare the oxygen at the burner. Source: a reading in the dry gas, in percent."""
    return Input(
        "Oxygen at the burner",
        PERCENT,
        optional=True,
        below=20.9,
        fraction_below=0.21,
        help="Any more in the flue is leakage. Blank if none.",
    )


def fixed_exhaust_choice() -> Choice:
    """Declare whether a fan fixes the air flow. Source: the furnace's design."""
    return Choice(
        "Exhaust fixed by a fan", YES_OR_NO, optional=True, help="Yes for most ovens and dryers."
    )


def room_temp_input() -> Input:
    """Declare the temperature of the air around the furnace. Source: a reading, in °F."""
    return Input("Room temperature", TEMPERATURE, default=ROOM_TEMP, typical=(-40, 130))


class FurnaceReadings(Part[Form]):
    """Each reading is optional. The lines are blank until the first three are there."""

    flue_temp = Input(
        "Flue gas temperature",
        TEMPERATURE,
        optional=True,
        typical=(120, 3000),
        help="As it leaves the heating chamber, before any exchanger.",
    )
    flue_o2_pct = Input(
        "Oxygen in dry flue gas", PERCENT, optional=True, below=20.9, fraction_below=0.21
    )
    air_temp = Input(
        "Combustion air temperature",
        TEMPERATURE,
        optional=True,
        typical=(-40, 2000),
        help="At the burner.",
    )
    burner_o2_pct = burner_o2_input()
    ambient_temp = room_temp_input()
    fixed_exhaust = fixed_exhaust_choice()
    fuel = Choice("Fuel", FUELS, default=NATURAL_GAS)

    def listed_fuel(self) -> ListedFuel:
        """Return the chosen fuel. Source: the table of fuels."""
        return ListedFuel(self.fuel.number)

    def _if_read(self, value: Value) -> Value:
        return where(self.has_flue_readings > 0, value, BLANK)

    def _excess_at(self, o2_pct: Value) -> Value:
        return stoichiometric_excess_air(self.listed_fuel(), o2_pct, OXYGEN_IN_AIR)

    def _warming_from(self, temp: Value) -> Value:
        demand = self.listed_fuel().oxygen_demand
        return heat_balance.air_warming(demand, above_datum(temp), self.flue_rise)

    @line("The flue readings are given", NUMBER, internal=True)
    def has_flue_readings(self) -> Value:
        """1 for yes, 0 for no."""
        return flag(all_of([given(self.flue_temp), given(self.flue_o2_pct), given(self.air_temp)]))

    @line("Flue gas above 60 °F, in 1,000 °F", RATIO, internal=True)
    def flue_rise(self) -> Value:
        """Flue gas temperature − the datum."""
        return self._if_read(above_datum(self.flue_temp))

    @line("Excess air through the burners", EXCESS)
    def excess_with_gas_pct(self) -> Value:
        """The burner's. It is −100% where a fan fixes all the air."""
        at_burner = self._excess_at(or_else(self.burner_o2_pct, self.flue_o2_pct))
        return self._if_read(where(self.fixed_exhaust.is_("Yes"), NO_AIR_FOLLOWS, at_burner))

    @line("Leak or fixed fan air", EXCESS)
    def other_air_pct(self) -> Value:
        """The rest of the flue's excess air: leaks, or all the air of a fixed exhaust."""
        return self._if_read(self._excess_at(self.flue_o2_pct) - self.excess_with_gas_pct)

    @line("Heat to warm the combustion air", PERCENT, paired=True)
    def air_warming_pct(self) -> Value:
        """From the burner to the flue, with no excess air."""
        return self._if_read(self._warming_from(self.air_temp))

    @line("Available heat of the gas saved", PERCENT, paired=True)
    def last_therm_heat_pct(self) -> Value:
        """An enthalpy balance on the fuel and the burners' air."""
        flame = (self.flue_rise, self.excess_with_gas_pct, self.air_warming_pct)
        return self._if_read(heat_balance.last_therm_heat(self.listed_fuel(), *flame))

    @line("Heat lost to leak or fan air", PERCENT, paired=True)
    def other_air_loss_pct(self) -> Value:
        """A leak starts at the room's temperature, and a fan's air at the burner's."""
        leaking = self._warming_from(or_else(self.ambient_temp, ROOM_TEMP))
        warming = where(self.fixed_exhaust.is_("Yes"), self.air_warming_pct, leaking)
        return self._if_read(self.other_air_pct / 100 * warming)

    @line("Heat that the furnace gets", PERCENT)
    def furnace_heat_pct(self) -> Value:
        """Available heat of the gas saved − the loss to leak or fan air."""
        return if_given(
            [self.last_therm_heat_pct], self.last_therm_heat_pct - self.other_air_loss_pct
        )

    @error("burner_o2_pct", BURNER_ABOVE_FLUE)
    def burner_has_more_oxygen(self) -> Value:
        return or_else(self.burner_o2_pct, 0) > or_else(self.flue_o2_pct, 100)

    @error("furnace_heat_pct", NO_HEAT_LEFT, guards="last_therm_heat_pct")
    def readings_leave_no_heat(self) -> Value:
        return or_else(self.furnace_heat_pct, 1) <= 0

    @error("furnace_heat_pct", "The air is so much hotter than the flue that it needs no gas.")
    def readings_need_no_gas(self) -> Value:
        return or_else(self.furnace_heat_pct, 0) > 100
