"""Finds a year's gas use from bills: use per covered day × 365, over each meter's latest year."""

from calc_core.engine import (
    BLANK,
    Choice,
    Constant,
    Form,
    Input,
    Link,
    Section,
    Text,
    Value,
    error,
    line,
    warning,
)
from calc_core.engine.constants import YES_OR_NO
from calc_core.engine.functions import (
    count,
    differs,
    equals,
    given,
    if_given,
    largest,
    or_else,
    smallest,
    total,
    total_where,
    where,
)
from calc_core.engine.quantities import GAS_HEATING_VALUE
from calc_core.engine.sources import PROJECT
from calc_core.engine.units import (
    ANNUAL_ENERGY,
    BILLED,
    DATE,
    DAYS,
    ENERGY,
    ENERGY_PRICE,
    HEAT_PER_VOLUME,
    NUMBER,
)
from calc_core.physics.common import BTU_PER_KBTU, KBTU_PER_THERM
from calc_core.plant.bills.odd_bills import ComparedBill
from calc_core.plant.bills.periods import YEAR
from calc_core.plant.bills.units import BILL_UNITS, OWN_UNIT, THERMS_PER_GJ, is_volume

__all__ = ["BILL_UNITS", "OWN_UNIT", "YEAR", "Bill", "Billing", "is_volume"]

_MAX_DAYS_MISSING = Constant(
    "most_days_missing", 37, "days", "That a year of bills may lack", PROJECT
)
_LONG_BILL_DAYS = Constant(
    "long_bill_days", 45, "days", "Above this, a bill is flagged as long", PROJECT
)
_MAX_DAYS_BETWEEN_METERS = Constant(
    "meters_apart_days", 62, "days", "Above this, meters' years are flagged as far apart", PROJECT
)
_HEATING_VALUE = Constant(
    "gas_heating_value", GAS_HEATING_VALUE, "Btu/ft³", "Natural gas", "About the US average"
)


class Bill(ComparedBill):
    """A bill is one row of the table: a period, with its use and cost."""

    title = "Bills"
    in_project = True
    billing = Link("billing", lambda: Billing)

    use = Input("Use", BILLED, help="In the unit chosen above.")
    estimated = Choice("Estimated", YES_OR_NO, optional=True, help="If the meter was not read.")
    notes = Text("Notes", aside=True, in_formulas=False)

    @classmethod
    def sections(cls) -> tuple[Section, ...]:
        keys = "start end use cost meter estimated days_missing days daily_use days_in_year notes"
        return (Section.of("", keys),)

    @line("Heat", ENERGY)
    def heat(self) -> Value:
        return if_given([self.billing.heat_per_unit], self.use * self.billing.heat_per_unit)

    @line("Heat that has a cost", ENERGY)
    def priced_heat(self) -> Value:
        return where(abs(or_else(self.cost, 0)) > 0, if_given([self.heat], self.heat), BLANK)

    @line("Annual use of its meter", ANNUAL_ENERGY)
    def meter_use(self) -> Value:
        """Use ÷ days covered × 365, on the meter's latest bill."""
        annual = self.in_meters_year(self.every_row.heat) / self.meter_days * YEAR
        return where(given(self.heat) & _covers_a_year(self.meter_days), annual, BLANK)

    @warning("meter", "No meter is named, so it counts as a meter of its own. Name its meter.")
    def names_no_meter(self) -> Value:
        rows = self.every_row
        named = total_where(differs(rows.meter_name, ""), rows.days)
        return given(self.days) & equals(self.meter_name, "") & (named > 0)

    @warning(
        "meter",
        "This meter lacks more than 37 of its latest 365 days, so the site has no annual use. Add "
        "its bills, or mend its name. If it replaced another meter, give both the same name.",
    )
    def meter_lacks_days(self) -> Value:
        return (self.billing.meters > 1) & self.is_latest & ~_covers_a_year(self.meter_days)

    @warning(
        "meter",
        "This meter's bills end more than 62 days before another's, and their years are added. "
        "Add its later bills. If another meter replaced it, give both the same name.",
    )
    def meter_ends_early(self) -> Value:
        return self.is_latest & (self.until + _MAX_DAYS_BETWEEN_METERS < self.billing.until)

    @warning("end", "No bill follows on from this one.")
    def leaves_a_gap(self) -> Value:
        return ~given(self.join) & ~self.is_latest

    @warning("days", "A long bill. Check its dates.")
    def is_long(self) -> Value:
        return self.days > _LONG_BILL_DAYS

    @warning("estimated", "An estimated reading.")
    def is_estimated(self) -> Value:
        return self.estimated.is_("Yes")


def _covers_a_year(days_covered: Value) -> Value:
    return YEAR - or_else(days_covered, 0) <= _MAX_DAYS_MISSING


