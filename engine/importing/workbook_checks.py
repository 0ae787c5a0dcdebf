"""What must be learnt from a workbook's archive itself: its true size, and formats that change a meaning."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from engine.errors import InputError
from engine.importing import limits

_CHUNK = 500_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>/]*>(?!</)')
# Excel's own formats 9 and 10 are percentages.
_TELLING_FORMAT = re.compile(rb'<xf [^>]*numFmtId="(?:9|10)"|formatCode="(?:[^"]*%[^"]*|00+)"')


def check_size(path: Path) -> None:
    if path.stat().st_size > limits.WORKBOOK_BYTES:
        raise InputError(
            f"{path.name} is over the limit of {limits.WORKBOOK_BYTES // 10**6} MB for a workbook."
        )
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        if any(member.flag_bits & 1 for member in members):
            raise InputError(f"{path.name} is protected by a password. Save a copy without one.")
        unpacked = sum(member.file_size for member in members)
        if unpacked > limits.UNPACKED_BYTES:
            raise InputError(
                f"{path.name} unpacks to {unpacked / 1e9:.1f} GB; the limit is "
                f"{limits.UNPACKED_BYTES / 1e9:g} GB. Save the data as CSV."
            )
        for member in members:
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", member.filename):
                with archive.open(member) as stream:
                    _check_extent(path.name, stream)


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    overlap = b""
    while chunk := stream.read(_CHUNK):
        yield overlap + chunk
        overlap = chunk[-200:]


def _check_extent(file: str, stream: IO[bytes]) -> None:
    """The reader sets aside memory for the whole rectangle, so one stray far cell can take gigabytes."""
    last_column, last_row = b"A", 0
    for chunk in _chunks(stream):
        if cells := _FILLED_CELL.findall(chunk):
            letters = {last_column, *(column for column, _ in cells)}
            last_column = max(letters, key=lambda column: (len(column), column))
            last_row = max(last_row, int(cells[-1][1]))
        width = sum((code - 64) * 26**place for place, code in enumerate(reversed(last_column)))
        if width * last_row > limits.SHEET_CELLS:
            raise InputError(
                f"{file}: a sheet reaches to column {last_column.decode()} and row {last_row:,}, "
                f"over the limit of {limits.SHEET_CELLS:,} cells. Delete stray far cells, or save as CSV."
            )


def formatted_cells(path: Path, sheets: Sequence[str]) -> dict[str, dict[int, dict[int, str]]]:
    """Cells that show other than they hold, by sheet, row and column: 25% for 0.25, and 007 for 7."""
    if not sheets or not zipfile.is_zipfile(path):
        return {}
    with zipfile.ZipFile(path) as archive:
        if "xl/styles.xml" not in archive.namelist() or not _TELLING_FORMAT.search(
            archive.read("xl/styles.xml")
        ):
            return {}
    import warnings

    from openpyxl import load_workbook

    shown: dict[str, dict[int, dict[int, str]]] = {name: {} for name in sheets}
    with path.open("rb") as file, warnings.catch_warnings(action="ignore", category=UserWarning):
        book = load_workbook(file, read_only=True, data_only=True)
        for name in sheets:
            book[name].reset_dimensions()
            for number, row in enumerate(book[name].iter_rows()):
                for index, cell in enumerate(row):
                    if type(cell.value) in (int, float) and (
                        text := _as_shown(cell.value, cell.number_format)
                    ):
                        shown[name].setdefault(number, {})[index] = text
    return shown


def _as_shown(value: Any, pattern: str) -> str:
    if "%" in re.sub(r'"[^"]*"|[\\_].', "", pattern):
        # A fourth decimal keeps 1.234% from looking like a number with a thousands point.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{100 * value:.12g}") + "%"
    if re.fullmatch("00+", pattern) and value == int(value):
        return f"{int(value):0{len(pattern)}d}"
    return ""
