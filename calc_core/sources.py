"""The documents that figures and equations are credited to."""

WORKPAPER = "SoCalGas Furnace Savings workpaper"
MEASUR = "US DOE MEASUR, efficiency improvement calculator"
DEFINITION = "Unit definition"
PROJECT = "This project's choice"
