"""The kinds of quantity, and how each is written in US and SI units.

Equations always work in the US unit. A sheet shows, and takes, the unit of its own system.
"""

import re
from dataclasses import dataclass
from typing import Literal

System = Literal["us", "si"]
SYSTEMS: tuple[System, ...] = ("us", "si")


@dataclass(frozen=True)
class Spelling:
    """A unit as people read it, as Pint parses it, and the decimals a sheet shows."""

    label: str
    pint: str
    decimals: int


@dataclass(frozen=True, eq=False)
class Unit:
    """A kind of quantity. `least` and `most` bound any input of it that sets no tighter limit."""

    name: str
    us: Spelling
    si: Spelling
    si_per_us: float = 1.0
    least: float = 0.0
    most: float = 1e9

    def spelling(self, system: System) -> Spelling:
        return self.us if system == "us" else self.si

    def converts(self, system: System) -> bool:
        return system == "si" and self.si_per_us != 1

    def from_us(self, number: float, system: System) -> float:
        if not self.converts(system):
            return number
        return (number - 32) / 1.8 if self is TEMPERATURE else number * self.si_per_us

    def to_us(self, number: float, system: System) -> float:
        if not self.converts(system):
            return number
        return number * 1.8 + 32 if self is TEMPERATURE else number / self.si_per_us

    def rounded(self, us_number: float, system: System, digits: int = 4) -> float:
        """A US figure in `system`, without the long tail that converting leaves."""
        if not self.converts(system):
            return us_number
        return float(f"{self.from_us(us_number, system):.{digits}g}")

    def with_label(self, figures: str, system: System) -> str:
        label = self.spelling(system).label.removesuffix("/yr")
        return f"{figures}{label}" if label in ("", "%") else f"{figures} {label}"


UNITS: dict[str, Unit] = {}


def _unit(
    name: str,
    us: tuple[str, str, int],
    si: tuple[str, str, int] | None = None,
    si_per_us: float = 1.0,
    least: float = 0.0,
    most: float = 1e9,
) -> Unit:
    factor = round(float(f"{si_per_us:.15g}"), 15)  # what every spreadsheet keeps of it
    UNITS[name] = Unit(name, Spelling(*us), Spelling(*(si or us)), factor, least, most)
    return UNITS[name]


def figure(number: float) -> str:
    """A number as a message shows it."""
    return f"{number:,.0f}" if number == round(number) else f"{number:,.10g}"


def fill_quantities(text: str, system: System) -> str:
    """Write each `{400 temperature}` in a hint or message in the units of `system`."""

    def written(match: re.Match[str]) -> str:
        unit = UNITS[match[2]]
        return unit.with_label(figure(unit.rounded(float(match[1]), system)), system)

    return re.sub(r"\{(-?[\d.]+) (\w+)\}", written, text)


_KJ, _KG, _M = 1.055056, 0.45359237, 0.3048  # per Btu, pound and foot

NUMBER = _unit("number", ("", "dimensionless", 0))
WORDS = _unit("words", ("", "dimensionless", 0))
DATE = _unit("date", ("", "dimensionless", 0), least=32_874, most=73_050)  # days, 1990 to 2099
RATIO = _unit("ratio", ("", "dimensionless", 3))
FRACTION = _unit("fraction", ("", "dimensionless", 3), most=1)
PERCENT = _unit("percent", ("%", "percent", 2), most=100)
HOURS = _unit("hours", ("h/yr", "h", 0), most=8784)
MONEY = _unit("money", ("$", "dimensionless", 0), most=1e12)
ANNUAL_MONEY = _unit("annual_money", ("$/yr", "dimensionless", 0), most=1e12)
YEARS = _unit("years", ("years", "year", 1))
TEMPERATURE = _unit("temperature", ("°F", "degF", 0), ("°C", "degC", 0), 1 / 1.8, -76, 3632)
POWER = _unit("power", ("kBtu/h", "kBtu/h", 0), ("kW", "kW", 1), _KJ / 3.6)
ANNUAL_ENERGY = _unit("annual_energy", ("therms/yr", "therm", 0), ("GJ/yr", "GJ", 0), _KJ / 10)
ENERGY_PRICE = _unit(
    "energy_price", ("$/therm", "1/therm", 2), ("$/GJ", "1/GJ", 2), 10 / _KJ, most=100
)
AREA = _unit("area", ("ft²", "ft^2", 1), ("m²", "m^2", 2), _M**2)
MASS_RATE = _unit("mass_rate", ("lb/h", "lb/h", 0), ("kg/h", "kg/h", 0), _KG)
ANNUAL_MASS = _unit("annual_mass", ("tons/yr", "short_ton", 0), ("t/yr", "tonne", 0), 2 * _KG)
MASS_PRICE = _unit("mass_price", ("$/ton", "1/short_ton", 2), ("$/t", "1/tonne", 2), 0.5 / _KG)
HEAT_PER_MASS = _unit("heat_per_mass", ("Btu/lb", "Btu/lb", 1), ("kJ/kg", "kJ/kg", 1), _KJ / _KG)
HEAT_FLUX = _unit(
    "heat_flux", ("Btu/h·ft²", "Btu/h/ft^2", 0), ("W/m²", "W/m^2", 0), _KJ / 3.6 / _M**2
)
SPECIFIC_HEAT = _unit(
    "specific_heat",
    ("Btu/lb·°F", "Btu/lb/delta_degF", 3),
    ("kJ/kg·K", "kJ/kg/K", 3),
    1.8 * _KJ / _KG,
    most=5,
)
