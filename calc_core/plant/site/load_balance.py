"""Shares a site's metered gas among its equipment, never above what each can burn.

The original tool's workpaper could not be found, so this allocation is the project's design.
"""

from calc_core.engine import (
    BLANK,
    Choice,
    Constant,
    Input,
    Link,
    Lookup,
    Section,
    Text,
    Value,
    approval,
    blocker,
    error,
    error_keeping_results,
    line,
    warning,
)
from calc_core.engine.functions import (
    all_of,
    count,
    differs,
    equals,
    first_of,
    given,
    if_given,
    largest,
    maximum,
    minimum,
    or_else,
    round_down,
    total,
    total_where,
    where,
)
from calc_core.engine.limits import Limits
from calc_core.engine.reasons import Reason
from calc_core.engine.sources import PROJECT
from calc_core.engine.text import without_spaces
from calc_core.engine.units import (
    AMOUNT,
    ANNUAL_ENERGY,
    ENERGY_PRICE,
    FRACTION,
    HOURS,
    NUMBER,
    PERCENT,
    POWER,
    RATIO,
    WORDS,
)
from calc_core.physics.common import KBTU_PER_THERM, ROUNDING
from calc_core.plant.bills.annual_use import Bill, Billing
from calc_core.plant.program.approvals import Approves
from calc_core.plant.program.approvals import is_named as is_named
from calc_core.plant.program.terms import departs
from calc_core.plant.site.furnace_readings import OF_THE_FURNACE, DescribesFurnace

EQUIPMENT_TYPES = Lookup.of_names(
    "equipment_types",
    "Equipment types",
    PROJECT,
    (
        "Furnace",
        "Melter",
        "Oven",
        "Kiln",
        "Dryer",
        "Boiler",
        "Water heater",
        "Space heater",
        "Make-up air",
        "Oxidizer",
        "Engine",
        "Other",
    ),
)
_MIN_SCALE = Constant("usual_min_scale", 0.8, "", "Lowest scale without approval", PROJECT)
_MAX_SCALE = Constant("usual_max_scale", 1.2, "", "Highest scale without approval", PROJECT)
SCALE_LIMITS = ("min_scale", "max_scale")
USUAL_LIMITS = {"program_min_scale": _MIN_SCALE.value, "program_max_scale": _MAX_SCALE.value}
_BILLS_GAP = Constant("meter_gap", 2, "%", "Gap from the bills that is warned of", PROJECT)
_HIGHEST: Limits = {"at_least": 1, "at_most": 100}
_NOT_COUNTED = "It is not counted. Retype it in a numbered row, and delete it."
_NOT_THE_PROGRAMS = "Typed, and used in place of the program's limit."
_SCHEDULE = ("hours_per_day", "days_per_week", "weeks_per_year")
_SCHEDULE_HELP = "All three stand in for the operating time."


