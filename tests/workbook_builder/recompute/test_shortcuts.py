"""The verifier's short cuts change no result, and it still computes through `formulas`."""

import json
import os
import subprocess
import sys

import pytest
from support import Editor, findings

from workbook_builder.audit import known_formulas
from workbook_builder.files.cache import cached, keep
from workbook_builder.recompute.ordering import Ordering

SKEWED = """
import sys
from formulas.functions import stat
from workbook_builder.cli import main
honest = stat.FUNCTIONS["MAX"]
def skewed(*given):
    result = honest(*given)
    return result * 1.001 if isinstance(result, float) else result
stat.FUNCTIONS["MAX"] = skewed
main(sys.argv[1:])
"""


def audited(path, cache, program=("-m", "workbook_builder")):
    command = [sys.executable, *program, "verify", str(path), "--json"]
    done = subprocess.run(
        command, env=os.environ | {"FURNACE_CACHE": str(cache)}, capture_output=True
    )
    assert b"Traceback" not in done.stderr
    return json.loads(done.stdout)["files"][0]


@pytest.mark.slow
def test_a_cache_that_is_cold_warm_damaged_or_unwritable_gives_one_result(
    small_balance_tool, tmp_path
):
    editor = Editor(small_balance_tool)
    editor.cell("equipment", "estimated_use").value += "*2"
    tampered, cache = editor.save(tmp_path / "a.xlsx"), tmp_path / "cache"
    cold = audited(small_balance_tool, cache)
    assert (cold["ok"], audited(small_balance_tool, cache)) == (True, cold)
    assert not audited(tampered, cache)["ok"]
    files = list(cache.iterdir())
    for file in files:
        file.write_bytes(file.read_bytes()[:-40] + b"\0" * 40)
    assert files and audited(small_balance_tool, cache) == cold
    assert audited(small_balance_tool, tampered / "cache") == cold


def test_a_later_run_finds_the_formulas_in_the_cache(small_balance_tool, monkeypatch):
    known_formulas._RECENT.clear()
    assert findings(small_balance_tool) == []
    known_formulas._RECENT.clear()
    monkeypatch.delattr(Ordering, "groups")
    assert findings(small_balance_tool) == []


def test_a_skewed_function_of_formulas_gives_findings_even_when_warm(small_balance_tool, tmp_path):
    assert audited(small_balance_tool, tmp_path)["ok"]
    kinds = {
        each["kind"] for each in audited(small_balance_tool, tmp_path, ("-c", SKEWED))["findings"]
    }
    assert "mismatch" in kinds


@pytest.mark.parametrize(("content", "loaded"), [({"a": [1.5]}, {"a": [1.5]}), (os.system, None)])
def test_a_cache_file_can_hold_data_but_no_code(content, loaded):
    keep("key", content)
    assert cached("key") == loaded


def test_a_function_that_needs_scipy_still_gets_it():
    program = "from workbook_builder.recompute.functions import function_named as named\n"
    program += "print(float(named('MAX')(1, 2)), float(named('NORM.S.DIST')(0, True)))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == [
        "2.0",
        "0.5",
    ]
