"""Runs and prints an audit."""

from typing import Any

import workbook_builder as api
from workbook_builder.cli.output import FAILED, UNUSABLE, print_json, progress_shown
from workbook_builder.files.folders import Paths

_FINDINGS_SHOWN = 25


def _with_place(finding: "api.Finding") -> str:
    place = "!".join(filter(None, (finding.sheet, finding.cell)))
    return f"{place}{': ' * bool(place)}{finding.message}"


def print_audit(audit: "api.Audit") -> None:
    for file in audit.files:
        found = "1 finding" if len(file.findings) == 1 else f"{len(file.findings)} findings"
        counts = f"{file.cells_checked:,} formula cells checked, {found}"
        print(f"{'PASS' if file.ok else 'FAIL'} {file.path}: {counts}")
        if file.ok and file.verdict:  # a file that fails cannot be trusted for its own verdict
            print(f"  verdict: {file.verdict}")
            for blocker in file.blockers:
                print(f"    {blocker}")
        for each in file.findings[:_FINDINGS_SHOWN]:
            print(f"  [{each.kind}] {_with_place(each)}")
        if len(file.findings) > _FINDINGS_SHOWN:
            print(f"  and {len(file.findings) - _FINDINGS_SHOWN} more: use --json or --report.")
        for each in file.notes:
            print(f"  note: {_with_place(each)}")
    if len(audit.files) > 2:
        passed, ready = (sum(f.ok for f in audit.files), sum(f.ready for f in audit.files))
        print(f"{passed} of {len(audit.files)} files pass. Applications ready to submit: {ready}.")


def verify_and_show(paths: Paths, as_json: bool, **options: Any) -> int:
    """Audit the files, print the outcome, and return the exit status."""
    with progress_shown("Verified") as progress:
        audit = api.verify(paths, progress=progress, **options)
    if as_json:
        print_json(audit.to_dict())
    else:
        print_audit(audit)
    none_read = all(any(f.kind == "unreadable" for f in file.findings) for file in audit.files)
    return 0 if audit.ok else UNUSABLE if none_read else FAILED
