"""The preview of a file before it joins the project."""

from gui.importing.dialog import ImportDialog

__all__ = ["ImportDialog"]
