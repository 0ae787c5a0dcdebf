"""Which sheets a workbook has, and in what order."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from openpyxl.worksheet.worksheet import Worksheet

from engine.data.dataset import Dataset
from engine.data.units import UnitSystem, shown_text
from engine.errors import InputError
from engine.files import replacing
from engine.progress import Progress, part, quiet
from engine.report.figure import PALETTE
from engine.report.report import Report
from engine.report.table import Table
from engine.text import counted, listed
from engine.version import VERSION
from engine.workbook import style
from engine.workbook.audit import fill_audit
from engine.workbook.body import Body
from engine.workbook.chart_sheets import add_charts
from engine.workbook.data_sheets import DATA_SHEETS, add_data
from engine.workbook.entry import Entry
from engine.workbook.saving import save
from engine.workbook.summary import fill_summary
from engine.workbook.tables import add_table
from engine.workbook.text import fits_as_title, heading, sheet_title


def write_workbook(
    path: str | Path,
    data: Dataset,
    entries: Sequence[Entry],
    units: UnitSystem = "si",
    progress: Progress = quiet,
) -> None:
    """Write the data and the analyses of them. After a failure or a cancel, an older file is untouched."""
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(f"Cannot save “{path}”. Excel needs a workbook's name to end in .xlsx.")
    with replacing(path) as file:
        builder, reports = _Builder(units), {}
        for index, entry in enumerate(entries):
            step = part(progress, 0.3 * index / len(entries), 0.3 * (index + 1) / len(entries), entry.name)
            step(0, "")
            reports[entry] = entry.result.report(step)
            builder.add_entry(entry, reports[entry], index, f"{index + 1} " if len(entries) > 1 else "")
        builder.finish(data, reports)
        save(builder.book, builder.bodies, builder.formula_values, file, part(progress, 0.3, 1))


class _Builder:
    def __init__(self, units: UnitSystem) -> None:
        self.book = style.new_book()
        self.book.properties.creator = f"Creeplife {VERSION}"
        self.book.properties.title = "Creeplife report"
        self.book.worksheets[0].title = "Summary"
        self.bodies: list[Body] = []
        self.formula_values: dict[tuple[str, str], float | str | bool | None] = {}
        self._units = units
        self._contents: dict[str, str] = {}
        self._chart_data: list[Worksheet] = []

    def add_entry(self, entry: Entry, report: Report, index: int, prefix: str) -> None:
        """With several analyses, each one's sheets start with its number and share a colour."""
        units, first = self._units, len(self.book.worksheets)
        name = prefix + entry.name
        lead = f"{entry.name}: " if prefix else ""
        if report.figures:
            titles = listed([shown_text(figure.title, units) for figure in report.figures], most=4)
            charts = self._add_sheet(f"{prefix}Charts", lead + titles)
            numbers = self.book.create_sheet(self._free_title(f"{prefix}Chart data"))
            self.bodies.append(add_charts(charts, numbers, report.figures, name, units))
            self._chart_data.append(numbers)
        for table in report.tables:
            title = self._table_title(table, prefix)
            about = shown_text(table.title, units)
            if title == prefix + about:
                columns = [heading(column.title, "", units, column.verbatim) for column in table.columns]
                about = f"{'; '.join(columns[:5])}{'; …' * (len(columns) > 5)}"
            sheet = self._add_sheet(title, f"{lead}{about} ({counted(len(table.rows), 'row')})")
            self.bodies.append(add_table(sheet, table, name, units))
        for sheet in self.book.worksheets[first:]:
            sheet.sheet_properties.tabColor = PALETTE[index % len(PALETTE)].lstrip("#")

    def finish(self, data: Dataset, reports: Mapping[Entry, Report]) -> None:
        for body, about in add_data(self.book, data, self._units):
            self._contents[body.sheet.title] = about
            body.sheet.sheet_properties.tabColor = style.GREY
            self.bodies.append(body)
        self._contents["Audit"] = "Version, source files, exclusions, settings and warnings"
        fill_audit(self.book.create_sheet("Audit"), data, reports, self._units)
        for sheet in self._chart_data:
            self.book.move_sheet(sheet, len(self.book.worksheets))
            self._contents[sheet.title] = "The numbers that the charts draw"
        fill_summary(self.book.worksheets[0], data, reports, self._contents, self._units)
        for sheet in self.book.worksheets:
            sheet.page_setup.paperSize = sheet.PAPERSIZE_LETTER if self._units == "us" else sheet.PAPERSIZE_A4

    def _table_title(self, table: Table, prefix: str) -> str:
        title = shown_text(table.title, self._units)
        if not fits_as_title(prefix + title):
            title = table.key.replace("_", " ").replace("-", " ").capitalize()
        return prefix + title

    def _free_title(self, wanted: str) -> str:
        """The importer must never take a result for data."""
        if wanted.casefold().rstrip("0123456789 ") in map(str.casefold, DATA_SHEETS):
            wanted += " (results)"
        return sheet_title(wanted, [*self.book.sheetnames, *DATA_SHEETS, "Audit"])

    def _add_sheet(self, wanted: str, about: str) -> Worksheet:
        sheet = self.book.create_sheet(self._free_title(wanted))
        self._contents[sheet.title] = about
        return sheet
