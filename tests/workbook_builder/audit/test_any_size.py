"""A workbook passes as it was built, whatever the size of its site, and one too long is refused."""

import pytest
from plants import TODAY, applied, plant, walls
from support import findings, written

from calc_core.engine.errors import InputError
from workbook_builder import read_workbook, survey
from workbook_builder.books.kinds.balance import balance_book
from workbook_builder.books.kinds.savings import savings_book
from workbook_builder.importing import limits


def large_site(rows, bills, measures):
    project = applied(plant(*(walls(id=f"W{n}", equipment=f"Kiln {n}") for n in range(measures))))
    project.equipment = [project.equipment[0] | {"name": f"Kiln {n}"} for n in range(rows)]
    project.site["metered_use"] *= rows
    starts = (TODAY - 7 * (n + 1) for n in range(bills))
    project.bills = [{"start": day, "end": day + 6, "use": 1918.0 * rows} for day in starts]
    return project


@pytest.mark.parametrize(
    ("make_book", "size"),
    [
        (balance_book, (31, 53, 0)),
        pytest.param(savings_book, (31, 0, 9), marks=pytest.mark.slow),
        pytest.param(savings_book, (120, 105, 25), marks=pytest.mark.slow),
    ],
)
def test_a_site_with_more_than_fits_on_a_page(make_book, size, tmp_path):
    assert findings(written(large_site(*size), tmp_path / "a.xlsx", make_book)) == []


@pytest.mark.parametrize(("limit", "sheet"), [("MOST_BILLS", "Bills"), ("MOST_EQUIPMENT", "Equip")])
def test_a_workbook_has_the_limits_of_a_project(balance_tool, monkeypatch, limit, sheet):
    monkeypatch.setattr(limits, limit, 19)  # it has 40 rows of each
    with pytest.raises(InputError, match=f"limit of 19 rows on ({sheet}|Bills)"):
        read_workbook(balance_tool)
    assert [each.kind for each in findings(balance_tool)] == ["unreadable"]


@pytest.mark.parametrize(
    ("block", "most"), [("wall", limits.MOST_EQUIPMENT), ("modification", limits.MOST_MEASURES)]
)
def test_so_has_a_survey(tmp_path, block, most):
    (tmp_path / "survey.toml").write_text(f"[[{block}]]\n" * (most + 1), encoding="utf-8")
    with pytest.raises(InputError, match=f"more than the limit of {most:,}"):
        survey(tmp_path / "survey.toml")
