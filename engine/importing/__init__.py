"""Bytes, to a grid of cells, to headings, to columns, to data."""

from engine.importing.imported import Imported
from engine.importing.loading import Condition, load_dataset, read_conditions
from engine.importing.options import ImportOptions
from engine.importing.reader import read_file, read_files, read_text
from engine.importing.sources import FILE_SUFFIXES

__all__ = [
    "FILE_SUFFIXES",
    "Condition",
    "ImportOptions",
    "Imported",
    "load_dataset",
    "read_conditions",
    "read_file",
    "read_files",
    "read_text",
]
