"""A life model: one fit or a weighted blend of several, with its bounds."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from engine.data.tests import Names, Response
from engine.data.units import Floats, Mask
from engine.inference.solver import Estimate, solve
from engine.life.fit import LifeFit
from engine.life.sample import Sample
from engine.life.trends import HeatTrends, fit_trends


@dataclass(frozen=True)
class BackOff:
    """The constant distance from median to bound, in natural logs."""

    scatter: float
    largest_error: float  # of the fit, over the stated range
    temperatures: tuple[float, float]  # K
    stress: float  # the highest covered, MPa
    duration: float  # the longest covered, as `Sample.duration`

    @property
    def total(self) -> float:
        return float(np.hypot(self.scatter, self.largest_error))


@dataclass(frozen=True, eq=False)
class LifeModel:
    """The methods take kelvin and MPa, and give natural logs of hours, or of a rate per hour."""

    fits: tuple[LifeFit, ...]
    weights: tuple[float, ...] = (1.0,)
    confidence: float = 0.95
    drift: float = 0.0  # the SD that model error adds per unit of ln time beyond the longest test
    trends: HeatTrends | None = None
    back_off: BackOff | None = None

    @property
    def lead(self) -> LifeFit:
        return self.fits[0]

    @property
    def sample(self) -> Sample:
        """Every fit has the same tests, but only those that divide by tensile strength carry it."""
        return next((fit.sample for fit in self.fits if fit.sample.strengths), self.lead.sample)

    @property
    def response(self) -> Response:
        return self.sample.response

    @property
    def title(self) -> str:
        return self.lead.equation.title if len(self.fits) == 1 else f"Blend of {len(self.fits)} models"

    @cached_property
    def estimate(self) -> Estimate:
        """The likelihood and the scatter. A blend's are those about its own curve."""
        lead = self.lead.estimate
        if len(self.fits) == 1:
            return lead
        curve = self.mean([fit.estimate.fitted for fit in self.fits])
        return solve(np.ones((len(curve), 1)), lead.observed, lead.distribution, lead.heats, curve, lead)

    @property
    def normalised(self) -> bool:
        return any(fit.equation.normalised for fit in self.fits)

    @property
    def test_sd(self) -> float:
        return float(np.sqrt(self.mean([fit.test_sd**2 for fit in self.fits])))

    @property
    def total_sd(self) -> float:
        return float(np.sqrt(self.mean([fit.total_sd**2 for fit in self.fits])))

    @cached_property
    def horizon(self) -> float:
        """The `Sample.duration` from which `drift` counts."""
        return float(self.sample.duration[self.sample.observed.broken].max())

    @property
    def z(self) -> float:
        return float(special.ndtri(self.confidence))

    def mean(self, values: list[Any]) -> Any:
        return sum(weight * value for weight, value in zip(self.weights, values, strict=True))

    def centre(self, temperature: Any, stress: Any, heat: str | Names = "") -> Floats:
        return self.centre_and_doubt(temperature, stress, heat)[0]

    def band(self, temperature: Any, stress: Any, heat: str | Names = "") -> Floats:
        """The median, the lower bound and the upper bound."""
        centre, doubt = self.centre_and_doubt(temperature, stress, heat)
        if self.back_off:
            below = above = self.z * self.back_off.total
        else:
            own = self.mean(
                [fit.squared_widths(temperature, stress, heat, self.confidence) for fit in self.fits]
            )
            below, above = np.sqrt(own + self.z**2 * doubt)
        return np.array([centre, centre - below, centre + above])

    def centre_and_doubt(self, temperature: Any, stress: Any, heat: str | Names) -> tuple[Floats, Floats]:
        rows = self.lead.rows(heat)
        averages = [fit.average(temperature, stress, heat) for fit in self.fits]
        trend = self.trends.table[rows].T if self.trends else None
        with np.errstate(all="ignore"):
            return self.combine(averages, [fit.offsets[rows] for fit in self.fits], trend, temperature)

    def combine(
        self, averages: list[Any], offsets: list[Any], trend: Any, temperature: Any
    ) -> tuple[Any, Any]:
        """The median, and the variance that allows for the model's form. The workbook passes formulas."""
        centres = [average + offset for average, offset in zip(averages, offsets, strict=True)]
        centre = self.mean(centres)
        doubt = self.mean([(own - centre) ** 2 for own in centres]) if len(centres) > 1 else 0.0
        if self.trends:
            shift, variance = self.trends.apply(trend, self.mean(averages), temperature)
            centre, doubt = self.mean(averages) + shift, doubt + variance
        return centre, doubt + (self.drift * np.maximum(self.response.sign * centre - self.horizon, 0.0)) ** 2

    def with_trends(self) -> "LifeModel":
        """Give random heats their own slopes."""
        lead = self.lead.estimate
        if lead.heats != "random" or len(self.sample.heats) < 3:
            return self
        fitted, scale, heat_sd = (
            self.mean([getattr(fit.estimate, name) for fit in self.fits])
            for name in ("fitted", "scale", "heat_sd")
        )
        return replace(self, trends=fit_trends(self.sample, fitted, scale, heat_sd, lead.distribution))

    def changing(self, temperature: float, stresses: Floats, heat: str) -> Mask:
        """For each step between rising stresses, whether the mechanism changes in it."""
        steps = [
            fit.equation.changing(
                *(fit.sample.conditions(temperature, s, heat) for s in (stresses[:-1], stresses[1:]))
            )
            for fit in self.fits
        ]
        return np.any(steps, axis=0)
