"""Expected uses are sums of the made-up bills, or follow from the rule in docs/methods.md."""

import zipfile
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from bill_layouts import (
    BILLS,
    CLEAN,
    DAY,
    MONTHLY_READINGS,
    TEXTS,
    TOTAL,
    USES,
    feed,
    green_button,
    seconds_of,
    table,
    texts,
)
from support import Editor, built_small

from calc_core import InputError
from workbook_builder import build, read_bills, read_workbook, upgrade
from workbook_builder.files.templates import template


def figures(bills):
    return bills.periods, pytest.approx(bills.total_use), pytest.approx(bills.annual_use)


@pytest.mark.parametrize("layout", TEXTS)
def test_each_layout_gives_the_same_year(read, layout):
    assert figures(read(TEXTS[layout])) == (12, TOTAL, TOTAL)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r", "\r\n", "\r\r\n"])
def test_encodings_and_line_ends(read, encoding, line_end):
    bills = read(TEXTS["semicolons"].replace("\n", line_end).encode(encoding))
    assert (figures(bills), bills.gas_rate) == ((12, TOTAL, TOTAL), pytest.approx(1))


def test_the_oldest_bill_is_prorated_and_a_gap_is_filled_at_the_average(read):
    later = (BILLS[-1][1] + DAY, BILLS[-1][1] + 10 * DAY, 100)
    rows = [*BILLS[:4], *BILLS[5:], later]
    bills = read(table("Start,End,Therms", lambda *row: ",".join(map(str, row)), rows))
    in_year = TOTAL - USES[4] + 100 - USES[0] * 10 / 31
    assert bills.annual_use == pytest.approx(in_year / 335 * 365)
    assert "row 6: a gap of 30 days" in texts(bills)


def test_a_bill_without_a_use_is_named(read):
    bills = read(CLEAN.replace(",1450,", ",n/a,"))
    assert (bills.periods, "row 2 has no use" in texts(bills)) == (11, True)
    assert read(TEXTS["starts only"]).messages == []


@pytest.mark.parametrize(("missing", "ok"), [(37, True), (38, False)])
def test_at_most_37_days_may_be_missing(read, missing, ok):
    bills = read(
        f"Start,End,Therms,Notes\n{date(2023, 1, 1) + missing * DAY},2023-12-31,9,Estimated"
    )
    assert (bills.ok, bills.annual_use is not None, bills.total_use) == (ok, ok, 9)
    assert "A long bill" in texts(bills)
    assert "An estimated reading" in texts(bills)


@pytest.mark.parametrize(
    ("unit", "therms"),
    [("CCF", 1.02), ("Mcf", 10.2), ("m³", 0.3602096), ("MCF(million cubic feet)", 10_200)],
)
def test_volumes_take_the_heating_value(read, unit, therms):
    bills = read(CLEAN.replace("therms", unit), heating_value=1020)
    assert bills.annual_use == pytest.approx(TOTAL * therms)


TWO_METERS = table("Meter No,Start,End,Therms", lambda s, e, u: f"A1,{s},{e},{u}\nB2,{s},{e},5")
EITHER_ORDER = "Start,End,Therms\n01/02/2024,01/03/2024,4\n01/03/2024,01/04/2024,6\n"


