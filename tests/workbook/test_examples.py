"""Real analyses, whose reports hold more kinds of value than any made-up one."""

import openpyxl
import pytest

from engine.analyses import ANALYSES
from engine.importing import load_dataset
from engine.workbook import Entry, write_workbook
from resources.examples import EXAMPLES


@pytest.mark.parametrize("key", ["alloy617", "1cr-1mo-v", "12cr"])
def test_every_table_figure_and_formula_arrives(key, tmp_path):
    example = next(example for example in EXAMPLES if example.key == key)
    kind, data = ANALYSES[example.analysis], load_dataset(example.path)
    settings = kind.settings_type.from_plain(example.settings)
    result, path = kind.run(data, settings), tmp_path / "report.xlsx"
    write_workbook(path, data, [Entry(kind.title, settings, result)])

    book, values = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True)
    report = result.report()
    assert len(book["Charts"]._charts) == len(report.figures)
    for table in report.tables:
        sheet = next(sheet for sheet in book if sheet["A1"].value == table.title)
        found = [row[: len(table.columns)] for row in sheet.iter_rows(min_row=5, values_only=True)]
        assert found == [tuple(v if v == v and v != "" else None for v in row) for row in table.rows]

    formulas = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert bool(formulas) == (kind.key == "life")
    empty = [cell for cell in formulas if values[cell.parent.title][cell.coordinate].value is None]
    assert {cell.parent.cell(cell.row, 1).value for cell in empty} <= {"Warnings"}
