"""A project or a workbook as one HTML page."""
