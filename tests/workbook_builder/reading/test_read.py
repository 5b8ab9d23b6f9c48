import tomllib
import zipfile
from dataclasses import replace
from itertools import islice

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from moving import insert_everywhere, rename_and_reverse
from support import (
    ROOT,
    WALLS,
    Editor,
    built_small,
    few_spare_rows,
    findings,
    kinds_at,
    members,
    repacked,
    written,
    written_small,
)

from workbook_builder import build, read_workbook
from workbook_builder.audit.formulas.scenarios import scenarios
from workbook_builder.books.kinds.savings import savings_book
from workbook_builder.files import grid, package
from workbook_builder.projects.example import example_project
from workbook_builder.projects.theme import load_theme

TABLE_3_SAVINGS = 39_338.6  # from its printed fluxes of 417 and 163


@pytest.fixture(scope="module")
def as_built(small_example):
    return read_workbook(small_example)


def walls(path):
    return read_workbook(path).measures[2]


def test_json_has_results_and_the_cells_to_type_in(furnace, small_example, editor):
    ran = furnace("read", small_example, "--json")
    measure, row = ran.json["measures"][2], ran.json["equipment"][2]
    assert ran.status == 0
    assert measure["values"]["annual_savings"] == pytest.approx(TABLE_3_SAVINGS, abs=0.05)
    assert tuple(measure["cells"]["hours"]) == editor.place(WALLS, "hours:typed")
    assert "hours" not in measure["inputs"]
    assert (row["name"], round(row["balanced_use"])) == ("Annealing furnace", 480_000)
    assert tuple(row["cells"]["hours"]) == editor.place("equipment", "hours:typed", 2)


def test_stored_results_are_never_used(small_example, as_built, tmp_path):
    forged = repacked(
        small_example, tmp_path / "a.xlsx", lambda _, d: d.replace(b"<v>39338.", b"<v>9.")
    )
    assert read_workbook(forged) == as_built


def test_a_blank_workbook_reads_without_errors(blank):
    reading = read_workbook(blank)
    assert (reading.messages, reading.equipment) == ([], [])
    assert {measure["status"] for measure in reading.measures} == {"Not started"}


@pytest.mark.slow
@settings(max_examples=6)
@given(seed=st.integers(0, 10_000), units=st.sampled_from(["us", "si"]), note=st.text(max_size=30))
def test_build_read_build_loses_nothing_of_any_project(tmp_path_factory, seed, units, note):
    check_round_trip(tmp_path_factory.mktemp("trip"), seed, units, note)


@pytest.mark.slow
def test_build_read_build_loses_nothing(tmp_path):
    check_round_trip(tmp_path, 7, "si", ' "°é\\')


@few_spare_rows()
def check_round_trip(folder, seed, units, note):
    project = example_project(units)
    book = savings_book(project)
    (entries,) = islice(scenarios(book.model, book.entries, seed), 1)

    def kept(row, node):  # a project file takes "12" for a number, and a choice in its own case
        plan = book.model.plan(node)
        row = {k: v for k, v in row.items() if v != " "}  # which is no entry
        return {k: v for k, v in row.items() if isinstance(v, float) == (k in plan.bounds)} | {
            k: v for k, v in row.items() if v == "n/a"
        }

    project.site = kept(entries["site"][0], "site")
    project.terms = load_theme().terms_in(units)
    project.billing = kept(entries["billing"][0], "billing")
    project.application = kept(entries["application"][0], "application") | {"date": 46_000.0}
    project.equipment = [kept(row, "equipment") for row in entries["equipment"] if row]
    project.bills = [kept(row, "bills") for row in entries["bills"] if row]
    for node, measure in zip(book.model.measures, project.measures, strict=True):
        measure.entries = kept(entries[node][0], node) | {"id": node}
    project.measures[seed % 6].on_summary = {"include": "No"}
    project.site["notes"] = "=" + "".join(filter(str.isprintable, note)) + "\n_x0041_"
    first = read_workbook(written(project, folder / "first.xlsx"))
    assert first.site["inputs"] == project.site
    (folder / "project.toml").write_text(first.to_project(), encoding="utf-8")
    second = read_workbook(build(folder / "project.toml", folder, verify=False).paths[0])
    assert second.to_project().casefold() == first.to_project().casefold()
    assert second.totals == first.totals


def test_the_project_file_builds_the_very_same_workbook(furnace, example, tmp_path):
    assert furnace("read", example, "-o", "back.toml").status == 0
    assert members(build("back.toml", tmp_path, verify=False).paths[0]) == members(example)
    assert "already exists" in furnace("read", example, "-o", "back.toml").err


