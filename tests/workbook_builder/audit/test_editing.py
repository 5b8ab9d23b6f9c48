"""What staff do to a workbook: each edit is counted, or the sheet and Python both say why not."""

import re
from datetime import date

import pytest
from moving import insert_row
from plants import applied, plant, tuning, walls
from support import (
    Editor,
    findings,
    found_in,
    needs,
    selected,
    shown_in,
    slow_but_for,
    written_small,
)

from calc_core.engine.model import Unreadable
from workbook_builder import read_workbook
from workbook_builder.projects.project import MeasureEntry
from workbook_builder.recompute.libreoffice import resave

pytestmark = needs("soffice")
WALLS, UNUSED, READY = "Wall Losses", "Steel Preheat", "Ready to submit."
NOT_COUNTED = "Not ready: A sheet or row is not counted."


def copied(editor, *names):
    page = editor.copy(WALLS)
    for key, value in {"part": "Roof", "wall_area": 150}.items():
        page[editor.cell("m2", f"{key}:typed").coordinate] = value
    editor.type("m2", part="Sides")
    for row, name in enumerate(names):
        editor.type("spares", row, sheet=name)


def deleted(editor, broken):
    """Excel and LibreOffice spell a link to a deleted sheet in their own ways."""
    del editor.book[UNUSED]
    for cell in (c for row in editor.book["Links"].iter_rows() for c in row if c.data_type == "f"):
        cell.value = re.sub(rf"'{UNUSED}'!(\$?[A-Z]+\$?\d+)", broken, cell.value)


def inserted(editor, node, **entries):
    first = editor.cell(node, f"{next(iter(entries))}:typed")
    columns = {editor.cell(node, f"{key}:typed").column: value for key, value in entries.items()}
    row = first.row + 1
    insert_row(editor, first.parent.title, row)
    for column, value in columns.items():
        first.parent.cell(row, column, value)


def own_sheet(editor, **declared):
    editor.book.create_sheet("Photos")["A1"] = "The east door"
    editor.type("application", **declared)


EDITS = {
    "untouched": (lambda _: None, READY),
    "copy listed": (lambda e: copied(e, "Wall Losses (2)"), READY),
    "copy listed loosely": (lambda e: copied(e, "wall losses (2) "), READY),
    "copy not listed": (copied, NOT_COUNTED),
    "copy misspelled": (lambda e: copied(e, "Wall Loses (2)"), NOT_COUNTED),
    "copy listed twice": (lambda e: copied(e, "Wall Losses (2)", "WALL LOSSES (2)"), NOT_COUNTED),
    "original listed": (lambda e: e.type("spares", sheet=WALLS), NOT_COUNTED),
    "other sheet listed": (lambda e: e.type("spares", sheet="Bills"), NOT_COUNTED),
    "unused deleted in Excel": (lambda e: deleted(e, r"#REF!\1"), READY),
    "unused deleted bare": (lambda e: deleted(e, "#REF!"), READY),
    "equipment inserted": (
        lambda e: inserted(e, "equipment", name="Boiler", connected_load=900, hours=8000),
        NOT_COUNTED,
    ),
    "bill inserted": (lambda e: inserted(e, "bills", start=date(2025, 1, 1), use=90), NOT_COUNTED),
    "empty row inserted": (lambda e: inserted(e, "equipment", name=None), READY),
    "own sheet": (own_sheet, NOT_COUNTED),
    "own sheet declared": (lambda e: own_sheet(e, own_sheets=1), READY),
    "trailing space": (lambda e: e.type("m1", equipment="Melter "), READY),
    "date as text": (lambda e: e.type("application", date="2026-03-02"), READY),
    "unclear date": (lambda e: e.type("application", date="03/02/2026"), "Not ready: Bad input."),
    "space": (lambda e: e.type("m1", life_years=" ", include=" ", new_flue_temp=" "), READY),
}


COMPARED = [
    "untouched",
    "copy listed",
    "copy listed twice",
    "copy not listed",
    "unused deleted in Excel",
]


@pytest.fixture(scope="module")
def saved(request, tmp_path_factory):
    """The edits that this run's tests need, recalculated together."""
    names = list(dict.fromkeys([*COMPARED, *selected(request, "name")]))
    folder = tmp_path_factory.mktemp("edited")
    unused = MeasureEntry("steel_preheat", {"id": UNUSED})
    tuned = tuning(project_cost=9000, excess_air_pct=None, flue_o2_pct=6)
    project = applied(plant(tuned, walls(flue_o2_pct=6), unused))
    start, paths = written_small(project, folder / "start.xlsx"), []
    for name in names:
        EDITS[name][0](editor := Editor(start))
        paths.append(editor.save(folder / f"{name}.xlsx"))
    return dict(zip(names, resave(paths, folder / "saved"), strict=True))


@pytest.mark.parametrize("name", slow_but_for([*COMPARED, "equipment inserted"], EDITS))
def test_the_sheet_and_python_give_the_same_verdict(saved, name):
    totals, shown = read_workbook(saved[name]).totals, shown_in(saved[name])
    assert shown("application", "verdict") == totals["verdict"] == EDITS[name][1]
    assert shown("application", "annual_savings") == pytest.approx(totals["annual_savings"])
    assert not [v for v in found_in(saved[name]).grid.values.values() if isinstance(v, Unreadable)]
    kinds = {each.kind for each in findings(saved[name])}
    assert kinds <= (set() if totals["ready"] else {"copied_sheet", "invalid_input", "added_cell"})


def test_a_copy_counts_once_it_is_listed_and_only_once(saved):
    savings = {name: shown_in(saved[name])("totals", "annual_savings") for name in COMPARED}
    roof = read_workbook(saved["copy listed"]).measures[-1]["values"]["annual_savings"]
    assert roof > 0
    assert savings["copy listed"] == pytest.approx(savings["untouched"] + roof)
    assert savings["copy listed twice"] == pytest.approx(savings["copy listed"])
    assert savings["copy not listed"] == pytest.approx(savings["untouched"])
    assert savings["unused deleted in Excel"] == pytest.approx(savings["untouched"])


@pytest.mark.parametrize(
    ("name", "place", "words"),
    [
        ("copy not listed", ("m2~2", "is:remark"), "Not counted. Type this tab's name"),
        ("copy misspelled", ("spares", "row:message"), "No calculator's tab has this name"),
        ("copy listed twice", ("spares", "row:message", 1), "listed already"),
        ("equipment inserted", ("application", "counted_check"), "inserted on Equipment"),
        ("bill inserted", ("application", "counted_check"), "inserted on Bills"),
        ("unclear date", ("application", "date:message"), "text"),
    ],
)
def test_the_sheet_names_the_cause(saved, name, place, words):
    assert words in shown_in(saved[name])(*place)
