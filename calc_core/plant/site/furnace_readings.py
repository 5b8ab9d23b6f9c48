"""What an Equipment row says of its furnace. Every measure on the row reads it from here."""

from calc_core.authoring.hot_hours import LONGER_THAN_IT_RUNS, hot_hours_input
from calc_core.engine import Form, Held, Input, Scalar, Value, error, warning
from calc_core.engine.functions import or_else
from calc_core.engine.units import ANNUAL_MASS, TEMPERATURE
from calc_core.physics.readings import OVEN_OXYGEN, FurnaceReadings

READINGS = (
    "flue_temp",
    "flue_o2_pct",
    "air_temp",
    "burner_o2_pct",
    "ambient_temp",
    "fixed_exhaust",
    "hot_hours",
    "fuel",
    "production",
)
TAKEN_BY_MEASURES = (*READINGS, "weeks_per_year")
"""The columns that a measure's inputs of the same name default to."""
OF_THE_FURNACE = (*READINGS, "last_therm_heat_pct", "furnace_heat_pct")
"""The columns that Equipment shows: the readings, and the combustion that they give."""


class DescribesFurnace(Form):
    """A row needs these only once a measure names it."""

    read_by_row = TAKEN_BY_MEASURES
    hours: Scalar
    has_flue_readings: Scalar

    combustion = Held(FurnaceReadings)
    ambient_temp = Input(  # with no default, so that a page can tell whether it was read
        "Room temperature",
        TEMPERATURE,
        optional=True,
        typical=(-40, 130),
        help="Blank is {70 temperature}.",
    )
    hot_hours = hot_hours_input()
    production = Input(
        "Annual production", ANNUAL_MASS, optional=True, above=0, help="Of one unit."
    )

    @error("hot_hours", LONGER_THAN_IT_RUNS)
    def is_hot_for_too_long(self) -> Value:
        return or_else(self.hot_hours, 0) > self.hours

    @warning(
        "fixed_exhaust",
        "Over 14% oxygen usually means that a fan fixes the exhaust. Choose Yes or No.",
    )
    def exhaust_may_be_fixed(self) -> Value:
        readings = self.combustion
        return (or_else(readings.flue_o2_pct, 0) > OVEN_OXYGEN) & ~readings.fixed_exhaust.chosen
