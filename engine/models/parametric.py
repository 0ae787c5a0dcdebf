"""Time-temperature parameters that equal a polynomial P in log stress."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.data.units import GAS_CONSTANT, Floats
from engine.models.equation import LN10, Conditions, Constant, Equation, MasterCurve

_POWERS = ("a0", "a1·L", "a2·L²", "a3·L³", "a4·L⁴")


@dataclass(frozen=True, kw_only=True)
class Polynomial(Equation):
    degree: int = 2

    @property
    def title(self) -> str:
        return f"{self.family}, degree {self.degree}"

    def _powers(self, at: Conditions) -> list[Any]:
        """L, L², ... up to the degree."""
        powers = [np.log10(at.stress)]
        while len(powers) < self.degree:
            powers.append(powers[-1] * powers[0])
        return powers

    def _written(self, template: str) -> str:
        polynomial = " + ".join(_POWERS[: self.degree + 1])
        return f"{template.format(y=self._left, P=polynomial)}, with L = log σ"

    @staticmethod
    def _named(values: Any) -> list[Constant]:
        return [Constant(f"a{power}", float(value)) for power, value in enumerate(values)]


@dataclass(frozen=True, kw_only=True)
class LarsonMiller(Polynomial):
    name = "larson-miller"
    family = "Larson-Miller"

    fixed_c: float | None = None

    @property
    def has_constant(self) -> bool:
        return self.fixed_c is None

    @property
    def temperatures_needed(self) -> int:
        return 2 if self.fixed_c is None else 1

    def columns(self, at: Conditions) -> list[Any]:
        terms = [power / at.temperature for power in [1.0, *self._powers(at)]]
        return [1.0, *terms] if self.fixed_c is None else terms

    def offset(self, at: Conditions) -> Any:
        return 0.0 if self.fixed_c is None else -self.sign * LN10 * self.fixed_c

    def constants(self, coefficients: Floats) -> list[Constant]:
        values = self._decimal(coefficients)
        c = -values[0] if self.fixed_c is None else self.fixed_c
        return [Constant("C", c), *self._named(values[-self.degree - 1 :])]

    @property
    def formula(self) -> str:
        return self._written("{y} = −C + ({P})/T")

    def master_curve(self, coefficients: Floats) -> MasterCurve:
        c = self.constants(coefficients)[0].value
        return MasterCurve(f"Larson-Miller parameter, C = {c:.4g}", lambda t, y: t * (c + self._decimal(y)))


@dataclass(frozen=True, kw_only=True)
class OrrSherbyDorn(Polynomial):
    name = "orr-sherby-dorn"
    family = "Orr-Sherby-Dorn"

    fixed_q: float | None = None  # kJ/mol

    @property
    def temperatures_needed(self) -> int:
        return 2 if self.fixed_q is None else 1

    def columns(self, at: Conditions) -> list[Any]:
        terms = [1.0, *self._powers(at)]
        return [*terms, arrhenius(at.temperature)] if self.fixed_q is None else terms

    def offset(self, at: Conditions) -> Any:
        return 0.0 if self.fixed_q is None else self.sign * self.fixed_q * arrhenius(at.temperature)

    def constants(self, coefficients: Floats) -> list[Constant]:
        q = self.sign * coefficients[-1] if self.fixed_q is None else self.fixed_q
        return [Constant("Q", q, "kJ/mol"), *self._named(self._decimal(coefficients[: self.degree + 1]))]

    @property
    def formula(self) -> str:
        return self._written("{y} = Q/(RT·ln 10) + {P}")

    def master_curve(self, coefficients: Floats) -> MasterCurve:
        q = self.constants(coefficients)[0].value
        label = f"Orr-Sherby-Dorn parameter, Q = {q:.4g} kJ/mol"
        return MasterCurve(label, lambda t, y: self._decimal(y) - q * arrhenius(t) / LN10)


@dataclass(frozen=True, kw_only=True)
class MansonSuccop(Polynomial):
    name = "manson-succop"
    family = "Manson-Succop"

    def columns(self, at: Conditions) -> list[Any]:
        return [1.0, *self._powers(at), at.temperature]

    def constants(self, coefficients: Floats) -> list[Constant]:
        values = self._decimal(coefficients)
        return [Constant("B", -values[-1], "1/K"), *self._named(values[:-1])]

    @property
    def formula(self) -> str:
        return self._written("{y} = −B·T + {P}")

    def master_curve(self, coefficients: Floats) -> MasterCurve:
        b = self.constants(coefficients)[0].value
        return MasterCurve(f"Manson-Succop parameter, B = {b:.4g}", lambda t, y: self._decimal(y) + b * t)


def arrhenius(temperature: Any) -> Any:
    """1/(RT) in mol/kJ, so that its coefficient is Q in kJ/mol."""
    return 1000 / GAS_CONSTANT / temperature
