"""Prediction bounds that join scatter, the error of the fit, and how little a few heats tell.

Maximum-likelihood variances are too small, so they get the degrees-of-freedom correction of restricted
maximum likelihood. The part that rests on the heats' means then takes Student's t for the heats, and the
rest Student's t for the tests. For pooled, uncensored, lognormal tests this is the exact prediction bound.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from engine.data.units import Floats
from engine.errors import FitError
from engine.inference.distributions import NORMAL, Distribution
from engine.inference.problem import Solution
from engine.inference.solver import Estimate


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """Row 0 of the per-heat arrays is for a new heat, and row j + 1 for heat j."""

    shapes: tuple[int, ...]  # the shape parameters that follow the coefficients in `factor`
    standard_factor: Floats  # of the maximum-likelihood covariance
    factor: Floats  # corrected for degrees of freedom
    scale: float
    heat_sd: float
    freedom: float
    heat_freedom: float
    between: float  # the variance that rests on the heats' means
    pull: Floats  # subtracted from a condition's columns before `factor` is applied
    heat_variance: Floats  # what the heat's own level adds to the variance of the fit
    distribution: Distribution

    def fit_variance(self, columns: Floats, rows: Any) -> Floats:
        spread = (columns - self.pull[rows]) @ self.factor
        return np.einsum("...i,...i->...", spread, spread) + self.heat_variance[rows]

    def multiplier(self, confidence: float) -> float:
        return float(special.stdtrit(self.freedom, confidence))

    def floor(self, confidence: float, side: int, new_heat: bool) -> float:
        """The squared half-width of a bound, less multiplier² × the fit's variance. `side` is −1 or +1."""
        t = self.multiplier(confidence)
        reach = self._reach(confidence if side > 0 else 1 - confidence, self.heat_sd * new_heat)
        floor = (reach * t / special.ndtri(confidence)) ** 2
        if new_heat and self.between:
            floor += max(special.stdtrit(self.heat_freedom, confidence) ** 2 - t**2, 0) * self.between
        return float(floor)

    def _reach(self, probability: float, heat_sd: float) -> float:
        """From the median of one test's scatter to a quantile of that scatter plus the heat's."""
        if self.distribution == NORMAL:
            return float(special.ndtri(probability) * math.hypot(self.scale, heat_sd))
        median = self.distribution.quantile(0.5)
        if heat_sd < 0.02 * self.scale:
            return float(self.scale * (self.distribution.quantile(probability) - median))
        from scipy.optimize import brentq

        grid = np.linspace(-5.5, 5.5, 2201)
        errors = self.scale * (self.distribution.quantile(special.ndtr(grid)) - median)
        weights = np.exp(-(grid**2) / 2) / np.exp(-(grid**2) / 2).sum()
        limit = abs(errors).max() + 8 * heat_sd
        return brentq(lambda y: weights @ special.ndtr((y - errors) / heat_sd) - probability, -limit, limit)


def assess(solution: Solution, extra_parameters: int = 0) -> Uncertainty:
    estimate = solution.estimate
    shapes, columns, standard = _with_shapes(solution)
    observed, heats = estimate.observed, estimate.heats
    constants = len(estimate.coefficients) + solution.equation.n_searched + extra_parameters
    means, weight, shrinkage = estimate.heat_means(columns), estimate.heat_weight, estimate.shrinkage
    seen = observed.broken_by_heat > 0
    count = int(seen.sum())
    heat_sd = between = 0.0
    heat_freedom, new_heat_variance = math.inf, 0.0

    if heats == "random":
        precision = weight * (1 - shrinkage)
        leverage = precision * ((means @ standard) ** 2).sum(axis=1)
        effective = observed.n_broken - shrinkage[seen].sum()
        freedom = max(effective - constants + shrinkage @ leverage, 1)
        inflation = max(effective / freedom, 1)
        heat_freedom = max(count - leverage.sum(), 1)
        mean_square = count / precision[seen].sum()
        corrected = mean_square * max(count / heat_freedom, 1)
        heat_sd = math.sqrt(max(corrected - inflation * (mean_square - estimate.heat_sd**2), 0))
        between = corrected * (1 + 1 / max(count, 1))
        # The estimates' covariance if the heats vary as much as the corrected SD says.
        sway = (precision[:, None] * means) @ standard
        added = max(heat_sd**2 - inflation * estimate.heat_sd**2, 0)
        factor = standard @ np.linalg.cholesky(inflation * np.eye(sway.shape[1]) + added * sway.T @ sway)
        own = (1 - shrinkage) ** 2 * heat_sd**2 + shrinkage**2 * inflation / weight
    else:
        freedom = max(observed.n_broken - constants - (len(weight) - 1) * (heats == "fixed"), 1)
        inflation = observed.n_broken / freedom
        factor, own = standard * math.sqrt(inflation), shrinkage * inflation / weight
        if heats == "fixed":
            heat_sd, between, new_heat_variance = _spread_of_constants(estimate, own)
            heat_freedom = len(weight) - 1
    pull = np.vstack([np.zeros(columns.shape[1]), shrinkage[:, None] * means])
    return Uncertainty(
        shapes, standard, factor, estimate.scale * math.sqrt(inflation), heat_sd, float(freedom),
        float(heat_freedom), float(between), pull, np.append(new_heat_variance, own), estimate.distribution,
    )  # fmt: skip


def _spread_of_constants(estimate: Estimate, own: Floats) -> tuple[float, float, float]:
    """The SD between heats, the variance that rests on it, and its share in the error of their mean."""
    noise = float(own.mean())
    mean_square = max(float(np.var(estimate.heat_effects, ddof=1)), noise)
    shares = np.bincount(estimate.observed.heat) / len(estimate.observed)
    concentration = float(shares @ shares)
    return (
        math.sqrt(mean_square - noise),
        mean_square * (1 + concentration),
        (mean_square - noise) * concentration,
    )


def _with_shapes(solution: Solution) -> tuple[tuple[int, ...], Floats, Floats]:
    """Add a column for each shape parameter that is free to move, so that the covariance allows for it."""
    equation, at = solution.equation, solution.problem.at
    columns = equation.design(at)
    free = [
        index
        for index, shape in enumerate(equation.shapes())
        if shape.regular and (shape.bracket or shape.low + 1e-5 < shape.value < shape.high - 1e-5)
    ]
    while free:
        extra = np.column_stack(equation.shape_columns(at, solution.estimate.coefficients, free))
        basis, whitened = solution.projection(equation)[0], solution.whiten(extra)
        distinct = np.diag(np.linalg.qr(whitened - basis @ (basis.T @ whitened))[1])
        # A parameter that the tests cannot see at all would only add the noise of its finite difference.
        unseen = abs(distinct) < 1e-6 * np.maximum(np.linalg.norm(whitened, axis=0), 1)
        if not unseen.any():
            try:
                return tuple(free), np.column_stack([columns, extra]), solution.with_columns(extra).factor
            except FitError:
                pass
        free.pop(int(np.argmax(unseen)) if unseen.any() else -1)
    return (), columns, solution.estimate.factor
