"""Which tables a row of headings holds, what kind each is, and which columns are its own."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from engine.data.sheet_cells import cell_text
from engine.data.sheet_roles import TITLED_ROLES, fits_sheet, is_response, role_quantity
from engine.importing.columns import CHOSEN, FileColumn
from engine.importing.grid import GridRow
from engine.importing.headings import is_number, stated_unit
from engine.importing.statements import Stated, stated_in_text
from engine.importing.values import sampled

_OTHER_ROLES = {
    "tests": ("status", "time", "tensile", "yield"),
    "curves": (
        "specimen",
        "heat",
        "temperature",
        "stress",
        "time",
        "strain",
        "status",
        "rupture",
        "excluded",
    ),
    "conditions": ("heat", "temperature", "stress", "time", "strain", "rate"),
}


@dataclass(frozen=True)
class Layout:
    kind: str  # one of `KINDS`, "conditions", or "" if columns are missing
    columns: tuple[FileColumn, ...]
    rivals: tuple[tuple[FileColumn, FileColumn], ...] = ()  # a used column, and another as likely
    stated: Stated = field(default_factory=Stated)  # by the headings themselves

    def column(self, role: str) -> FileColumn | None:
        return next((column for column in self.columns if column.role == role), None)

    @property
    def numeric(self) -> list[FileColumn]:
        return [column for column in self.columns if role_quantity(column.role)]


def find_layouts(
    columns: list[FileColumn], sample: Sequence[GridRow], stated: Stated, kind: str
) -> list[Layout]:
    """The main table first. Where nothing is complete, one layout of no kind."""
    if wide := _strain_per_column(columns, kind):
        return wide
    groups = _side_by_side(columns)
    layouts = [_layout(group, sample, stated, kind) for group in groups]
    # A few columns with a heat's name are more often the start of the table to their right.
    whole = [index for index, layout in enumerate(layouts) if layout.kind not in ("", "heats")]
    if not whole or len(groups) == 1:
        return [_layout(columns, sample, stated, kind)]
    main = next((index for index in whole if layouts[index].kind != "tensile"), whole[0])
    own, others = list(groups[main]), []
    for index, (group, layout) in enumerate(zip(groups, layouts, strict=True)):
        if index == main:
            continue
        if _belongs(group, groups[main], sample) and layout.kind in ("", "heats"):
            own += group
        elif layout.kind and (layout.kind != layouts[main].kind or _roles(group) == _roles(groups[main])):
            others.append(layout)
        else:
            own += [column.given("ignore") for column in group]
    return [_layout(sorted(own, key=lambda column: column.index), sample, stated, kind), *others]


def _roles(columns: Sequence[FileColumn]) -> list[str]:
    return [column.role for column in columns if column.role != "ignore"]


def _side_by_side(columns: list[FileColumn]) -> list[list[FileColumn]]:
    """Divide at empty columns, or where the same headings come round again."""
    runs = groupby(enumerate(columns), key=lambda item: item[1].index - item[0])
    groups = [[column for _, column in run] for _, run in runs]
    roles = [column.role for column in columns]
    for size in range(2, len(roles) // 2 + 1):
        if len(groups) == 1 and len(set(roles)) > 1 and roles == roles[:size] * (len(roles) // size):
            return [columns[start : start + size] for start in range(0, len(roles), size)]
    return groups


def _belongs(group: list[FileColumn], main: list[FileColumn], sample: Sequence[GridRow]) -> bool:
    """Whether columns beyond a gap are more of the main table: new roles, filled on the same rows."""
    roles = set(_roles(group))
    if roles & set(_roles(main)) - {"note"}:
        return False
    if roles <= {"status", "note"} or any(column.rank == CHOSEN for column in group):
        return True
    own, other = (
        max((row.number for row in sample if any(row.at(c.index) is not None for c in columns)), default=0)
        for columns in (main, group)
    )
    return group[0].index < main[0].index or 2 * (own - other) <= own - sample[0].number


def _strain_per_column(columns: list[FileColumn], kind: str) -> list[Layout]:
    """One time column, then a strain column for each test, with its conditions in its heading."""
    times = [column for column in columns if column.role == "time"]
    strains = [
        replace(column, role="strain", unit=column.unit or stated_unit(column.title, "strain"))
        for column in columns
        if stated_in_text(column.title).stress and column.role in ("strain", "ignore", "stress")
    ]
    if len(times) != 1 or len(strains) < 2 or kind not in ("", "curves"):
        return []
    return [
        Layout(
            "curves", (times[0], strain), stated=replace(stated_in_text(strain.title), specimen=strain.title)
        )
        for strain in strains
    ]


def _layout(columns: list[FileColumn], sample: Sequence[GridRow], stated: Stated, forced: str) -> Layout:
    best: dict[str, FileColumn] = {}
    for column in columns:
        if column.role not in best or _standing(column) > _standing(best[column.role]):
            best[column.role] = column
    filled = {role: column for role, column in best.items() if column.filled or column.rank == CHOSEN}
    kind, renamed = _kind(filled, sample, stated, forced)
    if not kind:
        return Layout("", tuple(columns))
    used, rivals = [], []
    for column in columns:
        role = renamed.get(column.role, column.role)
        if kind == "heats" and column is not best["heat"] and column.rank != CHOSEN:
            role = "trait" if column.title and role not in ("note", "excluded") else "ignore"
        elif role not in TITLED_ROLES and column is not best[column.role]:
            if _fits(role, kind) and role_quantity(role) and column.rank == best[column.role].rank > 0:
                rivals.append((best[column.role].given(role), column.given(role)))
            role = "note" if role == "status" else "ignore"
        elif column.role in renamed.values() and column.role not in renamed:
            role = "ignore"  # an empty column, whose role another has taken
        used.append(column.given(role if _fits(role, kind) else "ignore"))
    return Layout(kind, tuple(used), tuple(rivals))


def _standing(column: FileColumn) -> tuple[int, bool]:
    return column.rank, bool(column.unit)


def _fits(role: str, kind: str) -> bool:
    if role in _OTHER_ROLES.get(kind, ()):
        return True
    return kind in ("tests", "tensile", "heats") and fits_sheet(role, kind)  # type: ignore[arg-type]


def _kind(
    roles: dict[str, FileColumn], sample: Sequence[GridRow], stated: Stated, forced: str
) -> tuple[str, dict[str, str]]:
    """The kind of table, and the roles that mean something else in that kind."""

    def allowed(kind: str) -> bool:
        return forced in ("", kind)

    if forced == "conditions":
        renamed = {"rupture": "time"} if "time" not in roles else {}
        return ("conditions", renamed) if "temperature" in roles else ("", {})
    strain = next((role for role in ("strain", "elongation") if role in roles), None)
    if "time" in roles and strain and allowed("curves") and (forced or _are_readings(roles, sample)):
        return "curves", {strain: "strain"}
    responses = any(map(is_response, roles))
    conditions = ("temperature" in roles or stated.temperature is not None) and "stress" in roles
    conditions |= "temperature" in roles and stated.stress is not None and responses
    if conditions and (responses or "time" in roles) and allowed("tests"):
        # Beside a strain, a bare time might be the time to reach it.
        if "rupture" not in roles and "time" in roles and "strain" not in roles:
            return "tests", {"time": "rupture"}
        if responses:
            return "tests", {}
    if "temperature" in roles and allowed("tensile"):
        if "tensile" in roles or "yield" in roles:
            return "tensile", {}
        if forced and "stress" in roles and not responses:
            return "tensile", {"stress": "tensile"}
    tested = responses or {"time", "temperature", "stress"} & roles.keys()
    if (
        "heat" in roles
        and allowed("heats")
        and (forced or not tested)
        and _one_row_each(roles["heat"], sample)
    ):
        return "heats", {}
    return "", {}


def _one_row_each(heat: FileColumn, sample: Sequence[GridRow]) -> bool:
    names = [cell_text(row.at(heat.index)) for row in sample if row.at(heat.index) is not None]
    return len(set(names)) > len(names) / 2 if heat.rank > 1 else len(set(names)) == len(names) > 2


def _are_readings(roles: dict[str, FileColumn], sample: Sequence[GridRow]) -> bool:
    """Readings of a curve rise in time under one stress; a list of tests has a stress for each row."""
    rows = [row for row in sample if is_number(row.at(roles["time"].index))]
    if "specimen" in roles:
        names = [row.at(roles["specimen"].index) for row in rows]
        if None not in names and len(rows) >= 3 * len(set(names)):
            return True
    times = sampled(roles["time"], rows)
    stresses = sampled(roles["stress"], rows) if "stress" in roles else [None] * len(rows)
    steps = [
        (early or 0) <= (late or 0) and (None in (before, after) or abs(after - before) <= 0.02 * abs(before))  # type: ignore[operator, arg-type]
        for (early, before), (late, after) in pairwise(zip(times, stresses, strict=True))
    ]
    return sum(steps) >= 0.7 * len(steps) and ("stress" not in roles or len(steps) > 1)
