"""Writes waspaloy-curves.xlsx: `python -m resources.examples.simulate_curves`.

The curves are simulated. Rupture times follow the two-regime Wilshire equation that Evans and Williams
(2019) fitted to Waspaloy, with their tensile strengths; curve shapes, ductility and scatter are invented.
"""

from pathlib import Path

import numpy as np
from openpyxl import Workbook

from engine.data.curves import Curve
from engine.data.units import GAS_CONSTANT, ZERO_CELSIUS, Floats

TENSILE_STRENGTH = {600: 1154, 650: 1120, 700: 975, 750: 827}
STRESSES = {
    600: (1050, 1000, 950, 900, 870, 800, 700),
    650: (1000, 950, 870, 780, 700, 620, 550),
    700: (900, 830, 760, 680, 600, 500, 420, 350, 300),
    750: (700, 640, 560, 480, 400, 320, 250),
}
BREAK = 0.726
LIFE_SCATTER = 0.2
GAUGE_NOISE = 5e-5
_TIME_SHARES = np.concatenate(
    [[0], np.geomspace(1e-3, 0.04, 12), np.linspace(0.06, 0.94, 45), np.linspace(0.95, 1, 11)]
)


def true_life(celsius: int, stress: float) -> float:
    ratio = stress / TENSILE_STRENGTH[celsius]
    a, b, energy = (-14.676, 1.284, 208_855) if ratio > BREAK else (-11.368, 4.194, 217_857)
    return float(
        np.exp(a + b * np.log(-np.log(ratio)) + energy / GAS_CONSTANT / (celsius + ZERO_CELSIUS)) / 3600
    )


def true_strain(celsius: int, stress: float, life_share: Floats) -> Floats:
    """Primary and steady creep give way to tertiary creep as the stress falls and the temperature rises."""
    ratio = stress / TENSILE_STRENGTH[celsius]
    primary, steady = 0.12 * ratio**3, 0.08 + 0.3 * ratio**2
    shape = (
        primary * np.expm1(-20 * life_share) / np.expm1(-20)
        + steady * life_share
        + (1 - primary - steady) * np.expm1(6 * life_share) / np.expm1(6)
    )
    return shape * 0.14 * np.exp(0.003 * (celsius - 600))


def simulate(seed: int = 2019) -> list[Curve]:
    random = np.random.default_rng(seed)
    curves: list[Curve] = []
    for celsius, stresses in STRESSES.items():
        for stress in stresses:
            life = true_life(celsius, stress) * random.lognormal(0, LIFE_SCATTER)
            strain = true_strain(celsius, stress, _TIME_SHARES) * random.lognormal(0, 0.08)
            strain[1:] += random.normal(0, GAUGE_NOISE, len(strain) - 1)
            name = f"Simulated {len(curves) + 1}"
            curves.append(
                Curve(name, celsius + ZERO_CELSIUS, stress, life * _TIME_SHARES, strain, broken=True)
            )
    return curves


def write(path: Path) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Simulated curves")
    sheet.append(["Specimen", "Temperature (°C)", "Stress (MPa)", "Time (h)", "Strain (%)", "Status"])
    for curve in simulate():
        test = [curve.specimen, round(curve.temperature - ZERO_CELSIUS), curve.stress]
        for time, strain in zip(curve.time, curve.strain, strict=True):
            sheet.append([*test, float(f"{time:.5g}"), round(100 * strain, 3), "broken"])
    sheet = book.create_sheet("Tensile")
    for row in [("Temperature (°C)", "Tensile strength (MPa)"), *TENSILE_STRENGTH.items()]:
        sheet.append(row)
    book.save(path)


if __name__ == "__main__":
    write(Path(__file__).with_name("waspaloy-curves.xlsx"))
