"""The audit trail: all that is needed to check the report, or to make it again."""

import json
import platform
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np
import scipy
from openpyxl.worksheet.worksheet import Worksheet

from engine.data.dataset import Dataset
from engine.data.units import UnitSystem, convert, shown_text, shown_unit
from engine.report.report import Report
from engine.settings import Field
from engine.text import quoted
from engine.version import VERSION
from engine.workbook import style
from engine.workbook.data_sheets import left_out
from engine.workbook.entry import Entry
from engine.workbook.page import Page

_UNIT_NAMES = {"si": "SI: °C, MPa, hours", "us": "US customary: °F, ksi, hours"}


def fill_audit(sheet: Worksheet, data: Dataset, reports: Mapping[Entry, Report], units: UnitSystem) -> None:
    page = Page(sheet, "Creeplife audit")  # the importer knows our workbooks by this title
    page.section("Program")
    page.line("Version", f"Creeplife {VERSION}")
    libraries = f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    page.line("Running on", f"{libraries}, {platform.system()}")
    page.line("Written", datetime.now().astimezone().isoformat(" ", "seconds"))
    page.line("Units", _UNIT_NAMES[units])

    page.section("Data")
    for source in data.sources:
        page.line("Source file", source.name)
        page.line("SHA-256", source.sha256)
    if not data.sources:
        page.line("Source file", "None: the data were typed, pasted or calculated.")
    page.line("As analysed", "The data sheets hold the data as analysed, with any edits made since import.")
    page.lines("Left out", filter(None, [left_out(data)]), style.WARNING)
    _add_warnings(page, data.warnings, units)

    page.section("Excluded tests")
    exclusions = list(_exclusions(data, units))
    for label, text in exclusions or [("None", "No test was excluded by the user.")]:
        page.line(label, text)

    for entry, report in reports.items():
        page.section(entry.name)
        _add_settings(page, entry, data, units)
        _add_warnings(page, report.warnings, units)


def _add_warnings(page: Page, warnings: Sequence[str], units: UnitSystem) -> None:
    texts = [shown_text(text, units) for text in warnings]
    page.lines("Warnings", texts or ["None"], style.WARNING if texts else style.PROSE)


def _exclusions(data: Dataset, units: UnitSystem) -> Iterator[tuple[str, str]]:
    def described(heat: str, specimen: str, kelvin: float, stress: float, reason: str) -> str:
        names = [f"{kind} {quoted(name)}" for kind, name in (("heat", heat), ("specimen", specimen)) if name]
        conditions = [_measure(convert(kelvin, "K", "°C"), "°C", units), _measure(stress, "MPa", units)]
        return f"{', '.join(conditions + names)}. Reason: {reason}"

    if tests := data.tests:
        for row in np.flatnonzero(tests.excluded != ""):
            columns = (tests.heat, tests.specimen, tests.temperature, tests.stress, tests.excluded)
            yield f"Tests sheet, row {row + 2}", described(*(column[row] for column in columns))
    for curve in data.curves:
        if curve.excluded:
            yield (
                "Curve",
                described(curve.heat, curve.specimen, curve.temperature, curve.stress, curve.excluded),
            )


def _add_settings(page: Page, entry: Entry, data: Dataset, units: UnitSystem) -> None:
    values = entry.settings.to_plain()
    for field in entry.settings.fields(data):
        if field.name != "seed":
            page.lines(field.label, _setting(field, values[field.name], units))
    page.line("Seed", str(values.get("seed", "None: this analysis draws no random numbers.")))
    page.line("All settings, in °C and MPa", json.dumps(values, ensure_ascii=False), style.NOTE)


def _setting(field: Field, value: Any, units: UnitSystem) -> list[str]:
    if value is None or value == ():
        return [shown_text(field.blank, units) or "None"]
    match field.kind:
        case "choice":
            labels = {choice.value: choice.label for choice in field.choices}
            return [shown_text(labels.get(value, value), units)]
        case "flag":
            return ["Yes" if value else "No"]
        case "numbers":
            return ["; ".join(_measure(item, field.unit, units) for item in value)]
        case "grid":
            return [
                "; ".join(
                    f"{column.label} {cell if isinstance(cell, str) else _measure(cell, column.unit, units)}"
                    for column, cell in zip(field.columns, row, strict=False)
                    if cell is not None and cell != ""
                )
                for row in value
            ]
    return [_measure(value, field.unit, units)]


def _measure(value: float, unit: str, units: UnitSystem) -> str:
    shown = shown_unit(unit, units)
    return f"{convert(value, unit, shown):,.{10 if shown == unit else 6}g} {shown}".rstrip()
