"""Step 1: the two-regime Wilshire model with a kink, fitted to each heat alone."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.data.units import Floats
from engine.errors import FitError
from engine.inference.distributions import FIXED_SHAPES, LogGamma
from engine.inference.problem import Problem
from engine.inference.search import search, search_with_skew
from engine.life.sample import Sample
from engine.models.normalised import Wilshire
from engine.models.parametric import arrhenius
from engine.progress import Progress
from engine.text import quoted

PARAMETERS = ("b0", "b1", "b2", "b3", "b4", "break", "sigma")
SIGMA = PARAMETERS.index("sigma")
FORMULA = (
    "ln t = b0 + b1·x + b2/RT + D·(b3·(x − break) + b4/RT), with x = ln(−ln r) and D = 1 where x > break"
)


@dataclass(frozen=True, eq=False)
class HeatFit:
    heat: str
    tests: int
    parameters: Floats  # hours, and kJ/mol
    skew: float  # λ^(−1/2): 0 is lognormal and 1 is Weibull
    log_likelihood: float

    @property
    def shape(self) -> float | None:
        """The log-gamma's λ; None where it is infinite."""
        return self.skew**-2 if self.skew else None


def location(parameters: Floats, temperature: Any, ratio: Any) -> Floats:
    """μ, for one set of parameters or for a row of draws of each."""
    b0, b1, b2, b3, b4, corner = parameters[:6]
    with np.errstate(all="ignore"):
        x, z = np.log(-np.log(ratio)), arrhenius(temperature)
        return b0 + b1 * x + b2 * z + (x > corner) * (b3 * (x - corner) + b4 * z)


def fit_heats(
    sample: Sample, distribution: str, fixed_breaks: Mapping[str, float], progress: Progress
) -> tuple[list[HeatFit], list[str]]:
    """Also gives a note on each heat that could not be fitted."""
    fits, notes = [], []
    for index, heat in enumerate(sample.heats):
        progress(index / len(sample.heats), f"Fitting heat {quoted(heat)}")
        own = sample.take(sample.observed.heat == index)
        breaks = (math.exp(-math.exp(fixed_breaks[heat])),) if heat in fixed_breaks else ()
        equation = Wilshire(regimes=2, breaks=breaks, fixed_breaks=bool(breaks))
        try:
            if distribution == "loggamma":
                # Between the two special cases: one heat's tests say little of the shape.
                found = search_with_skew(Problem(own.at, own.observed), equation, limit=1.0).solution
            else:
                found = search(Problem(own.at, own.observed, FIXED_SHAPES[distribution]), equation).solution
        except FitError:
            notes.append(
                f"Heat {quoted(heat)} is left out: it needs four finished tests, at two temperatures, "
                "on each side of a break."
            )
            continue
        assert isinstance(found.equation, Wilshire)
        estimate, scatter = found.estimate, found.estimate.distribution
        skew = scatter.skew if isinstance(scatter, LogGamma) else float(distribution == "weibull")
        corner = found.equation.x(found.equation.breaks[0])
        parameters = np.append(estimate.coefficients, [corner, estimate.scale])
        fits.append(HeatFit(heat, len(own), parameters, skew, estimate.log_likelihood))
    return fits, notes
