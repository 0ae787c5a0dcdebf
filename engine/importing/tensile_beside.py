"""Tensile strengths given in a column beside the creep tests."""

from collections import defaultdict

from engine.data.sheet import Cell, Sheet, SheetColumn
from engine.data.sheet_roles import SHEET_ROLES
from engine.importing.findings import Findings


def tensile_beside(columns: dict[SheetColumn, list[Cell]], place: str, findings: Findings) -> Sheet | None:
    """One row for each heat, temperature and strength, however many tests repeat it."""
    by_role = {column.role: column for column in columns}
    heats = columns[by_role["heat"]] if "heat" in by_role else None
    temperatures = columns[by_role["temperature"]]
    strengths = []
    for role in ("tensile", "yield"):
        if role not in by_role:
            continue
        if _varies_with_temperature(
            heats or [None] * len(temperatures), temperatures, columns[by_role[role]]
        ):
            strengths.append(role)
        else:
            findings.warn(
                f"{place}: the {by_role[role].title.lower()} was not read. It is the same at every "
                "temperature, so it cannot be the strength at the test's temperature."
            )
    roles = [role for role in SHEET_ROLES["tensile"] if role in ("heat", "temperature", *strengths)]
    own = tuple(by_role[role] for role in roles if role in by_role)
    rows = dict.fromkeys(zip(*(columns[column] for column in own), strict=True))
    count = len(strengths)
    kept = [
        row
        for row in rows
        if count and isinstance(row[-count - 1], float) and row[-count:] != (None,) * count
    ]
    return Sheet("tensile", own, tuple(kept)) if kept else None


def _varies_with_temperature(heats: list[Cell], temperatures: list[Cell], strengths: list[Cell]) -> bool:
    tested: dict[tuple[Cell, Cell], set[Cell]] = defaultdict(set)
    for heat, temperature, strength in zip(heats, temperatures, strengths, strict=True):
        if strength is not None:
            tested[heat, strength].add(temperature)
    return 2 * sum(len(at) > 1 for at in tested.values()) <= len(tested)
