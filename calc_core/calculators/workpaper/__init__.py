"""The six calculators of the SoCalGas Furnace Savings workpaper."""
