"""The list of a project's results."""

from workbook_builder.books.book import Book
from workbook_builder.layout.sheet import Sheet
from workbook_builder.layout.table_block import draw_table, table_sheet


def summary_sheet(book: Book) -> Sheet:
    sheet = table_sheet("Results", (4, 28, 28, 13, 13, 10, 13, 18))
    sheet.paragraph("Results", "title")
    sheet.paragraph("Each measure standing alone. Savings on one furnace do not add.")
    heading = draw_table(sheet, book, book.model.by_id["results"])
    sheet.frozen, sheet.repeated_rows = (heading + 1, 0), (heading, heading)
    sheet.end_page()
    return sheet
