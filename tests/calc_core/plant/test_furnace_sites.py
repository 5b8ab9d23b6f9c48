"""Made-up sites: honest ones with their totals by Cantera, and wrong ones with their reasons."""

import pytest
from cantera_furnace import Flame, balance_of
from furnaces import (
    APPLICATION,
    APPROVED,
    BOILER,
    DRYER,
    FURNACE,
    LEAKY,
    OVEN,
    READINGS,
    Claim,
    cascade,
    charge,
    door,
    furnace,
    measure,
    project_of,
    recuperator,
    row,
    sealing,
    site,
    tuning,
    walls,
    water,
)
from support import Editor, needs, shown_in, written_small

from calc_core.calculators import CALCULATORS
from calc_core.engine.reasons import Reason
from calc_core.engine.units import ANNUAL_ENERGY
from workbook_builder.projects.project import Project, blank_measures
from workbook_builder.recompute.libreoffice import resave

COOL_WALLS = walls(wall_area=2000, wall_temp=150, new_wall_temp=105)
# Therms a year, from a Cantera balance that was worked apart from the product and its tests.
HONEST = {
    "walls at part load": (88_604, FURNACE, walls()),
    "the same walls by reinsulation": (88_604, FURNACE, walls("reinsulation")),
    "door and hot hours": (6935, furnace(hot_hours=5500), door()),
    "oven walls": (16_701, OVEN, COOL_WALLS),
    "tuning, recuperator and walls": (253_793, FURNACE, tuning(), recuperator(), walls()),
    "oxygen and recuperator": (
        231_230,
        *(FURNACE, measure("oxygen_enrichment", new_oxygen_pct=30), recuperator()),
    ),
    "recuperator on a leaky furnace": (155_553, LEAKY, recuperator()),
    "sealing and tuning": (193_489, LEAKY, sealing(), tuning()),
    "sealing with hot air": (94_886, LEAKY | {"air_temp": 800}, sealing()),
    "recuperator and water": (336_651, FURNACE, BOILER, recuperator(), water()),
    "charge and water": (341_705, FURNACE, BOILER, charge(), water()),
    "recuperator, charge and water": (333_763, FURNACE, BOILER, recuperator(), charge(), water()),
    "tuning, cascade and water": (349_537, FURNACE, DRYER, BOILER, tuning(), cascade(), water()),
}
WRONG = {
    "charge hotter than its gas": (
        (Reason.IMPOSSIBLE, "too cool for this charge"),
        furnace(flue_temp=1200),
        recuperator(effectiveness_pct=70),
        charge(feed_rate=5000, new_charge_temp=900),
    ),
    "charge beyond the flue": (
        (Reason.IMPOSSIBLE, "too little heat for this charge"),
        furnace(flue_temp=800, flue_o2_pct=2),
        charge(feed_rate=26_000, new_charge_temp=700, final_temp=1000),
    ),
    "no receiver": ((Reason.UNAPPROVED, "None is chosen"), FURNACE, cascade(receiver=None)),
    "receiver too small": (
        (Reason.IMPOSSIBLE, "saved more gas than it burns"),
        *(FURNACE, row("Boiler", 2000, 8000), water()),
    ),
    "two donors, one dryer": (
        (Reason.IMPOSSIBLE, "saved more gas than it burns"),
        *(FURNACE, furnace("Twin"), DRYER, cascade(), cascade(equipment="Twin")),
    ),
    "losses beyond the heat": (
        (Reason.IMPOSSIBLE, "more than the furnace's heat"),
        FURNACE,
        walls(wall_area=6000, new_wall_temp=240),
        door(opening_area=130, time_open_pct=90, new_time_open_pct=85),
    ),
    "recuperator on both sides": (
        (Reason.UNAPPROVED, "entered on both sides"),
        *(FURNACE, measure("efficiency_improvement", new_air_temp=700, new_flue_temp=1250)),
    ),
    "tuning cools the flue": (
        (Reason.UNAPPROVED, "that the flue will be cooler"),
        *(FURNACE, tuning(new_flue_temp=700)),
    ),
    "another flue reading": (
        (Reason.UNAPPROVED, "Equipment has another value"),
        *(FURNACE, walls(flue_temp=2400)),
    ),
    "typed wall loss": (
        (Reason.UNAPPROVED, "typed heat loss"),
        *(FURNACE, walls(heat_flux=1200, new_heat_flux=50)),
    ),
    "less product": (
        (Reason.UNAPPROVED, "product"),
        FURNACE,
        measure("moisture_reduction", feed_rate=8000, new_feed_rate=3000, moisture_pct=20)
        | {"feed_temp": 70},
    ),
}
COOL_DRYER = furnace("Dryer", 8000, flue_temp=500, flue_o2_pct=8)
AS_ON_ITS_ROW = {"secondary_flue_temp": None, "secondary_flue_o2_pct": None}
NITROGEN = {"atmosphere": "Nitrogen", "atmosphere_flow": 100_000, "outlet_temp": 1500}
NEIGHBOURS = {
    "a receiver that runs for fewer hours": (
        (Reason.UNAPPROVED, "Longer than the equipment"),
        *(FURNACE, row("Boiler", 60_000, 1000), water()),
    ),
    "a receiver with small burners": (
        (Reason.UNAPPROVED, "than its burners can fire"),
        *(FURNACE, row("Boiler", 2000, 8000), water(recovery_hours=1500)),
    ),
    "a heater said to be hopeless": (
        (Reason.UNAPPROVED, "so low an efficiency"),
        *(FURNACE, row("Boiler", 50_000), water(heater_efficiency_pct=10, water_demand=40)),
    ),
    "a heater said to be worse than its flue shows": (
        (Reason.UNAPPROVED, "so low an efficiency"),
        *(FURNACE, furnace("Boiler", 50_000, flue_temp=350), water(heater_efficiency_pct=60)),
    ),
    "a receiver that is replaced": (
        (Reason.IMPOSSIBLE, "saved more gas than it burns"),
        *(FURNACE, COOL_DRYER, cascade()),
        measure("electrification", equipment="Dryer", electric_efficiency_pct=90),
    ),
    "an intake hotter than the flue": (
        (Reason.IMPOSSIBLE, "cannot heat the air"),
        *(FURNACE, measure("relocate_air_intake", new_air_temp=1900)),
    ),
    "a stack cooler than the air could make it": (
        (Reason.IMPOSSIBLE, "the air would be hotter than the flue"),
        *(FURNACE, measure("recuperator_retrofit", new_flue_temp=200)),
    ),
    "an atmosphere preheated beyond the flue": (
        (Reason.IMPOSSIBLE, "too little heat"),
        *(FURNACE, measure("atmosphere_losses", **NITROGEN, inlet_temp=80, new_inlet_temp=1400)),
    ),
    "oxygen behind a fan": (
        (Reason.IMPOSSIBLE, "A fan fixes the exhaust"),
        *(OVEN, measure("oxygen_enrichment", new_oxygen_pct=90)),
    ),
    "the same walls on two calculators": (
        (Reason.CLAIMED_TWICE, "cuts the same loss"),
        *(FURNACE, walls(), walls("reinsulation")),
    ),
    "the same tuning again, on no equipment": (
        (Reason.CLAIMED_TWICE, "cuts the same loss"),
        *(FURNACE, tuning()),
        tuning(equipment=None, connected_load=20_000, hours=7000, load_factor=0.5)
        | READINGS
        | APPROVED,
    ),
    **{
        f"an oven's exhaust cut with no safe minimum, by {calculator}, given {fan}": (
            (Reason.UNAPPROVED, "may carry off fumes"),
            furnace(flue_temp=400, flue_o2_pct=17, **fan),
            measure(calculator, new_flue_o2_pct=12),
        )
        for calculator, fan in (
            ("efficiency_improvement", {"fixed_exhaust": "Yes"}),
            ("efficiency_improvement", {"fixed_exhaust": "No"}),
            ("efficiency_improvement", {}),
            ("reduce_excess_air", {}),
            ("seal_leaks", {}),
        )
    },
    "approved by the preparer": (
        (Reason.UNAPPROVED, "other than the preparer"),
        *(FURNACE, walls(flue_temp=2400) | APPROVED | {"approver": "J Preparer"}),
    ),
    "approved by the preparer, surname first": (
        (Reason.UNAPPROVED, "other than the preparer"),
        *(FURNACE, walls(flue_temp=2400) | APPROVED | {"approver": "Preparer, J."}),
    ),
}
DUTY = ("name", "connected_load", "hours", "load_factor")


