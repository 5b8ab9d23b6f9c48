"""The versions that files carry."""

__version__ = "1.0.0"

WORKBOOK_FORMAT = 1
PROJECT_FORMAT = 1
