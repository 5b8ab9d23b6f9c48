"""Tells whether this program's code is just as it was at some earlier time."""

import hashlib
import os
from functools import cache
from pathlib import Path

import calc_core

_PACKAGES = (Path(calc_core.__file__).parent, Path(__file__).parents[2])


@cache
def source_hash() -> str:
    """Hash the code of both packages, whatever its line endings."""
    digest = hashlib.sha256()
    for package in _PACKAGES:
        for folder, subfolders, names in os.walk(package):
            subfolders[:] = sorted(set(subfolders) - {"__pycache__"})
            for name in sorted(name for name in names if name.endswith(".py")):
                with open(f"{folder}/{name}", "rb", buffering=0) as file:  # noqa: PTH123, quicker
                    digest.update(name.encode() + b"\0" + file.read().replace(b"\r", b"") + b"\0")
    return digest.hexdigest()
