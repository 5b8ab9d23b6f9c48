"""Writes the report."""

import base64
from os import PathLike
from pathlib import Path
from typing import Any

import jinja2

from calc_core.calculators import CALCULATORS
from calc_core.engine.plan import plan_for
from calc_core.errors import InputError
from calc_core.plant.totals import totals_of
from calc_core.results import Message, result_of
from calc_core.uncertainty import DRAWS, Sensitivity, sensitivity
from calc_core.units import ANNUAL_ENERGY
from workbook_builder.books.book import savings_book
from workbook_builder.files import sealed_page, write_files
from workbook_builder.projects.checking import checked_messages
from workbook_builder.projects.example import DUTY
from workbook_builder.projects.loading import load_project
from workbook_builder.projects.project import Project
from workbook_builder.reports.sankey import sankey_html
from workbook_builder.resources import template
from workbook_builder.theme import Theme, load_theme
from workbook_builder.version import __version__


def report(
    source: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    *,
    theme: str | PathLike[str] | None = None,
    force: bool = False,
) -> Path:
    """Write one HTML page, which needs no network, with the summary, a Sankey diagram and ranges.

    Args:
        source: A project file, or a filled-in workbook, which is audited too.
        output: The page. By default, `source` with the ending .html.
        theme: A theme file.
        force: Replace a page that someone has edited.

    Raises:
        InputError: The source is unusable, or the page cannot be written.
    """
    path, look = Path(source), load_theme(None if theme is None else Path(theme))
    opened = _of_project(path, look) if path.suffix.lower() == ".toml" else _of_workbook(path, look)
    target = path.with_suffix(".html") if output is None else Path(output)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"The report {target} must be named .html.")
    write_files({target: sealed_page(_page(path, look, *opened).encode())}, force=force)
    return target


def _of_project(path: Path, theme: Theme) -> tuple[Project, list[Message], int | None]:
    loaded = load_project(path)
    loaded.fill_in_terms(theme.terms_in(loaded.project.units))
    return loaded.project, checked_messages(loaded, savings_book(loaded.project)), None


def _of_workbook(path: Path, theme: Theme) -> tuple[Project, list[Message], int | None]:
    from workbook_builder.audit.auditor import Options  # slow to import
    from workbook_builder.audit.batches import accepted, audit_files
    from workbook_builder.read_back import Opened
    from workbook_builder.reading.soundness import require_all_parts

    (outcome,) = audit_files([path], Options(judge_entries=False))
    subject = accepted(outcome)
    if subject.found.kind == "toolkit":
        raise InputError(f"{path} is a toolkit, which has no site. Give a project or its workbook.")
    require_all_parts(subject.found)
    opened = Opened.of(subject.found, subject.typed)
    project = opened.recovered.project
    if subject.found.kind == "balance":
        project.terms = theme.terms_in(project.units)
    return project, opened.reading().messages, len(subject.audit().findings)


def _page(
    path: Path, theme: Theme, project: Project, messages: list[Message], findings: int | None
) -> str:
    book = savings_book(project)

    def values(node: str, row: int = 0) -> dict[str, Any]:
        return result_of(book.evaluation, node, "", {}, row).values

    measures = []
    for row, measure in enumerate(project.measures):
        if book.evaluation.value(f"m{row + 1}", "is:started"):
            own = values(f"m{row + 1}")
            sure = own["annual_savings"] is not None and _how_sure(project, row, own)
            title = CALCULATORS[measure.calculator].title
            measures.append(
                values("economics", row) | values("results", row) | {"sure": sure, "title": title}
            )
    pages = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    pages.filters["figure"] = lambda value, form=",.0f": "" if value is None else f"{value:z{form}}"
    kind = "png" if (theme.logo or b"").startswith(b"\x89PNG") else "jpeg"
    return pages.from_string(template("report.html").read_text(encoding="utf-8")).render(
        theme=theme,
        logo=theme.logo and f"data:image/{kind};base64,{base64.b64encode(theme.logo).decode()}",
        source=path.name,
        version=__version__,
        unit=ANNUAL_ENERGY.spelling(project.units).label,
        site=values("site"),
        application=values("application"),
        totals=totals_of(book.evaluation),
        measures=measures,
        messages=[each.text.replace(str(path), path.name) for each in messages],
        findings=findings,
        draws=DRAWS,
        sankey=sankey_html(book.evaluation, theme.colors),
    )


def _how_sure(project: Project, row: int, in_force: dict[str, Any]) -> Sensitivity:
    measure = project.measures[row]
    inputs = plan_for(CALCULATORS[measure.calculator], project.units).fields
    entries = {key: value for key, value in measure.entries.items() if key in inputs}
    duty = {key: in_force[key] for key in DUTY}
    duty["load_factor"] = min(1.0, duty["load_factor"])  # balancing may leave it a hair above
    return sensitivity(measure.calculator, entries | duty, units=project.units)
