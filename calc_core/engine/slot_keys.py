"""How slots are named. Workbooks store these names in their hidden markers, so none may change."""

from enum import Enum, StrEnum


class Aspect(Enum):
    """A slot that belongs to one field or check, and is named after it."""

    TYPED = ":typed"
    """The cell that someone types in."""
    FAULT = ":fault"
    """What is wrong with that entry, as a `Fault`."""
    CHOICE_ROW = ":number"
    """The row that a drop-down's entry has in its table."""
    DAY = ":day"
    """The day number of a date, which may have been typed as text."""
    MESSAGE = ":message"
    """The text beside the line."""
    ON_TOP = ":top"
    """A copy of the line, in the band that stays at the top of the sheet."""
    CHECK = ":check"
    """Above zero while a check fails."""

    def of(self, key: str) -> str:
        """Return the name of this slot for a field or check."""
        return f"{key}{self.value}"

    def matches(self, slot: str) -> bool:
        """Tell whether `slot` is this aspect of some field or check."""
        return slot.endswith(self.value)

    def owner_of(self, slot: str) -> str:
        """Return the field or check that `slot` belongs to. Any other name comes back as it is."""
        return slot.removesuffix(self.value)


class FormSlot(StrEnum):
    """A slot that sums up a whole form, or a whole row of a table."""

    STARTED = "is:started"
    HAS_ERROR = "is:error"
    IS_BLOCKED = "is:blocked"
    NEEDS_APPROVAL = "is:approval"
    HAS_WARNING = "is:warning"
    STATUS = "is:status"
    REMARK = "is:remark"
    GRAVEST_LINE = "is:gravest"
    REPORT = "is:report"
    REPORT_CELLS = "is:cells"


class RowSlot(StrEnum):
    """A slot that only the rows of a table have."""

    NUMBER = "row:number"
    MESSAGE = "row:message"
    FLAGGED = "row:flagged"
    MESSAGE_CELL = "row:cell"


GATE = "gate:"
"""With a stage's number, this names the slot that is true when that stage may be calculated."""
