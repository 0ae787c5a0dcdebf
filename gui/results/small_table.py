"""A small table as labels, so that long names wrap and nothing scrolls inside the panel."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from engine.data.units import UnitSystem
from engine.report.table import Table
from gui.results.table_model import TableModel
from gui.widgets import label, row

_MOST_COLUMNS, _MOST_ROWS = 3, 16
_LONGEST_VALUE = 14  # letters; a longer one would be squeezed into the column of numbers
_LEFT, _RIGHT = (
    Qt.AlignmentFlag.AlignTop | side for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)


def is_small(table: Table) -> bool:
    return len(table.columns) <= _MOST_COLUMNS and 0 < len(table.rows) <= _MOST_ROWS


def small_table(table: Table, units: UnitSystem) -> QWidget:
    widget = QWidget()
    model = TableModel(widget)
    model.show_table(table, units)
    columns = range(len(table.columns))
    lines = [[model.text(down, across) for across in columns] for down in range(len(table.rows))]
    headed = model.headings[1:] != ["Value"]
    grid = QGridLayout(widget, verticalSpacing=3, horizontalSpacing=12)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setColumnStretch(0, 1)
    for down, texts in enumerate([model.headings] * headed + lines):
        long = [len(text) > _LONGEST_VALUE for text in texts]
        apart = long[1:] == [True]
        line = row(spacing=12) if apart else None
        for across, text in enumerate(texts):
            wrap = bool(across) if apart else long[across] or not across
            cell = label(text, "muted" if headed and not down else "", wrap, selectable=True)
            cell.setAlignment(_RIGHT if across else _LEFT)
            line.addWidget(cell, across) if line else grid.addWidget(cell, down, across)
        if line:
            grid.addLayout(line, down, 0, 1, 2)
    return widget
