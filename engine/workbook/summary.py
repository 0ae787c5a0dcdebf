"""The first sheet: each analysis's answer and warnings, then what the other sheets hold."""

from collections.abc import Mapping

import numpy as np
from openpyxl.worksheet.worksheet import Worksheet

from engine.data.dataset import Dataset
from engine.data.units import UnitSystem, shown_text
from engine.report.report import Report
from engine.text import counted, listed
from engine.workbook import style
from engine.workbook.data_sheets import left_out, readings
from engine.workbook.entry import Entry
from engine.workbook.page import Page


def fill_summary(
    sheet: Worksheet,
    data: Dataset,
    reports: Mapping[Entry, Report],
    contents: Mapping[str, str],
    units: UnitSystem,
) -> None:
    """`contents` describes the other sheets, by title."""
    page = Page(sheet, "Creeplife report")
    page.section("Data")
    if data.sources:
        page.line("From", listed([source.name for source in data.sources]))
    for label, text in _inventory(data):
        page.line(label, text)
    page.lines("Left out", filter(None, [left_out(data)]), style.WARNING)
    if data.warnings:
        text = f"Reading the data gave {counted(len(data.warnings), 'warning')}: see the Audit sheet."
        page.line("Warnings", text, style.WARNING)
    for entry, report in reports.items():
        page.section(entry.name)
        if report.title != entry.name:
            page.line("Analysis", shown_text(report.title, units))
        answer = [shown_text(text, units) for text in report.answer]
        page.lines("Answer", answer[:1], style.ANSWER)
        page.lines("", answer[1:])
        page.lines("Warnings", (shown_text(text, units) for text in report.warnings), style.WARNING)
    page.section("Sheets")
    for title, text in contents.items():
        page.link(title, text)


def _inventory(data: Dataset) -> list[tuple[str, str]]:
    lines = []
    if tests := data.tests:
        heats = len(set(tests.heat) - {""})
        text = counted(len(tests), "test") + (f" of {counted(heats, 'heat')}" if heats else "")
        lines.append(("Creep tests", text + _excluded(int(np.count_nonzero(tests.excluded != "")))))
    if data.tensile:
        lines.append(("Tensile tests", counted(len(data.tensile), "test")))
    if data.traits:
        traits = counted(len(data.traits.traits), "trait")
        lines.append(("Heat traits", f"{traits} of {counted(len(data.traits), 'heat')}"))
    if curves := data.curves:
        text = f"{counted(len(curves), 'curve')} with {counted(readings(data), 'reading')}"
        lines.append(("Creep curves", text + _excluded(sum(bool(curve.excluded) for curve in curves))))
    return lines


def _excluded(count: int) -> str:
    return f"; {count:,} excluded, for the reasons on the Audit sheet" if count else ""
