from calc_core.calculators.base import Calculator
from calc_core.engine import Choice, Constant, Input, Section, Value, line, warning
from calc_core.physics.air import air_density
from calc_core.physics.common import BTU_PER_KBTU, RANKINE_OFFSET, fitted
from calc_core.physics.manual_tables import CONDUCTIVITIES, EMISSIVITIES
from calc_core.sources import DEFINITION, MANUAL
from calc_core.units import (
    AREA,
    CONDUCTIVITY,
    DENSITY,
    FRACTION,
    HEAT_FLUX,
    POWER,
    TEMPERATURE,
    TEMPERATURE_RISE,
    THICKNESS,
    TRANSFER,
    VELOCITY,
)

_INCHES = Constant("inches_per_foot", 12, "in/ft", "Inches in a foot", DEFINITION)
_SPEED_POWER = Constant("convection_power", 0.78, "", "Power of the gas velocity", MANUAL)
_CONVECTION = Constant(
    "convection_factor",
    fitted(TRANSFER.to_us(23.46 / 3.6, "si") * VELOCITY.si_per_us**0.78 * DENSITY.si_per_us),
    "US units",
    "Forced convection from a gas",
    f"{MANUAL}: 23.46 in kJ/h, m, s, kg and °C",
)
_BLACK_BODY = Constant(
    "black_body_factor",
    fitted(HEAT_FLUX.to_us(20.6 / 3.6, "si") / 1.8**4),
    "Btu/h·ft² per (100 °R)⁴",
    "The manual's, 0.9% above the Stefan-Boltzmann constant",
    f"{MANUAL}: 20.6 kJ/h·m² per (100 K)⁴",
)


class Conduction(Calculator):
    """The temperature drop across a muffle or radiant tube that passes a given heat."""

    key = "conduction"
    title = "Conduction"
    source = f"{MANUAL}, Conduction"
    result = "temp_drop"
    own_sections = (Section.of("Wall", "heat_rate area thickness material conductivity temp_drop"),)
    example = {
        "heat_rate": "1.9 GJ/h",
        "area": "55 m^2",
        "thickness": "10 mm",
        "material": "High nickel alloy",
    }

    heat_rate = Input("Heat conducted", POWER)
    area = Input("Surface area", AREA, above=0)
    thickness = Input("Thickness", THICKNESS, above=0)
    material = Choice("Material", CONDUCTIVITIES, unless=("conductivity",))

    @line("Conductivity", CONDUCTIVITY, override={"above": 0})
    def conductivity(self) -> Value:
        """From Table 2."""
        return self.material["conductivity"]

    @line("Temperature drop", TEMPERATURE_RISE, final=True)
    def temp_drop(self) -> Value:
        heat = self.heat_rate * BTU_PER_KBTU
        return heat * self.thickness / _INCHES / (self.conductivity * self.area)

    @warning("temp_drop", "More than any furnace has. Check the inputs.")
    def drop_is_absurd(self) -> Value:
        return self.temp_drop > 3000


class Convection(Calculator):
    """The heat that a moving gas gives to a surface."""

    key = "convection"
    title = "Convection"
    source = f"{MANUAL}, Convection"
    result = "heat_rate"
    own_sections = (
        Section.of("Gas and surface", "area gas_temp wall_temp velocity density"),
        Section.of("Heat", "transfer_coefficient heat_rate"),
    )
    example = {
        "area": "12 m^2",
        "gas_temp": "500 degC",
        "wall_temp": "350 degC",
        "velocity": "0.5 m/s",
        "density": "0.458 kg/m^3",
    }

    area = Input("Surface area", AREA, above=0)
    gas_temp = Input("Gas temperature", TEMPERATURE)
    wall_temp = Input("Surface temperature", TEMPERATURE)
    velocity = Input("Gas velocity", VELOCITY, above=0)

    @line("Gas density", DENSITY, override={"above": 0, "typical": (0.005, 0.1)})
    def density(self) -> Value:
        """That of air at the gas's temperature."""
        return air_density(self.gas_temp)

    @line("Heat transfer coefficient", TRANSFER)
    def transfer_coefficient(self) -> Value:
        """The manual's rule, from velocity and density."""
        return _CONVECTION * self.velocity**_SPEED_POWER * self.density

    @line("Heat transferred", POWER, final=True)
    def heat_rate(self) -> Value:
        drop = self.gas_temp - self.wall_temp
        return self.transfer_coefficient * self.area * drop / BTU_PER_KBTU

    @warning("wall_temp", "Hotter than the gas, so the heat flows the other way.")
    def heat_flows_back(self) -> Value:
        return self.wall_temp > self.gas_temp

    @warning("gas_temp", "Above {1112 temperature}, radiation matters too.")
    def radiation_matters(self) -> Value:
        return self.gas_temp > 1112


class Radiation(Calculator):
    """The net heat that a furnace's walls radiate to its charge."""

    key = "radiation"
    title = "Radiation"
    source = f"{MANUAL}, Radiation"
    result = "heat_rate"
    own_sections = (
        Section.of("Charge", "charge_area charge_temp charge_material charge_emissivity"),
        Section.of("Walls", "wall_area wall_temp wall_material wall_emissivity"),
        Section.of("Heat", "radiation_area heat_rate"),
    )
    example = {
        "charge_area": "0.3 m^2",
        "charge_temp": "650 degC",
        "charge_material": "Carbon steel",
        "wall_area": "3 m^2",
        "wall_temp": "1000 degC",
        "wall_material": "Fireclay brick",
    }

    charge_area = Input("Exposed area", AREA, above=0)
    charge_temp = Input("Charge temperature", TEMPERATURE)
    charge_material = Choice("Charge material", EMISSIVITIES, unless=("charge_emissivity",))
    wall_area = Input("Radiating area", AREA, above=0)
    wall_temp = Input("Wall temperature", TEMPERATURE)
    wall_material = Choice("Wall material", EMISSIVITIES, unless=("wall_emissivity",))

    @line("Charge emissivity", FRACTION, override={"above": 0})
    def charge_emissivity(self) -> Value:
        """From Table 3."""
        return self.charge_material["emissivity"]

    @line("Wall emissivity", FRACTION, override={"above": 0})
    def wall_emissivity(self) -> Value:
        """From Table 3."""
        return self.wall_material["emissivity"]

    @line("Radiation factor", AREA)
    def radiation_area(self) -> Value:
        from_walls = self.charge_area / self.wall_area * (1 / self.wall_emissivity - 1)
        return self.charge_area / (1 / self.charge_emissivity + from_walls)

    @line("Heat radiated", POWER, final=True)
    def heat_rate(self) -> Value:
        """The factor × the difference of the fourth powers of the absolute temperatures."""
        hot, cold = ((temp + RANKINE_OFFSET) / 100 for temp in (self.wall_temp, self.charge_temp))
        return _BLACK_BODY * self.radiation_area * (hot**4 - cold**4) / BTU_PER_KBTU

    @warning("charge_area", "Larger than the walls around it, which the equation rules out.")
    def charge_is_not_enclosed(self) -> Value:
        return self.charge_area > self.wall_area

    @warning("charge_temp", "Hotter than the walls, so the heat flows the other way.")
    def heat_flows_back(self) -> Value:
        return self.charge_temp > self.wall_temp
