"""Writes the example tables of creep tests: `python -m resources.examples.simulate_tests`."""

import csv
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl import Workbook

from resources.examples import published

FOLDER = Path(__file__).parent
Rows = list[list[Any]]
_TESTS = ["Temperature (°C)", "Stress (MPa)", "Rupture time (h)"]


def _planned(law: Callable[..., Any], kelvin: float) -> list[int]:
    """Round stresses whose median lives run from 30 to 25,000 h."""
    stresses, hours = np.arange(5, 500), np.geomspace(30, 25_000, 16)
    return sorted(
        {int(stresses[np.argmin(abs(law(kelvin, stresses) - math.log(h)))]) for h in hours}, reverse=True
    )


def _recorded(log_hours: float, stop: float = math.inf) -> float | str:
    return f">{stop:g}" if math.exp(log_hours) > stop else float(f"{math.exp(log_hours):.4g}")


def _nickel_tests(
    law: Callable[..., Any], sd: float, random: np.random.Generator
) -> Iterator[tuple[int, float, float]]:
    """Temperature, stress and a normal error for each test."""
    for celsius in range(650, 951, 50):
        for stress in _planned(law, celsius + 273.15):
            yield celsius, stress, sd * random.normal()


def alloy617() -> Rows:
    random = np.random.default_rng(617)
    rows: Rows = [[*_TESTS, "Time to 1 % strain (h)"]]
    for celsius, stress, error in _nickel_tests(published.alloy617_rupture, 1, random):
        kelvin, stop = celsius + 273.15, float(random.choice([10_000, 20_000, 30_000]))
        rupture = published.alloy617_rupture(kelvin, stress) + 0.319 * published.LN10 * error
        strain_error = 0.8 * error + 0.6 * random.normal()
        strained = published.alloy617_one_percent(kelvin, stress) + 0.591 * published.LN10 * strain_error
        rows.append(
            [
                celsius,
                stress,
                _recorded(rupture, stop),
                _recorded(strained, stop) if strained < rupture else "",
            ]
        )
    return rows


def alloy230() -> Rows:
    tests = _nickel_tests(published.alloy230_rupture, 0.2 * published.LN10, np.random.default_rng(230))
    return [
        _TESTS,
        *([c, s, _recorded(published.alloy230_rupture(c + 273.15, s) + e, 20_000)] for c, s, e in tests),
    ]


def steel316h() -> Rows:
    random = np.random.default_rng(316)
    rows: Rows = [["Heat", *_TESTS, "Tensile strength (MPa)", "Yield strength (MPa)"]]
    for heat, strengths in published.TENSILE_316H.items():
        for celsius, tensile, proof in zip(
            published.TEMPERATURES_316H, strengths, published.YIELD_316H[heat], strict=True
        ):
            for ratio in np.linspace(0.68, 0.12, 12):
                stress = round(ratio * tensile)
                life = float(published.steel316h_rupture(celsius + 273.15, stress / tensile))
                if math.log(10) < life < math.log(60_000):
                    rows.append(
                        [
                            heat,
                            celsius,
                            stress,
                            _recorded(life + 0.3 * random.normal(), 50_000),
                            tensile,
                            proof,
                        ]
                    )
    return rows


def crmov() -> Rows:
    random = np.random.default_rng(25)
    rows: Rows = [[*_TESTS, "Minimum creep rate (%/h)", "Elongation (%)", "Tensile strength (MPa)"]]
    for celsius, tensile in {450: 620, 500: 560, 550: 490, 600: 410, 650: 320}.items():
        for ratio in np.linspace(0.78, 0.14, 40):
            stress = round(ratio * tensile)
            rate = published.crmov_rate(celsius + 273.15, stress / tensile)
            if math.log(3e-7) < rate < math.log(5e-3):
                rate += 0.25 * random.normal()
                elongation = round(20 * random.lognormal(0, 0.2), 1)
                life = math.log(0.25 * elongation / 100) - rate + 0.1 * random.normal()
                rows.append(
                    [
                        celsius,
                        stress,
                        _recorded(life),
                        float(f"{100 * math.exp(rate):.3g}"),
                        elongation,
                        tensile,
                    ]
                )
    return rows


def steel12cr() -> dict[str, Rows]:
    random = np.random.default_rng(12)
    tests: Rows = [["Heat", *_TESTS]]
    tensile: Rows = [["Heat", "Temperature (°C)", "Tensile strength (MPa)"]]
    heats: Rows = [["Heat", "Hardness (HRB)", "Grain size number", "C", "P", "Al", "Heat treatment"]]
    standard = (np.array(published.HEATS_12CR) - np.mean(published.HEATS_12CR, axis=0)) / np.std(
        published.HEATS_12CR, axis=0
    )
    for index, (constants, score) in enumerate(zip(published.HEATS_12CR, standard, strict=True)):
        name, strength, noise = f"S{index + 1}", random.normal(), 0.5 * random.normal(size=5)
        heats.append(
            [
                name,
                round(98 + 1.5 * strength),
                round(5.5 + 0.6 * (score[5] + noise[0]), 1),
                round(0.12 + 0.01 * (score[2] + noise[1]), 3),
                round(0.02 + 0.003 * (score[6] + noise[2]), 4),
                round(0.02 + 0.006 * (score[1] + noise[3]), 4),
                "Oil quench" if score[4] + noise[4] > 0 else "Air cool",
            ]
        )
        for celsius, typical in {450: 560, 500: 490, 550: 410, 600: 320}.items():
            own = round(typical * math.exp(0.04 * strength))
            tensile.append([name, celsius, own])
            for ratio in np.linspace(0.76, 0.14, 18):
                life = published.steel12cr_rupture(index, celsius + 273.15, round(ratio * own) / own)
                if math.log(20) < life < math.log(100_000):
                    tests.append(
                        [
                            name,
                            celsius,
                            round(ratio * own),
                            _recorded(life + constants[6] * random.normal(), 100_000),
                        ]
                    )
    return {"Simulated tests": tests, "Tensile": tensile, "Heats": heats}


def main() -> None:
    tables = {
        "alloy617": (alloy617(), "the published Alloy 617 equations and scatter"),
        "alloy230": (alloy230(), "the published Alloy 230 equation with invented scatter"),
        "316h": (steel316h(), "published 316H constants and strengths with invented scatter"),
        "1cr-1mo-v": (crmov(), "published 1Cr-1Mo-0.25V rate constants with invented strengths and lives"),
    }
    for name, (rows, source) in tables.items():
        with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            file.write(f"# Simulated from {source}. Not for design.\n")
            csv.writer(file, lineterminator="\n").writerows(rows)
    book = Workbook(write_only=True)
    for title, rows in steel12cr().items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(FOLDER / "12cr-heats.xlsx")


if __name__ == "__main__":
    main()
