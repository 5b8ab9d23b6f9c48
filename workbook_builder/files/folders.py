"""Finds the workbooks in folders, and works through them on all cores."""

# Path.is_dir and its like raise for a name that is too long or forbidden, and os.path does not.
# ruff: noqa: PTH110, PTH112, PTH114

import gc
import glob
import os
import zipfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypeVar

from calc_core.engine.errors import InputError
from workbook_builder.files.safe import refusing

Paths: TypeAlias = str | PathLike[str] | Iterable[str | PathLike[str]]
Progress: TypeAlias = Callable[[int, int], None]
"""A function that is called with the number of files done and the number in all."""
Outcome = TypeVar("Outcome")

_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")  # the last three get a refusal, not silence
_FILES_PER_BATCH = 25
_WORTH_A_PROCESS = 8
LARGE_FILE, _LARGE_UNPACKED = 2_000_000, 20_000_000  # about twice the blank workbook
_BATCHES_AHEAD = 4  # for each process, since outcomes wait in memory for those before them
_STOPPED = (
    "was not finished: the process that worked on it was stopped, perhaps for lack of memory. "
    "Try this file by itself."
)


def _is_pattern(path: Path) -> bool:
    text = str(path).removeprefix("\\\\?\\")  # how Windows marks a long path
    return ("*" in text or "?" in text) and not os.path.lexists(path)


def _matches(pattern: Path) -> list[Path]:
    """Expand * and ? as Windows does, where brackets are no wildcard. Skip Excel's lock files."""
    found = glob.glob(str(pattern).replace("[", "[[]"), recursive=True)  # noqa: PTH207
    return sorted(each for each in map(Path, found) if not each.name.startswith("~$"))


def one_match(path: Path) -> Path:
    """Return the one file or folder that a name with * or ? matches, or any other name as it is."""
    found = _matches(path) if _is_pattern(path) else [path]
    if not found:
        raise InputError(f"Nothing matches {path}. Check the name and the folder.")
    if len(found) > 1:
        raise InputError(f"{path} matches {found[0]} and {len(found) - 1} more. Name just one.")
    return found[0]


def _can_list(folder: Path) -> bool:
    try:
        os.scandir(folder).close()
    except OSError:
        return False
    return True


def _may_be_or_hold_a_workbook(path: Path) -> bool:
    """Judge what is no folder by its name. A broken link without a suffix may have led to one."""
    if path.name.startswith(("~$", ".")):
        return False
    if path.suffix.lower() in _SUFFIXES:
        return True
    return not os.path.exists(path) and not (path.suffix[1:].isalpha() and os.path.islink(path))


def _workbooks_among(paths: Iterable[Path]) -> list[Path]:
    """List the workbooks at or below these paths, following links, and each folder only once.

    A folder that cannot be read is listed too, so that it is reported as an unreadable file is.
    """
    found, seen, waiting = [], set(), deque(paths)
    while waiting:
        path = waiting.popleft()
        if not os.path.isdir(path):
            found += [path] if _may_be_or_hold_a_workbook(path) else []
        elif (real := os.path.realpath(path)) not in seen:
            seen.add(real)
            try:
                inside = sorted(path.iterdir())
            except OSError:
                found.append(path)
                continue
            # Links come last, so that a folder goes by its own name if it can.
            waiting.extendleft(each for each in inside if not os.path.islink(each))
            waiting.extend(each for each in inside if os.path.islink(each))
    return sorted(found)


def _unreadable_on_the_way(pattern: Path) -> list[Path]:
    """List the folders that a wildcard would have searched, had it been able to."""
    searched = (each.parent for each in (pattern, *pattern.parents) if _is_pattern(each))
    folders = (folder for each in searched for folder in _matches(each) if os.path.isdir(folder))
    return [folder for folder in folders if not _can_list(folder)]


