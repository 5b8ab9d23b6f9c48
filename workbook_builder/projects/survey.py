"""Reads a survey from its TOML file or from MEASUR's export."""

from pathlib import Path
from typing import Any

from calc_core.engine.entries import convert_entries, known_system, read_entries
from calc_core.engine.errors import InputError, suggestion
from calc_core.engine.model import Entered, Entries
from calc_core.engine.plan import plan_for
from calc_core.engine.units import System
from calc_core.plant.survey.furnace import FURNACE, MODIFICATIONS
from calc_core.plant.survey.totals import FORMS
from workbook_builder.files.templates import template
from workbook_builder.files.text import read_toml
from workbook_builder.importing.limits import check_survey
from workbook_builder.importing.measur.export import read_export
from workbook_builder.projects.project import LoadedProject, Project

_SECTIONS = {
    "charge": "survey_charges",
    "wall": "survey_walls",
    "extended_surface": "survey_extended_surfaces",
    "opening": "survey_openings",
    "fixture": "survey_fixtures",
    "cooling": "survey_cooling",
    "air_cooling": "survey_air_cooling",
    "atmosphere": "survey_atmospheres",
    "leak": "survey_leaks",
    "other": "survey_other_losses",
}
_KEYS = ("units", "furnace", *_SECTIONS, "modification")


def survey_in(units: System, survey: Project) -> Project:
    parts = {
        node: [convert_entries(FORMS[node], row, survey.units, units) for row in rows]
        for node, rows in survey.parts.items()
        if node in FORMS
    }
    return Project(units, parts=parts)


def example_survey(units: System) -> Entries:
    return survey_in(units, read_survey_file(template("survey.toml")).project).parts


def read_measur_file(path: Path, assessment: str | None = None) -> LoadedProject:
    """Read a MEASUR export. Nobody can edit one, so its faults show in the workbook instead."""
    export = read_export(path, assessment)
    _check_size(path, export.parts)
    project = survey_in(export.units, Project("us", parts=export.parts))
    loaded = LoadedProject(project, unfinished=True)
    loaded.warnings = [f"{path}: {remark}" for remark in export.remarks]
    for node, rows in project.parts.items():
        for number, row in enumerate(rows):
            names = [f'"{row[key]}"' for key in ("name", "modification") if key in row]
            loaded.places[node, number] = f"{path}: {FORMS[node].title} {' in '.join(names)}"
    return loaded


def _check_size(path: Path, parts: Entries) -> None:
    losses = sum(len(parts.get(node, ())) for node in _SECTIONS.values())
    check_survey(path, len(parts.get(MODIFICATIONS, ())), losses)


def read_survey_file(path: Path) -> LoadedProject:
    """Check a survey's keys and kinds of value. Limits are left to the forms' own checks."""
    data = read_toml(path)
    if not data.keys() & set(_KEYS[1:]):
        raise InputError(f"{path} holds no survey. `furnace init --survey` writes an example.")
    try:
        units = known_system(str(data.get("units", "us")).strip().lower())
    except InputError as problem:
        raise InputError(f"{path}: {problem}") from None
    return _Loader(path, units).load(data)


class _Loader:
    def __init__(self, path: Path, units: System) -> None:
        self.path = path
        self.loaded = LoadedProject(Project(units))
        self.problems: list[str] = []

    def load(self, data: dict[str, Any]) -> LoadedProject:
        for key in (key for key in data if key not in _KEYS):
            self.problems.append(f"{self.path}: there is no key {key!r}. {suggestion(key, _KEYS)}")
        if isinstance(furnace := data.get("furnace", {}), dict):
            self._add(FURNACE, furnace, "[furnace]")
        else:
            self.problems.append(f"{self.path}: give one furnace, headed [furnace].")
        self._add_losses(data, "", {})
        for place, given in self._listed(data, "modification", ""):
            own = {key: value for key, value in given.items() if key not in _SECTIONS}
            name = self._add(MODIFICATIONS, own, place).get("name")
            if name is None:
                self.problems.append(f'{self.path}: {place}: name is missing. Add name = "...".')
            self._add_losses(given, f"{place}, ", {"modification": name})
        _check_size(self.path, self.loaded.project.parts)
        if self.problems:
            raise InputError("\n".join(self.problems))
        return self.loaded

    def _add_losses(self, data: dict[str, Any], within: str, shared: dict[str, Any]) -> None:
        for section, node in _SECTIONS.items():
            for place, given in self._listed(data, section, within):
                if shared and "modification" in given:
                    self.problems.append(f"{self.path}: {place}: remove its modification key.")
                self._add(node, given | shared, place)

    def _listed(
        self, data: dict[str, Any], section: str, within: str
    ) -> list[tuple[str, dict[str, Any]]]:
        """List each entry of a section together with its place in the file."""
        head = f"[[modification.{section}]]" if within else f"[[{section}]]"
        entries = data.get(section, [])
        if not (isinstance(entries, list) and all(isinstance(each, dict) for each in entries)):
            self.problems.append(f"{self.path}: {within}head each {section} with {head}.")
            return []
        return [
            (f"{within}{head} {number}" + (f" ({each['name']})" if "name" in each else ""), each)
            for number, each in enumerate(entries, 1)
        ]

    def _add(self, node: str, given: dict[str, Any], place: str) -> Entered:
        project, entries = self.loaded.project, Entered()
        plan, rows = plan_for(FORMS[node], project.units), project.parts.setdefault(node, [])
        for key, value in given.items():
            try:
                entries |= read_entries(plan, {key: value})
            except InputError as problem:
                self.problems.append(f"{self.path}: {place}: {problem}")
        self.loaded.places[node, len(rows)] = f"{self.path}: {place}"
        rows.append(entries)
        return entries
