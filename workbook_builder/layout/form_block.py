"""Draws a form as numbered lines."""

from calc_core.engine.fields import Choice, Text
from calc_core.engine.model import Node
from calc_core.engine.outline import Group, Line, outline
from calc_core.engine.plan import Plan
from calc_core.engine.verdicts import message_texts
from workbook_builder.books.book import Book
from workbook_builder.books.markers import pairs_text
from workbook_builder.books.places import SlotId
from workbook_builder.layout.sheet import MARKER_COLUMN, Sheet, anchor_for, height_for, slot_style

NUMBER, LABEL, UNIT, LEFT, RIGHT, HOW, CHECK = range(1, 8)
_WIDTHS = {NUMBER: 4.5, LABEL: 29, UNIT: 9.5, LEFT: 14, RIGHT: 14, HOW: 44, CHECK: 36}
_KEYS = {LEFT: "left", RIGHT: "right", CHECK: "check"}
_SMALL_FONT = 8.5


def form_sheet(name: str) -> Sheet:
    return Sheet(name, dict(_WIDTHS), CHECK)


class FormBlock:
    """One form on a sheet. Each step may be called again after other parts are drawn."""

    def __init__(self, sheet: Sheet, book: Book, node: Node) -> None:
        self.sheet = sheet
        self.book = book
        self.node = node
        self.plan: Plan = book.model.plan(node.id)

    def start(self) -> None:
        self.sheet.start_part(anchor_for(self.book, self.node), _KEYS)

    def verdict(self, label: str, key: str) -> None:
        """One slot across the page."""
        sheet = self.sheet
        sheet.put(MARKER_COLUMN, pairs_text({"left": key}), "marker")
        sheet.put(NUMBER, label, "verdict_label", UNIT)
        sheet.put(LEFT, SlotId(self.node.id, key), "verdict", CHECK)
        sheet.signals.append((sheet.row, sheet.row, LEFT))
        sheet.next_row(20)

    def page(self) -> None:
        self._groups(outline(self.plan).page)

    def workings(self, title: str = "Workings") -> None:
        self.sheet.next_row()
        self.sheet.paragraph(f"{title} (not printed)", "heading")
        self._groups(outline(self.plan).workings)

    def _groups(self, groups: list[Group]) -> None:
        sheet, first = self.sheet, self.sheet.row
        for number, group in enumerate(groups):
            sheet.put(NUMBER, group.title, "band", UNIT)
            for column, caption in zip((LEFT, RIGHT), group.captions, strict=True):
                sheet.put(column, caption, "band_caption")
            sheet.put(HOW, "" if number else "How it is calculated", "band_note")
            sheet.put(CHECK, "" if number else "Check", "band_note")
            sheet.next_row(16)
            for line in group.lines:
                self._line(line)
        if groups:
            sheet.signals.append((first, sheet.row - 1, CHECK))

    def _line(self, line: Line) -> None:
        sheet, plan = self.sheet, self.plan
        slots = {LEFT: line.left, RIGHT: line.right, CHECK: line.message}
        present = {column: key for column, key in slots.items() if key}
        is_result = line.key == getattr(plan.form, "result", None)
        declared = plan.fields.get(line.key)
        is_wide = isinstance(declared, Text | Choice) and not line.right
        last = HOW if line.key == "notes" and line.left != line.key else RIGHT
        sheet.put(MARKER_COLUMN, pairs_text({_KEYS[c]: k for c, k in present.items()}), "marker")
        sheet.put(NUMBER, line.number, "line_number")
        sheet.put(LABEL, line.label, "result_label" if is_result else "label")
        sheet.put(UNIT, line.unit.spelling(plan.system).label, "line_note")
        for column, key in present.items():
            style = slot_style(plan, key, "result" if is_result else "calculated")
            merged = last if is_wide and column == LEFT else None
            sheet.put(column, SlotId(self.node.id, key), style, merged)
        for column in slots.keys() - present.keys() - ({RIGHT} if is_wide else set()):
            sheet.put(column, None, "label")
        if last != HOW:
            sheet.put(HOW, line.how, "line_note")
        sheet.next_row(self._height(line, last if is_wide else LEFT))

    def _height(self, line: Line, last: int) -> float:
        """Tall enough for whatever the line may come to show."""
        heights = [
            height_for(line.label, _WIDTHS[LABEL]),
            height_for(line.how, _WIDTHS[HOW], _SMALL_FONT),
            28 if last == HOW else 0,
        ]
        for text in message_texts(self.plan, line.key) if line.message else ():
            heights.append(height_for(text, _WIDTHS[CHECK], _SMALL_FONT))
        declared = self.plan.fields.get(line.key)
        texts = list(declared.table.rows) if isinstance(declared, Choice) else []
        if isinstance(declared, Text):
            texts = [str(row.get(line.key, "")) for row in self.book.entries.get(self.node.id, ())]
        return max(heights + [height_for(text, self.sheet.width_of(LEFT, last)) for text in texts])
