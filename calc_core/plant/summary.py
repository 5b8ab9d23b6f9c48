"""The list of a project's results, and the one check over the whole workbook."""

from calc_core.engine import Form, Link, Section, Value, line
from calc_core.engine.form import EACH_MEASURE
from calc_core.engine.functions import equals, first_of, total
from calc_core.plant.linked import OnLoadBalance
from calc_core.plant.load_balance import Equipment, Site
from calc_core.units import ANNUAL_ENERGY, ANNUAL_MONEY, NUMBER, PERCENT, WORDS


class MeasureRow(Form):
    """One measure's results, each standing alone."""

    title = "Results"
    is_table = True
    measure = Link(EACH_MEASURE, lambda: OnLoadBalance)

    @classmethod
    def sections(cls) -> tuple[Section, ...]:
        keys = "id equipment annual_use annual_savings savings_pct cost_savings verdict"
        return (Section.of("", keys),)

    @line("Measure", WORDS)
    def id(self) -> Value:
        return self.measure.id

    @line("Equipment", WORDS)
    def equipment(self) -> Value:
        return self.measure.equipment

    @line("Annual gas use", ANNUAL_ENERGY)
    def annual_use(self) -> Value:
        return self.measure.annual_use

    @line("Gas savings", ANNUAL_ENERGY)
    def annual_savings(self) -> Value:
        return self.measure.annual_savings

    @line("Share saved", PERCENT)
    def savings_pct(self) -> Value:
        return self.measure.savings_pct

    @line("Dollar savings", ANNUAL_MONEY)
    def cost_savings(self) -> Value:
        return self.measure.cost_savings

    @line("Status", WORDS)
    def verdict(self) -> Value:
        return self.measure.status

    @line("Started", NUMBER)
    def is_started(self) -> Value:
        return self.measure.started

    @line("Has errors", NUMBER)
    def errors(self) -> Value:
        return self.measure.has_error

    @line("Needs approval", NUMBER)
    def approvals(self) -> Value:
        return self.measure.needs_approval

    @line("Has warnings", NUMBER)
    def warnings(self) -> Value:
        return self.measure.has_warning


class BalanceCheck(Form):
    """The overall check of a Load Balance Tool."""

    site = Link("site", lambda: Site)
    equipment = Link("equipment", lambda: Equipment)

    def counts(self) -> tuple[Value, Value, Value, Value]:
        """How many parts are started, have errors, need approval and have warnings."""
        site = self.site
        warnings = site.has_warning + total(self.equipment.has_warning)
        return site.started, site.has_error, site.needs_approval, warnings

    @line("Overall check", WORDS)
    def verdict(self) -> Value:
        started, errors, approvals, warnings = self.counts()
        return first_of(
            [
                (equals(started, 0), "Not started: fill in the blue cells."),
                (errors > 0, "Has errors: see the Check column of each sheet."),
                (approvals > 0, "Needs approval: see the Check column of each sheet."),
                (warnings > 0, "Has warnings, but no errors."),
            ],
            "OK: every check passes.",
        )


class WorkbookCheck(BalanceCheck):
    """The overall check of a Furnace Savings Workbook."""

    measures = Link("results", lambda: MeasureRow)

    def counts(self) -> tuple[Value, Value, Value, Value]:
        started, errors, approvals, warnings = super().counts()
        rows = self.measures
        return (
            started + total(rows.is_started),
            errors + total(rows.errors),
            approvals + total(rows.approvals),
            warnings + total(rows.warnings),
        )