def workbooks_in(paths: Paths) -> list[Path]:
    """List the files named, and the workbooks that match a wildcard or lie below a folder."""
    found: list[Path] = []
    for path in map(Path, [paths] if isinstance(paths, str | PathLike) else paths):
        if _is_pattern(path):
            matches = [*_matches(path), *_unreadable_on_the_way(path)]
            inside, lack = _workbooks_among(matches), "matches"
        elif os.path.isdir(path):
            inside, lack = _workbooks_among([path]), "holds"
        else:
            found += [] if path.name.startswith("~$") else [path]
            continue
        if not inside:
            raise InputError(f"{path} {lack} no workbook. Check the folder.")
        found += inside
    if not found:
        raise InputError("No workbook was named, only Excel's lock files. Name a file or a folder.")
    first_names = {os.path.realpath(path): path for path in reversed(found)}
    return [path for path in dict.fromkeys(found) if first_names[os.path.realpath(path)] == path]


def cores() -> int:
    """Return how many processors this process may use."""
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def _is_large(path: Path) -> bool:
    try:
        if not path.is_file():
            return False
        if path.stat().st_size > LARGE_FILE:
            return True
        with zipfile.ZipFile(path) as archive:
            return sum(entry.file_size for entry in archive.infolist()) > _LARGE_UNPACKED
    except Exception:  # whatever is wrong with it is reported when it is read
        return False


def _batches(paths: Sequence[Path], size: int) -> Iterator[range]:
    """Cut the files into runs of at most `size`. A large file is held in memory by itself."""
    start = 0
    for number, is_large in enumerate(map(_is_large, paths)):
        if number > start and (is_large or number - start == size):
            yield range(start, number)
            start = number
        if is_large:
            yield range(number, number + 1)
            start = number + 1
    if start < len(paths):
        yield range(start, len(paths))


def _work_on(
    work: Callable[[Sequence[Path]], list[Outcome]], paths: Sequence[Path], batch: range
) -> list[Outcome]:
    if batch.start:
        gc.collect()  # what is left of the last batch
    return work(paths[batch.start : batch.stop])


def _in_processes(
    work: Callable[[Sequence[Path]], list[Outcome]],
    paths: Sequence[Path],
    batches: Iterable[range],
    count: int,
) -> Iterator[list[Outcome]]:
    """Yield the outcomes in order. If a process dies, its files are tried again one by one."""
    from workbook_builder.files.workers import Workers  # slow to import

    waiting, position = deque(batches), 0
    done: dict[int, tuple[range, list[Outcome]]] = {}
    with closing(Workers(partial(_work_on, work, paths))) as workers:
        while position < len(paths):
            while waiting and workers.busy < count:
                if len(done) >= count * _BATCHES_AHEAD and waiting[0].start != position:
                    break
                workers.start(waiting.popleft())
            batch, outcomes = workers.finished()
            if outcomes is not None:
                done[batch.start] = batch, outcomes
            elif len(batch) > 1:
                again = [*waiting, *(range(number, number + 1) for number in batch)]
                waiting = deque(sorted(again, key=min))
            else:
                with refusing(paths[batch.start], _STOPPED):
                    done[batch.start] = batch, work([paths[batch.start]])
            while position in done:
                batch, outcomes = done.pop(position)
                position = batch.stop
                yield outcomes


def in_batches(
    work: Callable[[Sequence[Path]], list[Outcome]],
    paths: Sequence[Path],
    progress: Progress | None = None,
    jobs: int | None = None,
) -> Iterator[Outcome]:
    """Run `work` on batches of files in several processes, and yield the outcomes in order.

    `work` must write nothing, since Ctrl-C can stop it at any point. It reports a file that ends
    its process as it does any other that cannot be read.
    """
    count = max(1, min(jobs or cores(), len(paths) // _WORTH_A_PROCESS))
    batches = _batches(paths, min(_FILES_PER_BATCH, -(-len(paths) // count)))
    if progress:
        progress(0, len(paths))
    done = 0
    for outcomes in (
        _in_processes(work, paths, batches, count)
        if count > 1
        else map(partial(_work_on, work, paths), batches)
    ):
        yield from outcomes
        done += len(outcomes)
        if progress:
            progress(done, len(paths))
