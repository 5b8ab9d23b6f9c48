"""The number formats that a file names by number alone, and what a format shows.

openpyxl has these too, but importing it would add a tenth to the time of an audit.
"""

import re


def _in_brackets(code: str, color: str = "") -> str:
    return f"{code}_);{color}({code})"


def _accounting(code: str, sign: str = "") -> str:
    zero = '"-"' + "??" * ("." in code)
    return rf"_({sign}* {code}_);_({sign}* \({code}\);_({sign}* {zero}_);_(@_)"


_WHOLE, _CENTS, _DOLLARS = "#,##0", "#,##0.00", '"$"'
_COLORS = ("", "[Red]")
BUILT_IN = dict(
    (
        *enumerate(("General", "0", "0.00", _WHOLE, _CENTS)),
        *enumerate((_in_brackets(_DOLLARS + n, c) for n in (_WHOLE, _CENTS) for c in _COLORS), 5),
        *enumerate(("0%", "0.00%", "0.00E+00", "# ?/?", "# ??/??"), 9),
        *enumerate(("mm-dd-yy", "d-mmm-yy", "d-mmm", "mmm-yy"), 14),
        *enumerate(("h:mm AM/PM", "h:mm:ss AM/PM", "h:mm", "h:mm:ss", "m/d/yy h:mm"), 18),
        *enumerate((_in_brackets(n, c) for n in (_WHOLE, _CENTS) for c in _COLORS), 37),
        *enumerate((_accounting(n, s) for n in (_WHOLE, _CENTS) for s in ("", _DOLLARS)), 41),
        *enumerate(("mm:ss", "[h]:mm:ss", "mmss.0", "##0.0E+0", "@"), 45),
    )
)
"""Source: ECMA-376, Part 1, 18.8.30, with the currency formats of a US system."""
_SHOWN_AS_IT_IS = re.compile(r'"[^"]*"|[\\_].|\[(?!(?:h+|m+|s+)\])[^\]]*\]')


def shows_a_percent(code: str) -> bool:
    return "%" in _SHOWN_AS_IT_IS.sub("", code)


def shows_a_date(code: str) -> bool:
    """Tell whether a format shows a positive number as a date or a time."""
    return bool(re.search("[dmyhs]", _SHOWN_AS_IT_IS.sub("", code).split(";")[0], re.IGNORECASE))