@pytest.mark.parametrize("habit", [lambda editor: editor, insert_everywhere, rename_and_reverse])
@pytest.mark.slow
def test_rearranging_changes_nothing(example, tmp_path, habit):
    path = habit(Editor(example)).save(tmp_path / "renamed file.xlsx")
    assert findings(path) == []
    assert read_workbook(path).totals == read_workbook(example).totals


def test_strict_ooxml(small_example, as_built, tmp_path):
    def strict(_, data):
        for new, usual in package._STRICT.items():
            data = data.replace(usual, new)
        return data

    path = repacked(small_example, tmp_path / "strict.xlsx", strict)
    assert b"purl.oclc.org" in members(path)["xl/workbook.xml"]
    assert (findings(path), read_workbook(path)) == ([], as_built)


def test_formulas_typed_in_inputs_are_recomputed(editor, tmp_path):
    editor.book.create_sheet("Sums")["B2"] = "=35*5E1"
    editor.type("equipment", 2, hours="=24*365").type(WALLS, wall_area="=Sums!B2")
    path = editor.save(tmp_path / "a.xlsx")
    assert walls(path)["values"]["annual_savings"] == pytest.approx(TABLE_3_SAVINGS, abs=0.05)
    assert findings(path) == []


UNCOUNTED = [
    ("1,450", "not a number"),
    (" 3 ", "not a number"),
    (True, "not a number"),
    ("#REF!", "not a number"),
    ("=1/0", "not a number"),
    (-500, "Must be"),
    ("=SUM(A:XFD)", "circular"),
    ('=INDIRECT("A1")', "INDIRECT"),
    ("={self}+1", "circular"),
    ("={savings}", "circular"),
    ("=RAND()", "RAND"),
    ("=[1]Other!A1", "outside this workbook"),
]


@pytest.fixture(scope="module")
def uncounted(tmp_path_factory):
    """One workbook with a Wall Losses sheet for each entry: its editor, measures and findings."""
    folder, project = tmp_path_factory.mktemp("uncounted"), example_project()
    wall = project.measures[2]
    project.measures = [
        replace(wall, entries=wall.entries | {"id": f"Wall {n}", "part": f"Part {n}"})
        for n in range(len(UNCOUNTED))
    ]
    editor = Editor(written_small(project, folder / "built.xlsx"))
    for number, (entry, _) in enumerate(UNCOUNTED, 1):
        own, savings = (
            editor.place(f"m{number}", k)[1] for k in ("flue_temp:typed", "annual_savings")
        )
        typed = entry.format(self=own, savings=savings) if isinstance(entry, str) else entry
        editor.type(f"m{number}", flue_temp=typed)
    path = editor.save(folder / "a.xlsx")
    return editor, read_workbook(path).measures, kinds_at(path)


@pytest.mark.parametrize("number", range(len(UNCOUNTED)), ids=[str(e) for e, _ in UNCOUNTED])
def test_an_entry_that_cannot_be_counted_is_named(uncounted, number):
    editor, measures, _ = uncounted
    sheet, address = editor.place(f"m{number + 1}", "flue_temp:typed")
    (error,) = measures[number]["messages"]
    assert measures[number]["values"]["annual_savings"] is None
    assert f"{sheet}!{address}" in error["text"]
    assert UNCOUNTED[number][1] in error["text"]


def test_each_such_entry_is_one_finding_at_its_cell(uncounted):
    editor, _, found = uncounted
    places = (editor.place(f"m{n + 1}", "flue_temp:typed") for n in range(len(UNCOUNTED)))
    assert found == {("invalid_input", *place) for place in places}


def test_a_percent_sign_is_right_for_a_fraction_and_named_for_a_percentage(editor, tmp_path):
    editor.cell("equipment", "load_factor:typed").number_format = "0%"
    cell = editor.type("m1", new_oxygen_pct=0.45).cell("m1", "new_oxygen_pct:typed")
    cell.number_format = "0%"
    reading = read_workbook(editor.save(tmp_path / "a.xlsx"))
    (error,) = (message for message in reading.messages if message.level == "error")
    assert f"{cell.coordinate}, " in error.text
    assert "type 45" in error.text
    assert reading.measures[0]["values"]["annual_savings"] is None


def test_a_copied_calculator_is_read_and_reported(editor, tmp_path):
    copy = editor.book.copy_worksheet(editor.book["Wall Losses"])
    editor.book.move_sheet(copy, -len(editor.book.sheetnames) + 1)
    copy[editor.place(WALLS, "new_wall_temp:typed")[1]] = 250
    path = editor.save(tmp_path / "a.xlsx")
    *originals, extra = read_workbook(path).measures
    assert (extra["id"], extra["values"]["annual_savings"]) == ("Wall Losses Copy", 0)
    assert originals[2]["cells"]["wall_temp"][0] == "Wall Losses"
    assert kinds_at(path) == {("copied_sheet", copy.title, "")}


