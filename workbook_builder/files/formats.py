"""Reads a saved workbook's cell formats, with theme and palette colors resolved to RGB."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from xml.etree.ElementTree import Element

from workbook_builder.files.number_codes import BUILT_IN
from workbook_builder.files.package import MAIN, Package

BLACK, WHITE = "000000", "FFFFFF"
_THEME_ORDER = [
    "lt1",
    "dk1",
    "lt2",
    "dk2",
    *(f"accent{n}" for n in range(1, 7)),
    "hlink",
    "folHlink",
]
_PALETTE_SIZE = 64  # higher numbers stand for the system's own colors
_OFF = ("0", "false", "none", "baseline")


@dataclass(frozen=True)
class CellFormat:
    """How a cell looks. Colors are six hexadecimal digits."""

    number_format: str = "General"
    font: str = ""
    size: float = 11.0
    color: str = BLACK
    fill: str = WHITE
    border: str = BLACK
    settings: frozenset[tuple[str, str]] = frozenset()
    """The name and value of everything else that its font, alignment, fill and border turn on."""

    def setting(self, name: str) -> str:
        """Return the value of one of the `settings`, or "" if it is off."""
        return next((value for each, value in self.settings if each == name), "")

    def with_settings(self, given: Mapping[str, str]) -> "CellFormat":
        merged = dict(self.settings) | dict(given)
        return replace(self, settings=frozenset(s for s in merged.items() if s[1] not in _OFF))


def tag_of(element: Element) -> str:
    """Return an element's tag without its namespace."""
    return element.tag.rpartition("}")[2]


def is_on(value: str | None) -> bool:
    """Tell whether the value of an XML attribute means true."""
    return value in ("1", "true")


def channels(color: str) -> list[int]:
    """Split a color into its red, green and blue, each from 0 to 255."""
    return list(bytes.fromhex(color))


def number_formats(styles: Element) -> dict[str, str]:
    """Return the code of each number format, built in or the workbook's own, by its id."""
    codes = {str(number): code for number, code in BUILT_IN.items()}
    for each in styles.iterfind(f"{MAIN}numFmts/*"):
        codes[each.get("numFmtId", "")] = each.get("formatCode", "")
    return codes


class Formats:
    """Looks up the cell formats of one workbook."""

    def __init__(self, package: Package) -> None:
        self._styles = package.part_of_kind("styles", to_read=True)
        self._theme = package.part_of_kind("theme", to_read=True)
        self.identity = (self._styles, self._theme)
        """This is equal for two workbooks only if their formats are the same."""
        self._codes = number_formats(self._styles)
        self._known: dict[str, CellFormat] = {}
        names = ("cellXfs", "fonts", "fills", "borders", "dxfs")
        self._lists = {name: self._styles.findall(f"{MAIN}{name}/*") for name in names}

    def _item(self, name: str, number: str | None) -> Element:
        items, position = self._lists[name], int(number or 0)
        return items[position] if position < len(items) else Element("none")

    def of(self, style: str) -> CellFormat:
        """Return the format that a cell's style index stands for."""
        if style not in self._known:
            xf = self._item("cellXfs", style)
            border = self._item("borders", xf.get("borderId"))
            look = CellFormat(
                self._codes.get(xf.get("numFmtId", "0"), "General"),
                border=self.color(border.find(f"{MAIN}bottom/{MAIN}color"), BLACK),
            )
            look = self._with_fill(look, self._item("fills", xf.get("fillId")), "fgColor")
            for each in xf.iterfind(f"{MAIN}alignment"):
                look = look.with_settings(each.attrib)
            if is_on(border.get("diagonalUp")) or is_on(border.get("diagonalDown")):
                for each in border.iterfind(f"{MAIN}diagonal"):
                    look = look.with_settings({"diagonal": each.get("style", "none")})
            self._known[style] = self.with_font(look, self._item("fonts", xf.get("fontId")))
        return self._known[style]

    def under_rule(self, look: CellFormat, rule: Element) -> CellFormat:
        """Return a cell's format as it is while a conditional format applies."""
        change = rule.find("{*}dxf")
        if change is None:
            change = self._item("dxfs", rule.get("dxfId")) if "dxfId" in rule.attrib else rule
        for each in change.iterfind(f"{MAIN}numFmt"):
            code = each.get("formatCode") or self._codes.get(each.get("numFmtId", ""), "General")
            look = replace(look, number_format=code)
        for each in change.iterfind(f"{MAIN}fill"):
            look = self._with_fill(look, each, "bgColor")
        for each in change.iterfind(f"{MAIN}font"):
            # A rule cannot change a font's name or size.
            look = replace(self.with_font(look, each), font=look.font, size=look.size)
        return look

    def with_font(self, look: CellFormat, font: Element) -> CellFormat:
        """Return a format with all that a font element gives."""
        given = {tag_of(each): each.get("val", "1") for each in font if tag_of(each) != "color"}
        name, size = given.pop("name", given.pop("rFont", look.font)), given.pop("sz", look.size)
        color = self.color(font.find(f"{MAIN}color"), look.color)
        return replace(look.with_settings(given), font=name, size=float(size), color=color)

    def _with_fill(self, look: CellFormat, fill: Element, solid: str) -> CellFormat:
        """Return a format with the background that a fill gives.

        `solid` names the element with a solid fill's color, which differs in a conditional format.
        """
        pattern = fill.find(f"{MAIN}patternFill")
        if pattern is None:
            return look.with_settings({tag_of(each): "1" for each in fill})
        kind = pattern.get("patternType", "solid" if solid == "bgColor" else "none")
        if kind != "solid":
            return look.with_settings({"patternFill": kind})
        return replace(look, fill=self.color(pattern.find(f"{MAIN}{solid}"), look.fill))

    def color(self, color: Element | None, automatic: str) -> str:
        """Resolve a color element to RGB. `automatic` is the color if it gives none."""
        if color is None:
            return automatic
        if "rgb" in color.attrib:
            base = color.attrib["rgb"][-6:].upper()
        else:
            kind = "theme" if "theme" in color.attrib else "indexed"
            base = self._numbered_color(kind, int(color.get(kind, -1))) or automatic
        tint = max(-1.0, min(1.0, float(color.get("tint", 0))))
        toward = 255 if tint > 0 else 0
        return bytes(round(c + (toward - c) * abs(tint)) for c in channels(base)).hex().upper()

    def _numbered_color(self, kind: str, number: int) -> str | None:
        if kind == "theme":
            return self._theme_colors.get(number)
        is_listed = 0 <= number < _PALETTE_SIZE and number < len(self._palette)
        return self._palette[number][-6:] if is_listed else None

    @cached_property
    def _theme_colors(self) -> dict[int, str]:
        scheme = self._theme.iterfind(".//{*}clrScheme/*")
        named = {tag_of(e): c.get("lastClr") or c.get("val", BLACK) for e in scheme for c in e}
        return {0: WHITE} | {n: named[k] for n, k in enumerate(_THEME_ORDER) if k in named}

    @cached_property
    def _palette(self) -> list[str]:
        from openpyxl.styles.colors import COLOR_INDEX  # slow to import

        own = [each.get("rgb", BLACK) for each in self._styles.iter(f"{MAIN}rgbColor")]
        return own or list(COLOR_INDEX)
