"""The enthalpy balance against Cantera, with its NASA polynomial data."""

import cantera
import pytest
from thermochemistry import NAMES, cantera_balance, kelvin

from calc_core import calculate
from calc_core.physics.fuels import FUELS

GASES = [name for name in FUELS.rows if "oil" not in name]


def ours(**inputs):
    return calculate("flue_loss", inputs).values


@pytest.mark.parametrize("name", GASES)
def test_every_gas_is_within_a_tenth_of_a_point_of_cantera(name):
    fuel = dict(zip(NAMES.values(), FUELS.rows[name], strict=False))
    for flue_temp in range(200, 3001, 200):
        for air_temp, excess, oxygen in (
            (60, 5, 20.95),
            (900, 60, 20.95),
            (400, 10, 35),
            (1500, 3, 100),
        ):
            heat, flue_o2 = cantera_balance(fuel, flue_temp, air_temp, excess, oxygen)
            # Hydrogen in pure oxygen leaves a dry flue gas of nothing but oxygen.
            given = {"excess_air_pct": excess} if flue_o2 > 99 else {"flue_o2_pct": flue_o2}
            values = ours(
                fuel=name, flue_temp=flue_temp, air_temp=air_temp, oxygen_pct=oxygen, **given
            )
            assert values["fuel_excess_pct"] == pytest.approx(excess, rel=1e-9)
            assert values["first_principles_heat_pct"] == pytest.approx(heat, abs=0.1)


@pytest.mark.parametrize(
    ("flue_temp", "air_temp", "o2", "excess", "heat"),
    # The spot values that the method was specified with. docs/methods.md has the same cases.
    [(600, 100, 3, 15.02, 78.27), (1600, 700, 3, 15.02, 64.46), (2400, 1000, 2, 9.48, 49.65)],
)
def test_spot_values(flue_temp, air_temp, o2, excess, heat):
    values = ours(flue_temp=flue_temp, air_temp=air_temp, flue_o2_pct=o2)
    assert values["excess_air_pct"] == pytest.approx(excess, abs=0.005)
    assert values["available_heat_pct"] == pytest.approx(heat, abs=0.1)


def test_a_typed_analysis_replaces_the_preset():
    values = ours(flue_temp=1500, excess_air_pct=10, fuel_ch4_pct=60, fuel_co2_pct=40)
    heat, flue_o2 = cantera_balance({"CH4": 60, "CO2": 40}, 1500, 68, 10, 20.95)
    assert values["available_heat_pct"] == pytest.approx(heat, abs=0.1)
    assert values["flue_o2_pct"] == pytest.approx(flue_o2)


@pytest.mark.parametrize(("name", "kg_per_gj"), [("No. 2 oil", 323), ("No. 6 oil", 327)])
def test_oils_need_about_the_air_of_the_manuals_table_1(name, kg_per_gj):
    values = ours(fuel=name, flue_temp=500, excess_air_pct=10)
    assert values["oxygen_demand"] / 0.2095 * 28.96 == pytest.approx(kg_per_gj, rel=0.025)


@pytest.mark.parametrize("steam_temp", [212, 300, 366, 450, 500])
def test_a_waste_heat_boilers_latent_heat_is_within_2_percent(steam_temp):
    water = cantera.Water()
    water.TQ = kelvin(steam_temp), 0
    liquid = water.enthalpy_mass
    water.TQ = kelvin(steam_temp), 1
    boiler = {"service": "steam", "water_rate": 1000, "cold_inlet_temp": 200, "hot_flow": 5000}
    boiler |= {"cold_outlet_temp": steam_temp, "hot_inlet_temp": 1500, "transfer_coefficient": 8}
    values = calculate("heat_exchanger", boiler).values
    assert values["latent_heat"] == pytest.approx((water.enthalpy_mass - liquid) / 2326, rel=0.02)
    assert values["cold_end_gap"] == pytest.approx(values["hot_outlet_temp"] - steam_temp)


@pytest.mark.parametrize(("air_temp", "oxygen"), [(90, 20.95), (900, 20.95), (90, 40)])
def test_humidity_costs_the_heat_that_cantera_says(air_temp, oxygen):
    case = {"flue_temp": 2000, "air_temp": air_temp, "excess_air_pct": 20, "oxygen_pct": oxygen}
    dry, humid = (
        ours(**case, fuel_ch4_pct=100, humidity=each)["available_heat_pct"] for each in (None, 0.03)
    )
    expected = [cantera_balance({"CH4": 1}, 2000, air_temp, 20, oxygen, w)[0] for w in (0, 0.03)]
    assert dry - humid == pytest.approx(expected[0] - expected[1], rel=0.005)


# The standard atmosphere's pressures.
@pytest.mark.parametrize(("altitude", "pascals"), [(0, 101_325), ("2000 m", 79_495)])
def test_the_dew_point_is_that_of_canteras_water(altitude, pascals):
    values = ours(flue_temp=500, excess_air_pct=15, fuel_ch4_pct=100, altitude=altitude)
    water = cantera.Water()
    water.PQ = pascals * 2 / (1 + 2 * 1.15 / 0.2095), 1  # 2 mol from a mol of methane
    assert kelvin(values["flue_dew_point"]) == pytest.approx(water.T, abs=0.1)
