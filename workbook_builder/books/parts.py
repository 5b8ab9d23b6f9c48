"""The kinds of part a workbook is made of, under the names that its hidden markers use."""

from functools import cache

from calc_core.calculators import CALCULATORS, Measure
from calc_core.engine import Form
from calc_core.plant.largest_users import LargestUser
from calc_core.plant.linked import linked
from calc_core.plant.load_balance import Equipment, Site
from calc_core.plant.summary import BalanceCheck, MeasureRow, WorkbookCheck
from calc_core.plant.toolkit import CalculatorStatus, ChecklistItem, ToolkitCheck

MEASURE = "measure:"
CALCULATOR = "calculator:"


@cache
def forms_by_kind() -> dict[str, type[Form]]:
    forms: dict[str, type[Form]] = {
        "site": Site,
        "equipment": Equipment,
        "largest_users": LargestUser,
        "results": MeasureRow,
        "checklist": ChecklistItem,
        "statuses": CalculatorStatus,
        "toolkit_check": ToolkitCheck,
        "balance_check": BalanceCheck,
        "workbook_check": WorkbookCheck,
    }
    for key, calculator in CALCULATORS.items():
        forms[CALCULATOR + key] = calculator
        if issubclass(calculator, Measure):
            forms[MEASURE + key] = linked(calculator)
    return forms


def kind_of(form: type[Form]) -> str:
    return next(kind for kind, each in forms_by_kind().items() if each is form)
