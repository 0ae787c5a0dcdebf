"""Heats that drift apart with time and temperature.

An intercept per heat misses that a heat which is strong in short tests is often weak in long ones. So,
about the fitted curve, each heat gets a random level and random slopes on log life and on temperature.
Longer tests count for more, since they are nearer to service.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.data.units import Floats
from engine.inference.distributions import Distribution
from engine.inference.likelihood import terms
from engine.life.sample import Sample

_WEIGHT_POWER = 0.5  # a test's weight grows as this power of its predicted life
_PRIOR_SLOPE = 0.15  # in units of the scatter, per standard deviation of the tests
_PRIOR_HEATS = 2  # how many heats that prior is worth


@dataclass(frozen=True, eq=False)
class HeatTrends:
    """`table` has a row for a new heat and then for each tested one.

    A row holds the level, the slopes on ln response and on kelvin, and those slopes' two variances and
    their covariance.
    """

    origin: tuple[float, float]  # the ln response and the temperature at which the level applies
    table: Floats

    def apply(self, row: Sequence[Any], average: Any, temperature: Any) -> tuple[Any, Any]:
        """The shift from the average heat's ln response, and the variance that the slopes add."""
        life, heat = average - self.origin[0], temperature - self.origin[1]
        shift = row[0] + row[1] * life + row[2] * heat
        return shift, row[3] * life**2 + row[4] * heat**2 + 2 * row[5] * life * heat


def fit_trends(
    sample: Sample, fitted: Floats, scale: float, heat_sd: float, distribution: Distribution
) -> HeatTrends:
    """By expectation-maximisation, with each heat's posterior taken as normal about its mode."""
    observed, heat = sample.observed, sample.observed.heat
    median = fitted + scale * distribution.quantile(0.5)
    axes = np.column_stack([median, sample.tests.temperature])
    origin, spread = (
        axes[observed.broken].mean(axis=0),
        np.maximum(axes[observed.broken].std(axis=0), [0.5, 10]),
    )
    columns = np.column_stack([np.ones(len(sample)), (axes - origin) / spread])
    importance = np.exp(_WEIGHT_POWER * np.minimum(sample.response.sign * median - sample.duration.max(), 0))
    importance /= importance[observed.broken].mean()

    # Everything below is in units of the scatter.
    prior = np.diag([(heat_sd / scale) ** 2 + 0.01, _PRIOR_SLOPE**2, _PRIOR_SLOPE**2])
    between, effects = prior, np.zeros((len(sample.heats), 3))
    outer = columns[:, :, None] * columns[:, None, :]
    for turn in range(20):
        with np.errstate(all="ignore"):
            z = (observed.anchor - fitted) / scale - (columns * effects[heat]).sum(axis=1)
            at = terms(observed, distribution, z, 1.0, scale)
        precision = np.linalg.inv(between)
        within = np.linalg.inv(precision - observed.by_heat(outer * (importance * at.by_zz)[:, None, None]))
        gradient = -observed.by_heat(columns * (importance * at.by_z)[:, None]) - effects @ precision
        step = np.einsum("jab,jb->ja", within, gradient)
        effects = effects + step / np.maximum(abs(step).max(axis=1, keepdims=True) / 2, 1)
        if 4 <= turn < 16:
            between = (effects.T @ effects + within.sum(axis=0) + _PRIOR_HEATS * prior) / (
                len(effects) + _PRIOR_HEATS
            )

    units = scale / np.append(1, spread)
    means = np.vstack([effects.mean(axis=0), effects]) * units
    variances = np.concatenate([between[None], within]) * np.outer(units, units)
    return HeatTrends(
        (float(origin[0]), float(origin[1])), np.column_stack([means, variances[:, [1, 2, 1], [1, 2, 2]]])
    )
