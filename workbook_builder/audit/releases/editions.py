"""The record of each release's methods, by which its workbooks are audited ever after.

`released.json` lists the fingerprints of each version, so that a file's version is found without
unpacking any record.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product, takewhile
from pathlib import Path
from typing import Any

from calc_core.authoring.goals import Goal
from calc_core.calculators import calculator_named
from calc_core.engine.errors import InputError
from calc_core.engine.plan import plan_for
from calc_core.engine.units import SYSTEMS, System
from workbook_builder.audit.display.wording import (
    FREE_TEXT,
    SLOT_PREFIX,
    ExpectedCell,
    ExpectedLabels,
    expected_labels_of_layout,
)
from workbook_builder.audit.releases.part_method import PartMethod
from workbook_builder.audit.releases.plug_ins import add_record, is_plug_in, key_of, records_of
from workbook_builder.audit.releases.samples import sample_book
from workbook_builder.audit.releases.source import source_hash
from workbook_builder.books.kinds import KINDS, KindName
from workbook_builder.books.method import method_of
from workbook_builder.books.parts import forms_by_kind
from workbook_builder.books.places import CONSTANTS, LOOKUP
from workbook_builder.files.packed_json import packed, unpacked
from workbook_builder.files.safe import write_files
from workbook_builder.version import __version__

RECORD = Path(__file__).with_name("released.json")


@dataclass(frozen=True)
class Edition:
    """The methods of one release in one unit system or, with no version, today's."""

    units: System
    version: str | None = None
    plug_ins: tuple[tuple[str, int], ...] = ()
    """The kind of each plug-in that is taken from its own records, and which of them it is.

    Any other plug-in is taken as it is today.
    """

    def _uses_todays_form(self, kind: str) -> bool:
        return kind in forms_by_kind() and (self.version is None or is_plug_in(kind))

    def _version_with(self, kind: str) -> str | None:
        """Return the release whose record has this part, or None if today's form must be traced.

        While the code is as it was when it was recorded, the record is the same, and quicker.
        """
        if not self._uses_todays_form(kind):
            return self.version
        is_recorded = versions().get(__version__, {}).get("source") == source_hash()
        return __version__ if is_recorded and not is_plug_in(kind) else None

    def _of_plug_in(self, kind: str, section: str) -> dict[str, Any]:
        number = dict(self.plug_ins).get(kind)
        return {} if number is None else records_of(key_of(kind))[number][self.units][section]

    def fingerprint(self, kind: str) -> str | None:
        if data := self._of_plug_in(kind, "methods").get(kind):
            return str(data["fingerprint"])
        if version := self._version_with(kind):
            listed: dict[str, str] = versions()[version]["fingerprints"]
            return listed.get(f"{kind} {self.units}")
        form = forms_by_kind().get(kind)
        return method_of(plan_for(form, self.units)).fingerprint if form else None

    def method(self, kind: str) -> PartMethod | None:
        if data := self._of_plug_in(kind, "methods").get(kind):
            return PartMethod.from_data(data)
        if version := self._version_with(kind):
            return _recorded_method(_path(version, self.units, "methods"), kind)
        form = forms_by_kind().get(kind)
        return _traced_method(plan_for(form, self.units)) if form else None

    def looks(self, book: KindName, kinds: frozenset[str]) -> ExpectedLabels:
        """How these kinds of part were worded and formatted."""
        recorded = dict(self.plug_ins).keys()
        if self.version is None:
            found = _todays_looks(book, self.units, kinds.difference(recorded))
        else:
            found = _looks_in(self.recorded("looks"), book, kinds)
            if others := frozenset(filter(is_plug_in, kinds - recorded)):
                found = _with_plug_ins(found, _todays_looks(book, self.units, others), others)
        for kind in recorded:
            own = _looks_in(self._of_plug_in(kind, "looks"), book, kinds)
            found = _with_plug_ins(found, own, frozenset([kind]))
        return found

    def with_plug_ins(self, claims: Mapping[str, str]) -> list["Edition"]:
        """Return this edition with each choice of plug-in methods that has these fingerprints."""
        choices = []
        for kind in sorted(filter(is_plug_in, claims)):
            numbers = reversed(range(len(records_of(key_of(kind)))))
            matching = [
                option
                for option in (*(((kind, number),) for number in numbers), ())
                if replace(self, plug_ins=option).fingerprint(kind) == claims[kind]
            ]
            choices.append(matching or [()])
        return [replace(self, plug_ins=sum(choice, ())) for choice in product(*choices)]

    def recorded(self, section: str) -> Mapping[str, Any]:
        return _unpacked(_path(self.version, self.units, section)) if self.version else {}


def _looks_in(record: Mapping[str, Any], book: KindName, kinds: frozenset[str]) -> ExpectedLabels:
    return {
        kind: {key: [ExpectedCell(*item) for item in items] for key, items in lines.items()}
        for kind in (*kinds, FREE_TEXT)
        if (lines := record.get(f"{book} {kind}"))
    }


def _with_plug_ins(
    core: ExpectedLabels, theirs: ExpectedLabels, kinds: frozenset[str]
) -> ExpectedLabels:
    """Add the wording of plug-ins' pages, and of the constants and tables that only they use."""
    looks = dict(core)
    for kind, lines in theirs.items():
        if kind in kinds:
            looks[kind] = lines
        elif kind == FREE_TEXT:
            looks[kind] = {"": [*core.get(kind, {}).get("", ()), *lines[""]]}
        elif kind.startswith((CONSTANTS, LOOKUP)):
            looks[kind] = lines | core.get(kind, {})
    return looks


