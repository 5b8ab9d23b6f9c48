"""Whatever single token of a method's formula is changed, added or removed, it is found.

The audit compares formulas without computing them, so it does not matter whether a branch is taken.
"""

import random
import re
from dataclasses import replace

import pytest
from support import WALLS, found_in, kinds_at, slow_but_for

from workbook_builder.audit.formulas.file_method import FileMethod
from workbook_builder.audit.formulas.structure import check_structure
from workbook_builder.files.grid import load_grid
from workbook_builder.reading.finding import find_parts
from workbook_builder.recompute.program import Program

TOKEN = re.compile(
    r""""(?:[^"]|"")*"|(?:'[^']*'!|\w+!)?[A-Za-z_$][\w$.]*\(?|[\d.]+(?:E[-+]\d+)?|<>|[<>]=|\S"""
)
OPERATORS = ["+", "-", "*", "/", "^", "&", "=", "<>", "<", "<=", ">", ">=", "%", ":", "@", "#"]
OPERANDS = ["0", "1", "0.5", '""', '"x"', "TRUE", "FALSE", "#N/A", "A1", "$B$2", "E:E", "unnamed"]
OPERANDS += ['INDIRECT("A1")', 'INDIRECT("A2")', "_xlfn.ANCHORARRAY(A1)", "PI()", "{1}"]
OTHERS = ["(", ")", ",", ";", "{", "}", "!", "[", "'", "--", "SUM(", "ABS(", "MIN(", "OR(", "IF("]


def near_misses(token):
    """Tokens that differ from this one by as little as they can."""
    if token[0] == '"':
        return [f'"\n{token[1:]}', f'{token[:-1]} "', token.swapcase()]
    if token.endswith("(") and token != "(":
        return [f"_xlfn.{token}", f"X{token}"]
    if re.fullmatch(r"[\d.]+", token):
        return [repr(float(token) * (1 + 1e-12) + 1e-300), f'"{token}"']
    next_row = re.sub(r"\d+$", lambda row: str(int(row[0]) + 1), token)
    return [next_row, f'INDIRECT("{token}")', f"_xlfn.ANCHORARRAY({token})"]


def mutants_at(formula, place):
    """Each formula that has another token here, one more before it, or none."""
    before, token, after = formula[: place.start()], place[0], formula[place.end() :]
    words = [*OPERATORS, *OPERANDS, *OTHERS]
    changed = [before + new + after for new in [*words, *near_misses(token)]]
    added = [f"{before}{new}{token}{after}" for new in words]
    return changed, added, [before + after]


def is_respelled(formula, mutant):
    """Whether they differ only in dollar signs or in zeros before a number."""

    def plain(text):
        return re.sub(r"(?<![\d.])0+(?=\d)|\$", "", text)

    return plain(formula) == plain(mutant)


def altered_cells(grid, mutants):
    """The cells whose formulas are not the method's, once `mutants` are typed in."""
    found = find_parts(replace(grid, formulas=grid.formulas | mutants))
    program = Program(found.grid, found.placement.values(), found.inputs.values())
    return check_structure(found, FileMethod.of(found, program)).altered.keys()


def missed(grid, mutants):
    altered = altered_cells(grid, mutants)
    assert altered <= mutants.keys()
    return {grid.formulas[cell]: mutants[cell] for cell in mutants.keys() - altered}


@pytest.mark.parametrize("seed", slow_but_for([0], range(12)))
def test_a_random_token_of_each_kind_of_formula(small_example, seed):
    """The quick run takes short formulas, since the parser is slow on long ones."""
    grid, chance = load_grid(small_example), random.Random(seed)
    found = found_in(small_example)
    by_key = {slot.key: cell for slot, cell in sorted(found.placement.items())}
    # A link that reaches no sheet has no address to compare, and stands as #REF! in `found`.
    cells = [c for c in by_key.values() if "#REF!" not in found.grid.formulas.get(c, "#REF!")]
    if not seed:
        cells = chance.sample([cell for cell in cells if len(grid.formulas[cell]) < 120], 300)
    mutants = {}
    for cell in cells:
        formula = grid.formulas[cell]
        place = chance.choice(list(TOKEN.finditer(formula, 1)))
        mutant = chance.choice(chance.choice(mutants_at(formula, place)))
        if not is_respelled(formula, mutant):
            mutants[cell] = mutant
    assert len(mutants) > 250
    assert missed(grid, mutants) == {}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"(\w+)\)\)$", r'INDIRECT("A1")))'),
        (r"(\w+)\)\)$", r"+\1))"),
        (r"(\w+)\)\)$", r"--\1))"),
        (r"(\w+)\)\)$", r"_xlfn.ANCHORARRAY(\1)))"),
        (r">0", ">-0"),
        (r"\),", ")"),
        (r'""', '"\n"'),
        (r"=IF", "=_xlfn.IF"),
    ],
)
def test_what_the_parser_passes_over(small_balance_tool, old, new):
    grid = load_grid(small_balance_tool)
    form = r'=IF\(\w+>0,"",IF\(ISNUMBER\((\w+)\),\1,[^,]+\)\)'
    cell = next(c for c, formula in grid.formulas.items() if re.fullmatch(form, formula))
    assert altered_cells(grid, {cell: re.sub(old, new, grid.formulas[cell], count=1)}) == {cell}


def test_indirect_in_a_branch_that_is_not_taken_fails_a_saved_file(editor, tmp_path):
    cells = (cell for row in editor.book["Wall Losses"].iter_rows() for cell in row)
    cell = next(c for c in cells if re.fullmatch(r'=IF\(\w+>0,"",IF\(.*,1\)\)', str(c.value)))
    cell.value = re.sub(r"\w+,1\)\)$", 'INDIRECT("A1"),1))', cell.value)
    place = editor.place(WALLS, "annual_use")[0], cell.coordinate
    assert ("altered_formula", *place) in kinds_at(editor.save(tmp_path / "a.xlsx"))
