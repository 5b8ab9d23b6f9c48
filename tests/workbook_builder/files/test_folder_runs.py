"""A run over a folder neither hangs, nor skips a file, nor loses its work."""

import errno
import io
import multiprocessing
import os
import sys
import tempfile
import weakref
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from plants import plant, tuning
from support import written_small

from calc_core import InputError
from workbook_builder import verify
from workbook_builder.audit import batches
from workbook_builder.files import folders, grid
from workbook_builder.files.folders import in_batches, workbooks_in
from workbook_builder.files.safe import read_bytes, write_files

LONG = "x" * 300
forks = pytest.mark.skipif(sys.platform != "linux", reason="Only a forked worker inherits a mock")


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    return written_small(plant(tuning()), tmp_path_factory.mktemp("good") / "a.xlsx").read_bytes()


def filled(folder, names, data=b""):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return [folder / name for name in names]


def link(path, target):
    try:
        path.symlink_to(target, target_is_directory=True)
    except OSError:
        pytest.skip("This account may not make links")


@pytest.fixture
def forbid(monkeypatch):
    """Denies a file or folder of this name, which permissions cannot do to an administrator."""

    def denying(name):
        def guarded(real):
            def call(path, *arguments, **options):
                if isinstance(path, str | Path) and Path(path).name == name:
                    raise PermissionError(errno.EACCES, "Permission denied", str(path))
                return real(path, *arguments, **options)

            return call

        for owner, function in ((os, "scandir"), (os, "listdir"), (io, "open")):
            monkeypatch.setattr(owner, function, guarded(getattr(owner, function)))

    return denying


def names_or_reasons(paths):
    outcomes = []
    for path in paths:
        try:
            data = read_bytes(path, 100)
        except InputError as problem:
            outcomes.append(str(problem))
            continue
        if data == b"fatal":
            os._exit(1)
        outcomes.append(path.name)
    return outcomes


@forks
@pytest.mark.slow
def test_the_files_that_end_their_process_are_named_and_the_rest_are_finished(tmp_path):
    paths = filled(tmp_path, [f"{number:02}.xlsx" for number in range(60)])
    fatal = filled(tmp_path, ["00.xlsx", "31.xlsx", "59.xlsx"], b"fatal")
    outcomes = list(in_batches(names_or_reasons, paths, jobs=2))
    for path, outcome in zip(paths, outcomes, strict=True):
        assert outcome.startswith(f"{path} was not finished" if path in fatal else path.name)
    assert not multiprocessing.active_children()


@forks
def test_an_error_in_a_worker_reaches_the_caller_and_no_process_is_left(tmp_path):
    with pytest.raises(ZeroDivisionError):
        list(in_batches(lambda _: [1 / 0], [tmp_path] * 16, jobs=2))
    assert not multiprocessing.active_children()


@forks
@pytest.mark.parametrize("command", [("verify",), ("rollup",), ("upgrade", "--dry-run")])
def test_each_command_names_the_file_whose_worker_died(
    command, good, furnace, monkeypatch, tmp_path
):
    filled(tmp_path, ["in/a.xlsx", "in/b.xlsx"], good)
    real = batches.find_parts
    monkeypatch.setattr(folders, "_WORTH_A_PROCESS", 1)
    monkeypatch.setattr(
        batches, "find_parts", lambda g: os._exit(1) if g.path.name == "a.xlsx" else real(g)
    )
    ran = furnace(*command, "in", "--jobs", 2)
    said = ran.out + ran.err
    assert (ran.status, "a.xlsx was not finished" in said) == (1, True)
    assert "b.xlsx was not" not in said


def test_a_linked_folder_is_searched_once_and_a_circle_ends(tmp_path):
    filled(tmp_path, ["in/real/a.xlsx", "elsewhere/b.xlsx"])
    for name, target in {"again": "in/real", "far": "elsewhere", "real/up": "in"}.items():
        link(tmp_path / "in" / name, tmp_path / target)
    assert workbooks_in(tmp_path / "in") == [
        tmp_path / "in/far/b.xlsx",
        tmp_path / "in/real/a.xlsx",
    ]


def test_a_broken_link_that_may_have_led_to_a_folder_fails(tmp_path):
    for name in ("north", "notes.txt"):
        link(tmp_path / name, tmp_path / "unmounted")
    (file,) = verify(tmp_path).files
    assert "north is a broken link" in file.findings[0].message


@pytest.mark.parametrize("given", ["in", "in/*", "in/*/*.xlsx", "in/**/*.xlsx"])
def test_an_unreadable_folder_is_named_and_fails(given, good, furnace, forbid, tmp_path):
    filled(tmp_path, ["in/open/a.xlsx", "in/shut/b.xlsx"], good)
    forbid("shut")
    ran = furnace("verify", given)
    assert (ran.status, "shut cannot be read: Permission denied" in ran.out) == (1, True)
    assert f"PASS {Path('in/open/a.xlsx')}" in ran.out


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="There are no named pipes")
def test_a_pipe_named_as_a_workbook_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "a.xlsx")
    assert "is a pipe" in verify(tmp_path).files[0].findings[0].message


