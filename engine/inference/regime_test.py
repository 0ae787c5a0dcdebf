"""How many regimes: test each fit for the curvature that a further break would explain."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from engine.errors import FitError
from engine.inference.distributions import NORMAL
from engine.inference.problem import Solution
from engine.models.normalised import Wilshire
from engine.models.parametric import arrhenius

FIRST_LEVEL = 0.05


@dataclass(frozen=True)
class RegimeTest:
    regimes: int
    log_likelihood: float
    form: str  # "N·R²" or "likelihood ratio"
    statistic: float
    freedom: int
    p_value: float  # NaN where too few tests are left to test with

    @property
    def level(self) -> float:
        return FIRST_LEVEL / 2 ** (self.regimes - 1)

    @property
    def rejected(self) -> bool:
        return self.p_value < self.level


def regime_test(solution: Solution) -> RegimeTest:
    equation, problem, estimate = solution.equation, solution.problem, solution.estimate
    assert isinstance(equation, Wilshire)
    observed = problem.observed
    x, z = equation.x(problem.at.ratio), arrhenius(problem.at.temperature)
    x, z = (x - x.mean()) / x.std(), (z - z.mean()) / max(z.std(), 1e-9)
    extra = np.column_stack([x**2, x**3, x**4, x * z, x**2 * z, x**3 * z])

    # Keep the directions that the finished tests can tell from the model's own terms.
    design = equation.design(problem.at)
    own = np.linalg.qr(design[observed.broken])[0]
    new = extra[observed.broken] - own @ (own.T @ extra[observed.broken])
    _, sizes, directions = np.linalg.svd(new, full_matrices=False)
    extra = extra @ directions[sizes > 1e-7 * np.sqrt(len(x))].T
    freedom = extra.shape[1]

    plain = estimate.heats == "pooled" and estimate.distribution == NORMAL and observed.n_exact == len(x)
    form = "N·R²" if plain else "likelihood ratio"
    result = RegimeTest(equation.regimes, solution.log_likelihood, form, np.nan, freedom, np.nan)
    try:
        wider = solution.with_columns(extra)
    except FitError:
        return result
    if plain:
        statistic = len(x) * (1 - (wider.scale / estimate.scale) ** 2)
    else:
        # Bartlett's factor: uncorrected, the ratio rejects too often in samples of this field's size.
        count = observed.n_broken - estimate.shrinkage.sum() * (estimate.heats == "random")
        used = estimate.n_parameters - 1 - 2 * (estimate.heats == "random")
        factor = max(1 - (used + freedom / 2 + 1) / count, 0.1)
        statistic = 2 * factor * (wider.log_likelihood - solution.log_likelihood)
    statistic = max(float(statistic), 0.0)
    return replace(
        result, statistic=statistic, p_value=float(special.chdtrc(freedom, statistic)) if freedom else np.nan
    )
