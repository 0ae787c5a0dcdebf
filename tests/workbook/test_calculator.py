"""The live formulas, recalculated by LibreOffice, against the engine."""

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook

import engine
from engine.data.units import convert
from engine.workbook.calculator import add_calculator
from tests.simulated import dataset, example, heats_tests

NICKEL = [(800, 60, ""), (1020, 15, "")]
STEEL = [(550, 120, ""), (500, 300, "S3"), (610, 70, "S8"), (550, 500, "S1"), (800, 20, "")]
CLASSICAL = ["larson-miller", "orr-sherby-dorn", "manson-succop", "manson-haferd", "mendelson-roberts-manson"]
CLASSICAL += ["manson-brown", "minimum-commitment", "soviet-1", "soviet-2", "eyring"]


def cases():
    nickel, steel = example("alloy617"), example("12cr")
    for model in CLASSICAL:
        yield engine.fit(nickel, model=model), NICKEL[:1]
    yield (
        engine.fit(nickel, model="larson-miller", fixed_c=20, distribution="weibull", bound="back-off"),
        NICKEL,
    )
    yield engine.fit(steel, model="yang", regimes=2, transition="step", heats="fixed"), STEEL[:2]
    yield engine.fit(steel, model="wilshire", regimes=3, shared_q=True, distribution="loglogistic"), STEEL[:2]
    yield engine.fit(example("316h"), model="generalised", regimes=4, transition="smooth"), [(700, 100, "A")]
    yield engine.fit(example("1cr-1mo-v"), model="wilshire", response="rate", fixed_q=300), STEEL[:1]
    yield engine.fit(steel), STEEL
    yield (
        engine.fit(turning_data(), model="orr-sherby-dorn", degree=3),
        [(600, s, "h1") for s in (8, 30, 150)],
    )


def turning_data():
    """Life peaks at 60 MPa and recovers below 25 MPa. Two heats differ only by case."""
    tests = heats_tests(3, seed=1).tests
    level = np.log10(tests.stress)
    logs = 40_000 / tests.temperature - 30 - 10 * (level**3 / 3 - 1.59 * level**2 + 2.486 * level) * 3 + 38
    return dataset(
        tests.temperature, tests.stress, logs + [0.01, -0.01, 0.02, 0] * 9, heat=["H1", "h1", "=1+1"] * 12
    )


def cells_by_label(sheet):
    return {row[0].value: row[1] for row in sheet.iter_rows(max_col=2) if row[0].value}


def results(sheet):
    return [
        cell.value for label, cell in cells_by_label(sheet).items() if label.startswith(("Median", "95 %"))
    ]


def test_formulas_give_the_engines_answers(tmp_path, libreoffice):
    book, expected, stored = Workbook(), {}, {}
    for result, conditions in cases():
        stored |= add_calculator(book, f"C{len(book.sheetnames)}", result, "si")
        for celsius, stress, heat in conditions:
            title, units = f"C{len(book.sheetnames)}", "us" if len(expected) % 2 else "si"
            add_calculator(book, title, result, units)
            inputs = [
                cell
                for label, cell in cells_by_label(book[title]).items()
                if label.startswith(("Temp", "Stress", "Heat"))
            ]
            us = convert(celsius, "°C", "°F"), convert(stress, "MPa", "ksi")
            for cell, value in zip(
                inputs, (*(us if units == "us" else (celsius, stress)), heat or "A new heat"), strict=False
            ):
                cell.value = value
            expected[title] = result.life(celsius, stress, heat)
    formulas = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert max(map(len, formulas)) < 8192  # Excel's limit
    book.save(tmp_path / "calculators.xlsx")
    recalculated = load_workbook(libreoffice(tmp_path / "calculators.xlsx", "xlsx"), data_only=True)

    assert sum(life.median is None for life in expected.values()) == 4
    for title, life in expected.items():
        values = [life.median, life.lower, life.upper]
        assert results(recalculated[title]) == (
            pytest.approx(values, rel=1e-5) if life.median else ["no answer"] * 3
        ), title
        warnings = cells_by_label(recalculated[title])["Warnings"].value or ""
        for words in ("in time", "in stress", "in temperature") if life.median else ("turning point",):
            assert (words in warnings) == (words in " ".join(life.warnings)), (title, words)
    for (title, address), value in stored.items():
        found = recalculated[title][address].value
        assert found == (
            value or None if isinstance(value, str) else pytest.approx(value, rel=1e-4, abs=1e-5)
        ), (title, address)