@pytest.mark.parametrize("packing", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
def test_a_large_file_is_worked_on_by_itself(packing, tmp_path):
    paths = filled(tmp_path, [f"{name}.xlsx" for name in "abcde"])
    with zipfile.ZipFile(paths[2], "w", packing) as archive:
        archive.writestr("part", bytes(3_000_000 if packing == zipfile.ZIP_STORED else 21_000_000))
    together = in_batches(lambda batch: ["".join(p.stem for p in batch)], paths, jobs=1)
    assert list(together) == ["ab", "c", "de"]


def test_a_file_is_let_go_before_the_next_batch_is_read(good, tmp_path, monkeypatch):
    held, most, real = [], [], batches.find_parts

    def watched(loaded):
        held.append(weakref.ref(loaded.package))
        most.append(sum(each() is not None for each in held))
        return real(loaded)

    monkeypatch.setattr(folders, "LARGE_FILE", 0)
    monkeypatch.setattr(batches, "find_parts", watched)
    assert verify(filled(tmp_path, ["a.xlsx", "b.xlsx", "c.xlsx"], good)).ok
    assert most == [1, 1, 1]


def parser_out_of_memory():
    problem = ElementTree.ParseError("out of memory: line 1, column 0")
    problem.code = 1  # XML_ERROR_NO_MEMORY in expat.h
    return problem


@pytest.mark.parametrize("command", ["verify", "read"])
@pytest.mark.parametrize("problem", [MemoryError, parser_out_of_memory])
def test_lack_of_memory_is_not_called_damage(
    command, problem, good, furnace, monkeypatch, tmp_path
):
    def exhausted(*_, **__):
        raise problem()

    monkeypatch.setattr(grid, "sheet_data", exhausted)
    ran = furnace(command, *filled(tmp_path, ["a.xlsx"], good))
    said = ran.out + ran.err
    assert (ran.status, "not enough memory" in said, "new copy" in said) == (2, True, False)


@pytest.mark.parametrize(
    "command",
    [
        ("rollup", "in", "-o", "out.csv"),
        ("rollup", "in", "-o", "out.xlsx"),
        ("verify", "in", "--report", "out.xlsx"),
        ("report", "in/caf*", "-o", "out.html"),
        ("ledger", "hold", "in/caf*", "--by", "Reviewer", "--reason", "Why", "--ledger", "out.db"),
    ],
)
def test_a_latin_1_name_is_written_as_it_reads(command, small_example, furnace, tmp_path):
    try:
        (path,) = filled(tmp_path, [os.fsdecode(b"in/caf\xe9.xlsx")], small_example.read_bytes())
    except (OSError, UnicodeError):
        pytest.skip("This file system has no such names")
    ran = furnace(*(path if each == "in/caf*" else each for each in command))
    assert ran.status == 0, ran.err
    output = tmp_path / command[-1]
    if output.suffix == ".xlsx":
        text = str(list(openpyxl.load_workbook(output, read_only=True)["Files"].values))
    else:
        text = output.read_text(encoding="utf-8", errors="ignore")
    assert ("café.xlsx" in text, "udce9" in ran.out) == (True, False)


@pytest.mark.parametrize("files_that_fit", [1, 8])  # full as rows are added, and as they are packed
def test_a_full_temporary_disk_is_named_and_left_clean(
    files_that_fit, good, furnace, monkeypatch, tmp_path
):
    def filling(*arguments, made=[], real=tempfile.mkstemp, **options):  # noqa: B006
        if len(made) == files_that_fit:
            raise OSError(errno.ENOSPC, "No space left on device")
        made.append(real(*arguments, **options))
        return made[-1]

    filled(tmp_path, ["a.xlsx"], good)
    (tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    monkeypatch.setattr(tempfile, "mkstemp", filling)
    ran = furnace("verify", "a.xlsx", "--report", "out.xlsx")
    assert (ran.status, "temporary files cannot be written: No space" in ran.err) == (2, True)
    assert sorted(each.name for each in tmp_path.rglob("*")) == ["a.xlsx", "temp"]


@pytest.mark.parametrize(
    "command",
    [
        ("verify", "{}.xlsx"),
        ("rollup", "{}.xlsx"),
        ("upgrade", "{}.xlsx", "-o", "new.xlsx"),
        ("read", "{}.xlsx"),
        ("bills", "{}.csv"),
        ("build", "{}.toml"),
        ("init", "{}.toml", "--force"),
        ("rollup", "a.xlsx", "-o", "{}.xlsx"),
        ("verify", "a.xlsx", "--report", "{}.xlsx"),
    ],
)
def test_a_name_that_is_too_long_is_refused_plainly(command, furnace, tmp_path):
    filled(tmp_path, ["a.xlsx"])
    ran = furnace(*(each.format(LONG) for each in command))
    said = ran.out + ran.err
    assert (ran.status, LONG in said, "unforeseen" in said) == (2, True, False)
    assert [each.name for each in tmp_path.iterdir()] == ["a.xlsx"]


@pytest.mark.skipif(sys.platform == "win32", reason="The whole path has a limit there")
def test_the_longest_name_that_is_allowed_can_be_written(tmp_path):
    path = tmp_path / ("x" * os.pathconf(tmp_path, "PC_NAME_MAX"))
    write_files({path: b"whole"})
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"whole"]


@pytest.mark.parametrize("command", [("verify",), ("rollup",), ("read",), ("upgrade", "--dry-run")])
def test_an_unreadable_file_is_refused_plainly(command, furnace, forbid, tmp_path):
    filled(tmp_path, ["a.xlsx"])
    forbid("a.xlsx")
    ran = furnace(*command, "a.xlsx")
    assert (ran.status, "a.xlsx cannot be read: Permission denied" in ran.out + ran.err) == (
        2,
        True,
    )
