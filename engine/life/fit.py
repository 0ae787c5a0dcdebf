"""One equation fitted to one sample."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from engine.data.tests import Names
from engine.data.units import Floats
from engine.inference.problem import Solution
from engine.inference.regime_test import RegimeTest
from engine.inference.search import Searched
from engine.inference.solver import Estimate
from engine.inference.uncertainty import Uncertainty, assess
from engine.life.sample import Sample
from engine.models.equation import Conditions, Equation
from engine.models.normalised import Wilshire


@dataclass(frozen=True)
class StrengthScatter:
    """What not knowing a new heat's tensile strength adds to the scatter of its life."""

    sd: float  # of ln strength between heats
    slope: float  # of μ on x, over all the tests
    heats: int

    def half_width(self, equation: Wilshire, ratio: Any, confidence: float) -> Any:
        reach = special.stdtrit(self.heats - 1, confidence) * math.sqrt(1 + 1 / self.heats)
        return float(reach * self.slope) * (equation.x(ratio * math.exp(-self.sd)) - equation.x(ratio))


@dataclass(frozen=True, eq=False)
class LifeFit:
    sample: Sample
    searched: Searched
    regime_tests: tuple[RegimeTest, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def solution(self) -> Solution:
        return self.searched.solution

    @property
    def equation(self) -> Equation:
        return self.solution.equation

    @property
    def estimate(self) -> Estimate:
        return self.solution.estimate

    @property
    def n_parameters(self) -> int:
        return self.estimate.n_parameters + self.equation.n_searched + (self.searched.skew is not None)

    @property
    def aic(self) -> float:
        return 2 * self.n_parameters - 2 * self.estimate.log_likelihood

    @property
    def bic(self) -> float:
        return math.log(len(self.sample)) * self.n_parameters - 2 * self.estimate.log_likelihood

    @cached_property
    def uncertainty(self) -> Uncertainty:
        return assess(self.solution, extra_parameters=self.searched.skew is not None)

    @cached_property
    def levels(self) -> Floats:
        """From μ to the median, for a new heat and then for each tested one."""
        estimate = self.estimate
        return np.append(0.0, estimate.heat_effects) + estimate.scale * estimate.distribution.quantile(0.5)

    @property
    def test_sd(self) -> float:
        """Of ln response within a heat; between all tests where heats are pooled."""
        return self.uncertainty.scale * self.estimate.distribution.sd

    def rows(self, heat: str | Names) -> Any:
        """Indexes `levels`. A pooled fit knows no heat from another."""
        return self.sample.rows(heat) * (self.estimate.heats != "pooled")

    def centre(self, temperature: Any, stress: Any, heat: str | Names) -> Floats:
        """ln of the median; NaN where the equation has no value."""
        at = self.sample.conditions(temperature, stress, heat)
        with np.errstate(all="ignore"):
            value = self.equation.location(at, self.estimate.coefficients) + self.levels[self.rows(heat)]
        return np.where(np.isfinite(value), value, np.nan)

    def columns(self, at: Conditions) -> list[Any]:
        """The derivative of μ by every parameter that `uncertainty` covers."""
        shapes = self.equation.shape_columns(at, self.estimate.coefficients, self.uncertainty.shapes)
        return [*self.equation.columns(at), *shapes]

    def fit_variance(self, temperature: Any, stress: Any, heat: str | Names) -> Floats:
        """Of `centre`, leaving out the scatter of a single test."""
        at = self.sample.conditions(temperature, stress, heat)
        with np.errstate(all="ignore"):
            columns = np.stack(np.broadcast_arrays(*self.columns(at)), axis=-1)
            return self.uncertainty.fit_variance(columns, self.rows(heat))

    def squared_widths(self, temperature: Any, stress: Any, heat: str | Names, confidence: float) -> Floats:
        """From `centre` down to the lower bound and up to the upper one."""
        common = self.uncertainty.multiplier(confidence) ** 2 * self.fit_variance(temperature, stress, heat)
        if self.strength_scatter:
            assert isinstance(self.equation, Wilshire)
            ratio = self.sample.conditions(temperature, stress, heat).ratio
            with np.errstate(all="ignore"):
                width = self.strength_scatter.half_width(self.equation, ratio, confidence)
            common = common + width**2 * self.strength_unknown(heat)
        known = self.rows(heat) > 0
        return np.array([common + np.where(known, *self.floors(confidence)[side]) for side in (0, 1)])

    def floors(self, confidence: float) -> list[list[float]]:
        """Below, then above the median: the constant part of `squared_widths` for a tested and a new heat."""
        if confidence not in self._floors:
            floor = self.uncertainty.floor
            self._floors[confidence] = [
                [floor(confidence, side, new) for new in (False, True)] for side in (-1, 1)
            ]
        return self._floors[confidence]

    @cached_property
    def _floors(self) -> dict[float, list[list[float]]]:
        return {}

    def strength_unknown(self, heat: str | Names) -> Any:
        assert self.sample.strengths
        return (self.sample.strengths.rows(heat) == 0) & (self.rows(heat) == 0)

    @cached_property
    def strength_scatter(self) -> StrengthScatter | None:
        sample, equation = self.sample, self.equation
        if not isinstance(equation, Wilshire) or sample.strengths is None:
            return None
        own = sample.strengths.rows(sample.tests.heat) > 0
        heats = len(set(sample.tests.heat[own]))
        if heats < 2:
            return None
        at = sample.at
        spread = np.log(at.strength / sample.strengths.at(at.temperature))[own]
        plain = np.column_stack([equation.x(at.ratio), np.ones(len(sample)), 1000 / at.temperature])
        slope = np.linalg.lstsq(plain, self.estimate.fitted)[0][0]
        return StrengthScatter(math.sqrt(np.nanmean(spread**2) * heats / (heats - 1)), float(slope), heats)