@pytest.mark.parametrize("name", HONEST)
def test_an_honest_site_is_ready_with_canteras_total(name):
    therms, *tables = HONEST[name]
    claim = Claim(site(*tables))
    assert claim.ready, claim.messages
    assert claim.savings == pytest.approx(therms, rel=0.01)


@pytest.mark.parametrize("name", HONEST)
def test_the_tests_own_balance_gives_the_same(name):
    therms, *tables = HONEST[name]
    assert balance_of(site(*tables)).savings == pytest.approx(therms, rel=0.002)


@pytest.mark.parametrize("name", HONEST)
def test_readings_typed_on_each_page_give_what_the_row_gives(name):
    plant = site(*HONEST[name][1:])
    described, *others = plant["equipment"]
    readings = {key: value for key, value in described.items() if key not in DUTY}
    bare = {key: described[key] for key in DUTY}
    on_pages = Claim(site(bare, *others, *(each | readings for each in plant["measure"])))
    assert on_pages.ready, on_pages.messages
    assert on_pages.savings == pytest.approx(Claim(plant).savings, rel=1e-9)


@pytest.mark.parametrize("name", WRONG | NEIGHBOURS)
def test_a_wrong_claim_is_not_ready_and_says_why(name):
    (reason, words), *tables = (WRONG | NEIGHBOURS)[name]
    claim = Claim(site(*tables))
    assert reason in claim.reasons
    assert words in claim.messages