@pytest.mark.parametrize(
    ("text", "named", "option", "total"),
    [
        (CLEAN.replace(" (therms)", ""), "--unit", {"unit": "Dth"}, TOTAL * 10),
        (
            CLEAN.replace("therms", "MBtu"),
            "a thousand Btu or a million",
            {"unit": "MMBtu"},
            TOTAL * 10,
        ),
        (TWO_METERS, "A1, B2. Give --meter", {"meter": "b2"}, 60),
        (EITHER_ORDER, "--dayfirst", {"dayfirst": True}, 10),
        ("Start;End;Therms\n2024-01-01;2024-01-31;1.450\n", "--decimal", {"decimal": ","}, 1450),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, text, named, option, total):
    with pytest.raises(InputError, match=named):
        read(text)
    assert read(text, **option).total_use == pytest.approx(total)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + CLEAN.splitlines()[3], "row 14 repeats row 4"),
        (CLEAN.replace("2024-02-17", "2024-02-10"), "row 3 overlaps row 2"),
        (CLEAN.replace("therms", "kWh"), "no gas readings"),
        (CLEAN.replace(",1320,", ",lots,"), "row 3: Use .therms. is 'lots'"),
        (CLEAN.replace(",1320,", ",1,320,"), "row 3 has more values than headings"),
        (CLEAN.replace(",1320,", ",-1320,"), "row 3: .*correction"),
        (CLEAN.replace("2024-02-17", "2024-02-31"), "row 3: Start date"),
        (CLEAN.replace("2024-02-17", ""), "row 3: Start date"),
        ("Name,Age\nA,3\n", "no row of headings"),
        ("", "no row of headings"),
        (feed(green_button(MONTHLY_READINGS, uom=None)), "names no unit"),
        (feed(green_button([(1.7e9, 2_505_600, 9)] * 3, uom=None)), "same start date.*no unit"),
        (feed(green_button(MONTHLY_READINGS, uom=72, kind=0)), "no gas readings"),
        (feed(green_button(MONTHLY_READINGS))[:-40], "not whole XML"),
        ('<!DOCTYPE feed [<!ENTITY a "aaaa">]><feed>&a;</feed>', "entities"),
    ],
    ids=lambda value: value[:24],
)
def test_refusals_name_the_file_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=f"bills.csv.*{message}"):
        read(content)


def test_zipped_green_button_beside_an_electric_meter(tmp_path):
    electric = green_button(MONTHLY_READINGS, uom=72, multiplier=0, kind=0, point="70")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("data/usage.xml", feed(electric, green_button(MONTHLY_READINGS)))
        archive.writestr("readme.txt", "Thank you.")
    bills = read_bills(tmp_path / "a.zip")
    assert (figures(bills), bills.messages) == ((12, TOTAL, TOTAL), [])
    assert bills.gas_rate == pytest.approx(0.9)


