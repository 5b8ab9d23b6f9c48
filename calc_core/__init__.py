"""Gas savings calculators for furnaces, ovens and kilns.

The names exported here are the public interface. The subpackages are internal.
"""

from calc_core.api import CalculatorInfo, InputInfo, calculate, describe, list_calculators
from calc_core.errors import InputError
from calc_core.results import Message, Result

__all__ = [
    "CalculatorInfo",
    "InputError",
    "InputInfo",
    "Message",
    "Result",
    "calculate",
    "describe",
    "list_calculators",
]
