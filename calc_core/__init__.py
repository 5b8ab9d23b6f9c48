"""Gas savings calculators for furnaces, ovens and kilns.

The names exported here are the public interface. The subpackages are internal.
"""

from calc_core.api import CalculatorInfo, InputInfo, calculate, describe, list_calculators
from calc_core.cases import calculate_cases
from calc_core.errors import InputError
from calc_core.results import Message, Result
from calc_core.uncertainty import Effect, Sensitivity, sensitivity

__all__ = [
    "CalculatorInfo",
    "Effect",
    "InputError",
    "InputInfo",
    "Message",
    "Result",
    "Sensitivity",
    "calculate",
    "calculate_cases",
    "describe",
    "list_calculators",
    "sensitivity",
]
