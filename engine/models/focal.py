"""Models whose lines of constant stress meet at a focal point (T_a, t_a)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from engine.data.units import Floats
from engine.models.equation import Conditions, Constant, MasterCurve, Shape
from engine.models.parametric import Polynomial

_ANGLES = 36


@dataclass(frozen=True, kw_only=True)
class MansonHaferd(Polynomial):
    """T_a is held as an angle, which lets the search pass through infinity (parallel lines)."""

    name = "manson-haferd"
    family = "Manson-Haferd"

    angle: float = 0.1
    centre: float = 0.0
    spread: float = 1.0

    @staticmethod
    def _axis(temperature: Any) -> Any:
        """The function of T along which lines of constant stress are straight; its own inverse."""
        return temperature

    def columns(self, at: Conditions) -> list[Any]:
        axis, powers = self._axis(at.temperature), self._powers(at)
        if self.degree == 1:
            return [1.0, axis, powers[0], axis * powers[0]]
        lever = math.cos(self.angle) + math.sin(self.angle) * (axis - self.centre) / self.spread
        return [1.0, axis, *(lever * power for power in powers)]

    def starts(self, at: Conditions) -> list[Self]:
        if self.degree == 1:
            return [self]
        axis = self._axis(at.temperature)
        placed = replace(self, centre=float(axis.mean()), spread=float(np.ptp(axis)) * 3)
        return [replace(placed, angle=math.pi * ((step + 0.5) / _ANGLES - 0.5)) for step in range(_ANGLES)]

    def shapes(self) -> list[Shape]:
        if self.degree == 1:
            return []
        return [Shape("T_a", self.angle, self.angle - 0.5, self.angle + 0.5, bracket=True)]

    def reshaped(self, values: Sequence[float]) -> Self:
        return replace(self, angle=values[0]) if values else self

    def constants(self, coefficients: Floats) -> list[Constant]:
        values = self._decimal(coefficients)
        if self.degree == 1:
            focus, slopes = -values[2] / values[3], values[3:]
        else:
            focus = self.centre - self.spread / math.tan(self.angle)
            slopes = values[2:] * math.sin(self.angle) / self.spread
        return [
            Constant("T_a", self._axis(focus), "K", testable=False),
            Constant("log t_a", values[0] + values[1] * focus, testable=False),
            *self._named([values[1], *slopes]),
        ]

    @property
    def formula(self) -> str:
        return self._written("{y} = log t_a + (T − T_a)·({P})")

    def master_curve(self, coefficients: Floats) -> MasterCurve:
        focus, level = (constant.value for constant in self.constants(coefficients)[:2])
        return MasterCurve(
            f"{self.family} parameter",
            lambda t, y: (self._decimal(y) - level) / (self._axis(t) - self._axis(focus)),
        )


@dataclass(frozen=True, kw_only=True)
class MendelsonRobertsManson(MansonHaferd):
    name = "mendelson-roberts-manson"
    family = "Mendelson-Roberts-Manson"

    @staticmethod
    def _axis(temperature: Any) -> Any:
        return 1 / temperature

    @property
    def formula(self) -> str:
        return self._written("{y} = log t_a + (1/T − 1/T_a)·({P})")


@dataclass(frozen=True, kw_only=True)
class MansonBrown(Polynomial):
    name = "manson-brown"
    family = "Manson-Brown"

    coldest: float = 0.0
    gap: float = 300.0  # K from T_a up to the coldest test
    exponent: float = 1.0

    @property
    def temperatures_needed(self) -> int:
        return 3

    def columns(self, at: Conditions) -> list[Any]:
        # Scaled so that the columns stay apart as q nears zero.
        growth = np.expm1(self.exponent * np.log((at.temperature - self.coldest + self.gap) / self.gap))
        return [1.0, growth / self.exponent, *((growth + 1) * power for power in self._powers(at))]

    def starts(self, at: Conditions) -> list[Self]:
        placed = replace(self, coldest=float(at.temperature.min()))
        exponents = (-4, -2, -1, -0.4, 0.1, 0.5, 1, 2, 4)
        return [replace(placed, gap=gap, exponent=q) for gap in (30, 100, 300, 900, 2700) for q in exponents]

    def shapes(self) -> list[Shape]:
        return [
            Shape("T_a", math.log(self.gap), math.log(10), math.log(5000)),
            Shape("q", self.exponent, -6, 6),
        ]

    def reshaped(self, values: Sequence[float]) -> Self:
        return replace(self, gap=math.exp(values[0]), exponent=values[1] or 1e-9)

    def constants(self, coefficients: Floats) -> list[Constant]:
        values = self._decimal(coefficients)
        first = values[1] / self.exponent
        return [
            Constant("T_a", self.coldest - self.gap, "K", testable=False),
            Constant("log t_a", values[0] - first, testable=False),
            Constant("q", self.exponent, testable=False),
            *self._named(np.array([first, *values[2:]]) / self.gap**self.exponent),
        ]

    @property
    def formula(self) -> str:
        return self._written("{y} = log t_a + (T − T_a)^q·({P})")

    def master_curve(self, coefficients: Floats) -> MasterCurve:
        focus, level, q = (constant.value for constant in self.constants(coefficients)[:3])
        return MasterCurve(
            "Manson-Brown parameter", lambda t, y: (self._decimal(y) - level) / (t - focus) ** q
        )
