"""What the user typed, in the engine's units, and the strengths that apply there."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.data.tensile import REACH, StrengthCurves
from engine.data.units import ROUNDING
from engine.life.sample import Sample
from engine.life.settings import NEW_HEAT
from engine.workbook.calculator.cells import WHOLE, Cells
from engine.workbook.calculator.formula import MISSING, Formula, absolute, call, sum_product, when


@dataclass(frozen=True, eq=False)
class Question:
    """An input that makes no sense is an error value."""

    temperature: Formula  # K
    stress: Formula  # MPa
    heat: Formula  # its place among `heats`, from 1
    heats: Sequence[str]  # "" is a new one
    strength: Any  # what the model divides stress by; NaN if it does not
    cap: Formula | None  # the strength above which creep does not govern

    @property
    def labels(self) -> list[str]:
        return [name or NEW_HEAT for name in self.heats]


def write_strengths(
    cells: Cells, sample: Sample, temperature: Formula, heat: Formula, heats: Sequence[str]
) -> tuple[Any, Formula | None]:
    """A question's `strength` and `cap`."""
    divisor, caps = sample.strengths, sample.cap_curves
    cap = None
    if caps:
        cap = _strength(cells, f"{sample.cap_name.capitalize()} strength", caps, heats, temperature, heat)
    if not divisor:
        return np.nan, cap
    if caps and np.array_equal(divisor.values, caps.values):
        return cap, cap
    return _strength(cells, "Strength that divides the stress", divisor, heats, temperature, heat), cap


def _strength(
    cells: Cells, title: str, curves: StrengthCurves, heats: Sequence[str], kelvin: Formula, heat: Formula
) -> Formula:
    cells.section(f"{title}, MPa")
    knots = cells.block(["Temperature, K"], [curves.knots])
    table = cells.block(
        [name or "All heats" for name in heats], [curves.values[curves.rows(name)] for name in heats]
    )
    label = "For this heat and temperature"
    if len(curves.knots) == 1:
        same = absolute(kelvin - knots.at(1, 1)) < ROUNDING
        return cells.one(label, when(same, table.at(heat, 1), MISSING))
    passed = sum_product(1.0 - (knots.whole > kelvin))
    left = call("MIN", min, call("MAX", max, passed, 1), len(curves.knots) - 1)
    left = cells.one("Column on the left", left, WHOLE)
    share = cells.one(
        "Share of the next", (kelvin - knots.at(1, left)) / (knots.at(1, left + 1) - knots.at(1, left))
    )
    value = cells.one("On that line", table.at(heat, left) * (1 - share) + table.at(heat, left + 1) * share)
    beyond = (kelvin < curves.knots[0] - REACH) + (kelvin > curves.knots[-1] + REACH) + (value < 1e-9)
    return cells.one(label, when(beyond, MISSING, value))
