"""Takes a saved workbook apart: its cells, the parts they make up, and what was typed."""
