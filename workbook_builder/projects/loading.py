"""Reads a project file."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

from calc_core.calculators import CALCULATORS, Measure, calculator_named
from calc_core.engine import Form
from calc_core.engine.plan import plan_for
from calc_core.entries import input_named, read_entries
from calc_core.errors import InputError, suggestion
from calc_core.plant.linked import linked
from calc_core.plant.load_balance import Equipment, Site
from calc_core.units import System
from workbook_builder.projects.project import Entered, MeasureEntry, Project, unused_name
from workbook_builder.text_files import read_toml, validated
from workbook_builder.version import PROJECT_FORMAT


class _ProjectFile(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    format: int = PROJECT_FORMAT
    units: System = "us"
    unfinished: bool = False
    site: dict[str, Any] = {}
    equipment: list[dict[str, Any]] = []
    measure: list[dict[str, Any]] = []


@dataclass
class LoadedProject:
    """A project, with the place in its files that each node's rows came from."""

    project: Project
    unfinished: bool = False
    places: dict[tuple[str, int], str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def load_project(path: Path) -> LoadedProject:
    """Check a project file's keys and kinds of value. Limits are left to the forms' own checks."""
    data = read_toml(path)
    if isinstance(data.get("format"), int) and data["format"] > PROJECT_FORMAT:
        raise InputError(f"{path} has format {data['format']}. Install a newer furnace to read it.")
    file = validated(_ProjectFile, data, path)
    if not (file.site or file.equipment or file.measure or "format" in data):
        raise InputError(f"{path} holds no project. `furnace init` writes one to start from.")
    return _Loader(path, file).load()


class _Loader:
    def __init__(self, path: Path, file: _ProjectFile) -> None:
        self.path = path
        self.file = file
        self.loaded = LoadedProject(Project(file.units), file.unfinished)
        self.problems: list[str] = []

    def load(self) -> LoadedProject:
        project = self.loaded.project
        project.site = self._entries(Site, self.file.site, ("site", 0), f"{self.path}: [site]")
        for row, given in enumerate(self.file.equipment):
            place = self._place("equipment", row, given.get("name"))
            project.equipment.append(self._entries(Equipment, given, ("equipment", row), place))
        for row, given in enumerate(self.file.measure):
            self._add_measure(row, dict(given))
        self._name_measures()
        if self.problems:
            raise InputError("\n".join(self.problems))
        return self.loaded

    def _place(self, section: str, row: int, name: object) -> str:
        return f"{self.path}: [[{section}]] {row + 1}" + (f" ({name})" if name else "")

    def _entries(
        self, form: type[Form], given: dict[str, Any], row: tuple[str, int], place: str
    ) -> Entered:
        plan = plan_for(form, self.file.units)
        entries: Entered = {}
        self.loaded.places[row] = place
        for key, value in given.items():
            try:
                input_named(plan, key)
                try:
                    entries |= read_entries(plan, {key: value})
                except InputError:
                    if not (self.file.unfinished and isinstance(value, str | bool)):
                        raise
                    entries[key] = value
            except InputError as problem:
                self.problems.append(f"{place}: {problem}")
        return entries

    def _add_measure(self, row: int, given: dict[str, Any]) -> None:
        place = self._place("measure", row, given.get("id"))
        try:
            calculator = _measure_named(given.pop("calculator", None))
        except InputError as problem:
            self.problems.append(f"{place}: {problem}")
            return
        entries = self._entries(linked(calculator), given, (f"m{row + 1}", 0), place)
        self.loaded.project.measures.append(MeasureEntry(calculator.key, entries))
        names = [str(each["name"]) for each in self.loaded.project.equipment if "name" in each]
        chosen = str(entries.get("equipment", ""))
        if chosen and chosen.upper() not in map(str.upper, names) and not self.file.unfinished:
            advice = suggestion(chosen, names) or "Add it as [[equipment]]."
            self.problems.append(f"{place}: there is no equipment {chosen!r}. {advice}")

    def _name_measures(self) -> None:
        taken: set[str] = set()
        measures = self.loaded.project.measures
        for name in (str(each.entries["id"]) for each in measures if "id" in each.entries):
            if unused_name(name, taken) != name:
                self.problems.append(f"{self.path}: two measures have the id {name!r}. Rename one.")
        for measure in measures:
            if "id" not in measure.entries:
                measure.entries["id"] = unused_name(CALCULATORS[measure.calculator].title, taken)


def _measure_named(name: object) -> type[Measure]:
    measures = [key for key, each in CALCULATORS.items() if issubclass(each, Measure)]
    if not isinstance(name, str):
        raise InputError(f'add calculator = "...", with one of: {", ".join(measures)}.')
    calculator = calculator_named(name)
    if not issubclass(calculator, Measure):
        raise InputError(f"{name} gives no savings. Run it with `furnace calc`, or the toolkit.")
    return calculator
