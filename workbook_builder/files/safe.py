"""Reads and writes files so that a failure gives a plain message and loses nothing."""

import hashlib
import io
import os
import re
import signal
import tempfile
import threading
import traceback
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from calc_core.engine.errors import InputError

SEAL = "sha256:" + "0" * 64
"""The placeholder in a workbook's properties that `sealed` replaces by the hash of its parts."""
_ANY_SEAL = re.compile(rb"sha256:\w{64}")
_PROPERTIES = "docProps/custom.xml"
_LARGEST = 200_000_000
_REFUSAL: ContextVar[tuple[Path, str] | None] = ContextVar("refusal", default=None)
_UNDECODED = re.compile("[\ud800-\udfff]")
LACK_OF_MEMORY = "there is not enough memory. Close other programs, or use a larger computer."


def legible(text: str) -> str:
    """Return text that can be written as UTF-8, though it holds a file's name that is not.

    Python keeps each such byte as a surrogate, which is read here as a Western letter.
    """

    def letter(found: re.Match[str]) -> str:
        return bytes([ord(found[0]) & 0xFF]).decode("cp1252", "replace")

    return text if text.isascii() else _UNDECODED.sub(letter, text)


@contextmanager
def refusing(path: Path, reason: str) -> Iterator[None]:
    """Make reading one file fail within a block, for a `reason` that follows its name."""
    token = _REFUSAL.set((path, reason))
    try:
        yield
    finally:
        _REFUSAL.reset(token)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Give a temporary folder that is removed afterwards, and say so if it cannot be written."""
    try:
        with tempfile.TemporaryDirectory(prefix="furnace", ignore_cleanup_errors=True) as name:
            yield Path(name)
    except Exception as problem:
        cause = problem.args[0] if problem.args else None  # XlsxWriter wraps it in its own
        if not isinstance(failure := cause if isinstance(cause, OSError) else problem, OSError):
            raise
        traceback.clear_frames(failure.__traceback__)  # which closes a half-written zip file
        raise InputError(
            f"The folder for temporary files cannot be written: {failure.strerror}. "
            "Make room on its disk, or name another folder in the variable TMPDIR."
        ) from None


def read_bytes(path: Path, largest: int) -> bytes:
    """Read a file of at most `largest` bytes, or raise an `InputError` that says what is wrong."""
    if (refusal := _REFUSAL.get()) and refusal[0] == path:
        raise InputError(f"{path} {refusal[1]}")
    try:
        if path.is_dir():
            os.scandir(path).close()  # one that cannot be listed is reported as unreadable
            raise InputError(f"{path} is a folder. Name a file in it.")
        with path.open("rb") as file:
            data = file.read(largest + 1)
    except FileNotFoundError:
        if path.is_symlink():
            raise InputError(f"{path} is a broken link. Mend it, or delete it.") from None
        raise InputError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as problem:
        advice = "Check its name, and that you may open it."
        raise InputError(f"{path} cannot be read: {problem.strerror}. {advice}") from None
    if len(data) > largest:
        raise InputError(f"{path} is larger than the limit of {largest // 1_000_000} MB.")
    return data


def _seal_of(parts: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for name in sorted(parts.keys() - {_PROPERTIES}):
        digest.update(name.encode())
        digest.update(parts[name])
    return f"sha256:{digest.hexdigest()}"


def parts_of(data: bytes) -> dict[str, bytes]:
    """Unzip a workbook into the bytes of each part, by name."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def sealed(parts: dict[str, bytes]) -> bytes:
    """Zip a workbook with its own hash in it, so that a later build can tell if it was edited."""
    parts[_PROPERTIES] = parts[_PROPERTIES].replace(SEAL.encode(), _seal_of(parts).encode())
    return _zipped(parts)


def unsealed(parts: dict[str, bytes]) -> bytes:
    """Zip a workbook without a hash, so that no command overwrites the work in it unasked."""
    return _zipped(parts | {_PROPERTIES: _ANY_SEAL.sub(b"none", parts[_PROPERTIES])})


def _zipped(parts: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0  # the same bytes on every platform
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=3)
    return packed.getvalue()


def sealed_page(html: bytes) -> bytes:
    """Add a web page's hash as its last line, so that a later run can tell if it was edited."""
    return html + f"\n<!-- {_seal_of({'': html})} -->".encode()


def _title_if_untouched(data: bytes) -> bytes | None:
    """Return the title of a sealed output, or None if it is edited or is not one of ours."""
    if not data.startswith(b"PK"):
        return b"page" if data == sealed_page(data.rpartition(b"\n")[0]) else None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST:
                return None
        parts = parts_of(data)
        seal = _ANY_SEAL.search(parts[_PROPERTIES])
        title = re.search(rb"<dc:title>.*</dc:title>", parts["docProps/core.xml"])
    except Exception:  # whatever it is, no command left it so
        return None
    return title[0] if title and seal and seal[0].decode() == _seal_of(parts) else None


def is_as_built(path: Path, replacement: bytes | None = None) -> bool:
    """Tell whether a file is an untouched output, and of the same kind as any `replacement`."""
    try:
        title = _title_if_untouched(read_bytes(path, _LARGEST))
    except InputError:
        return False
    return title is not None and (replacement is None or title == _title_if_untouched(replacement))


def check_writable(path: Path, *, force: bool, replacement: bytes | None = None) -> None:
    """Refuse a file that is open elsewhere and, without `force`, one that holds someone's work."""
    try:
        _check_writable(path, force, replacement)
    except OSError as problem:
        raise _unwritable(path, problem) from None


def _unwritable(path: Path, problem: OSError) -> InputError:
    advice = "Write somewhere else with -o."
    return InputError(f"{path} cannot be written: {problem.strerror}. {advice}")


def _check_writable(path: Path, force: bool, replacement: bytes | None) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Name a file to write.")
    for lock in (f"~${path.name}", f"~${path.name[2:]}", f".~lock.{path.name}#"):
        if os.path.exists(path.with_name(lock)):  # noqa: PTH110 (its name may be too long)
            raise InputError(
                f"{path} is open in a spreadsheet program. Close it and try again. "
                f"If it is not open, delete {path.with_name(lock)}."
            )
    if not path.exists():
        return
    if not path.stat().st_mode & 0o222:
        raise InputError(f"{path} is read-only. Make it writable, or write somewhere else.")
    try:
        path.open("r+b").close()
    except OSError:
        raise InputError(f"{path} is locked. Close it, or write somewhere else.") from None
    if not force and not is_as_built(path, replacement):
        what = "already exists"
        if path.suffix.lower() == ".xlsx":
            what += (
                ", and is an upgrade, another kind of file, or has been edited since it was built"
            )
        raise InputError(
            f"{path} {what}. Write somewhere else with -o, or replace it with --force."
        )


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold a Ctrl-C back until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    previous = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if caught:
        signal.raise_signal(signal.SIGINT)


def write_files(contents: Mapping[Path, bytes], *, force: bool = False) -> None:
    """Write all the files whole, or none. Every command writes through this."""
    staged = {path: path.parent / f".furnace.{os.urandom(8).hex()}.tmp" for path in contents}
    written = []
    with _uninterrupted():
        try:
            for path, data in contents.items():
                check_writable(path, force=force, replacement=data)
            for path, data in contents.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                with staged[path].open("wb") as file:
                    written.append(staged[path])
                    file.write(data)
            for path in contents:
                staged[path].replace(path)
        except OSError as problem:
            raise _unwritable(path, problem) from None
        finally:
            for leftover in written:
                leftover.unlink(missing_ok=True)
