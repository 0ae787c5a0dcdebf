"""A sheet that reads like a document: labels on the left, prose on the right."""

import textwrap
from collections.abc import Iterable

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from engine.workbook import style

# Excel shows no more than about 27 lines of a row.
_MOST_CHARACTERS = 1_500
LABEL_WIDTH, TEXT_WIDTH = 28, 72


class Page:
    def __init__(self, sheet: Worksheet, title: str) -> None:
        self._sheet = sheet
        self._row = 1
        style.prepare_page(sheet)
        sheet.column_dimensions["A"].width = LABEL_WIDTH
        sheet.column_dimensions["B"].width = TEXT_WIDTH
        style.put_title(sheet, title)

    def section(self, title: str) -> None:
        self._row += 2
        style.put_section(self._sheet, self._row, title)
        self._row += 1
        self._sheet.row_dimensions[self._row].height = 3

    def line(self, label: str, text: str, look: style.Style = style.PROSE) -> None:
        self.lines(label, [text], look)

    def lines(self, label: str, texts: Iterable[str], look: style.Style = style.PROSE) -> None:
        """A row for each text, under one label."""
        for text in texts:
            for piece in textwrap.wrap(text, _MOST_CHARACTERS) if len(text) > _MOST_CHARACTERS else [text]:
                self._row += 1
                style.put(self._sheet, self._row, 1, label or None, style.LABEL)
                style.put(self._sheet, self._row, 2, piece, look)
                heights = style.row_height(label, LABEL_WIDTH), style.row_height(piece, TEXT_WIDTH, look)
                self._sheet.row_dimensions[self._row].height = max(heights)
                label = ""

    def link(self, sheet_title: str, text: str) -> None:
        self.line(sheet_title, text)
        cell = style.put(self._sheet, self._row, 1, sheet_title, style.LINK)
        cell.hyperlink = Hyperlink(cell.coordinate, location=f"{quote_sheetname(sheet_title)}!A1")
