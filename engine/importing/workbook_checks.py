"""A workbook's true size, from its archive, before anything is unpacked into memory."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from engine.errors import InputError
from engine.importing import limits
from engine.importing.grid import column_index

_CHUNK = 500_000
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d+)"[^>/]*>(?!</)')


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
        if (column_index(last_column.decode()) + 1) * last_row > limits.SHEET_CELLS:
            raise InputError(
                f"{file}: a sheet reaches to column {last_column.decode()} and row {last_row:,}, "
                f"over the limit of {limits.SHEET_CELLS:,} cells. Delete stray far cells, or save as CSV."
            )
