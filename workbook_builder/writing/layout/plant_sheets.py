"""The sheets of a site's load balance, which both of its workbooks hold."""

from calc_core.engine.slot_keys import RowSlot
from calc_core.plant.site.furnace_readings import OF_THE_FURNACE
from workbook_builder.books.book import Book
from workbook_builder.writing.layout import charts
from workbook_builder.writing.layout.form_block import (
    LABEL,
    LEFT,
    NUMBER,
    FormBlock,
    form_columns,
    form_sheet,
)
from workbook_builder.writing.layout.sheet import LINE_HEIGHT, Sheet
from workbook_builder.writing.layout.table_block import draw_table, hint_beside, sheet_for_table

_BILLS_ON_A_PAGE, _EQUIPMENT_ON_A_PAGE = 40, 30
_BILL_WIDTHS = {
    "use": 9.5,
    "cost": 9.5,
    "meter": 13,
    "estimated": 9.5,
    "days_missing": 7,
    "days": 6,
    "daily_use": 11.5,
    "days_in_year": 7.5,
}
_EQUIPMENT_WIDTHS = {
    RowSlot.NUMBER: 4,
    "name": 22,
    "type": 11,
    "quantity": 8,
    "connected_load": 9.5,
    "hours": 9,
    "hours_per_day": 6,
    "days_per_week": 6,
    "weeks_per_year": 6.5,
    "load_factor": 6.5,
    "max_load_factor": 7,
    "submetered_use": 11,
    "estimated_use": 10.5,
    "balanced_use": 10.5,
    "balanced_load_factor": 8.5,
    "share_pct": 6.5,
}


def bills_sheet(book: Book) -> Sheet:
    """Draw the bills under a frozen band, then a page on the year that they give."""
    sheet = sheet_for_table("Bills", book.model.plan("bills"), _BILL_WIDTHS, print_check=False)
    billing = FormBlock(sheet, book, "billing", at=form_columns(sheet))
    billing.heading("Bills")
    hint_beside(
        sheet,
        sheet.row - 2,
        "Type or paste the bills in any order. With several meters, name the meter in every row.",
    )
    hint_beside(
        sheet, sheet.row - 1, "The annual use is below. With no bills, type it on Load Balance."
    )
    billing.page(slice(1))
    heading = draw_table(sheet, book, book.model.by_id["bills"], height=LINE_HEIGHT)
    sheet.frozen = (heading + 1, 0)
    if book.model.by_id["bills"].rows > _BILLS_ON_A_PAGE:
        sheet.repeated_rows = (heading, heading)
    billing.start(resumes=True)
    top = sheet.row
    billing.page(slice(1, None), captions=False)
    sheet.add_charts([charts.use_per_day(book)])
    sheet.kept_with_next.update(range(top, sheet.row - 1))
    sheet.end_page()
    billing.workings()
    _chart_figures(sheet, book, "daily_use", (1, 2, 3))
    return sheet


def balance_sheet(book: Book) -> Sheet:
    sheet = form_sheet("Load Balance")
    site = FormBlock(sheet, book, "site")
    site.heading("Load Balance")
    sheet.paragraph(
        "Scales the estimates on the Equipment sheet until they add up to the meter. Submetered "
        "rows keep their figure, and no row gets more than it can burn."
    )
    site.page()
    sheet.add_charts([charts.largest_users(book)])
    sheet.end_page()
    site.workings()
    _chart_figures(sheet, book, "largest_users", (NUMBER, LABEL, LEFT))
    return sheet


def _chart_figures(sheet: Sheet, book: Book, node: str, at: tuple[int, ...]) -> None:
    sheet.next_row()
    sheet.paragraph("Figures for the chart", "heading")
    draw_table(sheet, book, book.model.by_id[node], at)


def equipment_sheet(book: Book) -> Sheet:
    """Draw the equipment. Its furnace readings print on the measures' pages, and not here."""
    plan = book.model.plan("equipment")
    off_the_page = {"print_check": False, "print_notes": False}
    sheet = sheet_for_table(
        "Equipment",
        plan,
        _EQUIPMENT_WIDTHS,
        landscape=True,
        unprinted=OF_THE_FURNACE,
        **off_the_page,
    )
    first = sheet.last_printed_column + 1
    sheet.widths |= {
        column: 16 if key == "fuel" else 11 for column, key in enumerate(OF_THE_FURNACE, first)
    }
    sheet.paragraph("Equipment", "title")
    about = "Furnace readings → for rows with a measure. Most need only the first three."
    sheet.put(first, about, "heading", first + len(OF_THE_FURNACE) - 1)
    node = book.model.by_id["equipment"]
    printed_rows = max(_EQUIPMENT_ON_A_PAGE, len(book.entries.get(node.id, ())))
    sheet.paragraph(
        "Everything that burns gas, each with a name, a connected load, its operating time (for "
        "the year, or by day, week and year), and a load factor or a submetered use. A row marked "
        "! has a message. Not printed: the furnace readings, notes and messages to the right, "
        f"and spare rows after {_EQUIPMENT_ON_A_PAGE}."
    )
    heading = draw_table(sheet, book, node, height=LINE_HEIGHT)
    sheet.frozen, sheet.repeated_rows = (heading + 1, 3), (heading, heading)
    sheet.last_printed_row = heading + printed_rows
    return sheet