class Equipment(DescribesFurnace):
    """One kind of gas-fired equipment."""

    title = "Equipment"
    is_table = True
    in_project = True
    site = Link("site", lambda: Site)

    name = Text("Name", help="A name of its own. The calculators list it.")
    type = Choice("Type", EQUIPMENT_TYPES, optional=True)
    quantity = Input("Quantity", NUMBER, default=1, at_most=10_000, whole=True, help="Blank is 1.")
    connected_load = Input(
        "Connected load", POWER, above=0, typical=(20, 500_000), help="Rated input of one unit."
    )
    hours_per_day = Input("Hours a day", AMOUNT, optional=True, at_most=24, help=_SCHEDULE_HELP)
    days_per_week = Input("Days a week", AMOUNT, optional=True, at_most=7, help=_SCHEDULE_HELP)
    weeks_per_year = Input(
        "Weeks a year", AMOUNT, optional=True, at_most=52.28, help=_SCHEDULE_HELP
    )
    load_factor = Input(
        "Load factor", FRACTION, unless=("submetered_use",), help="Mean share of the rating."
    )
    max_load_factor = Input(
        "Highest load factor", FRACTION, default=1, above=0, help="Caps the balance. Blank is 1."
    )
    submetered_use = Input(
        "Submetered use", ANNUAL_ENERGY, optional=True, help="For the whole row. Kept as typed."
    )
    notes = Text("Notes", aside=True, in_formulas=False)

    @classmethod
    def sections(cls) -> tuple[Section, ...]:
        typed = "name type quantity connected_load hours hours_per_day days_per_week weeks_per_year"
        typed += " load_factor max_load_factor submetered_use"
        balanced = "estimated_use balanced_use balanced_load_factor share_pct"
        furnace = " ".join(OF_THE_FURNACE)
        return (Section.of("", f"{typed} {balanced} {furnace} notes"),)

    def _scheduled_hours(self) -> Value:
        return self.hours_per_day * self.days_per_week * self.weeks_per_year

    @line("Operating time", HOURS, override={}, unless=(_SCHEDULE,))
    def hours(self) -> Value:
        """Type it, or give hours a day, days a week and weeks a year."""
        return self._scheduled_hours()

    @line("Name without spaces", WORDS, gated=False, internal=True)
    def bare_name(self) -> Value:
        """So that a measure finds it in spite of a stray space."""
        return without_spaces(self.name)

    @line("Use at full load", ANNUAL_ENERGY)
    def full_load_use(self) -> Value:
        return self.quantity * self.connected_load * self.hours / KBTU_PER_THERM

    @line("Estimated use", ANNUAL_ENERGY)
    def estimated_use(self) -> Value:
        return if_given([self.load_factor], self.full_load_use * self.load_factor)

    @line("Capacity", ANNUAL_ENERGY)
    def capacity(self) -> Value:
        return self.full_load_use * self.max_load_factor

    @line("Submetered use kept", ANNUAL_ENERGY)
    def kept_use(self) -> Value:
        return if_given([self.submetered_use], self.submetered_use)

    @line("Estimate to scale", ANNUAL_ENERGY)
    def free_estimate(self) -> Value:
        """Blank for a submetered or idle row, which takes no part."""
        takes_part = ~given(self.submetered_use) & (self.estimated_use > 0)
        return where(takes_part, self.estimated_use, BLANK)

    @line("Capacity to fill", ANNUAL_ENERGY)
    def free_capacity(self) -> Value:
        return if_given([self.free_estimate], self.capacity)

    @line("Scale that fills it", RATIO)
    def headroom(self) -> Value:
        return if_given([self.free_estimate], self.max_load_factor / self.load_factor)

    @line("Scale if lower rows are full", RATIO)
    def candidate_scale(self) -> Value:
        """The largest of these is the site's scale, so no iteration is needed."""
        rows, lower = self.every_row, self.headroom * (1 - ROUNDING)  # so that ties stay ties
        filled = total_where(rows.headroom < lower, rows.free_capacity)
        unfilled = total_where(rows.headroom >= lower, rows.free_estimate)
        return if_given(
            [self.headroom, self.site.to_share], (self.site.to_share - filled) / unfilled
        )

    @line("Balanced use", ANNUAL_ENERGY, final=True)
    def balanced_use(self) -> Value:
        """The submetered use, or the scaled estimate up to capacity."""
        scaled = minimum(self.site.scale * self.free_estimate, self.capacity)
        use = first_of(
            [(given(self.kept_use), self.kept_use), (given(self.free_estimate), scaled)], 0
        )
        return if_given([self.site.to_share], use)

    @line("Balanced load factor", FRACTION)
    def balanced_load_factor(self) -> Value:
        factor = where(self.full_load_use > 0, self.balanced_use / self.full_load_use, 0)
        return if_given([self.balanced_use], factor)

    @line("Share of meter", PERCENT)
    def share_pct(self) -> Value:
        return if_given([self.balanced_use], 100 * self.balanced_use / self.site.metered_use)

    @line("Chart order", RATIO)
    def chart_order(self) -> Value:
        """Whole therms plus a fraction from the row number, so that no two rows tie."""
        whole = round_down(self.balanced_use + 0.3)  # off the round figures that rounding straddles
        return if_given([self.balanced_use], whole + 1 / (self.number + 1))

    @line("Order for the screening", RATIO, internal=True)
    def screening_order(self) -> Value:
        """Blank for a row with no flue readings, or no gas."""
        is_screened = (self.has_flue_readings > 0) & (or_else(self.balanced_use, 0) > 0)
        return where(is_screened, self.chart_order, BLANK)

    @error("name", "Give this row a name.")
    def has_no_name(self) -> Value:
        return equals(self.name, "")

    @error("name", "Another row has this name. Give each its own.")
    def name_is_taken(self) -> Value:
        namesakes = total_where(equals(self.every_row.name, self.name))
        return where(equals(self.name, ""), 0, namesakes) > 1

    @warning("name", "Another row has this name but for spaces. Is it listed twice?")
    def name_is_nearly_taken(self) -> Value:
        return total_where(equals(self.every_row.bare_name, self.bare_name)) > 1

    @error("submetered_use", "The submetered use is more than this equipment can burn.")
    def submeter_above_capacity(self) -> Value:
        return given(self.submetered_use) & (self.submetered_use > self.capacity * (1 + ROUNDING))

    @warning("hours", "The typed operating time is used, though the schedule gives another.")
    def schedule_disagrees(self) -> Value:
        scheduled = all_of([given(getattr(self, key)) for key in _SCHEDULE])
        return where(scheduled, abs(self.hours - self._scheduled_hours()), 0) > 1

    @warning("load_factor", "The load factor is above the highest load factor.")
    def estimate_above_capacity(self) -> Value:
        return given(self.load_factor) & (self.load_factor > self.max_load_factor)

    @warning("balanced_use", "Held at its capacity. Check its rating and hours.")
    def held_at_capacity(self) -> Value:
        wanted = self.site.scale * self.free_estimate - self.capacity * (1 + ROUNDING)
        return where(given(self.candidate_scale), wanted, 0) > 0