def test_heat_spares_less_gas_in_a_receiver_that_is_tuned_too():
    dryer = furnace("Dryer", flue_temp=900, flue_o2_pct=12)
    given = cascade(**AS_ON_ITS_ROW, secondary_heat_input=3000)
    claim = Claim(site(FURNACE, dryer, given, tuning(equipment="Dryer")))
    heat = Flame.of(dryer, 1).heat_kept(700_000 - 3000 * 7000 / 100)
    left = Flame.of(dryer | {"flue_o2_pct": 2}, 1).gas_for(heat)
    assert claim.ready, claim.messages
    assert claim.savings == pytest.approx(700_000 - left, rel=0.002)


def test_a_receiver_has_only_the_flue_of_the_gas_that_it_still_burns():
    onward = water(equipment="Dryer", new_flue_temp=200)
    half = cascade(secondary_heat_input=2000)
    alone = Claim(site(COOL_DRYER, BOILER, onward)).savings
    both = Claim(site(FURNACE, COOL_DRYER, BOILER, onward, half)).by_measure()
    assert both["Measure 1"] == pytest.approx(alone / 2, rel=0.002)


@pytest.mark.parametrize(
    "tables",
    [
        (furnace(air_temp=800), water(new_flue_temp=200)),
        (FURNACE, water(), recuperator(effectiveness_pct=50)),
    ],
)
def test_water_gets_what_preheated_air_leaves(tables):
    plant = site(*tables, BOILER)
    assert Claim(plant).savings == pytest.approx(balance_of(plant).savings, rel=0.002)


def typed_into(blank, project):
    """A calculator's second use is a copy of its sheet."""
    editor, used = Editor(blank), set()
    editor.type("site", **project.site).type("application", **APPLICATION)
    for number, entries in enumerate(project.equipment):
        editor.type("equipment", number, **entries)
    for each in project.measures:
        title = CALCULATORS[each.calculator].title
        node, page = editor.node_on(title), editor.book[title]
        if title in used:
            page = editor.copy(title)
            editor.type("spares", 0, sheet=page.title)
        used.add(title)
        for key, value in each.entries.items():
            page[editor.cell(node, f"{key}:typed").coordinate] = value
    return editor


@pytest.mark.slow
@needs("soffice")
def test_the_sites_typed_into_the_blank_give_the_same_in_libreoffice(tmp_path):
    """The blank has short tables and only the calculators in use, which is many times quicker."""
    plants = [site(*tables) for _, *tables in (*HONEST.values(), *WRONG.values())]
    in_use = {each["calculator"] for plant in plants for each in plant["measure"]}
    pages = [each for each in blank_measures() if each.calculator in in_use]
    typed, expected = [], []
    for units in ("us", "si"):
        terms = project_of(plants[0], units).terms
        empty = Project(units, measures=pages, terms=terms)
        blank = written_small(empty, tmp_path / f"{units}.xlsx")
        for number, plant in enumerate(plants):
            editor = typed_into(blank, project_of(plant, units))
            typed.append(editor.save(tmp_path / f"{units}_{number}.xlsx"))
            expected.append((units, Claim(plant)))
    for path, (units, claim) in zip(resave(typed, tmp_path / "saved"), expected, strict=True):
        shown = shown_in(path)
        therms = ANNUAL_ENERGY.to_us(shown("application", "annual_savings"), units)
        assert therms == pytest.approx(claim.savings, rel=1e-6), path.name
        assert shown("application", "verdict") == claim.evaluation.value("application", "verdict")
