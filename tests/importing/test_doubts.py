"""Bad cells are listed, and doubts are asked about."""

import re
from argparse import ArgumentParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.errors import Cancelled, InputError
from engine.importing import Condition, limits, load_dataset, read_conditions, read_file, read_text
from engine.importing.flags import add_import_flags, options_from_args

HEAD = "Heat,Temperature (C),Stress (MPa),Rupture time (h)\n"
GOOD = "A,600,120,900.5\nA,600,110,2000\n"


def flags(*args):
    parser = ArgumentParser()
    add_import_flags(parser)
    return options_from_args(parser.parse_args(args))


@pytest.mark.parametrize(
    ("row", "where", "reason", "bad"),
    [
        ("A,600,100,about 50", "cell D3", "“about 50” is not a number", True),
        ("A,600,100,0", "cell D3", "not above zero", True),
        ("A,600,100,inf", "cell D3", "not a number", True),
        ("A,600,100,1e999", "cell D3", "too large", True),
        ("A,600,100,#DIV/0!", "cell D3", "spreadsheet error", True),
        ("A,600,100,2020-05-01", "cell D3", "not a number", True),
        ("A,600,-5,50", "cell C3", "not above zero", True),
        ("A,600,,50", "cell C3", "stress is missing", True),
        ("A,600,>100,50", "cell C3", "one number", True),
        ("A,-300,100,50", "cell B3", "absolute zero", True),
        ("A,6OO,l00,50", "cell B3", "“6OO”", True),
        ("A,600,100,1,234", "row 3", "5 cells under 4 headings", True),
        ("A,600,100,ND", "cell D3", "no rupture time", False),
        ("A,600,100,-", "cell D3", "no rupture time", False),
        ("# A,600,100,50", "row 3", "A comment", False),
    ],
)
def test_a_row_that_is_not_read_is_listed(row, where, reason, bad):
    imported = read_text(f"{HEAD}A,600,130,400\n{row}\n{GOOD}")
    (skipped,) = imported.skipped
    assert list(imported.data.tests.where) == ["row 2", "row 4", "row 5"]
    assert skipped.where.endswith(where) and reason in skipped.reason and skipped.bad == bad


@given(
    st.lists(st.lists(st.text("0123456789.,-+e><( )*Ch%", max_size=6), min_size=3, max_size=3), max_size=6)
)
def test_every_row_is_read_or_listed(rows):
    body = "".join("\t".join(["A", *row]) + "\n" for row in rows)
    imported = read_text((HEAD + GOOD).replace(",", "\t") + body, flags("--decimal", "point"))
    accounted = [int(where.split()[1]) for where in imported.data.tests.where]
    for skipped in imported.skipped:
        numbers = [int(number) for number in re.findall(r"\d+", skipped.where)]
        accounted += range(numbers[0], numbers[-1] + 1)
    assert sorted(accounted) == list(range(2, 4 + len(rows)))


def test_a_heat_that_looks_mistyped_is_pointed_out():
    assert "“a” beside “A”" in read_text(HEAD + GOOD + "a,600,100,50\n").warnings[0]


def test_a_bad_side_cell_costs_only_itself():
    imported = read_text(HEAD.strip() + ",Creep rate (%/h)\nA,600,120,900,oops\nA,600,100,2000,0.01\n")
    assert list(imported.data.tests.responses["rate"].present) == [False, True]
    assert "cell E2" in imported.warnings[0]


def test_loading_stops_at_a_bad_cell_unless_told_to_skip(write):
    path = write(f"{HEAD}{GOOD}A,600,x,50\n")
    with pytest.raises(InputError, match=r"data.csv, cell C4: Stress “x”(?s:.*)--skip-bad-rows"):
        load_dataset(path)
    data = load_dataset(path, options=flags("--skip-bad-rows"))
    assert len(data.tests) == 2 and "cell C4" in data.warnings[0]


@pytest.mark.parametrize(("mark", "point", "comma"), [(",", 1234, 1.234), (".", 1.234, 1234)])
def test_an_ambiguous_number_is_asked_about(mark, point, comma):
    text = HEAD.replace(",", ";") + f"A;600;100;1{mark}234\nA;600;120;500\n"
    with pytest.raises(InputError, match=r"cell D2.*--decimal"):
        read_text(text).settled()
    for name, value in (("point", point), ("comma", comma)):
        assert read_text(text, flags("--decimal", name)).data.tests.responses["rupture"].low[0] == value