def row_named(rows: Equipment, name: Value) -> Value:
    """Return the number of the one row with this name, spaces apart, or 0."""
    # Not MATCH, which would take the * in "Oven*" for a wildcard.
    tests = (equals(rows.name, name), equals(rows.bare_name, without_spaces(name)))
    found = [(equals(total_where(test), 1), total_where(test, rows.number)) for test in tests]
    return where(differs(name, ""), first_of(found, 0), 0)


class Site(Approves):
    """The site's meter, and how the equipment list reconciles to it."""

    title = "Load Balance"
    early = ("metered_use", "other_use")
    started_by = ("rows_listed",)
    equipment = Link("equipment", lambda: Equipment)
    billing = Link("billing", lambda: Billing)
    bills = Link("bills", lambda: Bill)

    name = Text("Site name", aside=True)
    other_use = Input(
        "Other use", ANNUAL_ENERGY, default=0, help="Gas that no listed equipment burns."
    )
    program_min_scale = Input(
        "Program's lowest scale", RATIO, default=_MIN_SCALE, at_most=1, locked=True
    )
    program_max_scale = Input(
        "Program's highest scale", RATIO, default=_MAX_SCALE, locked=True, **_HIGHEST
    )
    approver = Text("Approved by", aside=True, help="Who accepted the entries marked Approval.")
    notes = Text("Notes", aside=True)

    @classmethod
    def sections(cls) -> tuple[Section, ...]:
        return (
            Section.of("Site", "+name"),
            Section.of("Meter", "metered_use other_use gas_rate"),
            Section.of(
                "Scaling the estimates",
                "submetered_total remainder estimated_total scale +min_scale +max_scale",
            ),
            Section.of("Reconciliation to the meter", "balanced_total unallocated difference"),
            Section.of("Review", "+approver +notes"),
        )

    @classmethod
    def headlines(cls) -> tuple[str, ...]:
        return ("scale", "balanced_total")

    @line("Metered annual use", ANNUAL_ENERGY, override={"above": 0})
    def metered_use(self) -> Value:
        """From the Bills sheet, or type it."""
        return where(or_else(self.billing.annual_use, 0) > 0, self.billing.annual_use, BLANK)

    @line("Gas rate", ENERGY_PRICE, override={"typical": (0.1, 5)}, gated=False)
    def gas_rate(self) -> Value:
        """The bills' average, or type it. For dollar savings."""
        return self.billing.gas_rate

    @line("Lowest scale without approval", RATIO, override={"at_most": 1}, gated=False)
    def min_scale(self) -> Value:
        """The program's."""
        return self.program_min_scale

    @line("Highest scale without approval", RATIO, override=_HIGHEST, gated=False)
    def max_scale(self) -> Value:
        """The program's."""
        return self.program_max_scale

    min_scale.stands_for, max_scale.stands_for = "program_min_scale", "program_max_scale"

    @line("Rows listed", NUMBER)
    def rows_listed(self) -> Value:
        """Equipment rows with anything typed."""
        return total(self.equipment.started)

    @line("Submetered use", ANNUAL_ENERGY)
    def submetered_total(self) -> Value:
        """Total of the submetered rows."""
        return total(self.equipment.kept_use)

    @line("Gas left for the other rows", ANNUAL_ENERGY)
    def remainder(self) -> Value:
        """Metered use − other use − submetered use."""
        left = self.metered_use - self.other_use - self.submetered_total
        return if_given([self.metered_use], left)

    @line("Gas to share out", ANNUAL_ENERGY)
    def to_share(self) -> Value:
        """The gas left, once its checks are clear."""
        return if_given([self.remainder], maximum(0, self.remainder))

    @line("Estimated use of the other rows", ANNUAL_ENERGY)
    def estimated_total(self) -> Value:
        """Total of quantity × connected load × hours × load factor."""
        return total(self.equipment.free_estimate)

    @line("Scale", RATIO)
    def scale(self) -> Value:
        """Multiplies each estimate, up to its capacity, so that they add up to the gas left."""
        candidates = self.equipment.candidate_scale
        return where(count(candidates) > 0, largest(candidates), BLANK)

    @line("Balanced use of all equipment", ANNUAL_ENERGY)
    def balanced_total(self) -> Value:
        """Total of the Equipment sheet."""
        return if_given([self.to_share], total(self.equipment.balanced_use))

    @line("Unallocated", ANNUAL_ENERGY)
    def unallocated(self) -> Value:
        """Gas left beyond what the listed equipment can burn."""
        beyond = self.to_share - total(self.equipment.free_capacity)
        return if_given([self.to_share], maximum(0, beyond))

    @line("Difference from the meter", ANNUAL_ENERGY)
    def difference(self) -> Value:
        """Metered use − other use − balanced use − unallocated. Always zero."""
        left = self.metered_use - self.other_use - self.balanced_total - self.unallocated
        return if_given([self.to_share], where(abs(left) > ROUNDING * self.metered_use, left, 0))

    @error("metered_use", "Type the metered use, or give a year of bills.")
    def has_no_meter(self) -> Value:
        return (self.rows_listed > 0) & ~given(self.metered_use)

    @approval("metered_use", "Typed, and used, though over 2% from the bills.", needs_reason=True)
    def meter_differs_from_bills(self) -> Value:
        gap = abs(self.metered_use - self.billing.annual_use) - self.metered_use * _BILLS_GAP / 100
        return where(given(self.metered_use) & given(self.billing.annual_use), gap, 0) > 0

    @blocker(
        "metered_use", f"A row was inserted on Bills. {_NOT_COUNTED}", reason=Reason.NOT_COUNTED
    )
    def bill_is_inserted(self) -> Value:
        return self.bills.has_inserted_rows("start", "end", "use")

    @blocker(
        "estimated_total",
        f"A row was inserted on Equipment. {_NOT_COUNTED}",
        reason=Reason.NOT_COUNTED,
    )
    def equipment_is_inserted(self) -> Value:
        return self.equipment.has_inserted_rows("name", "connected_load", "submetered_use")

    @error("submetered_total", "Mend the errors on the Equipment sheet first.")
    def equipment_has_errors(self) -> Value:
        return total(self.equipment.has_error) > 0

    @error("remainder", "Submetered and other use add up to more than the meter.")
    def meter_is_exceeded(self) -> Value:
        return where(given(self.remainder), self.remainder + ROUNDING * self.metered_use, 0) < 0

    @error_keeping_results(
        "unallocated",
        "The equipment cannot burn this much. List more, or enter other use.",
        reason=Reason.UNALLOCATED,
    )
    def gas_is_unallocated(self) -> Value:
        return where(given(self.unallocated), self.unallocated - ROUNDING * self.metered_use, 0) > 0

    def _scaled_too_far(self) -> Value:
        too_low = self.scale < self.min_scale - ROUNDING
        return given(self.scale) & (too_low | (self.scale > self.max_scale + ROUNDING))

    @approval(
        "scale",
        "Outside its limits: the list may be incomplete.",
        audited=True,
        reason=Reason.SCALED_TOO_FAR,
    )
    def scale_needs_approval(self) -> Value:
        return self._scaled_too_far()

    @warning("scale", "Outside its limits, as approved. An incomplete list inflates savings.")
    def scale_is_approved(self) -> Value:
        return self._scaled_too_far() & (self.has_approver > 0)

    @approval("min_scale", _NOT_THE_PROGRAMS, needs_reason=True, reason=Reason.CHANGED_TERMS)
    def lowest_scale_is_changed(self) -> Value:
        return departs(self.min_scale, self.program_min_scale)

    @approval("max_scale", _NOT_THE_PROGRAMS, needs_reason=True, reason=Reason.CHANGED_TERMS)
    def highest_scale_is_changed(self) -> Value:
        return departs(self.max_scale, self.program_max_scale)