class Billing(Form):
    """Adds up a site's bills to its annual use and cost."""

    title = "Bills"
    in_project = True
    started_by = ("periods",)
    bills = Link("bills", lambda: Bill)

    unit = Choice("Unit of use", BILL_UNITS, optional=True, help="Blank is therms, or GJ in SI.")
    heating_value = Input(
        "Heating value",
        HEAT_PER_VOLUME,
        default=_HEATING_VALUE,
        at_least=50,
        at_most=4000,
        typical=(900, 1200),
        help="For bills, savings and rates by volume.",
    )
    heating_value.aside = True  # a theme may fill it in on a blank form

    @classmethod
    def sections(cls) -> tuple[Section, ...]:
        return (
            Section.of("Units", "unit heating_value"),
            Section.of(
                "The latest 365 days",
                "meters use_in_year days_covered days_missing annual_use gas_rate",
            ),
        )

    @classmethod
    def headlines(cls) -> tuple[str, ...]:
        return ("annual_use",)

    @line("Bills listed", NUMBER)
    def periods(self) -> Value:
        """Rows with anything typed."""
        return total(self.bills.started)

    @line("Meters", NUMBER)
    def meters(self) -> Value:
        """Each is worked out alone, over its own latest 365 days."""
        return count(self.bills.last_until)

    # Gated, it would wait on the rows that read it, which LibreOffice can take for a circle.
    @line("Heat in one unit of use", ENERGY, gated=False)
    def heat_per_unit(self) -> Value:
        """From the table of units and the heating value."""
        by_volume = self.unit["volume"] * self.heating_value / BTU_PER_KBTU / KBTU_PER_THERM
        own = 1.0 if self.system == "us" else THERMS_PER_GJ
        is_unknown = self.is_refused("unit") | self.is_refused("heating_value")
        return where(is_unknown, BLANK, where(self.unit.chosen, self.unit["heat"] + by_volume, own))

    @line("Days from an end date to the next start", NUMBER)
    def usual_join(self) -> Value:
        """0 if most bills start on the last one's end date, and otherwise 1.

        Each meter goes by its own bills; this is the same vote over them all.
        """
        return where(2 * total(self.bills.join) < count(self.bills.join), 0, 1)

    @line("Day after the latest bill", DATE)
    def until(self) -> Value:
        """Where the latest 365 days end."""
        return where(count(self.bills.until) > 0, largest(self.bills.until), BLANK)

    @line("Day after the last bill of the meter that ends first", DATE)
    def oldest_until(self) -> Value:
        """With one meter, the day after the latest bill."""
        return if_given([self.until], smallest(self.bills.last_until))

    @line("Use of all the bills", ENERGY)
    def total_use(self) -> Value:
        """However old they are."""
        return total(self.bills.heat)

    def _total_in_year(self, column: Value) -> Value:
        """Add up a column of the bills, each by the share of it that lies in the latest year."""
        return total_where(self.bills.days_in_year > 0, self.bills.share_in_year, column)

    @line("Use in those days", ENERGY)
    def use_in_year(self) -> Value:
        """The oldest bill counts by its days inside them."""
        return if_given([self.until, self.heat_per_unit], self._total_in_year(self.bills.heat))

    @line("Days covered", DAYS)
    def days_covered(self) -> Value:
        """Days that a bill accounts for, on the meter that has fewest."""
        return if_given([self.use_in_year], smallest(self.bills.meter_days))

    @line("Days missing", DAYS)
    def days_missing(self) -> Value:
        """Up to 37 are filled in at the average."""
        return if_given([self.days_covered], YEAR - self.days_covered)

    @line("Annual use", ANNUAL_ENERGY)
    def annual_use(self) -> Value:
        """Use ÷ days covered × 365, added over the meters. The Load Balance takes it."""
        return where(_covers_a_year(self.days_covered), total(self.bills.meter_use), BLANK)

    @line("Use that has a cost", ENERGY)
    def priced_use(self) -> Value:
        """In the latest 365 days."""
        return if_given([self.use_in_year], self._total_in_year(self.bills.priced_heat))

    @line("Average gas rate", ENERGY_PRICE)
    def gas_rate(self) -> Value:
        """Cost ÷ use of the bills that have a cost. It includes their fixed charges."""
        cost = self._total_in_year(self.bills.cost)
        return where((or_else(self.priced_use, 0) > 0) & (cost > 0), cost / self.priced_use, BLANK)

    @error("use_in_year", "Mend the errors in the list below first.")
    def bills_have_errors(self) -> Value:
        return total(self.bills.has_error) > 0

    @warning(
        "gas_rate", "Outside the usual {0.1 energy_price} to {5 energy_price}. Check the unit."
    )
    def rate_is_unusual(self) -> Value:
        rate = or_else(self.gas_rate, 1)
        return (rate < 0.1) | (rate > 5)

    @warning("days_missing", "More than 37, so these bills give no annual use.")
    def too_many_days_missing(self) -> Value:
        return given(self.days_missing) & ~_covers_a_year(self.days_covered)