def _todays_looks(book: KindName, units: System, kinds: frozenset[str]) -> ExpectedLabels:
    from workbook_builder.writing.layout.sheets import sheets_of  # slow to import

    looks = expected_labels_of_layout(sheets_of(sample_book(book, units, kinds)))
    if "contents" in looks:
        looks["contents"][""] = _without_first_measure(looks["contents"][""])
    return looks


def _without_first_measure(cells: Sequence[ExpectedCell]) -> list[ExpectedCell]:
    """Leave out the wording of the Start sheet's first measure, which is each workbook's own."""
    headings = {goal.heading for goal in Goal}
    above = list(takewhile(lambda cell: cell.text not in headings, cells))
    return above + [cell for cell in cells[len(above) :] if cell.text.startswith(SLOT_PREFIX)]


def editions(units: System) -> list[Edition]:
    """Return today's edition, followed by each release's, newest first."""
    return [Edition(units), *(Edition(units, version) for version in reversed(versions()))]


def versions() -> dict[str, dict[str, Any]]:
    """Return each release, oldest first, with whether it is `final` and its `fingerprints`.

    `source` is the hash of the last code that was found to have just these methods.
    """
    return _listed(RECORD)


@cache
def _listed(path: Path) -> dict[str, dict[str, Any]]:
    listed: dict[str, dict[str, Any]] = json.loads(path.read_text(encoding="utf-8"))
    return listed


def _path(version: str, units: System, section: str) -> Path:
    return RECORD.with_name("records") / f"{version}-{units}-{section}.json.xz"


@cache
def _unpacked(path: Path) -> Mapping[str, Any]:
    return unpacked(path.read_bytes())


@cache
def _recorded_method(path: Path, kind: str) -> PartMethod | None:
    data = _unpacked(path).get(kind)
    return PartMethod.from_data(data) if data else None


_traced_method = cache(PartMethod.of)


def released() -> dict[str, dict[str, str]]:
    """Return the version that first had each fingerprint, by kind of part and unit system."""
    first: dict[str, dict[str, str]] = {}
    for version, listed in versions().items():
        for key, fingerprint in listed["fingerprints"].items():
            first.setdefault(key, {}).setdefault(fingerprint, version)
    return first


def released_in(kind: str, units: str, fingerprint: str | None) -> str | None:
    return released().get(f"{kind} {units}", {}).get(fingerprint or "")


def _todays_record(units: System, plug_in: str | None = None) -> dict[str, dict[str, Any]]:
    """Describe the core's parts as they are today, or those of the plug-in with this key."""
    methods = {
        kind: PartMethod.of(plan_for(form, units)).to_data()
        for kind, form in forms_by_kind().items()
        if (key_of(kind) if is_plug_in(kind) else None) == plug_in
    }
    looks = {
        f"{book} {kind}": lines
        for book in KINDS
        if not methods.keys().isdisjoint(KINDS[book].forms())
        for kind, lines in _todays_looks(book, units, frozenset(methods)).items()
        if not plug_in or kind in methods or kind.startswith((CONSTANTS, LOOKUP, FREE_TEXT))
    }
    record: dict[str, dict[str, Any]] = json.loads(json.dumps({"methods": methods, "looks": looks}))
    return record


def unrecorded() -> dict[str, str]:
    """Return what differs from the record of today's version, each with any fingerprint."""
    return _differences({units: _todays_record(units) for units in SYSTEMS})


def _differences(records: dict[System, dict[str, dict[str, Any]]]) -> dict[str, str]:
    changed = {}
    for units, record in records.items():
        before = Edition(units, __version__ if __version__ in versions() else None)
        for section, now in record.items():
            then = before.recorded(section)
            for kind in (kind for kind in sorted({*now, *then}) if now.get(kind) != then.get(kind)):
                changed[f"{kind} {units}"] = record["methods"].get(kind, {}).get("fingerprint", "")
    return changed


def record_plug_in(key: str) -> bool:
    """Add a plug-in's method, as today's core makes it, to its records. Say whether it is new.

    Raises:
        InputError: No installed plug-in has a calculator with this key.
    """
    calculator_named(key)
    if not any(is_plug_in(kind) and key_of(kind) == key for kind in forms_by_kind()):
        raise InputError(f"{key} is not a plug-in's calculator, so each release records it.")
    return add_record(key, {units: _todays_record(units, key) for units in SYSTEMS})


def record_release(*, final: bool = False) -> int:
    """Record today's methods, and say how many parts differ from this version's last record.

    Raises:
        InputError: They differ, and this version is final.
    """
    records = {units: _todays_record(units) for units in SYSTEMS}
    changed, was_final = _differences(records), versions().get(__version__, {}).get("final", False)
    if changed and was_final:
        raise InputError(
            f"Version {__version__} is released, and its workbooks are audited by its record. "
            f"{next(iter(changed))} has changed since. Raise the version in "
            "workbook_builder/version.py, and run this again."
        )
    fingerprints = {
        f"{kind} {units}": method["fingerprint"]
        for units, record in records.items()
        for kind, method in record["methods"].items()
    }
    entry = {
        "final": final or was_final,
        "source": source_hash(),
        "fingerprints": dict(sorted(fingerprints.items())),
    }
    files = {RECORD: (json.dumps(versions() | {__version__: entry}, indent=1) + "\n").encode()}
    for units, record in records.items() if changed else ():
        for section, data in record.items():
            files[_path(__version__, units, section)] = packed(data)
    write_files(files, force=True)
    _listed.cache_clear()
    _unpacked.cache_clear()
    _recorded_method.cache_clear()
    return len(changed)
