"""The live calculator: type a temperature and a stress, and Excel gives the life and its bounds."""

import math
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from engine.data.units import UNITS, UnitSystem, convert, shown_text, shown_unit
from engine.life.model import LifeModel
from engine.life.prediction import TIME_REACH
from engine.life.result import LifeResult
from engine.life.settings import NEW_HEAT
from engine.text import percent
from engine.workbook import style
from engine.workbook.calculator_cells import Cached, Cells
from engine.workbook.calculator_formula import Formula, call, joined, unless_error, when
from engine.workbook.calculator_working import Working, heat_names, write_working
from engine.workbook.text import heading, sheet_title

_NOTE = (
    "Change the yellow cells. Every step is a formula on the sheet “{}”, so this works without Creeplife. "
    "To find the stress for a life, use Goal Seek on the median or the bound."
)


def add_calculator(book: Workbook, title: str, result: Any, units: UnitSystem) -> Cached:
    """Add the calculator and then its working, if the result is a life model. Gives every formula's value."""
    cached: Cached = {}
    if not isinstance(result, LifeResult):
        return cached
    model, names = result.model, heat_names(result.model)
    front = Cells(book.create_sheet(title), cached)
    back = Cells(book.create_sheet(sheet_title(f"{title} working", book.sheetnames)), cached, row=2)
    for cells, heads, widths in (
        (front, "Calculator", (34, 46)),
        (back, "Calculator's working", (44, *[13] * 26)),
    ):
        style.put_title(cells.sheet, heads)
        style.prepare_page(cells.sheet, landscape=cells is back)
        for column, width in enumerate(widths, 1):
            cells.sheet.column_dimensions[cells.sheet.cell(1, column).column_letter].width = width  # type: ignore[union-attr]
    style.put_note(front.sheet, 2, 2, 80, f"{model.title}. {_NOTE.format(back.sheet.title)}")

    front.section("Conditions")
    typed = {
        unit: front.one(
            heading(label, unit, units), round(convert(value, unit, shown_unit(unit, units)), 4), style.INPUT
        )
        for label, unit, value in (
            ("Temperature", "°C", result.temperature_c),
            ("Stress", "MPa", result.typical_stress),
        )
    }
    back.section("Conditions")
    temperature, stress = (
        back.one(
            label,
            UNITS[shown_unit(unit, units)].to_engine(
                when(_is_number(typed[unit]), typed[unit], Formula("NA()", np.nan))
            ),
        )
        for label, unit in (("Temperature, K", "°C"), ("Stress, MPa", "MPa"))
    )
    heat = _heat_input(front, back, names, result.settings.heat)
    working = write_working(back, model, temperature, stress, heat)

    front.section(model.response.label)
    bound, unit = percent(model.confidence), model.response.unit
    look = style.NUMBER.with_format("0.00E+00" if model.response.is_rate else "[<100]0.00;#,##0")
    for label, log in (
        ("Median", working.centre),
        (f"{bound} lower bound", working.lower),
        (f"{bound} upper bound", working.upper),
    ):
        value = when(working.turned, "no answer", np.exp(log) * model.response.shown)
        front.one(f"{label} ({unit})", unless_error(value, "no answer"), look)
    front.sheet.row_dimensions[front.row].height = 84
    front.one("Warnings", _warnings(model, working, temperature, stress, units), style.WARNING)
    return cached


def _is_number(cell: Formula) -> Formula:
    return call("ISNUMBER", lambda value: True, cell)


def _heat_input(front: Cells, back: Cells, names: list[str], chosen: str) -> Formula:
    if len(names) == 1:
        return Formula.of(1)
    labels, start = [name or NEW_HEAT for name in names], names.index(chosen) if chosen in names else 0
    typed = front.one("Heat", labels[start], style.INPUT.with_format("@"))
    first = back.row
    for place, label in enumerate(labels, 1):
        back.line(label, place)
    listed, places = (back.reference(first, column, back.row - 1, column) for column in (1, 2))
    menu = DataValidation("list", formula1=listed, showErrorMessage=True)
    menu.add(front.sheet.cell(front.row - 1, 2))
    front.sheet.add_data_validation(menu)
    # MATCH ignores case, and two heats may differ by nothing else.
    found = back.one(
        "Place of the heat typed",
        Formula(f"SUMPRODUCT(MAX(EXACT({listed},{typed.text})*{places}))", start + 1.0),
    )
    return back.one("Heat", when(found > 0, found, Formula("NA()", np.nan)))


def _warnings(
    model: LifeModel, working: Working, temperature: Formula, stress: Formula, units: UnitSystem
) -> Formula:
    tests, response = model.sample.tests, model.response

    def outside(value: Formula, span: Any, slack: float) -> Formula:
        return (value < min(span) - slack) + (value > max(span) + slack)

    beyond = response.sign * working.centre - working.longest > math.log(TIME_REACH)
    notes = [
        (working.turned, "Past the model's turning point."),
        (
            beyond,
            f"Extrapolated in {'rate' if response.is_rate else 'time'}, over 3 × beyond the tests.",
        ),
        (outside(stress, tests.stress, 1e-6), "Extrapolated in stress."),
        (outside(temperature, tests.temperature, 0.6), "Extrapolated in temperature."),
    ]
    if working.cap:
        notes.append((stress > working.cap, f"Above the {model.sample.cap_name} strength."))
    if model.sample.strengths:
        notes.append((outside(temperature, model.sample.strengths.knots, 0.6), "Outside the tensile table."))
    if back_off := model.back_off:
        uncovered = outside(temperature, back_off.temperatures, 0.6) + (stress > back_off.stress)
        notes.append(
            (
                uncovered + (response.sign * working.centre > back_off.duration),
                "Outside the back-off's range.",
            )
        )
    failed = call("ISERROR", math.isnan, working.centre)
    notes.append((failed, "The model has no value here: check the inputs."))
    return joined(*(unless_error(when(test, f"{shown_text(text, units)} ", ""), "") for test, text in notes))
