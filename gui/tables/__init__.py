"""The spreadsheet-like editor of tests, tensile strengths and heats."""

from gui.tables.editor import SheetEditor

__all__ = ["SheetEditor"]
