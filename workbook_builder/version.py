"""The versions that files carry."""

__version__ = "3.0.1"

WORKBOOK_FORMAT = 3
PROJECT_FORMAT = 2
