"""Compares a saved workbook with what the method would generate and compute."""
