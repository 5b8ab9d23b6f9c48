"""What is kept from one file for the next never changes what the next one is found to hold."""

import random
import re

import pytest
from support import Editor, repacked

from workbook_builder.audit import known_formulas
from workbook_builder.audit.auditor import Options
from workbook_builder.audit.batches import audit_files
from workbook_builder.audit.releases import editions
from workbook_builder.files import sheet_data
from workbook_builder.files.grid import load_grid
from workbook_builder.reading import finding
from workbook_builder.version import __version__

STORED = [b"7", b"0", b"", b"1e400", b"a &amp; b", b"_x0041_", "é".encode(), b"<![CDATA[7]]>"]


def forget():
    sheet_data._rows_of_last_file.cache_clear()
    finding._LAST_LAYOUT.clear()
    known_formulas._RECENT.clear()


def audit_of(path):
    return audit_files([path], Options())[0].audit()


@pytest.mark.parametrize("seed", range(3))
def test_a_row_with_other_stored_values_reads_as_it_does_alone(small_balance_tool, tmp_path, seed):
    chance = random.Random(seed)

    def other(cell):
        kinds = 8 if b't="str"' in cell[1] else 3 if b't="s"' in cell[1] else 4
        new = chance.choice(STORED[:kinds])
        return cell[1] + new + b"</v>" if chance.random() < 0.02 else cell[0]

    def changed(name, xml):
        return re.sub(rb"(<c [^>]*>(?:<f>[^<]*</f>)?<v>)[^<]*</v>", other, xml)

    path = repacked(small_balance_tool, tmp_path / "a.xlsx", changed)
    first = load_grid(small_balance_tool)
    after = load_grid(path)
    forget()
    alone = load_grid(path)
    assert after.values != first.values
    assert sorted(map(repr, after.values.items())) == sorted(map(repr, alone.values.items()))


def hide_row(editor):
    editor.book["Equipment"].row_dimensions[
        editor.cell("equipment", "name:typed").row
    ].hidden = True


def in_thousands(editor):
    editor.cell("equipment", "balanced_use").number_format = "#,##0,"


def reword(editor):
    editor.cell("equipment", "balanced_use").offset(-1).value = "Savings"


def unmark(editor):
    editor.book["Equipment"].cell(editor.cell("equipment", "name:typed").row, 1).value = None


def type_a_marker(editor):
    editor.type("equipment", notes="furnace-part;node=x")


def narrow(editor):
    column = editor.cell("equipment", "estimated_use").column_letter
    editor.book["Equipment"].column_dimensions[column].width = 2


def leave_print_area(editor):
    editor.book["Equipment"].print_area = "Z100:Z101"


@pytest.mark.parametrize(
    "change", [hide_row, in_thousands, reword, unmark, type_a_marker, narrow, leave_print_area]
)
def test_a_changed_file_fails_alike_after_an_honest_one(small_balance_tool, tmp_path, change):
    honest, editor = (
        Editor(small_balance_tool).save(tmp_path / "a.xlsx"),
        Editor(small_balance_tool),
    )
    change(editor)
    changed = editor.save(tmp_path / "b.xlsx")
    forget()
    alone = audit_of(changed)
    assert not alone.ok
    assert [audit_of(honest).ok, audit_of(changed), audit_of(honest).ok] == [True, alone, True]


@pytest.mark.parametrize("is_recorded", [True, False])
def test_todays_forms_are_traced_unless_the_code_is_as_recorded(
    small_balance_tool, monkeypatch, is_recorded
):
    traced, real = [], editions._traced_method
    recorded = editions.versions()[__version__]["source"]
    monkeypatch.setattr(editions, "source_hash", lambda: recorded if is_recorded else "edited")
    monkeypatch.setattr(editions, "_traced_method", lambda plan: traced.append(plan) or real(plan))
    assert audit_of(small_balance_tool).ok
    assert bool(traced) != is_recorded
