"""Tables of readings, taken in blocks so that millions of rows need little time and memory."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from engine.data.sheet import Cell
from engine.data.sheet_cells import CellError, cell_text, clean, is_nothing
from engine.data.sheet_roles import USUAL_UNITS
from engine.data.units import Floats, convert
from engine.errors import InputError
from engine.importing import limits
from engine.importing.curve_building import Readings, build_curves
from engine.importing.grid import Grid, GridRow
from engine.importing.header import Header
from engine.importing.headings import is_number
from engine.importing.layout import Layout
from engine.importing.statements import Stated
from engine.importing.table import SUMMARY, Harvest, Table
from engine.importing.values import NumberReader
from engine.text import quoted

_SAMPLE_ROWS = 1000
_MOST_LISTED = 200
_CLOSING_ROLES = ("status", "excluded")  # a curve's last entry counts
_TEXT_ROLES = ("specimen", "heat", *_CLOSING_ROLES)


class CurveTable(Table):
    def __init__(self, layout: Layout, grid: Grid, header: Header, harvest: Harvest) -> None:
        super().__init__(layout, grid, header, harvest)
        self._readers: dict[str, NumberReader] | None = None
        self._started = False
        self._texts = [column for column in layout.columns if column.role in _TEXT_ROLES]
        self._groups: dict[tuple[int, str, str], Readings] = {}
        self._section = 0
        self._specimen = self._heat = ""
        self._unlisted = self._listed = 0

    def state(self, stated: Stated) -> None:
        super().state(stated)
        self._section += 1

    def interrupts(self, row: GridRow) -> bool:
        """Headings repeated at a page break do not end a curve."""
        return row.texts not in self._headings and super().interrupts(row)

    def take(self, count: int, stop: bool) -> int:
        if not self._started:
            self._started = True
            self._readers = self.number_readers(list(self.grid.rows(_SAMPLE_ROWS)))
        if self._readers is None:
            return self._pass_over(count, stop)
        columns = [reader.column for reader in self._readers.values()] + self._texts
        blocks, fields = self.grid.columns(count, [column.index for column in columns])
        cells = {column.role: block for column, block in zip(columns, blocks, strict=True)}
        numbers = {role: _numbers(cells[role], reader) for role, reader in self._readers.items()}
        good = np.isfinite(numbers["time"]) & np.isfinite(numbers["strain"])
        suspect = ~good | (np.array(fields) != self._fields) if self.grid.separator in (",", " ") else ~good
        taken = len(fields)
        for index in np.flatnonzero(suspect).tolist():
            row = self.grid.row(index)
            assert row
            if stop and not good[index] and self.interrupts(row):
                taken = index
                break
            if not good[index] or self.misfit(row):
                good[index] = False
                self.take_row(row)
        self._keep(cells, numbers, good, taken)
        return taken

    def _pass_over(self, count: int, stop: bool) -> int:
        """With a question open, only find where the table ends."""
        (times,), _ = self.grid.columns(count, [self.layout.numeric[0].index])
        for index, cell in enumerate(times):
            if (
                stop
                and not cell_text(cell)[:1].isdigit()
                and (row := self.grid.row(index))
                and self.interrupts(row)
            ):
                return index
        return len(times)

    def take_row(self, row: GridRow) -> None:
        time, strain = self.layout.column("time"), self.layout.column("strain")
        assert time and strain
        blank = row.at(strain.index) is None and (self.layout.shared or row.at(time.index) is None)
        if blank or row.texts in self._headings:
            return
        self._listed += 1
        if self._listed > _MOST_LISTED:
            self._unlisted += 1
        elif row.is_comment or not any(is_number(row.at(column.index)) for column in (time, strain)):
            self.skip_note(row)
        elif misfit := self.misfit(row):
            self.findings.skip(self.where(row.number), misfit, bad=True)
        else:
            reader = self._readers and self._readers["time"]
            column = strain if reader and math.isfinite(_number(row.at(time.index), reader)) else time
            cell = row.at(column.index)
            fault = "is missing" if is_nothing(cell) else f"{quoted(cell_text(cell))} is not a number"
            self.findings.skip(
                self.where(row.number, column), f"The {column.role} {fault}.", not is_nothing(cell)
            )

    def _keep(
        self, cells: dict[str, Sequence[Cell]], numbers: dict[str, Floats], good: np.ndarray, count: int
    ) -> None:
        """File each run of rows under its specimen. A blank name continues the one above."""
        names = [cells[role][:count] if role in cells else [None] * count for role in ("specimen", "heat")]
        start = 0
        for specimen, heat, length in _runs(*names):
            rows = slice(start, start + length)
            start = rows.stop
            if not good[rows].any():
                continue
            name = _name(specimen)
            if length == 1 and SUMMARY.fullmatch(name) and (row := self.grid.row(rows.start)):
                self.skip_note(row, "A summary")
                continue
            if name and name != self._specimen:
                self._specimen, self._heat = name, ""
            self._heat = _name(heat) or self._heat
            key = (self._section, self._specimen, self._heat)
            if key not in self._groups:
                self._groups[key] = Readings(self._specimen, self._heat, self.stated)
            texts = {role: block[rows] for role, block in cells.items() if role in _CLOSING_ROLES}
            self._groups[key].add({role: values[rows][good[rows]] for role, values in numbers.items()}, texts)
        self.harvest.readings += int(good[:count].sum())
        if self.harvest.readings > limits.READINGS or len(self._groups) > limits.CURVES:
            raise InputError(
                f"{self.grid.name} is over the limit of {limits.READINGS:,} readings "
                f"or {limits.CURVES:,} curves."
            )

    def finish(self) -> None:
        if self._unlisted:
            reason = f"{self._unlisted:,} more rows lack a readable time or strain."
            self.findings.skip(self.grid.name, reason)
        while self._groups:
            build_curves(self._groups.pop(next(iter(self._groups))), self)


def _name(cell: Cell) -> str:
    return clean(cell_text(cell)) or ""


def _numbers(cells: Sequence[Cell], reader: NumberReader) -> Floats:
    """In the usual unit; NaN where a cell is blank or bad."""
    written, target = reader.written, USUAL_UNITS[reader.quantity]
    assert written
    if _is_constant(cells):
        return np.repeat(_numbers(cells[:1], reader), len(cells))
    if not written.log and (values := _plain_numbers(cells, reader.decimal)) is not None:
        return convert(values * written.scale, written.unit, target)
    known = {cell: _number(cell, reader) for cell in set(cells)}
    return convert(np.array([known[cell] for cell in cells], dtype=float), reader.unit, target)


def _plain_numbers(cells: Sequence[Any], decimal: str) -> Floats | None:
    """None unless the cells are bare numbers, give or take blanks."""
    try:
        text = "\n".join(cells)
    except TypeError:  # a workbook's numbers, or blanks
        if not any(isinstance(cell, str) for cell in cells):
            return np.array(cells, dtype=float)
        return (
            _plain_numbers(["nan" if cell is None else cell for cell in cells], decimal)
            if None in cells
            else None
        )
    if "_" in text or ("." in text and decimal == ","):
        return None
    parts = text.replace(",", ".").split("\n") if decimal == "," else cells
    try:
        return np.fromiter(map(float, parts), dtype=float, count=len(cells))
    except ValueError:
        return _plain_numbers([cell or "nan" for cell in cells], decimal) if "" in cells else None


def _is_constant(cells: Sequence[Cell]) -> bool:
    return len(cells) > 1 and cells[0] == cells[-1] and cells.count(cells[0]) == len(cells)


def _runs(specimens: Sequence[Cell], heats: Sequence[Cell]) -> list[tuple[Cell, Cell, int]]:
    if _is_constant(specimens) and _is_constant(heats):
        return [(specimens[0], heats[0], len(specimens))]
    return [(*names, len(list(run))) for names, run in groupby(zip(specimens, heats, strict=True))]


def _number(cell: Cell, reader: NumberReader) -> float:
    try:
        value = reader.value(clean(cell) if isinstance(cell, str) else cell)
    except CellError:
        return math.nan
    return value.number if value and not value.relation else math.nan
