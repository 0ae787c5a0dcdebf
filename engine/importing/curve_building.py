"""From the readings under one name to curves, each with its conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePath

import numpy as np

from engine.data.curves import Curve
from engine.data.sheet import Cell
from engine.data.sheet_cells import CellError, cell_text, clean, is_nothing
from engine.data.sheet_checks import cell_span
from engine.data.sheet_roles import usual_column
from engine.data.sheet_status import NO
from engine.data.sheet_units import tidy
from engine.data.units import ZERO_CELSIUS, Floats
from engine.importing.options import Question
from engine.importing.statements import Stated, stated_in_text
from engine.importing.statuses import status_meanings
from engine.importing.table import Table
from engine.text import number, quoted

# Measured conditions wander by less than this within one test.
_SAME_KELVIN, _SAME_STRESS = 4.0, 0.01


class Readings:
    """Numbers by role, in °C, MPa, hours and per cent."""

    def __init__(self, specimen: str, heat: str, stated: Stated) -> None:
        self.specimen, self.heat, self.stated = specimen, heat, stated
        self.numbers: dict[str, list[Floats]] = {}
        self.texts: dict[str, list[tuple[int, str]]] = {}  # the last entry of each block, by position
        self._count = 0

    def add(self, numbers: Mapping[str, Floats], texts: Mapping[str, Sequence[Cell]]) -> None:
        size = len(numbers["time"])
        for role, values in numbers.items():
            # Conditions repeat on every row, and one copy is enough.
            same = values[0] == values[-1] and (values == values[0]).all()
            self.numbers.setdefault(role, []).append(
                np.broadcast_to(float(values[0]), size) if same else values
            )
        for role, cells in texts.items():
            ends = [i for i, pair in enumerate(pairwise([*cells, None])) if pair[0] and pair[0] != pair[1]]
            entries = [(self._count + min(i, size - 1), clean(cell_text(cells[i])) or "") for i in ends]
            self.texts.setdefault(role, []).extend(entry for entry in entries if not is_nothing(entry[1]))
        self._count += size


def build_curves(readings: Readings, table: Table) -> None:
    numbers = {role: np.concatenate(blocks) for role, blocks in readings.numbers.items()}
    readings.numbers.clear()
    if _runs_on(readings, table):
        last = table.harvest.curves.pop()
        time, strain = np.append(last.time, numbers["time"]), np.append(last.strain, numbers["strain"] / 100)
        table.harvest.curves.append(replace(last, time=time, strain=strain))
        return
    starts = _starts(numbers, named=bool(readings.specimen))
    if len(starts) > 1:
        table.findings.warn(f"{table.grid.name}: a new curve was begun wherever the time starts again.")
    for start, end in pairwise([*starts, len(numbers["time"])]):
        own = {role: values[start:end] for role, values in numbers.items()}
        texts = {
            role: text for role, found in readings.texts.items() for at, text in found if start <= at < end
        }
        if curve := _curve(readings, own, texts, table):
            table.harvest.curves.append(curve)


def _runs_on(readings: Readings, table: Table) -> bool:
    """Our own workbooks go on in another sheet when one is full, even in mid-curve."""
    curves = table.harvest.curves
    further = table.grid.verbatim and table.grid.sheet != "Curves"
    return further and bool(curves) and curves[-1].specimen == readings.specimen


def _starts(numbers: dict[str, Floats], named: bool) -> list[int]:
    """Where the clock goes back because another test begins, not because a logger hiccupped."""
    time, strain = numbers["time"], numbers["strain"]
    starts = [0]
    for index in (np.flatnonzero((time[1:] < 0.5 * time[:-1]) & (time[:-1] > 0)) + 1).tolist():
        changed = False
        for role, values in numbers.items():
            if role in ("temperature", "stress") and np.isfinite(values[index]):
                before = _typical(values[starts[-1] : index])
                same = _SAME_KELVIN if role == "temperature" else _SAME_STRESS * abs(before or 0)
                changed |= (
                    before is not None and abs((_typical(values[index : index + 3]) or 0) - before) > same
                )
        after = slice(index, index + 2)
        restarts = (
            index - starts[-1] > 4 and index + 2 < len(time) and time[after].max() < 0.5 * time[index - 2]
        )
        if changed or (not named and restarts and strain[after].max() < 0.5 * strain[index - 2]):
            starts.append(index)
    return starts


def _typical(values: Floats | None) -> float | None:
    known = values[np.isfinite(values)] if values is not None else np.empty(0)
    return tidy(float(np.median(known))) if len(known) else None


def _curve(
    readings: Readings, numbers: dict[str, Floats], texts: dict[str, str], table: Table
) -> Curve | None:
    grid, stated = table.grid, readings.stated
    name = _unique(readings.specimen or stated.specimen or _place_name(table), table)
    stated = stated.over(table.harvest.listing(name, grid.sheet, PurePath(grid.file).stem))
    conditions = _conditions(name, stated, numbers, table)
    broken = stated.broken
    # A logger's own state says nothing of the specimen.
    if (column := table.layout.column("status")) and texts.get("status", "ok").casefold() != "ok":
        meanings = status_meanings(column, [texts["status"]], grid.name, table.options, table.findings)
        if meanings is None:
            return None
        broken = {"broken": True, "runout": False}.get(meanings[texts["status"]], broken)
    if conditions is None:
        return None
    excluded = texts.get("excluded", "")
    return Curve(
        specimen=name,
        temperature=conditions[0] + ZERO_CELSIUS,
        stress=conditions[1],
        time=numbers["time"].copy(),
        strain=numbers["strain"] / 100,
        heat=readings.heat or stated.heat or "",
        broken=broken,
        rupture_time=_typical(numbers.get("rupture")) or (stated.rupture if broken is not False else None),
        excluded="" if excluded.casefold() in NO and not grid.verbatim else excluded,
    )


def _place_name(table: Table) -> str:
    sheet = table.grid.sheet
    generic = sheet.rstrip("0123456789 ").casefold() in ("", "sheet", "tabelle", "feuil", "hoja", "data")
    return PurePath(table.grid.file).stem if generic else sheet


def _unique(name: str, table: Table) -> str:
    """Curves that wait for an answer keep their names, so that the answer finds them."""
    taken = table.harvest.names
    taken[name] += 1
    return name if taken[name] == 1 else _unique(f"{name} ({taken[name]})", table)


def _conditions(
    name: str, stated: Stated, numbers: dict[str, Floats], table: Table
) -> tuple[float, float] | None:
    """From the user's answer, a constant column, the block above, a measured column, or a name."""
    grid, answers = table.grid, table.options.conditions
    answer = Stated()
    for line in answers.get(name, "").splitlines():
        answer = stated_in_text(line).over(answer)
    fallback = stated_in_text(answers.get("", ""))
    named = stated_in_text(name).over(stated_in_text(grid.sheet)).over(stated_in_text(grid.file))
    found = {}
    for role in ("temperature", "stress"):
        values = numbers.get(role)
        column = _typical(values)
        spread = 0.0
        if values is not None and column is not None:
            spread = float(np.ptp(np.percentile(values[np.isfinite(values)], [10, 90])))
        sources = [getattr(answer, role), None if spread else column, getattr(stated, role), column]
        value = next((source for source in (*sources, getattr(fallback, role)) if source is not None), None)
        if value is None and (in_name := getattr(named, role)) is not None:
            value = in_name
            shown = f"{quoted(name)} {number(in_name, 4)} {usual_column(role).unit}"
            table.findings.warn(
                f"The {role} was taken from the name of the specimen, sheet or file: {{items}}.", shown
            )
        if column and spread > (15 if role == "temperature" else 0.05 * abs(column)):
            table.findings.warn(
                f"The {role} changes during the test, but is taken as constant: {{items}}.", quoted(name)
            )
        if value is not None and _is_possible(value, role):
            found[role] = value
    if len(found) == 2:
        return found["temperature"], found["stress"]
    examples = {
        role: text for role, text in (("temperature", "600 °C"), ("stress", "160 MPa")) if role not in found
    }
    question = (
        f"{grid.name}: at what {' and '.join(examples)} was {quoted(name)} tested? "
        f"Answer with units, like {', '.join(examples.values())}."
    )
    flag = f'--curve-conditions "{name}={",".join(examples.values()).replace(" ", "").replace("°", "")}"'
    table.findings.ask(Question(question, flag, "conditions", name))
    return None


def _is_possible(value: float, role: str) -> bool:
    try:
        cell_span(value, usual_column(role))
    except CellError:
        return False
    return True
