"""A heat's percentiles of life, by seeded simulation of its parameters."""

from dataclasses import dataclass

import numpy as np

from engine.data.units import Floats
from engine.errors import FitError
from engine.heats.step1 import SIGMA, location
from engine.inference.distributions import Distribution


@dataclass(frozen=True, eq=False)
class Draws:
    parameters: Floats  # a row per parameter; the last is ln(tensile strength / the one assumed)
    errors: Floats  # one standard error of scatter for each draw
    distribution: Distribution
    averaged: bool

    def band(self, temperature: float, ratios: Floats, confidence: float) -> Floats:
        """ln of the median, the lower and the upper percentile at each stress / tensile strength."""
        shares, sigma = np.array([0.5, 1 - confidence, confidence]), self.parameters[SIGMA]
        band = np.full((3, len(ratios)), np.nan)
        for index in np.flatnonzero(ratios < 1):
            # A draw whose strength is below the stress breaks on loading.
            mu = location(self.parameters, temperature, ratios[index] * np.exp(-self.parameters[-1]))
            mu = np.nan_to_num(mu, nan=-50.0, neginf=-50.0)
            if self.averaged:
                band[:, index] = mu.mean() + sigma.mean() * self.distribution.quantile(shares)
            else:
                band[:, index] = np.quantile(mu + sigma * self.errors, shares)
        return band


def draw(
    mean: Floats,
    covariance: Floats,
    freedom: float | None,
    distribution: Distribution,
    averaged: bool,
    count: int,
    seed: int,
) -> Draws:
    """Normal draws, or Student's t with `freedom`. Those with a scatter of zero or less are drawn again."""
    random, sizes = np.random.default_rng(seed), np.sqrt(np.maximum(covariance.diagonal(), 1e-300))
    values, vectors = np.linalg.eigh(covariance / np.outer(sizes, sizes))
    # The symmetric root does not depend on the signs that a linear algebra library gives its vectors.
    root = sizes[:, None] * (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    kept = np.zeros((len(mean), 0))
    for _ in range(20):
        deviations = root @ random.normal(size=(len(mean), count // 2 + 1))
        if freedom:
            deviations /= np.sqrt(random.chisquare(freedom, deviations.shape[1]) / freedom)
        fresh = mean[:, None] + np.hstack([deviations, -deviations])
        kept = np.hstack([kept, fresh[:, fresh[SIGMA] > 0]])
        if kept.shape[1] >= count:
            errors = distribution.quantile((random.permutation(count) + 0.5) / count)
            return Draws(kept[:, :count], errors, distribution, averaged)
    raise FitError(
        "These traits predict a negative scatter: they lie too far from the fitted heats' to be used."
    )
