"""A table's rows, written straight to the file: as openpyxl cells, millions would fill the memory."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape

from openpyxl.cell.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from engine.report.table import Value
from engine.workbook.style import NUMBER, TEXT, row_height, significant_format
from engine.workbook.text import cell_text

MOST_ROWS = 1_048_576


@dataclass(frozen=True)
class Look:
    """How one column is shown."""

    width: float
    text: bool = False
    digits: int = 0  # significant digits, where there is no `number_format`
    number_format: str = ""


@dataclass(frozen=True)
class Body:
    """`count` rows that go below everything else on `sheet`."""

    sheet: Worksheet
    first_row: int
    looks: Sequence[Look]
    rows: Iterable[Sequence[Value]]
    count: int
    _styles: dict[str, int] = field(default_factory=dict)

    @property
    def corner(self) -> str:
        return f"{get_column_letter(len(self.looks))}{self.first_row + self.count - 1}"

    def xml_rows(self) -> Iterator[str]:
        """Also adds the styles that they use to the workbook, so that must be saved afterwards."""
        letters = [get_column_letter(column + 1) for column in range(len(self.looks))]
        # Most cells of a long table repeat the one above.
        above: list[object] = [NotImplemented] * len(letters)
        cells, heights = [""] * len(letters), [0.0] * len(letters)
        for number, row in enumerate(self.rows, self.first_row):
            for column, value in enumerate(row):
                if value is not above[column]:
                    look = self.looks[column]
                    above[column], cells[column] = value, self._cell(value, look)
                    wraps = isinstance(value, str) and (len(value) > look.width - 3 or "\n" in value)
                    heights[column] = row_height(str(value), look.width - 2) if wraps else 0.0
            height = f' ht="{max(heights)}" customHeight="1"' if any(heights) else ""
            text = "".join([f'<c r="{x}{number}"{cell}' for x, cell in zip(letters, cells, strict=True)])
            yield f'<row r="{number}"{height}>{text}</row>'

    def _cell(self, value: Value, look: Look) -> str:
        if value is None or value == "" or value != value:
            return f' s="{self._style("@" if look.text else "General")}"/>'
        if not isinstance(value, str):
            if math.isfinite(value):
                digits = 1 if value == round(value) and abs(value) < 1e9 else look.digits  # 373, not 373.00
                shown = look.number_format or significant_format(value, digits)
                return f' s="{self._style(shown)}"><v>{float(value)!r}</v></c>'
            value = "∞" if value > 0 else "-∞"
        text = escape(cell_text(value), quote=False)
        style = self._style("@" if look.text else "General")
        keep = "" if text.split() == [text] else ' xml:space="preserve"'
        return f' s="{style}" t="inlineStr"><is><t{keep}>{text}</t></is></c>'

    def _style(self, number_format: str) -> int:
        if number_format not in self._styles:
            sample = Cell(self.sheet, 1, 1)
            (TEXT if number_format == "@" else NUMBER.with_format(number_format)).apply(sample)
            self._styles[number_format] = sample.style_id
        return self._styles[number_format]
