"""Makes seeded random inputs that reach blanks, limits, text and both sides of each branch."""

from collections.abc import Iterator
from itertools import cycle
from random import Random

from calc_core.calculators import Calculator
from calc_core.engine.dates import date_of, is_date
from calc_core.engine.fields import Choice, Text
from calc_core.engine.limits import Bounds
from calc_core.engine.model import Entered, Entries, Model, Node, Typed
from calc_core.engine.overrides import replaced_by
from calc_core.engine.parts import holds_part
from calc_core.engine.plan import Plan
from calc_core.engine.units import DATE
from calc_core.physics.combustion.fuel import FuelAnalysis
from workbook_builder.audit.formulas.random_furnaces import add_leak, describe_furnaces
from workbook_builder.audit.formulas.random_sites import ODD_NAMES, fill_bills, fill_site
from workbook_builder.projects.example import DUTY, example_entries


def scenarios(model: Model, typed: Entries, seed: int) -> Iterator[dict[str, list[Entered]]]:
    """Yield endless variations of `typed`. Forms left blank start from their worked examples."""
    maker = _ScenarioMaker(model, typed, Random(seed))
    habits = Random(seed)  # apart, since how an entry is typed has no bearing on what it is
    while True:
        entries = maker.scenario()
        for node in model.nodes:
            _type_carelessly(model.plan(node.id), entries[node.id], habits)
        yield entries


def _type_carelessly(plan: Plan, rows: list[Entered], random: Random) -> None:
    """Now and then type a stray space, in an empty input or a repeated name, or a date as text."""
    keys = [key for key, field in plan.fields.items() if field.typed]
    if not keys or random.random() > 0.3:
        return
    row = random.choice([row for row in rows if row] or rows)
    if "name" in rows[0] and row is not rows[0] and random.random() < 0.05:
        row["name"] = f"{rows[0]['name']} "
    for key in random.sample(keys, min(3, len(keys))):
        value = row.setdefault(key, " ")
        if plan.fields[key].unit is DATE and is_date(value) and value.is_integer():
            row[key] = str(date_of(value))


