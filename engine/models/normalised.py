"""Wilshire, Yang and the generalised model: life from r = stress / tensile strength, by regimes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from engine.data.units import Floats
from engine.models.equation import Conditions, Constant, Equation, Shape
from engine.models.parametric import arrhenius

K_STAR_LIMIT = 1.5
SHARPNESS_LIMITS = (5.0, 400.0)
# A smooth transition counts as under way while its weight is between 2 and 98 %.
_TRANSITION_REACH = 4.0


@dataclass(frozen=True, kw_only=True)
class Wilshire(Equation):
    """The first columns describe the highest stresses; each break adds what changes below it."""

    name = "wilshire"
    family = "Wilshire"
    normalised = True

    power: float = 0.0  # k*² = 1/k: 0 is Wilshire's x, 1 is Yang's
    regimes: int = 1
    transition: str = "kink"  # or "step" or "smooth"
    shared_q: bool = False
    fixed_q: float | None = None  # kJ/mol
    coupled: bool = False  # adds x/(RT), so that Q varies with stress
    breaks: tuple[float, ...] = ()  # rising values of r
    fixed_breaks: bool = False
    brackets: tuple[tuple[float, float], ...] = ()  # how far each searched break may still move
    sharpness: tuple[float, ...] = ()  # β of each smooth transition
    reference: float = 900.0  # K, where a coupled model's k and u are quoted

    @property
    def title(self) -> str:
        parts = [self.family]
        if self.regimes > 1:
            shared = ", shared Q" if self.shared_q else ""
            parts.append(f"{self.regimes} regimes ({self.transition}{shared})")
        if self.coupled:
            parts.append("stress-temperature term")
        return ", ".join(parts)

    @property
    def jumps(self) -> bool:
        """Whether life is discontinuous at a break."""
        return self.transition == "step" or (self.transition == "kink" and self.own_q)

    @property
    def own_q(self) -> bool:
        return not self.shared_q and self.fixed_q is None

    @property
    def temperatures_needed(self) -> int:
        return 2 if self.fixed_q is None or self.coupled else 1

    def x(self, ratio: Any) -> Any:
        depth = -np.log(ratio)
        return np.log(np.expm1(self.power * depth) / self.power if self.power else depth)

    def columns(self, at: Conditions) -> list[Any]:
        ratio, z = at.ratio, arrhenius(at.temperature)
        x = self.x(ratio)
        columns = [1.0, x]
        if self.fixed_q is None:
            columns.append(z)
        if self.coupled:
            columns.append(x * (z - arrhenius(self.reference)))
        for index, position in enumerate(self.breaks):
            columns += self.break_columns(ratio, x, z, position, self._sharpness(index))
        return columns

    def break_columns(self, ratio: Any, x: Any, z: Any, position: Any, sharpness: Any) -> list[Any]:
        below = self._below(ratio, position, sharpness)
        columns = [below * (x - self.x(position))] if self.transition == "kink" else [below, below * x]
        return [*columns, below * z] if self.own_q else columns

    def _below(self, ratio: Any, position: Any, sharpness: Any) -> Any:
        if self.transition == "smooth":
            return 0.5 - 0.5 * np.tanh(sharpness * (ratio - position) / 2)
        return (ratio < position) * 1.0

    def _sharpness(self, index: int) -> float:
        return self.sharpness[index] if self.transition == "smooth" else math.inf

    def offset(self, at: Conditions) -> Any:
        return 0.0 if self.fixed_q is None else self.sign * self.fixed_q * arrhenius(at.temperature)

    def weights(self, ratio: Floats) -> Floats:
        """Each regime's share at these stresses, lowest-stress regime first."""
        below = [self._below(ratio, r, self._sharpness(index)) for index, r in enumerate(self.breaks)]
        return np.diff([np.zeros_like(ratio), *below, np.ones_like(ratio)], axis=0)

    def lines(self, coefficients: Floats) -> Floats:
        """The coefficients of 1, x and 1/(RT) in each regime, lowest-stress regime first."""
        energy = coefficients[2] if self.fixed_q is None else self.sign * self.fixed_q
        lines = [np.array([coefficients[0], coefficients[1], energy])]
        changes = coefficients[2 + (self.fixed_q is None) + self.coupled :]
        for index in reversed(range(len(self.breaks))):
            own = changes.reshape(len(self.breaks), -1)[index]
            level = -own[0] * self.x(self.breaks[index]) if self.transition == "kink" else own[0]
            slope = own[0] if self.transition == "kink" else own[1]
            lines.insert(0, lines[0] + [level, slope, own[-1] * self.own_q])
        return np.array(lines)

    def constants(self, coefficients: Floats) -> list[Constant]:
        constants = []
        for index, (a, b, energy) in enumerate(self.lines(coefficients), 1):
            tag = f", regime {index}" if self.breaks else ""
            with np.errstate(over="ignore", divide="ignore"):
                k, u = np.exp(-a / b), 1 / b
            constants += [
                Constant(f"a{tag}", a),
                Constant(f"b{tag}", b),
                Constant(f"Q{tag}", self.sign * energy, "kJ/mol"),
                Constant(f"k{tag}", k, testable=False),
                Constant(f"u{tag}", u, testable=False),
            ]
        if self.coupled:
            constants.append(Constant("Q_x", self.sign * coefficients[2 + (self.fixed_q is None)], "kJ/mol"))
            constants.append(Constant("T_0", self.reference, "K", testable=False))
        constants += [Constant(f"r_{i}", r, testable=False) for i, r in enumerate(self.breaks, 1)]
        return constants + [Constant(f"β_{i}", b, testable=False) for i, b in enumerate(self.sharpness, 1)]

    @property
    def x_label(self) -> str:
        return "ln(−ln r)"

    @property
    def formula(self) -> str:
        left, plus = ("ln t", "+") if self.sign > 0 else ("ln rate", "−")
        coupling = f" {plus} Q_x·x·(1/RT − 1/RT_0)" if self.coupled else ""
        text = f"{left} = a + b·x {plus} Q/RT{coupling}, with x = {self.x_label}, r = σ/σ_TS"
        text += ", u = 1/b and k = exp(−a/b)"
        if self.breaks:
            text += ". Regime 1 holds below r_1"
        if self.sharpness:
            text += ", and gives way by the weight 1/(1 + exp(−β·(r − r_1)))"
        return text

    def starts(self, at: Conditions) -> list[Self]:
        return [replace(self, reference=float(np.round(np.mean(at.temperature))))]

    def shapes(self) -> list[Shape]:
        regular = self.transition == "smooth" or not self.own_q
        places = [
            Shape(f"r_{index + 1}", self.breaks[index], low, high, bracket=True, regular=regular)
            for index, (low, high) in enumerate(self.brackets)
        ]
        low, high = np.log(SHARPNESS_LIMITS)
        return places + [Shape(f"β_{i}", math.log(b), low, high) for i, b in enumerate(self.sharpness, 1)]

    def reshaped(self, values: Sequence[float]) -> Self:
        moved = len(self.brackets)
        sharpness = tuple(math.exp(value) for value in values[moved:])
        return replace(self, breaks=tuple(values[:moved]) or self.breaks, sharpness=sharpness)

    @property
    def n_searched(self) -> int:
        return len(self.shapes()) + (0 if self.fixed_breaks or self.brackets else len(self.breaks))

    @property
    def zones(self) -> list[tuple[float, float]]:
        reaches = [_TRANSITION_REACH / self._sharpness(index) for index in range(len(self.breaks))]
        return [(r - reach, r + reach) for r, reach in zip(self.breaks, reaches, strict=True)]


@dataclass(frozen=True, kw_only=True)
class Yang(Wilshire):
    name = "yang"
    family = "Yang"

    power: float = 1.0

    @property
    def x_label(self) -> str:
        return "ln(1/r − 1)"


@dataclass(frozen=True, kw_only=True)
class Generalised(Wilshire):
    name = "generalised"
    family = "Generalised"

    fixed_k: bool = False

    @property
    def k_star(self) -> float:
        return math.sqrt(max(self.power, 0.0))

    @property
    def x_label(self) -> str:
        return "ln((r^(−k*²) − 1)/k*²)" if self.power else super().x_label

    def constants(self, coefficients: Floats) -> list[Constant]:
        return [Constant("k*", self.k_star, testable=False), *super().constants(coefficients)]

    def shapes(self) -> list[Shape]:
        own = [] if self.fixed_k else [Shape("k*", self.power, 0.0, K_STAR_LIMIT**2)]
        return super().shapes() + own

    def reshaped(self, values: Sequence[float]) -> Self:
        if self.fixed_k:
            return super().reshaped(values)
        return replace(super().reshaped(values[:-1]), power=values[-1])
