"""A quarter of real files, through the commands: the list, the letters, the ledger, a true-up."""

import subprocess
import sys
from datetime import date, timedelta

import openpyxl
import pandas as pd
import pytest
from plants import USE, applied, plant, recuperator, tuning, walls
from support import written_small

from calc_core import InputError
from calc_core.engine.dates import day_number
from workbook_builder import measured, pay, read_ledger, read_workbook, rollup
from workbook_builder.jobs.rollup_rows import read_files
from workbook_builder.projects.converting import converted
from workbook_builder.projects.theme import load_theme

MONTH = pd.Timestamp(date.today()).to_period("M") - 15
APPLIED = MONTH.start_time.date()
COSTLY = {"project_cost": 200_000}  # so that the rate, $1 a therm, sets the incentive
EVALUATION = """[evaluation]
net_to_gross = 0.6
discount_rate_pct = 0
admin_cost = 1_000
avoided_costs = {{ {} }}
"""


def application(path, account, days_later, *measures, units="us", **details):
    project = applied(plant(*measures))
    project.application |= {"account": account, "date": day_number(APPLIED) + days_later} | details
    return written_small(project if units == "us" else converted(project, units), path)


@pytest.fixture(scope="module")
def quarter(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quarter")
    application(folder / "tune.xlsx", "3003-03", 0, tuning(**COSTLY))
    application(folder / "preheat.xlsx", "Acct 3003 03", 9, recuperator(**COSTLY), units="si")
    application(folder / "draft.xlsx", "=1+1<b>", 0, walls(wall_temp=None), preparer="tbd")
    return folder


@pytest.fixture(scope="module")
def tuned(quarter):
    return read_workbook(quarter / "tune.xlsx").totals["annual_savings"]


def test_the_list_the_letters_and_the_report_of_a_quarter(quarter, tuned, tmp_path):
    costs = ", ".join(f"{APPLIED.year + n} = 2" for n in range(12))
    (tmp_path / "theme.toml").write_text(EVALUATION.format(costs))
    output, letters = tmp_path / "all.xlsx", tmp_path / "letters"
    found = rollup(quarter, output, theme=tmp_path / "theme.toml", letters=letters)
    draft, preheat, tune = found.payments.to_dict("records")
    assert (draft["standing"], draft["due"], tune["due"]) == ("fails audit", 0, round(tuned, 2))
    assert preheat["due"] == pytest.approx(preheat["incentive"] * (1 - tuned / USE), abs=0.01)
    due = tune["due"] + preheat["due"]
    assert found.totals.iloc[-1]["payable_incentive"] == pytest.approx(due)

    # Ten years at $2 a therm, undiscounted.
    whole, benefits = found.program.iloc[-1], 0.6 * 10 * due * 2
    assert whole["net_lifetime_savings"] == pytest.approx(0.6 * 10 * due)
    assert whole["pact"] == pytest.approx(benefits / (1_000 + due))
    assert whole["trc"] == pytest.approx(benefits / (1_000 + 0.4 * due + 0.6 * 400_000))

    assert f"${tuned:,.2f} is due to you" in (letters / "tune.html").read_text(encoding="utf-8")
    to_mend = (letters / "draft.html").read_text(encoding="utf-8")
    reading = read_workbook(quarter / "draft.xlsx")
    for cell in (
        reading.measures[0]["cells"]["wall_temp"],
        reading.application["cells"]["preparer"],
    ):
        assert ", ".join(cell) in to_mend
    assert "=1+1&lt;b&gt;" in to_mend

    book = openpyxl.load_workbook(output)
    first, listed = book.worksheets[0], book["Payments"]
    assert (first["B4"].value, len(first._charts)) == (pytest.approx(due), 1)
    assert (listed.auto_filter.ref, listed.freeze_panes) == ("A1:J4", "B2")
    assert (listed["C2"].value, listed["C2"].data_type) == ("=1+1<b>", "s")
    book.save(tmp_path / "saved again.xlsx")
    assert (
        len(read_files([output, tmp_path / "saved again.xlsx", letters / "tune.html"], None)) == 1
    )


def test_a_held_file_is_paid_once_it_is_released_and_then_never_again(quarter, tuned, furnace):
    def ledger(command, *more):
        return furnace(
            "ledger", command, quarter / "tune.xlsx", "--ledger", "l", "--by", "QA", *more
        )

    assert ledger("hold", "--reason", "No invoice").status == 0
    refused = ledger("pay")
    assert (refused.status, "No invoice" in refused.err) == (1, True)
    assert [ledger(each).status for each in ("release", "pay", "pay")] == [0, 0, 1]
    assert furnace("ledger", "show", "--ledger", "l", "-o", "l.csv").status == 0
    assert list(pd.read_csv("l.csv")["amount"]) == [0, 0, round(tuned, 2)]
    assert furnace("rollup", quarter / "tune.xlsx", "--ledger", "l", "-o", "r.csv").status == 0
    (row,) = pd.read_csv("r-payments.csv").to_dict("records")
    assert (row["standing"], row["paid_before"], row["due"]) == ("paid", round(tuned, 2), 0)
    whole = pd.read_csv("r-program.csv").iloc[-1]
    assert whole["incentive"] == round(tuned, 2)
    assert pd.isna(whole["trc"]) and "no [evaluation]" in whole["note"]


def test_a_later_measure_is_not_recorded_before_the_one_that_it_rests_on(quarter, tmp_path):
    (refused,) = pay(quarter / "preheat.xlsx", tmp_path / "l", by="QA", among=quarter / "tune.xlsx")
    assert (refused.ok, "Pay them together" in refused.reasons[1]) == (False, True)


def test_a_mistyped_ledger_is_warned_of(quarter, furnace, tmp_path):
    command = ("ledger", "hold", quarter / "tune.xlsx", "--by", "QA", "--reason", "A visit")
    first, second = (furnace(*command, "--ledger", tmp_path / "l") for _ in range(2))
    assert ("no ledger" in first.err, "no ledger" in second.err) == (True, False)


@pytest.mark.slow
def test_people_who_pay_at_once_pay_once(quarter, tmp_path):
    command = [sys.executable, "-m", "workbook_builder", "ledger", "pay", quarter / "tune.xlsx"]
    running = [subprocess.Popen([*command, "--ledger", tmp_path / "l", "--by", by]) for by in "ABC"]
    assert sorted(each.wait() for each in running) == [0, 1, 1]
    assert len(read_ledger(tmp_path / "l")) == 1


def test_a_true_up_with_nothing_saved_takes_the_advance_back(quarter, tuned, tmp_path):
    months = [MONTH + n for n in range(-12, 14)]
    tons = [500 + 37 * (n * 5 % 12) for n in range(len(months))]
    use = [3_000 + 8 * each + 40 * (-1) ** n for n, each in enumerate(tons)]
    days = {
        "Start": [m.start_time.date() for m in months],
        "End": [m.end_time.date() for m in months],
    }
    pd.DataFrame(days | {"Therms": use, "Tons": tons}).to_csv(tmp_path / "gas.csv", index=False)
    baseline = f"{days['Start'][0]}:{APPLIED - timedelta(1)}"
    reporting = f"{days['Start'][14]}:{days['End'][-1]}"
    built = measured(
        tmp_path / "gas.csv",
        baseline,
        reporting,
        estimate=quarter / "tune.xlsx",
        output=tmp_path / "m",
    )
    paid = [
        pay(each, tmp_path / "l", by="QA")[0] for each in (quarter / "tune.xlsx", *[built.path] * 2)
    ]
    advance = round(tuned, 2)
    assert [(each.ok, each.amount) for each in paid] == [
        (True, advance),
        (True, -advance),
        (False, 0),
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[terms]\napplication_age_days = 'long'", "application_age_days must be"),
        (EVALUATION.format("").replace("0.6", "60"), "net_to_gross"),
        (EVALUATION.format("soon = 1"), "avoided_costs"),
    ],
)
def test_a_theme_with_an_impossible_term_is_refused(tmp_path, text, said):
    (tmp_path / "theme.toml").write_text(text)
    with pytest.raises(InputError, match=said):
        load_theme(tmp_path / "theme.toml")