class _ScenarioMaker:
    def __init__(self, model: Model, typed: Entries, random: Random) -> None:
        self.model = model
        self.typed = typed
        self.random = random
        self.jitter = 0.0
        self.edges = {node.id: cycle(self._edge_cases(node)) for node in model.nodes}

    def _edge_cases(self, node: Node) -> list[Entered]:
        """List entries at and near each input's limits, in random order.

        An input that replaces another is also entered together with it.
        """
        plan = self.model.plan(node.id)
        edges: list[Entered] = []
        for key, bounds in plan.bounds.items():
            inside = [] if bounds.whole else [bounds.low + 0.5, bounds.high - 0.5]
            if bounds.typical and not bounds.whole:
                inside += [round(bounds.typical[1] * factor, 6) for factor in (0.9, 1.1)]
            edges += [{key: float(value)} for value in (bounds.low, bounds.high, *inside)]
            for other in (each for each in replaced_by(plan, key) if each in plan.bounds):
                edges.append({each: _typical_value(plan.bounds[each]) for each in (key, other)})
        return self.random.sample(edges, len(edges))

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def scenario(self) -> dict[str, list[Entered]]:
        """Return the entries of the next scenario, by node."""
        entries: dict[str, list[Entered]] = {}
        for node in self.model.nodes:
            rows = [dict(row) for row in self.typed.get(node.id, ())]
            entries[node.id] = rows + [{} for _ in range(node.rows - len(rows))]
        calculators = [node for node in self.model.nodes if issubclass(node.form, Calculator)]
        # Left as they are, the measures on one furnace keep their common baseline.
        self.jitter = self.random.choice((0, 0.7, 0.7))
        for node in calculators:
            self._fill_calculator(node, entries)
        if "site" in entries and "equipment" in entries:
            fill_site(entries, self.model.system, self.random)
            fill_bills(entries, self.random)
            describe_furnaces(entries, self.model, self.random)
        # Which sheets are linked is settled before anything is recomputed.
        for node in (node for node in self.model.nodes if node.id != "spares"):
            # A fault in the load balance blocks every measure, so it is the rarer.
            is_disturbed = self.chance(max(0.15, self.jitter) if node in calculators else 0.12)
            if is_disturbed and self.model.plan(node.id).bounds and self.chance(0.4):
                row = next((row for row in entries[node.id] if row), entries[node.id][0])
                row |= next(self.edges[node.id])
            elif is_disturbed:
                self._enter_odd_values(node, entries[node.id], self.random.choice((1, 1, 2, 4)))
        return entries

    def _fill_calculator(self, node: Node, entries: dict[str, list[Entered]]) -> None:
        """Give a calculator plausible entries, or now and then leave it blank."""
        assert issubclass(node.form, Calculator)
        row, equipment = entries[node.id][0], entries.get("equipment", [])
        if self.chance(0.04):
            row.clear()
            return
        if len(row) <= 2:
            row |= example_entries(node.form, self.model.system)
            spare = next((each for each in equipment if not each), None)
            if spare is not None and all(key in row for key in DUTY) and self.chance(0.85):
                row["equipment"] = f"Unit {node.id}"
                spare |= {"name": row["equipment"]} | {key: row.pop(key) for key in DUTY}
        if "project_cost" in self.model.plan(node.id).fields and self.chance(0.8):
            row.setdefault("project_cost", float(round(10 ** self.random.uniform(3, 6.5))))
        named = [each["name"] for each in equipment if "name" in each]
        if named and self.chance(0.25):  # so that measures come to share a furnace
            row["equipment"] = self.random.choice(named[:3])
        for key, value in row.items():
            row[key] = self._jittered(self.model.plan(node.id), key, value)
        for key, field in self.model.plan(node.id).fields.items():
            if isinstance(field, Choice) and not field.required and self.chance(self.jitter / 2):
                row[key] = self.random.choice(list(field.table.rows))
        if "burner_o2_pct" in self.model.plan(node.id).fields and self.chance(self.jitter / 3):
            add_leak(row, self.random)
        if holds_part(node.form, FuelAnalysis) and self.chance(self.jitter / 6):
            share, other = self.random.randrange(101), self.random.choice(("o2", "n2", "h2", "co"))
            row |= {"fuel_ch4_pct": float(share), f"fuel_{other}_pct": 100.0 - share}

    def _jittered(self, plan: Plan, key: str, value: Typed) -> Typed:
        """Sometimes move a number by up to 10%, but not above its upper limit."""
        if not isinstance(value, float) or key not in plan.bounds or not self.chance(self.jitter):
            return value
        moved = float(f"{value * self.random.uniform(0.9, 1.1):.6g}")
        return value if plan.bounds[key].whole else min(plan.bounds[key].high, moved)

    def _enter_odd_values(self, node: Node, rows: list[Entered], changes: int) -> None:
        """Change some inputs at random, favoring those on the printed page."""
        plan = self.model.plan(node.id)
        keys = [key for key, field in plan.fields.items() if field.typed]
        printed = node.form.page_keys()
        weights = [6 if key.removeprefix("new_") in printed else 1 for key in keys]
        for key in self.random.choices(keys, weights, k=changes) if keys else ():
            filled = [row for row in rows if row]
            row = self.random.choice(filled if filled and self.chance(0.9) else rows)
            value = self._odd_value(plan, key, row)
            row.pop(key, None)
            if value is not None:
                row[key] = value

    def _odd_value(self, plan: Plan, key: str, row: Entered) -> Typed | None:
        """Pick a value for an input that may well be invalid. None stands for a blank."""
        field, random = plan.fields[key], self.random
        if self.chance(0.15):
            return None
        if isinstance(field, Text):
            return random.choice((*ODD_NAMES, "Added 5", 7.0))
        if isinstance(field, Choice):
            name = random.choice(list(field.table.rows))
            return random.choice((name, name, name, name.upper(), "*", 2.0))
        current = row.get(key, row.get(key.removeprefix("new_")))
        return _odd_number(
            plan.bounds[key], current if isinstance(current, float) else None, random
        )


def _typical_range(bounds: Bounds) -> tuple[float, float]:
    return bounds.typical or (bounds.low, min(bounds.high, bounds.low + 1000))


def _typical_value(bounds: Bounds) -> float:
    return float(f"{sum(_typical_range(bounds)) / 2:.4g}")


def _odd_number(bounds: Bounds, current: float | None, random: Random) -> Typed:
    """Pick a typical number, a limit, a multiple of the current value, or text."""
    low, high = _typical_range(bounds)
    usual = [random.uniform(low, high), low + (high - low) * random.random() ** 4]
    usual.append(random.uniform(bounds.low, min(bounds.high, 3 * high)))
    if bounds.whole or bounds.unit is DATE:
        usual = [round(each) for each in usual]
    limits = [bounds.low, bounds.high, low, high, bounds.low - 1, bounds.high + 1, 0, 0.05]
    near = [current * factor for factor in (0.1, 0.5, 1, 2, 10)] if current else usual
    choice = random.choice(random.choice((usual, usual, limits, limits, near, near, ["n/a", "12"])))
    return choice if isinstance(choice, str) else float(f"{choice:.8g}")
