"""A `Table` that sorts and copies."""

import html
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionRange,
    QMimeData,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QTableView, QWidget

from engine.data.units import UnitSystem
from engine.report.delimited import heading, shown
from engine.report.table import Table, Value
from engine.text import number
from gui.display import tooltip

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_ALIGN = Qt.AlignmentFlag
_WIDEST_COLUMN = 420


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = Table("", "", (), ())
        self.units: UnitSystem = "si"
        self.order: list[int] = []
        self._headings: list[str] = []

    def show_table(self, table: Table, units: UnitSystem) -> None:
        self.beginResetModel()
        self.table, self.units, self.order = table, units, list(range(len(table.rows)))
        self._headings = [_two_lines(heading(column, units)) for column in table.columns]
        self.endResetModel()

    def value(self, row: int, column: int) -> Value:
        return shown(self.table.rows[self.order[row]][column], self.table.columns[column], self.units)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self._headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLE.DisplayRole) -> Any:
        return (
            self._headings[section]
            if role == _ROLE.DisplayRole and orientation.name == "Horizontal"
            else None
        )

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        if role not in (_ROLE.DisplayRole, _ROLE.ToolTipRole, _ROLE.TextAlignmentRole):
            return None
        value = self.value(index.row(), index.column())
        if role == _ROLE.TextAlignmentRole:
            return _ALIGN.AlignVCenter | (_ALIGN.AlignLeft if isinstance(value, str) else _ALIGN.AlignRight)
        if isinstance(value, str):
            return value if role == _ROLE.DisplayRole else tooltip(value)
        if role == _ROLE.ToolTipRole:
            return None
        if isinstance(value, int):
            return f"{value:,}"
        return "–" if value is None else number(value, self.table.columns[index.column()].digits)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Missing values go last either way. Column -1 restores the report's own order."""
        self.beginResetModel()
        self.order = list(range(len(self.table.rows)))
        if 0 <= column < len(self.table.columns):
            values = [row[column] for row in self.table.rows]
            known = [i for i in self.order if values[i] is not None and values[i] == values[i]]
            known.sort(key=lambda i: (isinstance(values[i], str), values[i]), reverse=bool(order.value))
            self.order = known + sorted(set(self.order) - set(known))
        self.endResetModel()


class TableView(QTableView):
    menu_wanted = Signal(QPoint)

    def __init__(self, model: type[TableModel] = TableModel) -> None:
        super().__init__(wordWrap=False, showGrid=False)
        self.setAlternatingRowColors(True)
        self.cells = model(self)
        self.setModel(self.cells)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setStyleSheet("QHeaderView::section { padding: 2px 5px; }")
        self.setSortingEnabled(True)

    def show_table(self, table: Table, units: UnitSystem) -> None:
        """A new version of the same table keeps its sorting."""
        header, old = self.horizontalHeader(), self.cells.table
        self.cells.show_table(table, units)
        if (table.key, table.columns) == (old.key, old.columns):
            self.cells.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        else:
            header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self.scrollTo(self.cells.index(0, 0))
        # Qt's own measuring asks for every role of every cell, which is slow from Python.
        metrics, rows = self.fontMetrics(), range(min(len(table.rows), 40))
        for column in range(len(table.columns)):
            texts = [self.cells.data(self.cells.index(row, column)) for row in rows]
            texts += self.cells.headerData(column, Qt.Orientation.Horizontal).split("\n")
            widest = max(map(metrics.horizontalAdvance, sorted(texts, key=len)[-4:]))
            self.setColumnWidth(column, min(widest + 22, _WIDEST_COLUMN))

    def selected_rows(self) -> list[int]:
        return sorted({row for span in self._spans() for row in range(span.top(), span.bottom() + 1)})

    def copy(self, whole: bool = False) -> None:
        """The selected cells, or the whole table, with headings unless there is only one."""
        model, spans = self.cells, self._spans()
        rows = self.selected_rows()
        columns = sorted({column for span in spans for column in range(span.left(), span.right() + 1)})
        if whole or not rows:
            rows, columns = list(range(model.rowCount())), list(range(model.columnCount()))
        lines = [[model.value(row, column) for column in columns] for row in rows]
        if len(rows) * len(columns) != 1:
            lines.insert(0, [model.headerData(column, Qt.Orientation.Horizontal) for column in columns])
        QApplication.clipboard().setMimeData(_mime(lines))

    def _spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(index) for index in range(selection.size())]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.copy() if event.matches(QKeySequence.StandardKey.Copy) else super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(event.globalPos())


def _two_lines(title: str) -> str:
    words = title.split(" ")
    if len(title) < 13:
        return title
    # Never between a number and its unit.
    cuts = [cut for cut in range(1, len(words)) if not words[cut - 1][-1:].isdigit()] or [len(words)]
    cut = min(cuts, key=lambda cut: max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))))
    return f"{' '.join(words[:cut])}\n{' '.join(words[cut:])}".strip()


def _mime(lines: list[list[Value]]) -> QMimeData:
    def text(value: Value) -> str:
        return "" if value is None else " ".join(value.split()) if isinstance(value, str) else f"{value:.10g}"

    def plain(value: Value) -> str:
        return (
            f"'{text(value)}" if isinstance(value, str) and value.startswith(tuple("=+-@")) else text(value)
        )

    def marked(value: Value) -> str:
        kind = " style='mso-number-format:\"\\@\"'" if isinstance(value, str) else ""
        return f"<td{kind}>{html.escape(text(value))}</td>"

    mime = QMimeData()
    mime.setText("".join("\t".join(map(plain, line)) + "\n" for line in lines))
    if len(lines) < 5000:
        body = "".join(f"<tr>{''.join(map(marked, line))}</tr>" for line in lines)
        mime.setHtml(f'<meta charset="utf-8"><table>{body}</table>')
    return mime
