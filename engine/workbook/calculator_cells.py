"""Cells that remember their values: the layout tool of the live calculator."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.worksheet import Worksheet

from engine.workbook import style
from engine.workbook.calculator_formula import Formula, call

Cached = dict[tuple[str, str], float | str | bool | None]


@dataclass(eq=False)
class Cells:
    """Writes down a sheet. Each method returns a reference to what it wrote."""

    sheet: Worksheet
    cached: Cached
    row: int = 3
    _plain: Any = None

    def section(self, title: str, width: int = 2) -> None:
        self.row += 1
        for column in range(1, width + 1):
            style.put(self.sheet, self.row, column, title if column == 1 else None, style.SECTION)
        self.row += 1

    def line(self, label: str, *items: Any, look: style.Style = style.NUMBER) -> list[Formula]:
        """A label, then a number, a text or a formula in each cell to its right."""
        self._put(1, label, style.LABEL)
        references = [self._put(column, item, look) for column, item in enumerate(items, 2)]
        self.row += 1
        return references

    def one(self, label: str, item: Any, look: style.Style = style.NUMBER) -> Formula:
        return self.line(label, item, look=look)[0]

    def block(self, labels: Sequence[str], rows: Any) -> "Block":
        first = self.row
        cells = [self.line(label, *row) for label, row in zip(labels, rows, strict=True)]
        return Block(self, first, np.array([[cell.value for cell in row] for row in cells]))

    def reference(self, row: int, column: int, last_row: int = 0, last_column: int = 0) -> str:
        corners = [(row, column), (last_row, last_column)][: 2 if last_row else 1]
        return f"{quote_sheetname(self.sheet.title)}!" + ":".join(
            f"${get_column_letter(c)}${r}" for r, c in corners
        )

    def _put(self, column: int, item: Any, look: style.Style) -> Formula:
        if isinstance(item, str):
            style.put(self.sheet, self.row, column, item, look)
            return Formula(self.reference(self.row, column), item)
        cell: Any = self.sheet.cell(self.row, column)
        # Styling is slow, and a blend with many heats has thousands of cells.
        if look is style.NUMBER and self._plain:
            cell._style = copy(self._plain)
        else:
            look.apply(cell)
            self._plain = cell._style if look is style.NUMBER else self._plain
        if isinstance(item, Formula):
            cell.value = "=" + item.text.replace(f"{quote_sheetname(self.sheet.title)}!", "")
            self.cached[self.sheet.title, cell.coordinate] = item.value if item.value == item.value else None
        else:
            cell.value = float(item)
        return Formula(
            self.reference(self.row, column), item.value if isinstance(item, Formula) else cell.value
        )


@dataclass(frozen=True, eq=False)
class Block:
    """A rectangle of numbers whose labels are in column A."""

    cells: Cells
    first: int
    values: Any = field(repr=False)

    @property
    def whole(self) -> Formula:
        rows, columns = self.values.shape
        return Formula(self.cells.reference(self.first, 2, self.first + rows - 1, 1 + columns), self.values)

    def row(self, index: int) -> Formula:
        text = self.cells.reference(self.first + index, 2, self.first + index, 1 + self.values.shape[1])
        return Formula(text, self.values[index])

    def column(self, index: int) -> Formula:
        text = self.cells.reference(self.first, 2 + index, self.first + len(self.values) - 1, 2 + index)
        return Formula(text, self.values[:, index])

    def at(self, row: Any, column: Any) -> Formula:
        """Both count from 1, as in a spreadsheet."""
        return call("INDEX", lambda table, r, c: table[int(r) - 1, int(c) - 1], self.whole, row, column)


def sum_product(*arrays: Formula) -> Formula:
    return call(
        "SUMPRODUCT", lambda *values: np.prod([np.ravel(own) for own in values], axis=0).sum(), *arrays
    )
