"""Sensitivity, and the HTML report."""

import html
import re
from pathlib import Path

import pytest
from plants import USE, applied, evaluated, intake, plant, recuperator, tuning, walls

from calc_core import InputError, calculate, sensitivity
from calc_core.calculators import CALCULATORS
from workbook_builder.books.kinds.savings import savings_book
from workbook_builder.books.places import SlotId
from workbook_builder.files.templates import template
from workbook_builder.projects.theme import load_theme
from workbook_builder.reports.flow_diagram import FlowNode, draw_sankey
from workbook_builder.reports.page import page_html
from workbook_builder.reports.sankey import flows
from workbook_builder.writing.layout.proposal_sheet import proposal_sheet

WALLS = dict(CALCULATORS["wall_losses"].example)


def test_effects_are_recalculations_at_each_end_of_a_tolerance():
    sure = sensitivity("wall_losses", WALLS)
    swings, effects = [each.swing for each in sure.effects], {e.key: e for e in sure.effects}
    assert swings == pytest.approx(sorted(swings, reverse=True))
    hotter = calculate("wall_losses", WALLS | {"wall_temp": 255}).values["annual_savings"]
    assert effects["wall_temp"].high == pytest.approx(hotter)
    # The area is the same in both columns, so it is one measurement.
    assert effects["wall_area"].swing == pytest.approx(0.1 * sure.value)
    assert effects.keys().isdisjoint({"new_wall_area", "gas_rate"})


def test_the_range_of_one_even_spread_and_its_seed():
    only_area = {e.key: 0 for e in sensitivity("wall_losses", WALLS).effects} | {"wall_area": 175}
    sure = sensitivity("wall_losses", WALLS, tolerances=only_area)
    # Evenly within ±10%, the two percentiles are at ±8%.
    assert (sure.p10, sure.p90) == pytest.approx((0.92 * sure.value, 1.08 * sure.value), rel=0.004)
    assert sure == sensitivity("wall_losses", dict(reversed(WALLS.items())), tolerances=only_area)
    assert sure != sensitivity("wall_losses", WALLS, tolerances=only_area, seed=1)
    with pytest.raises(InputError, match="no result to vary"):
        sensitivity("wall_losses", WALLS | {"flue_o2_pct": 30})


@pytest.mark.parametrize("key", CALCULATORS)
def test_every_example_lies_within_its_range(key):
    sure = sensitivity(key, CALCULATORS[key].example)
    assert sure.p10 <= sure.value <= sure.p90


def test_the_sensitivity_option(furnace):
    given = [f"{key}={value}" for key, value in WALLS.items()]
    ran = furnace(
        "calc", "wall_losses", *given, "--sensitivity", "--tolerance", "wall_temp=60", "--json"
    )
    assert ran.json["sensitivity"]["effects"][0]["key"] == "wall_temp"
    assert "10th to 90th percentile" in furnace("calc", "wall_losses", *given, "--sensitivity").out


def test_the_sankey_diagram_conserves_the_meter():
    project = evaluated(tuning(), recuperator(), intake())
    links = flows(project)
    ends = [FlowNode("saved", "Saved"), FlowNode("rest", "Still burned")]
    saved, burned = (sum(v for (_, to), v in links.items() if to == end) for end in ends)
    assert (saved, saved + burned) == pytest.approx(
        (project.value("totals", "combined_savings"), USE)
    )


def test_a_phone_gets_one_small_diagram_for_each_place_where_flows_part_or_meet():
    gas, air, furnace, load, flue = (
        FlowNode("", n) for n in ("Gas", "Air", "<Kiln>", "Load", "Flue")
    )
    given = {(gas, furnace): 9, (air, furnace): 1, (furnace, load): 4, (furnace, flue): 6}
    page = draw_sankey(given, "kW", load_theme().colors)
    narrow = page.partition('<div class="sankey-narrow">')[2]
    assert re.findall("<p>(.*?)</p>", narrow) == [
        "&lt;Kiln&gt;: 10.0 kW comes from",
        "&lt;Kiln&gt;: 10.0 kW goes to",
    ]
    assert re.findall(r'"label":(\[.*?\])', narrow) == [
        '["Gas: 9.0","","Air: 1.0"]',
        '["","Load: 4.0","Flue: 6.0"]',
    ]
    assert draw_sankey({(gas, furnace): 0}, "kW", load_theme().colors) == ""


def test_a_report_stands_alone_escapes_names_and_keeps_edits(furnace, tmp_path):
    text = template("project.toml").read_text(encoding="utf-8")
    text = re.sub(r"^# (\[application|account|preparer|date)", r"\1", text, flags=re.M)
    text = text.replace("Your name", "Plant engineer")
    (tmp_path / "p.toml").write_text(text.replace("Melter 1", "</script><i>Oven"))
    assert furnace("report", "p.toml").status == 0
    page = (tmp_path / "p.html").read_text(encoding="utf-8")
    assert ('"type":"sankey"' in page, "<i>Oven" in page, "Ready to submit" in page) == (
        True,
        False,
        True,
    )
    assert not re.search(
        r"<(script|link|img)[^>]*(src|href)=.(?!data:)",
        re.sub(r"(?s)<script[^>]*>.+?</script>", "", page),
    )
    assert furnace("report", "p.toml").status == 0
    (tmp_path / "p.html").write_text(page.replace("Ready", "Mine"), encoding="utf-8")
    assert "--force" in furnace("report", "p.toml").err


def test_a_report_of_a_tampered_workbook_says_so(furnace, editor, tmp_path):
    editor.cell("m3", "annual_savings").value = 999_999
    assert furnace("report", editor.save(tmp_path / "a.xlsx"), "-o", "r.html").status == 0
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert ("fails its audit" in page, "39,339" in page, "999,999" in page) == (True, True, False)


@pytest.mark.parametrize("is_ready", [True, False])
def test_a_report_opens_with_the_proposal_sheets_words_in_their_order(is_ready):
    project = plant(walls(), tuning(id="Left out", include="No"))
    project = applied(project) if is_ready else project
    book = savings_book(project)
    page = page_html(Path("p.toml"), load_theme(), project, [], None)
    first = html.unescape(page.partition("<article")[2].partition("</article>")[0])
    sheet, at = proposal_sheet(book), 0
    for put in sheet.puts:
        is_printed = put.row <= sheet.last_printed_row and put.column <= sheet.last_printed_column
        is_slot = isinstance(put.content, SlotId)
        text = book.evaluation.value(*put.content) if is_slot else put.content
        if is_printed and put.style.role != "marker" and isinstance(text, str):
            at = first.index(text, at)
    incentive = f"${book.evaluation.value('returns', 'incentive'):,.0f}" if is_ready else "–"
    assert f"Incentive<b>{incentive}</b>" in first
    assert "Left out" not in first


def test_oxygen_at_the_burner_has_the_tolerance_of_oxygen_in_the_flue():
    given = CALCULATORS["reduce_excess_air"].example | {"burner_o2_pct": 6}
    spans = {each.key: each.tolerance for each in sensitivity("reduce_excess_air", given).effects}
    assert spans["burner_o2_pct"] == spans["flue_o2_pct"] == 0.5  # docs/methods.md
