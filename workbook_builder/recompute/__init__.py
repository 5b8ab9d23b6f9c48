"""Recomputes the formulas of a saved workbook, with the `formulas` package or LibreOffice."""
