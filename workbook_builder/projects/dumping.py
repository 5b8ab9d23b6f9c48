"""Writes a project as the text of a project file."""

from typing import Any

import tomlkit

from workbook_builder.projects.project import Entered, Project
from workbook_builder.version import PROJECT_FORMAT


def project_text(project: Project, *, unfinished: bool) -> str:
    data: dict[str, Any] = {"format": PROJECT_FORMAT, "units": project.units}
    if unfinished:
        data["unfinished"] = True
    data["site"] = _plain(project.site)
    lists = {
        "equipment": [_plain(row) for row in project.equipment],
        "measure": [{"calculator": m.calculator} | _plain(m.entries) for m in project.measures],
    }
    return tomlkit.dumps(data | {key: rows for key, rows in lists.items() if rows})


def _plain(entries: Entered) -> dict[str, object]:
    def plain(value: object) -> object:
        if isinstance(value, float):
            return int(value) if value.is_integer() and abs(value) < 1e15 else value
        return value if isinstance(value, int) else str(value)

    return {key: plain(value) for key, value in entries.items()}
