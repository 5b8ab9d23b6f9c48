"""Tells what each column of an equipment list means, from its heading."""

import re

from workbook_builder.importing.meters import UNCLEAR, unit_in
from workbook_builder.importing.tables import words

_HOURS, _PER = r"\b(h|hrs?|hours?)", r" (per |a |each )?"
_RATE_UNITS = (
    (r"mmbtuh?|mmbh|mm btuh?|million btuh?", "MMBtu/h"),
    (r"mbh|[mk]btuh?|kbh|(thousand|1000|1 000) btuh?", "kBtu/h"),
    (r"btuh?", "Btu/h"),
    (r"s?cfh", "cfh"),
    (r"kw", "kW"),
    (r"mw", "MW"),
)
_ANY_RATE = "|".join(spelling for spelling, _ in _RATE_UNITS)
_FACTOR = r"\b(load(ing)? (factor|pct)|lf|pct load|capacity factor|utili[sz]ation|duty( cycle)?)\b"
# The first that matches decides.
_KEYS = (
    ("", r"\b(output|efficiency|serial|motor|fan|temp\w*|cost|electric\w*|age|min|minimum)\b"),
    ("submetered_use", r"\bsub ?meter|\b(metered|measured) (annual )?(use|usage|therms|gas)"),
    ("max_load_factor", rf"\b(max\w*|highest|peak) .*?{_FACTOR}"),
    ("load_factor", rf"{_FACTOR}|^(average|avg|mean) load( pct)?$"),
    ("", r"\b(estimated|balanced|annual|yearly) (gas )?(use|usage|therms|consumption|energy)\b"),
    ("rating_unit", r"^((rating|input|load|capacity) units?|units? of measure|uom)$"),
    ("total_load", rf"^total .*\b(rating|input|load|capacity|{_ANY_RATE})\b"),
    ("connected_load", rf"\b({_ANY_RATE})\b|\b(therms?|gj|mj|dth|[mc]cf|m3) per (h|hr|hour)\b"),
    ("hours_per_day", rf"{_HOURS}{_PER}(day|d)\b|^daily (operating )?hours"),
    ("hours_per_week", rf"{_HOURS}{_PER}(week|wk)\b|^weekly (operating )?hours"),
    ("days_per_week", rf"\b(days?|d){_PER}(week|wk)\b"),
    ("days_per_year", rf"\b(days?|d){_PER}(year|yr)\b"),
    ("weeks_per_year", r"\b(weeks|wks)\b|\b(week|wk) per (year|yr)\b"),
    ("", r"\b(lbs?|kg|tons?|gal|full load|eflh)\b"),
    ("hours", r"\b(hrs|hours|h per (yr|year)|hr per (yr|year)|operating time|run ?time)\b"),
    ("connected_load", r"\b(rating|rated|input|connected load|capacity|firing rate|nameplate)\b"),
    ("quantity", r"^(qty|quantity|count|(no|number)( of)? units|how many|unit count)$"),
    ("type", r"^((equipment|unit) )?(type|category|kind|class)$"),
    ("fuel", r"^(fuel|energy source)( type)?$"),
    ("notes", r"^(notes?|comments?|remarks?)$"),
    ("tag", r"^((equipment|asset|unit) )?(tag|id|no|number)( no)?$"),
    ("name", r"\bname$|^(equipment|description|equipment description|unit|item|asset|appliance)$"),
    ("name", r"^(furnace|machine|device|equip|gas equipment)$"),
)


def key_of(heading: str) -> str:
    """`heading` is in `tables.words`. "" is a column that is not read."""
    return next((key for key, pattern in _KEYS if re.search(pattern, heading)), "")


def heading_score(headings: list[str]) -> int:
    keys = set(map(key_of, headings)) - {""}
    return len(keys) if keys & {"name", "tag"} and keys & {"connected_load", "total_load"} else 0


def unit_text(text: str, *, is_rate: bool) -> str:
    """The unit in a heading or a cell, as an input takes it."""
    for spelling, unit in _RATE_UNITS if is_rate else ():
        if re.search(rf"\b({spelling})\b", words(text)):
            return unit
    found = unit_in(text)
    if found is None or found.name == UNCLEAR:
        return "MBtu" if found else ""
    if found.size != 1:
        return words(text).split()[-1]
    return f"{found.name}/h" if is_rate else found.name
