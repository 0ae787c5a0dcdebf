"""Models that are a fixed list of terms in temperature and stress."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from engine.data.units import Floats
from engine.models.equation import Conditions, Constant, Equation

_TERMS: dict[str, Callable[[Any, Any], Any]] = {
    "·log σ": lambda t, s: np.log10(s),
    "·σ": lambda t, s: s,
    "·σ²": lambda t, s: s * s,
    "·T": lambda t, s: t,
    "/T": lambda t, s: 1 / t,
    "·log T": lambda t, s: np.log10(t),
    "·σ/T": lambda t, s: s / t,
    "·log σ/T": lambda t, s: np.log10(s) / t,
}


@dataclass(frozen=True, kw_only=True)
class Algebraic(Equation):
    terms: ClassVar[tuple[str, ...]]

    @property
    def temperatures_needed(self) -> int:
        return 3

    def columns(self, at: Conditions) -> list[Any]:
        return [1.0, *(_TERMS[term](at.temperature, at.stress) for term in self.terms)]

    def constants(self, coefficients: Floats) -> list[Constant]:
        return [Constant(f"b{index}", value) for index, value in enumerate(self._decimal(coefficients))]

    @property
    def formula(self) -> str:
        return f"{self._left} = b0 + " + " + ".join(f"b{i}{term}" for i, term in enumerate(self.terms, 1))


class MinimumCommitment(Algebraic):
    name = "minimum-commitment"
    family = "Minimum commitment"
    terms = ("·log σ", "·σ", "·σ²", "·T", "/T")


class Soviet1(Algebraic):
    name = "soviet-1"
    family = "Soviet 1"
    terms = ("·log T", "·log σ", "/T", "·σ/T")


class Soviet2(Algebraic):
    name = "soviet-2"
    family = "Soviet 2"
    terms = ("·log T", "·log σ/T", "/T", "·σ/T")


class Eyring(Algebraic):
    name = "eyring"
    family = "Eyring"
    terms = ("·log σ", "·log T", "/T", "·log σ/T")
