import openpyxl

from engine.progress import quiet
from engine.workbook.saving import save


def test_formulas_show_their_values_without_recalculating(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["=1/3", '=IF(1<2,"a<b & c","")', "=NA()", '=""', "=2"])
    cells = {"A1": 1 / 3, "B1": "a<b & c", "C1": float("nan"), "D1": ""}
    path = tmp_path / "formulas.xlsx"
    with path.open("wb") as file:
        save(book, [], {(sheet.title, cell): value for cell, value in cells.items()}, file, quiet)

    (values,) = openpyxl.load_workbook(path, data_only=True).active.values
    assert values == (1 / 3, "a<b & c", "#N/A", None, None)
    assert list(openpyxl.load_workbook(path).active.values) == list(sheet.values)
