"""A saved workbook's forms and tables, with the cells in which they were found."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise

from calc_core._moved import renamed_attribute
from calc_core.engine.model import Model, Node
from calc_core.engine.slot_keys import Aspect, RowSlot
from calc_core.engine.units import System
from workbook_builder.books.book import WorkbookKind
from workbook_builder.books.markers import Anchor
from workbook_builder.books.parts import BY_MEASURE, CALCULATOR, MEASURE, forms_by_kind
from workbook_builder.books.places import Placement, SlotId
from workbook_builder.books.surroundings import surroundings_of
from workbook_builder.files.cells import Cell, flattened
from workbook_builder.files.grid import Grid


@dataclass
class Part:
    """One form or table in a file. A copy gets a node of its own, which nothing links to."""

    anchor: Anchor
    at: Cell
    node: str
    cells: dict[tuple[str, int], Cell] = field(default_factory=dict)
    rows: int = 0
    unmarked_cells: list[Cell] = field(default_factory=list)
    """Filled cells in its value columns that no marker accounts for."""
    resumed_at: list[Cell] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)
    """The rows of a table's heading and of the row below its last, where they are marked."""

    strays = renamed_attribute("strays", "unmarked_cells")

    @property
    def is_copy(self) -> bool:
        return self.node != self.anchor.node

    @property
    def is_read(self) -> bool:
        """A copied calculator is read as another one, but any other copy is only reported."""
        return not self.is_copy or self.anchor.kind.startswith((MEASURE, CALCULATOR))


class Places:
    """Where the slots of some parts are. Files with the same parts share one of these."""

    def __init__(self, parts: Iterable[Part]) -> None:
        self._parts = list(parts)

    @cached_property
    def placement(self) -> Placement:
        new_slot = partial(tuple.__new__, SlotId)
        return {
            new_slot((part.node, key, row)): cell
            for part in self._parts
            for (key, row), cell in part.cells.items()
        }

    @cached_property
    def inputs(self) -> Placement:
        inputs: Placement = {}
        for part in self._parts:
            keys = {key for key, _ in part.cells}
            typed = {key: Aspect.TYPED.owner_of(key) for key in filter(Aspect.TYPED.matches, keys)}
            inputs |= {
                SlotId(part.node, typed[key], row): cell
                for (key, row), cell in part.cells.items()
                if key in typed
            }
        return inputs

    @cached_property
    def slot_at(self) -> dict[Cell, SlotId]:
        return dict(zip(self.placement.values(), self.placement, strict=True))

    @cached_property
    def identity(self) -> list[object]:
        """All of this in flat lists, which are quick to compare and to store."""
        return [
            (
                p.node,
                p.anchor.kind,
                p.rows,
                *map(flattened, (p.cells, p.cells.values(), p.unmarked_cells)),
            )
            for p in self._parts
        ]


@dataclass
class FoundBook:
    """A saved workbook's parts. `older_formats` fills in whatever differs in an older file."""

    grid: Grid
    kind: WorkbookKind
    units: System
    parts: dict[str, Part]
    linked: list[str] = field(default_factory=list)
    """The node that each row of the Links sheet reaches, or "". Without that sheet it is empty."""
    required_sheets: dict[str, tuple[str, ...]] = field(init=False)
    """The sheets that it was built with and cannot do without, with the nodes on each."""
    has_older_chart_titles: bool = False
    tabs_added_since: int = 0
    """How many of today's tabs its format did not have."""

    def __post_init__(self) -> None:
        self.places = Places(self.parts.values())
        self.required_sheets = {"Start": ("check",), **self.kind.required_sheets}

    @cached_property
    def fixed_rows(self) -> dict[str, int]:
        """Each calculator's row in the tables of results, where no links decide it."""
        numbers = {} if self.linked else {node: node.removeprefix("m") for node in self.parts}
        return {node: int(number) - 1 for node, number in numbers.items() if number.isdecimal()}

    def is_counted(self, part: Part) -> bool:
        """Tell whether the workbook's own totals take this part in."""
        if part.anchor.kind.startswith(MEASURE):
            return part.node in self.linked or part.node in self.fixed_rows
        return not part.is_copy

    def calculator_read_by(self, table: str, row: int) -> str | None:
        """Return the calculator whose cells the formulas in this row refer to, if there is one."""
        if table == "links" and row < len(self.linked):
            return self.linked[row]
        return f"m{row + 1}" if table in BY_MEASURE and self.fixed_rows else None

    @cached_property
    def inserted(self) -> dict[tuple[str, str], Cell]:
        """Return a filled cell of each column that has one in an inserted row, by node and key."""
        grid, found = self.grid, {}
        for part in (part for part in self.parts.values() if len(part.edges) == 2):
            own = {cell.row for cell in part.cells.values()}
            added = [row for row in range(part.edges[0] + 1, part.edges[1] + 1) if row not in own]
            for (key, row), first in part.cells.items():
                if row:
                    break
                cells = (first._replace(row=each) for each in added)
                for cell in (
                    each for each in cells if each in grid.values or each in grid.formulas
                ):
                    found[part.node, key] = cell
            numbers = [cell for (key, _), cell in part.cells.items() if key == RowSlot.NUMBER]
            for before, cell in pairwise(numbers):  # a copied row brings its number along
                if grid.values.get(cell) == grid.values.get(before):
                    found[part.node, RowSlot.NUMBER] = cell
            figures = [
                value for cell in numbers if isinstance(value := grid.values.get(cell), float)
            ]
            if len(figures) > max(figures, default=0):
                found.setdefault((part.node, RowSlot.NUMBER), numbers[-1])
        return found

    @property
    def placement(self) -> Placement:
        return self.places.placement

    @property
    def inputs(self) -> Placement:
        """Return the cell in which each input is typed, under the input's own key."""
        return self.places.inputs

    @property
    def slot_at(self) -> dict[Cell, SlotId]:
        return self.places.slot_at

    @cached_property
    def model(self) -> Model:
        """Return a model of the parts that today's methods have a form for."""
        forms = forms_by_kind()
        known = [part for part in self.parts.values() if part.anchor.kind in forms and part.is_read]
        nodes = tuple(Node(p.node, forms[p.anchor.kind], max(1, p.rows)) for p in known)
        measures = [
            p.node
            for p in known
            if p.anchor.kind.startswith((MEASURE, CALCULATOR)) and not p.is_copy
        ]
        measures.sort(key=lambda node: (len(node), node))
        around = surroundings_of(self.grid.sheets, self.placement, frozenset(self.inserted))
        return Model(nodes, self.units, tuple(self.linked or measures), around)
