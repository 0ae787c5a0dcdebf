"""The Excel report: data, results, charts and an audit trail in one workbook."""

from engine.workbook.book import write_workbook
from engine.workbook.entry import Entry

__all__ = ["Entry", "write_workbook"]