def test_other_numbers_settle_the_decimal_mark_with_a_warning():
    imported = read_text(HEAD + 'A,600,100,"1,234"\n' + GOOD)
    assert imported.data.tests.responses["rupture"].low[0] == 1234
    assert "read as 1234" in imported.warnings[0]


def test_a_missing_unit_is_asked_about(rows_of):
    text = "Temperature,Stress,Life (h)\n1112,10,500\n"
    assert [question.subject for question in read_text(text).questions] == ["Temperature", "Stress"]
    options = flags("--temperature-unit", "F", "--stress-unit", "kgf/mm2")
    assert rows_of(read_text(text, options)) == [(None, 600, 98.07, 500)]


def test_a_unit_flag_never_overrides_a_stated_unit(rows_of):
    assert rows_of(read_text(HEAD + GOOD, flags("--stress-unit", "ksi")))[0][2] == 120


def test_two_different_temperatures_need_a_choice(rows_of):
    text = "Temp 1 (C),Temp 2 (C),Stress (MPa),Life (h)\n760,600,100,500\n760,650,80,300\n"
    (question,) = read_text(text).questions
    assert [answer for answer, _ in question.choices] == ["Temp 1 (C)", "Temp 2 (C)"]
    assert rows_of(read_text(text, flags("--column", "B=temperature")))[1] == (None, 650, 80, 300)


def test_a_table_without_headings_is_read_once_its_columns_are_named(rows_of):
    text = "600,100,500\n650,80,300\n"
    assert "no headings" in read_text(text).questions[0].text
    options = flags("--column=A=temperature,C", "--column=B=stress,MPa", "--column=C=rupture,days")
    assert rows_of(read_text(text, options)) == [(None, 600, 100, 12000), (None, 650, 80, 7200)]


def test_a_logarithm_needs_its_base(rows_of):
    text = "T (C),Stress (MPa),log t (h)\n600,100,3\n600,200,-1\n"
    assert read_text(text).questions[0].topic == "unit"
    assert [row[3] for row in rows_of(read_text(text, flags("--column", "C=rupture,log10 h")))] == [1000, 0.1]


def test_the_heading_row_can_be_given(rows_of):
    text = "T (K),Stress (ksi),Life (s)\nT (C),Stress (MPa),Life (h)\n600,100,500\n"
    assert rows_of(read_text(text, flags("--header-row", "2"))) == [(None, 600, 100, 500)]


@pytest.mark.parametrize("args", [("--column", "A=weight"), ("--stress-unit", "kg"), ("--status", "R=maybe")])
def test_bad_flags_are_refused(args):
    with pytest.raises(InputError, match=args[0]):
        flags(*args)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"), (HEAD.encode(), "no rows of numbers"), (bytes(range(256)) * 20, "neither text"),
        (b"<html><table>", "HTML"), (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(900), "damaged"),
        (b"1" * 2_000_000, "characters long"),
    ],
    ids=range(7),
)  # fmt: skip
def test_files_that_hold_no_table(tmp_path, content, message):
    (tmp_path / "data.xlsx").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_file(tmp_path / "data.xlsx")


def test_missing_file_and_folder(tmp_path):
    for path, message in ((tmp_path / "absent.csv", "no such file"), (tmp_path, "folder")):
        with pytest.raises(InputError, match=message):
            read_file(path)


@pytest.mark.parametrize("limit", ["TEXT_BYTES", "TABLE_ROWS"])
def test_limits(write, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="limit"):
        read_file(write(HEAD + GOOD))


def test_reading_can_be_cancelled(write):
    def cancel(fraction, label):
        if fraction > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_file(write(HEAD + GOOD), progress=cancel)


def test_conditions_to_predict_for(write):
    path = write("Heat,Temperature (F),Stress (MPa),Life (years)\nA,1112,100,\n,1202,,10\n")
    assert read_conditions(path) == [
        Condition("row 2", "A", 600, 100),
        Condition("row 3", "", 650, None, 87660),
    ]
    with pytest.raises(InputError, match="cell B3"):
        read_conditions(write("Temperature (C),Stress (MPa)\n600,100\n600,-4\n"))


def test_side_files_are_held_to_their_kind(write):
    tests = write(HEAD + GOOD)
    tensile = write("Temperature (C),Strength (MPa)\n20,700\n600,400\n", "tensile.csv")
    data = load_dataset(tests, tensile=tensile)
    assert list(data.tensile.tensile_strength) == [700, 400]
    assert [source.name for source in data.sources] == ["data.csv", "tensile.csv"]
    with pytest.raises(InputError, match=r"data\.csv"):
        load_dataset(tests, tensile=tests)
