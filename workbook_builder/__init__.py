"""Builds, reads and audits the workbooks.

The names exported here are the public interface. The modules behind them are internal, and are
imported on first use because some are slow to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from workbook_builder.version import __version__

if TYPE_CHECKING:
    from workbook_builder.audit.findings import Audit, FileAudit, Finding
    from workbook_builder.bills import Bills, read_bills
    from workbook_builder.building import Build, build, init_project
    from workbook_builder.comparing import Change, diff
    from workbook_builder.portfolio import Rollup, rollup
    from workbook_builder.read_back import Reading, read_workbook
    from workbook_builder.reports.page import report
    from workbook_builder.upgrading import ResultChange, Upgrade, upgrade
    from workbook_builder.verifying import verify

__all__ = [
    "Audit",
    "Bills",
    "Build",
    "Change",
    "FileAudit",
    "Finding",
    "Reading",
    "ResultChange",
    "Rollup",
    "Upgrade",
    "__version__",
    "build",
    "diff",
    "init_project",
    "read_bills",
    "read_workbook",
    "report",
    "rollup",
    "upgrade",
    "verify",
]

_MODULES = {
    "audit.findings": ("Audit", "FileAudit", "Finding"),
    "bills": ("Bills", "read_bills"),
    "building": ("Build", "build", "init_project"),
    "comparing": ("Change", "diff"),
    "portfolio": ("Rollup", "rollup"),
    "reports.page": ("report",),
    "read_back": ("Reading", "read_workbook"),
    "upgrading": ("ResultChange", "Upgrade", "upgrade"),
    "verifying": ("verify",),
}


def __getattr__(name: str) -> object:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
