"""The sheets of a site's load balance, which both of its workbooks hold."""

from calc_core.units import ANNUAL_ENERGY
from workbook_builder.books.book import Book
from workbook_builder.layout.charts import column_of
from workbook_builder.layout.form_block import LABEL, LEFT, NUMBER, FormBlock, form_sheet
from workbook_builder.layout.sheet import Chart, Series, Sheet
from workbook_builder.layout.table_block import draw_table, table_sheet


def balance_sheet(book: Book) -> Sheet:
    sheet = form_sheet("Load Balance")
    site = FormBlock(sheet, book, book.model.by_id["site"])
    site.start()
    sheet.paragraph("Load Balance", "title")
    site.verdict("Status", "is:status")
    sheet.frozen = (sheet.row, 0)
    sheet.paragraph(
        "Scales the estimates on the Equipment sheet until they add up to the meter. Submetered "
        "rows keep their figure, and no row gets more than it can burn."
    )
    site.page()
    users = book.model.by_id["largest_users"]
    series = Series("Gas use", column_of(users, "name"), column_of(users, "use"), "chart")
    unit = ANNUAL_ENERGY.spelling(book.model.system).label
    about = "Bar chart of balanced annual gas use, largest user first."
    sheet.add_charts([Chart("bar", "Where the gas goes", about, unit, (series,), height=290)])
    sheet.end_page()
    site.workings()
    sheet.next_row()
    sheet.paragraph("Figures for the chart", "heading")
    draw_table(sheet, book, users, at=(NUMBER, LABEL, LEFT))
    return sheet


def equipment_sheet(book: Book) -> Sheet:
    sheet = table_sheet("Equipment", (4, 26, 12, 8, 10, 9, 8, 8, 11, 11, 11, 9, 8, 18, 62))
    sheet.paragraph("Equipment", "title")
    sheet.paragraph(
        "List everything that burns gas. Each row needs a name, a connected load, its operating "
        "time, and a load factor or a submetered use. The workings are to the right."
    )
    heading = draw_table(sheet, book, book.model.by_id["equipment"], height=16)
    sheet.frozen, sheet.repeated_rows = (heading + 1, 3), (heading, heading)
    sheet.end_page()
    return sheet
