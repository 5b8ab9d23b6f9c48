"""Caches a file's parsed formulas, within a run and from one run to the next.

No value or verdict is cached: every audit recomputes the file, and runs Python beside it.
"""

import hashlib
import sys
from collections import deque
from functools import cache
from pathlib import Path

from calc_core.calculators import CALCULATORS
from workbook_builder.audit.formulas.file_method import FileMethod
from workbook_builder.audit.releases.editions import RECORD
from workbook_builder.audit.releases.plug_ins import record_path
from workbook_builder.audit.releases.source import source_hash
from workbook_builder.audit.shared_formulas import SharedFormulas
from workbook_builder.books.places import SlotId
from workbook_builder.files.cache import cached, keep
from workbook_builder.files.cells import Cell
from workbook_builder.reading.parts import FoundBook
from workbook_builder.recompute.program import Program
from workbook_builder.recompute.references import References

_CACHED_TYPES = (
    SharedFormulas,
    FileMethod,
    Program,
    References,
    Cell,
    SlotId,
)
_MOST_FORMULAS_KEPT = 60_000  # a larger workbook is one of a kind, and would hold much memory
_RECENT: deque[SharedFormulas] = deque(maxlen=4)
_UNSAVED_KEYS: dict[int, str] = {}
"""The cache key of each recent `SharedFormulas` that is not on disk yet, by its `id`."""


@cache
def _code_hash() -> str:
    """Hash the code of this program and its plug-ins, so that any change empties the cache."""
    modules = {each.__module__ for each in CALCULATORS.values()}
    others = (name for name in modules if not name.startswith("calc_core."))
    files = {Path(sys.modules[name].__file__ or "") for name in others}
    files |= {RECORD, *map(record_path, CALCULATORS)}
    contents = (file.read_bytes() for file in sorted(files) if file.is_file())
    return source_hash() + hashlib.sha256(b"\0".join(contents)).hexdigest()


def _cache_key(found: FoundBook) -> str:
    """Return the key to look the file up by. What is found is still compared with it in full."""
    typed, digest = set(found.inputs.values()), hashlib.sha256(str(found.grid.sheets).encode())
    for cell, text in found.grid.formulas.items():
        if cell not in typed:
            digest.update(text.encode())
    return _code_hash() + digest.hexdigest()


def formulas_of(found: FoundBook) -> SharedFormulas:
    """Return the file's parsed formulas: from memory, from the disk cache, or parsed afresh."""
    if len(found.grid.formulas) > _MOST_FORMULAS_KEPT:
        return SharedFormulas(found, identity=())
    identity = SharedFormulas.identity_of(found)
    formulas = next((each for each in _RECENT if each.fits(found, identity)), None)
    if formulas is not None:
        _RECENT.remove(formulas)
    else:
        key = _cache_key(found)
        formulas = cached(key, _CACHED_TYPES)
        if formulas is None or not formulas.fits(found, identity):
            formulas = SharedFormulas(found, identity)
            _UNSAVED_KEYS[id(formulas)] = key
        else:
            _UNSAVED_KEYS.pop(id(formulas), None)
    _RECENT.appendleft(formulas)
    return formulas


def remember(formulas: SharedFormulas) -> None:
    """Save parsed formulas for later runs, since many files come from the same blank workbook."""
    if key := _UNSAVED_KEYS.pop(id(formulas), None):
        keep(key, formulas)
