"""Saving: openpyxl's file, completed with the tables' rows and the values of the formulas."""

import io
import math
import re
import tempfile
from collections.abc import Sequence
from html import escape
from itertools import islice
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from engine.progress import Progress
from engine.workbook.body import Body
from engine.workbook.text import cell_text

# By sheet title and cell: what a formula gives, for viewers that do not recalculate.
FormulaValues = dict[tuple[str, str], float | str]

_FORMULA_CELL = re.compile(r'<c r="(\w+)"([^>]*)>(<f[ >][^<]*</f>)<v\s*(?:/>|></v>)</c>')
_ROWS_AT_ONCE = 500


def save(
    book: Workbook, bodies: Sequence[Body], values: FormulaValues, file: IO[bytes], progress: Progress
) -> None:
    with tempfile.TemporaryFile() as rows, io.BytesIO() as outline:
        spans = _write_rows(bodies, rows, progress)
        book.save(outline)
        sheets = {sheet.path.lstrip("/"): sheet.title for sheet in book.worksheets}
        corners = {body.sheet.title: body.corner for body in bodies}
        with ZipFile(outline) as source, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as target:
            for done, name in enumerate(source.namelist()):
                progress(0.8 + 0.2 * done / len(source.filelist), "Saving the workbook")
                if name not in sheets:
                    target.writestr(name, source.read(name))
                    continue
                title = sheets[name]
                xml = _with_values(source.read(name).decode("utf-8"), title, values)
                if title not in spans:
                    target.writestr(name, xml)
                    continue
                xml = re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{corners[title]}"', xml, count=1)
                with target.open(name, "w") as part:
                    _write_sheet(xml, rows, spans[title], part)


def _write_rows(bodies: Sequence[Body], file: IO[bytes], progress: Progress) -> dict[str, range]:
    """Write every table's rows to one file, and return where each sheet's lie in it."""
    total, done = sum(body.count for body in bodies), 0
    spans = {}
    for body in bodies:
        start, rows = file.tell(), body.xml_rows()
        while batch := list(islice(rows, _ROWS_AT_ONCE)):
            progress(0.8 * done / total, f"Writing {body.sheet.title}")
            file.write("".join(batch).encode("utf-8"))
            done += len(batch)
        spans[body.sheet.title] = range(start, file.tell())
    return spans


def _write_sheet(xml: str, rows: IO[bytes], span: range, part: IO[bytes]) -> None:
    head, end, tail = xml.partition("</sheetData>")
    part.write(head.encode("utf-8"))
    rows.seek(span.start)
    for position in span[:: 1 << 20]:
        part.write(rows.read(min(1 << 20, span.stop - position)))
    part.write((end + tail).encode("utf-8"))


def _with_values(xml: str, title: str, values: FormulaValues) -> str:
    def completed(match: re.Match[str]) -> str:
        cell, attributes, formula = match.groups()
        if (title, cell) not in values:
            return match[0]
        kind, text = _stored(values[title, cell])
        attributes = re.sub(r' t="\w*"', "", attributes)
        return f'<c r="{cell}"{attributes} t="{kind}">{formula}<v>{text}</v></c>'

    return _FORMULA_CELL.sub(completed, xml)


def _stored(value: float | str) -> tuple[str, str]:
    if isinstance(value, str):
        return "str", escape(cell_text(value), quote=False)
    return ("n", repr(float(value))) if math.isfinite(value) else ("e", "#N/A")
