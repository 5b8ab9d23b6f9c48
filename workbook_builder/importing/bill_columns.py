"""Tells what each column of a table of bills means, from its heading."""

import re
from collections import defaultdict

from workbook_builder.importing.meters import unit_in

_OTHER_SERVICE = (
    r"\b(electric\w*|elec|water|sewer|steam|solar|propane|oil|diesel|kerosene|gasoline|coal|coke"
    r"|wood|district|waste|other|demand|kw|green|renewable)\b"
)
_NOT_THE_FIGURE = (
    r"\b(per(?! (quantity|qty|consumption|use|usage|month|bill|period))"
    r"|avg|average|mean|factor|rate|price|multiplier|ytd|cumulative|to date|pct|change|max"
    r"|min|peak|(last|prior|previous) (year|month)|budget|balance|tax|temp\w*|degree|content)\b"
)
_DATED = r"(?=.*\b(date|day|time|period|service|bill|billing|interval|datetime)\b)"
# The first that matches decides.
_ROLES = (
    ("", r"\b((?<!amount )due|paid|payment|modified|updated|delivery date|consumption id|next)\b"),
    ("start_time", r"^(start time|time|hour|hour beginning|time of day)$"),
    ("end_time", r"^(end time|hour ending)$"),
    ("dates", r"\b(from (to|thru)|start end)\b"),
    ("start", rf"^(start|from|begin|beginning)$|^{_DATED}.*\b(start\w*|from|begin\w*)\b"),
    ("start", r"^(previous|prior|prev|last) (meter )?read(ing)? date|^first day$|^read from$"),
    ("end", rf"^(end|to|thru|through|until|ending|last day|read to)$|^{_DATED}.*\bend(ing)?\b"),
    ("end", r"^(date|service|period|bill|billing|billed)\w* (period )?(to|thru|through)( date)?$"),
    ("end", r"^(to|thru|through) date|\bread(ing)? date\b|\bdate read\b"),
    ("days", r"^(?!.*\b(degree|per)\b).*\bdays\b"),
    ("dates", r"^((bill|billing|service|usage|time|read) )?(period|dates|date range|cycle)$"),
    ("month", r"^((bill|billing|service|usage|calendar|year) )?month( (per )?year)?$"),
    ("year", r"^year$"),
    ("billed_on", r"\b(bill|billing|statement|invoice) date\b"),
    ("date", r"\b(date|datetime|timestamp)\b|^((gas |usage |flow )?day|interval|time stamp)$"),
    ("unit", r"^((usage|use|consumption|energy|billing) )?(units?( of measure\w*)?|uom)$"),
    ("estimated", r"estimat(ed|ion|e)( read\w*)?$|^(meter )?read(ing)? (type|code|status|method)$"),
    ("estimated", r"^(status|quality|est|actual per est|type of read\w*)$"),
    ("notes", r"^(notes?|comments?|remarks?)$"),
    ("service", r"^((meter|service|energy|fuel|utility|commodity) )?type$|^description$"),
    ("service", r"^(service|fuel|commodity|utility|resource|product)$"),
    ("meter", r"\bmeter( (id|no|number|num|name|serial\w*( no| number)?))?$"),
    ("account", r"^(account|acct|premises?|service point|service agreement|sa|usage point)\b"),
    ("account", r"^(property|site|facility|building|location|service)( (name|id|address|no))?$"),
    ("", _OTHER_SERVICE),
    ("", _NOT_THE_FIGURE),
    ("cost", r"\$|\b(costs?|charges?|dollars|usd|cad|spend)\b"),
    ("", r"\b(read|reading|index|register|dial)s?\b"),
)
_USE = r"\b(usage|use|used|consumption|consumed|quantity|qty|volume|energy|value|gas)\b"
_MONEY = r"\b(amount|total|bill|billed)\b"
DATE_ROLES = ("start", "end", "dates", "date", "month", "billed_on", "start_time", "end_time")


def role_of(heading: str) -> str:
    """`heading` is in `tables.words`. "" is a column that is not read."""
    for role, pattern in _ROLES:
        if re.search(pattern, heading) and not (role == "estimated" and unit_in(heading)):
            return role
    if unit_in(heading) or re.search(_USE, heading):
        return "cost" if re.search(r"\bgas (bill|amount)$", heading) else "use"
    return "cost" if re.search(_MONEY, heading) else ""


def roles_of(headings: list[str]) -> dict[str, list[int]]:
    roles = defaultdict(list)
    for column, heading in enumerate(headings):
        if heading and (role := role_of(heading)):
            roles[role].append(column)
    return dict(roles)


def heading_score(headings: list[str]) -> int:
    roles = roles_of(headings)
    return len(roles) if "use" in roles and roles.keys() & DATE_ROLES else 0


def names_another_service(text: str) -> bool:
    return bool(re.search(_OTHER_SERVICE, text)) and not re.search(r"\bgas\b", text)


def names_only_gas(text: str) -> bool:
    """Not so a utility's name such as "Gas and Electric"."""
    return "gas" in text.split() and not re.search(_OTHER_SERVICE, text)
