"""A space counts as nothing, and 2026-03-01 as a date. Other text gets a message."""

from datetime import date
from itertools import islice

import pytest
from plants import applied, plant, tuning
from support import ROOT, Editor, written_small

from workbook_builder import diff, read_workbook, upgrade
from workbook_builder.audit.auditor import Options
from workbook_builder.audit.batches import audit_files
from workbook_builder.audit.formulas.scenarios import scenarios
from workbook_builder.audit.releases.samples import sample_book
from workbook_builder.books.kinds import KINDS
from workbook_builder.books.parts import forms_by_kind
from workbook_builder.projects.converting import converted
from workbook_builder.projects.example import example_project
from workbook_builder.projects.theme import load_theme
from workbook_builder.writing.xlsx import workbook_bytes

REASON = "Logged for six weeks in the spring, with the second shift running.\nSee the log sheets."


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    project = applied(plant(tuning(project_cost=40_000)))
    return written_small(project, tmp_path_factory.mktemp("filed") / "a.xlsx")


def audited(editor, path):
    (subject,) = audit_files([editor.save(path)], Options())
    return subject


def results_of(subject):
    """What each formula gives."""
    return {cell: subject.shown(cell) for cell in subject.formulas.program.parsed}


@pytest.mark.parametrize("units", ["us", "si"])
def test_spaces_in_every_empty_input_change_nothing(units, tmp_path):
    project = applied(plant(tuning(project_cost=40_000)))
    path = written_small(converted(project, units), tmp_path / "clean.xlsx")
    clean, editor = audited(Editor(path), tmp_path / "a.xlsx"), Editor(path)
    for slot, cell in clean.found.inputs.items():
        if cell not in clean.found.grid.values:
            editor.book[cell.sheet][cell.address] = " " * (1 + slot.row % 2)
    spaced = audited(editor, tmp_path / "b.xlsx")
    assert (spaced.audit().findings, spaced.audit().ready) == ([], True)
    assert results_of(spaced) == results_of(clean)
    assert (
        read_workbook(tmp_path / "b.xlsx").to_dict() == read_workbook(tmp_path / "a.xlsx").to_dict()
    )
    assert diff(tmp_path / "a.xlsx", tmp_path / "b.xlsx") == []


def test_a_space_in_a_required_input_is_a_missing_entry(filed, tmp_path):
    editor = Editor(filed).type("m1", new_flue_o2_pct=3).type("equipment", load_factor=" ")
    missing = Editor(filed).type("m1", new_flue_o2_pct=3).type("equipment", load_factor=None)
    found = audited(editor, tmp_path / "a.xlsx").audit().findings
    assert found and found == audited(missing, tmp_path / "a.xlsx").audit().findings


def test_dates_typed_as_text_give_what_dates_give(tmp_path):
    path = written_small(example_project("us"), tmp_path / "clean.xlsx")
    clean, editor = audited(Editor(path), tmp_path / "a.xlsx"), Editor(path)
    cells = (editor.book[cell.sheet][cell.address] for cell in clean.found.inputs.values())
    dates = [cell for cell in cells if isinstance(cell.value, date)]
    for cell in dates:
        cell.value = f"{cell.value:%Y-%m-%d}"
    as_text = audited(editor, tmp_path / "b.xlsx")
    assert len(dates) > 24  # the bills' and the application's
    assert as_text.audit().findings == []
    assert results_of(as_text) == results_of(clean)
    assert (
        read_workbook(tmp_path / "b.xlsx").to_project()
        == read_workbook(tmp_path / "a.xlsx").to_project()
    )
    assert diff(tmp_path / "a.xlsx", tmp_path / "b.xlsx") == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "The day or the month could come first"),
        ("26-03-01", "no clear date"),
        ("2026-02-30", "no clear date"),
        ("2026-13-01", "no clear date"),
        ("1980-03-01", "a date from 1990"),
    ],
)
def test_any_other_text_is_no_date(filed, tmp_path, text, cause):
    editor = Editor(filed).type("application", installation_date=text)
    subject = audited(editor, tmp_path / "a.xlsx")
    (finding,) = subject.audit().findings  # so Python agrees with the sheet
    assert (finding.kind, cause in finding.message) == ("invalid_input", True)
    assert subject.shown(editor.at["application", "installation_date:message", 0])


def test_true_in_a_text_input_is_the_same_word_on_every_system(filed, tmp_path):
    editor = Editor(filed).type("application", account=True)
    cell = editor.at["application", "account", 0]
    subject = audited(editor, tmp_path / "a.xlsx")
    assert subject.shown(cell) == "TRUE"
    assert '"TRUE","FALSE"' in subject.found.grid.formulas[cell]


def test_a_long_reason_for_an_approval_is_printed_whole(filed, tmp_path):
    editor = Editor(filed).type("m1", hours=4000, approver="Program engineer", notes=REASON)
    (subject,) = audit_files([editor.save(tmp_path / "a.xlsx")], Options())
    assert " ".join(REASON.split()) in subject.shown(editor.at["m1", "is:report", 0])
    assert (subject.audit().findings, subject.audit().notes) == ([], [])


def test_diff_gives_dates_as_dates(filed, tmp_path):
    later = Editor(filed).type("application", date=date(2026, 4, 1)).save(tmp_path / "a.xlsx")
    inputs = [(each.before, each.after) for each in diff(filed, later) if each.kind == "input"]
    assert inputs == [("2026-03-02", "2026-04-01")]


def test_an_earlier_sheet_that_refuses_such_entries_fails_until_it_is_upgraded(tmp_path):
    old = ROOT / "tests" / "fixtures" / "format_3.xlsx"  # built by 3.0.0
    assert audited(Editor(old), tmp_path / "a.xlsx").audit().ready
    editor = Editor(old).type("application", date="2026-03-02").type("m1", life_years=" ")
    found = audited(editor, tmp_path / "b.xlsx").audit().findings
    assert [each.kind for each in found] == ["invalid_input"] * 2
    assert ["only a space" in each.message for each in found] == [False, True]
    upgrade(tmp_path / "b.xlsx", tmp_path / "new.xlsx")
    assert audited(Editor(tmp_path / "new.xlsx"), tmp_path / "c.xlsx").audit().ready


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("units", ["us", "si"])
def test_no_formula_tells_a_space_from_an_empty_cell_in_any_scenario(kind, units, tmp_path):
    book = sample_book(kind, units, frozenset(forms_by_kind()))
    (tmp_path / "a.xlsx").write_bytes(workbook_bytes(book, load_theme()))
    (subject,) = audit_files([tmp_path / "a.xlsx"], Options(judge_display=False))
    made = scenarios(subject.found.model, subject.typed.as_on_sheet, seed=1)
    cases = [subject.case(each) for each in islice(made, 30)]
    spaced = [{cell: " " if v is None else v for cell, v in case.items()} for case in cases]
    program = subject.formulas.program
    results = program.run(cases + spaced)
    pairs = ((cell, n, n + 30) for cell in program.parsed for n in range(30))
    both = ((cell, results.value(cell, a), results.value(cell, b)) for cell, a, b in pairs)
    # SUMPRODUCT skips an empty cell but adds 0 for a space, which can move the last bit.
    differing = [(cell, a, b) for cell, a, b in both if a != b and a != pytest.approx(b, rel=1e-12)]
    assert any(" " in case.values() for case in spaced)
    assert differing[:3] == []
