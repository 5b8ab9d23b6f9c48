"""The sheets that are no calculator: their pages, and what a small screen shows of them."""

import pytest

from calc_core.engine.slot_keys import RowSlot
from workbook_builder.books.kinds.savings import savings_book
from workbook_builder.books.places import SlotId
from workbook_builder.projects.example import example_project
from workbook_builder.projects.project import Project
from workbook_builder.writing.layout.paging import fits_one_page, page_breaks
from workbook_builder.writing.layout.plant_sheets import equipment_sheet
from workbook_builder.writing.layout.sheets import sheets_of
from workbook_builder.writing.xlsx import placement_of

SCREEN_POINTS, SCREEN_DIGITS = 25 * 15, 1300 / 7
PAGES = {"Summary": 2, "Bills": 2} | dict.fromkeys(
    ("Proposal", "Economics", "Combining", "Load Balance", "Equipment", "Opportunities"), 1
)


@pytest.fixture(scope="module", params=["example", "blank"])
def sheets(request):
    project = example_project("us") if request.param == "example" else Project("si")
    return {sheet.name: sheet for sheet in sheets_of(savings_book(project))}


def bottom_of(sheet, row):
    return sum(sheet.heights.get(n, 15) for n in range(row + 1) if n not in sheet.hidden_rows)


def test_each_sheet_keeps_to_its_pages(sheets):
    pages = {n: 1 if fits_one_page(s) else len(page_breaks(s)) + 1 for n, s in sheets.items()}
    assert {name: pages[name] for name in PAGES} == PAGES


def test_the_first_screen_has_the_totals_the_first_bills_and_the_flue_readings(sheets):
    at = placement_of(list(sheets.values()))
    for slot in (
        SlotId("totals", "combined_savings"),
        SlotId("totals", "incentive"),
        SlotId("bills", "use:typed", 11),
        SlotId("equipment", "air_temp:typed"),
    ):
        name, row, column = at[slot]
        assert bottom_of(sheets[name], row) <= SCREEN_POINTS, slot
        assert sheets[name].width_of(1, column) <= SCREEN_DIGITS, slot
    for table in ("bills", "equipment", "opportunities"):
        first = at[SlotId(table, RowSlot.NUMBER)]
        assert sheets[first.sheet].frozen[0] == first.row


@pytest.mark.parametrize(("listed", "printed"), [(2, 30), (30, 30), (31, 31)])
def test_equipment_prints_every_listed_row_and_says_where_it_stops(listed, printed):
    sheet = equipment_sheet(savings_book(Project("us", equipment=[{"name": "Oven"}] * listed)))
    assert sheet.last_printed_row - sheet.repeated_rows[0] == printed
    assert any("spare rows after 30" in str(put.content) for put in sheet.puts)
