import pytest
from openpyxl import Workbook


@pytest.fixture
def write(tmp_path):
    def write_text(text, name="data.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return write_text


@pytest.fixture
def workbook(tmp_path):
    """Writes sheets of rows; `adjust` may then change the openpyxl workbook."""

    def write_workbook(sheets, adjust=None, name="data.xlsx"):
        book = Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if adjust:
            adjust(book)
        book.save(tmp_path / name)
        return tmp_path / name

    return write_workbook


@pytest.fixture
def rows_of():
    """An import's tests as (heat, °C, MPa, hours), with limits as text."""

    def rows(imported):
        marks = {"right": ">", "left": "<", "interval": "from "}
        return [
            (
                row["heat"],
                round(row["temperature_c"], 2),
                round(row["stress_mpa"], 2),
                f"{marks[row['status']]}{row['time_h']:g}" if row["status"] in marks else row["time_h"],
            )
            for row in imported.settled().to_json()["rows"]
        ]

    return rows
