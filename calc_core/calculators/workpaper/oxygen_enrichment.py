from calc_core.calculators.families import KeepsMoreHeat
from calc_core.engine import Constant, Input, Section, Value, line
from calc_core.engine.functions import if_given, maximum, or_else
from calc_core.physics.available_heat import AIR_OXYGEN, workpaper_enriched_heat
from calc_core.physics.common import LB_PER_TON
from calc_core.sources import WORKPAPER
from calc_core.units import ANNUAL_MASS, ANNUAL_MONEY, MASS_PRICE, PERCENT

_OXYGEN_DEMAND = Constant(
    "oxygen_demand", 16.7, "lb/therm", "Oxygen to burn natural gas", f"From {WORKPAPER}, Table 8"
)


class OxygenEnrichment(KeepsMoreHeat):
    """Gas saved by adding oxygen to the combustion air, so less nitrogen carries heat up the flue.

    The savings leave out the cost of oxygen unless an oxygen price is entered.
    """

    key = "oxygen_enrichment"
    title = "Oxygen Enrichment"
    source = f"{WORKPAPER}, Table 1"
    changes = ("flue_temp",)
    own_sections = (Section.of("Furnace conditions", "oxygen_pct flue_temp available_heat_pct"),)
    money_lines = "gas_rate +oxygen_price +oxygen_cost cost_savings"
    example = {
        "connected_load": 5000,
        "hours": 8760,
        "load_factor": 0.685,
        "gas_rate": 0.95,
        "oxygen_pct": 21,
        "new_oxygen_pct": 45,
        "flue_temp": 2000,
    }

    oxygen_pct = Input(
        "Oxygen in combustion air",
        PERCENT,
        default=AIR_OXYGEN,
        at_least=20.9,
        paired=True,
        help="By volume. Type 45 for 45%.",
    )
    oxygen_price = Input("Oxygen price", MASS_PRICE, optional=True, typical=(10, 500))

    @line("Available heat", PERCENT, paired=True)
    def available_heat_pct(self) -> Value:
        """Ignores excess air. The gain from oxygen is reconstructed from Table 1."""
        return workpaper_enriched_heat(self.flue_temp, self.oxygen_pct)

    @line("Oxygen bought", ANNUAL_MASS, paired=True)
    def oxygen_bought(self) -> Value:
        """The share of the burners' oxygen that does not come from air."""
        share = maximum(0, 1 - AIR_OXYGEN / self.oxygen_pct) / (1 - AIR_OXYGEN / 100)
        return self.annual_use * _OXYGEN_DEMAND * share / LB_PER_TON

    @line("Added cost of oxygen", ANNUAL_MONEY)
    def oxygen_cost(self) -> Value:
        """Oxygen price × the added oxygen bought."""
        added = self.after.oxygen_bought - self.oxygen_bought
        return if_given([self.oxygen_price], self.oxygen_price * added)

    @line("Annual dollar savings", ANNUAL_MONEY)
    def cost_savings(self) -> Value:
        """Gas savings × gas rate, less any added cost of oxygen."""
        net = self.annual_savings * self.gas_rate - or_else(self.oxygen_cost, 0)
        return if_given([self.gas_rate], net)