def test_a_zip_bomb_is_refused_before_it_is_unpacked(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("usage.xml", b" " * 100_000_001)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_bills(tmp_path / "a.zip")


def test_two_years_of_hours_are_summed_by_month_without_prorating(read):
    first, hours = seconds_of(date(2023, 3, 9)) - 5 * 3600, 730 * 24
    readings = [(first + 3600 * n, 3600, 1000 + 2000 * (n >= hours / 2)) for n in range(hours)]
    del readings[-100:-52]
    bills = read(feed(green_button(readings)))
    assert (bills.periods, len(bills.rows)) == (hours - 48, 26)
    assert bills.annual_use == pytest.approx(3 * 8760)
    assert "a gap of 2 days" in texts(bills)


def test_an_hourly_table_in_clock_time(read):
    hours = [datetime(2023, 1, 1) + timedelta(hours=n) for n in range(8760)]
    hours.remove(datetime(2023, 3, 12, 2))
    rows = [(hour,) for hour in sorted([*hours, datetime(2023, 11, 5, 1)])]
    text = table("DATE,START TIME,END TIME,Therms", lambda h: f"{h:%F,%I:00 %p,%H:59},2", rows)
    bills = read(text)
    assert (figures(bills), bills.messages) == ((8760, 17_520, 17_520), [])
    with pytest.raises(InputError, match="row 8762 repeats row 3"):
        read(text + text.splitlines()[2])


@pytest.mark.parametrize("end_is_next_start", [0, 1])
def test_a_reading_of_two_days_among_daily_ones_covers_both(read, end_is_next_start):
    days = [(date(2023, 1, 2) + n * DAY, 1 + (n % 7 == 5)) for n in range(365) if n % 7 != 6]
    text = table(
        "Start,End,Therms", lambda d, n: f"{d},{d + (n - 1 + end_is_next_start) * DAY},{n}", days
    )
    bills = read(text)
    assert (bills.annual_use, bills.messages) == (pytest.approx(365), [])


def test_a_portfolio_manager_export(tmp_path, furnace):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Meter Entries")
    headings = "Portfolio Manager Meter ID,Meter Name,Meter Type,Meter Consumption ID,Start Date,"
    headings += "End Date,Delivery Date,Usage/Quantity,Usage Units,Cost ($),Estimation?"
    for row in (["My Portfolio"], [], [], [], [], headings.split(",")):
        sheet.append(row)
    for meter, kind in ((11, "Electric - Grid"), (12, "Natural Gas"), (13, "Natural Gas")):
        for n, (start, end, use) in enumerate(BILLS):
            rest = ["Not Available", use * meter, "kBtu (thousand Btu)", "Not Available", "No"]
            sheet.append(
                [meter, "Electric Grid Meter", kind, meter * 99 + n, start, end + DAY, *rest]
            )
    book.save("a.xlsx")
    assert "12, 13. Give --meter" in furnace("bills", "a.xlsx").err
    ran = furnace("bills", "a.xlsx", "--meter", "13", "--json")
    assert (ran.status, ran.json["periods"]) == (0, 12)
    assert ran.json["annual_use"] == pytest.approx(TOTAL * 0.13)
    assert "use = Usage/Quantity" in furnace("bills", "a.xlsx", "--meter", "13").out


def test_a_projects_bills_feed_the_balance_in_either_system_and_survive_an_upgrade(tmp_path):
    (tmp_path / "b.csv").write_text(
        template("bills.csv").read_text(encoding="utf-8").replace(" (therms)", ""), encoding="utf-8"
    )
    site = 'bills = "b.csv"\nunit = "CCF"\nheating_value = 1010\nother_use = 20_000\n'
    site += f"equipment_list = '{template('equipment.csv')}'"
    (tmp_path / "p.toml").write_bytes(f"[site]\r\n{site}".encode("utf-16"))
    tool = built_small(tmp_path / "p.toml", tmp_path, units="si").paths[1]
    reading = read_workbook(upgrade(tool, tmp_path / "new.xlsx")[0].target)
    assert reading.site["metered_use"] == pytest.approx(1_010_000 * 0.1055056)
    assert reading.site["gas_rate"] == pytest.approx(0.95 / 1.01 / 0.1055056)
    assert (len(reading.bills), reading.bills[0]["start"], reading.ok) == (12, "2025-01-01", True)


def test_short_bills_need_a_typed_metered_use(tmp_path, small_builds):
    (tmp_path / "b.csv").write_text("\n".join(CLEAN.splitlines()[:4]))
    (tmp_path / "p.toml").write_text('[site]\nbills = "b.csv"\n')
    with pytest.raises(InputError, match=r"too short.*metered_use"):
        build(tmp_path / "p.toml", tmp_path)
    (tmp_path / "p.toml").write_text('[site]\nbills = "b.csv"\nmetered_use = 9\nother_use = 9')
    assert build(tmp_path / "p.toml", tmp_path, verify=False).ok


def test_bills_typed_in_the_sheet_are_checked(small_balance_tool, tmp_path):
    editor = (
        Editor(small_balance_tool)
        .type("bills", 1, start=date(2025, 1, 20))
        .type("bills", 5, end="June")
    )
    reading = read_workbook(editor.save(tmp_path / "a.xlsx"))
    errors = " ".join(each.text for each in reading.messages if each.level == "error")
    assert f"Bills!{editor.place('bills', 'start:typed', 1)[1]}, Start date: Overlaps" in errors
    assert "It holds 'June'. This is text that is no clear date" in errors
    assert reading.site["metered_use"] is None
