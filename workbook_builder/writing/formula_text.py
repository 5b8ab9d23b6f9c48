"""Writes a slot's formula with cell addresses."""

from functools import cache

from calc_core.engine.constants import Constant, LookupColumn
from calc_core.engine.form import EACH_MEASURE
from calc_core.engine.model import Model
from calc_core.engine.notation import infix
from calc_core.engine.plan import Plan
from calc_core.engine.surroundings import FRAMED
from calc_core.engine.value import Operand, Ref, Span
from workbook_builder.books.places import LOOKUP, Placement, SlotId
from workbook_builder.books.sheet_formulas import linked_key, sheet_formula
from workbook_builder.files.cells import Cell, column_letters, sheet_prefix

_LONGEST_TEXT, _LONGEST_FORMULA = 255, 8192  # Excel's limits
_NEWER_FUNCTIONS = {name: f"_xlfn.{name}" for name in ("SHEET", "SHEETS")}  # as files spell them


def _literal(value: Operand) -> str:
    if isinstance(value, str):
        if len(value) > _LONGEST_TEXT:
            raise ValueError(f"A formula cannot hold text this long: {value}")
        return '"' + value.replace('"', '""').replace("{", "{{").replace("}", "}}") + '"'
    assert isinstance(value, int | float)
    return f"{value:.15G}" if value == value else '""'


@cache
def _template(plan: Plan, key: str) -> tuple[str, list[Operand]]:
    """Return a formula with `{}` for each reference, and those references."""
    references: list[Operand] = []

    def leaf(part: Operand) -> str:
        if isinstance(part, Constant):
            return part.name
        if isinstance(part, Ref):
            references.append(Ref(linked_key(plan, part), part.link, part.column))
        elif isinstance(part, Span | LookupColumn):
            references.append(part)
        else:
            return _literal(part)
        return "{}"

    return "=" + infix(sheet_formula(plan, key), leaf, _NEWER_FUNCTIONS), references


def _absolute_address(cell: Cell) -> str:
    return f"${column_letters(cell.column)}${cell.row + 1}"


def range_text(first: Cell, last: Cell, from_sheet: str | None = None) -> str:
    prefix = "" if first.sheet == from_sheet else sheet_prefix(first.sheet)
    return prefix + (
        _absolute_address(first)
        if first == last
        else f"{_absolute_address(first)}:{_absolute_address(last)}"
    )


class FormulaWriter:
    """Writes a model's formulas, given the cell of each slot."""

    def __init__(self, model: Model, placement: Placement) -> None:
        self.model = model
        self.placement = placement
        self._by_row = cache(self._each_row)

    def formulas(self, node_id: str, key: str) -> list[str]:
        """Return the formula of a slot in each of its rows."""
        template, references = _template(self.model.plan(node_id), key)
        sheet, rows = self.placement[SlotId(node_id, key)].sheet, self.model.by_id[node_id].rows
        columns = [self._addresses(each, node_id, sheet, rows) for each in references]
        texts = list(map(template.format, *columns)) if columns else [template.format()] * rows
        if rows > 1 and self.placement[SlotId(node_id, key)].column % 2:
            # LibreOffice works on like runs of formulas in neighboring columns together, and then
            # sees circles that are not there (Err:522). These brackets keep the runs unlike.
            texts[-1] = f"=({texts[-1][1:]})"
        if len(texts[-1]) > _LONGEST_FORMULA:
            raise ValueError(f"The formula of {key} is too long for Excel. Split it into lines.")
        return texts

    def _addresses(self, reference: Operand, node_id: str, sheet: str, rows: int) -> list[str]:
        at = self.placement
        if isinstance(reference, LookupColumn):
            node, final = LOOKUP + reference.table.key, len(reference.table.rows) - 1
            ends = at[SlotId(node, reference.column)], at[SlotId(node, reference.column, final)]
            return [range_text(*ends, sheet)] * rows
        if isinstance(reference, Span):
            start, *others = (self._addresses(i, node_id, sheet, rows) for i in reference.items)
            return [f"{a}:{b}" for a, b in zip(start, others[-1], strict=True)] if others else start
        assert isinstance(reference, Ref)
        key = reference.key
        if reference.link == EACH_MEASURE:
            return self._of_each_measure(key, node_id, rows)
        target = self.model.by_id[reference.link or node_id]
        if key.startswith(FRAMED):
            first, last = (at[SlotId(target.id, key[1:], row)] for row in (0, target.rows - 1))
            ends = first._replace(row=first.row - 1), last._replace(row=last.row + 1)
            return [range_text(*ends, sheet)] * rows
        if reference.column or (reference.link and not target.form.is_table):
            ends = at[SlotId(target.id, key)], at[SlotId(target.id, key, target.rows - 1)]
            return [range_text(*ends, sheet)] * rows
        return self._by_row(target.id, key, sheet, rows)

    def _of_each_measure(self, key: str, node_id: str, rows: int) -> list[str]:
        """Link directly to each built sheet, and then by its tab's name for each spare row."""
        cells = [self.placement[SlotId(measure, key)] for measure in self.model.measures]
        names = (self.placement[SlotId(node_id, "prefix", row)] for row in range(len(cells), rows))
        spare = [f'INDIRECT({name.address}&"!{_absolute_address(cells[0])}")' for name in names]
        return [*map(str, cells), *spare]

    def _each_row(self, node_id: str, key: str, sheet: str, rows: int) -> list[str]:
        cells = [self.placement[SlotId(node_id, key, row)] for row in range(rows)]
        prefix = "" if cells[0].sheet == sheet else sheet_prefix(cells[0].sheet)
        return [f"{prefix}{column_letters(column)}{row + 1}" for _, row, column in cells]