def test_a_deleted_calculator_is_no_longer_claimed(as_built, editor, tmp_path):
    del editor.book["Wall Losses"]
    reading, whole = read_workbook(editor.save(tmp_path / "a.xlsx")), as_built
    assert "Wall Losses" not in [measure["id"] for measure in reading.measures]
    assert 0 < reading.totals["annual_savings"] < whole.totals["annual_savings"]


def test_a_deleted_sheet_of_totals_is_reported(editor, tmp_path):
    del editor.book["Combining"]
    path = editor.save(tmp_path / "a.xlsx")
    assert not read_workbook(path).ok
    assert "missing_part" in {each.kind for each in findings(path)}


def test_equipment_typed_in_an_inserted_row_is_reported(editor, tmp_path):
    row, column = (
        getattr(editor.cell("equipment", "hours:typed", 2), n) for n in ("row", "column")
    )
    insert_everywhere(editor, rows=(row,), columns=())
    cell = editor.book["Equipment"].cell(row, column, 4000)
    path = editor.save(tmp_path / "a.xlsx")
    assert any(f"Equipment!{cell.coordinate}" in m.text for m in read_workbook(path).messages)
    assert ("added_cell", "Equipment", cell.coordinate) in kinds_at(path)


def test_a_load_balance_tool_is_read(small_balance_tool, tmp_path):
    reading = read_workbook(
        Editor(small_balance_tool).type("site", notes="Hi").save(tmp_path / "a.xlsx")
    )
    assert (len(reading.equipment), reading.measures, reading.site["notes"]) == (6, [], "Hi")


def bomb(path, _):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(package.LARGEST_UNPACKED + 1))


def with_entities(path, example):
    doctype = b'?><!DOCTYPE sst [<!ENTITY a "aaaa">]>'
    repacked(example, path, lambda n, d: d.replace(b"?>", doctype, 1) if "shared" in n else d)


ENCRYPTED = package.OLE_SIGNATURE + "EncryptedPackage".encode("utf-16-le")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda path, _: openpyxl.Workbook().save(path), "not built by furnace"),
        (lambda path, good: path.write_bytes(good.read_bytes()[:9000]), "truncated"),
        (lambda path, _: path.write_bytes(ENCRYPTED), "encrypted"),
        (lambda path, _: path.write_bytes(package.OLE_SIGNATURE), "old .xls"),
        (lambda path, _: path.write_text("a,b"), "not an Excel workbook"),
        (lambda path, _: path.touch(), "is empty"),
        (lambda path, _: None, "does not exist"),
        (lambda path, _: path.write_bytes(bytes(package.LARGEST_FILE + 1)), "limit of 50 MB"),
        (lambda path, good: repacked(good, path, lambda _, d: d[: len(d) // 2]), "damaged"),
        (
            lambda p, good: repacked(good, p, lambda _, d: d.replace(b"format=3", b"format=9")),
            "newer",
        ),
        (bomb, "unpacks to more"),
        (with_entities, "entities"),
    ],
)
def test_an_unusable_file_is_told_for_what_it_is(furnace, small_example, tmp_path, make, message):
    make(tmp_path / "a.xlsx", small_example)
    ran = furnace("read", "a.xlsx")
    assert (ran.status, "a.xlsx" in ran.err, message in ran.err) == (2, True, True), ran.err


def test_too_many_cells(furnace, small_example, monkeypatch):
    monkeypatch.setattr(grid, "MOST_CELLS", 1000)
    assert "limit of 1,000 cells" in furnace("read", small_example).err


def test_files_of_format_1_still_open(tmp_path):
    fixtures = ROOT / "tests" / "fixtures"
    reading = read_workbook(fixtures / "format_1.xlsx")
    rebuilt = read_workbook(built_small(fixtures / "format_1.toml", tmp_path).paths[0])
    assert reading.ok
    assert not [message for message in reading.messages if message.key == "left_behind"]
    assert tomllib.loads(
        reading.to_project().replace('"workpaper"', '"Workpaper"')
    ) == tomllib.loads(rebuilt.to_project())
    assert (reading.site["name"], reading.measures[0]["inputs"]["wall_area"]) == ("Format 1", 1750)
    assert {each.kind for each in findings(fixtures / "format_1.xlsx")} <= {"older_method"}


def test_a_file_of_format_2_still_opens():
    path = ROOT / "tests" / "fixtures" / "format_2.xlsx"
    reading = read_workbook(path)
    # The forge of sites.py, as LibreOffice printed it in docs/images/summary.png.
    filed = [round(reading.filed[key]) for key in ("annual_savings", "incentive")]
    assert (filed, reading.filed["ready"], findings(path)) == ([137_692, 82_362], True, [])
    assert {bill["meter"] for bill in reading.bills} == {"North", "South"}
    assert not [message for message in reading.messages if message.key == "left_behind"]
