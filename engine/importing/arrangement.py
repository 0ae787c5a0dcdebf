"""Several tables under one row of headings: side by side, or a column for each test or temperature."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from engine.importing.columns import CHOSEN, FileColumn
from engine.importing.grid import GridRow
from engine.importing.headings import is_number, read_heading, stated_unit
from engine.importing.layout import Layout, table_layout
from engine.importing.statements import Stated, stated_in_rows, stated_in_text


def find_layouts(
    columns: list[FileColumn], above: Sequence[GridRow], sample: Sequence[GridRow], stated: Stated, kind: str
) -> list[Layout]:
    """The main table first. Where nothing is complete, one layout of no kind."""
    if wide := _strain_per_column(columns, kind) or _life_per_column(columns, above, kind):
        return wide
    groups = _side_by_side(columns)
    layouts = []
    for group, after in zip(groups, [*groups[1:], None], strict=True) if len(groups) > 1 else ():
        beside = _stated_above(above, slice(group[0].index, after[0].index if after else None))
        layouts.append(replace(table_layout(group, sample, beside.over(stated), kind), stated=beside))
    # A few columns with a heat's name are more often the start of the table to their right.
    whole = [index for index, layout in enumerate(layouts) if layout.kind not in ("", "heats")]
    if not whole:
        return [table_layout(columns, sample, stated, kind)]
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
    own.sort(key=lambda column: column.index)
    beside = layouts[main].stated
    return [replace(table_layout(own, sample, beside.over(stated), kind), stated=beside), *others]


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
            "curves",
            (times[0], strain),
            stated=replace(stated_in_text(strain.title), specimen=strain.title),
            shared=True,
        )
        for strain in strains
    ]


def _life_per_column(columns: list[FileColumn], above: Sequence[GridRow], kind: str) -> list[Layout]:
    """Stresses down the side, and the lives at each temperature in a column of their own."""
    stresses = [column for column in columns if column.role == "stress"]
    if len(stresses) != 1 or kind not in ("", "tests"):
        return []
    captions = [read_heading(text) for row in above[-2:] for text in row.texts]
    caption = next((heading for heading in captions if heading.role == "rupture"), None)
    lives = [
        column
        if column.role == "rupture"
        else replace(column, role="rupture", unit=caption.unit if caption else "")
        for column in columns
        if stated_in_text(column.title).temperature is not None
        and (column.role == "rupture" or (caption and is_number(column.title)))
    ]
    if len(lives) < 2:
        return []
    return [
        Layout("tests", (stresses[0], life), stated=stated_in_text(life.title), shared=True) for life in lives
    ]


def _stated_above(above: Sequence[GridRow], columns: slice) -> Stated:
    """A lone word over one of several tables is taken as its specimen's name."""
    rows = [GridRow(row.number, row.cells[columns]) for row in above]
    names = [row.texts[0] for row in rows[-2:] if len(row.texts) == 1 and len(above[-1].texts) > 1]
    return stated_in_rows(rows).over(Stated(specimen=names[-1] if names else None))
